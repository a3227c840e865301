"""Simulated futures, valued all at once, and a sample of them valued again as whole closings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Refusal
from app.engine.orsa.actions import Action
from app.engine.orsa.shocks import Shocks
from app.engine.reserving.simulation import Progress
from app.engine.samples.probabilities import NORMAL
from app.language import _
from app.studies.orsa.calculate.paths.projection import Outcomes, PathsProjection
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear, Unprojectable
from app.studies.orsa.messages import OrsaNotices

CONFIDENCE = 0.95
TOLERATED_ERROR = 0.005  # of coverage
MOST_WHOLE = 500  # futures that are all valued as whole closings, if the error is beyond that
# The sample goes by rank of the lowest coverage, and leans to the bad futures, which make the breaches.
_RANKS = (0.001, 0.005, 0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99)
_RANKS_WITH_ACTIONS = (0.05, 0.5)
_MOST_UNVALUED = 0.05
_STEPS_OF_RATES = 6


@dataclass(frozen=True)
class Accuracy:
    """How far coverage stands from that of whole closings, over every year-end of a sample."""

    futures: int
    mean: float
    worst: float


@dataclass(frozen=True, eq=False)
class Futures:
    """Paths by dates, today first."""

    coverage: Amounts
    minimum_coverage: Amounts
    own_funds: Amounts
    unvalued: int  # paths that are not in the arrays. They count as breaches of every level
    accuracy: Accuracy | None = None  # None where each one is whole closings
    managed: "Futures | None" = None  # the same futures under the management actions

    @property
    def count(self) -> int:
        return len(self.coverage) + self.unvalued

    def breaches(self, level: float, of_the_minimum: bool = False) -> tuple[Amounts, float]:
        """The chance of standing under this level at each later year-end, and at one of them at least."""
        under = (self.minimum_coverage if of_the_minimum else self.coverage)[:, 1:] < level
        by_year, ever = under.sum(axis=0), int(under.any(axis=1).sum())
        return (by_year + self.unvalued) / self.count, (ever + self.unvalued) / self.count

    def interval(self, chance: float) -> tuple[float, float]:
        """Wilson's, which still says something when no breach was drawn."""
        square = NORMAL.inv_cdf((1 + CONFIDENCE) / 2) ** 2 / self.count
        half = math.sqrt(square * chance * (1 - chance) + square**2 / 4)
        centre = chance + square / 2
        return max((centre - half) / (1 + square), 0.0), min((centre + half) / (1 + square), 1.0)


def simulate_futures(
    projection: PlanProjection,
    planned: Sequence[ProjectedYear],
    drawn: Shocks,
    actions: Sequence[Action],
    progress: Progress,
) -> Futures:
    reached = 0.0

    def report(done: float) -> None:
        nonlocal reached
        progress(reached := max(done, reached))

    projection = replace(projection, checkpoint=lambda: report(0.0))
    try:
        paths = PathsProjection(projection, planned, drawn.rates, _STEPS_OF_RATES)
    except Unprojectable as error:
        raise Refusal(OrsaNotices.orsa_futures_unvalued(count=drawn.count, reason=error.text)) from None
    outcomes = paths.outcomes(drawn, progress=lambda done: report(0.1 + 0.6 * done))
    errors, managed = _errors(projection, drawn, outcomes, (), _RANKS), outcomes
    if actions and (acted := outcomes.set_off(actions)).any():
        again = paths.outcomes(drawn.taken(acted), actions, lambda done: report(0.75 + 0.2 * done))
        errors += _errors(projection, drawn.taken(acted), again, actions, _RANKS_WITH_ACTIONS)
        managed = outcomes.with_paths(acted, again)
    accuracy = Accuracy(len(errors), float(np.mean(errors)), float(np.max(errors))) if errors else None
    if accuracy is None or (accuracy.worst > TOLERATED_ERROR and drawn.count <= MOST_WHOLE):
        found = _as_whole_closings(projection, drawn, (), report)
        return replace(found, managed=_as_whole_closings(projection, drawn, actions, report) if actions else None)
    return replace(_futures(outcomes), accuracy=accuracy, managed=_futures(managed) if actions else None)


def _futures(outcomes: Outcomes) -> Futures:
    valued = (outcomes.scr > 0).all(axis=1) & np.isfinite(outcomes.own_funds).all(axis=1)
    if (unvalued := int((~valued).sum())) > _MOST_UNVALUED * len(outcomes.scr):
        reason = _("Its SCR is nil, so there is no coverage to measure. Shorten the plan.")
        raise Refusal(OrsaNotices.orsa_futures_unvalued(count=unvalued, reason=reason))
    arrays = (outcomes.coverage, outcomes.minimum_coverage, outcomes.own_funds)
    coverage, minimum_coverage, own_funds = (one[valued] for one in arrays)
    return Futures(coverage, minimum_coverage, own_funds, unvalued)


def _errors(
    projection: PlanProjection, drawn: Shocks, outcomes: Outcomes, actions: Sequence[Action], ranks: Sequence[float]
) -> list[Amounts]:
    """For each future of the sample that can be valued, by year-end."""
    order, coverage, errors = np.argsort(outcomes.lowest, kind="stable"), outcomes.coverage, []
    for path in dict.fromkeys(int(order[int(rank * len(order))]) for rank in ranks):
        try:
            years, _taken = projection.acting(drawn.taken(path), actions)
        except Unprojectable:
            continue
        errors.append(np.abs(coverage[path, 1:] - [one.standing.coverage for one in years[1:]]))
    return errors


def _as_whole_closings(
    projection: PlanProjection, drawn: Shocks, actions: Sequence[Action], progress: Progress
) -> Futures:
    found, reason, count = [], "", drawn.count
    for path in range(count):
        progress(path / count)
        try:
            standings = [one.standing for one in projection.acting(drawn.taken(path), actions)[0]]
        except Unprojectable as error:
            reason = error.text
        else:
            found.append([(one.coverage, one.minimum_coverage, one.own_funds) for one in standings])
    if count - len(found) > _MOST_UNVALUED * count:
        raise Refusal(OrsaNotices.orsa_futures_unvalued(count=count - len(found), reason=reason))
    coverage, minimum_coverage, own_funds = np.array(found).transpose(2, 0, 1)
    return Futures(coverage, minimum_coverage, own_funds, count - len(found))
