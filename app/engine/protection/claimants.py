"""The open claims of one segment: incapacity, invalidity, pending invalidity and continued death cover."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, Mask, padded, ratio
from app.engine.capital.life_simplifications import Measures
from app.engine.curves.curve import Curve
from app.engine.protection.continuance import Continuance
from app.engine.protection.spells import Pending, Spells, pending, spells
from app.engine.provisions.half_months import STEPS, Flows, Rise, Valuer, dearer_expenses
from app.engine.rules import Rules

PARTS = ("incapacity", "invalidity", "pending_invalidity", "death_waiver")
LATE = "late_claims"


class _Stream(NamedTuple):
    """One kind of payment, to the claimants of one state."""

    part: str
    members: Mask
    timing: Spells | Pending
    expected: Amounts  # for each unit of benefit
    benefits: Amounts


@dataclass(frozen=True, eq=False)
class Claimants:
    """One entry for each claim."""

    invalid: Mask
    entry_ages: Amounts  # on entering the present state
    elapsed: Amounts  # years spent in it
    amounts: Amounts  # yearly
    invalidity_amounts: Amounts
    end_ages: Amounts
    death_benefits: Amounts
    late: Amounts  # how many claims not yet reported each one stands for
    tables: Continuance
    indexation: float = 0.0  # from the second year
    expense_ratio: float = 0.0
    counted: tuple[str, ...] = PARTS  # a triangle provides for the others

    @property
    def years(self) -> int:
        """The annuities of pending invalidity go from any age to any ending age, and start within three years."""
        return int(np.ceil(self.end_ages.max()) - np.floor((self.entry_ages + self.elapsed).min())) + 3

    def statutory(self) -> "Claimants":
        """Whatever gives the best estimate, the statutory provision is that of the listing, without indexation."""
        found = replace(self, indexation=0.0, counted=PARTS)
        vars(found)["_streams"] = self._streams  # they depend on neither
        return found

    @cached_property
    def _streams(self) -> list[_Stream]:
        def in_state(members: Mask) -> tuple[Amounts, Amounts, Amounts]:
            return self.entry_ages[members], self.elapsed[members], self.end_ages[members]

        found = []
        if (members := self.invalid).any():
            own = spells(self.tables.invalidity, 1, *in_state(members))
            found.append(_Stream("invalidity", members, own, own.paid, self.amounts))
            found.append(_Stream("death_waiver", members, own, own.deaths, self.death_benefits))
        if (members := ~self.invalid).any():
            own = spells(self.tables.incapacity, 12, *in_state(members))
            later = pending(self.tables, own, (self.entry_ages + self.elapsed)[members], self.end_ages[members])
            found.append(_Stream("incapacity", members, own, own.paid, self.amounts))
            found.append(_Stream("death_waiver", members, own, own.deaths, self.death_benefits))
            found.append(_Stream("pending_invalidity", members, later, later.annuities.paid, self.invalidity_amounts))
            found.append(_Stream("death_waiver", members, later, later.annuities.deaths, self.death_benefits))
        return [one for one in found if one.benefits[one.members].any()]

    def _counted(self) -> Iterator[_Stream]:
        return (one for one in self._streams if one.part in self.counted)

    @cached_property
    def _index(self) -> Amounts:
        return np.repeat((1 + self.indexation) ** np.arange(self.years), STEPS)

    def _paid(self, weights: Amounts) -> dict[str, Amounts]:
        paid = {part: np.zeros(self.years * STEPS) for part in PARTS}
        for one in self._counted():
            own = (weights * one.benefits)[one.members]
            paid[one.part] += self._index * one.timing.flows(one.expected, own, len(self._index))
        return paid

    @cached_property
    def payments(self) -> Mapping[str, Amounts]:
        """By part and by step, before expenses."""
        late = self._paid(self.late).values() if self.late.any() else ()
        return {**self._paid(np.ones(len(self.amounts))), LATE: sum(late, np.zeros(self.years * STEPS))}

    @cached_property
    def flows(self) -> Flows:
        benefits = np.sum(list(self.payments.values()), axis=0)
        return Flows(0 * benefits, benefits, self.expense_ratio * benefits)

    def benefits_of(self, members: Mask) -> Amounts:
        """By step: those of these claimants, and of the late claims that they stand for."""
        return np.asarray(np.sum(list(self._paid(members * (1 + self.late)).values()), axis=0))

    def values(self, curve: Curve, start: int = 0) -> dict[str, Amounts]:
        """By part and by claimant, before expenses."""
        factors = self._index * Valuer(curve, self.years, start).factors
        found = {part: np.zeros(len(self.amounts)) for part in PARTS}
        for one in self._counted():
            found[one.part][one.members] += one.benefits[one.members] * one.timing.values(one.expected, factors)
        return {**found, LATE: self.late * sum(found.values())}

    def capital_at_risk(self, curve: Curve, start: int = 0) -> float:
        """Article 251: what a death today would cost beyond the provision that it releases."""
        if "death_waiver" not in self.counted:
            return 0.0
        provisions = (1 + self.expense_ratio) * sum(self.values(curve, start).values())
        return float(np.maximum(self.death_benefits * self._still_open(start) - provisions, 0).sum())

    def _still_open(self, start: int) -> Amounts:
        """The chance of being in the present state so many years later."""
        chances = np.zeros(len(self.amounts))
        for one in self._streams:
            period = start * (1 if self.invalid[one.members][0] else 12)
            if isinstance(one.timing, Spells) and period < one.timing.paid.shape[1]:
                chances[one.members] = one.timing.remaining[:, period] * (one.timing.paid[:, period] > 0)
        return chances

    def rises(self, module: str, curve: Curve, rules: Rules, start: int = 0) -> dict[str, Rise]:
        """Articles 137 to 141, or 152 to 158."""

        def size(name: str) -> float:
            return rules[f"{module}.shock.{name}"]

        valuer, tables = Valuer(curve, self.years, start), self.tables
        persisting = (size("recovery_threshold"), size("persistency")) if module == "health.slt" else ()
        incapacity, invalidity = (
            one.with_fewer_recoveries(size("recovery"), *persisting) for one in (tables.incapacity, tables.invalidity)
        )
        passages = (
            (1 + size("disability_first_year"), 1 + size("disability_later")) if not self.invalid.all() else (1, 1)
        )
        shocked = {
            "longevity": tables.with_deaths(1 - size("longevity")),
            "disability": Continuance(incapacity, invalidity, passages),
        }
        if self.death_benefits.any():
            shocked["mortality"] = tables.with_deaths(1 + size("mortality"))
        found = {
            name: self._rise(replace(self, tables=one), valuer, name != "disability") for name, one in shocked.items()
        }
        flows, nothing = self.flows, np.zeros(self.years - start)
        dearer = dearer_expenses(flows.expenses, size("expense"), size("expense_inflation"), self.indexation, valuer)
        capitals = self._paid(1 + self.late)["death_waiver"]
        found["expense"] = Rise(nothing, dearer)
        found["revision"] = Rise(size("revision") * valuer.values(flows.benefits - capitals), nothing)
        if module == "life" and self.death_benefits.any():
            at_risk = size("catastrophe") * self.capital_at_risk(curve, start)
            deaths = valuer.values(capitals)
            found["catastrophe"] = Rise(at_risk * ratio(deaths, deaths[0]), nothing)
        return found

    def _rise(self, shocked: "Claimants", valuer: Valuer, selective: bool) -> Rise:
        """An invalid is shocked again at each date. The loss on those in incapacity follows their provision."""
        rises = np.zeros((len(self.amounts), self.years - valuer.start))
        if self.invalid.any():
            rises[self.invalid] = shocked._invalids_by_date(valuer, self) - self._invalids_by_date(valuer, self)
        if (members := ~self.invalid).any():
            before, after = (sum(one.values(valuer.curve, valuer.start).values()) for one in (self, shocked))
            provision = valuer.values(self.benefits_of(members))
            rises[members] = np.outer(np.subtract(after, before)[members], ratio(provision, provision[0]))
        total = np.asarray((np.maximum(rises, 0) if selective else rises).sum(axis=0))
        return Rise(total, self.expense_ratio * total)

    def _invalids_by_date(self, valuer: Valuer, unshocked: "Claimants") -> Amounts:
        """The value at each date of those who are still invalid by then on the unshocked tables."""
        found = np.zeros((int(self.invalid.sum()), self.years))
        factors = self._index * valuer.factors
        for one, base in zip(self._counted(), unshocked._counted(), strict=True):
            if self.invalid[one.members][0] and isinstance(one.timing, Spells) and isinstance(base.timing, Spells):
                worth = one.benefits[one.members, None] * one.expected * factors[one.timing.steps]
                rebased = ratio(base.timing.remaining, one.timing.remaining)[:, :-1]
                found[:, : worth.shape[1]] += np.cumsum(worth[:, ::-1], axis=1)[:, ::-1] * rebased
        return np.asarray(found / valuer.year_starts[:-1])[:, valuer.start :]

    def measures(self, curve: Curve, start: int = 0) -> Measures:
        """Rates are those of the next twelve months, weighted by the yearly benefits."""
        valuer, flows = Valuer(curve, self.years, start), self.flows
        dying, ending = np.zeros((2, len(self.amounts)))
        for members, state, per_year in (
            (self.invalid, self.tables.invalidity, 1),
            (~self.invalid, self.tables.incapacity, 12),
        ):
            if members.any():
                own = spells(state, per_year, self.entry_ages[members], self.elapsed[members], self.end_ages[members])
                year = slice(start * per_year, (start + 1) * per_year)
                dying[members] = own.deaths[:, year].sum(axis=1)
                ending[members] = (-np.diff(own.remaining, axis=1) - own.passages)[:, year].sum(axis=1)
        open_now = self._still_open(start)

        def average(rates: Amounts, weights: Amounts) -> float:
            return float(ratio(rates @ weights, open_now @ weights))

        provision, duration = valuer.value(flows.outgo), valuer.duration(flows.benefits)
        return Measures(
            capital_at_risk=self.capital_at_risk(curve, start),
            death_rate=average(dying, self.death_benefits),
            death_duration=valuer.duration(padded(self.payments["death_waiver"], len(flows.benefits))),
            longevity_provision=provision,
            longevity_rate=average(dying, self.amounts),
            disability_provision=provision,
            termination_rate=average(ending, self.amounts),
            duration=duration,
            expenses=valuer.first_year(flows.expenses),
            inflation=self.indexation,
        )
