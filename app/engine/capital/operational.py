"""Operational risk (Article 204)."""

import numpy as np

from app.engine.arrays import Amounts
from app.engine.capital.volumes import Volumes
from app.engine.rules import Rules


def operational_risk(basic_scr: Amounts, volumes: Volumes, rules: Rules, absolute_provisions: bool = False) -> Amounts:
    """The charge, shared between segments like the term that sets it."""
    on_premiums, on_provisions = operational_terms(volumes, rules, absolute_provisions)
    charge = np.where(on_premiums.sum(axis=0) >= on_provisions.sum(axis=0), on_premiums, on_provisions)
    cap = operational_cap(basic_scr, rules)
    charge = np.where(charge.sum(axis=0) <= cap.sum(axis=0), charge, cap)
    if volumes.unit_linked_expenses is None:
        return charge
    return charge + rules["operational.unit_linked"] * volumes.unit_linked_expenses


def operational_cap(basic_scr: Amounts | float, rules: Rules) -> Amounts:
    """Article 204(1)."""
    return np.asarray(rules["operational.cap"] * basic_scr)


def operational_steps(on_premiums: float, on_provisions: float, basic_scr: float, rules: Rules) -> tuple[float, ...]:
    """At one date, and in total: the larger term, the cap, and that term within the cap."""
    larger, cap = max(on_premiums, on_provisions), float(operational_cap(basic_scr, rules))
    return larger, cap, min(larger, cap)


def operational_terms(volumes: Volumes, rules: Rules, absolute_provisions: bool = False) -> tuple[Amounts, Amounts]:
    """On premiums, and on provisions."""
    on_premiums = on_provisions = np.zeros_like(volumes.net_claims)
    for business, members in businesses(volumes, rules).items():
        earned = volumes.gross_premium_last * members
        growth = earned - rules["operational.growth"] * volumes.gross_premium_previous * members
        on_premiums = on_premiums + rules[f"operational.premiums.{business}"] * (earned + _positive(growth))

        provisions = volumes.gross_provisions * members
        if absolute_provisions and business == "non_life":
            provisions = provisions * np.sign(provisions.sum(axis=0))
        on_provisions = on_provisions + rules[f"operational.provisions.{business}"] * _positive(provisions)
    return on_premiums, on_provisions


def businesses(volumes: Volumes, rules: Rules) -> dict[str, Amounts]:
    """Each segment's weight in the life and in the non-life terms."""
    life, non_life = np.zeros((2, len(volumes.segments), 1))
    for row, segment in enumerate(volumes.segments):
        line = segment.line
        if line.risk_segment == "unit_linked":
            continue
        as_life = line.is_life
        if line.module.startswith("health") and not rules["operational.health_by_technique"]:
            as_life = segment.life_activity
        (life if as_life else non_life)[row] = 1
    return {business: members for business, members in (("life", life), ("non_life", non_life)) if members.any()}


def _positive(contributions: Amounts) -> Amounts:
    """The contributions at the dates where their total is positive."""
    return np.asarray(contributions * (contributions.sum(axis=0) > 0))
