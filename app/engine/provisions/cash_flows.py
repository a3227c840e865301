"""The undiscounted cash flows of every segment. Outflows are positive."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.curves.payment_dates import PaymentDates
from app.engine.provisions.dated import DatedFlows
from app.engine.provisions.investment_expenses import InvestmentExpenses
from app.engine.provisions.segment import Renewal, Segment


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Segments by years. Those of cover still to be given are segments by cover years by years."""

    claims: Amounts  # already incurred, with their expenses; for a life line, all its flows
    ceded_claims: Amounts
    cover_claims: Amounts
    ceded_cover_claims: Amounts
    cover_expenses: Amounts
    premiums: Amounts  # to be received
    ceded_premiums: Amounts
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


def cash_flows(segments: Sequence[Segment]) -> CashFlows:
    years = max(segment.years for segment in segments)
    cover_years = max(max(1 + segment.premiums.later_years, len(segment.unmanifested)) for segment in segments)
    loading = np.array([[1 + segment.claims_expense_ratio] for segment in segments])
    ceded = np.array([[segment.ceded_share] for segment in segments])
    provisioned = np.array([[segment.has_premium_provision] for segment in segments])

    payments = np.array([padded(segment.payments, years) for segment in segments])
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
        ceded_claims=payments * ceded + np.array([padded(segment.entered_ceded, years) for segment in segments]),
        cover_claims=cover * loading[..., None],
        ceded_cover_claims=cover * ceded[..., None],
        cover_expenses=expenses * provisioned,
        premiums=premiums,
        ceded_premiums=premiums * ceded,
        unmanifested=unmanifested,
        net_unmanifested=unmanifested * (at_risk * (loading - ceded))[..., None],
        modelled=payments * loading,
        ceded_modelled=payments * ceded,
        dates=PaymentDates.stacked([segment.payment_dates for segment in segments]),
        claims_investment=np.zeros_like(payments),
        cover_investment=np.zeros_like(payments),
    )
    for row, segment in enumerate(segments):
        if segment.renewal:
            renewed = _renewed(segment, segment.renewal, cover_years, years)
            flows.ceded_cover_claims[row] = renewed[0] + segment.ceded_share * unmanifested[row]
            flows.ceded_premiums[row] = renewed[1]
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


def _renewed(segment: Segment, renewal: Renewal, cover_years: int, years: int) -> tuple[Amounts, Amounts]:
    """Ceded claims and premiums. The unearned premium is taken back from the old reinsurers, and ceded anew."""
    claims = renewal.share * _cover_payments(segment, cover_years, years)
    for year, earned in enumerate(segment.premiums.recognised(1 + segment.premiums.later_years)):
        claims[year, year : year + len(renewal.recoveries)] += earned * renewal.recoveries
    rate, to_receive = renewal.share + renewal.price - renewal.commission, segment.premiums.to_receive(years)
    premiums, unearned = rate * to_receive, segment.premiums.recognised(years).sum() - to_receive.sum()
    premiums[0] += (rate - segment.ceded_share) * unearned + renewal.cost
    return claims, premiums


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
