"""The sections of the ORSA: `orsa`, and `orsa.<stress>` for the workings of each stress."""

from collections.abc import Iterator
from dataclasses import replace

from app.language import _
from app.model.exhibits import Exhibit, Section
from app.model.results import Results
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.exhibits import assessments, board, stresses
from app.studies.orsa.exhibits.projection import CourseExhibits, plan_table, profits_table
from app.studies.orsa.exhibits.size import size_table
from app.studies.orsa.inputs.tables import TITLE


def orsa_sections(results: Results) -> Iterator[Section]:
    if (orsa := results.get(Orsa)) is None:
        return
    exhibits = [replace(one, name=f"orsa.{one.name}") for one in _overall(orsa, results.unit) if one]
    yield Section("orsa", _(TITLE), exhibits)
    for stress, course in orsa.stresses.items():
        shown = CourseExhibits(course, results.unit, is_central=False)
        tables = [
            replace(one, name=f"orsa.stressed_{one.name}.{stress.key}", title=f"{stress.title} · {one.title}")
            for one in (shown.capital(), shown.movement(), shown.accounts(), shown.balance_sheet())
        ]
        yield Section(f"orsa.{stress.key}", f"{_(TITLE)} · {stress.title}", tables)


def _overall(orsa: Orsa, unit: str) -> Iterator[Exhibit | None]:
    central = CourseExhibits(orsa.central, unit, is_central=True)
    yield from (stresses.coverage_chart(orsa), plan_table(orsa, unit), central.accounts(), central.balance_sheet())
    yield from (central.capital(), central.movement(), central.bridge(), profits_table(orsa, unit))
    if orsa.stresses:
        yield from (stresses.stresses_table(orsa, unit), stresses.lowest_chart(orsa), stresses.definitions_table(orsa))
    if orsa.reverse:
        yield stresses.reverse_table(orsa)
    if orsa.board.plans:
        yield from (board.plans_table(orsa, unit), board.plans_chart(orsa), board.plans_years_table(orsa, unit))
    if orsa.board.managed:
        yield board.actions_table(orsa)
    if orsa.solutions:
        yield board.solutions_table(orsa)
    if orsa.futures:
        yield from stresses.futures_exhibits(orsa, orsa.futures, unit)
    yield from (assessments.needs_table(orsa, unit), assessments.other_risks_table(orsa, unit))
    yield from (assessments.compliance_table(orsa, unit), assessments.profile_table(orsa, unit))
    yield from (assessments.volatilities_table(orsa), assessments.volatilities_chart(orsa))
    yield from (assessments.modules_table(orsa, unit), assessments.limits_table(orsa, unit), size_table(orsa, unit))
