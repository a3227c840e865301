"""A project saved in each format still opens whole. The files in projects/ are never saved again."""

import csv
import io
import json
import zipfile
from datetime import date
from pathlib import Path

import pytest

from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.previous import NoComparison
from app.closing.run import analysed, run_closing
from app.files.project import FORMAT_VERSION, project_bytes
from app.model.fingerprint import fingerprint
from tests.closings import figures
from tests.reading import read_project

PROJECTS = Path(__file__).parent / "projects"


def contents(source):
    """Each table's cells by their headers, and the records, read without Margelle."""
    with zipfile.ZipFile(source) as archive:

        def part(manifest):
            tables = {
                (entry["table"], entry.get("segment")): list(
                    csv.DictReader(io.StringIO(archive.read(entry["file"]).decode()))
                )
                for entry in manifest["tables"]
            }
            records = [manifest.get(key) for key in ("journal", "lock", "awaited")]
            return tables, records, manifest.get("previous") and part(manifest["previous"])

        return part(json.loads(archive.read("manifest.json")))


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_each_format_has_a_project_that_opens_and_computes(version):
    path = PROJECTS / f"format-{version}.margelle"
    with zipfile.ZipFile(path) as archive:
        assert json.loads(archive.read("manifest.json"))["version"] == version
    assert figures(read_project(path).closing)["risk_margin"] > 0


@pytest.mark.parametrize(
    "name", ["format-1", "format-1-second-year", "format-1-construction", "format-1-studies", "format-1-incurred"]
)
def test_format_1_loses_no_table_setting_cell_or_record(name):
    path = PROJECTS / f"{name}.margelle"
    assert contents(io.BytesIO(project_bytes(read_project(path).closing))) == contents(path)


def test_format_1_keeps_its_meaning():
    """The values that went into it: the mutual example, with reserving choices."""
    project = read_project(PROJECTS / "format-1.margelle")
    closing = project.closing
    settings = {"valuation_date": date(2026, 12, 31), "unit": 1000, "seed": 7, "article_38.no_bank_exposure": False}
    assert settings.items() <= closing.settings.items()
    motor = {"lob": 4, "ceded_share": 0.25, "excess_of_loss": True, "tail": 1.016, "last_sigma": "log_linear"}
    assert motor.items() <= closing.segment("RC auto").items()
    assert closing.segment("RC auto")["exclude"] == "2023:1,2021:3"
    assert closing.table("selections").rows[0]["model"] == "bornhuetter_ferguson"
    assert closing.table("comments").rows[0]["comment"] == "= queue du marché"
    assert closing.table("assets").rows[0]["maturity"] == date(2027, 5, 25)
    assert closing.triangles["paid", "RC auto"].amounts[1][-2:] == (4516.9, None)
    assert [item.code for item in project.notices] == ["rows_skipped"]


def test_a_locked_second_year_of_format_1_keeps_its_fingerprints_and_compares():
    closing = read_project(PROJECTS / "format-1-second-year.margelle").closing
    assert [fingerprint(one) for one in (closing, closing.previous)] == [
        closing.lock.fingerprint,
        closing.previous.lock.fingerprint,
    ]
    results = analysed(run_closing(closing))
    assert results.figures()["scr.total"].value == pytest.approx(closing.lock.figures["scr.total"].value)
    assert (results.get(Comparison) or results.get(NoComparison)).movements[
        "RC auto"
    ].assumptions > 0  # its tail was raised
