"""Market risk on many paths: the plan's charges, moved by what each path holds and by its curve."""

from collections.abc import Mapping

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.capital.aggregation import BRANCHES, aggregate
from app.engine.capital.market.concentration import concentration_risk, positions_by_name
from app.engine.capital.market.module import MarketRisk
from app.engine.capital.market.portfolio import AssetPortfolio
from app.engine.capital.market.prices import currency_risk, equity_charge, equity_risk, property_risk
from app.engine.curves.curve import Discounting
from app.engine.orsa.paths.responses import Measures, beyond_plan
from app.engine.rules import Rules

_DIRECTIONS = ("up", "down")


def on_rates(risk: MarketRisk, portfolio: AssetPortfolio, discounting: Discounting) -> dict[str, Amounts]:
    """What market risk takes from the curve."""
    found = {
        "spread": np.asarray(risk.spread.charge),
        "spread.lines": ratio(risk.spread.losses - portfolio.stated("spread"), portfolio.values),
    }
    for name in _DIRECTIONS:
        curve = risk.interest.curves[name]
        found[f"{name}.currencies"] = np.array([one.loss for one in risk.interest.by_currency[name].values()])
        found[f"{name}.lines"] = ratio(portfolio.values - risk.bonds.revalued(curve), portfolio.values)
        found[f"{name}.factors"] = (
            Discounting(curve, discounting.years, discounting.mid_year).factors - discounting.factors
        )
    return found


class PathsMarket:
    """`today` gives the charge on a unit of each line, since the plan may have sold some of them."""

    def __init__(self, today: AssetPortfolio, planned: MarketRisk, rules: Rules) -> None:
        self._today, self._planned, self._rules = today, planned, rules
        self._rates = {
            name: self._per_unit(measure(today, rules).losses, name)
            for name, measure in (("property", property_risk), ("currency", currency_risk))
        }
        unadjusted = equity_risk(today, 0.0, rules)
        adjusted = equity_risk(today, 1.0, rules)
        self._bound = adjusted.symmetric_adjustment
        self._rates["equity"] = self._per_unit(unadjusted.losses, "equity")
        self._per_adjustment = ratio(self._per_unit(adjusted.losses, "equity") - self._rates["equity"], self._bound)
        self._listed = np.char.startswith(unadjusted.classes, "type1.")
        codes = np.array([one.currency for one in today.holdings])
        self._currencies = [codes == code for code in planned.interest.by_currency["up"]]
        positions = positions_by_name(today, rules)
        self._names = [(one, positions[one.name, one.kind]) for one in concentration_risk(today, rules).names]

    def _per_unit(self, losses: Amounts, shock: str) -> Amounts:
        return ratio(losses - self._today.stated(shock), self._today.values)

    def charges(
        self, values: Amounts, net_flows: Amounts, adjustments: Amounts, rates: Measures
    ) -> tuple[dict[str, Amounts], Mask]:
        """With whether it is the rise in rates that bites. `net_flows` are those beyond the plan's."""
        more = beyond_plan(values)
        up, down = (self._interest(name, more, net_flows, rates) for name in _DIRECTIONS)
        charges = {
            "market.interest": np.maximum(np.maximum(up, down), 0),
            "market.equity": self._equity(values, adjustments),
            "market.property": self._planned.property.charge + (more * self._rates["property"]).sum(axis=1),
            "market.spread": rates["spread"] + (more * rates["spread.lines"]).sum(axis=1),
            "market.concentration": self._concentration(values),
            "market.currency": self._planned.currency.charge + (more * self._rates["currency"]).sum(axis=1),
        }
        return charges, up > np.maximum(down, 0)

    def _interest(self, direction: str, more: Amounts, net_flows: Amounts, rates: Measures) -> Amounts:
        on_lines = more * rates[f"{direction}.lines"]
        on_assets = np.column_stack([on_lines[:, held].sum(axis=1) for held in self._currencies])
        losses = rates[f"{direction}.currencies"] + on_assets
        losses[:, 0] += (net_flows * rates[f"{direction}.factors"][:, : net_flows.shape[1]]).sum(axis=1)
        return np.asarray(np.maximum(losses, 0).sum(axis=1))

    def _equity(self, values: Amounts, adjustments: Amounts) -> Amounts:
        shocks = self._rates["equity"] + np.clip(adjustments, -self._bound, self._bound)[:, None] * self._per_adjustment
        losses = values * shocks + self._today.stated("equity")
        listed, others = (np.maximum(losses[:, held].sum(axis=1), 0) for held in (self._listed, ~self._listed))
        return equity_charge(listed, others, self._rules)

    def _concentration(self, values: Amounts) -> Amounts:
        if not self._names:
            return np.zeros(len(values))
        exposures = np.array([values[:, positions].sum(axis=1) for _name, positions in self._names])
        thresholds, factors = np.array([(one.threshold, one.factor) for one, _positions in self._names]).T[..., None]
        charges = factors * np.maximum(exposures - thresholds * exposures.sum(axis=0), 0)
        return np.asarray(np.sqrt((charges**2).sum(axis=0)))


def market_module(charges: Mapping[str, Amounts], rise_bites: Mask, rules: Rules) -> Amounts:
    """Each path takes the correlations of its own biting shock."""
    risks = [risk for risk in BRANCHES["market"] if risk in charges and charges[risk].any()]
    if not risks:
        return np.zeros(len(rise_bites))
    parts, names = [charges[risk][None] for risk in risks], [risk.removeprefix("market.") for risk in risks]
    found = np.zeros(len(rise_bites))
    for direction, paths in (("up", rise_bites), ("down", np.logical_not(rise_bites))):
        if paths.any():
            found = np.where(paths, aggregate(parts, rules.correlation(f"market_{direction}", names))[0], found)
    return found
