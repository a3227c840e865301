"""EIOPA's workbook: an invented one in its layout, and two that it published."""

import csv
import json
from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.cli import main
from app.files.importing import import_file
from app.files.recognition.targets import Target
from app.model.closing import Closing
from app.model.errors import InputError
from tests.reading import read_closing
from tests.reference import shared


def spot_sheet(euro, swiss, adjustment=None, code="31_12_2024_SWP_LLP_20_EXT_40_UFR_3.30"):
    codes = [f"{area}_{code}" for area in ("EUR", "CH")]
    labels = [[None, name, 1, 1] for name in ("Coupon_freq", "LLP", "Convergence", "UFR", "alpha", "CRA")]
    rates = [[None, year, euro + year / 1000, swiss] for year in range(1, 6)]
    top = [[], [None, "Main menu", "Euro", "Switzerland"], [None, None, *codes]]
    return [*top, *labels, [None, "VA", adjustment, adjustment], *rates]


@pytest.fixture
def workbook(written):
    sheets = {
        "Main_Menu": [["Term structures"]],
        "RFR_spot_no_VA": spot_sheet(0.02, 0.001),
        "RFR_spot_with_VA": spot_sheet(0.0225, 0.0012, 25),
        "Spot_NO_VA_shock_UP": spot_sheet(0.04, 0.02),
        "Parameters": [["key", "value"], ["x", 1]],
    }
    return written(sheets, "EIOPA_RFR_20241231_Term_Structures.xlsx")


def curve(path, **options):
    return import_file(Closing(CATALOGUE), path, Target("curve"), options).closing


def test_the_euro_without_adjustment_is_the_default(workbook):
    closing = curve(workbook)
    assert list(closing.table("curve").rows) == [
        {"maturity": year, "rate": pytest.approx(0.02 + year / 1000)} for year in range(1, 6)
    ]
    assert closing.setting("curve_date") == date(2024, 12, 31)


@pytest.mark.parametrize("options", [{"volatility_adjustment": "yes"}, {"sheet": "RFR_spot_with_VA"}])
def test_the_adjusted_curve_comes_beside_the_basic_one(workbook, options):
    options = {f"curve.{key}": text for key, text in options.items()}
    first = curve(workbook, currency="CHF", **options).table("curve").rows[0]
    assert first == {"maturity": 1, "rate": 0.001, "adjusted_rate": 0.0012}


@pytest.mark.parametrize(
    ("options", "message"),
    [({"currency": "Atlantis"}, "Euro, Switzerland"), ({"curve.sheet": "Spot_NO_VA_shock_UP"}, "shocked curve")],
)
def test_another_curve_is_never_taken_instead(workbook, options, message):
    with pytest.raises(InputError, match=message):
        curve(workbook, **options)


def test_it_serves_in_a_folder_and_as_a_setting_with_a_warning_on_its_date(folder, workbook, capsys):
    (folder / "curve.csv").unlink()
    assert read_closing(folder).closing.table("curve") == curve(workbook).table("curve")
    for day, warned in (("2025-12-31", True), ("2024-12-31", False)):
        settings = ["--set", f"curve={workbook}", "--set", f"valuation_date={day}"]
        assert main(["run", str(folder), "--json", *settings]) == 0
        assert (
            "curve_date_differs" in {one["code"] for one in json.loads(capsys.readouterr().out)["notices"]}
        ) == warned


def test_it_discounts_a_single_triangle(written, workbook, capsys):
    triangle = written("origin,1,2\n2023,100,150\n2024,200,\n")
    assert main(["reserve", str(triangle), "--json", "--set", f"curve={workbook}"]) == 0
    assert json.loads(capsys.readouterr().out)["figures"]["best_estimate"] == pytest.approx(100 / 1.021**0.5)


def test_the_published_workbook_gives_the_published_rates():
    path = shared("outside/eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx")
    rows = curve(path, volatility_adjustment="yes").table("curve").rows
    with shared("outside/eiopa/rfr_eur_spot.csv").open() as file:
        published = [line for line in csv.DictReader(file) if line["date"] == "2025-12-31"]
    for key, basic in (("rate", True), ("adjusted_rate", False)):
        rates = [float(line["spot"]) for line in published if (line["curve"] == "no_VA") == basic]
        assert [row[key] for row in rows] == pytest.approx(rates, abs=1e-12)
    assert [row["maturity"] for row in rows] == list(range(1, 151))


def test_an_older_release_is_read_too():
    closing = curve(shared("outside/eiopa/EIOPA_RFR_20181231_Term_Structures.xlsx"))
    assert (closing.setting("curve_date"), len(closing.table("curve").rows)) == (date(2018, 12, 31), 150)
    assert closing.table("curve").rows[0]["rate"] == pytest.approx(-0.00333)  # cell C11


def test_a_release_whose_basic_sheet_has_an_adjustment_of_zero():
    closing = curve(shared("outside/eiopa/EIOPA_RFR_20161231_Term_Structures.xlsx"))
    assert closing.setting("curve_date") == date(2016, 12, 31)
    assert closing.table("curve").rows[147]["rate"] == pytest.approx(0.03673)  # cell C158


@pytest.mark.parametrize(
    ("code", "menu", "name", "day"),
    [
        ("31_12_2016_SWP_LLP_20_EXT_40_UFR_4.2", "31-12-2015", "rfr.xlsx", date(2016, 12, 31)),
        ("SWP_LLP_20_EXT_40_UFR_3.45", date(2023, 5, 31), "rfr.xlsx", date(2023, 5, 31)),
        ("SWP_LLP_20_EXT_40_UFR_3.45", "Menu", "EIOPA_RFR_20230531.xlsx", date(2023, 5, 31)),
        ("SWP_LLP_20_EXT_40_UFR_3.45", "Menu", "rfr.xlsx", None),
        ("31_1_2027_SWP_FSP_20_UFR_3.30", "Menu", "rfr.xlsx", date(2027, 1, 31)),
    ],
)
def test_the_identifiers_of_other_years(written, code, menu, name, day):
    path = written({"Main_Menu": [[menu]], "RFR_spot_no_VA": spot_sheet(0.02, 0.001, 0, code)}, name)
    read = import_file(Closing(CATALOGUE), path, Target("curve"))
    assert (read.closing.setting("curve_date"), read.closing.table("curve").rows[0]["rate"]) == (day, 0.021)
    assert [item.code for item in read.notices] == ["eiopa_curve" if day else "eiopa_curve_undated"]


def test_the_adjusted_sheet_alone_is_refused(written):
    with pytest.raises(InputError, match="has the volatility adjustment"):
        curve(written({"Courbe": spot_sheet(0.02, 0.001, 25)}, "copy.xlsx"))
