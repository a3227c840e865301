"""A closing after a move of the markets."""

import numpy as np

from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.calculate import closing_curves
from app.closing.investments.inputs.asset_list import AssetList, asset_list, with_values
from app.closing.investments.inputs.tables import SYMMETRIC_ADJUSTMENT
from app.engine.arrays import Amounts
from app.engine.capital.market.bonds import PricedBonds
from app.engine.capital.market.prices import adjustment_after_fall
from app.engine.rules import Rules
from app.model.closing import Closing
from app.model.tables import changed


def with_rates_shifted(closing: Closing, shift: float, rules: Rules) -> Closing:
    """Every given rate moves by `shift`, and bonds keep their spreads. An extrapolation keeps its ultimate rate."""
    rows = [
        changed(row, {key: row[key] + shift for key in ("rate", "adjusted_rate") if row[key] is not None})
        for row in closing[CURVE].filled()
    ]
    moved = closing.with_rows(CURVE, rows)
    if (assets := asset_list(closing)) is None:
        return moved
    bonds = PricedBonds(assets.portfolio.bonds, closing_curves(closing, rules).basic)
    return _with_changes(moved, assets, bonds.revalued(closing_curves(moved, rules).basic) - assets.portfolio.values)


def with_equities_fallen(closing: Closing, fall: float, rules: Rules) -> Closing:
    """All that bears equity risk loses the share `fall`, and the symmetric adjustment follows the index down."""
    if (assets := asset_list(closing)) is None:
        return closing
    exposed = np.array([one.follows_equities for one in assets.portfolio.holdings], dtype=bool)
    adjustment = adjustment_after_fall(closing[SYMMETRIC_ADJUSTMENT] or 0.0, fall, rules)
    moved = closing.with_settings({SYMMETRIC_ADJUSTMENT: adjustment})
    return _with_changes(moved, assets, -fall * assets.portfolio.values * exposed)


def _with_changes(closing: Closing, assets: AssetList, changes: Amounts) -> Closing:
    return closing.with_table(with_values(assets, assets.portfolio.values + changes, repriced=True))
