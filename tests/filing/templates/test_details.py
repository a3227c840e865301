"""The templates beyond the core. Expected values are worked by hand, or are identities between EIOPA's templates."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pytest

from app.closing.run import close
from app.engine.provisions.single_rate import single_rate
from app.filing.templates.calculate.fillers import FILLERS
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.calculate.values import plain
from tests.template_closings import example, example_results, example_return

approx = pytest.approx
returned = cache(lambda name: example_return(name, "ars"))


def form_of(filing, template, sheet=""):
    return next(one for one in filing.beneath if (one.layout.code, one.sheet) == (template, sheet))


def filled(results, template, version="2.8.2"):
    return list(FILLERS[template](FilingSources(results, version)))


def lines(form, table="01"):
    return {name: {key: plain(one) for key, one in line.values.items()} for name, line in form.lines[table].items()}


@pytest.fixture(scope="module")
def small():
    bond = {"name": "B", "code": "FR0000120271", "cic": "FR21", "issuer": "Banque", "sector": "K64.19"}
    bond |= {"coupon": 0.02, "maturity": date(2030, 6, 30), "rating_sp": "A", "rating_fitch": "BBB+"}
    assets = [
        bond | {"value": 98.0, "accrued": 1.0, "nominal": 100.0},
        bond | {"value": 196.0, "accrued": 2.0, "nominal": 200.0},
        {"name": "Compte", "cic": "XT72", "value": 10.0, "issuer": "A", "valuation_method": "at cost"},
        {"name": "Compte", "cic": "XT72", "value": 20.0, "issuer": "B", "sector": "K"},
        {"name": "Découvert", "cic": "XT72", "value": -5.0, "issuer": "B"},
        {"name": "Fonds", "cic": "FR44", "value": 1000.0, "quantity": 8.0},
        {"name": "Action", "cic": "US31", "fund": "Fonds", "weight": 0.3},
        {"name": "Sous-fonds", "cic": "FR41", "fund": "Fonds", "weight": 0.5},
        {"name": "Autre", "cic": "US31", "fund": "Sous-fonds", "weight": 1.0},
    ]
    claims = [
        {"origin": 2024, "reported": 2024, "opening_reserve": 9.0, "paid_before": 1.0, "paid_in_year": 4.0}
        | {"closing_reserve": 6.0},
        {"origin": 2024, "reported": 2025, "opening_reserve": 2.0},
        {"origin": 2024, "reported": 2024, "paid_before": 3.0, "paid_in_year": 2.0},
        {"origin": 2024, "reported": 2024, "paid_before": 7.0},
        {"origin": 2026, "reported": 2026, "paid_in_year": 30.0, "count": 10},
    ]
    closing = example().with_rows("assets", assets)
    return close(closing.with_rows("claim_listing", [{"segment": "RC auto", **row} for row in claims]))


def test_two_positions_of_one_bond_make_one_asset(small):
    (form,) = filled(small, "S.06.02.01")
    assert [one["C0170"] for one in lines(form).values()] == [99, 198, 10, 20, 1000]  # no overdraft, no fund's line
    bond = lines(form, "02")["ISIN/FR0000120271"]
    assert bond["C0380"] == approx(0.98)
    assert (bond["C0320"], bond["C0330"], bond["C0340"]) == ("BBB+", "x190", "3")  # the worse of two, Fitch's
    assert (bond["C0230"], bond["C0293"]) == ("K6419", None)
    assert 3 < bond["C0360"] < 3.5
    assert lines(form, "02")["CAU/INST/Fonds"]["C0370"] == 125


def test_what_the_list_does_not_settle_is_left_to_her(small):
    (form,) = filled(small, "S.06.02.01", "2.10.0")
    assets = lines(form, "02")
    assert assets["ISIN/FR0000120271"]["C0230"] is None  # K64.19 is of the older NACE
    assert assets["CAU/INST/Compte (2)"]["C0230"] is None  # K has changed its meaning
    assert assets["CAU/INST/Fonds"]["C0292"] is None  # a fifth of it is not looked through
    assert "not one of" in form.entry("01:CAU/INST/Compte", "C0150").how


def test_a_fund_of_funds_is_looked_through_to_its_last_lines(small):
    (form,) = filled(small, "S.06.03.01")
    found = {(one["C0030"], one["C0040"], one["C0050"]): one["C0060"] for one in lines(form).values()}
    assert found == {("x40", "US", "2"): approx(800), (None, None, None): approx(200)}


def test_claims_by_state(small):
    form = next(one for one in filled(small, "S.20.01.01") if one.sheet == "4")
    row = {column: entry.value for (own, column), entry in form.entries.items() if own == "R0140" and entry.value}
    assert row == {"C0020": 1, "C0030": 9, "C0040": 4, "C0050": 6, "C0090": 1, "C0100": 2, "C0200": 1, "C0210": 2}
    assert (form.number("R0180", "C0140"), form.number("R0180", "C0150")) == (10, 30)


def test_claims_by_size(small):
    forms = {one.sheet: one for one in filled(small, "S.21.01.01")}
    # Brackets of 5,000 euros: claims of 5, 7 and 11 thousand in 2024, and ten of 3 thousand in 2026.
    assert [forms["4"].number(row, "C0100") for row in ("R0010", "R0020", "R0030", "R0300")] == [5, 7, 11, 23]
    assert (forms["4"].number("R0010", "C0050"), forms["4"].number("R0030", "C0040")) == (10, 15)
    assert forms["7"].entries["R0300", "C0050"].value is None


@pytest.mark.parametrize("name", ["mutual", "health"])
def test_assets_and_reinsurers_add_up_to_the_balance_sheet(name):
    filing = returned(name)
    sheet, positions = form_of(filing, "S.02.01.01"), lines(form_of(filing, "S.06.02.01")).values()
    held = sum(sheet.number(row, "C0010") for row in ("R0060", "R0070", "R0410"))
    assert sum(one["C0170"] for one in positions) == approx(held)
    assert sum(
        one["C0060"] * (-1 if one["C0030"] == "x195" else 1) for one in lines(form_of(filing, "S.06.03.01")).values()
    ) == approx(sheet.number("R0180", "C0010"))
    assert form_of(filing, "S.24.01.01").number("R0100", "C0620") == sheet.number("R0090", "C0010")
    reinsurers = lines(form_of(filing, "S.31.01.01")).values()
    assert sum(one["C0100"] for one in reinsurers) == approx(sheet.number("R0270", "C0010"))
    assert sum(one["C0070"] for one in reinsurers) == approx(form_of(filing, "S.17.01.01").number("R0200", "C0180"))


def test_the_coming_year_s_treaties():
    treaties, shares = (lines(form_of(returned("mutual"), code)) for code in ("S.30.03.01", "S.30.04.01"))
    storm, motor, own = treaties["XS Tempête 1"], treaties["XS RC auto"], treaties["RC vie privée"]
    assert [storm[column] for column in ("C0190", "C0210", "C0230", "C0240")] == [500, 7000, 6500, 3 * 6500]
    assert (motor["C0190"], motor["C0090"], motor["C0110"]) == (750, "11", "2027-01-01")
    assert (own["C0200"], own["C0440"]) == approx((0.8, 0.24))
    assert shares["XS RC auto / Réassureur Alpha"]["C0160"] == approx(0.7 * 200)


@pytest.mark.parametrize(("name", "first", "column"), [("mutual", 131, "C0090"), ("health", 91, "C0060")])
def test_life_flows_discount_back_to_the_best_estimate(name, first, column):
    filing = returned(name)
    form, discounting = form_of(filing, "S.13.01.01"), FilingSources(filing.results).undertaking.valuation_discounting
    factors = discounting.curve.discount(np.array([*np.arange(30) + 0.5, 35, 45, 55]))
    for step, source in ((0, "R0230"), (9, "R0260"), (19, "R0270")):  # benefits, expenses, premiums
        flows = [form.number(f"R{row:04}", f"C{first + step:04}") for row in range(10, 340, 10)]
        # Policies pay their premiums in advance, and the last three rows span ten years or more.
        assert flows @ factors == approx(form_of(filing, "S.12.01.01").number(source, column), rel=0.025)


@pytest.mark.parametrize(
    ("name", "sheet", "column", "count"), [("mutual", "4", "C0090", 12), ("health", "2", "C0190", 25)]
)
def test_annuities_and_products_add_up_to_the_life_provisions(name, sheet, column, count):
    filing = returned(name)
    annuities, life = form_of(filing, "S.16.01.01", sheet), form_of(filing, "S.12.01.01")
    assert annuities.number("R0200", "C0070") == approx(life.number("R0030", column))
    assert annuities.number("R0200", "C0060") == count
    whole = sum(life.number("R0030", one) or 0 for one in ("C0150", "C0210"))
    assert sum(one["C0180"] for one in lines(form_of(filing, "S.14.01.01"), "05").values()) == approx(whole)


def test_the_single_rate():
    assert single_rate(np.array([5.0, 105.0]), np.array([1.0, 2.0]), 100.0) == approx(0.05)


def test_the_variation_leaves_nothing_unexplained():
    filing = returned("health")
    provisions, funds = form_of(filing, "S.29.03.01"), form_of(filing, "S.29.01.01")
    assert [provisions.number("R0260", column) for column in ("C0050", "C0060")] == approx([0, 0], abs=1e-3)
    before = close(filing.closing.previous).figures()
    assert funds.number("R0130", "C0030") == approx(
        filing.results.figures()["balance_sheet.excess"].value - before["balance_sheet.excess"].value
    )
    assert form_of(filing, "S.29.02.01").number("R0040", "C0010") == 620_000  # account 760 of its books
    assert form_of(filing, "S.23.03.01").number("R0300", "C0010") == 2_500_000


def test_unrealised_gains_follow_what_was_held_at_both_dates():
    def holding(closing, *rows):
        shares = [{"name": code, "code": code, "quantity": number, "value": value} for code, number, value in rows]
        return closing.with_rows("assets", [row | {"cic": "FR31", "acquisition_value": 40.0} for row in shares])

    health = returned("health").closing.with_rows("investment_income", [])
    now = holding(health, ("A", 5.0, 60.0), ("B", 1.0, 47.0))
    (form,) = filled(close(replace(now, previous=holding(health.previous, ("A", 10.0, 100.0)))), "S.09.01.01")
    assert lines(form)["equities"]["C0110"] == approx((60 - 100 / 2) + (47 - 40))
    assert lines(form)["equities"]["C0070"] is None


def test_dated_debt_is_listed_with_its_tier():
    assert form_of(returned("mutual"), "S.23.02.01").number("R0410", "C0040") == 2940
    (debt,) = lines(form_of(returned("mutual"), "S.23.04.01"), "03").values()
    assert (debt["C0280"], debt["C0290"], debt["C0360"]) == (2940, "4", "2034-06-28")


def test_without_the_volatility_adjustment_is_the_plain_closing():
    curve = [{**row, "adjusted_rate": row["rate"] + 0.002} for row in example().table("curve").rows]
    (form,) = filled(close(example().with_rows("curve", curve)), "S.22.01.01")
    plain_funds = form_of(returned("mutual"), "S.23.01.01")
    for row, source in (("R0050", "R0540"), ("R0090", "R0580"), ("R0110", "R0600")):
        assert form.number(row, "C0060") == approx(plain_funds.number(source, "C0010"))
    assert form.number("R0010", "C0070") == form.number("R0010", "C0100") > 0
    assert not filled(example_results("mutual", "2.8.2"), "S.22.01.01")


def test_the_terms_of_a_simplification_give_its_charge():
    closing = example().with_rows("life_simplifications", [{"risk": "life.longevity", "reason": "Peu de rentes"}])
    results = close(closing)
    (form,) = filled(results, "S.26.07.01")
    provision, rate, duration = (form.number("R0110", column) for column in ("C0150", "C0160", "C0180"))
    gross = FilingSources(results).assessment.underwriting.life.gross_charges["life.longevity"]
    assert gross == approx(0.2 * rate * duration * 1.1 ** ((duration - 1) / 2) * provision)  # Article 92
