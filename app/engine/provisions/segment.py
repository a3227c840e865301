"""A segment as the valuation needs it: its expected payments and its premiums."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, padded, ratio
from app.engine.curves.curve import Discounting
from app.engine.curves.payment_dates import PaymentDates
from app.engine.lines import Line
from app.engine.provisions.boundaries import Boundary
from app.engine.provisions.investment_expenses import InvestmentExpenses
from app.engine.provisions.listed import ListedFlows
from app.engine.provisions.part_year import PartYear, moved_on
from app.engine.reinsurance.claims import Recoveries
from app.engine.reinsurance.cover import Renewal
from app.engine.reinsurance.programme import InuringTreaty
from app.engine.reserving.specific_volatility import Volatility


@dataclass(frozen=True)
class Premiums:
    """Gross of reinsurance. The names are those of the `premiums` table."""

    previous: float = 0.0
    last: float = 0.0
    next: float = 0.0
    recognised_next: float = 0.0
    existing_later: float = 0.0
    future_later: float = 0.0
    later_years: int = 1
    unearned: float = 0.0
    loss_ratio: float = 0.0
    expense_ratio: float = 0.0
    written: float = 0.0
    acquisition_ratio: float = 0.0
    capped: bool = False

    def recognised(self, years: int) -> Amounts:
        """e(k): earned in years 1 to `years` on contracts already recognised."""
        return self._earned(self.recognised_next, self.existing_later, years)

    def planned(self, years: int) -> Amounts:
        """p(k): earned in years 1 to `years`, next year's new business included."""
        return self._earned(self.next, self.existing_later + self.future_later, years)

    def to_receive(self, years: int) -> Amounts:
        """Premium comes in as it is earned, once what was received in advance is used up."""
        return np.diff(np.maximum(np.cumsum(self.recognised(years)) - self.unearned, 0), prepend=0.0)

    def expenses(self, years: int) -> Amounts:
        """Those of acquisition are paid with the premium, so on unearned premium they are spent already."""
        administration = (self.expense_ratio - self.acquisition_ratio) * self.recognised(years)
        return administration + self.acquisition_ratio * self.to_receive(years)

    def _earned(self, first: float, later: float, years: int) -> Amounts:
        return padded(np.append(first, np.full(self.later_years, later / self.later_years)), years)


@dataclass(frozen=True, eq=False)
class Segment:
    """Flows are by year, next year first."""

    name: str
    line: Line
    payments: Amounts  # from a reserving model, before expenses
    entered_gross: Amounts  # valued elsewhere, and taken as they are
    entered_ceded: Amounts
    pattern: Amounts  # how the claims of one year of cover are paid; adds up to 1
    premiums: Premiums
    ceded_share: float = 0.0  # of next year's cover, and of `payments` unless it has `recoveries`
    claims_expense_ratio: float = 0.0
    excess_of_loss: bool = False
    life_activity: bool = False
    volatilities: Mapping[str, Volatility] = field(default_factory=dict)  # its own, for premium or reserve risk
    # The PSNEM: claims still to occur on cover whose premium is earned. Years of occurrence by years of payment.
    unmanifested: Amounts = field(default_factory=lambda: np.zeros((0, 0)))
    unmanifested_at_risk: bool = False  # the PSNEM counts in the reserve volume before its claims occur
    renewal: Renewal | None = None  # where its cover to come has other terms than the ceded share
    recoveries: Recoveries | None = None  # on `payments`, where they have other terms than the ceded share
    claimants_share: float | None = None  # what is ceded of its claimants, where their years have other terms
    large_share: float = 0.0  # the part of `payments` that is for large claims, outside the triangle's model
    payment_dates: PaymentDates | None = None  # of `payments`, where they are not yearly
    part_year: PartYear | None = None  # how `payments` were brought from a yearly triangle to the valuation date
    boundary: Boundary = field(default_factory=Boundary)
    investment_expenses: InvestmentExpenses | None = None
    listed: ListedFlows | None = None  # the part of the entered flows that comes from claimants and policies
    is_yearly_cover: bool = False  # on a life line, and valued from its premiums and its loss ratio
    rests_on: frozenset[str] = frozenset()  # the inputs of its past claims
    cover_rests_on: frozenset[str] = frozenset()  # those of its line and its premiums
    ceded_rests_on: frozenset[str] = frozenset()  # those of its treaties, besides

    @property
    def has_premium_provision(self) -> bool:
        """The flows of any other life segment hold its premiums."""
        return self.is_yearly_cover or not self.line.is_life

    @property
    def is_valued_elsewhere(self) -> bool:
        """It has entered flows other than those of claimants and policies."""
        return bool(self.entered_gross.any()) and not (self.listed and self.listed.alone)

    def on(self, discounting: Discounting) -> "Segment":
        """With its claimants' and policies' flows carried, at these rates, to the date of each year's payments."""
        if self.listed is None:
            return self
        listed, years = self.listed.on(discounting), len(self.entered_gross)
        gross, ceded = (
            padded(new[:years], years) - padded(old[:years], years)
            for new, old in zip(listed.interest, self.listed.interest, strict=True)
        )
        return replace(
            self,
            listed=listed,
            entered_gross=self.entered_gross + gross,
            entered_ceded=padded(self.entered_ceded, years) + ceded,
        )

    @cached_property
    def cover(self) -> Renewal:
        """The reinsurance of the cover to come, however it was given."""
        return self.renewal or Renewal.flat(self.ceded_share)

    @cached_property
    def ceded(self) -> Recoveries:
        """That of `payments`, however it was given."""
        return self.recoveries or Recoveries.of([(None, self.ceded_share * self.payments, np.zeros(1))])

    @cached_property
    def ceded_payments(self) -> Amounts:
        return self.recoveries.claims.sum(axis=(0, 1)) if self.recoveries else self.ceded_share * self.payments

    @property
    def proportional_share(self) -> float:
        """What the proportional treaties pay of `payments`, on average."""
        if self.recoveries is None:
            return self.ceded_share
        shared = (claims for treaty, claims, _due in self.ceded.by_treaty if not treaty or treaty.is_proportional)
        return float(ratio(sum(one.sum() for one in shared), self.payments.sum()))

    @property
    def retentions(self) -> tuple[float, float]:
        """The net share of last year's premiums, and of those to come."""
        return min(self.cover.past_retention, self.cover.capped_retention), self.cover.retention

    @cached_property
    def cover_recoveries(self) -> list[Amounts]:
        """For each cession: what it recovers of a unit of earned premium, by year."""
        return [one.claims(self.premiums.loss_ratio, self.pattern) for one in self.cover.cessions]

    @property
    def years(self) -> int:
        """Enough to hold every flow, and the date at which the last premium is still last year's."""
        paying = max([len(self.pattern), *(map(len, self.cover_recoveries) if self.renewal else ())])
        cover = self.premiums.later_years + paying + 1
        claims = max(len(self.payments), len(self.ceded_payments), len(self.entered_gross))
        return max(claims, cover, self.unmanifested.shape[1] + 1)

    def with_reserves(self, factor: float) -> "Segment":
        """Every future payment of the claims that it already owes is multiplied, and so is what it recovers."""
        return replace(
            self,
            payments=factor * self.payments,
            unmanifested=factor * self.unmanifested,
            entered_gross=factor * self.entered_gross,
            entered_ceded=factor * self.entered_ceded,
            recoveries=self.recoveries and self.recoveries.scaled(factor),
        )

    def rolled_on(self, part: PartYear) -> "Segment":
        """Recoveries run off as their claims do, and the new year's follow the treaties of the cover to come."""
        rolled = replace(self, payments=part.payments.sum(axis=0), part_year=part)
        if not (self.recoveries or self.renewal):
            return rolled
        old = self.recoveries
        if old is None:
            flat = self.ceded_share * part.payments[None, :-1]
            claims, reinstatements, treaties = flat, np.zeros_like(flat), tuple[InuringTreaty | None, ...]((None,))
        else:
            moved = (moved_on(one, part.months)[1] * part.factors[:, None] for one in (old.claims, old.reinstatements))
            (claims, reinstatements), treaties = moved, old.treaties
        treaties = tuple(dict.fromkeys((*treaties, *(one.treaty for one in self.cover.cessions))))
        length = max(claims.shape[2], part.payments.shape[1])
        widths = ((0, len(treaties) - len(claims)), (0, 1), (0, length - claims.shape[2]))
        claims, reinstatements = np.pad(claims, widths), np.pad(reinstatements, widths)
        for cession, recovered in zip(self.cover.cessions, self.cover_recoveries, strict=True):
            share = float(ratio(recovered.sum(), self.premiums.loss_ratio))
            claims[treaties.index(cession.treaty), -1] += share * padded(part.payments[-1], length)
        return replace(rolled, recoveries=Recoveries(treaties, part.years, claims, reinstatements))
