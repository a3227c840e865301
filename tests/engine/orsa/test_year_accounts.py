"""A projected year. Each expected value is a separate calculation, written out beside it."""

from dataclasses import astuple

import numpy as np
import pytest

from app.closing.rules.rule_sets import load_rules
from app.engine.curves.curve import Curve, Discounting
from app.engine.lines import Line
from app.engine.orsa.accounts import (
    RunningTotals,
    accounts_before_tax,
    half_year_interest,
    profits_after_loss,
    provisions_movement,
)
from app.engine.orsa.underwriting import Technical
from app.engine.provisions.cash_flows import cash_flows
from app.engine.provisions.segment import Premiums, Segment
from app.engine.undertaking import Undertaking


@pytest.mark.parametrize(("losses", "tax", "carried"), [(0, -25, 0), (60, -10, 0), (130, 0, 30)])
def test_the_result_is_taxed_after_the_losses_carried_forward(losses, tax, carried):
    technical = Technical(received=1000, claims_paid=600, expenses=150, premiums_ceded=100, recovered=50)
    provided, totals = np.array([90.0, 40.0, 20.0]), RunningTotals(5, 7, losses)
    accounts = totals.taxed(accounts_before_tax(technical, provided, 5, 25, -10), 0.25)
    assert astuple(accounts) == (1000 - 40, -600 - 90, -150, 50 + 20 - 100 - 5, 25, -10, tax)
    assert accounts.before_tax == 100
    assert totals.after(accounts, 200, provided) == RunningTotals(205, 7 + 90 + 40 - 20, carried)


def test_mid_year_cash_earns_half_a_year():
    assert half_year_interest(100, Curve.flat(0.21)) == pytest.approx(10)  # 1.1 × 1.1 = 1.21


def test_what_is_left_after_the_loss_earns_the_forward_rates():
    curve = Curve(np.array([1.0, 2.0]), np.array([0.01, 0.02]))
    profits = profits_after_loss([{"business": 30, "other_result": -5}] * 2, 1000, curve)
    assert profits.by_year == pytest.approx([25 + 10, 25 + 1000 * (1.02**2 / 1.01 - 1)])


def owing(payments, rate):
    nothing = np.zeros(1)
    segments = [
        Segment("fire", Line(7, "non_life", "fire"), np.array(payments), nothing, nothing, np.ones(1), Premiums())
    ]
    discounting = Discounting(Curve.flat(rate), segments[0].years, mid_year=False)
    return Undertaking(segments, cash_flows(segments), discounting, (), {}, load_rules("2019"))


def test_the_movement_of_the_provisions_by_cause():
    # 200 unwinds at 10 %. The plan pays 110 and earns 15. Then 4 more is paid, 11 more is owed, and rates fall to 0.
    first, last, planned = owing([110.0, 121.0], 0.1), owing([132.0], 0.0), owing([121.0], 0.1)
    found = provisions_movement(first, last, -99, planned.segments, -95)
    assert astuple(found) == pytest.approx((-20, 15, -4 - 11 / 1.1, 132 / 1.1 - 132, 0))
