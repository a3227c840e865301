"""How far each step has come, and what stands in its way."""

from dataclasses import dataclass
from typing import Literal

from app.catalogue import CATALOGUE
from app.closing.undertaking.checklist import missing_inputs
from app.engine.notices import Notice
from app.model.acceptance import unexplained
from app.model.errors import Awaited, Incomplete, InputError
from app.model.feature import steps_of, studies_of, study_of
from app.model.pages import Step
from app.model.results import Results
from app.model.tables import SETTINGS_TABLE

STEPS = steps_of(CATALOGUE)
NUMBERED = list(STEPS)[: list(STEPS).index("export") + 1]


@dataclass(frozen=True)
class Progress:
    state: Literal["to_do", "done", "attention"]
    count: int = 0  # of the things to check, or of the inputs that are missing


def step_of(problem: InputError, results: Results) -> str:
    """Where she can mend it."""
    if isinstance(problem, Awaited):
        return "year_to_year"
    kind, _dot, segment = problem.place.table.partition(".")
    if study := study_of(CATALOGUE, kind):
        return study.name
    if kind in CATALOGUE.triangles and segment in results.closing.segments and not isinstance(problem, Incomplete):
        return CATALOGUE.triangles[kind].step
    table = SETTINGS_TABLE if kind == SETTINGS_TABLE.name else CATALOGUE.tables.get(kind)
    return table.step if table else "data"


def problems_of(step: Step, results: Results) -> list[InputError]:
    problems = [problem for problem in results.problems if step_of(problem, results) == step.name]
    if step.name in results.studies and not step.by_segment:
        return list({str(one): one for one in (*problems, *results.studies[step.name].problems)}.values())
    return problems


def notices_of(step: Step, results: Results) -> list[Notice]:
    return [item for item in results.notices if CATALOGUE.messages[item.code].step == step.name]


def every_warning(results: Results) -> list[Notice]:
    """With the inputs that the checklist lacks."""
    lacking = [] if results.is_study else [one.notice for one in missing_inputs(results.closing)]
    return [*lacking, *(one for one in results.notices if one.blocks or CATALOGUE.is_warning(one))]


def is_ready(step: Step, results: Results) -> bool:
    if step.is_ready:
        return step.is_ready(results)
    if step.name in studies_of(CATALOGUE):
        return step.name in results.studies
    return results.is_closed or (not step.needs_results and bool(results.problems or results.studies))


def progress_of(step: Step, results: Results) -> Progress:
    """A step is done once it has its inputs, gives its figure, and leaves no warning unexplained."""
    problems = problems_of(step, results)
    own = every_warning(results) if step.name == "export" else notices_of(step, results)
    to_check = unexplained(results.closing, own)
    is_blocked = step.name != "export" and any(one.blocks for one in to_check)
    if is_blocked or any(not isinstance(problem, Incomplete) for problem in problems):
        return Progress("attention", len(problems) + len(to_check))
    lacking, is_begun = _lacking(step, results), not problems and is_ready(step, results)
    if step.name == "data" and lacking:
        return Progress("to_do", lacking)
    is_finished = is_begun and not lacking and step.is_done(results)
    # The export repeats the warnings of the other steps, and they are its own only once the figures have left.
    if to_check and (is_finished if step.name == "export" else is_begun):
        return Progress("attention", len(to_check))
    return Progress("done" if is_finished else "to_do")


def _lacking(step: Step, results: Results) -> int:
    if step.name not in NUMBERED or results.is_study:
        return 0
    first_steps = (STEPS[one.need.first_step] for one in missing_inputs(results.closing))
    return sum(step.name == "data" or first.rank <= step.rank for first in first_steps)
