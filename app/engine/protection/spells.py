"""What a claimant is expected to be paid for each unit of benefit, in her present state and in the next."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Indices, ratio
from app.engine.protection.continuance import MONTHS, Continuance, State, interpolated
from app.engine.provisions.half_months import STEPS


@dataclass(frozen=True, eq=False)
class Spells:
    """Claimants by periods, counted from the valuation date. The last period may be a short one."""

    steps: Indices  # the middle of each period
    remaining: Amounts  # the chance of being in the state at its start, and at the end of the last
    paid: Amounts  # in years of benefit
    deaths: Amounts
    passages: Amounts

    def values(self, amounts: Amounts, factors: Amounts) -> Amounts:
        return np.asarray((amounts * factors[self.steps]).sum(axis=1))

    def flows(self, amounts: Amounts, weights: Amounts, length: int) -> Amounts:
        return np.bincount(self.steps.ravel(), (weights[:, None] * amounts).ravel(), length).astype(float)


def spells(state: State, per_year: int, entry_ages: Amounts, elapsed: Amounts, end_ages: Amounts) -> Spells:
    """`elapsed` is the time spent in the state, in years."""
    spent = per_year * elapsed[:, None]
    end = np.maximum(np.minimum(per_year * (end_ages - entry_ages)[:, None], state.exits.shape[1]), spent)
    count = max(int(np.ceil((end - spent).max(initial=0))), 1)
    bounds = np.minimum(spent + np.arange(count + 1), end)
    lengths = np.diff(bounds, axis=1)
    stayers, living = (interpolated(one, entry_ages, bounds) for one in (state.remaining, state.living))
    remaining = ratio(stayers, stayers[:, :1])
    passed = interpolated(state.passed, entry_ages, bounds) if state.passages.any() else np.zeros_like(bounds)
    return Spells(
        steps=np.rint(STEPS / per_year * (np.arange(count) + np.maximum(lengths, 1 / 12) / 2)).astype(np.int64),
        remaining=remaining,
        paid=lengths / per_year * (remaining[:, :-1] + remaining[:, 1:]) / 2,
        deaths=remaining[:, :-1] * ratio(-np.diff(living, axis=1), living[:, :-1]),
        passages=ratio(np.diff(passed, axis=1), stayers[:, :1]),
    )


@dataclass(frozen=True, eq=False)
class Pending:
    """The invalidity that may follow incapacity.

    An annuity that starts between two whole ages is interpolated between theirs. So a few hundred annuities serve
    every claimant, whatever their number.
    """

    annuities: Spells  # from each whole age to each end age
    younger: Indices  # claimants by months: the annuity of the whole age below; the next is that of the age above
    weights: tuple[Amounts, Amounts]  # the chance of starting each of the two

    def values(self, amounts: Amounts, factors: Amounts) -> Amounts:
        months = np.arange(self.younger.shape[1])
        worth = (amounts[:, None] * factors[self._steps]).sum(axis=2)
        below, above = self.weights
        return np.asarray((below * worth[self.younger, months] + above * worth[self.younger + 1, months]).sum(axis=1))

    def flows(self, amounts: Amounts, weights: Amounts, length: int) -> Amounts:
        months = self.younger.shape[1]
        started = np.zeros(len(amounts) * months)
        for up, one in enumerate(self.weights):
            cells = (self.younger + up) * months + np.arange(months)
            started += np.bincount(cells.ravel(), (weights[:, None] * one).ravel(), len(started))
        paid = started.reshape(-1, months, 1) * amounts[:, None]
        return np.bincount(self._steps.ravel(), paid.ravel(), length).astype(float)

    @property
    def _steps(self) -> Indices:
        """Annuities by months of their start, by years."""
        starts = (2 * np.arange(self.younger.shape[1]) + 1) * STEPS // 24
        return np.asarray(self.annuities.steps[:, None] + starts[:, None])


def pending(tables: Continuance, incapacity: Spells, ages: Amounts, end_ages: Amounts) -> Pending:
    """`ages` are those at the valuation date."""
    months = np.arange(min(incapacity.passages.shape[1], MONTHS))
    multiples = np.where(months < 12, *tables.passage_multiples)
    passages = incapacity.passages[:, : len(months)]
    # A shock cannot make invalidity more than certain.
    most = np.maximum(passages.sum(axis=1, keepdims=True), 1)
    passages = multiples * passages * most / np.maximum((multiples * passages).sum(axis=1, keepdims=True), most)

    end_ages = np.round(12 * end_ages) / 12  # to the month, or each claimant would need annuities of her own
    ends, kinds = np.unique(end_ages, return_inverse=True)
    entries = np.minimum(ages[:, None] + (months + 0.5) / 12, end_ages[:, None])
    whole = entries.astype(np.int64)
    youngest = int(whole.min()) if whole.size else 0
    listed = np.arange(youngest, int(whole.max(initial=0)) + 2, dtype=float)
    starts, stops = np.tile(listed, len(ends)), np.repeat(ends, len(listed))
    annuities = spells(tables.invalidity, 1, np.minimum(starts, stops), np.zeros_like(starts), stops)
    above = ratio(entries - whole, np.minimum(whole + 1, end_ages[:, None]) - whole)
    younger = kinds[:, None] * len(listed) + whole - youngest
    return Pending(annuities, younger, (passages * (1 - above), passages * above))
