"""Death and funeral policies: premiums and expenses at the start of each year, deaths and lapses at its middle."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.capital.life_simplifications import Measures, Strain
from app.engine.curves.curve import Curve
from app.engine.provisions.annuities import AGES
from app.engine.provisions.half_months import STEPS, Flows, Rise, Valuer, at_step
from app.engine.rules import Rules

# A policy's value is linear in these six amounts. Reinsurers share the first three.
_AMOUNTS = 6
DEATH, SURRENDER, PREMIUM, EXPENSE, PREMIUM_EXPENSE, DEATH_EXPENSE = range(_AMOUNTS)
_MOST_PROFILES = 1000  # at a time, which bounds the memory


@dataclass(frozen=True, eq=False)
class Policies:
    """One entry for each row of a segment. Amounts are those of all its policies together."""

    ages: Amounts
    tables: Indices  # each one's row of `death_rates`
    death_rates: Amounts  # tables by whole ages: 1 from a table's last age
    sums_assured: Amounts
    premiums: Amounts
    surrender_values: Amounts
    expenses: Amounts
    expense_ratios: Amounts  # of the premiums
    claims_expense_ratios: Amounts  # of the deaths, and paid with them
    cover_end_ages: Amounts
    premium_end_ages: Amounts
    lapse_rates: Amounts
    indexations: Amounts  # of the sum assured, the surrender value and the expenses, from the second year

    @cached_property
    def years(self) -> int:
        oldest = ((self.death_rates < 1).sum(axis=1) + 1)[self.tables]
        return max(int(np.ceil((np.minimum(oldest, self.cover_end_ages) - np.floor(self.ages)).max())), 1)

    def times(self, factor: float) -> "Policies":
        """With every row standing for so many times as many policies."""
        if factor == 1:
            return self
        found = replace(
            self,
            sums_assured=factor * self.sums_assured,
            premiums=factor * self.premiums,
            surrender_values=factor * self.surrender_values,
            expenses=factor * self.expenses,
        )
        vars(found).update(years=self.years, _sorted=self._sorted, _yearly=factor * self._yearly)
        return found

    @cached_property
    def _sorted(self) -> tuple[Indices, Indices]:
        """The rows by profile, and where each profile starts. A profile's rows differ only in their amounts."""
        ends = (self.cover_end_ages, self.premium_end_ages)
        keys = (self.tables * AGES + self.ages.astype(np.int64), *ends, self.lapse_rates, self.indexations)
        varying = [key for key in keys if (key != key[0]).any()] or [keys[0]]
        order = np.lexsort(varying)
        changes = np.any([np.diff(key[order]) != 0 for key in varying], axis=0)
        return order, np.concatenate([[0], np.flatnonzero(changes) + 1, [len(order)]])

    @cached_property
    def _amounts(self) -> Amounts:
        """Sorted rows, by the six amounts, by the whole ages below and above.

        With deaths spread evenly over each year of age, a life is a mix of those two.
        """
        whole = self.ages.astype(np.int64)
        above = (self.ages - whole) * (1 - self.death_rates[self.tables, whole])
        above /= 1 - (self.ages - whole) + above
        on_premiums, on_deaths = self.expense_ratios * self.premiums, self.claims_expense_ratios * self.sums_assured
        amounts = np.column_stack(
            [self.sums_assured, self.surrender_values, -self.premiums, self.expenses, on_premiums, on_deaths]
        )
        order = self._sorted[0]
        return np.asarray(amounts[order, :, None] * np.column_stack([1 - above, above])[order, None])

    def _blocks(self) -> Iterator["_Profiles"]:
        order, starts = self._sorted
        for first, last in pairwise([*range(0, len(starts) - 1, _MOST_PROFILES), len(starts) - 1]):
            rows = slice(starts[first], starts[last])
            yield _Profiles(self, order[rows], starts[first:last] - starts[first], self._amounts[rows])

    @cached_property
    def _yearly(self) -> Amounts:
        """The six amounts by years."""
        found = np.zeros((_AMOUNTS, self.years))
        for one in self._blocks():
            found += np.einsum("gan,tagn->at", one.totals(), one.due(one.deaths, one.lapses) * one.in_force[:, None])
        return found

    @cached_property
    def flows(self) -> Flows:
        yearly = self._yearly
        expenses = at_step(yearly[EXPENSE] + yearly[PREMIUM_EXPENSE], 0) + at_step(yearly[DEATH_EXPENSE], STEPS // 2)
        benefits = at_step(yearly[DEATH] + yearly[SURRENDER], STEPS // 2)
        return Flows(at_step(-yearly[PREMIUM], 0), benefits, expenses)

    def values(self, curve: Curve, start: int = 0) -> Amounts:
        """Rows by the six amounts. Premiums are negative."""
        found = np.zeros((len(self.ages), _AMOUNTS))
        for one in self._blocks():
            units = one.unit_values(one.deaths, one.lapses, Valuer(curve, self.years, start))
            found[one.rows] = one.by_amount(units[start] * one.in_force[start])
        return found

    def _payable(self, start: int) -> Amounts:
        """Rows by the six amounts: those of the policies in force at that date."""
        found = np.zeros((len(self.ages), _AMOUNTS))
        for one in self._blocks():
            found[one.rows] = one.by_amount(np.stack([(one.in_force * one.insured)[start]] * _AMOUNTS))
        return found

    def capital_at_risk(self, curve: Curve, start: int = 0) -> float:
        """Article 251, row by row."""
        return float(np.maximum(self._payable(start)[:, DEATH] - self.values(curve, start).sum(axis=1), 0).sum())

    def profit_in_future_premiums(self, curve: Curve, start: int = 0) -> float:
        """Article 260: what is lost if the premiums stop, and each policy that pays one is surrendered."""
        values = self.values(curve, start)
        strains = self._payable(start)[:, SURRENDER] - values.sum(axis=1)
        return max(float(strains[values[:, PREMIUM] < 0].sum()), 0.0)

    def rises(self, module: str, curve: Curve, rules: Rules, start: int = 0) -> dict[str, Rise]:
        """Articles 137 to 143, or 152 to 159. A shock counts only the rows whose provision it raises."""
        found: dict[str, Amounts] = {}
        for one in self._blocks():
            for name, change in one.changes(module, Valuer(curve, self.years, start), rules):
                found[name] = found.get(name, 0) + one.raised(change[start:] * one.in_force[start:, None])
        return {name: Rise(*both) for name, both in found.items()}

    def measures(self, curve: Curve, start: int = 0) -> Measures:
        valuer, flows = Valuer(curve, self.years, start), self.flows
        values, payable = self.values(curve, start).sum(axis=1), self._payable(start)
        dying, staying = np.zeros((2, len(self.ages)))
        for one in self._blocks():
            insured = one.in_force * one.insured
            dying[one.rows] = one.by_amount(np.stack([(insured * one.deaths)[start]] * _AMOUNTS))[:, DEATH]
            covered = (one.in_force * one.covered)[start:, :, 0]
            staying[one.rows] = ratio(covered.sum(axis=0), covered[0])[one.profiles]
        sums, strains = payable[:, DEATH], payable[:, SURRENDER] - values

        def strain(members: Mask) -> Strain:
            means = (
                float(ratio(one[members] @ sums[members], sums[members].sum())) for one in (self.lapse_rates, staying)
            )
            return Strain(float(strains[members].sum()), *means)

        on_survival = values > sums
        return Measures(
            capital_at_risk=float(np.maximum(sums - values, 0).sum()),
            death_rate=float(ratio(dying.sum(), sums.sum())),
            death_duration=valuer.duration(at_step(self._yearly[DEATH], STEPS // 2)),
            longevity_provision=float(values[on_survival].sum()),
            longevity_rate=float(ratio(dying[on_survival].sum(), sums[on_survival].sum())),
            duration=valuer.duration(flows.benefits + flows.expenses),
            expenses=valuer.first_year(flows.expenses),
            inflation=float(ratio(self.indexations @ self.expenses, self.expenses.sum())),
            positive_strain=strain(strains > 0),
            negative_strain=strain(strains < 0),
        )


class _Profiles:
    """Some profiles and their rows. Rates are years by profiles by the two whole ages, for each policy in force."""

    def __init__(self, policies: Policies, rows: Indices, starts: Indices, amounts: Amounts) -> None:
        self.rows, self._starts, self._amounts = rows, starts, amounts
        self.profiles = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(rows)))
        first, elapsed = rows[starts][:, None], np.arange(policies.years)[:, None, None]
        ages = policies.ages[first].astype(np.int64) + np.arange(2) + elapsed
        self.deaths = policies.death_rates[policies.tables[first], np.minimum(ages, AGES - 1)]
        self.lapses = policies.lapse_rates[first] * np.ones_like(self.deaths)
        self.covered = np.clip(policies.cover_end_ages[first] - ages, 0, 1)
        self._paying = np.minimum(np.clip(policies.premium_end_ages[first] - ages, 0, 1), self.covered)
        self._indexations = policies.indexations[first] * np.ones(2)
        self.insured = self.covered * (1 + self._indexations) ** elapsed
        staying = np.cumprod((1 - self.deaths) * (1 - self.lapses), axis=0)
        self.in_force = np.concatenate([np.ones_like(staying[:1]), staying[:-1]])

    def due(self, deaths: Amounts, lapses: Amounts) -> Amounts:
        """Years, by the six amounts, by profiles, by the two ages."""
        insured, paying = self.insured, self._paying
        dying, leaving = insured * deaths, insured * (1 - deaths) * lapses
        return np.stack([dying, leaving, paying, insured, paying, dying], axis=1)

    def _discounted(self, deaths: Amounts, lapses: Amounts, valuer: Valuer) -> tuple[Amounts, Amounts]:
        """Each year's flows at its start, and the factor that brings the next year's value back to it."""
        starts, due = valuer.year_starts, self.due(deaths, lapses)
        half_year = (valuer.factors[STEPS // 2 :: STEPS] / starts[:-1])[:, None, None]
        for amount in (DEATH, SURRENDER, DEATH_EXPENSE):
            due[:, amount] *= half_year
        return due, ((1 - deaths) * (1 - lapses) * (starts[1:] / starts[:-1])[:, None, None])[:, None]

    def unit_values(self, deaths: Amounts, lapses: Amounts, valuer: Valuer, growth: Amounts | float = 1.0) -> Amounts:
        """At each date, for one unit of each amount."""
        values, carried = self._discounted(deaths, lapses, valuer)
        carried = carried * growth
        for year in reversed(range(len(values) - 1)):
            values[year] += carried[year] * values[year + 1]
        return values

    def changes(self, module: str, valuer: Valuer, rules: Rules) -> Iterator[tuple[str, Amounts]]:
        """What each shock does to the unit values, if it strikes at each date."""

        def size(name: str) -> float:
            return rules[f"{module}.shock.{name}"]

        deaths, lapses = self.deaths, self.lapses
        base = self.unit_values(deaths, lapses, valuer)
        for name, multiple in (("mortality", 1 + size("mortality")), ("longevity", 1 - size("longevity"))):
            shocked = np.where(deaths < 1, np.minimum(multiple * deaths, 1), 1)
            yield name, self.unit_values(shocked, lapses, valuer) - base
        if lapses.any():
            fall = np.minimum(size("lapse_down") * lapses, size("lapse_down_limit"))
            yield "lapse_up", self.unit_values(deaths, np.minimum((1 + size("lapse_up")) * lapses, 1), valuer) - base
            yield "lapse_down", self.unit_values(deaths, lapses - fall, valuer) - base
        leaving = -base
        leaving[:, SURRENDER] += self.insured
        yield "lapse_mass", size("lapse_mass") * leaving

        growth = np.ones_like(base[0])
        growth[[EXPENSE, DEATH_EXPENSE]] += size("expense_inflation") / (1 + self._indexations)
        growth[PREMIUM_EXPENSE] += size("expense_inflation")
        dearer = (1 + size("expense")) * self.unit_values(deaths, lapses, valuer, growth) - base
        dearer[:, :EXPENSE] = 0
        yield "expense", dearer
        if module == "life":
            struck, carried = self._discounted(np.minimum(deaths + size("catastrophe"), 1), lapses, valuer)
            struck[:-1] += carried[:-1] * base[1:]
            yield "catastrophe", struck - base

    def totals(self, members: Mask | None = None) -> Amounts:
        """The amounts of each profile."""
        amounts = self._amounts if members is None else self._amounts * members[:, None, None]
        return np.asarray(np.add.reduceat(amounts, self._starts))

    def by_amount(self, units: Amounts) -> Amounts:
        """From the unit values at one date, those of each row."""
        return np.asarray(np.einsum("ran,ran->ra", self._amounts, units.transpose(1, 0, 2)[self.profiles]))

    def raised(self, changes: Amounts) -> Amounts:
        """The shared part and the expenses, by dates.

        Today each row counts if its provision rises. Later, so does each profile's group of the rows that count today,
        and its group of the others.
        """
        today = np.einsum(
            "ran,ran->r", self._amounts, np.ascontiguousarray(changes[0].transpose(1, 0, 2))[self.profiles]
        )
        counted = self.totals(today > 0)
        found = np.zeros((2, len(changes)))
        for group in (counted, self._all - counted):
            parts = np.einsum("gan,tagn->atg", group, changes)
            both = np.stack([parts[:EXPENSE].sum(axis=0), parts[EXPENSE:].sum(axis=0)])
            rising = both.sum(axis=0) > 0
            rising[0] = group is counted
            found += (both * rising).sum(axis=2)
        return found

    @cached_property
    def _all(self) -> Amounts:
        return self.totals()
