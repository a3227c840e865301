"""The minimum capital requirement (Articles 248 to 253)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from app.engine.arrays import Amounts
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

    @property
    def amount(self) -> float:
        return max(self.absolute_floor, min(max(self.linear, self.corridor_floor), self.corridor_cap))


def linear_terms(
    segments: Sequence[Segment], net_provisions: Amounts, capital_at_risk: float, rules: Rules
) -> tuple[LinearTerm, ...]:
    provisions: dict[str, float] = defaultdict(float)
    premiums: dict[str, float] = defaultdict(float)
    for segment, provision in zip(segments, net_provisions, strict=True):
        name = segment.line.risk_segment
        if not segment.line.is_life:
            premiums[name] += segment.premiums.written * (1 - segment.ceded_share)
        elif name not in ("with_profit", "unit_linked"):
            name = "annuities" if name.endswith("annuities") else "other_life"
        provisions[name] += float(provision)
    if capital_at_risk:
        provisions["capital_at_risk"] = capital_at_risk
    return tuple(
        LinearTerm(
            name,
            provision,
            premiums.get(name, 0.0),
            rules[f"mcr.provisions.{name}"],
            rules[f"mcr.premiums.{name}"] if name in premiums else 0.0,
        )
        for name, provision in provisions.items()
    )


def minimum_capital(terms: tuple[LinearTerm, ...], scr: float, absolute_floor: float, rules: Rules) -> MinimumCapital:
    linear = sum(term.amount for term in terms)
    floor, cap = rules["mcr.corridor.floor"] * scr, rules["mcr.corridor.cap"] * scr
    return MinimumCapital(terms, linear, floor, cap, absolute_floor)


def absolute_floor(segments: Sequence[Segment], rules: Rules) -> float:
    """In euros, for the licences that these lines need. A composite adds its two floors."""
    non_life = [segment for segment in segments if not segment.life_activity]
    floor = rules["mcr.floor.life"] if len(non_life) < len(segments) else 0.0
    if non_life:
        liability = any(segment.line.risk_segment in _LIABILITY for segment in non_life)
        floor += rules["mcr.floor.liability" if liability else "mcr.floor.non_life"]
    return floor
