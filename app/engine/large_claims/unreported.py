"""Large claims that have occurred and are not yet known as such: their number × their cost."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.reserving.triangle import Triangle
from app.engine.treaties.laws import Capped, Severity, SeverityLaw

# The cumulative hazards that bound the classes of cost. A layer's cost is then right to about 0.1 %.
_HAZARDS = 16 * np.linspace(0, 1, 121) ** 2


@dataclass(frozen=True, eq=False)
class Unreported:
    frequency: float  # of a year of cover
    law: SeverityLaw
    counts: Amounts  # by origin
    costs: Amounts  # the mean of each class of cost
    chances: Amounts  # of each class

    @property
    def mean(self) -> float:
        return float(self.chances @ self.costs)


def exposures(triangle: Triangle, delay: float) -> tuple[Amounts, Amounts]:
    """By origin, in years of cover: all that has run, and the part whose large claims are still unknown.

    Claims occur evenly, and become known after a wait that is exponential with mean `delay` years.
    """
    ages = (triangle.end - triangle.starts) / 12
    lengths = np.minimum(ages, triangle.origin_months / 12)
    return lengths, delay * (np.exp((lengths - ages) / delay) - np.exp(-ages / delay))


def observed_frequency(triangle: Triangle, delay: float, known: int) -> float:
    whole, unknown = exposures(triangle, delay)
    return float(ratio(known, (whole - unknown).sum()))


def unreported(triangle: Triangle, delay: float, frequency: float, law: SeverityLaw, largest: float) -> Unreported:
    """The law has a mean, or `largest` is finite."""
    severity: Severity = Capped(law.threshold, law, largest) if largest < np.inf else law
    edges = np.unique(np.minimum(law.amount_at(_HAZARDS), largest))
    exceeding = severity.survival(edges)
    # E[X; X > edge], whose differences give each class its exact mean.
    tail = severity.in_layer(float(edges[-1]), np.inf)
    beyond = edges * exceeding + np.append(severity.between(edges[:-1], edges[1:]), tail)[::-1].cumsum()[::-1]
    chances = -np.diff(exceeding, append=0.0)
    kept = chances > 0
    costs = -np.diff(beyond, append=0.0)[kept] / chances[kept]
    return Unreported(frequency, law, frequency * exposures(triangle, delay)[1], costs, chances[kept])
