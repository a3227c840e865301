"""Expected values are worked by hand from the formulas of docs/methods.md, on a flat curve of 2 %."""

import numpy as np
import pytest

from app.engine.curves.curve import Curve
from tests.closings import closing_of, codes, figures, small_closing

V = 1 / 1.02
PATTERN = (1 / 1.65, 0.5 / 1.65, 0.15 / 1.65)


@pytest.mark.parametrize(("timing", "shift"), [("mid", 0.5), ("end", 0)])
def test_claims_are_discounted_from_their_time_of_payment(timing, shift):
    found = figures(small_closing({"timing": timing}))
    assert found["best_estimate.claims"] == pytest.approx(233 * V ** (1 - shift) + 60 * V ** (2 - shift))


def test_expenses_load_the_claims_and_are_not_ceded():
    segments = [{"segment": "Liability", "lob": 8, "ceded_share": 0.3, "claims_expense_ratio": 0.1}]
    closing = small_closing({"timing": "end"}, segments=segments)
    payments = 233 * V + 60 * V**2
    found = figures(closing)
    assert (found["best_estimate.gross"], found["best_estimate.net"]) == pytest.approx((1.1 * payments, 0.8 * payments))
    assert "no_reinsurer" in codes(closing)


def test_article_61_adjusts_the_recoverables_for_default():
    closing = small_closing(
        {"timing": "end"},
        segments=[{"segment": "Liability", "lob": 8, "ceded_share": 0.5}],
        counterparties=[{"name": "Re", "kind": "reinsurer", "credit_step": 4, "exposure": 140.0}],
    )
    ceded = 0.5 * (233 * V + 60 * V**2)
    modified_duration = 0.5 * (233 * V + 2 * 60 * V**2) / ceded * V
    adjustment = -0.5 * 0.012 / 0.988 * modified_duration * ceded
    assert figures(closing)["best_estimate.recoverables"] == pytest.approx(ceded + adjustment)


@pytest.mark.parametrize(("underwriting", "recognised"), [("january", 1000), ("continuous", 500)])
def test_the_premium_provision_covers_recognised_contracts(underwriting, recognised):
    premiums = [{"segment": "Liability", "next": 1000.0, "unearned": 100.0, "loss_ratio": 0.6, "expense_ratio": 0.2}]
    found = figures(small_closing({"timing": "end", "underwriting": underwriting}, premiums=premiums))
    claims = 0.6 * recognised * sum(part * V ** (year + 1) for year, part in enumerate(PATTERN))
    assert found["best_estimate.premiums"] == pytest.approx(claims + (0.2 * recognised - (recognised - 100)) * V)


def test_entered_cash_flows_of_a_life_line_are_the_life_best_estimate():
    flows = [{"segment": "Annuities", "year": year, "gross": 100.0, "ceded": 25.0} for year in (1, 3)]
    found = figures(closing_of({"timing": "end"}, segments=[{"segment": "Annuities", "lob": 34}], cashflows=flows))
    assert found["best_estimate.claims"] == 0
    assert (found["best_estimate.life"], found["best_estimate.net"]) == pytest.approx(
        (100 * (V + V**3), 75 * (V + V**3))
    )


def test_the_volatility_adjustment_discounts_the_best_estimate_and_not_the_margin():
    basic = figures(small_closing())
    adjusted = figures(small_closing(curve=[{"maturity": 1.0, "rate": 0.02, "adjusted_rate": 0.03}]))
    assert adjusted["best_estimate.claims"] == pytest.approx(233 / 1.03**0.5 + 60 / 1.03**1.5)
    assert adjusted["risk_margin"] == pytest.approx(basic["risk_margin"])


def test_the_curve_is_log_linear_and_continues_its_last_forward_rate():
    curve = Curve(np.array([1.0, 3.0]), np.array([0.01, 0.03]))
    first, third = 1 / 1.01, 1 / 1.03**3
    expected = [first**0.5, (first * third) ** 0.5, third * (third / first)]
    assert curve.discount([0.5, 2, 5]) == pytest.approx(expected)
