"""Interest rate risk (Article 165), on the assets and on the undertaking's own cash flows."""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.market.bonds import PricedBonds
from app.engine.capital.market.portfolio import Shocked, SubModule
from app.engine.capital.market.rate_shocks import shocked_curve
from app.engine.curves.curve import Curve
from app.engine.curves.extrapolation import Smoothing
from app.engine.undertaking import Undertaking


@dataclass(frozen=True, eq=False)
class InterestRisk(SubModule):
    """The assets of its shocks include the recoverables, and the liabilities are the gross best estimate."""

    direction: str
    curves: dict[str, Curve]  # base, up and down
    values: dict[str, Amounts]  # of each holding, on each curve
    recoverables: dict[str, float]


def interest_risk(
    bonds: PricedBonds, undertaking: Undertaking, liquid: Curve, smoothing: Smoothing | None
) -> InterestRisk:
    base = undertaking.discounting.curve
    horizon = max(undertaking.discounting.years, np.ceil(bonds.longest))
    maturities = np.union1d(np.arange(1.0, horizon + 1), base.maturities[base.maturities < horizon])
    curves = {"base": Curve(maturities, base.spot(maturities))}
    values, estimates = {"base": bonds.bonds.values}, {"base": undertaking.best_estimate}
    for direction in ("up", "down"):
        curves[direction] = shocked_curve(base, maturities, direction, undertaking.rules, liquid, smoothing)
        values[direction] = bonds.revalued(curves[direction])
        estimates[direction] = _on_curve(undertaking, curves[direction]).best_estimate

    recoverables = {name: float(estimate.recoverables[:, 0].sum()) for name, estimate in estimates.items()}
    assets = {name: float(values[name][bonds.sensitive].sum()) + recoverables[name] for name in curves}
    gross = {name: float(estimate.gross[:, 0].sum()) for name, estimate in estimates.items()}
    shocks = {name: Shocked(assets["base"], assets[name], gross["base"], gross[name]) for name in ("up", "down")}
    # Article 164(3): the correlations fall only where the upward shock is the one that bites.
    direction = "up" if shocks["up"].loss > max(shocks["down"].loss, 0) else "down"
    charge, losses = max(shocks[direction].loss, 0.0), values["base"] - values[direction]
    return InterestRisk(charge, bonds.sensitive, losses, shocks, direction, curves, values, recoverables)


def _on_curve(undertaking: Undertaking, curve: Curve) -> Undertaking:
    """The volatility adjustment is added back unshocked."""
    basic, adjusted, times = undertaking.discounting, undertaking.adjusted_discounting, curve.maturities
    if adjusted:
        rates = curve.rates + adjusted.curve.spot(times) - basic.curve.spot(times)
        adjusted = replace(adjusted, curve=Curve(times, rates))
    return replace(undertaking, discounting=replace(basic, curve=curve), adjusted_discounting=adjusted)
