"""Market risk concentrations (Articles 182 to 187)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.engine.capital.market.portfolio import UNRATED, AssetPortfolio, Holding, Shocked, SubModule
from app.engine.capital.market.spread import spread_table
from app.engine.rules import Rules


class SingleName(NamedTuple):
    name: str
    kind: str  # ordinary, covered, property, sovereign, regional or exempt
    exposure: float
    step: int | None  # where it matters
    threshold: float  # a share of the base
    excess: float
    factor: float

    @property
    def charge(self) -> float:
        return self.excess * self.factor


@dataclass(frozen=True, eq=False)
class ConcentrationRisk(SubModule):
    base: float
    names: list[SingleName]  # the largest charge first


def positions_by_name(portfolio: AssetPortfolio, rules: Rules) -> dict[tuple[str, str], list[int]]:
    """By single name and kind."""
    groups: dict[tuple[str, str], list[int]] = {}
    for position, holding in enumerate(portfolio.holdings):
        if holding.name and holding.value > 0:
            groups.setdefault((holding.name, _kind(holding, rules)), []).append(position)
    return groups


def concentration_risk(portfolio: AssetPortfolio, rules: Rules) -> ConcentrationRisk:
    holdings, values, groups = portfolio.holdings, portfolio.values, positions_by_name(portfolio, rules)
    exposed = np.zeros(len(values), dtype=bool)
    exposed[[position for members in groups.values() for position in members]] = True
    base, losses, names = float(values[exposed].sum()), np.zeros(len(values)), []
    for (name, kind), members in groups.items():
        single = _single_name(name, kind, [holdings[position] for position in members], base, rules)
        if single.charge:
            losses[members] = single.charge * values[members] / single.exposure
        names.append(single)
    names.sort(key=lambda single: (-single.charge, -single.exposure))
    charge = math.hypot(*(single.charge for single in names))
    return ConcentrationRisk(charge, exposed, losses, {"concentration": Shocked(base, base - charge)}, base, names)


def _kind(holding: Holding, rules: Rules) -> str:
    """The best covered bonds are a name apart from their issuer's other debts."""
    if holding.is_property:
        return "property"
    if holding.credit == "covered":
        return "covered" if ".covered." in spread_table("covered", holding.step, rules) else "ordinary"
    if holding.credit == "regional" and rules["concentration.regional_apart"]:
        return "regional"
    return holding.credit if holding.credit in ("sovereign", "exempt") else "ordinary"


def _single_name(name: str, kind: str, holdings: list[Holding], base: float, rules: Rules) -> SingleName:
    exposure, step = sum(holding.value for holding in holdings), None
    if kind in ("property", "exempt"):
        threshold = rules["concentration.threshold.property"] if kind == "property" else 0.0
        factor = rules[f"concentration.factor.{kind}"]
    else:
        weighted = sum(one.value * _step(one, rules) for one in holdings)
        # Rounded first, or binary fractions would push a whole step up to the next.
        step = math.ceil(round(weighted / exposure, 9))
        while f"concentration.factor.{step}" not in rules:
            step -= 1  # an overridden step beyond the scale
        threshold = rules[f"concentration.threshold.{'covered' if kind == 'covered' else step}"]
        factor = _factor(kind, step, holdings, rules)
    return SingleName(name, kind, exposure, step, threshold, max(exposure - threshold * base, 0.0), factor)


def _step(holding: Holding, rules: Rules) -> float:
    """Article 182. Since 2019, the solvency of an unrated bank or insurer gives it a step."""
    standing = holding.standing
    if holding.credit == "regional" and "concentration.regional_step" in rules:
        return rules["concentration.regional_step"]
    if holding.step != UNRATED:
        return holding.step
    if standing is None or not rules["concentration.solvency_gives_step"]:
        return rules["concentration.unrated_step"]
    if standing.below_minimum:
        return rules["concentration.below_minimum_step"]
    if standing.solvency_ratio is None:
        return rules["concentration.assumed_step"]
    return rules.interpolated("concentration.solvency_step", standing.solvency_ratio)


def _factor(kind: str, step: int, holdings: list[Holding], rules: Rules) -> float:
    """Articles 186 and 187. Until 2019, the solvency of a bank or an insurer gave the factor itself."""
    if kind in ("sovereign", "regional"):
        return rules[
            "concentration.factor.regional" if kind == "regional" else f"concentration.sovereign_factor.{step}"
        ]
    known = [(one.value, one.standing) for one in holdings if one.standing]
    if len(known) == len(holdings) and not rules["concentration.solvency_gives_step"]:
        if any(standing.below_minimum for _value, standing in known):
            return rules["concentration.factor.below_minimum"]
        if all(one.step == UNRATED for one in holdings):
            factors = [rules.interpolated("concentration.solvency_factor", one.ratio(rules)) for _value, one in known]
            return float(np.average(factors, weights=[value for value, _standing in known]))
    return rules[f"concentration.factor.{step}"]
