"""A cumulative claims triangle, placed in time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices


@dataclass(frozen=True, eq=False)
class Triangle:
    """Origins down, oldest first; development periods across. NaN is unknown and zero is a value.

    Every origin has at least one known cell, and so has the last period.
    """

    origins: tuple[str, ...]
    cumulative: Amounts
    starts: Indices  # the month in which each origin begins; origins may be missing between two rows
    origin_months: int = 12
    development_months: int = 12
    first_age: int = 12  # months from an origin's start to the end of its first period

    @classmethod
    def yearly(cls, cumulative: Amounts, origins: Sequence[str] | None = None) -> "Triangle":
        count = len(cumulative)
        labels = origins or [str(number + 1) for number in range(count)]
        return cls(tuple(labels), np.asarray(cumulative, dtype=float), 12 * np.arange(count))

    @property
    def periods(self) -> int:
        return int(self.cumulative.shape[1])

    @cached_property
    def latest_period(self) -> Indices:
        """The column of each origin's last known cell."""
        return np.asarray(self.periods - 1 - np.argmax(~np.isnan(self.cumulative[:, ::-1]), axis=1))

    @cached_property
    def latest(self) -> Amounts:
        return self.cumulative[np.arange(len(self.origins)), self.latest_period]

    def ages(self, periods: int) -> Indices:
        """Months from an origin's start to the end of each of its first `periods` periods."""
        return self.first_age + self.development_months * np.arange(periods)

    @cached_property
    def end(self) -> int:
        """The month at whose start the latest diagonal closes, on the scale of `starts`."""
        return int(np.max(self.starts + self.ages(self.periods)[self.latest_period]))

    def payment_years(self, periods: int) -> Indices:
        """The future year of each cell, 0 being next year. A cell that is overdue falls in next year."""
        months_ahead = self.starts[:, None] + self.ages(periods) - self.end
        return np.asarray(np.maximum((months_ahead - 1) // 12, 0))
