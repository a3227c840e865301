"""The six man-made catastrophes (Articles 128 to 134)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import floor, sqrt

import numpy as np

from app.engine.capital.catastrophe.charge import Charge, combine, scenario
from app.engine.capital.catastrophe.exposures import CatastropheCover, Exposure, single_risks
from app.engine.reinsurance.programme import InuringTreaty

LIABILITY_GROUPS = ("malpractice", "employers", "directors", "other_liability", "liability_reinsurance")


def man_made_catastrophe(portfolio: CatastropheCover) -> Charge | None:
    vessel = _largest("vessel", "marine", counted_vessels(portfolio), portfolio)
    platform = _largest("platform", "marine", portfolio.of("platform"), portfolio)
    recession = portfolio.on_premiums("recession", "credit", "catastrophe.credit.recession")  # Article 134(5)
    parts = [
        _motor(portfolio),
        combine("marine", [vessel, platform]),
        _largest("aviation", "aviation", portfolio.of("aircraft"), portfolio),
        _largest("fire", "fire", portfolio.of("fire"), portfolio),
        _liability(portfolio),
        combine("credit", [_large_defaults(portfolio), recession]),
    ]
    return combine("man_made", parts)


def _motor(portfolio: CatastropheCover) -> Charge | None:
    """Article 129: one claim, which the segments share by their number of vehicles."""
    fleets, rules = [one for one in portfolio.of("vehicles") if one.number], portfolio.rules
    if not fleets:
        return None
    threshold = rules["catastrophe.motor.threshold"] / portfolio.unit
    below = sum(one.number for one in fleets if one.limit is not None and one.limit <= threshold)
    above = sum(one.number for one in fleets) - below
    weight = rules["catastrophe.motor.limited_weight"]
    counted = above + weight * below + (1 - weight) * min(below, rules["catastrophe.motor.limited_vehicles"])
    euros = max(rules["catastrophe.motor.floor"], rules["catastrophe.motor.multiplier"] * sqrt(counted))
    vehicles = np.bincount([one.segment for one in fleets], [one.number for one in fleets], portfolio.segments)
    settlement = portfolio.settle("motor", euros / portfolio.unit * vehicles / (above + below), risks=1)
    return scenario("motor", settlement, claims=1, vehicles_above=above, vehicles_below=below)


def counted_vessels(portfolio: CatastropheCover) -> list[Exposure]:
    """Article 130: tankers at first, then any vessel insured for at least a threshold."""
    if not portfolio.of("tanker", "vessel"):
        return []
    rules = portfolio.rules
    vessels = portfolio.of("tanker", "vessel") if rules["catastrophe.marine.every_vessel"] else portfolio.of("tanker")
    least = rules["catastrophe.marine.threshold"] / portfolio.unit
    return [one for risk in single_risks(vessels) if sum(part.amount for part in risk) >= least for one in risk]


def treaties_left_out(peril: str, exposures: Sequence[Exposure], portfolio: CatastropheCover) -> list[InuringTreaty]:
    """Articles 130 to 132 as amended in 2019: those whose payment depends on claims unrelated to the risk."""
    struck = portfolio.by_segment(exposures) > 0
    found = [
        one
        for one in portfolio.programme
        if (one.kind == "stop_loss" or one.layer.aggregate_deductible)
        and one.covers(peril)
        and (one.segments & struck).any()
    ]
    return found if found and portfolio.rules["catastrophe.related_claims_only"] else []


def _largest(name: str, peril: str, exposures: Sequence[Exposure], portfolio: CatastropheCover) -> Charge | None:
    """Articles 130 to 132: the total loss of one risk."""
    if left_out := treaties_left_out(peril, exposures, portfolio):
        portfolio = replace(portfolio, programme=[one for one in portfolio.programme if one not in left_out])
    candidates = []
    for risk in single_risks(exposures):
        claims = max(sum(one.number for one in risk), 1)
        candidates.append((portfolio.settle(peril, portfolio.by_segment(risk), risks=claims), claims))
    if not candidates:
        return None
    by_net = len(candidates) > 1 and portfolio.rules["catastrophe.largest_is_net"]
    worst, claims = max(
        candidates, key=lambda one: (one[0].net, one[0].gross) if by_net else (one[0].gross, one[0].net)
    )
    return scenario(name, worst, max(one.gross for one, _claims in candidates), exposure=worst.gross, claims=claims)


def _liability(portfolio: CatastropheCover) -> Charge | None:
    """Article 133: each group's loss is made of equal claims, each an event of its own."""
    rules, groups = portfolio.rules, []
    for group in LIABILITY_GROUPS:
        if not (exposures := portfolio.of(group)):
            continue
        premiums = portfolio.by_segment(exposures)
        losses = rules[f"catastrophe.liability.{group}"] * premiums
        largest = max(one.limit or np.inf for one in exposures)
        claims = floor(losses.sum() / (rules["catastrophe.liability.limit_multiple"] * largest) + 1e-9) + 1
        settlement = portfolio.settle("liability", losses, risks=claims, events=claims)
        groups.append(scenario(group, settlement, exposure=float(premiums.sum()), claims=claims))
    return combine("liability", groups, partial(rules.correlation, "liability"))


def _large_defaults(portfolio: CatastropheCover) -> Charge | None:
    """Article 134(2) to (4): the two largest exposures, ranked net of reinsurance."""
    if not (risks := single_risks(portfolio.of("credit"))):
        return None
    rate, count = portfolio.rules["catastrophe.credit.loss"], int(portfolio.rules["catastrophe.credit.exposures"])
    sums = [portfolio.by_segment(risk) for risk in risks]
    ranked = sorted(sums, key=lambda one: (portfolio.settle("credit", rate * one, risks=1).net, one.sum()))
    largest = np.array(ranked[::-1][:count])
    bare = rate * sum(sorted((float(one.sum()) for one in sums), reverse=True)[:count])
    settlement = portfolio.settle("credit", rate * largest, risks=1)
    return scenario("defaults", settlement, bare, exposure=float(largest.sum()), claims=len(largest))
