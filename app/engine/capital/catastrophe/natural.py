"""The five natural perils (Articles 120 to 126)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.capital.catastrophe.charge import Charge, combine, scenario
from app.engine.capital.catastrophe.exposures import CatastropheCover
from app.engine.capital.codes import CapitalCode
from app.engine.notices import Refusal
from app.engine.rules import Rules

PERILS = ("windstorm", "earthquake", "flood", "hail", "subsidence")
FRANCE = "FR"
ELSEWHERE = "elsewhere"


@dataclass(frozen=True, eq=False)
class Region:
    """What is insured in one region of the annexes. Row 0 of the sums is for those without a zone."""

    code: str
    sums_insured: Mapping[str, Amounts]  # by peril: zones by segments
    entered: Mapping[str, Amounts]  # by peril: specified losses computed elsewhere, by segment


@dataclass(frozen=True, eq=False)
class Annexes:
    """The tables that are too large to be parameters. Each is asked for only when it is needed."""

    french_zones: Callable[[str], tuple[Amounts, Amounts]]  # a peril's weights and correlations
    regions: Callable[[str, list[str]], Amounts]  # a peril's correlations between these regions


@dataclass(frozen=True, eq=False)
class RegionalLoss:
    peril: str
    region: str
    sums_insured: Amounts  # by zone, with motor at its multiple
    weights: Amounts  # by zone; the first is that given to sums without a zone
    factor: float
    by_segment: Amounts  # the specified loss


def regional_losses(regions: Sequence[Region], motor: Mask, annexes: Annexes, rules: Rules) -> list[RegionalLoss]:
    for region in regions:
        known = any(f"catastrophe.factor.{peril}.{region.code}" in rules for peril in PERILS)
        if not known and any(sums.any() for sums in region.sums_insured.values()):
            raise Refusal(CapitalCode.region_without_factor(region=region.code, rules=rules.name))
    losses = (_regional_loss(peril, region, motor, annexes, rules) for peril in PERILS for region in regions)
    return [loss for loss in losses if loss.by_segment.any()]


def _regional_loss(peril: str, region: Region, motor: Mask, annexes: Annexes, rules: Rules) -> RegionalLoss:
    sums, key = region.sums_insured[peril], f"catastrophe.factor.{peril}.{region.code}"
    if sums[:, motor].any():
        sums = sums * np.where(motor, _if_any(rules, f"catastrophe.motor_multiple.{peril}", 0.0), 1.0)
    by_zone, entered = sums.sum(axis=1), region.entered[peril]
    if key not in rules or not by_zone.any():
        return RegionalLoss(peril, region.code, np.zeros_like(by_zone), np.ones_like(by_zone), 0.0, entered)
    if region.code == FRANCE:
        weights, diversified = _across_zones(by_zone, *annexes.french_zones(peril))
    else:
        # Article 90b: the zones form one group, at the highest of their weights.
        weights = np.array([_if_any(rules, f"catastrophe.highest_weight.{peril}.{region.code}", 1.0)])
        diversified = float(weights @ by_zone)
    weighted = weights @ sums
    computed = rules[key] * diversified * weighted / weighted.sum() if diversified else 0.0
    return RegionalLoss(peril, region.code, by_zone, weights, rules[key], computed + entered)


def _if_any(rules: Rules, key: str, otherwise: float) -> float:
    if key not in rules:
        return otherwise
    return rules[key]


def _across_zones(sums: Amounts, weights: Amounts, correlation: Amounts) -> tuple[Amounts, float]:
    """The double sum as it stands, for the matrices are not positive. Sums without a zone go where they cost most."""
    placed, unplaced = weights * sums[1:], weights * sums[0]
    linked = correlation @ placed
    squares = placed @ linked + 2 * unplaced * linked + unplaced**2
    worst = int(squares.argmax())
    return np.append(weights[worst], weights), float(np.sqrt(squares[worst]))


def natural_catastrophe(losses: Sequence[RegionalLoss], portfolio: CatastropheCover, annexes: Annexes) -> Charge | None:
    perils = []
    for peril in PERILS:
        regions = [_worst_scenario(loss, portfolio) for loss in losses if loss.peril == peril]
        perils.append(combine(peril, [*regions, _elsewhere(peril, portfolio)], partial(annexes.regions, peril)))
    return combine("natural", perils)


def _worst_scenario(loss: RegionalLoss, portfolio: CatastropheCover) -> Charge:
    rules, prefix = portfolio.rules, f"catastrophe.events.{loss.peril}"
    details = {"exposure": float(loss.sums_insured.sum()), "specified_loss": float(loss.by_segment.sum())}
    if f"{prefix}.a.first" not in rules:
        return scenario(loss.region, portfolio.settle(loss.peril, loss.by_segment), None, **details)
    events = ([rules[f"{prefix}.{name}.first"], rules[f"{prefix}.{name}.second"]] for name in "ab")
    a, b = (portfolio.settle(loss.peril, np.outer(shares, loss.by_segment)) for shares in events)
    worse = b if b.net > a.net * (1 + 1e-12) else a
    return scenario(loss.region, worse, max(a.gross, b.gross), **details, scenario_a=a.net, scenario_b=b.net)


def _elsewhere(peril: str, portfolio: CatastropheCover) -> Charge | None:
    """The regions that Annex XIII does not list, on their premiums."""
    charge = portfolio.on_premiums(f"{peril}_elsewhere", peril, f"catastrophe.elsewhere.{peril}", by_region=True)
    return replace(charge, name=ELSEWHERE) if charge else None
