"""Reverse stresses, and the decisions that keep the target. Many paths locate each answer; whole closings settle it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Refusal
from app.engine.orsa.search import GRID, NEAR, breaking_sizes, guided_size
from app.engine.orsa.shocks import PlanShock, Shocks
from app.engine.reserving.simulation import Progress
from app.studies.orsa.calculate.decisions import can_trade, yearly_cover
from app.studies.orsa.calculate.paths.projection import PathsProjection
from app.studies.orsa.calculate.plan import Stress, ready_made
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear, Unprojectable
from app.studies.orsa.calculate.stresses import Course, Reverse, can_strike
from app.studies.orsa.inputs.settings import STRESS_SETTINGS
from app.studies.orsa.inputs.tables import READY_MADE
from app.studies.orsa.messages import OrsaNotices

LARGEST_RISE = 0.5  # in rates
_STEP = 0.001  # an answer is rounded to it, on the safe side
_MOST_STEPS = 20


@dataclass(frozen=True, eq=False)
class Solution:
    decision: str  # tariffs or equities
    under_stress: bool
    size: float | None  # the rise in rates, or the share of equities; None if none keeps the target
    bound: float  # the largest that was tried
    course: Course  # at that size, or at the best one that was tried
    stress: Stress | None  # the one that binds


def estimated_lowest(
    projection: PlanProjection, planned: Sequence[ProjectedYear], paths: Sequence[Sequence[PlanShock]]
) -> Amounts:
    """The lowest coverage of the plan under each of these sets of shocks."""
    shocks = Shocks.stacked([projection.shocks(one) for one in paths])
    return PathsProjection(projection, planned, shocks.rates).outcomes(shocks).lowest


def worst_stress(
    projection: PlanProjection, decisions: Sequence[PlanShock], stresses: Sequence[Stress], estimates: Amounts
) -> tuple[Stress, Course]:
    """Those that the estimates put near the worst are valued as whole closings."""
    near = [one for one, estimate in zip(stresses, estimates, strict=True) if not estimate > estimates.min() + NEAR]
    found = [(one, Course.of(projection.years(projection.shocks([*decisions, *one.shocks])))) for one in near]
    return min(found, key=lambda item: item[1].tightest.coverage)


def reverse_stresses(
    projection: PlanProjection, planned: Sequence[ProjectedYear], target: float, progress: Progress
) -> tuple[Reverse, ...]:
    segments = projection.opening.segments
    keys = [
        key
        for key, (kind, _way, size) in READY_MADE.items()
        if can_strike(projection, kind) and ready_made(key, size, segments).shocks
    ]
    if not keys:
        return ()
    paths = [ready_made(key, size, segments).shocks for key in keys for size in GRID * STRESS_SETTINGS[key].maximum]
    estimates: Sequence[Amounts | None] = [None] * len(keys)
    try:
        found = estimated_lowest(replace(projection, checkpoint=partial(progress, 0.0)), planned, paths)
        estimates = list(found.reshape(len(keys), -1))
    except Unprojectable:
        pass  # whole closings alone then do the search
    return tuple(
        reverse_stress(
            replace(projection, checkpoint=partial(progress, rank / len(keys))), key, target, estimates[rank]
        )
        for rank, key in enumerate(keys)
    )


def reverse_stress(projection: PlanProjection, key: str, target: float, estimates: Amounts | None = None) -> Reverse:
    largest, levels = STRESS_SETTINGS[key].maximum, (target, 1.0)

    @cache
    def lowest(size: float) -> float:
        shocks = projection.shocks(ready_made(key, size, projection.opening.segments).shocks)
        return min(one.standing.coverage for one in projection.years(shocks)[1:])

    while True:
        try:
            if estimates is None:
                return Reverse(key, largest, tuple(breaking_sizes(lowest, largest, levels)))
            return Reverse(key, largest, tuple(guided_size(lowest, estimates, largest, level) for level in levels))
        except Unprojectable:
            # So large a shock leaves no closing that can be valued. The exhibit says how far the search went.
            largest, estimates = largest / 2 if estimates is None else largest, None
            if largest < 1e-4:
                raise


@dataclass(frozen=True)
class _Lever:
    """The search goes from an effort of 0 up to `bound`."""

    name: str
    bound: float
    decisions: Callable[[float], list[PlanShock]]
    size: Callable[[float], float]  # what an effort means to her


def _levers(projection: PlanProjection, first: int) -> Iterator[_Lever]:
    if segments := yearly_cover(projection):
        yield _Lever(
            "tariffs",
            LARGEST_RISE,
            lambda rise: [PlanShock("tariffs", rise, first, segment=one) for one in segments],
            float,
        )
    if (investments := projection.opening.investments) and can_trade(projection, "equities"):
        mixes = {year: one.mix for year, one in enumerate(projection.plan.finance, start=1) if year >= first}
        most = min(mix["equities"] + mix[investments.counterpart] for mix in mixes.values())
        most = math.floor(most / _STEP) * _STEP

        def holding(sold: float) -> list[PlanShock]:
            return [PlanShock("equity_share", most - sold - mix["equities"], year, 1) for year, mix in mixes.items()]

        yield _Lever("equities", most, holding, lambda sold: most - sold)


def solutions(
    projection: PlanProjection,
    planned: Sequence[ProjectedYear],
    stresses: Sequence[Stress],
    first: int,
    target: float,
    progress: Progress,
) -> tuple[Solution, ...]:
    """Each decision takes effect from the year `first` of the plan."""
    levers, cases = list(_levers(projection, first)), [Stress("", ()), *stresses]
    if not levers:
        raise Refusal(OrsaNotices.orsa_nothing_to_solve())
    paths = [[*one.decisions(size), *case.shocks] for one in levers for size in GRID * one.bound for case in cases]
    found = []
    try:
        estimates = estimated_lowest(replace(projection, checkpoint=partial(progress, 0.0)), planned, paths)
        for rank, lever in enumerate(levers):
            own = estimates.reshape(len(levers), len(GRID), len(cases))[rank]
            reporting = replace(projection, checkpoint=partial(progress, (rank + 1) / (len(levers) + 1)))
            found += [
                _solved(reporting, lever, cases[:count], own[:, :count], target) for count in sorted({1, len(cases)})
            ]
    except Unprojectable as error:
        raise Refusal(OrsaNotices.orsa_unsolved(reason=error.text)) from None
    return tuple(found)


def _solved(
    projection: PlanProjection, lever: _Lever, cases: Sequence[Stress], estimates: Amounts, target: float
) -> Solution:
    """`estimates` are efforts by cases."""
    efforts = GRID * lever.bound

    @cache
    def worst(effort: float) -> tuple[Stress, Course]:
        near = np.array([np.interp(effort, efforts, one) for one in estimates.T])
        return worst_stress(projection, lever.decisions(effort), cases, near)

    def shortfall(effort: float) -> float:
        return target - worst(effort)[1].tightest.coverage

    lowest = estimates.min(axis=1)
    effort, size = guided_size(shortfall, target - lowest, lever.bound, 0.0), None
    if effort is not None:
        steps = math.ceil(effort / _STEP)
        tried = (min(step * _STEP, lever.bound) for step in range(steps, steps + _MOST_STEPS))
        effort = next((one for one in tried if shortfall(one) <= 0), None)
        size = None if effort is None else round(lever.size(effort), 9)
    stress, course = worst(float(efforts[lowest.argmax()]) if effort is None else effort)
    return Solution(lever.name, len(cases) > 1, size, lever.bound, course, stress if stress.shocks else None)
