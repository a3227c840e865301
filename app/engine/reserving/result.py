"""What a model returns, and the reserve that the actuary selects from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Mask, padded
from app.engine.curves.payment_dates import PaymentDates
from app.engine.notices import Notice
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import Development, Steps
from app.engine.reserving.tails import Tail
from app.engine.reserving.triangle import Triangle


@dataclass(frozen=True, eq=False)
class PredictionError:
    """Standard errors of the reserve to ultimate, and of each year's claims development result."""

    by_origin: Amounts
    process: float
    parameter: float
    by_year: Amounts  # next year first; a model may give that year only
    by_year_and_origin: Amounts

    @property
    def total(self) -> float:
        return float(np.hypot(self.process, self.parameter))

    @property
    def one_year(self) -> float:
        return float(self.by_year[0])

    @classmethod
    def from_remaining(cls, by_origin: Amounts, totals: Amounts, process: float) -> "PredictionError":
        """From the variance that remains at each date: a year's result has the variance that the year takes away."""
        yearly = [np.sqrt(np.maximum(-np.diff(one, axis=0, append=0 * one[:1]), 0)) for one in (totals, by_origin)]
        parameter = max(totals[0] - process, 0)
        return cls(np.sqrt(by_origin[0]), float(np.sqrt(process)), float(np.sqrt(parameter)), *yearly)


Errors = Callable[[Amounts], PredictionError]  # of these shares of each origin's reserve


@dataclass(frozen=True, eq=False)
class Fit:
    """One model on the triangle that it was given, which may hold incurred or restated amounts."""

    model: str
    triangle: Triangle
    development: Development
    steps: Steps  # the model's own, followed by those of the tail
    tail: Tail
    future: Amounts  # expected increments, origins by periods, those of the tail included; 0 in the past
    errors: Errors | None
    notices: tuple[Notice, ...]
    statistics: dict[str, float]  # what is particular to the model, such as its scale

    @cached_property
    def error(self) -> PredictionError | None:
        return self.errors(np.ones(len(self.future))) if self.errors else None

    @property
    def developed(self) -> Amounts:
        """The part of the ultimate that is reached by the end of each period."""
        return np.asarray(self.steps.growth / self.steps.growth[-1])

    @property
    def ultimates(self) -> Amounts:
        return np.asarray(self.triangle.latest + self.future.sum(axis=1))


@dataclass(frozen=True, eq=False)
class Proposal:
    """The choices of Margelle's own estimate, and what they follow from. Methods are those of `proposal.weights`."""

    factors: dict[str, tuple[tuple[int, float], ...]]  # for paid and incurred claims, as (step, factor)
    tail: float | None  # of paid claims, if the case reserves show one and she has chosen none
    decay: float
    errors: Amounts  # by method, in the back-test; all 0 without one
    paid_shares: Amounts  # by origin, of what is paid by the last column
    usable: Mask  # origins by methods
    weights: Amounts
    notices: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class Reserving:
    """The selected payments: after blends, typed ultimates and inflation."""

    triangle: Triangle  # paid, as it was given
    incurred: Triangle | None  # when that is the one modelled
    choices: Choices
    fit: Fit
    future: Amounts  # origins by periods; 0 in the past
    developed: Amounts  # the part of the ultimate that is paid by the end of each period
    prices: Amounts  # what each of the model's future cells is multiplied by: inflation, and the earned share
    unselected: Amounts  # each origin's reserve by the model alone
    error: PredictionError | None  # the model's, for the earned share
    notices: tuple[Notice, ...]
    proposal: Proposal | None = None  # if `choices` are its

    @cached_property
    def reserves(self) -> Amounts:
        return np.asarray(self.future.sum(axis=1))

    @property
    def to_last_column(self) -> Amounts:
        """The part of each reserve that is paid by the triangle's last development period."""
        return np.asarray(self.future[:, : self.triangle.periods].sum(axis=1))

    @property
    def ultimates(self) -> Amounts:
        return self.triangle.latest + self.reserves

    @cached_property
    def payments(self) -> Amounts:
        """Future payments by year, next year first."""
        # Incurred claims may still move after the last expected payment, and their risk needs those years.
        years = len(self.fit.triangle.reached(len(self.fit.steps.growth))) - 1 if self.incurred else 0
        payments = self.triangle.by_year(self.future).sum(axis=0)
        return padded(payments, max(len(payments), years))

    @cached_property
    def payment_dates(self) -> PaymentDates | None:
        """When `payments` fall within their years. None for a triangle that develops by year."""
        return self._dates(lambda amounts: amounts.sum(axis=0))

    @property
    def payment_dates_by_origin(self) -> PaymentDates | None:
        return self._dates(lambda amounts: amounts)

    def _dates(self, grouped: Callable[[Amounts], Amounts]) -> PaymentDates | None:
        months = self.triangle.development_months
        return PaymentDates.of(grouped(self.triangle.by_month(self.future)), months) if months < 12 else None

    @cached_property
    def yearly_pattern(self) -> Amounts:
        """How the claims of one year of cover are paid, by year from that year."""
        cohorts = np.arange(0, 12, self.triangle.origin_months)
        ages = self.triangle.ages(len(self.developed))
        year_ends = 12 * np.arange((cohorts[-1] + ages[-1] + 11) // 12 + 1)
        paid = np.interp(year_ends - cohorts[:, None], np.append(0, ages), np.append(0, self.developed))
        return np.asarray(np.diff(paid.mean(axis=0)))
