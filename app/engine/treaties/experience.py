"""What past years say: their premiums and claims as if in the priced year (Cissoko, annex A), brought to ultimate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.reinsurance.layer import Layer


@dataclass(frozen=True, eq=False)
class Index:
    """Geometric between its given years. Outside them it grows at `rate`, or else at its own average rate."""

    values: Mapping[int, float] = field(default_factory=dict)
    rate: float | None = None

    @property
    def growth(self) -> float:
        if self.rate is not None or len(self.values) < 2:
            return self.rate or 0.0
        first, last = min(self.values), max(self.values)
        return float((self.values[last] / self.values[first]) ** (1 / (last - first)) - 1)

    def change(self, start: ArrayLike, end: ArrayLike) -> Amounts:
        return np.asarray(np.exp(self._logarithm(end) - self._logarithm(start)))

    def _logarithm(self, years: ArrayLike) -> Amounts:
        known, when = dict(sorted(self.values.items())) or {0: 1.0}, np.asarray(years, dtype=float)
        outside = when - np.clip(when, min(known), max(known))
        return np.asarray(np.interp(when, list(known), np.log(list(known.values()))) + outside * np.log1p(self.growth))


@dataclass(frozen=True)
class Clause:
    """The deductible and the limit follow an index from the treaty's year to each payment."""

    kind: str  # franchise: in full, once the index has moved by the margin; excess: only for what is beyond it
    margin: float = 0.0

    def applied(self, changes: Amounts) -> Amounts:
        reached = changes >= (1 + self.margin) * (1 - 1e-12)
        return np.where(reached, changes / (1 + self.margin * (self.kind == "excess")), 1.0)

    def coefficients(self, paid: Amounts, incurred: Amounts, changes: Amounts) -> Amounts:
        """At each development, the claim over the same claim deflated. What is outstanding takes the latest index."""
        applied = self.applied(changes)
        deflated = np.cumsum(np.diff(paid, prepend=0.0) / applied, axis=-1) + (incurred - paid) / applied
        return np.where((incurred > 0) & (deflated > 0), ratio(incurred, deflated), 1.0)

    def expected(self, pattern: Amounts, changes: Amounts) -> float:
        """For a claim that is paid along this pattern."""
        return float(1 / (pattern / self.applied(changes)).sum())


@dataclass(frozen=True, eq=False)
class Revaluation:
    year: int  # that is priced
    claims: Index
    stability: Index
    prospective: bool = False

    def factors(self, years: Indices, periods: int) -> Amounts:
        """Years by developments."""
        later = np.arange(periods) * self.prospective
        return self.claims.change(years[:, None] + later, self.year + later)

    def stability_changes(self, years: Indices, periods: int) -> Amounts:
        """A retrospective revaluation takes the past inflation for the future one, so the clause does too."""
        start = (np.full_like(years, self.year) if self.prospective else years)[:, None]
        return self.stability.change(start, start + np.arange(periods))


@dataclass(frozen=True, eq=False)
class AsIfTriangle:
    """The chain ladder of a triangle of years by developments, in which NaN is unknown.

    Unlike a reserving triangle, a layer's is full of zeros that later become claims. They stay in the factors.
    """

    triangle: Amounts
    selected: Mapping[int, float]  # by the development that they lead from, the first being 1; later ones are a tail

    @cached_property
    def _sums(self) -> tuple[Amounts, Amounts]:
        opening, closing = self.triangle[:, :-1], self.triangle[:, 1:]
        known = ~np.isnan(opening + closing)
        return np.where(known, opening, 0).sum(axis=0), np.where(known, closing, 0).sum(axis=0)

    @cached_property
    def observed(self) -> Amounts:
        """NaN where the triangle gives no factor."""
        opening, closing = self._sums
        return np.where((opening > 0) & (closing > 0), ratio(closing, opening), np.nan)

    @cached_property
    def factors(self) -> Amounts:
        steps = max(self.triangle.shape[1], *self.selected, 0)
        factors = np.ones(steps)
        factors[: len(self.observed)] = np.nan_to_num(self.observed, nan=1.0)
        factors[[step - 1 for step in self.selected]] = list(self.selected.values())
        return factors

    @property
    def unmeasured(self) -> tuple[int, ...]:
        """The steps from nothing to something, or back, for which 1 is taken."""
        steps = np.flatnonzero(np.isnan(self.observed) & (sum(self._sums) > 0)) + 1
        return tuple(step for step in steps.tolist() if step not in self.selected)

    @cached_property
    def to_ultimate(self) -> Amounts:
        """From each development."""
        return np.asarray(np.cumprod(self.factors[::-1])[::-1])

    @cached_property
    def known(self) -> Mask:
        """The years that have a cell."""
        return np.asarray(~np.isnan(self.triangle).all(axis=1))

    @cached_property
    def ages(self) -> Indices:
        return np.asarray(self.triangle.shape[1] - 1 - np.argmax(~np.isnan(self.triangle[:, ::-1]), axis=1))

    @cached_property
    def latest(self) -> Amounts:
        return self.triangle[np.arange(len(self.ages)), self.ages]

    @cached_property
    def remaining(self) -> Amounts:
        """Each year's factor to ultimate."""
        return self.to_ultimate[self.ages]

    @property
    def ultimates(self) -> Amounts:
        return self.latest * self.remaining


@dataclass(frozen=True, eq=False)
class LossExperience:
    """A loss ratio (formula 1.2), or a layer's burning cost (1.7)."""

    projection: AsIfTriangle
    premiums: Amounts  # as if, and ultimate
    used: Mask  # at least one year

    @property
    def ratios(self) -> Amounts:
        return self.projection.ultimates / self.premiums

    @property
    def ratio(self) -> float:
        return float(self.projection.ultimates[self.used].sum() / self.premiums[self.used].sum())

    @property
    def cape_cod(self) -> float:
        """Known claims over the premiums that they have had time to show in: a young year weighs less."""
        shown = self.premiums / self.projection.remaining
        return float(self.projection.latest[self.used].sum() / shown[self.used].sum())

    @property
    def deviation(self) -> float | None:
        return float(self.ratios[self.used].std(ddof=1)) if self.used.sum() > 1 else None


@dataclass(frozen=True, eq=False)
class Listing:
    """Large claims by developments, at their own prices. A claim is 0 before it is reported."""

    years: Indices  # of the history
    rows: Indices  # each claim's place among them
    incurred: Amounts
    paid: Amounts
    known: Mask  # years by developments: the cells that the listing covers
    revaluation: Revaluation

    @cached_property
    def factors(self) -> Amounts:
        return self.revaluation.factors(self.years, self.known.shape[1])

    @cached_property
    def as_if(self) -> Amounts:
        return self.incurred * self.factors[self.rows]

    @cached_property
    def as_if_paid(self) -> Amounts:
        return self.paid * self.factors[self.rows]

    @cached_property
    def ages(self) -> Indices:
        """Each claim's last development."""
        return AsIfTriangle(np.where(self.known, 0.0, np.nan), {}).ages[self.rows]

    def latest(self, amounts: Amounts) -> Amounts:
        return amounts[np.arange(len(self.rows)), self.ages]

    def by_year(self, amounts: Amounts | Mask) -> Amounts:
        totals = np.zeros(self.known.shape)
        np.add.at(totals, self.rows, amounts)
        return np.where(self.known, totals, np.nan)

    def coefficients(self, clause: Clause | None) -> Amounts:
        if clause is None:
            return np.ones_like(self.incurred)
        changes = self.revaluation.stability_changes(self.years, self.known.shape[1])
        return clause.coefficients(self.as_if_paid, self.as_if, changes[self.rows])

    def in_layer(self, layer: Layer, clause: Clause | None, retained: float = 1.0) -> Amounts:
        """Each claim's part at each development (formula 1.5), before the layer's share and its yearly terms."""
        coefficients = self.coefficients(clause)
        return coefficients * layer.in_layer(retained * self.as_if / coefficients)

    def payment_pattern(self) -> Amounts | None:
        """Cumulative: paid over incurred, times incurred over ultimate."""
        paid, incurred = (self.by_year(one) for one in (self.as_if_paid, self.as_if))
        if not np.nansum(paid) > 0 or self.known.sum(axis=1).max() < 2:
            return None
        return ratio(np.nansum(paid, axis=0), np.nansum(incurred, axis=0)) / AsIfTriangle(incurred, {}).to_ultimate


def yearly_shares(cumulative: Amounts) -> Amounts:
    """Of a pattern that may fall back or pass 100 %. What it leaves is paid in the next year."""
    rising = np.maximum.accumulate(np.clip([0.0, *cumulative, 1.0], 0, 1))
    return np.trim_zeros(np.diff(rising).round(12), "b")
