"""Monthly and quarterly payments. Each expected value discounts the payments one by one, apart from the engine."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from app.cli import main
from app.closing.periods.calculate.comparison import Comparison
from app.closing.run import analysed, run_closing
from app.closing.solvency.valuation import Valuation
from app.engine.curves.curve import Curve, Discounting
from app.engine.reserving.choices import Choices
from app.engine.reserving.selection import reserve
from app.engine.reserving.triangle import Triangle
from app.model.tables import TriangleTable
from tests.closings import closing_of, figures

approx = pytest.approx
ROWS = ((40.0, 80.0, 100.0), (40.0, 80.0, None), (40.0, None, None))  # 60 are paid next period, and 20 after
MONTHS, QUARTERS = ("2026-10", "2026-11", "2026-12"), ("2026Q2", "2026Q3", "2026Q4")


def paying(origins=MONTHS, settings=None, segment=None, **tables):
    tables = {"segments": [{"segment": "S", "lob": 1, **(segment or {})}], **tables}
    closing = closing_of(settings, curve=[{"maturity": 1.0, "rate": 0.04}], **tables)
    return closing.with_triangle("paid", "S", TriangleTable(origins, ("1", "2", "3"), ROWS))


def worth(months, rate=0.04):
    return np.array([60, 20]) * (1 + rate) ** (-np.array(months) / 12)


@pytest.mark.parametrize(
    ("origins", "timing", "months"),
    [(MONTHS, "mid", (0.5, 1.5)), (MONTHS, "end", (1, 2)), (QUARTERS, "mid", (1.5, 4.5))],
)
def test_each_payment_falls_in_its_own_period(origins, timing, months):
    found = figures(paying(origins, {"timing": timing}, {"ceded_share": 0.25, "claims_expense_ratio": 0.1}))
    assert found["best_estimate.claims"] == approx(1.1 * worth(months).sum())
    assert found["best_estimate.ceded"] == approx(0.25 * worth(months).sum())


def test_flows_entered_beside_the_triangle_stay_in_mid_year():
    found = figures(paying(cashflows=[{"segment": "S", "year": 1, "gross": 100.0}]))
    assert found["best_estimate.claims"] == approx(worth((0.5, 1.5)).sum() + 100 / 1.04**0.5)


def test_the_interest_shocks_and_the_duration_use_those_dates():
    bond = {"name": "Bond", "cic": "FR11", "value": 10.0, "modified_duration": 1.0, "rating": "AA"}
    results = run_closing(paying(settings={"risk_margin_method": "duration"}, assets=[bond]))
    assessment, today = results[Valuation].assessment, worth((0.5, 1.5))
    # Article 166 raises the rate of one year by 70 %.
    shocked = assessment.market.risk.interest.shocks["up"]
    assert shocked.liabilities_after == approx(worth((0.5, 1.5), 0.068).sum())
    duration = today @ [0.5, 1.5] / 12 / 1.04 / today.sum()
    first_year = 0.06 * assessment.margins.requirement.today() / 1.04
    assert results.figures()["risk_margin"].value == approx(duration * first_year)
    # Article 37: no term is negative, so the first is a floor.
    (below,) = (item for item in results.notices if item.code == "chosen_below_first_year")
    assert below.details["first_year"] == approx(first_year)


def test_reserve_with_a_curve_and_its_simulation(written, capsys):
    path = written("origin,1,2,3\n2026-10,40,80,100\n2026-11,40,80,\n2026-12,40,,\n")
    assert not main(["reserve", str(path), "--set", "curve=0.04", "--json"])
    assert json.loads(capsys.readouterr().out)["figures"]["best_estimate"] == approx(worth((0.5, 1.5)).sum())


def test_a_quarter_that_goes_as_expected_shows_no_experience():
    later = paying(("2027-01", "2027-02", "2027-03"), {"valuation_date": date(2027, 3, 31)})
    rows = (*[(40.0, 80.0, 100.0)] * 3, *ROWS)
    origins = (*MONTHS, "2027-01", "2027-02", "2027-03")
    later = later.with_triangle("paid", "S", TriangleTable(origins, ("1", "2", "3"), rows))
    moved = analysed(run_closing(replace(later, previous=paying())))[Comparison].movements["S"]
    value = worth((0.5, 1.5)).sum()
    assert (moved.opening, moved.payments, moved.new_year, moved.closing) == approx((value, -80, value, value))
    assert (moved.unwinding, moved.experience) == approx((80 - value, 0))


@pytest.mark.parametrize("seed", range(8))
def test_any_triangle_at_every_later_date(seed):
    """Yearly origins that develop by month, quarter or half-year, with refunds."""
    random, months = np.random.default_rng(seed), (1, 3, 6)[seed % 3]
    periods = 48 // months
    amounts = 100 + np.cumsum(random.uniform(-1, 4, (4, periods)), axis=1)
    ends = 12 * np.arange(4)[:, None] + months * np.arange(1, periods + 1) - 48
    triangle = Triangle.yearly(np.where(ends <= 0, amounts, np.nan))
    reserving = reserve(replace(triangle, development_months=months, first_age=months), Choices())
    curve = Curve(np.array([1.0, 2.0, 5.0]), random.uniform(-0.01, 0.05, 3))
    values = Discounting(curve, 3, dates=reserving.payment_dates).values(reserving.payments)
    present = reserving.future * curve.discount((ends - months / 2) / 12)
    assert values == approx([present[ends > 12 * t].sum() / curve.discount(t) for t in range(3)])
