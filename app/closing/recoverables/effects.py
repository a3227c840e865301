"""What each of next year's treaties costs, and what the closing would be without it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from math import isclose

import numpy as np

from app.closing.analyses.calculate import Position, position_of
from app.closing.reinsurance.calculate.programme import is_implied
from app.closing.solvency.calculate import Assessment, assess, with_own_funds_moved
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.cover import Cession
from app.engine.reinsurance.programme import InuringTreaty
from app.model.results import Checkpoint, Explained


@dataclass(frozen=True)
class TreatyCost:
    """Of a whole year of cover, undiscounted."""

    premium: float
    commission: float
    recoveries: float

    @property
    def net(self) -> float:
        return self.premium - self.commission - self.recoveries


@dataclass(frozen=True, eq=False)
class TreatyEffect:
    """Claims already incurred keep their cover. None for a position is a closing that cannot be computed."""

    treaty: InuringTreaty | None  # None for a segment's own ceded share, or for all together
    segment: str  # that segment; empty otherwise
    cost: TreatyCost
    without: Position | None
    compared_without: Position | None


@dataclass(frozen=True, eq=False)
class TreatyEffects(Explained):
    position: Position
    compared: Position  # under the other rule set
    compared_rules: str
    each: tuple[TreatyEffect, ...]
    together: TreatyEffect


@dataclass(frozen=True)
class _Ended:
    treaties: Collection[InuringTreaty]
    flat: Collection[int]  # the numbers of the segments whose own ceded share ends

    def holds(self, cession: Cession, number: int) -> bool:
        return cession.treaty in self.treaties if cession.treaty else number in self.flat


def treaty_effects(own: Assessment, compared: Assessment, checkpoint: Checkpoint) -> TreatyEffects | None:
    business = own.underwriting.business
    if own.stopped or compared.stopped or not (parts := list(_parts(business))):
        return None

    def effect(treaty: InuringTreaty | None, segment: str, ended: _Ended) -> TreatyEffect:
        bare, positions = _without(business, ended), list[Position | None]()
        for base in (own, compared):
            checkpoint()
            moved = assess(bare, base.rules.unread(), base.choices.simulated)
            positions.append(None if moved.stopped else position_of(with_own_funds_moved(moved, base)))
        return TreatyEffect(treaty, segment, _cost(business, ended), *positions)

    each = tuple(effect(*part) for part in parts)
    together = (
        each[0] if len(each) == 1 else effect(None, "", _Ended(business.programme, range(len(business.segments))))
    )
    return TreatyEffects(position_of(own), position_of(compared), compared.rules.name, each, together)


def _parts(business: InsuredBusiness) -> Iterator[tuple[InuringTreaty | None, str, _Ended]]:
    """A ceded share goes with the quota shares that stand for it in the catastrophe scenarios."""
    taken = set()
    for number, segment in enumerate(business.segments):
        share = sum(one.share for one in segment.cover.cessions if one.treaty is None)
        if share and segment.has_premium_provision and segment.premiums.next:
            alone = (one for one in business.programme if np.flatnonzero(one.segments).tolist() == [number])
            standing = [one for one in alone if one.period is None and isclose(one.layer.share, share)]
            taken.update(standing)
            yield None, segment.name, _Ended(standing, [number])
    for treaty in business.programme:
        if treaty not in taken and not is_implied(treaty) and treaty.layer.share:
            yield treaty, "", _Ended([treaty], [])


def _cost(business: InsuredBusiness, ended: _Ended) -> TreatyCost:
    amounts = np.zeros(3)
    for number, segment in enumerate(business.segments):
        loss_ratio = segment.premiums.loss_ratio
        for one in (one for one in segment.cover.cessions if ended.holds(one, number)):
            rates = one.premium, one.commission_paid(loss_ratio), one.claims(loss_ratio, segment.pattern).sum()
            amounts += segment.premiums.next * np.array(rates)
    return TreatyCost(*amounts.tolist())


def _without(business: InsuredBusiness, ended: _Ended) -> InsuredBusiness:
    kept = [one for one in business.programme if one not in ended.treaties]

    def bare(number: int, segment: Segment) -> Segment:
        # A treaty that ends gives back the unearned premium that it holds.
        cessions = tuple(
            Cession(one.treaty, prepaid=one.prepaid) if ended.holds(one, number) else one
            for one in segment.cover.cessions
        )
        if cessions == segment.cover.cessions:
            return segment
        had, has = (
            any(one.kind == "per_risk" and one.segments[number] for one in own) for own in (business.programme, kept)
        )
        cover, is_covered = replace(segment.cover, cessions=cessions), segment.excess_of_loss and (has or not had)
        # The PSNEM stays with its reinsurers, so the ceded share is left as it is.
        return replace(segment, renewal=cover, excess_of_loss=is_covered)

    segments = [bare(number, one) for number, one in enumerate(business.segments)]
    return replace(business, segments=segments, programme=kept)
