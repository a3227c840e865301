"""Why a segment's best estimate moved between two closings. The parts add up, by construction."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.curves.curve import Discounting
from app.engine.provisions.dated import DatedFlows
from app.engine.provisions.part_year import moved_on

_SAME_DAY = 1e-3  # in years


class Movement(NamedTuple):
    opening: float = 0.0
    unwinding: float = 0.0
    payments: float = 0.0
    experience: float = 0.0
    assumptions: float = 0.0
    new_year: float = 0.0
    curve: float = 0.0
    scope: float = 0.0  # a segment that came or went

    @property
    def closing(self) -> float:
        return float(sum(self))


class ClaimsBridge(NamedTuple):
    """The provision for claims incurred, and for life obligations. A payment lowers it."""

    opening: float = 0.0
    unwinding: float = 0.0
    paid_prior: float = 0.0  # on what the earlier closing owed
    experience: float = 0.0
    assumptions: float = 0.0
    incurred: float = 0.0  # the cost of the new origins, paid or not
    paid_current: float = 0.0
    curve: float = 0.0
    default_adjustment: float = 0.0  # in a net bridge
    scope: float = 0.0

    @property
    def prior_years_result(self) -> float:
        """A gain is positive."""
        return -self.experience - self.assumptions


class PremiumsBridge(NamedTuple):
    """The premium provision. Receipts and costs are those that the earlier closing expected."""

    opening: float = 0.0
    unwinding: float = 0.0
    received: float = 0.0
    spent: float = 0.0  # claims and expenses
    renewal: float = 0.0  # the new provision, less what remained of the old one
    curve: float = 0.0
    default_adjustment: float = 0.0
    scope: float = 0.0


class Bridges(NamedTuple):
    claims: ClaimsBridge = ClaimsBridge()
    premiums: PremiumsBridge = PremiumsBridge()

    @classmethod
    def total(cls, parts: Iterable["Bridges"]) -> "Bridges":
        claims, premiums = (np.sum(one, axis=0).tolist() for one in zip(cls(), *parts, strict=True))
        return cls(ClaimsBridge(*claims), PremiumsBridge(*premiums))

    def net_of(self, ceded: "Bridges") -> "Bridges":
        claims, premiums = (np.subtract(*pair).tolist() for pair in zip(self, ceded, strict=True))
        return Bridges(ClaimsBridge(*claims), PremiumsBridge(*premiums))

    def adjusted(self, before: Sequence[float], after: Sequence[float]) -> "Bridges":
        """Of recoverables, with the adjustments for default on claims and on premiums at both dates."""
        claims, premiums = self
        return Bridges(
            claims._replace(opening=claims.opening + before[0], default_adjustment=after[0] - before[0]),
            premiums._replace(opening=premiums.opening + before[1], default_adjustment=after[1] - before[1]),
        )

    @property
    def movement(self) -> Movement:
        """Of gross bridges: both in one."""
        claims, premiums = self
        return Movement(
            opening=claims.opening + premiums.opening,
            unwinding=claims.unwinding + premiums.unwinding,
            payments=claims.paid_prior + premiums.received + premiums.spent,
            experience=claims.experience,
            assumptions=claims.assumptions,
            new_year=claims.incurred + claims.paid_current + premiums.renewal,
            curve=claims.curve + premiums.curve,
            scope=claims.scope + premiums.scope,
        )


@dataclass(frozen=True, eq=False)
class Flows:
    """Of one segment, by year, with expenses: all gross, or all ceded."""

    past: DatedFlows  # of what the earlier closing already owed: its claims, annuities and entered flows
    new: DatedFlows  # in the later closing, the claims of the new origins
    cover: Amounts  # the premium provision
    premiums: Amounts  # to be received, which `cover` is net of
    discounting: Discounting


def bridges(
    before: Flows, after: Flows, on_old_choices: DatedFlows, paid_prior: float | None, paid_current: float, months: int
) -> Bridges:
    """`on_old_choices` is `after.past` under the earlier choices. `paid_prior` is None without a triangle."""
    old, new, elapsed = before.discounting, after.discounting, months / 12

    def value(flows: DatedFlows, discounting: Discounting) -> float:
        return float(flows.present(discounting).sum())

    def forward(flows: DatedFlows, timing: Discounting = old) -> float:
        """At the later date, on the rates that the earlier curve expected for it."""
        return value(flows, Discounting(old.curve.after(elapsed), len(flows.amounts), timing.mid_year))

    def carried(amounts: Amounts) -> tuple[float, float]:
        """What was to be paid before the later date, and what the rest is then worth."""
        paid, rest = _split(amounts, elapsed)
        return paid, forward(_yearly(rest))

    def carried_claims(flows: DatedFlows) -> tuple[float, float]:
        """The same for the part that comes from a triangle, which has a pattern within the year."""
        if flows.dates is None:
            paid, rest = moved_on(flows.modelled, months)
            return float(paid), forward(_yearly(rest))
        amounts = flows.dates.shares * padded(flows.modelled[: flows.dates.years], flows.dates.years)[:, None]
        times = flows.dates.times(old.mid_year) - elapsed
        due = times < _SAME_DAY
        return float(amounts[due].sum()), float(amounts[~due] @ old.curve.after(elapsed).discount(times[~due]))

    expected, claims_left = carried_claims(before.past)
    paid_otherwise, others_left = carried(before.past.amounts - before.past.modelled)
    opening, left = value(before.past, old), claims_left + others_left
    overpaid = 0.0 if paid_prior is None else paid_prior - expected
    claims = ClaimsBridge(
        opening=opening,
        unwinding=left + expected + paid_otherwise - opening,
        paid_prior=-(expected + paid_otherwise + overpaid),
        experience=forward(on_old_choices) - left + overpaid,
        assumptions=forward(after.past, new) - forward(on_old_choices),
        incurred=forward(after.new, new) + paid_current,
        paid_current=-paid_current,
        curve=sum(value(one, new) - forward(one, new) for one in (after.past, after.new)),
    )
    (net_paid, left), received = carried(before.cover), carried(before.premiums)[0]
    opening, renewed = value(_yearly(before.cover), old), forward(_yearly(after.cover), new)
    premiums = PremiumsBridge(
        opening=opening,
        unwinding=left + net_paid - opening,
        received=received,
        spent=-(net_paid + received),
        renewal=renewed - left,
        curve=value(_yearly(after.cover), new) - renewed,
    )
    return Bridges(claims, premiums)


def _yearly(amounts: Amounts) -> DatedFlows:
    return DatedFlows(amounts, np.zeros_like(amounts))


def _split(flows: Amounts, elapsed: float) -> tuple[float, Amounts]:
    """What falls before the later date, and the rest by year from it. A year's flow is spread evenly over it."""
    dates = np.arange(len(flows) + 1)
    reached = np.interp(dates + elapsed, dates, np.append(0.0, np.cumsum(flows)))
    return float(reached[0]), np.diff(reached)


def coverage_steps(
    own_funds: float, scr: float, on_funds: Sequence[float], on_scr: Sequence[float]
) -> tuple[list[float], list[float]]:
    """What each change of own funds and of the SCR adds to coverage.

    Own funds count at the earlier SCR. The rest of the change is shared between the SCR's in proportion to them, so
    that their order does not matter.
    """
    per_unit = -(own_funds + sum(on_funds)) / (scr * (scr + sum(on_scr)))
    return [change / scr for change in on_funds], [change * per_unit for change in on_scr]
