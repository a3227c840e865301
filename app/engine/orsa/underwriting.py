"""One year of underwriting: the technical account, and the segments as the next closing finds them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, padded, ratio
from app.engine.orsa.shocks import Shocks
from app.engine.provisions.boundaries import Boundary
from app.engine.provisions.cash_flows import cash_flows
from app.engine.provisions.half_months import by_year
from app.engine.provisions.segment import Premiums, Segment
from app.engine.reinsurance.claims import Recoveries
from app.engine.reinsurance.cover import Renewal

_LEAST_LOSS_RATIO = 1e-12  # 0 stands for a life segment that takes no new business
_NONE = np.zeros(1)


@dataclass(frozen=True)
class Business:
    """One segment in one year. The ratios are on gross earned premiums, and the commission on ceded ones."""

    premiums: float
    loss_ratio: float
    expense_ratio: float
    ceded_share: float
    commission: float = 0.0
    excess_cost: float = 0.0  # of non-proportional cover, less what it recovers in a normal year
    renewal: Renewal | None = None  # the treaties behind those three, where the closing values them

    @property
    def cover(self) -> Renewal:
        return self.renewal or Renewal.flat(self.ceded_share)

    def ceding(self, share: float) -> "Business":
        """With another quota share, on the same terms."""
        if share == self.ceded_share:
            return self
        return replace(self, ceded_share=share, renewal=self.renewal and self.renewal.planned(share, None, None))


class Terms(NamedTuple):
    """Those of a year's business that a shock can move. The last axis holds the segments."""

    premiums: Amounts
    loss_ratio: Amounts
    expense_ratio: Amounts
    ceded_share: Amounts


@dataclass(frozen=True)
class Technical:
    """What one year brings in and pays out, each as a positive amount."""

    received: float = 0.0
    claims_paid: float = 0.0  # with the expenses of handling them
    expenses: float = 0.0
    premiums_ceded: float = 0.0
    recovered: float = 0.0  # with commissions

    def __add__(self, other: "Technical") -> "Technical":
        return Technical(*(getattr(self, one.name) + getattr(other, one.name) for one in fields(self)))

    @property
    def cash(self) -> float:
        return self.received - self.claims_paid - self.expenses - self.premiums_ceded + self.recovered


def shocked_terms(
    planned: Sequence[Business], shocks: Shocks, year: int, fixed_expenses: float, foreseen: bool = False
) -> Terms:
    """A year of the plan, from 1, as it turns out, or as it is `foreseen` at the end of the year before."""
    row = year - 1
    plan = Terms(*np.array([[getattr(one, key) for one in planned] for key in Terms._fields]))

    def known(values: Amounts) -> Amounts:
        return _begun(values[..., row, :], values[..., row - 1, :]) if foreseen else values[..., row, :]

    # Prices catch up with inflation a year late.
    prices, inflation = shocks.price_level(row)[..., None], 1.0 if foreseen else 1 + shocks.inflation[..., row, None]
    luck = 1.0 if foreseen else 1 + shocks.surprises[..., row, :]
    costs = np.prod(1 + shocks.costs[..., :row, :], axis=-2) * (1 + known(shocks.costs)) * (1 + known(shocks.benefits))
    growth, kept = np.prod(1 + shocks.growth[..., :year, :], axis=-2), 1 - known(shocks.members)
    # A rise in rates brings the same claims and the same expenses.
    tariffs = 1 + shocks.tariffs[..., row, :]
    expenses = plan.expense_ratio * inflation * (fixed_expenses / kept + 1 - fixed_expenses) / tariffs
    shocked = Terms(
        plan.premiums * prices * kept * growth * tariffs,
        np.maximum(plan.loss_ratio + known(shocks.claims), _LEAST_LOSS_RATIO) * inflation * luck * costs / tariffs,
        np.maximum(expenses + shocks.expenses[..., row, :] + known(shocks.levy), 0),
        np.clip(plan.ceded_share + shocks.cession[..., row, :], 0, 1),
    )
    return Terms(*(np.where(plan.loss_ratio > 0, new, old) for new, old in zip(shocked, plan, strict=True)))


def shocked_business(
    planned: Sequence[Business], shocks: Shocks, year: int, fixed_expenses: float, foreseen: bool = False
) -> list[Business]:
    """The same for one path, with the treaties."""
    terms = np.array(shocked_terms(planned, shocks, year, fixed_expenses, foreseen)).T.tolist()
    return [
        replace(one.ceding(share), premiums=premiums, loss_ratio=loss_ratio, expense_ratio=expense_ratio)
        for one, (premiums, loss_ratio, expense_ratio, share) in zip(planned, terms, strict=True)
    ]


def decided_income(premiums: Amounts, shocks: Shocks, year: int) -> Amounts:
    """Supplementary contributions, less the interest on new debt."""
    return np.asarray((premiums * shocks.calls[..., year - 1, :]).sum(axis=-1) - shocks.interest[..., year - 1])


def _begun(coming: Amounts, now: Amounts) -> Amounts:
    """The part of next year's shock that is there already."""
    return np.asarray(np.clip(coming, np.minimum(now, 0), np.maximum(now, 0)))


@lru_cache(maxsize=256)  # most stresses leave most segments as planned
def underwrite(
    segment: Segment, opening: Premiums, year: int, now: Business, coming: Business
) -> tuple[Segment, Technical]:
    """`opening` is that of the first closing."""
    premiums = _next_premiums(segment.premiums, opening, year, now, coming, segment.boundary)
    earned, pattern, unearned = now.premiums, segment.pattern, (segment.premiums.unearned, premiums.unearned)
    if not segment.has_premium_provision:
        # Premiums with a loss ratio are settled within the year. Those of listed policies are in the flows.
        earned = max(earned - listed_year(segment)[0], 0.0) if now.loss_ratio else 0.0
        pattern, unearned = np.ones(1), (0.0, 0.0)

    years = max(len(segment.payments), len(segment.entered_gross), len(pattern), segment.unmanifested.shape[1], 2)
    old = padded(segment.payments, years) + padded(segment.unmanifested[:1].sum(axis=0), years)
    new = now.loss_ratio * earned * padded(pattern, years)
    gross, entered_ceded = padded(segment.entered_gross, years), padded(segment.entered_ceded, years)
    # Each accident year keeps the cession that it was written under, and so does the PSNEM.
    owed = [*segment.ceded.by_treaty, (None, segment.ceded_share * (old - padded(segment.payments, years)), _NONE)]
    owed += [(one.treaty, earned * one.claims(now.loss_ratio, pattern), _NONE) for one in now.cover.cessions]
    recovered, reinstated = np.sum([(claims[0], due[0]) for _treaty, claims, due in owed], axis=0).tolist()
    unmanifested = padded(segment.unmanifested[1:, 1:].sum(axis=0), years)
    beyond_share = _a_year_on(entered_ceded) + (segment.ceded_share - coming.ceded_share) * unmanifested
    ceded_premiums, commissions = _ceded_premiums(segment, now, coming, earned, unearned)
    prepaid = premiums.acquisition_ratio * unearned[1] - segment.premiums.acquisition_ratio * unearned[0]
    account = Technical(
        received=earned + unearned[1] - unearned[0],
        claims_paid=float((old[0] + new[0]) * (1 + segment.claims_expense_ratio) + gross[0]),
        expenses=now.expense_ratio * earned + prepaid + _investment_expenses(segment),
        premiums_ceded=ceded_premiums + reinstated,
        recovered=recovered + float(entered_ceded[0]) + commissions,
    )
    if not segment.has_premium_provision:
        account += _held_already(segment, opening, year, now, earned)
    following = replace(
        segment,
        payments=_a_year_on(old + new),
        entered_gross=_a_year_on(gross),
        entered_ceded=beyond_share,
        recoveries=Recoveries.of([(treaty, claims[1:], due[1:]) for treaty, claims, due in owed]),
        renewal=coming.renewal and replace(coming.renewal, past_retention=now.cover.retention),
        premiums=premiums,
        ceded_share=coming.ceded_share,
        unmanifested=segment.unmanifested[1:, 1:],
        listed=segment.listed and segment.listed.a_year_on(),
        payment_dates=segment.payment_dates and segment.payment_dates.a_year_on(old[1:], new[1:]),
        investment_expenses=segment.investment_expenses and segment.investment_expenses.a_year_on(),
    )
    return following, account


def _ceded_premiums(
    segment: Segment, now: Business, coming: Business, earned: float, unearned: tuple[float, float]
) -> tuple[float, float]:
    """What the year pays to reinsurers, and the commissions that it earns."""
    advanced = coming.cover.prepaid * unearned[1] - segment.cover.prepaid * unearned[0] + segment.cover.cost
    if now.renewal is None:
        return (now.ceded_share + now.excess_cost) * earned + advanced, now.commission * now.ceded_share * earned
    premiums = (now.renewal.share + now.renewal.price) * earned
    return premiums + advanced, now.renewal.commission_paid(now.loss_ratio) * earned


@lru_cache(maxsize=64)
def _investment_expenses(segment: Segment) -> float:
    """What the provisions hold for the coming year is spent in it."""
    if not segment.investment_expenses:
        return 0.0
    flows = cash_flows([segment])
    return float(flows.claims_investment[0, 0] + flows.cover_investment[0, 0])


def listed_year(segment: Segment) -> tuple[float, float]:
    """The premiums and the expenses that its listed policies hold for the coming year."""
    if segment.listed is None:
        return 0.0, 0.0
    flows = segment.listed.flows
    return float(by_year(flows.premiums)[0]), float(by_year(flows.expenses)[0])


def with_premiums_in_flows(segment: Segment, years: int) -> Premiums:
    """Entered life flows that still bring money in after a year hold premiums: by default next year's, each year."""
    premiums = segment.premiums
    if not holds_unstated_premiums(segment):
        return premiums
    return replace(premiums, recognised_next=premiums.next, existing_later=years * premiums.next, later_years=years)


def holds_unstated_premiums(segment: Segment) -> bool:
    premiums = segment.premiums
    if segment.has_premium_provision or segment.listed or premiums.existing_later:
        return False
    return bool(premiums.next and (segment.entered_gross[1:] < 0).any())


def policies_growth(opening: Segment, premiums: Amounts | float, year: int) -> Amounts:
    """New policies bear the risks of today's, in proportion to their premiums. The factor on those risks."""
    if opening.listed is None:
        return np.ones_like(premiums)
    in_force = padded(by_year(opening.listed.flows.premiums), max(opening.listed.flows.years, year))
    return 1 + ratio(np.maximum(premiums - in_force[year - 1], 0.0), in_force[0])


def _held_already(segment: Segment, opening: Premiums, year: int, now: Business, earned: float) -> Technical:
    """A life segment's cash flows hold the margin on its recognised premiums, which must not be earned twice."""
    premiums, expenses = listed_year(segment)
    if premiums and segment.listed:
        # No cash moves: the net flow of the policies is only shown as premiums, benefits and expenses.
        ceded = segment.listed.ceded_share * premiums
        return Technical(premiums, premiums - expenses, expenses, premiums_ceded=ceded, recovered=ceded)
    held = min(float(opening.recognised(year + opening.later_years)[year - 1]), earned)
    ratios = opening if opening.loss_ratio else now
    margin = 1 - ratios.loss_ratio * (1 + segment.claims_expense_ratio) - ratios.expense_ratio
    ceded_margin = segment.ceded_share * (1 - ratios.loss_ratio - now.commission)
    return Technical(claims_paid=held * margin, recovered=held * ceded_margin)


def _a_year_on(flows: Amounts) -> Amounts:
    return np.append(flows[1:], 0.0)


def _next_premiums(
    before: Premiums, opening: Premiums, year: int, now: Business, coming: Business, boundary: Boundary
) -> Premiums:
    if opening.next:
        # The contracts in force at each year-end keep today's proportions to the next year's premiums.
        scale = coming.premiums / opening.next
        keys = ("recognised_next", "existing_later", "future_later", "unearned")
        after = replace(opening, **{key: scale * getattr(opening, key) for key in keys})
    else:
        schedule = opening.recognised(max(year, opening.later_years) + 2)
        due = min(float(schedule[year]), coming.premiums)
        launched = coming.premiums - due
        after = Premiums(
            recognised_next=due + boundary.recognised_next * launched,
            existing_later=float(schedule[year + 1 :].sum()) + boundary.existing_later * launched,
            future_later=boundary.future_later * launched,
            later_years=max(opening.later_years - year, 1),
            unearned=max(opening.unearned - float(schedule[:year].sum()), 0.0),
        )
    return replace(
        after,
        previous=before.last,
        last=now.premiums,
        next=coming.premiums,
        loss_ratio=coming.loss_ratio,
        expense_ratio=coming.expense_ratio,
        acquisition_ratio=min(opening.acquisition_ratio, coming.expense_ratio),
        capped=False,  # the board's decision is for twelve months
        written=max(now.premiums + after.unearned - before.unearned, 0.0),
    )


def booked_provisions(segment: Segment, life_factors: Amounts) -> tuple[float, float, float]:
    """Claims, unearned premiums and the reinsurers' share of both, as accounts hold them: only life is discounted."""
    later = segment.unmanifested.sum(axis=0)

    def worth(flows: Amounts) -> float:
        return float(flows @ life_factors[: len(flows)] if segment.line.is_life else flows.sum())

    claims = worth(segment.payments) + worth(later)
    unearned = segment.premiums.unearned if segment.has_premium_provision else 0.0
    gross = claims * (1 + segment.claims_expense_ratio) + worth(segment.entered_gross)
    due = worth(segment.ceded.reinstatements.sum(axis=(0, 1))) + segment.cover.cost
    ceded = worth(segment.ceded_payments) + segment.ceded_share * worth(later) + worth(segment.entered_ceded)
    return gross, unearned, ceded + segment.cover.prepaid * unearned - due
