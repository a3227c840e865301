"""The risk-free curve, and the value of yearly cash flows at every future year-end."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts


@dataclass(frozen=True, eq=False)
class Curve:
    """Annually compounded spot rates at increasing maturities, in years."""

    maturities: Amounts
    rates: Amounts

    @classmethod
    def flat(cls, rate: float) -> "Curve":
        return cls(np.array([1.0]), np.array([rate]))

    def discount(self, times: ArrayLike) -> Amounts:
        """Log-linear between maturities; the last forward rate continues beyond them."""
        when = np.asarray(times, dtype=float)
        nodes = np.concatenate([[0.0], self.maturities])
        logarithms = np.concatenate([[0.0], -self.maturities * np.log1p(self.rates)])
        last_forward = (logarithms[-1] - logarithms[-2]) / (nodes[-1] - nodes[-2])
        return np.asarray(np.exp(np.interp(when, nodes, logarithms) + last_forward * np.maximum(when - nodes[-1], 0)))

    def spot(self, times: ArrayLike) -> Amounts:
        return np.asarray(self.discount(times) ** (-1 / np.asarray(times, dtype=float)) - 1)


@dataclass(frozen=True, eq=False)
class Discounting:
    """Values flows whose last axis holds years 1 to `years`."""

    curve: Curve
    years: int
    mid_year: bool = True
    rests_on: frozenset[str] = frozenset()  # the inputs that it was made from

    @cached_property
    def times(self) -> Amounts:
        return np.arange(1.0, self.years + 1) - (0.5 if self.mid_year else 0.0)

    @cached_property
    def factors(self) -> Amounts:
        return self.curve.discount(self.times)

    @cached_property
    def year_ends(self) -> Amounts:
        """P(0) to P(years)."""
        return self.curve.discount(np.arange(self.years + 1))

    @cached_property
    def _one_plus_spot(self) -> Amounts:
        return 1 + self.curve.spot(self.times)

    def values(self, flows: Amounts) -> Amounts:
        """V(t) for t = 0 to years - 1: the flows after t, valued at t."""
        remaining = np.cumsum((flows * self.factors)[..., ::-1], axis=-1)[..., ::-1]
        return remaining / self.year_ends[:-1]

    def values_times_duration(self, flows: Amounts) -> Amounts:
        """V(t) × the modified duration at t, which is defined even where V(t) is 0."""
        modified = flows / self._one_plus_spot
        return np.asarray(self.values(modified * self.times) - np.arange(self.years) * self.values(modified))

    def flows_times_duration(self, flows: Amounts) -> Amounts:
        """Each flow × its own modified duration today."""
        return np.asarray(flows * self.times / self._one_plus_spot)

    def modified_duration(self, flows: Amounts) -> float:
        return float(self.values_times_duration(flows)[0] / self.values(flows)[0])
