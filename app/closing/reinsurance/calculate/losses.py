"""A reserved segment's claims, as the treaties see them: the large ones singly, and each year's others together."""

from dataclasses import dataclass

import numpy as np

from app.closing.large_claims.calculate import LargeReserve, calendar_starts
from app.engine.arrays import Amounts, Indices, ratio
from app.engine.large_claims.register import by_year
from app.engine.reinsurance.claims import Losses
from app.engine.reserving.result import Reserving


@dataclass(frozen=True)
class Calendar:
    """The dates of the losses: past year-ends from `first_year`, then today, then the years to come."""

    today: int  # the month at whose start the closing stands
    first_year: int
    years_ahead: int

    @property
    def column(self) -> int:
        """That of today."""
        return (self.today - 1) // 12 - self.first_year

    @property
    def width(self) -> int:
        return self.column + 1 + self.years_ahead


def accident_years(reserving: Reserving, today: int) -> Indices:
    """That of each origin."""
    return calendar_starts(reserving.triangle, today) // 12


def segment_losses(
    number: int, whole: Reserving, large: LargeReserve | None, carried: float, calendar: Calendar
) -> Losses:
    """The known large claims come first, in the order of their register. `carried` is as in `Reinsurance`."""
    triangle, origins = whole.triangle, accident_years(whole, calendar.today)
    years = np.unique(origins)
    members = np.equal.outer(years, origins).astype(float)
    rest = members @ _paths(triangle.latest, whole.future, np.arange(len(origins)), whole, calendar)
    parts = []

    def rows(years: Indices, paid: Amounts, counts: Amounts, is_single: bool) -> None:
        blank, cohorts = np.full(len(years), ""), ((years, 1 - carried), (years - 1, carried))
        for written, weight in (one for one in cohorts if one[1]):
            single, own_shares = np.full(len(years), is_single), np.full(len(years), np.nan)
            segments = np.full(len(years), number)
            parts.append(Losses(segments, years, written, paid, weight * counts, single, blank, blank, own_shares))

    if large:
        parts.append(known := _known(number, large, origins, calendar))
        np.subtract.at(rest, np.searchsorted(years, known.years), known.paid)
    if large and (late := large.unreported):
        counted = large.remaining * late.counts[:, None]
        paying = members @ _paths(np.zeros(len(origins)), counted, np.arange(len(origins)), whole, calendar)
        counts, classes = members @ late.counts, len(late.costs)
        paid = ratio(paying, counts[:, None])[:, None] * late.costs[:, None]
        rows(np.repeat(years, classes), paid.reshape(-1, calendar.width), np.outer(counts, late.chances).ravel(), True)
        rest -= late.mean * paying
    rows(years, rest, np.ones(len(years)), False)
    return Losses.joined(parts)


def _known(number: int, large: LargeReserve, origins: Indices, calendar: Calendar) -> Losses:
    register, triangle, count = large.register, large.whole.triangle, len(large.rows)
    paid = _paths(register.paid * (large.rows >= 0), large.future, large.rows, large.whole, calendar)
    # An index clause needs the years of the earlier payments too.
    ends = calendar_starts(triangle, calendar.today)[:, None] + triangle.ages(triangle.periods)
    columns = np.clip((ends - 1) // 12 - calendar.first_year, 0, calendar.column)[large.rows]
    earlier = by_year(np.diff(large.paid_cells, prepend=0.0), columns, calendar.column + 1)
    paid[:, : calendar.column] = np.cumsum(earlier, axis=1)[:, :-1]
    years, written = origins[large.rows], np.array(register.cells("written", 0), dtype=int)
    return Losses(
        np.full(count, number),
        years,
        np.where(written > 0, written, years),
        paid,
        np.ones(count),
        np.ones(count, dtype=bool),
        np.array(register.cells("event", ""), dtype=str),
        np.array(register.cells("peril", ""), dtype=str),
        np.array(register.cells("surplus_share", np.nan), dtype=float),
    )


def _paths(paid: Amounts, future: Amounts, rows: Indices, whole: Reserving, calendar: Calendar) -> Amounts:
    """Cumulative from today, for amounts by period that belong to these origins."""
    yearly = by_year(future, whole.triangle.payment_years(future.shape[1])[rows], calendar.years_ahead)
    paths = np.zeros((len(paid), calendar.width))
    paths[:, calendar.column :] = np.cumsum(np.column_stack([paid, yearly]), axis=1)
    return paths
