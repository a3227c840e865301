"""What the treaties take of a year of cover that is still to be given: premiums, commissions and expected claims."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.reinsurance.programme import InuringTreaty, by_order
from app.engine.reinsurance.terms import Commission, delayed, summed


@dataclass(frozen=True, eq=False)
class Cession:
    """One treaty on one segment. Each amount is for a unit of gross premium."""

    treaty: InuringTreaty | None = None  # None for the segment's own ceded share
    share: float = 0.0  # of premiums and of claims
    price: float = 0.0  # the premium besides that share
    recoveries: Amounts = field(default_factory=lambda: np.zeros(1))  # expected besides it, by year of payment
    commission: Commission = field(default_factory=Commission)
    prepaid: float = 0.0  # what the reinsurers already hold of the unearned premium, less their commission

    @property
    def premium(self) -> float:
        return self.share + self.price

    def commission_paid(self, loss_ratio: float) -> float:
        claims = self.share * loss_ratio + float(self.recoveries.sum())
        return self.premium * self.commission.at(claims / self.premium) if self.premium else 0.0

    def claims(self, loss_ratio: float, pattern: Amounts) -> Amounts:
        """By year of collection."""
        flows = summed([self.share * loss_ratio * pattern, self.recoveries])
        return delayed(flows, self.treaty.delay_months if self.treaty else 0)


@dataclass(frozen=True, eq=False)
class Renewal:
    """The reinsurance of a segment's cover to come."""

    cessions: tuple[Cession, ...]
    past_retention: float  # of last year's premiums
    capped_retention: float = 1.0  # the most of them that counts in the volume of premium risk
    cost: float = 0.0  # an amount that is due at once, besides

    @classmethod
    def flat(cls, share: float, commission: float = 0.0) -> "Renewal":
        cession = Cession(share=share, commission=Commission(commission), prepaid=share * (1 - commission))
        return cls((cession,), 1 - share)

    @cached_property
    def share(self) -> float:
        return sum(one.share for one in self.cessions)

    @cached_property
    def price(self) -> float:
        return sum(one.price for one in self.cessions)

    @cached_property
    def prepaid(self) -> float:
        return sum(one.prepaid for one in self.cessions)

    @property
    def retention(self) -> float:
        return max(1 - self.share - self.price, 0.0)

    @property
    def excess_cost(self) -> float:
        return self.price - sum(float(one.recoveries.sum()) for one in self.cessions)

    def commission_paid(self, loss_ratio: float) -> float:
        return sum(one.commission_paid(loss_ratio) for one in self.cessions)

    def commission_rate(self, loss_ratio: float) -> float:
        """Over the premiums of the proportional treaties."""
        paid = sum(one.commission_paid(loss_ratio) for one in self.cessions if one.share)
        return float(ratio(paid, sum(one.premium for one in self.cessions if one.share)))

    def planned(self, share: float, commission: float | None, excess_cost: float | None) -> "Renewal":
        """Renewed for a later year. None keeps the treaties' own terms."""
        cessions = [one for one in self.cessions if one.share or one.price or one.recoveries.any()]
        if self.share:
            cessions = [replace(one, share=one.share * share / self.share) for one in cessions]
        elif share:
            cessions.append(Cession(share=share))
        if commission is not None:
            cessions = [replace(one, commission=Commission(commission)) if one.share else one for one in cessions]
        if excess_cost is not None:
            cessions.append(Cession(price=excess_cost - self.excess_cost))
        held = (replace(one, prepaid=one.share * (1 - one.commission.rate)) for one in cessions)
        return Renewal(tuple(held), self.retention)


# A treaty's premium and expected recoveries, each for a unit of the segment's premium.
Rates = Callable[[InuringTreaty], tuple[float, float]]


def cessions_of_year(
    treaties: Sequence[InuringTreaty], flat: Cession, year: int, carried: float, rates: Rates, pattern: Amounts
) -> list[Cession]:
    """Of an accident year, of which the part `carried` was written the year before.

    `flat` applies where no proportional treaty does.
    """
    found: dict[InuringTreaty | None, Cession] = {}
    for written, weight in ((year, 1 - carried), (year - 1, carried)):
        in_force = [one for one in treaties if one.is_in_force(year, written)]
        for one in _inuring(in_force, flat, rates, pattern) if weight else ():
            before = found.get(one.treaty, Cession())
            share, price = before.share + weight * one.share, before.price + weight * one.price
            recoveries = summed([before.recoveries, weight * one.recoveries])
            found[one.treaty] = replace(one, share=share, price=price, recoveries=recoveries)
    return list(found.values())


def _inuring(treaties: Sequence[InuringTreaty], flat: Cession, rates: Rates, pattern: Amounts) -> Iterator[Cession]:
    """A proportional treaty takes its share of the premiums and the claims that lower orders leave."""
    share = price = expected = 0.0
    if flat.share and not any(one.shares_everything for one in treaties):
        share = flat.share
        yield flat
    for together in by_order(treaties):
        left, paid, recovered = 1 - share, price, expected
        for treaty in together:
            if treaty.shares_everything:
                part = treaty.layer.share
                own_share, own_price, own_expected = part * left, -part * paid, -part * recovered
            else:
                own_share, (own_price, own_expected) = 0.0, rates(treaty)
            share, price, expected = share + own_share, price + own_price, expected + own_expected
            yield Cession(treaty, own_share, own_price, own_expected * pattern, treaty.commission)


def renewal(coming: Sequence[Cession], past: Sequence[Cession], written: Sequence[Cession]) -> Renewal:
    """From next year's cessions, last year's, and those under which the unearned premium was written.

    Where the terms change, the unearned premium is taken back from the old reinsurers and ceded anew.
    """
    cessions = {one.treaty: replace(one, prepaid=0.0) for one in coming}
    for one in written:
        prepaid = one.share * (1 - one.commission.rate)
        cessions[one.treaty] = replace(cessions.get(one.treaty, Cession(one.treaty)), prepaid=prepaid)
    return Renewal(tuple(cessions.values()), max(1 - sum(one.premium for one in past), 0.0))
