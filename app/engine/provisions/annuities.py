"""The expected yearly payments of annuities, with any reversion."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio

AGES = 131  # a table holds ages 0 to 130


@dataclass(frozen=True, eq=False)
class Reversions:
    """One entry for each annuitant: what a spouse or a child then gets. The two lives are independent."""

    ages: Amounts
    death_rates: Amounts
    amounts: Amounts  # 0 where there is no reversion
    end_ages: Amounts
    not_yet_due: Amounts  # the chance that the annuitant has not died under cover: 1, except in a projection


class Stream(NamedTuple):
    """Yearly amounts, and the chance at each date that they are paid."""

    due: Amounts
    alive: Amounts


@dataclass(frozen=True, eq=False)
class Annuities:
    """One entry for each annuitant."""

    ages: Amounts  # exact, at the valuation date
    death_rates: Amounts  # annuitants by whole ages: 0 before the table's first age, 1 from its last
    amounts: Amounts  # a full year's payments, at next year's level
    indexation: Amounts
    start_ages: Amounts
    end_ages: Amounts
    expense_ratio: Amounts
    ceded_share: Amounts
    revisable: Mask
    mid_year: bool = True
    reversions: Reversions | None = None

    @cached_property
    def years(self) -> int:
        lives: list[Annuities | Reversions] = [self, self.reversions] if self.reversions else [self]
        spans = (np.minimum((one.death_rates < 1).sum(axis=1) + 1, one.end_ages) - one.ages for one in lives)
        return max(*(int(np.ceil(one.max())) for one in spans), 1)

    def streams(self, multiple: float = 1.0, added: float = 0.0) -> list[Stream]:
        """`multiple` scales the death rates, and `added` raises the annuitant's in the next twelve months.

        A reversion is paid while its beneficiary lives, less while the annuitant has not died under cover either.
        """
        alive = _survival(self.ages, self.death_rates, self.years, multiple)
        alive[:, 1:] *= np.maximum(1 - ratio(added, alive[:, 1:2]), 0)
        found = [Stream(self._due(self, self.start_ages), alive)]
        if second := self.reversions:
            due, other = (
                self._due(second, 0 * second.ages),
                _survival(second.ages, second.death_rates, self.years, multiple),
            )
            found += [Stream(due, other), Stream(-due * second.not_yet_due[:, None], other * self._uncovered(alive))]
        return found

    def _uncovered(self, alive: Amounts) -> Amounts:
        """The chance at each date that the annuitant has not died before the ending age."""
        covered = np.clip((self.end_ages - self.ages)[:, None] - np.arange(self.years), 0, 1)
        return np.pad(1 + np.cumsum(covered * np.diff(alive, axis=1), axis=1), ((0, 0), (1, 0)), constant_values=1)

    def paid(self, stream: Stream) -> Amounts:
        """Annuitants by years. In mid-year timing the year's payments go to the mean of those alive at its two ends."""
        due, alive = stream
        return due * ((alive[:, :-1] + alive[:, 1:]) / 2 if self.mid_year else alive[:, 1:])

    @cached_property
    def payments(self) -> Amounts:
        return np.asarray(np.sum([self.paid(one) for one in self.streams()], axis=0))

    def _due(self, life: "Annuities | Reversions", start_ages: Amounts) -> Amounts:
        elapsed = np.arange(self.years)
        ages = life.ages[:, None] + elapsed
        served = np.minimum(life.end_ages[:, None], ages + 1) - np.maximum(start_ages[:, None], ages)
        return np.asarray(life.amounts[:, None] * (1 + self.indexation[:, None]) ** elapsed * np.maximum(served, 0))

    def a_year_on(self) -> "Annuities | None":
        """Each annuity in proportion to the chance that it is still paid. None once all have ended."""
        alive, growth = self.streams()[0].alive, 1 + self.indexation
        later = replace(self, ages=self.ages + 1, amounts=self.amounts * growth * alive[:, 1])
        kept = (alive[:, 1] > 0) & (later.ages < later.end_ages)
        if second := self.reversions:
            amounts = second.amounts * growth * _survival(second.ages, second.death_rates, 1, 1.0)[:, 1]
            waiting = second.not_yet_due * self._uncovered(alive)[:, 1]
            second = replace(second, ages=second.ages + 1, amounts=amounts, not_yet_due=waiting)
            kept |= (amounts > 0) & (second.ages < second.end_ages)
            second = replace(second, **{one.name: getattr(second, one.name)[kept] for one in fields(second)})
        arrays = {
            one.name: getattr(later, one.name)[kept]
            for one in fields(later)
            if one.name not in ("mid_year", "reversions")
        }
        return replace(later, reversions=second, **arrays) if kept.any() else None

    @property
    def gross_flows(self) -> Amounts:
        return np.asarray((1 + self.expense_ratio) @ self.payments)

    @property
    def ceded_flows(self) -> Amounts:
        return np.asarray(self.ceded_share @ self.payments)


def _survival(ages: Amounts, death_rates: Amounts, years: int, multiple: float) -> Amounts:
    """The chance of being alive at dates 0 to `years`. Deaths are spread evenly over each year of age.

    `multiple` scales the death rates, and leaves the table's last age where it is.
    """
    rates = np.where(death_rates < 1, np.minimum(multiple * death_rates, 1), 1)
    survivors = np.hstack([np.ones((len(rates), 1)), np.cumprod(1 - rates, axis=1)])
    whole = ages.astype(np.int64)[:, None]
    at_birthdays = np.take_along_axis(survivors, np.minimum(whole + np.arange(years + 2), AGES), axis=1)
    part = ages[:, None] - whole
    at_dates = (1 - part) * at_birthdays[:, :-1] + part * at_birthdays[:, 1:]
    return ratio(at_dates, at_dates[:, :1])


def death_rates(first_age: int, rates: Amounts) -> Amounts:
    """A table's rates over all ages. Nobody outlives its last age, nor the first age whose rate is 1."""
    result = np.ones(AGES)
    result[:first_age] = 0
    result[first_age : first_age + len(rates) - 1] = rates[:-1]
    return np.where(np.maximum.accumulate(result) >= 1, 1.0, result)


def rates_from_survivors(survivors: Amounts) -> Amounts:
    following = np.append(survivors[1:], 0.0)
    return np.asarray(1 - np.divide(following, survivors, out=np.zeros_like(following), where=survivors > 0))
