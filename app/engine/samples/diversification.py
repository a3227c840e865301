"""Diversification functions, and the weighted TVaR that stands for them (Cissoko, 4.2.1 and 4.2.2).

H(u) is the probability that a risk is among the worst share u of its own outcomes, given that the whole portfolio is
in its tail. Weighting the risk's quantiles by H gives its Euler contribution to the portfolio's TVaR, without the
portfolio. H(u) = u is independence and costs no capital; min(u / 1 %, 1) is a risk that diversifies nothing.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts
from app.engine.samples.risk_measures import Losses

TAIL_SHARES = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)  # of the eight TVaRs that the paper keeps
SHARES = np.unique(np.concatenate([[0], np.geomspace(1e-7, 0.1, 300), np.linspace(0.1, 1, 181), TAIL_SHARES]).round(12))
LARGEST_CONCENTRATION = 1e9


@dataclass(frozen=True, eq=False)
class DiversificationFunction:
    """Linear between its points, from (0, 0) to (1, 1)."""

    shares: Amounts
    values: Amounts

    def __call__(self, shares: ArrayLike) -> Amounts:
        return np.asarray(np.interp(np.asarray(shares, dtype=float), self.shares, self.values))

    @classmethod
    def of_concentration(cls, concentration: float) -> "DiversificationFunction":
        """The paper's family, ln(1 + a u) / ln(1 + a). The larger a, the more the worst outcomes weigh."""
        return cls(SHARES, np.log1p(concentration * SHARES) / np.log1p(concentration) if concentration else SHARES)

    @classmethod
    def of_copula(cls, theta: float, level: float = 0.99) -> "DiversificationFunction":
        """Of a risk tied to the portfolio by an HRT copula, whose Kendall's tau is theta / (theta + 2)."""
        return cls(SHARES, clayton(SHARES, 1 - level, theta) / (1 - level))

    def within(self, theta: float) -> "DiversificationFunction":
        """Of a treaty that depends on the portfolio only through this segment, by an HRT copula (4.2.1.2)."""
        edges = np.union1d(self.shares, SHARES)
        given_segment = np.diff(clayton(SHARES[:, None], edges, theta), axis=1) / np.diff(edges)
        return DiversificationFunction(SHARES, given_segment @ np.diff(self(edges)))

    @property
    def tail_weights(self) -> Amounts:
        """Of the TVaRs over `TAIL_SHARES`. They add up to 1, and give H exactly at each of those shares."""
        edges = np.array([0, *TAIL_SHARES])
        slopes = np.diff(self(edges)) / np.diff(edges)
        return np.asarray(-edges[1:] * np.diff(slopes, append=0))


@lru_cache(maxsize=32)
def through_branch(branch_tau: float, treaty_tau: float | None) -> DiversificationFunction:
    """From the HRT copulas of the branch with the portfolio, and of the treaty with its branch, by Kendall's taus."""
    branch = DiversificationFunction.of_copula(2 * branch_tau / (1 - branch_tau))
    return branch if treaty_tau is None else branch.within(2 * treaty_tau / (1 - treaty_tau))


class WorstFirst:
    """A sample of losses less its mean, ordered once for any number of diversification functions."""

    def __init__(self, losses: Losses) -> None:
        ordered = np.sort(losses)[::-1].astype(float)
        self._sums = np.append(0.0, np.cumsum(ordered - ordered.mean()) / len(ordered))

    def _integrals(self, shares: Amounts) -> Amounts:
        """Of the quantiles, over the worst share of the outcomes."""
        count = len(self._sums) - 1
        below = np.minimum((shares * count).astype(int), count - 1)
        return np.asarray(self._sums[below] + (shares * count - below) * (self._sums[below + 1] - self._sums[below]))

    @property
    def excess_tail_values(self) -> Amounts:
        """The xTVaR over each of `TAIL_SHARES`."""
        return np.asarray(self._integrals(np.array(TAIL_SHARES)) / TAIL_SHARES)

    def diversified(self, function: DiversificationFunction) -> float:
        """The quantiles weighted by the function, less the mean: the paper's C + NPV."""
        return float(np.diff(self._integrals(function.shares)) @ (np.diff(function.values) / np.diff(function.shares)))

    def weighted(self, function: DiversificationFunction) -> float:
        """The same from eight TVaRs."""
        return float(function.tail_weights @ self.excess_tail_values)

    def concentration_for(self, capital: float) -> float | None:
        """The a whose weighted TVaR is this capital (4.7). None if no a gives it."""
        from scipy.optimize import brentq

        tails = self.excess_tail_values  # brentq keeps what `gap` refers to, so that must not be the sample

        def gap(logarithm: float) -> float:
            function = DiversificationFunction.of_concentration(float(np.expm1(logarithm)))
            return float(function.tail_weights @ tails) - capital

        top = float(np.log1p(LARGEST_CONCENTRATION))
        return float(np.expm1(brentq(gap, 0, top))) if gap(0) < 0 < gap(top) else None


def clayton(first: ArrayLike, second: ArrayLike, theta: float) -> Amounts:
    """Clayton's copula, which is also the HRT copula's probability that both risks are among their worst shares."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    if theta < 1e-9:
        return np.asarray(low * high)
    # Written around the smaller share, so that a large theta cannot overflow.
    return np.asarray(low * np.exp(-np.log1p((low / np.where(high, high, 1)) ** theta - low**theta) / theta))
