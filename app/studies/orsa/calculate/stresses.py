"""The central projection and the stresses, each as whole closings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from app.engine.orsa.accounts import YearAccounts, YearEndPosition, provisions_movement
from app.engine.orsa.shocks import Shocks
from app.language import N_
from app.model.recording import Recorded, recorded
from app.studies.orsa.calculate import events
from app.studies.orsa.calculate.plan import Stress
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear

PARTS = {
    "investment_income": N_("Investment income"),
    "unwinding": N_("Unwinding of the discount"),
    "business": N_("New business, as planned"),
    "experience": N_("Claims and volumes against the plan"),
    "markets": N_("Markets, on the investments"),
    "curve": N_("Rates, on the provisions"),
    "reinsurers": N_("Default of reinsurers"),
    "risk_margin": N_("Change in the risk margin"),
    "other_result": N_("Other income and charges"),
    "tax": N_("Tax on the result"),
    "deferred_taxes": N_("Change in deferred taxes"),
    "capital": N_("Capital raised"),
    "limits": N_("Limits on the tiers"),
    "rules": N_("Change of rules"),
}


@dataclass(frozen=True, eq=False)
class Course(Recorded):
    """One future: today and each year-end, and the years between them."""

    standings: Sequence[YearEndPosition]
    accounts: Sequence[YearAccounts]
    movements: Sequence[dict[str, float]] = ()  # only for the plan and its stresses

    @classmethod
    def of(cls, years: Sequence[ProjectedYear], movements: Sequence[dict[str, float]] = ()) -> "Course":
        return cls([one.standing for one in years], [one.accounts for one in years if one.accounts], movements)

    @property
    def tightest(self) -> YearEndPosition:
        return min(self.standings[1:], key=lambda one: one.coverage)

    @property
    def result(self) -> float:
        """Over the whole plan."""
        return sum(one.result for one in self.accounts)

    def shortfall(self, level: float) -> float:
        """The own funds that would keep coverage at this level throughout, before what they would earn."""
        return max(0.0, *(level * one.scr - one.own_funds for one in self.standings[1:]))


@dataclass(frozen=True)
class Reverse:
    key: str  # of a ready-made stress
    largest: float  # the size that was tried at most
    sizes: tuple[float | None, ...]  # to the target, and to 100 %; None if the largest leaves it standing


def course(projection: PlanProjection, years: Sequence[ProjectedYear], shocks: Shocks) -> Course:
    movements = [_movement(projection, before, after, shocks) for before, after in pairwise(years)]
    return Course.of(years, movements)


@recorded
def as_planned(projection: PlanProjection) -> tuple[list[ProjectedYear], Course]:
    years = projection.years(projection.no_shocks)
    return years, course(projection, years, projection.no_shocks)


@recorded
def stressed(projection: PlanProjection, stress: Stress) -> Course:
    shocks = projection.shocks(stress.shocks)
    return course(projection, projection.years(shocks), shocks)


def can_strike(projection: PlanProjection, kind: str, segment: int | None = None) -> bool:
    """Whether the closing or its plan holds what this shock strikes."""
    opening = projection.opening
    if kind in ("spreads", "equities", "property"):
        return bool(opening.investments and opening.investments.bears(kind))
    if kind == "rates":
        return opening.investments is not None  # or the provisions would move, and the bonds would not
    if kind == "catastrophe":
        return events.catastrophe(opening.assessment, 1.0) is not None
    if kind == "reinsurer":
        return events.largest_reinsurer(opening.assessment, 1.0) is not None
    struck = slice(None) if segment is None else slice(segment, segment + 1)
    writes = any(one.premiums and one.loss_ratio for year in projection.plan.business for one in year[struck])
    reserves = any(not one.line.is_life for one in opening.segments[struck])
    return {"reserves": reserves, "inflation": writes or reserves}.get(kind, writes)


def _movement(
    projection: PlanProjection, before: ProjectedYear, after: ProjectedYear, shocks: Shocks
) -> dict[str, float]:
    """Why own funds moved in a projected year. No part is a remainder, so their sum is a check."""
    assert after.accounts
    was, is_now, assessment = before.standing, after.standing, after.assessment
    if is_now.rules != was.rules:
        old_rules = projection.opening.rules(is_now.day, was.rules)
        assessment, is_now = projection.valued(assessment.underwriting.business, old_rules, is_now.investments)
    # The plan at the prices that earlier years' inflation has reached.
    earlier = np.where(np.arange(len(shocks.inflation)) < before.rank, shocks.inflation, 0.0)
    segments, account = projection.underwritten(before, replace(projection.no_shocks, inflation=earlier))
    first, last = before.assessment.undertaking, assessment.undertaking
    provisions = provisions_movement(first, last, after.technical.cash, segments, account.cash)
    return {
        "investment_income": after.accounts.investment_income,
        "unwinding": provisions.unwinding,
        "business": provisions.business,
        "experience": provisions.experience,
        "markets": after.market_moves,
        "curve": provisions.curve,
        "reinsurers": provisions.default_adjustment - after.default_loss,
        "risk_margin": was.risk_margin - is_now.risk_margin,
        "other_result": after.accounts.other_result,
        "tax": after.accounts.tax,
        "deferred_taxes": was.deferred_taxes - is_now.deferred_taxes,
        "capital": projection.plan.finance[before.rank].capital,
        "limits": (is_now.own_funds - is_now.excess) - (was.own_funds - was.excess),
        "rules": after.standing.own_funds - is_now.own_funds,
    }
