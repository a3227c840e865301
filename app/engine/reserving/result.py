"""What every reserving model returns."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Notice
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import Development
from app.engine.reserving.triangle import Triangle


@dataclass(frozen=True, eq=False)
class PredictionError:
    """Standard errors of the reserve, to ultimate."""

    by_origin: Amounts
    process: float
    parameter: float

    @property
    def total(self) -> float:
        return float(np.hypot(self.process, self.parameter))


@dataclass(frozen=True, eq=False)
class Reserving:
    triangle: Triangle
    choices: Choices
    development: Development
    future: Amounts  # expected payments, origins by periods, those of the tail included; 0 in the past
    developed: Amounts  # the part of the ultimate that is paid by the end of each of those periods
    error: PredictionError | None
    notices: tuple[Notice, ...]

    @cached_property
    def reserves(self) -> Amounts:
        return np.asarray(self.future.sum(axis=1))

    @property
    def ultimates(self) -> Amounts:
        return self.triangle.latest + self.reserves

    @cached_property
    def payments(self) -> Amounts:
        """Future payments by year, next year first."""
        years = self.triangle.payment_years(self.future.shape[1])
        return np.asarray(np.bincount(years.ravel(), self.future.ravel()), dtype=float)

    @cached_property
    def yearly_pattern(self) -> Amounts:
        """How the claims of one year of cover are paid, by year from that year."""
        cohorts = np.arange(0, 12, self.triangle.origin_months)
        years = (cohorts[:, None] + self.triangle.ages(len(self.developed)) - 1) // 12
        paid = np.tile(np.diff(self.developed, prepend=0.0), len(cohorts)) / len(cohorts)
        return np.asarray(np.bincount(years.ravel(), paid), dtype=float)
