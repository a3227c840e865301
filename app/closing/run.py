"""Running a closing with the features of its catalogue: every result is a function of the document alone."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from app.engine.notices import Notice
from app.language import N_, _
from app.model.checks import problems
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.exhibits import Section
from app.model.faults import Fault, fault
from app.model.feature import Feature, Study, features_of, following, holds_only_studies, studies_in, studies_of
from app.model.figures import with_inputs_of_parts
from app.model.messages import StudyNotices
from app.model.recording import recording
from app.model.results import Checkpoint, Explained, FeatureResults, Results, Sources
from app.model.sections import sections
from app.model.simulator import Simulator

Found = TypeVar("Found")

_COVERAGE, _OUTCOME = "coverage.scr", N_("coverage is {coverage:percent}")
# Each doubt that is valued takes a closing of its own, so the doubts and the rows of those closings are limited.
_MOST_VALUED, _MOST_ROWS_VALUED = 6, 30_000


def run_closing(closing: Closing, checkpoint: Checkpoint = lambda: None, simulator: Simulator | None = None) -> Results:
    """`checkpoint` is called between stages, and may raise to abandon the run. By default every simulation is run."""
    simulator = simulator or _running_all(checkpoint)
    return studied(close(closing, checkpoint, simulator), checkpoint, simulator)


def close(closing: Closing, checkpoint: Checkpoint = lambda: None, simulator: Simulator | None = None) -> Results:
    """The same, short of the studies that follow the closing."""
    simulator = simulator or _running_all(checkpoint)
    return _reviewed(Sources(_closed(closing, checkpoint, simulator), simulator, checkpoint))


def _reviewed(sources: Sources) -> Results:
    """With what each feature doubts, and the coverage that mending it would give. A sound closing is computed once."""
    results, closing, notices = sources.results, sources.closing, []
    held, later = studies_in(closing), following(closing)
    features = (one for one in features_of(closing) if one in held or not isinstance(one, Study))
    coverage, rows = results.known_figures.get(_COVERAGE), sum(len(one.rows) for one in closing.tables.values())
    left = min(_MOST_VALUED, _MOST_ROWS_VALUED // max(rows, 1))
    for doubt in [doubt for feature in features for doubt in feature.doubts(results)]:
        notice = doubt.notice
        if coverage and doubt.mend and left and not any(study.owns(doubt.source) for study in later):
            left -= 1
            mended = _closed(
                replace(doubt.mend(closing), lock=None), sources.checkpoint, Simulator(sources.simulator.kept)
            )
            if other := mended.known_figures.get(_COVERAGE):
                notice = notice.about(outcome=_OUTCOME, coverage=other.value, worth=other.value - coverage.value)
        notices.append(notice)
    return results.with_notices(notices)


def _closed(closing: Closing, checkpoint: Checkpoint, simulator: Simulator) -> Results:
    held = studies_in(closing)
    later = [study for study in following(closing) if study in held]
    unsound = [one for one in problems(closing) if not any(study.owns(one.place.table) for study in later)]
    features = [one for one in features_of(closing) if one not in later and (one in held or not isinstance(one, Study))]
    start = Results(closing, tuple(unsound), to_follow=tuple(study.name for study in later))
    first = (one for one in features if not one.values_closing)
    prepared = _calculated(first, Sources(start, simulator, checkpoint), unsound)
    if holds_only_studies(closing):
        return _past_faults(prepared)
    if prepared.problems:
        return prepared
    last = (one for one in features if one.values_closing)
    closed = _calculated(last, Sources(prepared, simulator, checkpoint), [])
    return replace(prepared, problems=closed.problems) if closed.problems else closed


def studied(results: Results, checkpoint: Checkpoint = lambda: None, simulator: Simulator | None = None) -> Results:
    """With the studies that follow the closing. A problem stops its study alone, and a warning says so."""
    if not results.to_follow:
        return results
    closing, studies = results.closing, [studies_of(results.closing.catalogue)[name] for name in results.to_follow]
    found = _calculated(studies, Sources(results, simulator or _running_all(checkpoint), checkpoint), problems(closing))
    stopped = [_stopped(closing, one, own[0]) for one in studies if (own := found.studies[one.name].problems)]
    return replace(found, problems=results.problems, notices=(*found.notices, *stopped), to_follow=())


def analysed(results: Results, checkpoint: Checkpoint = lambda: None, simulator: Simulator | None = None) -> Results:
    sources = Sources(results, simulator or _running_all(checkpoint), checkpoint)
    found = [(one, _contained(one.analyse, sources)) for one in features_of(results.closing) if one.analyse]
    stopped = [_stopped(results.closing, feature, one) for feature, one in found if isinstance(one, Fault)]
    analyses = tuple(None if isinstance(one, Fault) else one for _feature, one in found)
    explained = {name: figure for one in analyses if isinstance(one, Explained) for name, figure in one.figures.items()}
    return replace(results, analyses=analyses, explained=explained, notices=(*results.notices, *stopped))


def exhibited(results: Results, only: Sequence[Feature] | None = None) -> tuple[Results, dict[str, Section]]:
    """The results with their sections. A study that fails to show its figures loses them, and a warning says so."""
    try:
        return results, sections(results, only)
    except InputError:
        raise
    except Exception:
        closing = results.closing
        studies = [one for one in studies_in(closing) if one.name in results.studies and not one.feeds(closing)]
        analyses = [one for one in features_of(closing) if one.analyse and results.analyses]
        shown = results
        for feature in (*studies, *analyses):
            shown = _if_shown(shown, feature)
        if shown is results:
            raise
    return shown, sections(shown, only)


def _if_shown(results: Results, feature: Feature) -> Results:
    """The same results if the feature's exhibits can be made, and otherwise those without its work."""
    try:
        list(feature.exhibits(results))
    except Exception as error:
        problem = fault(error)
    else:
        return results
    results = replace(results, notices=(*results.notices, _stopped(results.closing, feature, problem)))
    if feature.analyse:
        analysts = (one for one in features_of(results.closing) if one.analyse)
        pairs = zip(analysts, results.analyses, strict=True)
        return replace(results, analyses=tuple(None if one is feature else found for one, found in pairs))
    own = results.studies[feature.name].figures
    figures = {name: one for name, one in results.known_figures.items() if name not in own}
    studies = results.studies | {feature.name: FeatureResults(problems=[problem])}
    return replace(results, known_figures=figures, studies=studies)


def _past_faults(results: Results) -> Results:
    """Among studies without a closing, a fault leaves the figures of the others standing."""
    if not results.known_figures or not all(isinstance(one, Fault) for one in results.problems):
        return results
    closing, studies = results.closing, studies_of(results.closing.catalogue)
    stopped = [
        _stopped(closing, studies[name], own.problems[0]) for name, own in results.studies.items() if own.problems
    ]
    return replace(results, problems=(), notices=(*results.notices, *stopped))


def _stopped(closing: Closing, feature: Feature, problem: InputError) -> Notice:
    title = feature.title if isinstance(feature, Study) else feature.step.title if feature.step else ""
    reason = closing.catalogue.for_window(problem)
    return StudyNotices.study_stopped(study=_(title) if title else _("Sensitivities"), reason=reason)


def _contained(work: Callable[[Sources], Found], sources: Sources) -> Found | Fault:
    """An unexpected error is returned. What the caller raises to abandon the run passes through."""
    abandoned: list[Exception] = []

    def watched(call: Callable[..., None]) -> Callable[..., None]:
        def watching(*arguments: float) -> None:
            try:
                call(*arguments)
            except Exception as error:
                abandoned.append(error)
                raise

        return watching

    simulator = sources.simulator
    simulator = replace(simulator, progress=watched(simulator.progress)) if simulator.progress else simulator
    try:
        return work(replace(sources, simulator=simulator, checkpoint=watched(sources.checkpoint)))
    except Exception as error:
        if abandoned or isinstance(error, InputError):
            raise
        return fault(error)


def _running_all(checkpoint: Checkpoint) -> Simulator:
    return Simulator({}, lambda _fraction: checkpoint())


def _calculated(features: Iterable[Feature], sources: Sources, unsound: list[InputError]) -> Results:
    results = sources.results
    for feature in (one for one in features if one.calculate):
        sources.checkpoint()
        if feature.values_closing and results.problems:
            break
        own = _own_results(feature, replace(sources, results=results), unsound)
        # The closing's figures come before those of the studies that feed it.
        figures = (own.figures if feature.values_closing else {}) | results.known_figures | own.figures
        results = replace(
            results,
            # A study reserves for itself what it needs, so it may meet a problem that is known already.
            problems=tuple({str(problem): problem for problem in (*results.problems, *own.problems)}.values()),
            notices=(*results.notices, *own.notices),
            known_figures=with_inputs_of_parts(figures) if own.figures else figures,
            features=results.features | ({} if isinstance(feature, Study) else {feature.name: own}),
            studies=results.studies | ({feature.name: own} if isinstance(feature, Study) else {}),
            rules=own.rules or results.rules,
        )
    return results


def _own_results(feature: Feature, sources: Sources, unsound: list[InputError]) -> FeatureResults:
    assert feature.calculate
    own = [one for one in unsound if isinstance(feature, Study) and feature.waits_for(one)]
    if own:
        return FeatureResults(problems=own)
    try:
        with recording() as read:
            found = _contained(feature.calculate, sources) if isinstance(feature, Study) else feature.calculate(sources)
    except InputError as problem:
        return FeatureResults(problems=[problem])
    if isinstance(found, Fault):
        return FeatureResults(problems=[found])
    if broken := next((one for one in found.figures.values() if not math.isfinite(one.value)), None):
        text = _("{figure} cannot be computed from these inputs. Check the overridden parameters and the amounts.")
        return FeatureResults(problems=[InputError(text.format(figure=broken.label))])
    return replace(found, inputs=read)
