"""The mechanics of one layer, on one scenario or on a million simulated years."""

from dataclasses import dataclass, replace
from math import inf, isfinite

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts


@dataclass(frozen=True)
class Layer:
    """Terms are at 100 %. A quota share has only a share, and a stop loss only aggregate terms."""

    deductible: float = 0.0
    limit: float = inf
    share: float = 1.0
    aggregate_deductible: float = 0.0
    aggregate_limit: float = inf
    reinstatements: float = inf
    reinstatement_rates: tuple[float, ...] = (0.0,)  # of the premium; the last applies to all later reinstatements
    premium: float = 0.0  # for the share that is placed

    @property
    def capacity(self) -> float:
        """The most that a year can take from the layer, at 100 %."""
        return min(self.aggregate_limit, (1 + self.reinstatements) * self.limit) if self.limit else 0.0

    def indexed(self, factor: float) -> "Layer":
        """With every amount multiplied. The factor is above 0."""
        amounts = ("deductible", "limit", "aggregate_deductible", "aggregate_limit", "premium")
        return replace(self, **{key: factor * getattr(self, key) for key in amounts})

    def stabilised(self, coefficient: float) -> "Layer":
        """Under a stability clause, which leaves the yearly terms as they are."""
        return replace(self, deductible=self.deductible * coefficient, limit=self.limit * coefficient)

    def in_layer(self, losses: ArrayLike) -> Amounts:
        """The part of each loss between the deductible and the top of the layer."""
        return np.asarray(np.clip(np.subtract(losses, self.deductible), 0, self.limit))

    def recovery(self, in_layer: ArrayLike) -> Amounts:
        """What the reinsurers pay for a year whose losses put this total in the layer."""
        return self.share * self._used(in_layer)

    def reinstatement_premium(self, in_layer: ArrayLike) -> Amounts:
        """For the same year, in proportion to the amount reinstated and not to the time left."""
        used = self._used(in_layer)
        if not (self.premium and self.limit and isfinite(self.limit)):
            return np.zeros_like(used)
        reinstated = np.minimum(used, max(self.capacity - self.limit, 0)) / self.limit
        *first, last = self.reinstatement_rates
        paid = last * np.maximum(reinstated - len(first), 0)
        for rank, rate in enumerate(first):
            paid = paid + rate * np.clip(reinstated - rank, 0, 1)
        return np.asarray(self.premium * paid)

    def _used(self, in_layer: ArrayLike) -> Amounts:
        return np.asarray(np.clip(np.subtract(in_layer, self.aggregate_deductible), 0, self.capacity))
