"""The loss of one risk, cut into equally likely slices.

Each simulation takes the mean loss of one slice. A risk's own mean and TVaR are then exact, and only the way in which
the risks meet is left to chance.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from math import log1p, pi, sqrt

import numpy as np
from scipy import special

from app.engine.arrays import Amounts


@dataclass(frozen=True)
class LossLaw:
    """`normal`, `lognormal`, `gamma` or `pareto`. All but the first need a positive mean."""

    family: str
    mean: float
    deviation: float = 0.0
    shape: float | None = None  # Pareto's alpha, above 1, in place of the deviation

    @property
    def standard_deviation(self) -> float | None:
        """None if it is infinite."""
        if self.shape is None:
            return self.deviation
        return self.mean / sqrt(self.shape * (self.shape - 2)) if self.shape > 2 else None

    def slices(self, count: int) -> Amounts:
        if not self.deviation and self.shape is None:
            return np.full(count, float(self.mean))
        levels = np.arange(count + 1) / count
        if self.family == "normal":
            densities = np.exp(-(special.ndtri(levels) ** 2) / 2) / sqrt(2 * pi)
            return np.asarray(self.mean - self.deviation * count * np.diff(densities))
        return np.maximum.accumulate(self.mean * count * np.diff(self._share_of_mean(levels)))

    def _share_of_mean(self, levels: Amounts) -> Amounts:
        """That the outcomes below each level make up."""
        spread = (self.deviation / self.mean) ** 2
        if self.family == "lognormal":
            return np.asarray(special.ndtr(special.ndtri(levels) - sqrt(log1p(spread))))
        if self.family == "gamma":
            return np.asarray(special.gammainc(1 / spread + 1, special.gammaincinv(1 / spread, levels)))
        return np.asarray(1 - (1 - levels) ** (1 - 1 / (self.shape or 1 + sqrt(1 + 1 / spread))))


@dataclass(frozen=True)
class ListedLosses:
    """Simulated or listed losses."""

    identity: Hashable  # all that they depend on
    losses: Amounts = field(compare=False)
    probabilities: Amounts | None = field(default=None, compare=False)  # adding up to 1; by default equal
    is_simulated: bool = False

    @property
    def mean(self) -> float:
        return float(np.average(self.losses, weights=self.probabilities))

    @property
    def standard_deviation(self) -> float:
        return sqrt(np.average((self.losses - self.mean) ** 2, weights=self.probabilities))

    def slices(self, count: int) -> Amounts:
        order = np.argsort(self.losses)
        losses = self.losses[order].astype(float)
        weights = np.full(len(order), 1 / len(order)) if self.probabilities is None else self.probabilities[order]
        ends, edges = np.cumsum(weights), np.arange(count + 1) / count
        means = count * np.diff(np.interp(edges, np.append(0, ends), np.append(0, np.cumsum(weights * losses))))
        # A slice within one loss is that loss to the last digit, so that equal losses stay equal.
        low, high = (
            losses[np.minimum(np.searchsorted(ends, within), len(ends) - 1)]
            for within in (edges[:-1] + 1e-4 / count, edges[1:] - 1e-4 / count)
        )
        return np.asarray(np.clip(means, low, high))


Marginal = LossLaw | ListedLosses
