"""Moving the markets under a closing."""

from datetime import date

import pytest

from app.closing.analyses.markets import with_equities_fallen, with_rates_shifted
from app.closing.investments.inputs.asset_list import asset_list
from app.closing.rules.rule_sets import load_rules
from tests.market_closings import DAY, closed, example, line, market_of, small

RULES = load_rules("2019", DAY)


def test_a_shift_of_rates_revalues_bonds_in_funds_too_and_keeps_their_spreads():
    bond = {"coupon": 0.0, "maturity": date(2030, 12, 31)}
    closing = small(
        line("FR21", 100 / 1.03**4 - 1, accrued=1.0, nominal=100.0, **bond),
        line("FR44", 200.0, name="Fonds"),
        line("FR21", 5000 / 1.04**4, nominal=5000.0, fund="Fonds", weight=0.25, **bond),
        line("FR31", None, fund="Fonds", weight=0.5),
    )
    moved = with_rates_shifted(closing, 0.005, RULES)
    in_fund = 50 * (1.04 / 1.045) ** 4
    assert moved.table("curve").rows[0]["rate"] == pytest.approx(0.025)
    assert asset_list(moved).funds.values == pytest.approx([100 / 1.035**4, 150 + in_fund, in_fund, 100])
    assert market_of(moved).risk.bonds.spreads == pytest.approx([0.01, 0, 0.02, 0])


def test_a_fall_in_equities_moves_the_symmetric_adjustment():
    closing = small(line("FR31"), line("XT91"), line("FR44", name="Fonds"), line("XT91", 40.0, fund="Fonds"))
    moved = with_equities_fallen(closing.with_settings({"symmetric_adjustment": 0.02}), 0.25, RULES)
    assert asset_list(moved).funds.values == pytest.approx([75, 100, 40 + 60 * 0.75, 40])
    # Article 172: an adjustment of 2 % is an index 12 % above its average.
    assert moved.setting("symmetric_adjustment") == pytest.approx(0.5 * (1.12 * 0.75 - 1 - 0.08))


def test_the_own_funds_of_the_example_follow():
    closing = example()
    before, after = closed(closing), closed(with_equities_fallen(closing, 0.1, RULES))
    equities = sum(shocked.assets for shocked in before.market.risk.equity.shocks.values())
    assert before.sheet.excess() - after.sheet.excess() == pytest.approx(0.1 * equities * (1 - 0.25))
    assert closed(with_rates_shifted(closing, 0, RULES)).solvency.scr == pytest.approx(before.solvency.scr)
