"""Interest rate risk (Articles 165 to 167): the shocked curves, on the assets and the undertaking's own cash flows."""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.market.bonds import PricedBonds
from app.engine.capital.market.portfolio import AssetPortfolio, Shocked, SubModule
from app.engine.curves.curve import Curve
from app.engine.curves.extrapolation import Smoothing
from app.engine.provisions.cash_flows import cash_flows
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking


@dataclass(frozen=True, eq=False)
class InterestRisk(SubModule):
    """The assets of its shocks include the recoverables, and the liabilities are the gross best estimate.

    Each direction's shock adds up the currencies that lose, or all of them where none does.
    """

    direction: str
    curves: dict[str, Curve]  # base, up and down
    recoverables: dict[str, float]
    by_currency: dict[str, dict[str, Shocked]]  # by direction, then by currency; empty for the undertaking's own


def interest_risk(
    portfolio: AssetPortfolio, bonds: PricedBonds, undertaking: Undertaking, liquid: Curve, smoothing: Smoothing | None
) -> InterestRisk:
    base = undertaking.discounting.curve
    horizon = max(undertaking.discounting.years, np.ceil(bonds.longest))
    maturities = np.union1d(np.arange(1.0, horizon + 1), base.maturities[base.maturities < horizon])
    curves = {"base": Curve(maturities, base.spot(maturities))}
    values, estimates = {"base": bonds.bonds.values}, {"base": undertaking.best_estimate}
    for direction in ("up", "down"):
        curves[direction] = shocked_curve(base, maturities, direction, undertaking.rules, liquid, smoothing)
        values[direction] = bonds.revalued(curves[direction]) - portfolio.stated(direction)
        estimates[direction] = _on_curve(undertaking, curves[direction]).best_estimate

    recoverables = {name: float(estimate.recoverables[:, 0].sum()) for name, estimate in estimates.items()}
    gross = {name: float(estimate.gross[:, 0].sum()) for name, estimate in estimates.items()}
    sensitive = bonds.sensitive
    held = {code: members[sensitive[members]] for (code,), members in sorted(portfolio.grouped("currency").items())}
    by_currency, shocks = {}, {}
    for name in ("up", "down"):
        parts = {"": Shocked(recoverables["base"], recoverables[name], gross["base"], gross[name])}
        for code, members in held.items():
            if members.size:
                moved = Shocked(float(values["base"][members].sum()), float(values[name][members].sum()))
                parts[code] = moved if code else Shocked.together([parts[code], moved])
        # Articles 165(1) and 83(5): a gain in one currency offsets no loss in another.
        by_currency[name] = parts
        shocks[name] = Shocked.together([one for one in parts.values() if one.loss > 0] or parts.values())
    # Article 164(3): the correlations fall only where the upward shock is the one that bites.
    direction = "up" if shocks["up"].loss > max(shocks["down"].loss, 0) else "down"
    charge, losses = max(shocks[direction].loss, 0.0), values["base"] - values[direction]
    return InterestRisk(charge, sensitive, losses, shocks, direction, curves, recoverables, by_currency)


def _on_curve(undertaking: Undertaking, curve: Curve) -> Undertaking:
    """The volatility adjustment is added back unshocked."""
    basic, adjusted, times = undertaking.discounting, undertaking.adjusted_discounting, curve.maturities
    if adjusted:
        rates = curve.rates + adjusted.curve.spot(times) - basic.curve.spot(times)
        adjusted = replace(adjusted, curve=Curve(times, rates))
    moved = replace(undertaking, discounting=replace(basic, curve=curve), adjusted_discounting=adjusted)
    if not any(one.listed for one in moved.segments):
        return moved
    segments = [one.on(moved.valuation_discounting) for one in moved.segments]
    return replace(moved, segments=segments, flows=cash_flows(segments))


def shocked_rates(rates: Amounts, maturities: Amounts, direction: str, rules: Rules) -> Amounts:
    relative = _along(f"interest.{direction}.relative", maturities, rules)
    absolute = _along(f"interest.{direction}.absolute", maturities, rules)
    if direction == "down":
        return _floored(rates * (1 - relative) - absolute, rates, maturities, rules)
    scaled = np.abs(rates) if rules["interest.up.on_absolute_rate"] else rates
    return np.asarray(rates + np.maximum(relative * scaled + absolute, rules["interest.up.minimum"]))


def shocked_curve(
    curve: Curve, maturities: Amounts, direction: str, rules: Rules, liquid: Curve, smoothing: Smoothing | None
) -> Curve:
    """With `smoothing`, the rates beyond its first point follow the shocked `liquid` ones."""
    rates = curve.spot(maturities)
    if smoothing is None or maturities[-1] <= smoothing.first_point:
        return Curve(maturities, shocked_rates(rates, maturities, direction, rules))
    near = maturities <= smoothing.first_point
    nodes = np.unique([smoothing.first_point - 1, smoothing.first_point, *smoothing.weights])
    nodes = nodes[nodes > 0]
    shocked = Curve(nodes, shocked_rates(liquid.spot(nodes), nodes, direction, rules))
    shift = rules["interest.extrapolation.ultimate_rate_shift"] * (1 if direction == "up" else -1)
    after = replace(smoothing, ultimate_rate=smoothing.ultimate_rate + shift).curve(shocked, maturities[~near])
    # Only the change is taken, so that a curve extrapolated in another way shows no gain or loss from the method.
    far = rates[~near] + after.rates - smoothing.curve(liquid, maturities[~near]).rates
    if direction == "down":
        far = _floored(far, rates[~near], maturities[~near], rules)
    return Curve(maturities, np.append(shocked_rates(rates[near], maturities[near], direction, rules), far))


def _floored(shocked: Amounts, rates: Amounts, maturities: Amounts, rules: Rules) -> Amounts:
    """A rate that is already below the floor stays where it is."""
    return np.asarray(np.minimum(np.maximum(shocked, _along("interest.down.floor", maturities, rules)), rates))


def _along(table: str, maturities: Amounts, rules: Rules) -> Amounts:
    """`Rules.interpolated` for many maturities at once. It too reads only the points that it needs."""
    keys = rules.points(f"{table}.")
    points = np.array(list(keys))
    around = np.append(np.searchsorted(points, maturities, "right") - 1, np.searchsorted(points, maturities))
    needed = np.unique(np.clip(around, 0, len(points) - 1))
    return np.asarray(np.interp(maturities, points[needed], [rules[keys[point]] for point in points[needed]]))
