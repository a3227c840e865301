"""Quarters. Expected values are worked by hand from the triangle of tests/years.py, whose factors are 1.5 and 1.1."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from app.catalogue import CATALOGUE
from app.cli import main
from app.closing.periods.calculate.comparison import Comparison, comparison_figures
from app.closing.periods.calculate.rolling import next_closing, rolled_forward, still_awaited, still_carried
from app.closing.periods.calculate.solvency import solvency_bridges
from app.closing.periods.exhibits.history import history_exhibits
from app.closing.run import analysed, close, exhibited
from app.engine.provisions.movement import coverage_steps
from app.engine.provisions.part_year import moved_on, unpaid_share
from app.files.project import open_project, save_project
from app.model.errors import InputError
from app.model.periods import ClosingPeriod, month_boundary
from app.writers.audit.workbook import audit_workbook
from tests.market_closings import example
from tests.years import PAID_2025, WORSE, year

approx = pytest.approx
MARCH, JUNE = date(2026, 3, 31), date(2026, 6, 30)
PREMIUMS = {"segment": "S", "previous": 160.0, "last": 200.0, "next": 240.0, "loss_ratio": 0.8, "expense_ratio": 0.1}


def opening(**choices):
    closing = year(2025, PAID_2025, **choices).with_rows("premiums", [PREMIUMS])
    return closing.with_settings({"notice_months": 0, "underwriting": "january"})


def at(day, closing=None, carry_scr=False, **paid):
    """Rolled to that day, with every input confirmed."""
    closing = closing or opening()
    rolled = replace(next_closing(close(closing), closing, day, carry_scr), awaited={})
    rows = [{"segment": "S", "origin": origin[1:], "paid": float(amount)} for origin, amount in paid.items()]
    return rolled.with_rows("part_year_diagonal", rows)


def values(results):
    return {name: one.value for name, one in results.figures().items()}


def codes(results):
    return {one.code for one in results.notices}


@pytest.mark.parametrize(
    ("day", "year_", "months", "quarter"),
    [
        (date(2026, 12, 31), 2026, 12, date(2027, 3, 31)),
        (date(2027, 1, 1), 2026, 12, date(2027, 3, 31)),
        (date(2027, 5, 31), 2027, 5, date(2027, 6, 30)),
        (date(2027, 9, 30), 2027, 9, date(2027, 12, 31)),
    ],
)
def test_a_period_runs_from_the_first_of_january(day, year_, months, quarter):
    period = ClosingPeriod(month_boundary(day))
    assert (period.year, period.months, period.next_quarter_end) == (year_, months, quarter)


def test_a_reserve_falls_at_a_constant_rate_and_its_last_year_in_a_straight_line():
    paid, rest = moved_on(np.array([75.0, 25.0]), 6)
    assert (paid, list(rest)) == (approx(50), approx([37.5, 12.5]))


@given(st.lists(st.floats(-100, 100), min_size=1, max_size=6), st.integers(0, 30))
def test_moving_on_loses_nothing(payments, months):
    paid, rest = moved_on(np.array(payments), months)
    assert paid + rest.sum() == approx(sum(payments), abs=1e-6)


@pytest.mark.parametrize("rate", [0.3, 5.0])
def test_the_unpaid_share_is_that_of_an_exponential_delay(rate):
    """Against the integral over the dates of occurrence."""

    def unpaid(end):
        return quad(lambda occurred: np.exp(-rate * (end - occurred)), 0, end)[0] / end

    assert unpaid_share(1 - unpaid(1), 3) == approx(unpaid(0.25))


def test_a_quarter_waits_for_what_must_be_new_and_carries_the_rest():
    closing = opening().with_rows("capital", [{"key": "market", "value": 10.0}])
    rolled = rolled_forward(closing, to=MARCH)
    assert still_awaited(rolled) == ["premiums.S", "curve", "settings.own_funds"]
    assert still_carried(rolled) == ["paid.S", "capital"]
    assert [rolled.tables["premiums"].rows[0][key] for key in ("previous", "last", "next")] == [170, 210, 240]
    ending = rolled_forward(rolled_forward(rolled, to=JUNE))
    assert (ending.valuation_date, still_carried(ending)) == (date(2026, 12, 31), [])
    assert {"paid.S", "capital"} < set(still_awaited(ending))
    assert ending.previous == closing


def test_entered_flows_move_up_by_the_months_that_have_passed():
    flows = [{"segment": "S", "year": 1, "gross": 400.0}, {"segment": "S", "year": 2, "gross": 80.0, "ceded": 8.0}]
    rows = rolled_forward(year(2025, None).with_rows("cashflows", flows), to=MARCH).tables["cashflows"].rows
    assert [(row["year"], row["gross"], row["ceded"]) for row in rows] == [(1, 320, 2), (2, 60, 6)]


@pytest.mark.parametrize("day", [date(2026, 4, 30), date(2026, 3, 30), date(2025, 12, 31), date(2025, 9, 30)])
def test_only_a_later_quarter_s_end_is_rolled_to(day):
    with pytest.raises(InputError, match="not the end of a later quarter"):
        rolled_forward(opening(), to=day)


# At 30 June: 2024 has half of its 15 left, and 2025 the geometric mean of 65 and 15. Half of last year's 220 is earned.
LEFT_2025 = (65 * 15) ** 0.5
NEW_YEAR = 0.8 * 110 * unpaid_share(1 / 1.65, 6)


def test_a_yearly_triangle_runs_off_as_expected_whatever_was_paid():
    silent, told = close(at(JUNE)), close(at(JUNE, _2024=160, _2025=150, _2026=20))
    assert [values(one)["best_estimate.claims"] for one in (silent, told)] == approx([7.5 + LEFT_2025 + NEW_YEAR] * 2)
    assert "part_year_as_expected" in codes(silent) - codes(told)
    assert {"part_year_diagonal", "premiums"} <= told.figures()["best_estimate.claims"].inputs
    assert values(told)["best_estimate.premiums"] == approx(-0.1 * 120)


def test_a_part_year_diagonal_is_developed():
    closing = at(JUNE, _2024=157.5, _2025=150, _2026=20).with_settings({"part_year": "diagonal"})
    assert values(close(closing))["best_estimate.claims"] == approx(
        7.5 + 150 * LEFT_2025 / (165 - LEFT_2025) + NEW_YEAR
    )


def test_a_closing_that_chose_nothing_keeps_its_figure_and_is_told():
    results = close(opening().with_settings({"valuation_date": JUNE}))
    assert values(results)["best_estimate.claims"] == approx(80)
    assert {"triangle_stops_early", "part_year_offered"} <= codes(results)


def test_faults_in_the_diagonal_are_named():
    assert "neither an origin" in close(at(JUNE, _2019=1)).problems[0].text
    assert "part_year_fell" in codes(close(at(JUNE, _2025=30)))
    at_year_end = opening().with_rows("part_year_diagonal", [{"segment": "S", "origin": "2025", "paid": 1.0}])
    assert "part_year_unused" in codes(close(at_year_end))


def test_a_carried_scr_says_so_and_the_mcr_is_computed_again():
    before = values(close(opening().with_settings({"mcr_floor": 1.0})))
    closing = at(MARCH, opening().with_settings({"mcr_floor": 1.0}), carry_scr=True).with_settings({"own_funds": 600.0})
    results, fresh = close(closing), values(close(closing.with_settings({"carried_scr": None})))
    now = values(results)
    assert (now["scr.total"], now["scr.computed"]) == (before["scr.total"], fresh["scr.total"])
    assert now["coverage.scr"] == approx(600 / before["scr.total"])
    assert now["mcr.linear"] == fresh["mcr.linear"] != before["mcr.linear"]
    assert now["mcr"] == approx(np.clip(now["mcr.linear"], 0.25 * now["scr.total"], 0.45 * now["scr.total"]))
    assert "scr_carried" in codes(results)
    assert "scr_carried_differs" in codes(close(closing.with_settings({"carried_scr": 0.8 * fresh["scr.total"]})))
    assert at(JUNE, closing, carry_scr=True).settings["carried_scr_date"] == date(2025, 12, 31)


def test_the_scr_is_not_carried_to_a_year_end_nor_into_the_new_rules():
    with pytest.raises(InputError, match="once a year"):
        at(date(2026, 12, 31), carry_scr=True)
    with pytest.raises(InputError, match="rules change"):
        at(date(2027, 3, 31), year(2026, WORSE), carry_scr=True)
    assert "every year-end" in close(opening().with_settings({"carried_scr": 1.0})).problems[0].text


def test_the_history_holds_each_quarter():
    march = at(MARCH, carry_scr=True).with_settings({"own_funds": 600.0})
    june = at(JUNE, march).with_settings({"own_funds": 700.0})
    table, _chart = history_exhibits(close(june))
    assert [(row.cells[0].key, row.cells[1], row.cells[3]) for row in table.rows] == [
        ("2025-12-31", 500, None),
        ("2026-03-31", 600, "Carried"),
        ("2026-06-30", 700, None),
    ]


def test_claims_and_premiums_have_their_own_bridges_gross_and_net():
    """A quarter is ceded. 2025 paid 80 for 50, and 2026 has paid 200 of its 352."""
    later = year(2026, WORSE, ceded_share=0.25).with_rows("premiums", [PREMIUMS | {"next": 300.0}])
    later = replace(later, previous=opening(ceded_share=0.25))
    found = {name: one.value for name, one in comparison_figures(analysed(close(later))[Comparison]).items()}
    claims = {"opening": 80, "paid_prior": -95, "experience": 33, "incurred": 352, "paid_current": -200, "closing": 170}
    premiums = {"opening": -24, "received": 240, "closing": -30}
    assert {key: found[f"claims.gross.{key}"] for key in claims} == approx(claims)
    assert {key: found[f"claims.net.{key}"] / 0.75 for key in claims} == approx(claims)
    assert {key: found[f"premiums.gross.{key}"] for key in premiums} == approx(premiums)
    assert (found["premiums.net.received"], found["prior_years.gross"], found["prior_years.net"]) == approx(
        (180, -33, -24.75)
    )


def test_what_a_quarter_paid_beyond_expectation_is_a_loss_on_prior_years():
    found = comparison_figures(analysed(close(at(JUNE, _2024=160, _2025=150, _2026=20)))[Comparison])
    assert found["claims.gross.paid_prior"].value == approx(-60)
    assert found["claims.gross.paid_current"].value == approx(-20)
    assert found["prior_years.gross"].value == approx(80 - 60 - 7.5 - LEFT_2025)


def test_coverage_moves_with_own_funds_first():
    """From 200 / 100 to 250 / 125."""
    assert coverage_steps(200, 100, [50], [30, -5]) == ([0.5], approx([-0.6, 0.1]))


def test_the_example_s_first_quarter_under_the_new_rules_adds_up():
    before = close(closing := example())
    results, sections = exhibited(analysed(close(at(date(2027, 3, 31), closing))))
    comparison, was, now = results[Comparison], values(before), values(results)
    found = {name: one.value for name, one in comparison_figures(comparison).items()}
    for kind in ("gross", "net"):
        ends = [found[f"claims.{kind}.{end}"] + found[f"premiums.{kind}.{end}"] for end in ("opening", "closing")]
        assert ends == approx([one[f"best_estimate.{kind}"] for one in (was, now)])
    for bridge, name in zip(solvency_bridges(comparison), ("own_funds.eligible", "coverage.scr"), strict=True):
        assert (bridge.opening, bridge.closing) == approx((was[name], now[name]))
        assert next(iter(bridge.steps)).key == "rules"
    # Nothing was observed, so the earlier years give no result but what the model's own steps leave.
    assert abs(found["prior_years.gross"]) < 0.01 * found["claims.gross.opening"]
    assert 0.9 < now["best_estimate.ceded"] / was["best_estimate.ceded"] < 1.2
    assert "best_estimate.part_year" in [one.name for one in sections["best_estimate"].exhibits]
    assert audit_workbook(results)


def test_the_command_rolls_to_a_quarter(tmp_path, capsys):
    save_project(opening(), first := tmp_path / "2025.margelle")
    second = tmp_path / "march.margelle"
    assert main(["roll", str(first), str(second), "--to", "31/03/2026", "--carry-scr"]) == 0
    assert "May be carried\n  S · Paid" in capsys.readouterr().out
    rolled = open_project(CATALOGUE, second)
    assert (rolled.valuation_date, still_carried(rolled)) == (MARCH, ["paid.S"])
    save_project(replace(rolled, awaited={}), second)
    assert main(["compare", str(first), str(second), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["figures"]["premiums.gross.received"] == approx(60)
    assert main(["roll", str(first), str(tmp_path / "x.margelle"), "--to", "soon"]) == 2
