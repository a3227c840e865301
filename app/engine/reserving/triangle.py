"""A cumulative claims triangle, placed in time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask
from app.engine.notices import Refusal
from app.engine.reserving.codes import ReservingCode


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

    def ahead(self, periods: int) -> Mask:
        """The cells after each origin's last known one."""
        return np.asarray(np.arange(periods) > self.latest_period[:, None])

    def reached(self, periods: int) -> Indices:
        """Each origin's last known column, today and at every year-end until all are complete: dates by origins."""
        years = np.where(self.ahead(periods), self.payment_years(periods), -1)
        return np.array([(years < date).sum(axis=1) - 1 for date in range(years.max() + 2)])

    def by_year(self, future: Amounts) -> Amounts:
        """Future cells added up by origin and by year, next year first."""
        years = self.payment_years(future.shape[1])
        count = int(years.max()) + 1
        cells = years + count * np.arange(len(years))[:, None]
        return np.bincount(cells.ravel(), future.ravel(), count * len(years)).reshape(-1, count).astype(float)

    def by_month(self, future: Amounts) -> Amounts:
        """The same by origin, year and month in which the cell ends. One that is overdue falls in the first period."""
        ahead = self.starts[:, None] + self.ages(future.shape[1]) - self.end
        months = np.where(ahead > 0, ahead, self.development_months) - 1
        count = 12 * (int(months.max()) // 12 + 1)
        cells = months + count * np.arange(len(months))[:, None]
        amounts = np.bincount(cells.ravel(), future.ravel(), count * len(months))
        return amounts.reshape(len(months), -1, 12).astype(float)

    def has_cells_of(self, other: "Triangle") -> bool:
        """The same origins and periods, known up to the same date."""
        periods = [(one.origins, one.periods, one.development_months, one.end) for one in (self, other)]
        return periods[0] == periods[1] and bool((self.latest_period == other.latest_period).all())

    def named(self, rows: Mask) -> tuple[str, ...]:
        return tuple(self.origins[row] for row in np.flatnonzero(rows))

    def row(self, origin: str) -> int:
        if origin not in self.origins:
            raise Refusal(ReservingCode.no_such_origin(origin=origin))
        return self.origins.index(origin)
