"""A year of underwriting on many paths. Arrays are paths by segments, then by years of payment.

Only the distance from the plan is kept, so what no shock moves is left out: the plan's whole closing holds it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.orsa.paths.responses import beyond_plan, over_plan
from app.engine.orsa.shocks import Shocks
from app.engine.orsa.underwriting import Business, Terms, listed_year, shocked_terms
from app.engine.provisions.segment import Segment

_LOSS_RATIOS = np.append(np.linspace(0, 1.5, 151), 10)  # at which a sliding commission is measured


class Ceding(NamedTuple):
    """What reinsurance takes of a unit of premium."""

    claims: Amounts  # by year of collection
    premium: Amounts  # less the commission, as the provisions value it
    paid: Amounts  # the same, as the year pays it
    prepaid: Amounts
    retention: Amounts


@dataclass(frozen=True, eq=False)
class Reserves:
    """What a year-end hands on to the next year."""

    payments: Amounts  # before their expenses
    recoveries: Amounts
    dearer: Amounts  # the factor on today's entered flows and PSNEM
    unearned: Amounts
    advanced: Amounts  # the cash that unearned premiums have left, net of acquisition and of reinsurers
    booked: Amounts  # by path, net


@dataclass(frozen=True, eq=False)
class Underwritten:
    """Amounts and flows are those beyond the plan's."""

    reserves: Reserves
    now: Terms
    coming: Terms
    written: Amounts  # the factor on the plan's written premiums
    past_retention: Amounts
    ceding: Ceding  # of the coming year
    cash: Amounts  # by path
    provided: Amounts  # by path: the year's change in the booked provisions, net
    modelled: Amounts  # net flows of the claims that the triangles' dates apply to
    others: Amounts  # and of the other claims incurred
    ceded: Amounts  # of both
    cover: Amounts  # the flows of the premium provision
    ceded_cover: Amounts
    net_cover_claims: Amounts


class PathsUnderwriting:
    """`planned` holds the segments at each of the plan's year-ends, today first."""

    def __init__(
        self, planned: Sequence[Sequence[Segment]], business: Sequence[Sequence[Business]], fixed_expenses: float
    ) -> None:
        self._planned, self._business, self._fixed = planned, business, fixed_expenses
        self._today = today = planned[0]
        self._provisioned = np.array([one.has_premium_provision for one in today])
        self._non_life = np.array([not one.line.is_life for one in today])
        self._loading = np.array([1 + one.claims_expense_ratio for one in today])
        self.years = max((one.years for year in planned for one in year if one.has_premium_provision), default=2)
        self._patterns = self._rows([_pattern(one) for one in today])

    def _rows(self, flows: Sequence[Amounts]) -> Amounts:
        return np.array([padded(one[: self.years], self.years) for one in flows])

    def opening(self, count: int) -> Reserves:
        shape = count, len(self._today)
        payments, recoveries = (
            np.broadcast_to(self._rows(flows) * self._provisioned[:, None], (*shape, self.years))
            for flows in ([one.payments for one in self._today], [one.ceded_payments for one in self._today])
        )
        unearned = np.ones(shape) * [one.premiums.unearned for one in self._today]
        return Reserves(payments, recoveries, np.ones(shape), unearned, np.zeros(shape), np.zeros(count))

    def year(self, before: Reserves, shocks: Shocks, rank: int) -> Underwritten:
        now = shocked_terms(self._business[rank - 1], shocks, rank, self._fixed)
        coming = shocked_terms(self._business[rank], shocks, rank + 1, self._fixed, foreseen=True)
        ceding, next_ceding = self._ceding(rank - 1, now), self._ceding(rank, coming)
        opening, closing = self._planned[rank - 1], self._planned[rank]
        listed = [0.0 if one.has_premium_provision else listed_year(one)[0] for one in opening]
        earned = np.maximum(now.premiums - listed, 0) * (self._provisioned | (now.loss_ratio > 0))

        dearer = (1 + shocks.reserves[:, rank - 1]) * (1 + shocks.inflation[:, rank - 1, None])
        dearer = np.where(self._non_life, np.maximum(dearer, 0), 1.0)
        payments = before.payments * dearer[..., None] + (now.loss_ratio * earned)[..., None] * self._patterns
        recoveries = before.recoveries * dearer[..., None] + earned[..., None] * ceding.claims
        dearer = before.dearer * dearer
        gross, ceded = ((dearer - 1)[..., None] * one for one in self._entered(opening))
        modelled = beyond_plan(payments * self._loading[:, None] - recoveries)

        scale = over_plan(coming.premiums) * self._provisioned
        acquisition = np.minimum([one.premiums.acquisition_ratio for one in self._today], coming.expense_ratio)
        unearned = scale * [one.premiums.unearned for one in closing]
        advanced = beyond_plan(unearned * (1 - acquisition - next_ceding.prepaid))
        net_claims = modelled + gross - ceded
        cash = beyond_plan(earned * (1 - now.expense_ratio - ceding.paid)) + advanced - before.advanced
        booked = (net_claims[..., 1:].sum(axis=-1) + beyond_plan(unearned * (1 - next_ceding.prepaid))).sum(axis=-1)

        payments, recoveries = _a_year_on(payments), _a_year_on(recoveries)
        return Underwritten(
            Reserves(payments, recoveries, dearer, unearned, advanced, booked),
            now,
            coming,
            over_plan(now.premiums + unearned - before.unearned),
            np.where([bool(one.renewal) for one in closing], ceding.retention, next_ceding.retention),
            next_ceding,
            (cash - net_claims[..., 0]).sum(axis=-1),
            booked - before.booked,
            _a_year_on(modelled),
            _a_year_on(gross - ceded),
            beyond_plan(recoveries) + _a_year_on(ceded),
            *self._cover(closing, coming, next_ceding, acquisition, scale),
        )

    def _entered(self, segments: Sequence[Segment]) -> tuple[Amounts, Amounts]:
        """The gross and the ceded flows of the claims that no triangle models."""
        later = self._rows([one.unmanifested.sum(axis=0) for one in segments])
        gross = self._rows([one.entered_gross for one in segments]) + later * self._loading[:, None]
        shares = np.array([[one.ceded_share] for one in segments])
        return gross, self._rows([one.entered_ceded for one in segments]) + later * shares

    def _cover(
        self, segments: Sequence[Segment], coming: Terms, ceding: Ceding, acquisition: Amounts, scale: Amounts
    ) -> list[Amounts]:
        """The flows of the premium provision, gross and ceded, and its net claims."""
        recognised = np.array([one.premiums.recognised(self.years) for one in segments])
        received = recognised - np.array([one.premiums.to_receive(self.years) for one in segments])
        claims = _over_cover_years((coming.loss_ratio * self._loading)[..., None] * self._patterns, recognised)
        recovered = _over_cover_years(ceding.claims, recognised)
        gross = claims + (coming.expense_ratio - 1)[..., None] * recognised + (1 - acquisition)[..., None] * received
        ceded = recovered - ceding.premium[..., None] * recognised + ceding.prepaid[..., None] * received
        return [beyond_plan(scale[..., None] * one) for one in (gross, ceded, claims - recovered)]

    def _ceding(self, row: int, terms: Terms) -> Ceding:
        shape = terms.premiums.shape
        found = Ceding(np.zeros((*shape, self.years)), *np.zeros((4, *shape)))
        for number, planned in enumerate(self._business[row]):
            for share in np.unique(terms.ceded_share[:, number]).tolist():
                paths = terms.ceded_share[:, number] == share
                business, claims, commissions = _treaties(planned, share, self._today[number], self.years)
                loss_ratios, cover = terms.loss_ratio[paths, number], business.cover
                premium = cover.share + cover.price - np.interp(loss_ratios, _LOSS_RATIOS, commissions)
                paid = premium if business.renewal else share * (1 - business.commission) + business.excess_cost
                own = claims[0] + loss_ratios[:, None] * claims[1], premium, paid, cover.prepaid, cover.retention
                for values, value in zip(found, own, strict=True):
                    values[paths, number] = value
        return found


@lru_cache(maxsize=256)
def _treaties(planned: Business, share: float, segment: Segment, years: int) -> tuple[Business, Amounts, Amounts]:
    """At this quota share: the recoveries that are fixed and those per point of loss ratio, and the commissions."""
    business, claims = planned.ceding(share), np.zeros((2, years))
    cover = business.cover
    for cession in cover.cessions:
        fixed, whole = (padded(cession.claims(one, _pattern(segment))[:years], years) for one in (0.0, 1.0))
        claims += fixed, whole - fixed
    if any(one.commission.highest is not None or one.commission.profit_share for one in cover.cessions):
        return business, claims, np.array([cover.commission_paid(one) for one in _LOSS_RATIOS.tolist()])
    return business, claims, np.full(len(_LOSS_RATIOS), cover.commission_paid(0.0))


def _pattern(segment: Segment) -> Amounts:
    return segment.pattern if segment.has_premium_provision else np.ones(1)


def _a_year_on(flows: Amounts) -> Amounts:
    return np.concatenate([flows[..., 1:], np.zeros_like(flows[..., :1])], axis=-1)


def _over_cover_years(per_unit: Amounts, premiums: Amounts) -> Amounts:
    """Each year's premiums bring these flows, from that year on."""
    flows, years = np.zeros_like(per_unit), per_unit.shape[-1]
    for year in np.flatnonzero(premiums.any(axis=0)):
        flows[..., year:] += premiums[:, year, None] * per_unit[..., : years - year]
    return flows
