"""Mack's test for calendar-year effects (1994, appendix H)."""

import math
from dataclasses import dataclass

import numpy as np

from app.engine.samples.probabilities import normal_probability
from app.engine.validation.link_ratios import ObservedLinks
from app.engine.validation.verdicts import LEAST_FREEDOM, Judgement, check


@dataclass(frozen=True)
class Diagonal:
    closes: int
    large: int  # the ratios above their step's median
    small: int

    @property
    def moments(self) -> tuple[float, float]:
        """The mean and the variance of the lesser count, if each ratio falls on either side by chance."""
        count = self.large + self.small
        central = math.comb(count - 1, (count - 1) // 2) * count / 2**count
        mean = count / 2 - central
        return mean, (count - 1) * (count / 4 - central) + mean - mean**2

    @property
    def probability(self) -> float:
        count, lesser = self.large + self.small, min(self.large, self.small)
        return float(min(2 * sum(math.comb(count, some) for some in range(lesser + 1)) / 2**count, 1.0))


@dataclass(frozen=True)
class CalendarTest:
    diagonals: tuple[Diagonal, ...]
    z: int
    mean: float
    variance: float
    check: Judgement


def calendar_test(links: ObservedLinks, level: float) -> CalendarTest:
    used = links.used
    ordered, counts, steps = np.sort(links.ratios, axis=0), used.sum(axis=0), np.arange(used.shape[1])
    medians = (ordered[(counts - 1) // 2, steps] + ordered[counts // 2, steps]) / 2
    sides = np.sign(links.ratios - medians)[used]
    months, diagonal = np.unique(links.closes[used], return_inverse=True)
    large, small = (np.bincount(diagonal[sides == side], minlength=len(months)).tolist() for side in (1, -1))
    diagonals = tuple(one for one in map(Diagonal, months.tolist(), large, small) if one.large + one.small > 1)
    z = sum(min(one.large, one.small) for one in diagonals)
    mean, variance = (float(sum(one.moments[rank] for one in diagonals)) for rank in (0, 1))
    score = (z - mean) / math.sqrt(variance) if variance > 0 else None
    enough = sum(one.large + one.small for one in diagonals) >= LEAST_FREEDOM
    probability = normal_probability(score) if enough and score is not None else None
    return CalendarTest(diagonals, z, mean, variance, check(score, probability, level))
