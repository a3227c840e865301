"""Running a closing with the features of its catalogue: every result is a function of the document alone."""

import math
from collections.abc import Iterable
from dataclasses import replace

from app.language import _
from app.model.checks import problems
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.feature import Feature, Study, features_of, following, holds_only_studies, studies_in, studies_of
from app.model.figures import with_inputs_of_parts
from app.model.messages import StudyNotices
from app.model.recording import recording
from app.model.results import Checkpoint, FeatureResults, Results, Sources
from app.model.simulator import Simulator


def run_closing(closing: Closing, checkpoint: Checkpoint = lambda: None, simulator: Simulator | None = None) -> Results:
    """`checkpoint` is called between stages, and may raise to abandon the run. By default every simulation is run."""
    simulator = simulator or _running_all(checkpoint)
    return studied(close(closing, checkpoint, simulator), checkpoint, simulator)


def close(closing: Closing, checkpoint: Checkpoint = lambda: None, simulator: Simulator | None = None) -> Results:
    """The same, short of the studies that follow the closing."""
    simulator, held = simulator or _running_all(checkpoint), studies_in(closing)
    later = [study for study in following(closing) if study in held]
    unsound = [one for one in problems(closing) if not any(study.owns(one.place.table) for study in later)]
    features = [one for one in features_of(closing) if one not in later and (one in held or not isinstance(one, Study))]
    start = Results(closing, tuple(unsound), to_follow=tuple(study.name for study in later))
    first = (one for one in features if not one.values_closing)
    prepared = _calculated(first, Sources(start, simulator, checkpoint), unsound)
    if prepared.problems or holds_only_studies(closing):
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
    stopped = [
        StudyNotices.study_stopped(study=_(study.title), reason=closing.catalogue.for_window(own[0]))
        for study in studies
        if (own := found.studies[study.name].problems)
    ]
    return replace(found, problems=results.problems, notices=(*found.notices, *stopped), to_follow=())


def analysed(results: Results, checkpoint: Checkpoint = lambda: None, simulator: Simulator | None = None) -> Results:
    sources = Sources(results, simulator or _running_all(checkpoint), checkpoint)
    return replace(results, analyses=tuple(one.analyse(sources) for one in features_of(results.closing) if one.analyse))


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
            found = feature.calculate(sources)
    except InputError as problem:
        return FeatureResults(problems=[problem])
    if broken := next((one for one in found.figures.values() if not math.isfinite(one.value)), None):
        text = _("{figure} cannot be computed from these inputs. Check the overridden parameters and the amounts.")
        return FeatureResults(problems=[InputError(text.format(figure=broken.label))])
    return replace(found, inputs=read)
