"""The undiscounted cash flows of every segment. Outflows are positive."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.curves.payment_dates import PaymentDates
from app.engine.provisions.dated import DatedFlows
from app.engine.provisions.investment_expenses import InvestmentExpenses
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.programme import InuringTreaty


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Segments by years. Those of cover still to be given are segments by cover years by years."""

    claims: Amounts  # already incurred, with their expenses; for a life line, all its flows
    ceded_claims: Amounts
    cover_claims: Amounts
    ceded_cover_claims: Amounts
    cover_expenses: Amounts
    premiums: Amounts  # to be received
    ceded_premiums: Amounts  # less commissions, and with the reinstatements of claims incurred
    unmanifested: Amounts  # the part of `cover_claims` that no premium to come pays for, before expenses
    net_unmanifested: Amounts  # with its expenses and net of reinsurance, where it bears reserve risk
    modelled: Amounts  # the part of `claims` that comes from the triangles
    ceded_modelled: Amounts
    dates: PaymentDates | None  # of those two parts
    claims_investment: Amounts  # the investment management expenses within `claims`
    cover_investment: Amounts  # and those within `cover_expenses`

    @property
    def dated_claims(self) -> DatedFlows:
        return DatedFlows(self.claims, self.modelled, self.dates)

    @property
    def dated_ceded_claims(self) -> DatedFlows:
        return DatedFlows(self.ceded_claims, self.ceded_modelled, self.dates)

    def net_claims_and(self, others: Amounts | float = 0.0) -> DatedFlows:
        """The net flows of the claims incurred, plus these yearly ones."""
        return DatedFlows(self.claims - self.ceded_claims + others, self.modelled - self.ceded_modelled, self.dates)

    @property
    def net(self) -> DatedFlows:
        return self.net_claims_and(self.premium_provision - self.ceded_premium_provision)

    @property
    def net_outflows(self) -> DatedFlows:
        """Without premiums and administration expenses."""
        return self.net_claims_and((self.cover_claims - self.ceded_cover_claims).sum(axis=1))

    @property
    def premium_provision(self) -> Amounts:
        return np.asarray(self.cover_claims.sum(axis=1) + self.cover_expenses - self.premiums)

    @property
    def ceded_premium_provision(self) -> Amounts:
        return np.asarray(self.ceded_cover_claims.sum(axis=1) - self.ceded_premiums)


@dataclass(frozen=True, eq=False)
class TreatyFlows:
    """One treaty on one segment, by year. Entered flows, listings and the PSNEM are not among them."""

    treaty: InuringTreaty | None  # None for the segment's own ceded share
    claims: Amounts
    reinstatements: Amounts
    cover_claims: Amounts  # cover years by years
    premiums: Amounts
    commissions: Amounts

    @property
    def premium_provision(self) -> Amounts:
        """Article 41(4)(b): every flow but the compensation of claims incurred."""
        return np.asarray(self.cover_claims.sum(axis=0) + self.commissions - self.premiums - self.reinstatements)


def cash_flows(segments: Sequence[Segment], fewest_years: int = 0) -> CashFlows:
    years = max(fewest_years, *(segment.years for segment in segments))
    cover_years = max(max(1 + segment.premiums.later_years, len(segment.unmanifested)) for segment in segments)
    loading = np.array([[1 + segment.claims_expense_ratio] for segment in segments])
    ceded = np.array([[segment.ceded_share] for segment in segments])
    provisioned = np.array([[segment.has_premium_provision] for segment in segments])

    payments = np.array([padded(segment.payments, years) for segment in segments])
    recovered = np.array([padded(segment.ceded_payments, years) for segment in segments])
    cover = np.array([_cover_payments(segment, cover_years, years) for segment in segments]) * provisioned[..., None]
    unmanifested = np.zeros_like(cover)
    for own, segment in zip(unmanifested, segments, strict=True):
        own[: len(segment.unmanifested), : segment.unmanifested.shape[1]] = segment.unmanifested
    cover = cover + unmanifested
    at_risk = np.array([[segment.unmanifested_at_risk] for segment in segments])
    expenses = np.array([segment.premiums.expenses(years) for segment in segments])
    premiums = np.array([segment.premiums.to_receive(years) for segment in segments]) * provisioned
    flows = CashFlows(
        claims=payments * loading + np.array([padded(segment.entered_gross, years) for segment in segments]),
        ceded_claims=recovered + np.array([padded(segment.entered_ceded, years) for segment in segments]),
        cover_claims=cover * loading[..., None],
        ceded_cover_claims=cover * ceded[..., None],
        cover_expenses=expenses * provisioned,
        premiums=premiums,
        ceded_premiums=premiums * ceded,
        unmanifested=unmanifested,
        net_unmanifested=unmanifested * (at_risk * (loading - ceded))[..., None],
        modelled=payments * loading,
        ceded_modelled=recovered,
        dates=PaymentDates.stacked([segment.payment_dates for segment in segments]),
        claims_investment=np.zeros_like(payments),
        cover_investment=np.zeros_like(payments),
    )
    for row, segment in enumerate(segments):
        if segment.renewal or segment.recoveries:
            treaties = treaty_flows(segment, years)
            flows.ceded_cover_claims[row] = segment.ceded_share * unmanifested[row]
            flows.ceded_premiums[row] = 0
            for one in treaties:
                flows.ceded_cover_claims[row, : len(one.cover_claims)] += one.cover_claims
                flows.ceded_premiums[row] += one.premiums + one.reinstatements - one.commissions
        if segment.investment_expenses:
            _add_investment_expenses(flows, row, segment, segment.investment_expenses)
    return flows


def _add_investment_expenses(flows: CashFlows, row: int, segment: Segment, expenses: InvestmentExpenses) -> None:
    if expenses.on_claims:
        claims = DatedFlows(flows.claims[row], flows.modelled[row], segment.payment_dates)
        flows.claims_investment[row] = expenses.on(claims)
    cover = flows.premium_provision[row]
    flows.cover_investment[row] = expenses.on(DatedFlows(cover, np.zeros_like(cover)))
    flows.claims[row] += flows.claims_investment[row]
    flows.cover_expenses[row] += flows.cover_investment[row]


@lru_cache(maxsize=64)
def treaty_flows(segment: Segment, years: int) -> list[TreatyFlows]:
    """A treaty's premium follows the premiums that are recognised, as its recoveries do (Article 41(1))."""
    premiums, cover_years = segment.premiums, 1 + segment.premiums.later_years
    found: dict[InuringTreaty | None, TreatyFlows] = {}

    def of(treaty: InuringTreaty | None) -> TreatyFlows:
        if treaty not in found:
            claims, reinstatements, ceded, commissions = np.zeros((4, years))
            cover = np.zeros((cover_years, years))
            found[treaty] = TreatyFlows(treaty, claims, reinstatements, cover, ceded, commissions)
        return found[treaty]

    for treaty, claims, reinstatements in segment.ceded.by_treaty:
        of(treaty).claims[: len(claims)] += claims
        of(treaty).reinstatements[: len(reinstatements)] += reinstatements
    if segment.cover.cost:
        of(None).premiums[0] += segment.cover.cost
    if not segment.has_premium_provision:
        return list(found.values())
    earned, to_receive = premiums.recognised(years), premiums.to_receive(years)
    unearned = earned.sum() - to_receive.sum()
    for cession, recovered in zip(segment.cover.cessions, segment.cover_recoveries, strict=True):
        own, commission = of(cession.treaty), cession.commission_paid(premiums.loss_ratio)
        for year in np.flatnonzero(earned[:cover_years]):
            own.cover_claims[year, year : year + len(recovered)] += earned[year] * recovered
        # A proportional premium is paid on as it comes in, with its first commission. The rest follows the cover.
        first = cession.share * cession.commission.rate
        own.premiums[:] += cession.share * to_receive + cession.price * earned
        own.premiums[0] += (cession.share - first - cession.prepaid) * unearned
        own.commissions[:] += first * to_receive + (commission - first) * earned
    return list(found.values())


def _cover_payments(segment: Segment, cover_years: int, years: int) -> Amounts:
    """Each cover year's claims, paid along the segment's pattern from that year."""
    payments = np.zeros((cover_years, years))
    costs = segment.premiums.loss_ratio * segment.premiums.recognised(cover_years)
    for year in np.flatnonzero(costs):
        payments[year, year : year + len(segment.pattern)] = costs[year] * segment.pattern
    return payments


def claims_and_expenses(segments: Sequence[Segment], flows: CashFlows) -> tuple[Amounts, Amounts, Amounts, Amounts]:
    """Of the cover to be given, then of the claims incurred. NaN where flows were entered, and cannot be split."""
    loading = np.array([[1 + segment.claims_expense_ratio] for segment in segments])
    entered = np.array([[segment.is_valued_elsewhere] for segment in segments])
    cover = flows.cover_claims.sum(axis=1)
    paid = np.where(entered & (flows.claims != 0), np.nan, (flows.claims - flows.claims_investment) / loading)
    return cover / loading, cover - cover / loading + flows.cover_expenses, paid, flows.claims - paid
