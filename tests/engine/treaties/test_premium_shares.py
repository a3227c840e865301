"""What a technical premium pays for, against a separate calculation by Cissoko's formula 1.19."""

from dataclasses import astuple

import numpy as np
import pytest

from app.engine.treaties.capital import CapitalFactors, RequiredReturn, TracParameters
from app.engine.treaties.pricing import CapitalBasis, Offer, Terms, price


def test_the_premium_and_its_reinstatements_pay_for_the_loss_the_expenses_and_the_capital():
    basis = CapitalBasis("variation", CapitalFactors(1, 1, 1, 1), 150, TracParameters(RequiredReturn(0.1)))
    offer = Offer(Terms(0.8, 0.2, 8), basis, False, None, (100, 0.25), (1.0,), (1.0,), (0.0,))
    found = price(offer, np.linspace(0, 200, 1000), np.full(1000, 0.25))
    # 80 of loss, 8 of expenses and 8 for capital need 96 / 0.8 = 120: a premium of 100, and 0.8 × 0.25 of it again.
    assert (found.reinstatement_premiums, found.external_expenses) == pytest.approx((20, 24))
    assert astuple(found.premium_shares) == pytest.approx((80 / 120, 32 / 120, 8 / 120))
