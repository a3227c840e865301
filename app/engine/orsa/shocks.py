"""What departs from the plan, year by year: a stress, or one simulated future."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts

LONGEST_SHIFT = 30  # years: later maturities move as this one does
LASTING = ("claims", "inflation", "rates", "spreads", "members")  # the other shocks strike once
BY_SEGMENT = ("claims", "reserves", "members")


@dataclass(frozen=True)
class PlanShock:
    kind: str
    size: float
    year: int = 1  # of the plan
    years: int | None = None  # how long a lasting shock lasts; None is to the end
    segment: int | None = None  # None is every segment


@dataclass(frozen=True, eq=False)
class Shocks:
    """The first axis holds the years of the plan, and the one after, whose premiums the last closing needs."""

    claims: Amounts  # by segment: points of loss ratio, which she foresees once they have begun
    surprises: Amounts  # by segment: the relative excess of one year's claims, which tells nothing of the next
    reserves: Amounts  # by segment: the relative shortfall of the claims outstanding at the start of the year
    members: Amounts  # by segment: the share of the planned premiums that is lost
    inflation: Amounts  # above what the plan and the provisions allow for
    rates: Amounts  # by maturity, from 1 year: the distance from the plan's curve at the end of the year
    spreads: Amounts  # the distance from today's, at the end of the year
    equities: Amounts  # the fall
    property: Amounts
    defaults: Amounts  # the share of the bonds that is lost, those that the standard formula exempts aside
    catastrophe: Amounts  # the multiple of the standard formula's worst scenario
    reinsurer: Amounts  # the share that is lost of what the largest reinsurer owes

    @classmethod
    def of(cls, shocks: Iterable[PlanShock], years: int, segments: int) -> "Shocks":
        widths = {**dict.fromkeys((*BY_SEGMENT, "surprises"), (segments,)), "rates": (LONGEST_SHIFT,)}
        arrays = {name: np.zeros((years + 1, *widths.get(name, ()))) for name in cls.__annotations__}
        for shock in shocks:
            length = (shock.years or years + 1) if shock.kind in LASTING else 1
            struck = arrays[shock.kind][shock.year - 1 : shock.year - 1 + length]
            if shock.kind in BY_SEGMENT and shock.segment is not None:
                struck = struck[:, shock.segment]
            if shock.kind in ("equities", "property", "members", "reinsurer"):
                struck += shock.size * (1 - struck)  # a second fall takes its share of what the first one left
            else:
                struck += shock.size
        return cls(**arrays)

    def price_level(self, years: int) -> float:
        """After so many years, against that of the plan."""
        return float(np.prod(1 + self.inflation[:years]))

    def equities_below_average(self, years: int, memory: int) -> float:
        """How far the index stands under its moving average of `memory` years, which catches up with each fall."""
        weights = np.maximum(1 - np.arange(years)[::-1] / memory, 0)
        return float(1 - np.prod(1 - weights * self.equities[:years]))
