"""All that is kept of the members: exposures by year and age, and the numbers at risk by quarter of age.

A population is one sex of one group. An age is a number of days over 365.25.
"""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.mortality.members import Members, new_year, year_of
from app.engine.provisions.annuities import AGES

STEPS = 4  # in a year of age
FEWEST_IN_A_CELL = 3

_YEAR = 1461  # in quarters of a day, which keeps the sums exact
_DAYS = AGES * _YEAR // 4 + 2


@dataclass(frozen=True, eq=False)
class Exposures:
    """Populations by calendar years by ages."""

    years: Indices
    central: Amounts  # years lived under observation
    initial: Amounts  # the same, with each death counted to the next birthday, or to the end of the period
    deaths: Amounts


@dataclass(frozen=True, eq=False)
class RiskSets:
    """Populations by steps of age. A step in which nobody dies is empty.

    The number at risk is the mean of those seen just before each death of the step, with its earlier deaths put
    back. So a step with one death, or with no entry or exit between its deaths, loses nothing.
    """

    at_risk: Amounts
    deaths: Amounts

    @property
    def mean_at_risk(self) -> Amounts:
        """Over the deaths of the step, as they leave one after the other."""
        total = self.deaths.sum(axis=0)
        return self.at_risk - self.deaths * ratio(total - 1, 2 * total)


def exposures(members: Members, populations: Indices, count: int, last_day: int) -> tuple[Exposures, int]:
    """Rounded, and how many cells are rounded to a tenth: a lone member's exposure would give away a birthday."""
    first, last = year_of(np.array([members.entries.min(), members.exits.max()])).tolist()
    size = count * AGES
    central, remaining, deaths, heads = np.zeros((4, last - first + 1, size))
    for index, year in enumerate(range(first, last + 1)):
        start, stop = new_year(year), new_year(year + 1)
        there = np.flatnonzero((members.entries < stop) & (members.exits >= start))
        births, exits, offsets = members.births[there], members.exits[there], populations[there] * AGES
        young = 4 * (np.maximum(members.entries[there], start) - births)
        old = 4 * (np.minimum(exits + 1, stop) - births)
        low, high = young // _YEAR, (old - 1) // _YEAR
        before, after = young - low * _YEAR, (high + 1) * _YEAR - old
        low, high = low + offsets, high + offsets
        leaving = np.bincount(high, minlength=size)
        heads[index] = np.cumsum(np.bincount(low, minlength=size) - leaving) + leaving
        central[index] = heads[index] * _YEAR - np.bincount(low, before, size) - np.bincount(high, after, size)
        died = members.died[there] & (exits < stop)
        deaths[index] = np.bincount(high[died], minlength=size)
        remaining[index] = np.bincount(high[died], np.minimum(after[died], 4 * (last_day - exits[died])), size)
    thin = (heads > 0) & (heads < FEWEST_IN_A_CELL)

    def rounded(quarter_days: Amounts) -> Amounts:
        years = quarter_days / _YEAR
        years = np.where(thin, np.round(years, 1), np.round(years, 2))
        return np.where(deaths > 0, np.maximum(years, 0.01), years)

    parts = (rounded(central), rounded(central + remaining), deaths)
    shaped = (part.reshape(-1, count, AGES).swapaxes(0, 1) for part in parts)
    return Exposures(np.arange(first, last + 1), *shaped), int(thin.sum())


def risk_sets(members: Members, populations: Indices, count: int) -> RiskSets:
    def by_day(ages: Indices, chosen: Mask | slice) -> Indices:
        return np.bincount((populations * _DAYS + ages)[chosen], minlength=count * _DAYS).reshape(count, _DAYS)

    young, old = members.entries - members.births, members.exits + 1 - members.births
    present = np.cumsum(by_day(young + 1, slice(None)) - by_day(old + 1, slice(None)), axis=1)
    dying = by_day(old, members.died)
    days = np.flatnonzero(dying.any(axis=0))
    present, dying = present[:, days], dying[:, days]
    steps = (4 * STEPS * days - 1) // _YEAR
    earlier = np.cumsum(dying, axis=1) - dying
    earlier -= earlier[:, np.searchsorted(steps, steps)]

    def by_step(rows: Indices) -> Amounts:
        return np.array([np.bincount(steps, row, STEPS * AGES) for row in rows], float)

    deaths = by_step(dying)
    at_risk = ratio(by_step((present + earlier) * dying.sum(axis=0)), deaths.sum(axis=0))
    return RiskSets(np.maximum(np.round(at_risk, 2), deaths), deaths)
