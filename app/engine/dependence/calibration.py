"""A copula's tau from observations, or by PrObEx: a prior, observations and experts (Cissoko, 3.3.4)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import asin, pi

import numpy as np

from app.engine.arrays import Amounts
from app.engine.dependence.codes import DependenceCode
from app.engine.dependence.copulas import ELLIPTICAL, LARGEST_TAU, Copula, log_densities
from app.engine.notices import Refusal
from app.engine.samples.correlations import correlate

_CELLS = 400


@dataclass(frozen=True)
class Opinion:
    """If one member has one of its worst `share` of years, another has too with this probability."""

    share: float
    probability: float
    deviation: float  # of the expert's error, taken as normal


@dataclass(frozen=True)
class ObservedPair:
    """Two members, over the periods that both have. Neither is constant."""

    first: tuple[float, ...]
    second: tuple[float, ...]


@dataclass(frozen=True)
class Evidence:
    prior: tuple[float, float] | None = None  # the mean and standard deviation of tau; None is uniform
    pairs: tuple[ObservedPair, ...] = ()
    observed_members: int = 2
    opinions: tuple[Opinion, ...] = ()


@dataclass(frozen=True, eq=False)
class Belief:
    """A distribution of tau, over equal cells."""

    taus: Amounts
    probabilities: Amounts

    @property
    def mean(self) -> float:
        return float(self.taus @ self.probabilities)

    @property
    def deviation(self) -> float:
        return float(np.sqrt((self.taus - self.mean) ** 2 @ self.probabilities))

    def quantile(self, level: float) -> float:
        return float(np.interp(level, np.cumsum(self.probabilities) - self.probabilities / 2, self.taus))


def observed_tau(pairs: Sequence[ObservedPair]) -> float:
    """The mean over the pairs, by their number of periods."""
    taus = [correlate(np.array(one.first), np.array(one.second))["kendall"].value for one in pairs]
    return float(np.average(taus, weights=[len(one.first) for one in pairs]))


def lowest_tau(family: str, size: int) -> float:
    """That this many members can all have with one another."""
    return max(2 / pi * asin(-1 / (size - 1)), -LARGEST_TAU) if family in ELLIPTICAL else 0.0


def probex(copula: Copula, size: int, evidence: Evidence) -> dict[str, Belief]:
    """What each source says alone, and the `posterior` of them all."""
    low = lowest_tau(copula.family, size)
    positions = (np.arange(_CELLS) + 0.5) / _CELLS
    taus = low + (LARGEST_TAU - low) * positions
    sources = {"prior": _log_prior(evidence.prior, low)}
    if evidence.pairs:
        # Each member is in several pairs, and must count once. With two members this is the likelihood itself.
        each = (log_densities(copula.family, taus, copula.freedom, *_ranks(one)).sum(axis=1) for one in evidence.pairs)
        sources["observations"] = sum(each, np.zeros(_CELLS)) / (evidence.observed_members - 1)
    if evidence.opinions:
        shares = {one.share for one in evidence.opinions}
        implied = {share: np.array([replace(copula, tau=tau).exceedance(share) for tau in taus]) for share in shares}
        errors = ((one.probability - implied[one.share]) / one.deviation for one in evidence.opinions)
        sources["experts"] = sum((-(error**2) / 2 for error in errors), np.zeros(_CELLS))
    sources["posterior"] = sum(sources.values(), np.zeros(_CELLS))
    weights = {name: np.exp(values - values.max()) for name, values in sources.items()}
    return {name: Belief(taus, values / values.sum()) for name, values in weights.items()}


def _log_prior(prior: tuple[float, float] | None, low: float) -> Amounts:
    """A beta law over the taus that the copula allows."""
    from scipy.special import betainc

    if prior is None:
        return np.zeros(_CELLS)
    width = LARGEST_TAU - low
    mean, deviation = (prior[0] - low) / width, prior[1] / width
    if deviation**2 >= mean * (1 - mean):
        raise Refusal(DependenceCode.allocation_prior_too_wide(largest=width * max(mean * (1 - mean), 0) ** 0.5))
    total = mean * (1 - mean) / deviation**2 - 1
    first, second, edges = mean * total, (1 - mean) * total, np.linspace(0, 1, _CELLS + 1)
    # Each tail from its own end, where the differences keep their digits.
    cells = np.where(
        edges[1:] < mean, np.diff(betainc(first, second, edges)), -np.diff(betainc(second, first, 1 - edges))
    )
    return np.asarray(np.log(np.maximum(cells, 1e-300)))


def _ranks(pair: ObservedPair) -> list[Amounts]:
    """As shares strictly between 0 and 1. Ties take their mean rank."""
    series = np.array([pair.first, pair.second])
    return [np.sign(values[:, None] - values).sum(axis=1) / (2 * (len(values) + 1)) + 0.5 for values in series]
