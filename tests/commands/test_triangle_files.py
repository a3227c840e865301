"""The files of `margelle reserve`. Each expected figure is worked by hand on a triangle of two years."""

import json

import pytest

from app.cli import main
from tests.closing.curve.test_eiopa import spot_sheet

PAID = [["origin", 1, 2], [2024, 100, 150], [2025, 200]]
INCURRED = [["origin", 1, 2], [2024, 200, 160], [2025, 400]]
RESERVES = [["origin", 1, 2], [2024, 100, 10], [2025, 200]]
ON_INCURRED = (160 + 400 * 160 / 200) - (150 + 200)


@pytest.fixture
def figures(capsys):
    def run(path, *settings):
        assert main(["reserve", str(path), "--json", *(part for one in settings for part in ("--set", one))]) == 0
        return json.loads(capsys.readouterr().out)["figures"]

    return run


@pytest.mark.parametrize(
    "content",
    [
        "origin;dev;paid;incurred\n2024;1;100;200\n2024;2;150;160\n2025;1;200;400\n",
        "origin;dev;paid;PSAP\n2024;1;100;100\n2024;2;150;10\n2025;1;200;200\n",
        "N° sinistre;Survenance;Date comptable;Montant;Provision\n"
        "A;15/01/2024;20/12/2024;100;100\nA;15/01/2024;20/12/2025;50;10\nB;15/01/2025;20/12/2025;200;200\n",
        {"Règlements": PAID, "Charges": INCURRED},
    ],
    ids=["incurred claims", "case reserves", "listing", "two sheets"],
)
def test_the_incurred_basis_takes_both_triangles_from_one_file(written, figures, content):
    path = written(content, "both.xlsx" if isinstance(content, dict) else "both.csv")
    assert figures(path, "basis=incurred")["reserve"] == pytest.approx(ON_INCURRED)
    assert figures(path)["reserve"] == pytest.approx(100)


def test_the_question_about_another_file_names_the_option_that_settles_it(written, figures, capsys):
    paid, other = written({"T": PAID}, "paid.xlsx"), written({"2024": PAID, "2025": RESERVES}, "PSAP.xlsx")
    assert main(["reserve", str(paid), "--set", f"incurred={other}"]) == 2
    assert "--set incurred.sheet=2025" in capsys.readouterr().err
    answers = ("incurred.sheet=2025", "incurred.incurred_as=case_reserves")
    assert figures(paid, f"incurred={other}", *answers)["reserve"] == pytest.approx(ON_INCURRED)


def test_the_sheet_of_a_curve(written, figures):
    curves = written(
        {year: [["Maturité", "Taux"], [1, rate]] for year, rate in (("2024", 0.02), ("2025", 0.04))}, "c.xlsx"
    )
    found = figures(written({"T": PAID}, "paid.xlsx"), f"curve={curves}", "curve.sheet=2025", "timing=end")
    assert found["best_estimate"] == pytest.approx(100 / 1.04)


@pytest.mark.parametrize("option", ["volatility_adjustment=yes", "curve.volatility_adjustment=yes"])
def test_the_adjusted_rates_discount_the_best_estimate(written, figures, option):
    sheets = {"RFR_spot_no_VA": spot_sheet(0.02, 0.001), "RFR_spot_with_VA": spot_sheet(0.0225, 0.0012, 25)}
    found = figures(written({"T": PAID}, "paid.xlsx"), f"curve={written(sheets, 'rfr.xlsx')}", option, "timing=end")
    assert found["best_estimate"] == pytest.approx(100 / 1.0235)
