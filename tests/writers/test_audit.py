"""LibreOffice calculates the audit workbook without its stored values, and must find them and the figures."""

import os
import re
import shutil
import subprocess
from datetime import date
from functools import cache
from io import BytesIO

import pytest
from openpyxl import load_workbook

from app.catalogue import CATALOGUE
from app.closing.run import close, run_closing
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.model.tables import changed
from app.writers.audit.workbook import audit_workbook
from tests.closings import figures
from tests.market_closings import example
from tests.studies.construction.closings import mutual_with_construction
from tests.years import PAID_2025, triangle, year

AT_MARCH = {"valuation_date": date(2026, 3, 31), "part_year": "expected"}
NAME = "=1+1 'x'!"


def with_many_choices():
    closing = example().with_settings({"rules": "2027", "timing": "end", "risk_margin_method": "full"})
    closing = closing.with_settings({"simulations": 500, "risk_margin_driver": "claims"})
    for segment, choices in {
        "Santé": {"average": "simple", "latest_years": 4},
        "RC auto": {"basis": "incurred"},
        "Dommages auto": {"model": "lognormal", "future_inflation": 0.02},
        "Habitation": {"average": "regression", "exclude": "2022:1", "tail": "exponential"},
        "Rentes auto": {"activity": "life"},
    }.items():
        closing = closing.with_row("segments", {"segment": segment}, choices)
    closing = closing.with_rows("factors", [{"segment": "Santé", "step": 2, "factor": 1.004}])
    closing = closing.with_rows("selections", [{"segment": "RC vie privée", "origin": "2026", "ultimate": 1500.0}])
    closing = closing.with_rows(
        "curve", [changed(row, {"adjusted_rate": row["rate"] + 0.002}) for row in closing.table("curve").rows]
    )
    return closing.with_rows("capital", [{"key": "health", "value": 5000.0}, {"key": "intangibles", "value": 70.0}])


def quarterly():
    rows = [(10, 25, 31, 33, 34, 35), (12, 27, 35, 36, 38), (11, 24, 30, 33), (14, 30, 37), (13, 29), (15,)]
    table = triangle(0, *rows)
    table = type(table)(("2024Q3", "2024Q4", *(f"2025Q{part}" for part in "1234")), table.developments, table.amounts)
    return year(2025, table, 0.03, ceded_share=0.2).with_segment_renamed("S", NAME)


def health():
    return read_closing(CATALOGUE, example_folder("health")).closing


CLOSINGS = {
    "example": example,
    "choices": with_many_choices,
    "quarterly": quarterly,
    "part_year": lambda: year(2025, PAID_2025, 0.03).with_settings(AT_MARCH),
    "construction": mutual_with_construction,
    "health": health,
}


@cache
def written(name):
    return audit_workbook(close(CLOSINGS[name]()))


@pytest.fixture(scope="module")
def calculated(tmp_path_factory):
    if not shutil.which("soffice"):
        assert not os.environ.get("MARGELLE_NEEDS_LIBREOFFICE"), "LibreOffice is missing"
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("audit")
    for name in CLOSINGS:
        # LibreOffice trusts a stored value, and openpyxl drops them all.
        load_workbook(BytesIO(written(name))).save(folder / f"{name}.xlsx")
    edited = load_workbook(BytesIO(audit_workbook(run_closing(year(2025, PAID_2025, 0.03)))))
    next(cell for row in edited["S"].iter_rows() for cell in row if cell.value == 165).value = 180
    next(cell for row in edited["Curve"].iter_rows() for cell in row if cell.value == 0.03).value = 0.05
    edited.save(folder / "edited.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", *folder.glob("*.xlsx")]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=240)
    return cache(lambda name: load_workbook(folder / "done" / f"{name}.xlsx", data_only=True))


def numbers(sheet):
    return [cell for row in sheet.values for cell in row if isinstance(cell, int | float)]


def by_formula(workbook):
    return {row[5]: (row[1], row[4]) for row in workbook["Checks"].iter_rows(min_row=6, values_only=True)}


@pytest.mark.parametrize("name", CLOSINGS)
def test_the_formulas_give_the_figures(calculated, name):
    workbook, expected = calculated(name), figures(CLOSINGS[name]())
    found = by_formula(workbook)
    assert {"best_estimate.net", "scr.total", "mcr", "risk_margin"} <= set(found)
    assert ("risk_margin.duration" in found) == (name != "health")  # its net flows change sign
    assert found == {key: (pytest.approx(expected[key], rel=1e-9, abs=1e-9), True) for key in found}
    assert [
        cell.coordinate for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.data_type == "e"
    ] == []


@pytest.mark.parametrize("name", CLOSINGS)
def test_every_stored_value_is_the_one_that_libreoffice_calculates(calculated, name):
    stored = load_workbook(BytesIO(written(name)), data_only=True, read_only=True)
    for ours, theirs in zip(stored, calculated(name), strict=True):
        assert numbers(ours) == pytest.approx(numbers(theirs), rel=1e-9, abs=1e-7)


def test_an_edited_cell_flows_through_to_the_figures_and_fails_the_check(calculated):
    found = by_formula(calculated("edited"))
    expected = figures(year(2025, triangle(2023, (100, 150, 180), (100, 150), (100,)), 0.05))
    for name in ("best_estimate.gross", "scr.non_life", "scr.basic"):
        assert found[name] == (pytest.approx(expected[name]), False)


def test_a_segment_s_name_stays_text_and_no_formula_is_recent():
    workbook = load_workbook(BytesIO(audit_workbook(run_closing(quarterly()))))
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]
    assert {cell.data_type for cell in cells if cell.value.startswith(NAME)} == {"s"}
    used = {name for cell in cells if cell.data_type == "f" for name in re.findall(r"([A-Z.]+)\(", cell.value)}
    assert used <= {"ABS", "EXP", "IF", "INDEX", "LN", "MATCH", "MAX", "MIN", "SQRT", "SUM", "SUMPRODUCT", "SUMSQ"}


def lines(name, sheet, label, values=True):
    rows = load_workbook(BytesIO(written(name)), data_only=values)[sheet].iter_rows(values_only=True)
    return [row[1:] for row in rows if row[0] == label]


@pytest.mark.parametrize(("name", "table"), [("example", "annuitants"), ("health", "claimants")])
def test_a_sample_of_lives_is_valued_by_formula_and_names_nobody(name, table):
    found, given = ([row[0] for row in lines(name, "Sample of lives", label)] for label in ("By formula", "Margelle"))
    assert len(given) >= 5
    assert found == pytest.approx(given, rel=1e-9)
    cells = {cell for row in load_workbook(BytesIO(written(name)))["Sample of lives"].values for cell in row}
    references = {row["reference"] for row in CLOSINGS[name]().table(table).rows}
    assert not [one for one in references if any(one in str(cell) for cell in cells)]


def test_the_premium_provision_and_the_projected_modules_are_formulas():
    for sheet, label in (("Best estimate", "Future claims"), ("Risk margin", "Non-life"), ("Risk margin", "Life")):
        rows = lines("example", sheet, label, values=False)
        assert rows
        assert all(str(row[1]).startswith("=") for row in rows if isinstance(row[1], str) or row[1] > 1)
