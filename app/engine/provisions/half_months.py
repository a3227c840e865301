"""Cash flows dated to the half-month, and their value at each year-end."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, padded, ratio
from app.engine.curves.curve import Curve

STEPS = 24  # in a year, so that both the start and the middle of a month fall on one


@dataclass(frozen=True, eq=False)
class Flows:
    """Gross amounts by step, over whole years. Step s falls s / 24 years after the valuation date."""

    premiums: Amounts
    benefits: Amounts
    expenses: Amounts

    @classmethod
    def total(cls, parts: Iterable["Flows"]) -> "Flows":
        rows = [(one.premiums, one.benefits, one.expenses) for one in parts]
        length = max((len(row[0]) for row in rows), default=STEPS)
        return cls(*(sum((padded(row[kind], length) for row in rows), np.zeros(length)) for kind in range(3)))

    @property
    def years(self) -> int:
        return len(self.benefits) // STEPS

    @property
    def outgo(self) -> Amounts:
        return self.benefits + self.expenses - self.premiums

    @property
    def shared(self) -> Amounts:
        """What a quota share takes its part of. Expenses are not ceded."""
        return self.benefits - self.premiums

    def after(self, years: int) -> "Flows":
        """What remains so many years later, dated from then."""
        parts = (one[years * STEPS :] for one in (self.premiums, self.benefits, self.expenses))
        return Flows(*(padded(one, max(len(one), STEPS)) for one in parts))


def by_year(amounts: Amounts) -> Amounts:
    """From amounts by step. Next year comes first."""
    return np.asarray(amounts.reshape(-1, STEPS).sum(axis=1))


def at_step(yearly: Amounts, step: int) -> Amounts:
    """Each year's amount, placed at this step of its year."""
    amounts = np.zeros((len(yearly), STEPS))
    amounts[:, step] = yearly
    return amounts.ravel()


@dataclass(frozen=True, eq=False)
class Valuer:
    """Discounts flows of `years` years on the curve that holds `start` years after their origin."""

    curve: Curve
    years: int
    start: int = 0

    @cached_property
    def times(self) -> Amounts:
        return np.arange(self.years * STEPS) / STEPS - self.start

    @cached_property
    def factors(self) -> Amounts:
        """By step, and 0 for what is past."""
        return np.asarray(self.curve.discount(np.maximum(self.times, 0)) * (self.times >= 0))

    @cached_property
    def year_starts(self) -> Amounts:
        """The factors at dates 0 to `years`, and 1 before `start`."""
        return self.curve.discount(np.maximum(np.arange(self.years + 1) - self.start, 0))

    def value(self, amounts: Amounts) -> float:
        return float(amounts @ self.factors[: len(amounts)])

    def values(self, amounts: Amounts) -> Amounts:
        """At `start` and at each later date: what is still to come."""
        discounted = by_year(padded(amounts, len(self.factors)) * self.factors)
        return np.asarray(np.cumsum(discounted[::-1])[::-1] / self.year_starts[:-1])[self.start :]

    def duration(self, amounts: Amounts) -> float:
        """The modified duration."""
        times = np.maximum(self.times[: len(amounts)], 1e-9)
        return float(ratio(self.value(amounts * times / (1 + self.curve.spot(times))), self.value(amounts)))

    def first_year(self, amounts: Amounts) -> float:
        return float(amounts[self.start * STEPS : (self.start + 1) * STEPS].sum())


class Rise(NamedTuple):
    """What a shock adds to the gross best estimate if it strikes today, or at each later date."""

    shared: Amounts  # on benefits less premiums, of which reinsurers bear their share
    expenses: Amounts


def dearer_expenses(expenses: Amounts, level: float, inflation: float, indexation: float, valuer: Valuer) -> Amounts:
    """Articles 140 and 157, at each date. The higher inflation counts from the second year."""
    faster = (1 + inflation / (1 + indexation)) ** np.arange(valuer.years)
    inflated = valuer.values(padded(expenses, valuer.years * STEPS) * np.repeat(faster, STEPS))
    return np.asarray((1 + level) * inflated / faster[valuer.start :] - valuer.values(expenses))
