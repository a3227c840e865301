"""The closing's best estimate, gross and ceded, in every detail that a return or a report may ask for."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.closing.reinsurance.calculate.cover import Reinsurance
from app.closing.reinsurance.calculate.losses import accident_years
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.solvency.valuation import Valuation
from app.engine.arrays import Amounts, padded, shares
from app.engine.counterparty_default import Counterparty, yearly_losses
from app.engine.provisions.cash_flows import treaty_flows
from app.engine.provisions.owed import pooled_shares
from app.engine.reinsurance.programme import InuringTreaty
from app.engine.reserving.result import Reserving
from app.engine.undertaking import Undertaking
from app.model.results import Results

# An accident year's claims; the other claims (entered flows, listings, investment expenses); the premium provision.
Part = int | Literal["other", "premiums"]
_NOISE = 1e-12  # of a segment's provisions


@dataclass(frozen=True, eq=False)
class Provision:
    """Present values, before the adjustment for default."""

    segment: str
    part: Part
    gross: float
    ceded: dict[InuringTreaty | None, float]  # None is the segment's own ceded share, and what is entered

    @property
    def net(self) -> float:
        return self.gross - sum(self.ceded.values())


@dataclass(frozen=True, eq=False)
class TreatyBalance:
    """Present values, on one segment. The last four make its premium recoverables."""

    treaty: InuringTreaty | None
    segment: str
    claims: float
    future_claims: float
    commissions: float
    premiums: float  # negative, like the next
    reinstatements: float

    @property
    def recoverables(self) -> float:
        return self.claims + self.future_claims + self.commissions + self.premiums + self.reinstatements


@dataclass(frozen=True, eq=False)
class ReinsurerBalance:
    """Each array goes by segment. Its rating, collateral and deposit are in `reinsurer`."""

    reinsurer: Counterparty
    claims: Amounts
    premiums: Amounts
    adjustment: Amounts

    @property
    def recoverables(self) -> float:
        return float((self.claims + self.premiums + self.adjustment).sum())


@dataclass(frozen=True, eq=False)
class NetPosition:
    programme: Reinsurance  # each treaty with its terms, code, dates and reinsurers
    provisions: list[Provision]
    adjustments: dict[str, float]  # for default, by segment
    treaties: list[TreatyBalance]
    reinsurers: list[ReinsurerBalance]


def net_position(results: Results) -> NetPosition:
    assessment, reservings = results[Valuation].assessment, results[ReservedSegments].reservings
    undertaking, today = assessment.undertaking, results.closing.period.end
    estimate, provisions, treaties = undertaking.best_estimate, list[Provision](), list[TreatyBalance]()
    for number, segment in enumerate(undertaking.segments):
        own = _treaty_balances(undertaking, number)
        provisions += _provisions(undertaking, number, reservings.get(segment.name), today, own)
        treaties += own
    adjusted = (estimate.claims_adjustment + estimate.premiums_adjustment)[:, 0].tolist()
    adjustments = dict(zip((one.name for one in undertaking.segments), adjusted, strict=True))
    programme = assessment.underwriting.business.reinsurance
    return NetPosition(programme, provisions, adjustments, treaties, _reinsurers(undertaking))


def _treaty_balances(undertaking: Undertaking, number: int) -> list[TreatyBalance]:
    """What no named treaty accounts for goes to the segment's own ceded share."""
    segment, discounting = undertaking.segments[number], undertaking.valuation_discounting
    estimate, factors = undertaking.best_estimate, discounting.factors
    found: dict[InuringTreaty | None, Amounts] = {None: np.zeros(5)}
    for one in treaty_flows(segment, discounting.years):
        cover = np.array([one.cover_claims.sum(axis=0), one.commissions, -one.premiums, -one.reinstatements])
        found[one.treaty] = np.append(one.claims @ discounting.at(segment.payment_dates).factors, cover @ factors)
    placed = np.sum(list(found.values()), axis=0)
    rest = np.array(
        [estimate.ceded_claims[number, 0] - placed[0], estimate.ceded_premiums[number, 0] - placed[1:].sum()]
    )
    found[None][:2] += _without_noise(rest, undertaking, number)
    return [TreatyBalance(treaty, segment.name, *one.tolist()) for treaty, one in found.items() if one.any()]


def _without_noise(amounts: Amounts, undertaking: Undertaking, number: int) -> Amounts:
    size = np.abs(undertaking.flows.claims[number]).sum() + undertaking.flows.premiums[number].sum()
    return np.where(np.abs(amounts) > _NOISE * size, amounts, 0.0)


def _provisions(
    undertaking: Undertaking, number: int, reserving: Reserving | None, today: int, treaties: list[TreatyBalance]
) -> Iterator[Provision]:
    segment, estimate = undertaking.segments[number], undertaking.best_estimate
    factors = undertaking.valuation_discounting.at(segment.payment_dates).factors
    by_year = []
    if reserving and segment.payments.any():
        years, payments = accident_years(reserving, today), reserving.triangle.by_year(reserving.future)
        if part := segment.part_year:
            years, payments = np.array(part.years), part.payments
        values = payments @ padded(factors[: payments.shape[1]], payments.shape[1])
        for rank, year in enumerate(np.unique(years).tolist()):
            value = float(values[years == year].sum())
            ceded: dict[InuringTreaty | None, float] = {None: segment.ceded_share * value}
            if own := segment.recoveries:
                amounts = own.claims[:, rank] @ factors[: own.claims.shape[2]]
                ceded = dict(zip(own.treaties, amounts.tolist(), strict=True))
            by_year.append(Provision(segment.name, year, value * (1 + segment.claims_expense_ratio), ceded))
    gross = estimate.claims[number, 0] - sum(one.gross for one in by_year)
    rest = estimate.ceded_claims[number, 0] - sum(sum(one.ceded.values()) for one in by_year)
    gross, rest = _without_noise(np.array([gross, rest]), undertaking, number).tolist()
    on_cover = {one.treaty: one.recoverables - one.claims for one in treaties}
    other = Provision(segment.name, "other", gross, {None: rest})
    for one in (*by_year, other, Provision(segment.name, "premiums", float(estimate.premiums[number, 0]), on_cover)):
        ceded = {treaty: amount for treaty, amount in one.ceded.items() if amount}
        if one.gross or ceded:
            yield Provision(one.segment, one.part, one.gross, ceded)


def _reinsurers(undertaking: Undertaking) -> list[ReinsurerBalance]:
    listed = [one for one in undertaking.counterparties if one.kind == "reinsurer"]
    adjustments = (undertaking.adjustments.claims + undertaking.adjustments.premiums)[..., 0]
    if undertaking.owed:
        claims, premiums = undertaking.owed.values(undertaking.valuation_discounting)
    elif listed:
        # No treaty names them, so each has the same part of every segment.
        estimate, exposures = undertaking.best_estimate, np.array([one.exposure for one in listed])
        parts = pooled_shares(listed) if any(one.share for one in listed) else shares(exposures)
        claims, premiums = (np.outer(parts, one[:, 0]) for one in (estimate.ceded_claims, estimate.ceded_premiums))
        weights = exposures if exposures.any() else np.ones(len(listed))
        adjustments = np.outer(shares(weights * yearly_losses(listed, exposures, undertaking.rules)), adjustments[0])
    else:
        return []
    return [ReinsurerBalance(*one) for one in zip(listed, claims, premiums, adjustments, strict=True)]
