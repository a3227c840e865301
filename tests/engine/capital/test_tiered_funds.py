"""Expected values are worked out from Articles 70, 76 and 82, apart from the engine."""

import pytest

from app.closing.rules.rule_sets import load_rules
from app.engine.capital.own_funds import ItemsByNature, Tiers, tiered_funds


def test_the_reconciliation_reserve_and_the_tiers():
    items = ItemsByNature(Tiers(300), Tiers(tier2=150), Tiers(20), Tiers(10), Tiers(tier2=30))
    funds = tiered_funds(items, 1000, net_tax_liability=-50, scr=400, mcr=100, rules=load_rules("2019"))
    assert funds.reconciliation_reserve == 1000 - 300 - 50 - 20
    assert funds.basic == (300 + 630 - 10, 0, 150, 50)
    assert funds.for_scr == pytest.approx((920, 0, 180, 20))  # tiers 2 and 3 stop at half the SCR
    assert funds.for_mcr == pytest.approx((920, 0, 20, 0))  # and tier 2 at a fifth of the MCR
