"""The board's questions: what another plan would give, and what its management actions are worth."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from app.engine.notices import Notice
from app.engine.orsa.actions import Action
from app.engine.orsa.shocks import PlanShock
from app.model.recording import Recorded
from app.studies.orsa.calculate.decisions import Alternative, read_actions, read_alternatives
from app.studies.orsa.calculate.plan import Stress
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear, Unprojectable
from app.studies.orsa.calculate.searches import estimated_lowest, worst_stress
from app.studies.orsa.calculate.stresses import Course
from app.studies.orsa.messages import OrsaNotices


@dataclass(frozen=True, eq=False)
class ComparedPlan:
    alternative: Alternative
    planned: Course
    worst: tuple[Stress, Course] | None  # None without a stress


@dataclass(frozen=True, eq=False)
class Managed:
    """The plan, or one of its stresses, under the management actions."""

    stress: Stress | None
    without: Course
    course: Course  # `without` itself where no action is taken
    taken: Mapping[Action, int]  # the year of the plan in which each takes effect


@dataclass(frozen=True, eq=False)
class Board(Recorded):
    """All as whole closings. The other plans take no management action."""

    plans: Sequence[ComparedPlan]
    actions: Sequence[Action]
    managed: Sequence[Managed]  # the plan first; empty without an action


def board_questions(
    projection: PlanProjection,
    planned: Sequence[ProjectedYear],
    central: Course,
    stresses: Mapping[Stress, Course],
    notices: list[Notice],
) -> Board:
    alternatives, actions = read_alternatives(projection, notices), read_actions(projection, notices)
    plans = list(_compared(projection, planned, alternatives, list(stresses), notices))
    courses = [(None, central), *stresses.items()] if actions else []
    managed = [found for one in courses if (found := _managed(projection, actions, *one, notices))]
    decided = [one for own in alternatives for one in own.decisions]
    decided += [one for own in actions for one in own.decisions]
    if names := _ceded_for_nothing(projection, decided):
        notices.append(OrsaNotices.orsa_new_cession(names=names))
    return Board(plans, actions, managed)


def _compared(
    projection: PlanProjection,
    planned: Sequence[ProjectedYear],
    alternatives: Sequence[Alternative],
    stresses: Sequence[Stress],
    notices: list[Notice],
) -> Iterator[ComparedPlan]:
    estimates = np.zeros((len(alternatives), len(stresses)))  # equal ones are all valued as whole closings
    if alternatives and len(stresses) > 1:
        paths = [[*one.decisions, *stress.shocks] for one in alternatives for stress in stresses]
        with suppress(Unprojectable):
            estimates = estimated_lowest(projection, planned, paths).reshape(estimates.shape)
    for one, own in zip(alternatives, estimates, strict=True):
        try:
            course = Course.of(projection.years(projection.shocks(one.decisions)))
            yield ComparedPlan(
                one, course, worst_stress(projection, one.decisions, stresses, own) if stresses else None
            )
        except Unprojectable as error:
            notices.append(OrsaNotices.orsa_plan_unvalued(plan=one.name, reason=error.text))


def _managed(
    projection: PlanProjection, actions: Sequence[Action], stress: Stress | None, without: Course, notices: list[Notice]
) -> Managed | None:
    coverage = np.array([one.coverage for one in without.standings[:-1]])
    results = np.array([np.inf, *(one.result for one in without.accounts[:-1])])
    if not any(one.is_set_off(coverage, results).any() for one in actions):
        return Managed(stress, without, without, {})
    try:
        years, set_off = projection.acting(projection.shocks(stress.shocks if stress else ()), actions)
    except Unprojectable as error:
        notices.append(OrsaNotices.orsa_actions_unvalued(reason=error.text))
        return None
    taken = {one: rank + one.delay for one, rank in set_off.items() if rank + one.delay <= projection.plan.years}
    return Managed(stress, without, Course.of(years), taken)


def _ceded_for_nothing(projection: PlanProjection, decisions: Sequence[PlanShock]) -> tuple[str, ...]:
    ceded = sorted(
        {one.segment for one in decisions if one.kind == "cession" and one.size > 0 and one.segment is not None}
    )
    unpaid = (number for number in ceded if not any(year[number].commission for year in projection.plan.business))
    return tuple(projection.opening.segments[number].name for number in unpaid)
