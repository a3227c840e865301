"""The risk-free curve, and the value of yearly cash flows at every future year-end."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts
from app.engine.curves.payment_dates import PaymentDates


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

    def after(self, years: float) -> "Curve":
        """The rates that this curve expects for a later date."""
        if not years:
            return self
        later = self.maturities[self.maturities > years + 1e-9] - years
        maturities = later if len(later) else np.ones(1)
        return Curve(maturities, (self.discount(years) / self.discount(maturities + years)) ** (1 / maturities) - 1)

    def spot(self, times: ArrayLike) -> Amounts:
        return np.asarray(self.discount(times) ** (-1 / np.asarray(times, dtype=float)) - 1)


@dataclass(frozen=True, eq=False)
class Discounting:
    """Values flows whose last axis holds years 1 to `years`."""

    curve: Curve
    years: int
    mid_year: bool = True
    rests_on: frozenset[str] = frozenset()  # the inputs that it was made from
    dates: PaymentDates | None = None  # with them, a year's factor is the mean of those of its months or quarters

    def at(self, dates: PaymentDates | None) -> "Discounting":
        """For flows that fall at these dates."""
        if dates is self.dates:
            return self
        if dates not in self._at:
            self._at[dates] = replace(self, dates=dates)
        return self._at[dates]

    @cached_property
    def _at(self) -> "dict[PaymentDates | None, Discounting]":
        return {}

    @cached_property
    def times(self) -> Amounts:
        return np.arange(1.0, self.years + 1) - (0.5 if self.mid_year else 0.0)

    @cached_property
    def factors(self) -> Amounts:
        return self._by_year(self.curve.discount)

    @cached_property
    def factors_times_wait(self) -> Amounts:
        """Each factor × the part of its year that passes before the payment."""
        return self._by_year(lambda times: self.curve.discount(times) * (times + 1 - np.ceil(times)))

    @cached_property
    def year_ends(self) -> Amounts:
        """P(0) to P(years)."""
        return self.curve.discount(np.arange(self.years + 1))

    @cached_property
    def _modified(self) -> Amounts:
        return self._by_year(self._over_one_plus_spot)

    @cached_property
    def _timed(self) -> Amounts:
        return self._by_year(lambda times: times * self._over_one_plus_spot(times))

    def _over_one_plus_spot(self, times: Amounts) -> Amounts:
        return np.asarray(self.curve.discount(times) ** (1 + 1 / times))

    def _by_year(self, of_times: Callable[[Amounts], Amounts]) -> Amounts:
        yearly = of_times(self.times)
        if self.dates is None:
            return yearly
        own = (self.dates.shares * of_times(self.dates.times(self.mid_year))).sum(axis=-1)[..., : self.years]
        found = np.tile(yearly, (*own.shape[:-1], 1))
        found[..., : own.shape[-1]] = own
        return found

    def values(self, flows: Amounts) -> Amounts:
        """V(t) for t = 0 to years - 1: the flows after t, valued at t."""
        return self._remaining(flows * self.factors)

    def _remaining(self, present: Amounts) -> Amounts:
        return np.cumsum(present[..., ::-1], axis=-1)[..., ::-1] / self.year_ends[:-1]

    def values_times_duration(self, flows: Amounts) -> Amounts:
        """V(t) × the modified duration at t, which is defined even where V(t) is 0."""
        elapsed = np.arange(self.years) * self._remaining(flows * self._modified)
        return np.asarray(self._remaining(flows * self._timed) - elapsed)

    def flows_times_duration(self, flows: Amounts) -> Amounts:
        """Each flow × its own modified duration today."""
        return np.asarray(flows * self._timed / self.factors)

    def modified_duration(self, flows: Amounts) -> float:
        return float(self.values_times_duration(flows)[0] / self.values(flows)[0])
