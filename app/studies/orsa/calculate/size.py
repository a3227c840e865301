"""The size tests of 2027, at each year-end of the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.closing.rules.rule_sets import closing_rules
from app.engine.orsa.size import Criterion, Size
from app.model.closing import UNIT
from app.model.recording import Recorded, recorded
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear
from app.studies.orsa.calculate.stresses import Course
from app.studies.orsa.inputs.settings import ABROAD

Criteria = Mapping[str, Criterion]


@dataclass(frozen=True, eq=False)
class SizeTests(Recorded):
    """By date, today first. Today has no combined ratio."""

    exclusion: Sequence[Criteria]
    simplicity: Sequence[Criteria]

    @property
    def in_scope(self) -> list[bool]:
        return [not all(one.is_met for one in criteria.values()) for criteria in self.exclusion]

    @property
    def is_small(self) -> list[bool]:
        return [all(one.is_met for one in criteria.values()) for criteria in self.simplicity]


@recorded
def size_tests(projection: PlanProjection, years: Sequence[ProjectedYear], central: Course) -> SizeTests:
    closing, accounts = projection.opening.closing, central.accounts
    rules = closing_rules(closing, "2027")
    sizes = [
        Size(one.assessment.undertaking, one.standing, accounts[: one.rank], closing[UNIT], closing[ABROAD])
        for one in years
    ]
    return SizeTests([one.exclusion(rules) for one in sizes], [one.simplicity(rules) for one in sizes])
