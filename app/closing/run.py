"""Running a closing: every result is a function of the document alone."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from app.closing.assessment import Assessment, assess
from app.closing.checks import problems
from app.closing.closing_figures import closing_figures
from app.closing.data_quality import data_findings
from app.closing.document import Closing
from app.closing.errors import InputError
from app.closing.figures import Figure
from app.closing.portfolio import read_segments
from app.closing.reserving import reserve_segments
from app.closing.review import review
from app.closing.rule_sets import in_force
from app.engine.notices import Notice, notice
from app.engine.reserving.result import Reserving
from app.language import _


@dataclass(frozen=True, eq=False)
class Results:
    assessment: Assessment
    figures: dict[str, Figure]
    compared: Assessment  # under the 2027 rules, or under those that they replace
    compared_figures: dict[str, Figure]


@dataclass(frozen=True, eq=False)
class Outcome:
    """As much as could be computed. `results` is None exactly when there are `problems`."""

    closing: Closing
    reservings: dict[str, Reserving]
    problems: tuple[InputError, ...]
    notices: tuple[Notice, ...]
    results: Results | None = None

    def with_notices(self, from_reading: Iterable[Notice]) -> "Outcome":
        return replace(self, notices=(*from_reading, *self.notices))

    def complete(self) -> Results:
        """The results, or else the first problem, raised."""
        if self.results is None:
            raise self.problems[0]
        return self.results


def run_closing(closing: Closing, checkpoint: Callable[[], None] = lambda: None) -> Outcome:
    """`checkpoint` is called between stages, and may raise to abandon the run."""
    reserved = reserve_segments(closing, checkpoint)
    reservings = {name: one for name, one in reserved.items() if isinstance(one, Reserving)}
    notices = [*data_findings(closing), *(item for reserving in reservings.values() for item in reserving.notices)]
    if found := (*problems(closing), *(one for one in reserved.values() if isinstance(one, InputError))):
        return Outcome(closing, reservings, found, tuple(notices))

    segments = read_segments(closing, reservings)
    rule_set = closing.setting("rules") or in_force(closing.setting("valuation_date"))
    assessment = assess(closing, segments, rule_set)
    checkpoint()
    compared = assess(closing, segments, "2019" if rule_set == "2027" else "2027")
    results = Results(assessment, closing_figures(closing, assessment), compared, closing_figures(closing, compared))
    if broken := [one.label for one in results.figures.values() if not math.isfinite(one.value)]:
        text = _("{figure} cannot be computed from these inputs. Check the overridden parameters and the amounts.")
        return Outcome(closing, reservings, (InputError(text.format(figure=broken[0])),), tuple(notices))

    notices += review(closing, assessment)
    used = assessment.rules.used
    if keys := tuple(key for key, one in compared.rules.used.items() if one.unconfirmed and used.get(key) != one):
        notices.append(notice("comparison_unconfirmed", rules=compared.rules.name, keys=keys))
    return Outcome(closing, reservings, (), tuple(notices), results)
