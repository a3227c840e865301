"""Actual against expected deaths, and whether a table fits."""

from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.special import chdtrc, gammaincinv

from app.engine.arrays import Amounts, Mask
from app.engine.mortality.graduation import AgeSample

FEWEST_EXPECTED = 5  # in a class of the chi-square test: Cochran's rule


@dataclass(frozen=True)
class Deaths:
    exposure: float
    actual: float
    expected: float

    @property
    def ratio(self) -> float | None:
        return self.actual / self.expected if self.expected else None

    def bounds(self, confidence: float) -> tuple[float, float] | tuple[None, None]:
        """Of the ratio: exact for a Poisson number of deaths."""
        if not self.expected:
            return None, None
        tail = (1 - confidence) / 2
        lower = float(gammaincinv(self.actual, tail)) if self.actual else 0.0
        return lower / self.expected, float(gammaincinv(self.actual + 1, 1 - tail)) / self.expected

    def allows(self, ratio: float, confidence: float) -> bool:
        lower, upper = self.bounds(confidence)
        return lower is None or upper is None or lower <= ratio <= upper


def compared(exposure: Amounts, deaths: Amounts, forces: Amounts, chosen: Mask) -> Deaths:
    """The years lived times the force of mortality, wherever the table has one."""
    known = chosen & np.isfinite(forces)
    return Deaths(float(exposure[known].sum()), float(deaths[known].sum()), float(exposure[known] @ forces[known]))


@dataclass(frozen=True)
class Goodness:
    deviance: float
    aic: float
    chi_square_probability: float | None  # None with too few classes
    runs_probability: float  # of so few runs of residuals of one sign
    actual_to_fitted: float


def goodness(sample: AgeSample, rates: Amounts, freedom: float) -> Goodness:
    expected = sample.lives * rates
    classes = _classes(expected)
    gaps, variances = (np.bincount(classes, one) for one in (sample.deaths - expected, expected * (1 - rates)))
    chi_square, left = float(np.sum(gaps**2 / np.maximum(variances, 1e-12))), len(gaps) - freedom
    above = gaps > 0
    runs, deviance = 1 + int(np.count_nonzero(above[1:] != above[:-1])), sample.deviance(rates)
    return Goodness(
        deviance,
        deviance + 2 * freedom,
        float(chdtrc(left, chi_square)) if left >= 1 else None,
        runs_probability(runs, int(above.sum()), int((~above).sum())),
        float(sample.deaths.sum() / expected.sum()),
    )


def residuals(sample: AgeSample, rates: Amounts) -> Amounts:
    """Actual less fitted deaths, in binomial standard deviations. Unknown at an age without lives."""
    expected = np.where(sample.lives > 0, sample.lives * rates, np.nan)
    return np.asarray((sample.deaths - expected) / np.sqrt(expected * (1 - rates)))


def _classes(expected: Amounts) -> list[int]:
    """Neighbouring ages are put together until they expect enough deaths."""
    classes, number, held = [], 0, 0.0
    for deaths in expected.tolist():
        classes.append(number)
        held += deaths
        if held >= FEWEST_EXPECTED:
            number, held = number + 1, 0.0
    return [min(one, max(number - 1, 0)) for one in classes]


def runs_probability(runs: int, above: int, below: int) -> float:
    """Wald and Wolfowitz's exact law."""
    if not above or not below:
        return 1.0

    def ways(first: int, second: int) -> int:
        return comb(above - 1, first - 1) * comb(below - 1, second - 1)

    orders = sum(
        ways(count // 2, (count + 1) // 2) + ways((count + 1) // 2, count // 2) for count in range(2, runs + 1)
    )
    return orders / comb(above + below, above)
