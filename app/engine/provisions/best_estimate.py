"""The best estimate, gross, ceded and net, today and at every future year-end."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, ratio, shares
from app.engine.curves.curve import Discounting
from app.engine.provisions.cash_flows import CashFlows
from app.engine.provisions.owed import Owed
from app.engine.provisions.segment import Segment


@dataclass(frozen=True, eq=False)
class BestEstimate:
    """Segments by dates: column t is V(t). The adjustments for default are negative or zero."""

    claims: Amounts
    premiums: Amounts
    ceded_claims: Amounts
    ceded_premiums: Amounts
    claims_adjustment: Amounts
    premiums_adjustment: Amounts
    net_incurred: Amounts  # today's claims, those of the cover years up to t, and the PSNEM at risk
    ceded_outflows: Amounts  # all ceded claims, those of the premium provision included

    @property
    def gross(self) -> Amounts:
        return self.claims + self.premiums

    @property
    def recoverables(self) -> Amounts:
        return self.ceded_claims + self.ceded_premiums + self.claims_adjustment + self.premiums_adjustment

    @property
    def net(self) -> Amounts:
        return self.gross - self.recoverables


@dataclass(frozen=True, eq=False)
class Adjustments:
    """Article 61, at every date: reinsurers by segments by dates."""

    claims: Amounts
    premiums: Amounts

    @classmethod
    def of(cls, owed: Owed, yearly_losses: Amounts, discounting: Discounting) -> "Adjustments":
        weights = owed.claims.values_times_duration(discounting), discounting.values_times_duration(owed.premiums)
        return cls(*(-np.maximum(yearly_losses[:, None, None] * one, 0) for one in weights))


def best_estimate(flows: CashFlows, discounting: Discounting, adjustments: Adjustments) -> BestEstimate:
    value = discounting.values
    claims, ceded = flows.dated_claims.values(discounting), flows.dated_ceded_claims.values(discounting)
    claims_adjustment = adjustments.claims.sum(axis=0)
    net_cover = flows.cover_claims - flows.ceded_cover_claims
    earned_by_then = np.arange(net_cover.shape[1])[:, None] < np.arange(discounting.years)
    of_cover = np.where(earned_by_then, value(net_cover), value(flows.net_unmanifested)).sum(axis=1)
    return BestEstimate(
        claims=claims,
        premiums=value(flows.premium_provision),
        ceded_claims=ceded,
        ceded_premiums=value(flows.ceded_premium_provision),
        claims_adjustment=claims_adjustment,
        premiums_adjustment=adjustments.premiums.sum(axis=0),
        net_incurred=claims - ceded - claims_adjustment + of_cover,
        ceded_outflows=ceded + value(flows.ceded_cover_claims.sum(axis=1)),
    )


def after_default(ceded: Amounts, adjustments: Amounts, discounting: Discounting) -> Amounts:
    """Ceded flows whose present values include these adjustments. Article 61 takes more from the later years."""
    weights = discounting.flows_times_duration(ceded)
    return np.asarray(ceded + weights * ratio(adjustments, (weights * discounting.factors).sum(axis=1))[:, None])


def split_adjustment(adjustment: float, ceded: Amounts, discounting: Discounting) -> Amounts:
    """One adjustment of Article 61 between rows of ceded flows, by their value × their duration."""
    return adjustment * shares(discounting.values_times_duration(ceded)[:, 0])


def profit_in_future_premiums(segments: Sequence[Segment], flows: CashFlows, discounting: Discounting) -> Amounts:
    """Article 260(2) to (4), each segment being a homogeneous group: a loss in one offsets no other's profit."""
    recognised = np.array([segment.premiums.recognised(discounting.years) for segment in segments])
    unpaid = ratio(flows.premiums, recognised)
    loading = np.array([1 + segment.claims_expense_ratio for segment in segments])
    cover = flows.cover_claims - flows.unmanifested * loading[:, None, None]
    claims = (cover * unpaid[:, : cover.shape[1], None]).sum(axis=1)
    expenses = flows.premiums * np.array([[segment.premiums.expense_ratio] for segment in segments])
    return np.asarray(np.maximum((flows.premiums - claims - expenses) @ discounting.factors, 0))
