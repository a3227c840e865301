"""Falls in prices: equities (Articles 168 to 172), property (Article 174) and currencies (Article 188)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from app.engine.arrays import Amounts
from app.engine.capital.market.portfolio import AssetPortfolio, Shocked, SubModule
from app.engine.rules import Rules


@dataclass(frozen=True, eq=False)
class EquityRisk(SubModule):
    """Its shocks are named `<type>.<status>`."""

    classes: NDArray[np.str_]  # the shock of each holding
    by_type: dict[str, float]
    symmetric_adjustment: float  # within its bounds


def equity_risk(portfolio: AssetPortfolio, symmetric_adjustment: float, rules: Rules) -> EquityRisk:
    values, groups = portfolio.values, portfolio.grouped("equity", "status")
    losses, exposed = np.zeros(len(values)), np.zeros(len(values), dtype=bool)
    kinds = np.full(len(values), "", dtype=object)
    adjustment = 0.0
    if any(kind for kind, _status in groups):
        bound = rules["equity.symmetric_adjustment.bound"]
        adjustment = min(max(symmetric_adjustment, -bound), bound)
    for (wanted, claimed), members in groups.items():
        if not wanted:
            continue
        # A favourable class that these rules do not have yet gives way to the ordinary one.
        kind = wanted if f"equity.shock.{wanted}" in rules else "type2"
        status = claimed if claimed == "lost" or f"equity.shock.{claimed}" in rules else "standard"
        if status == "standard":
            shock = rules[f"equity.shock.{kind}"] + rules[f"equity.adjustment_share.{kind}"] * adjustment
        else:
            shock = 1.0 if status == "lost" else rules[f"equity.shock.{status}"]
        losses[members], exposed[members], kinds[members] = shock * values[members], True, f"{kind}.{status}"
    losses += portfolio.stated("equity")

    shocks = {name: Shocked.losing(values[kinds == name], losses[kinds == name]) for name in sorted({*kinds} - {""})}
    by_type: dict[str, float] = {}
    for name, shocked in shocks.items():
        kind = name.partition(".")[0]
        by_type[kind] = by_type.get(kind, 0.0) + shocked.loss
    # Article 83(5): where hedges more than cover a type, it costs nothing.
    by_type = {kind: max(loss, 0.0) for kind, loss in by_type.items()}
    listed, others = by_type.get("type1", 0.0), sum(loss for kind, loss in by_type.items() if kind != "type1")
    charge = float(equity_charge(listed, others, rules))
    return EquityRisk(charge, exposed, losses, shocks, kinds.astype(str), by_type, adjustment)


def equity_charge(listed: Amounts | float, others: Amounts | float, rules: Rules) -> Amounts:
    """Article 168(4), from the losses on type 1 and on the other types."""
    both = listed * others
    together = 2 * rules["correlation.equity.type1.type2"] * both if np.any(both) else 0.0
    return np.asarray(np.sqrt(listed**2 + together + others**2))


def adjustment_after_fall(symmetric_adjustment: float, fall: float, rules: Rules) -> float:
    """Article 172, before its bounds, once the index has fallen at once and its average has not."""
    weight, trend = (rules[f"equity.symmetric_adjustment.{name}"] for name in ("weight", "trend"))
    return symmetric_adjustment - fall * (symmetric_adjustment + weight * (1 + trend))


def property_risk(portfolio: AssetPortfolio, rules: Rules) -> SubModule:
    exposed = np.zeros(len(portfolio.values), dtype=bool)
    exposed[portfolio.grouped("is_property").get((True,), [])] = True
    losses = portfolio.values * exposed * (rules["property.shock"] if exposed.any() else 0.0)
    losses += portfolio.stated("property")
    shocked = Shocked.losing(portfolio.values[exposed], losses)
    return SubModule(shocked.loss, exposed, losses, {"property": shocked})


def currency_risk(portfolio: AssetPortfolio, rules: Rules) -> SubModule:
    """The shocks are the worse direction of each currency, by its code. Liabilities are all in euros."""
    values, stated = portfolio.values, portfolio.stated("currency")
    losses, exposed, shocks = np.zeros(len(values)), np.zeros(len(values), dtype=bool), {}
    for (currency,), members in sorted(portfolio.grouped("currency").items()):
        if currency:
            pegged = f"currency.pegged.{currency}"
            fall = rules[pegged if pegged in rules else "currency.shock"] * np.sign(values[members].sum())
            losses[members], exposed[members] = fall * values[members] + stated[members], True
            shocks[currency] = Shocked.losing(values[members], losses[members])
    return SubModule(float(losses.sum()), exposed, losses, shocks)
