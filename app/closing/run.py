"""Running a closing: every result is a function of the document alone."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date

from app.closing.analyses.calculate import Analyses, analyse
from app.closing.investments.checks import market_problems
from app.closing.periods.calculate.comparison import Comparison, Side, compare
from app.closing.periods.calculate.locking import Difference, as_locked, awaiting_simulation, lock_notices
from app.closing.provisions.calculate import read_segments
from app.closing.quality.calculate import Anomaly, anomalies, anomaly_notices
from app.closing.reserving.calculate.reserved import Simulator, simulated_charges
from app.closing.reserving.calculate.segments import ReservedSegments, reserve_segments
from app.closing.rules.rule_sets import in_force
from app.closing.solvency.calculate.assessment import Assessment, assess, closing_rules, with_own_funds_moved
from app.closing.solvency.checks import review, review_comparison
from app.closing.solvency.figures.closing import closing_figures
from app.closing.underwriting.calculate.business import read_business
from app.engine.notices import Notice, notice
from app.engine.reserving.result import Reserving
from app.engine.rules import Parameter
from app.language import _
from app.model.checks import problems
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.feature import STUDIES, FeatureResults, Sources, Study, following, holds_only_studies, studies_in
from app.model.figures import Figure
from app.model.messages import describe, is_warning
from app.studies.validation.calculate.study import Validation, validate_segments


@dataclass(frozen=True, eq=False)
class Valuation:
    assessment: Assessment
    figures: dict[str, Figure]
    compared: Assessment  # under the 2027 rules, or under those that they replace
    compared_figures: dict[str, Figure]
    differences: tuple[Difference, ...] = ()  # from the figures of a locked closing, which `figures` keeps

    @property
    def closing(self) -> Closing:
        return self.assessment.closing

    @property
    def parameters(self) -> dict[str, Parameter]:
        return self.assessment.rules.used


@dataclass(frozen=True, eq=False)
class StudyResults:
    """What explains a figure when there is no closing."""

    closing: Closing
    figures: dict[str, Figure]
    parameters: dict[str, Parameter] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Results:
    """As much as could be computed. `results` is None when there are `problems`, or studies and no closing."""

    closing: Closing
    reservings: dict[str, Reserving]
    problems: tuple[InputError, ...]
    notices: tuple[Notice, ...]
    results: Valuation | None = None
    reserved: ReservedSegments = field(default_factory=ReservedSegments)
    analyses: Analyses | None = None  # they take a dozen more closings, so they come apart
    comparison: Comparison | Notice | None = None  # with the previous closing, or why there is none; it comes with them
    validations: dict[str, Validation] = field(default_factory=dict)  # by segment; they come with them too
    studies: dict[str, FeatureResults] = field(default_factory=dict)  # those whose tables the input holds
    anomalies: tuple[Anomaly, ...] = ()
    to_follow: tuple[Study, ...] = ()  # the studies that `studied` has yet to compute

    @property
    def is_study(self) -> bool:
        """The input holds only studies, and they were computed."""
        return bool(self.studies) and self.results is None and not self.problems

    @property
    def is_finished(self) -> bool:
        return self.results is not None or self.is_study

    def figures(self) -> dict[str, Figure]:
        """Of the closing and its studies, or of the studies alone. Otherwise the first problem is raised."""
        return _study_figures(self.studies) if self.is_study else self.complete().figures

    def with_notices(self, from_reading: Iterable[Notice]) -> "Results":
        return replace(self, notices=(*from_reading, *self.notices))

    def awaits(self, study: str) -> bool:
        return any(one.name == study for one in self.to_follow)

    def studied(self, checkpoint: Callable[[], None] = lambda: None, simulator: Simulator | None = None) -> "Results":
        """With the studies that follow the closing. A problem stops its study alone, and a warning says so."""
        if not self.to_follow:
            return self
        simulator = simulator or Simulator({}, lambda _fraction: checkpoint())
        sources = Sources(self.closing, self.reserved, simulator, checkpoint, self.studies, self.results)
        added = _computed(self.to_follow, sources, problems(self.closing))
        notices = [item for one in added.values() for item in one.notices]
        notices += [
            notice("study_stopped", study=_(STUDIES[name].title), reason=one.problems[0].for_window())
            for name, one in added.items()
            if one.problems
        ]
        results = self.results and replace(self.results, figures=self.results.figures | _study_figures(added))
        return replace(
            self, results=results, notices=(*self.notices, *notices), studies=self.studies | added, to_follow=()
        )

    def analysed(self, checkpoint: Callable[[], None] = lambda: None, simulator: Simulator | None = None) -> "Results":
        simulator = simulator or Simulator({}, lambda _fraction: checkpoint())
        outcome = replace(
            self, validations=validate_segments(self.closing, self.reserved.by_segment, simulator, checkpoint)
        )
        if self.results is None:
            return outcome
        analyses = analyse(self.results.assessment, self.results.compared, checkpoint)
        return replace(outcome, analyses=analyses, comparison=self.compared_with_previous(checkpoint))

    def compared_with_previous(self, checkpoint: Callable[[], None] = lambda: None) -> Comparison | Notice | None:
        return _compared(self.closing.previous, self, checkpoint) if self.closing.previous else None

    def complete(self) -> Valuation:
        """The results, or else the first problem, raised."""
        if self.is_study:
            raise InputError(
                _("This needs a whole closing, and the input holds only a study. Add segments and a curve.")
            )
        if self.results is None:
            raise self.problems[0]
        return self.results


def run_closing(
    closing: Closing, checkpoint: Callable[[], None] = lambda: None, simulator: Simulator | None = None
) -> Results:
    """`checkpoint` is called between stages, and may raise to abandon the run. By default every simulation is run."""
    simulator = simulator or Simulator({}, lambda _fraction: checkpoint())
    return close(closing, checkpoint, simulator).studied(checkpoint, simulator)


def close(
    closing: Closing, checkpoint: Callable[[], None] = lambda: None, simulator: Simulator | None = None
) -> Results:
    """The same, short of the studies that follow the closing."""
    day, held = closing.setting("valuation_date"), studies_in(closing)
    later = tuple(study for study in following(closing) if study in held)
    unsound = [one for one in problems(closing) if not any(study.owns(one.place.table) for study in later)]
    rule_set = closing.setting("rules") or in_force(day or date.today())
    rule_sets = (rule_set, "2019" if rule_set == "2027" else "2027")
    simulator = simulator or Simulator({}, lambda _fraction: checkpoint())
    reserved = reserve_segments(closing, [closing_rules(closing, name) for name in rule_sets], simulator, checkpoint)
    sources = Sources(closing, reserved, simulator, checkpoint, {})
    studies = _computed([study for study in held if study not in later], sources, unsound)
    alone = holds_only_studies(closing)
    in_data = tuple(anomalies(closing))
    notices = [
        *anomaly_notices(closing, in_data),
        *reserved.notices,
        *(item for one in studies.values() for item in one.notices),
    ]
    # A study reserves for itself what it needs, so it may meet the same problem, or none.
    met = [
        *unsound,
        *([] if alone else reserved.problems),
        *(item for one in studies.values() for item in one.problems),
    ]
    distinct = tuple({str(problem): problem for problem in met}.values())
    partial = Results(closing, reserved.reservings, distinct, tuple(notices), None, reserved, studies=studies)
    partial = replace(partial, anomalies=in_data, to_follow=later)
    if partial.problems or alone:
        return partial

    if found := tuple(market_problems(closing, *(closing_rules(closing, name) for name in rule_sets))):
        return replace(partial, problems=found)
    try:
        segments = read_segments(closing, reserved.reservings, reserved.chosen_volatilities)
        for name, study in studies.items():
            segments = STUDIES[name].feed(segments, study)
        business = read_business(closing, segments)
    except InputError as problem:
        return replace(partial, problems=(problem,))

    def under(rule_set: str) -> Assessment:
        checkpoint()
        rules = closing_rules(closing, rule_set)
        return assess(business, rules, simulated_charges(reserved.by_segment, rules))

    assessment = under(rule_sets[0])
    compared = with_own_funds_moved(under(rule_sets[1]), assessment)
    results = Valuation(assessment, closing_figures(assessment), compared, closing_figures(compared))
    results.figures.update(_study_figures(studies))
    if broken := _not_finite(results.figures):
        return replace(partial, problems=(broken,))

    notices += review(closing, assessment)
    notices += review_comparison(closing, assessment, compared)
    if lock := closing.lock:
        pending = any(bench.is_pending for bench in reserved.by_segment.values())
        unsimulated = [name for name, study in studies.items() if study.pending]
        waiting = awaiting_simulation(closing, results.figures, pending, unsimulated)
        figures, changes = as_locked(lock, results.figures, waiting)
        results = replace(results, figures=figures, differences=tuple(changes))
        notices += lock_notices(closing, lock, changes)
    return replace(partial, notices=tuple(notices), results=results)


def _computed(studies: Iterable[Study], sources: Sources, unsound: list[InputError]) -> dict[str, FeatureResults]:
    found: dict[str, FeatureResults] = {}
    for study in studies:
        sources.checkpoint()
        if (own := [one for one in unsound if study.owns(one.place.table)]) and not study.reads_unfinished:
            found[study.name] = FeatureResults(problems=own)
            continue
        try:
            found[study.name] = study.compute(replace(sources, studies={**sources.studies, **found}))
        except InputError as problem:
            found[study.name] = FeatureResults(problems=[problem])
        figures = found[study.name].figures
        if broken := _not_finite(figures):
            found[study.name] = FeatureResults(problems=[broken])
    return found


def _not_finite(figures: dict[str, Figure]) -> InputError | None:
    text = _("{figure} cannot be computed from these inputs. Check the overridden parameters and the amounts.")
    broken = (InputError(text.format(figure=one.label)) for one in figures.values() if not math.isfinite(one.value))
    return next(broken, None)


def _study_figures(studies: dict[str, FeatureResults]) -> dict[str, Figure]:
    return {name: figure for study in studies.values() for name, figure in study.figures.items()}


# The previous closing stays the same object from one edit to the next.
_latest_previous: list[Results] = []


def _compared(previous: Closing, outcome: Results, checkpoint: Callable[[], None]) -> Comparison | Notice:
    earlier = next((one for one in _latest_previous[:] if one.closing is previous), None)
    if earlier is None:
        simulates = previous.setting("risk_margin_method") == "full" and not previous.lock
        _latest_previous[:] = [earlier := close(previous, checkpoint, None if simulates else Simulator({}))]
    try:
        results = earlier.complete()
    except InputError as problem:
        return notice("previous_has_no_results", reason=problem.for_window())
    if previous.setting("valuation_date") > outcome.closing.setting("valuation_date"):
        return notice("previous_is_later")
    before, after = (
        Side(one.complete().assessment, one.complete().figures, one.reservings) for one in (earlier, outcome)
    )
    comparison = compare(before, after)
    unlike = [notice("previous_figures_differ")] * bool(results.differences)
    doubts = (one for one in earlier.notices if is_warning(one) and not one.code.startswith(("locked", "simulation")))
    unlike += [notice("previous_warning", text=describe(one)) for one in doubts]
    return replace(comparison, notices=(*unlike, *comparison.notices))
