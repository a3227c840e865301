"""A segment's register of large claims: what it takes out of a triangle, and what it has still to pay."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Indices, ratio
from app.engine.reserving.triangle import Triangle

_APART = 1e5  # months, more than any calendar holds


@dataclass(frozen=True, eq=False)
class States:
    """Each claim as it stood at one or more dates, sorted by claim and then by date."""

    claims: Indices
    months: Indices  # of the calendar, at whose start it stood so
    paid: Amounts
    incurred: Amounts

    @property
    def firsts(self) -> Indices:
        return np.flatnonzero(np.diff(self.claims, prepend=-1))

    @property
    def lasts(self) -> Indices:
        return np.flatnonzero(np.diff(self.claims, append=-1))


def in_cells(states: States, amounts: Amounts, triangle: Triangle, rows: Indices, starts: Indices) -> Amounts:
    """Claims by development periods, from their `amounts` in each state. `starts` are the origins' calendar months.

    Before its first state, a claim is taken to have developed like its origin, which leaves the link ratios alone.
    """
    dates = (starts[:, None] + triangle.ages(triangle.periods))[rows]
    first, last = states.months[states.firsts, None], states.months[states.lasts, None]
    apart = _APART * np.arange(len(rows))[:, None]
    known = np.interp(np.clip(dates, first, last) + apart, states.months + _APART * states.claims, amounts)
    cumulative = triangle.cumulative[rows]
    columns = np.minimum((dates < first).sum(axis=1), triangle.latest_period[rows])
    reference = cumulative[np.arange(len(rows)), columns]
    reference = np.where(np.isnan(reference), triangle.latest[rows], reference)
    developed = np.clip(ratio(np.nan_to_num(cumulative), reference[:, None]), 0, 1)
    is_early = (dates < first) & ~triangle.ahead(triangle.periods)[rows]
    is_early[np.arange(len(rows)), triangle.latest_period[rows]] = False
    return np.asarray(known * np.where(is_early, developed, 1.0))


def by_origin(amounts: Amounts, rows: Indices, origins: int) -> Amounts:
    totals = np.zeros((origins, amounts.shape[1]))
    np.add.at(totals, rows, amounts)
    return totals


def payment_shares(triangle: Triangle, remaining: Amounts, rows: Indices, waits: Indices) -> Amounts:
    """Claims by periods: how each one's reserve is paid.

    It follows its origin's `remaining` pattern, unless `waits` gives the future year that settles it, from 0.
    """
    is_dated, per_year = waits >= 0, 12 // triangle.development_months
    ahead = triangle.end + 12 * waits + 6 - triangle.starts[rows] - triangle.first_age
    columns = np.maximum(-(-ahead // triangle.development_months), triangle.latest_period[rows] + 1)
    shares = np.zeros((len(rows), max(remaining.shape[1], int(columns[is_dated].max(initial=0)) + per_year)))
    shares[~is_dated, : remaining.shape[1]] = remaining[rows[~is_dated]]
    shares[is_dated, columns[is_dated]] = 1
    return shares


def by_year(amounts: Amounts, years: Indices, count: int) -> Amounts:
    """Each row's amounts, added up by the year of each cell, from 0."""
    cells = years + count * np.arange(len(amounts))[:, None]
    return np.bincount(cells.ravel(), amounts.ravel(), count * len(amounts)).reshape(-1, count).astype(float)


def above(paid: Amounts, future: Amounts, threshold: float) -> Amounts:
    """The part of each future payment that a triangle capped at `threshold` does not hold."""
    cumulative = paid[:, None] + np.cumsum(np.pad(future, ((0, 0), (1, 0))), axis=1)
    return np.diff(np.maximum(cumulative - threshold, 0))
