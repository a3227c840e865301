"""Fitting the laws of severity and of frequency to past claims, and testing each fit."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, log, sqrt
from typing import Any

import numpy as np
from scipy.special import chdtr, chdtrc, log_ndtr

from app.engine.arrays import Amounts
from app.engine.treaties.laws import LAWS, Frequency, SeverityLaw

FEWEST_CLAIMS = 5  # for each parameter
_RESAMPLES = 399
_LARGEST_RESAMPLE = 400  # claims: beyond that, the law of a statistic no longer moves
_GOLDEN = (sqrt(5) - 1) / 2
FEWEST_YEARS = 3  # to tell a dispersion
_SMALLEST_CLASS = 2.5  # expected years


@dataclass(frozen=True)
class Test:
    statistic: float
    p_value: float


@dataclass(frozen=True)
class SeverityFit:
    law: SeverityLaw
    log_likelihood: float
    akaike: float
    tests: dict[str, Test]  # chi_square where the claims fill enough classes, kolmogorov_smirnov, anderson_darling


def parameter_count(name: str) -> int:
    return 1 if name == "pareto" else 2


def estimate(name: str, claims: Amounts, threshold: float) -> SeverityLaw:
    """By maximum likelihood, from claims that all exceed the threshold, and are not all equal."""
    return LAWS[name](threshold, *(float(one[0, 0]) for one in _ESTIMATORS[name](claims[None], threshold)))


@lru_cache(maxsize=64)
def fit_severity(name: str, claims: tuple[float, ...], threshold: float) -> SeverityFit:
    """The tables of these tests hold for a law known beforehand, and would accept a fitted one too easily.

    So each p-value is the share of samples, drawn from the fit and fitted in their turn, that look worse.
    """
    amounts = np.sort(claims)
    law, count = estimate(name, amounts, threshold), parameter_count(name)
    classes = min(len(claims) // FEWEST_CLAIMS, 10)
    observed = statistics(law.hazard(amounts), classes)
    hazards = np.random.default_rng(0).standard_exponential((_RESAMPLES, min(len(claims), _LARGEST_RESAMPLE)))
    samples = law.amount_at(np.sort(hazards))
    refitted = LAWS[name](threshold, *_ESTIMATORS[name](samples, threshold))
    drawn = statistics(refitted.hazard(samples), classes)
    tests = {
        key: Test(float(value), float(1 + np.sum(drawn[key] >= value - 1e-9)) / (1 + _RESAMPLES))
        for key, value in observed.items()
        if key != "chi_square" or classes > count + 1
    }
    likelihood = float(law.log_density(amounts).sum())
    return SeverityFit(law, likelihood, 2 * (count - likelihood), tests)


def statistics(hazards: Amounts, classes: int) -> dict[str, Any]:
    """From the cumulative hazards of ordered claims, along the last axis. The classes are equally likely."""
    count = hazards.shape[-1]
    ranks, below = np.arange(1, count + 1), np.maximum(-np.expm1(-hazards), 1e-300)
    placed = np.minimum((below * classes).astype(int), classes - 1)
    filled = np.array([(placed == one).sum(axis=-1) for one in range(classes)])
    return {
        "chi_square": ((filled - count / classes) ** 2).sum(axis=0) * classes / count,
        "kolmogorov_smirnov": sqrt(count) * np.maximum(ranks / count - below, below - (ranks - 1) / count).max(axis=-1),
        "anderson_darling": -count - ((2 * ranks - 1) * (np.log(below) - hazards[..., ::-1])).mean(axis=-1),
    }


# Each estimator takes samples by claims, and gives a column for each parameter. With one parameter fixed the other
# has a closed form, so the search is along a line, and for every sample at once.


def _mean(values: Amounts) -> Amounts:
    return np.asarray(values.mean(axis=-1, keepdims=True))


def _pareto(claims: Amounts, threshold: float) -> tuple[Any, ...]:
    return (1 / _mean(np.log(claims / threshold)),)


def _generalised_pareto(claims: Amounts, threshold: float) -> tuple[Any, ...]:
    excesses = claims - threshold
    largest = excesses.max(axis=-1, keepdims=True)

    def parameters(position: Amounts) -> tuple[Amounts, Amounts]:
        slope = np.expm1(np.where(position == 0, 1e-9, position)) / largest
        shape = _mean(np.log1p(slope * excesses))
        return shape, shape / slope

    def likelihood(position: Amounts) -> Amounts:
        shape, scale = parameters(position)
        # Towards a shape of -1 the likelihood grows without bound, whatever the claims.
        return np.where(shape < -0.5, -1e300 * (1 - position), -np.log(scale) - shape)

    return parameters(_highest(likelihood, -7.0, 25.0))


def _lognormal(claims: Amounts, threshold: float) -> tuple[Any, ...]:
    logarithms = np.log(claims / threshold)
    first, second = _mean(logarithms), _mean(logarithms**2)

    def precision(score: Amounts) -> Amounts:
        return np.asarray((np.sqrt((score * first) ** 2 + 4 * second) - score * first) / (2 * second))

    def likelihood(position: Amounts) -> Amounts:
        score = np.sinh(position)  # of the threshold
        inverse = precision(score)
        return np.asarray(np.log(inverse) - (1 + score * inverse * first + score**2) / 2 - log_ndtr(-score))

    score = np.sinh(_highest(likelihood, -7.0, 2.8))
    return 1 / precision(score), threshold * np.exp(np.maximum(-score / precision(score), -600))


def _weibull(claims: Amounts, threshold: float) -> tuple[Any, ...]:
    logarithms = np.log(claims / threshold)

    def rate(shape: Amounts) -> Amounts:
        return 1 / _mean(np.expm1(np.minimum(shape * logarithms, 600)))

    def likelihood(position: Amounts) -> Amounts:
        shape = np.exp(position)
        found = rate(shape)
        # The threshold would stand so far in the tail that its probability could not be held.
        return np.where(found > 500, -1e290 * found, np.log(found * shape) + shape * _mean(logarithms))

    shape = np.exp(_highest(likelihood, log(0.05), log(200)))
    return shape, threshold * rate(shape) ** (-1 / shape)


def _highest(function: Callable[[Amounts], Amounts], low: float, high: float) -> Amounts:
    """A coarse grid, then a golden-section search around its best point."""
    grid = np.linspace(low, high, 13)
    best = np.argmax([function(np.array(point)) for point in grid], axis=0)
    far, other = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, len(grid) - 1)]
    inner = far + _GOLDEN * (other - far)
    height = function(inner)
    for _step in range(28):
        trial = other + _GOLDEN * (far - other)
        found = function(trial)
        better = found > height
        far, other = np.where(better, far, other), np.where(better, inner, trial)
        inner, height = np.where(better, trial, inner), np.maximum(found, height)
    return np.asarray(inner)


_ESTIMATORS = {
    "pareto": _pareto,
    "generalised_pareto": _generalised_pareto,
    "lognormal": _lognormal,
    "weibull": _weibull,
}


@dataclass(frozen=True, eq=False)
class Counts:
    """The numbers of claims of past years, of unequal size and maturity."""

    observed: Amounts
    exposures: Amounts  # each year's size against the priced year's, times the share of its claims that is known

    @property
    def mean(self) -> float:
        return float(self.observed.sum() / self.exposures.sum())

    @property
    def dispersion_test(self) -> Test | None:
        """Pearson's variance over the mean, which is 1 under a Poisson law. The p-value is two-sided."""
        freedom, expected = len(self.observed) - 1, self.mean * self.exposures
        if freedom < FEWEST_YEARS - 1 or not self.mean:
            return None
        statistic = float(((self.observed - expected) ** 2 / expected).sum())
        return Test(statistic / freedom, 2 * float(min(chdtr(freedom, statistic), chdtrc(freedom, statistic))))

    def fitted(self) -> dict[str, Frequency]:
        """Poisson, and by moments the one other law that the dispersion allows."""
        laws, test, mean = [Frequency(self.mean)], self.dispersion_test, self.mean
        if test:
            total = self.exposures.sum()
            usual = (total - (self.exposures**2).sum() / total) / (len(self.exposures) - 1)
            law = Frequency.with_dispersion(mean, 1 + (test.statistic - 1) / float(usual))
            most = ceil(max(self.observed.max(), mean * self.exposures.max() + 1e-9))
            laws.append(Frequency(mean, max(law.contagion, -1 / most)))
        return {law.law: law for law in laws}

    def expected_years(self, law: Frequency) -> Amounts:
        """How many of these years should have had 0, 1, 2... claims, up to the most that one had."""
        return np.asarray(self._chances(law).sum(axis=0))

    def log_likelihood(self, law: Frequency) -> float:
        chances = self._chances(law)[np.arange(len(self.observed)), self.observed.astype(int)]
        return float(np.log(np.maximum(chances, 1e-300)).sum())

    def chi_square(self, law: Frequency) -> Test | None:
        """On the years classed by their number of claims. None where they fill too few classes."""
        expected, years = np.cumsum(self.expected_years(law)), len(self.observed)
        ends, reached = [], 0.0
        for number, so_far in enumerate(expected):
            if min(so_far - reached, years - so_far) >= _SMALLEST_CLASS:
                ends.append(number)
                reached = so_far
        if (freedom := len(ends) - 1 - bool(law.contagion)) < 1:
            return None
        wanted = np.diff([0, *expected[ends], years])
        found = np.diff([0, *((self.observed <= end).sum() for end in ends), years])
        statistic = float(((found - wanted) ** 2 / wanted).sum())
        return Test(statistic, float(chdtrc(freedom, statistic)))

    def _chances(self, law: Frequency) -> Amounts:
        numbers = np.arange(self.observed.max() + 1)
        return np.array([Frequency(law.mean * one, law.contagion).probabilities(numbers) for one in self.exposures])
