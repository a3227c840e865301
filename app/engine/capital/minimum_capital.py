"""The minimum capital requirement (Articles 248 to 253)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from app.engine.arrays import Amounts, shares
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules

# Lines that need a licence for classes 10 to 15. Transport may not, but its liability cover does.
_LIABILITY = ("motor_liability", "marine_aviation_transport", "general_liability", "credit")


@dataclass(frozen=True)
class LinearTerm:
    name: str
    provisions: float
    premiums: float
    on_provisions: float
    on_premiums: float

    @property
    def amount(self) -> float:
        return self.on_provisions * max(self.provisions, 0) + self.on_premiums * max(self.premiums, 0)


@dataclass(frozen=True)
class MinimumCapital:
    terms: tuple[LinearTerm, ...]
    linear: float
    corridor_floor: float
    corridor_cap: float
    absolute_floor: float
    scr: float = 0.0  # that of the corridor

    @property
    def combined(self) -> float:
        """Article 248(2)."""
        return min(max(self.linear, self.corridor_floor), self.corridor_cap)

    @property
    def amount(self) -> float:
        return max(self.absolute_floor, self.combined)


def linear_terms(
    segments: Sequence[Segment],
    net_provisions: Amounts,
    capital_at_risk: float,
    rules: Rules,
    discretionary: float = 0.0,
) -> tuple[LinearTerm, ...]:
    """`discretionary` is the part of the with-profit provisions that is not guaranteed."""
    provisions: dict[str, float] = defaultdict(float)
    premiums: dict[str, float] = defaultdict(float)
    for segment, provision in zip(segments, net_provisions, strict=True):
        name = segment.line.risk_segment
        if not segment.line.is_life:
            premiums[name] += segment.premiums.written * segment.cover.past_retention
        elif name not in ("with_profit", "unit_linked"):
            name = "annuities" if name.endswith("annuities") else "other_life"
        provisions[name] += float(provision)
    if {"annuities", "other_life"} <= provisions.keys() and min(provisions["annuities"], provisions["other_life"]) < 0:
        provisions["other_life"] += provisions.pop("annuities")  # Article 251 floors their sum, and not each
    if discretionary := min(discretionary, max(provisions.get("with_profit", 0.0), 0.0)):
        provisions["with_profit"] -= discretionary
        provisions["discretionary"] = discretionary
    if capital_at_risk:
        provisions["capital_at_risk"] = capital_at_risk
    return tuple(
        LinearTerm(
            name,
            provision,
            premiums.get(name, 0.0),
            rules[f"mcr.provisions.{name}"] * (-1 if name == "discretionary" else 1),
            rules[f"mcr.premiums.{name}"] if name in premiums else 0.0,
        )
        for name, provision in provisions.items()
    )


def minimum_capital(terms: tuple[LinearTerm, ...], scr: float, absolute_floor: float, rules: Rules) -> MinimumCapital:
    linear = sum(term.amount for term in terms)
    floor, cap = rules["mcr.corridor.floor"] * scr, rules["mcr.corridor.cap"] * scr
    return MinimumCapital(terms, linear, floor, cap, absolute_floor, scr)


def absolute_floor(segments: Sequence[Segment], rules: Rules) -> float:
    """In euros, for the licences that these lines need. A composite adds its two floors, unless one side is minor."""
    non_life = [segment for segment in segments if not segment.life_activity]
    floor = rules["mcr.floor.life"] if len(non_life) < len(segments) else 0.0
    if non_life and not _has_minor_activity(segments, rules):
        liability = any(segment.line.risk_segment in _LIABILITY for segment in non_life)
        floor += rules["mcr.floor.liability" if liability else "mcr.floor.non_life"]
    return floor


def _has_minor_activity(segments: Sequence[Segment], rules: Rules) -> bool:
    """Article 253(2) and (3). A side with no premiums at all may just have none entered, so it gives no relief."""
    life = sum(segment.premiums.written for segment in segments if segment.life_activity)
    non_life = [segment for segment in segments if not segment.life_activity]
    other = sum(segment.premiums.written for segment in non_life)
    if not life or not other:
        return False
    limit = rules["mcr.composite.minor_activity"] * (life + other)
    return life <= limit or (other <= limit and all(one.line.module.startswith("health") for one in non_life))


def notional_minimums(
    segments: Sequence[Segment],
    net_provisions: Amounts,
    scr: float,
    unit: float,
    rules: Rules,
    capital_at_risk: float = 0.0,
    discretionary: float = 0.0,
) -> dict[str, MinimumCapital]:
    """Article 252: for a composite, by activity. The SCR is shared in proportion to the linear MCRs."""
    life = np.array([segment.life_activity for segment in segments])
    if life.all() or not life.any():
        return {}
    members = {"non_life": list(compress(segments, ~life)), "life": list(compress(segments, life))}
    terms = {
        "non_life": linear_terms(members["non_life"], net_provisions[~life], 0.0, rules),
        "life": linear_terms(members["life"], net_provisions[life], capital_at_risk, rules, discretionary),
    }
    parts = shares(np.array([max(sum(term.amount for term in terms[activity]), 0.0) for activity in members]))
    return {
        activity: minimum_capital(terms[activity], float(part) * scr, absolute_floor(own, rules) / unit, rules)
        for (activity, own), part in zip(members.items(), parts, strict=True)
    }
