"""The expected yearly payments of annuities on one life."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Mask

AGES = 131  # a table holds ages 0 to 130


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

    @cached_property
    def years(self) -> int:
        oldest = (self.death_rates < 1).sum(axis=1) + 1
        return max(int(np.ceil((np.minimum(oldest, self.end_ages) - self.ages).max())), 1)

    def survival(self, multiple: float = 1.0) -> Amounts:
        """The chance of being alive at dates 0 to `years`. Deaths are spread evenly over each year of age.

        `multiple` scales the death rates, and leaves the table's last age where it is.
        """
        rates = np.where(self.death_rates < 1, np.minimum(multiple * self.death_rates, 1), 1)
        survivors = np.hstack([np.ones((len(rates), 1)), np.cumprod(1 - rates, axis=1)])
        whole = self.ages.astype(np.int64)[:, None]
        at_birthdays = np.take_along_axis(survivors, np.minimum(whole + np.arange(self.years + 2), AGES), axis=1)
        part = self.ages[:, None] - whole
        at_dates = (1 - part) * at_birthdays[:, :-1] + part * at_birthdays[:, 1:]
        return np.asarray(at_dates / at_dates[:, :1])

    @cached_property
    def alive(self) -> Amounts:
        return self.survival()

    def payments_given(self, alive: Amounts) -> Amounts:
        """Annuitants by years. In mid-year timing the year's payments go to the mean of those alive at its two ends."""
        return self._due * ((alive[:, :-1] + alive[:, 1:]) / 2 if self.mid_year else alive[:, 1:])

    @cached_property
    def payments(self) -> Amounts:
        return self.payments_given(self.alive)

    @cached_property
    def _due(self) -> Amounts:
        elapsed = np.arange(self.years)
        ages = self.ages[:, None] + elapsed
        served = np.minimum(self.end_ages[:, None], ages + 1) - np.maximum(self.start_ages[:, None], ages)
        return np.asarray(self.amounts[:, None] * (1 + self.indexation[:, None]) ** elapsed * np.maximum(served, 0))

    @property
    def gross_flows(self) -> Amounts:
        return np.asarray((1 + self.expense_ratio) @ self.payments)

    @property
    def ceded_flows(self) -> Amounts:
        return np.asarray(self.ceded_share @ self.payments)


def death_rates(first_age: int, rates: Amounts) -> Amounts:
    """A table's rates over all ages. Nobody outlives its last age, nor the first age whose rate is 1."""
    result = np.ones(AGES)
    result[:first_age] = 0
    result[first_age : first_age + len(rates) - 1] = rates[:-1]
    return np.where(np.maximum.accumulate(result) >= 1, 1.0, result)


def rates_from_survivors(survivors: Amounts) -> Amounts:
    following = np.append(survivors[1:], 0.0)
    return np.asarray(1 - np.divide(following, survivors, out=np.zeros_like(following), where=survivors > 0))
