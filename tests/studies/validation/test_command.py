"""`margelle validate`, and the study in a closing's exports."""

import json
from io import BytesIO

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.calculate.triangle import reserve_triangle
from app.closing.reserving.inputs.choices import CHOICES
from app.closing.run import analysed, run_closing
from app.files.examples import example_folder
from app.files.project import save_project
from app.model.errors import InputError
from app.model.fingerprint import fingerprint
from app.model.sections import sections
from app.model.simulator import Simulator
from app.studies.validation.calculate import Validations, validate_triangle
from app.studies.validation.exhibits.sections import every_exhibit
from app.studies.validation.figures import validation_figures
from app.writers.exports import json_export, report_export, workbook_export
from app.writers.json import as_json
from tests.closings import triangle_of
from tests.market_closings import example
from tests.reading import open_project
from tests.reference import shared
from tests.triangles import schedule_p

MOTOR = example_folder() / "paid.RC auto.csv"


@pytest.fixture
def validate(capsys):
    def run(path, *settings):
        assert main(["validate", str(path), "--json", *(f"--set={one}" for one in settings)]) == 0
        found = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
        verdicts = {row[0]: row[1] for row in found["tables"]["verdicts"]["rows"]}
        return found["figures"], verdicts, {item["code"] for item in found["notices"]}

    return run


def test_the_figures_of_macks_example(validate):
    """R ChainLadder 0.2.21 on the RAA triangle."""
    figures, verdicts, _codes = validate(shared("outside/triangles/raa.csv"))
    expected = {"calendar.z": 14, "calendar.mean": 12.875, "calendar.variance": 3.978515625, "correlation.t": 0.0695578}
    assert {name: figures[name] for name in expected} == pytest.approx(expected, rel=1e-6)
    assert figures["spearman.1"] == pytest.approx(4 / 21)  # Mack (1994), appendix G
    assert {"kendall.7", "pearson.7", "slope.9", "back_test.3.high"} <= set(figures)
    assert verdicts["independence"] == "holds"
    names = ("calibrated_range.low", "range.low", "reserve", "range.high", "calibrated_range.high")
    assert sorted(names, key=figures.get) == list(names)


def test_the_settings_reach_the_study(validate):
    plain, verdicts, codes = validate(MOTOR)
    assert "simulation" not in verdicts
    figures, verdicts, more = validate(MOTOR, "hidden_years=20", "simulations=500", "seeds=3", "model=bayesian")
    assert verdicts["convergence"] != "holds"
    assert more - codes >= {"back_test_too_short", "validation_of_link_ratios"}
    assert figures["back_test.1.observed"] == plain["back_test.1.observed"]
    assert figures["back_test.1.predicted"] != plain["back_test.1.predicted"]
    assert "back_test.4.observed" in set(figures) - set(plain)
    counts = [list(validate(MOTOR, f"level={level}")[1].values()).count("holds") for level in ("0.1%", "25%")]
    assert counts[0] > counts[1]


@pytest.mark.parametrize("setting", ["level=5", "hidden_years=0", "seeds=1", "exclude=1900:1", "simulations=3"])
def test_a_bad_setting_is_refused(capsys, setting):
    assert main(["validate", str(MOTOR), "--set", setting]) == 2
    assert capsys.readouterr().err.count("\n") == 1


def test_a_tiny_triangle_gets_reasons_instead_of_figures(validate, tmp_path):
    (path := tmp_path / "tiny.csv").write_text("origin,1,2\n2024,10,15\n2025,12,\n")
    figures, verdicts, codes = validate(path, "simulations=100")
    assert set(verdicts.values()) == {"too_little_data"}
    assert not {"correlation.t", "spearman.1", "range.low"} & set(figures)
    assert codes >= {"no_correlation", "no_range", "back_test_too_short", "stability_refused"}


def test_the_terminal_says_what_to_do(capsys):
    assert main(["--language", "fr", "validate", str(shared("data/papers/decennial_incurred.csv"))]) == 0
    assert "Cherchez de l’inflation" in capsys.readouterr().out


def test_awkward_triangles_give_finite_figures(validate):
    for path in sorted(shared("data/awkward").glob("[01]*.csv")):
        if "premium" not in path.name:
            assert "calendar.z" in validate(path, "simulations=200", "seeds=3")[0], path.name


def test_so_do_real_ones():
    done, choices = 0, {"level": 0.05, "hidden_years": 3, "simulations": 0}
    for paid, _incurred, _premiums in list(schedule_p().values())[::6]:
        table = triangle_of(*(amounts[: 10 - index] for index, amounts in enumerate(paid.cumulative)))
        inputs = TriangleInputs({key: field.default for key, field in CHOICES.items()}, {}, {"paid": table})
        try:
            reserved = ReservedTriangle(inputs, reserve_triangle(inputs)[0], None, None, None, {})
        except InputError:
            continue
        found = validate_triangle(reserved, choices, Simulator({}))
        exhibits = every_exhibit(found)
        done += (
            "verdicts" in json.loads(as_json(CATALOGUE, validation_figures(found), exhibits, found.notices))["tables"]
        )
    assert done > 125


def test_a_closing_exports_the_study_and_keeps_its_figures(tmp_path):
    closing = example().with_settings({"validation.simulations": 300, "validation.seeds": 3, "validation.level": 0.25})
    save_project(closing, tmp_path / "closing.margelle")
    results = analysed(run_closing(open_project(tmp_path / "closing.margelle")))
    assert results.figures() == run_closing(example()).figures()
    assert fingerprint(closing) == fingerprint(example())
    found = sections(results)
    tables = json.loads(json_export(results, found))["tables"]
    assert len(tables["validation.seed.Habitation"]["rows"]) == 3
    high = tables["validation.ranges.Habitation"]["rows"][0][5]
    assert high == results[Validations]["Habitation"].ranges["chain_ladder"].calibrated.high

    own = {"validation": found["validation.Habitation"]}
    cells = [cell for row in load_workbook(BytesIO(workbook_export(results, own))).active.values for cell in row]
    assert pytest.approx(high) in [cell for cell in cells if isinstance(cell, float)]
    text = "".join(page.extract_text() for page in PdfReader(BytesIO(report_export(results, found))).pages)
    assert len(results[Validations]) == 5
    assert "Verdicts" in text
    assert "p-value" not in text  # the annex has the verdicts, and the workbook the statistics
