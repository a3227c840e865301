"""The five tables of incapacity and invalidity, as rates by age on entry and by time spent."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, ratio

MONTHS = 36  # incapacity lasts no longer
LAST_END_AGE = 75  # the tables are extended as far as this
YOUNGEST, OLDEST = 16, 70  # the ages at which a claim may start


@dataclass(frozen=True, eq=False)
class DurationTable:
    """As it is published: ages on entry by periods, with NaN where a row has stopped."""

    first_age: int
    cells: Amounts

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.cells) - 1

    def exits(self) -> Amounts:
        """From survivors: the share that leaves during each period."""
        return np.asarray(1 - ratio(self.cells[:, 1:], self.cells[:, :-1]))

    def extended(self, rates: Amounts, periods: int) -> Amounts:
        """For every age. A row goes on at its last rate, and an age outside the table takes the nearest row."""
        last = np.isfinite(rates).sum(axis=1, keepdims=True) - 1
        filled = np.take_along_axis(rates, np.minimum(np.arange(periods), last), axis=1)
        return np.asarray(filled[np.clip(np.arange(LAST_END_AGE + 2) - self.first_age, 0, len(rates) - 1)])


@dataclass(frozen=True, eq=False)
class State:
    """Incapacity, by months, or invalidity, by years: rates by whole age on entry and by period."""

    exits: Amounts  # for any cause
    deaths: Amounts
    passages: Amounts  # to invalidity

    @cached_property
    def remaining(self) -> Amounts:
        return _survivors(self.exits)

    @cached_property
    def living(self) -> Amounts:
        return _survivors(self.deaths)

    @cached_property
    def passed(self) -> Amounts:
        """Those who have become invalid so far."""
        return np.pad(np.cumsum(self.passages * self.remaining[:, :-1], axis=1), ((0, 0), (1, 0)))

    @property
    def recoveries(self) -> Amounts:
        """The exits that are neither deaths nor passages to invalidity."""
        return np.asarray(np.maximum(self.exits - self.deaths - self.passages, 0))

    def with_deaths(self, multiple: float) -> "State":
        among_exits = np.clip(self.exits - self.passages, 0, self.deaths)
        exits = np.minimum(self.exits + (multiple - 1) * among_exits, 1)
        return State(exits, np.minimum(multiple * self.deaths, 1), self.passages)

    def with_fewer_recoveries(self, fall: float, threshold: float = np.inf, persistency: float = 0.0) -> "State":
        """Article 139(c), or Article 156(c) and (d): from the threshold on, it is persistency that rises."""
        rates = self.recoveries
        fewer = np.where(rates < threshold, fall * rates, persistency * (1 - rates))
        return replace(self, exits=self.exits - fewer)


@dataclass(frozen=True, eq=False)
class Continuance:
    incapacity: State
    invalidity: State
    passage_multiples: tuple[float, float] = (1.0, 1.0)  # in the next twelve months, and later

    def with_deaths(self, multiple: float) -> "Continuance":
        return Continuance(self.incapacity.with_deaths(multiple), self.invalidity.with_deaths(multiple))


def continuance(
    incapacity: DurationTable,
    passage: DurationTable,
    invalidity: DurationTable,
    incapacity_mortality: DurationTable,
    invalidity_mortality: DurationTable,
    exit_scale: float = 1.0,
    passage_scale: float = 1.0,
    death_scale: float = 1.0,
) -> Continuance:
    """The passage table counts among the same entrants as the incapacity table."""

    def rates(table: DurationTable, periods: int, scale: float) -> Amounts:
        return np.asarray(np.minimum(scale * table.extended(table.exits(), periods), 1))

    stayers = incapacity.extended(incapacity.cells, MONTHS)[passage.first_age : passage.last_age + 1]
    passages = passage.extended(ratio(passage.cells[:, :MONTHS], stayers), MONTHS)
    years = LAST_END_AGE + 1 - YOUNGEST
    return Continuance(
        State(
            rates(incapacity, MONTHS, exit_scale),
            rates(incapacity_mortality, MONTHS, death_scale),
            np.minimum(passage_scale * passages, 1),
        ),
        State(
            rates(invalidity, years, exit_scale),
            rates(invalidity_mortality, years, death_scale),
            np.zeros((LAST_END_AGE + 2, years)),
        ),
    )


def interpolated(table: Amounts, ages: Amounts, periods: Amounts) -> Amounts:
    """Linearly, between whole ages and whole periods. `periods` has one row for each of `ages`."""
    age = ages.astype(np.int64)
    rows = table[age] + (ages - age)[:, None] * (table[age + 1] - table[age])
    period = np.minimum(periods.astype(np.int64), table.shape[1] - 2)
    before, after = (np.take_along_axis(rows, period + step, axis=1) for step in (0, 1))
    return np.asarray(before + (periods - period) * (after - before))


def _survivors(rates: Amounts) -> Amounts:
    return np.pad(np.cumprod(1 - rates, axis=1), ((0, 0), (1, 0)), constant_values=1)
