"""Policies and annuities against pyliferisk, and yearly cover by hand."""

import random
from datetime import date
from itertools import pairwise

import pyliferisk
import pytest

from app.closing.run import close
from app.files.importing import import_file
from app.files.recognition.targets import Target
from tests.closing.protection.closings import POLICY, closing_with, table, values
from tests.template_closings import cell, filing_of

HALF_YEAR = 1.02**0.5  # the peer pays a death at the end of its year


def peer(name, multiple=1.0):
    survivors = [cells[0] for cells in table(name).values() if cells[0]]
    rates = [min(multiple * (1 - after / before), 1) for before, after in pairwise(survivors)]
    return pyliferisk.Actuarial(nt=[0, *(1000 * one for one in rates), 1000], i=0.02)


def whole_life(lives, age=60):
    return 4000 * HALF_YEAR * pyliferisk.Ax(lives, age) - 150 * pyliferisk.aax(lives, age)


@pytest.mark.parametrize(("name", "age"), [("th_00_02", 60), ("tf_00_02", 45), ("td_88_90", 85), ("tv_88_90", 30)])
def test_whole_life_and_its_mortality_shock_agree_with_the_peer(name, age):
    found = values(closing_with(policies=[POLICY | {"age": float(age), "table": name}]))
    assert found["best_estimate.life"] == pytest.approx(whole_life(peer(name), age))
    assert found["scr.life.mortality"] == pytest.approx(whole_life(peer(name, 1.15), age) - whole_life(peer(name), age))


def test_term_cover_with_fewer_premiums_on_a_scaled_table_agrees_with_the_peer():
    lives, policy = peer("th_00_02", 0.8), POLICY | {"cover_end_age": 80.0, "premium_end_age": 70.0}
    expected = 4000 * HALF_YEAR * pyliferisk.Axn(lives, 60, 20) - 150 * pyliferisk.aaxn(lives, 60, 10)
    found = values(closing_with({"policies.mortality_scale": 0.8}, policies=[policy]))
    assert found["best_estimate.life"] == pytest.approx(expected)


def annuity(**cells):
    row = {"segment": "Annuities", "sex": "male", "birth_date": date(1961, 12, 31), "amount": 1000.0, **cells}
    return values(closing_with({"timing": "end", "annuities.table": "th_tf_00_02"}, annuitants=[row]))


def test_an_annuity_and_its_longevity_shock_agree_with_the_peer():
    before, after = (1000 * pyliferisk.ax(peer("th_00_02", multiple), 65) for multiple in (1.0, 0.8))
    found = annuity()
    assert (found["best_estimate.life"], found["scr.life.longevity"]) == pytest.approx((before, after - before))


def test_a_reversion_is_the_spouses_annuity_less_the_joint_one():
    men, women = peer("th_00_02"), peer("tf_00_02")
    joint = sum(pyliferisk.tpx(men, 65, t) * pyliferisk.tpx(women, 62, t) / 1.02**t for t in range(1, 46))
    expected = 1000 * pyliferisk.ax(men, 65) + 600 * (pyliferisk.ax(women, 62) - joint)
    found = annuity(reversion=0.6, beneficiary_birth_date=date(1964, 12, 31))
    assert found["best_estimate.life"] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(2))
def test_splitting_a_model_point_changes_nothing(seed):
    draw = random.Random(seed)
    rows = [
        POLICY
        | {"age": draw.uniform(40, 90), "count": 100.0, "premium": draw.uniform(0, 400), "expense": 10.0}
        | {"surrender_value": draw.uniform(0, 2000), "lapse_rate": draw.choice([0.01, 0.05]), "indexation": 0.01}
        for _row in range(6)
    ]
    parts = [row | {"count": count} for count in (30.0, 70.0) for row in rows]
    assert values(closing_with(policies=parts)) == pytest.approx(values(closing_with(policies=rows)))


def test_a_mass_lapse_counts_only_the_policies_that_it_costs():
    profitable, onerous = POLICY | {"premium": 400.0}, POLICY | {"premium": 0.0}
    profit = 250 * pyliferisk.aax(peer("th_00_02"), 60) - whole_life(peer("th_00_02"))
    assert values(closing_with(policies=[profitable, onerous]))["scr.life.lapse"] == pytest.approx(0.4 * profit)


def death_cover(**tables):
    premiums = {"segment": "Death", "last": 1e5, "next": 1e5, "loss_ratio": 0.5, "expense_ratio": 0.1}
    tables = {"premiums": [premiums], "head_counts": [{"segment": "Death", "capital_at_risk": 2e7}]} | tables
    return closing_with({"timing": "end"}, {"ceded_share": 0.25}, **tables)


def test_yearly_cover_has_a_premium_provision_its_shocks_and_its_unpaid_deaths():
    closing = death_cover(unpaid_claims=[{"segment": "Death", "unpaid": 9000.0}])
    found = values(closing)
    assert found["best_estimate.gross"] == pytest.approx((9000 + 50e3 + 10e3 - 100e3) / 1.02)
    assert found["scr.life.mortality"] == pytest.approx(0.75 * 0.15 * 50e3 / 1.02)
    assert found["scr.life.catastrophe"] == pytest.approx(0.75 * 0.0015 * 2e7 / 1.02)
    ceded = 0.25 * (9000 + 50e3 - 100e3) / 1.02
    assert found["best_estimate.ceded"] == pytest.approx(ceded)
    assert cell(filing_of(closing), "S.12.01", "R0040", "C0150") == pytest.approx(ceded)


def test_the_simplified_catastrophe_is_that_of_article_96():
    found = values(death_cover(life_simplifications=[{"risk": "life.catastrophe"}]))
    assert found["scr.life.catastrophe"] == pytest.approx(0.75 * 0.0015 * 2e7)


def test_a_policy_older_than_its_table_is_refused_with_its_row():
    (problem,) = close(closing_with(policies=[POLICY, POLICY | {"age": 120.0}])).problems
    assert (problem.place.row, problem.place.column) == (2, "age")


def test_a_row_with_no_expense_bears_the_ratios_of_its_segment():
    lives, budget = peer("th_00_02"), [{"segment": "Funeral", "last": 150.0, "next": 150.0, "expense_ratio": 0.16}]

    def value(policy):
        closing = closing_with(terms={"claims_expense_ratio": 0.03}, policies=[policy], premiums=budget)
        return values(closing)["best_estimate.life"]

    expenses = 0.16 * 150 * pyliferisk.aax(lives, 60) + 0.03 * 4000 * HALF_YEAR * pyliferisk.Ax(lives, 60)
    assert value(POLICY) == pytest.approx(whole_life(lives) + expenses)
    assert value(POLICY | {"expense": 0.0}) == pytest.approx(whole_life(lives))


def test_a_gain_on_future_premiums_is_questioned_until_lapses_are_stated():
    def gains(**cells):
        notices = close(closing_with(policies=[POLICY | cells])).notices
        return [one.details["amount"] for one in notices if one.code == "policies_are_an_asset"]

    gain = 250 * pyliferisk.aax(peer("th_00_02"), 60) - whole_life(peer("th_00_02"))
    assert gains(premium=400.0) == pytest.approx([gain])
    assert gains(premium=400.0, lapse_rate=0.0) == gains(premium=0.0) == []


def test_a_second_list_in_euros_leaves_the_first_in_the_closing_s_unit(written):
    closing = closing_with({"unit": 1000.0}, policies=[POLICY | {"sum_assured": 4.0}])
    path, options = (
        written("Âge;Capital;Cotisation\n50;9000;100\n", "b.csv"),
        {"amounts_in": "euros", "in_segment": "Death"},
    )
    rows = import_file(closing, path, Target("policies"), options).closing.table("policies").rows
    assert [row["sum_assured"] for row in rows] == [4, 9]
