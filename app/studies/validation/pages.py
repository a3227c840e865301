"""The step that validates each segment's reserve."""

from collections.abc import Callable
from typing import Any

from app.closing.reserving.calculate.segments import reserved_so_far
from app.closing.reserving.inputs.choices import DEFAULT_SIMULATIONS, SIMULATIONS
from app.closing.reserving.triangle_study import studied_triangles
from app.language import N_
from app.model.closing import Closing
from app.model.pages import Page, Step, Trials, Verdicts
from app.model.results import Sources
from app.model.simulator import Simulator
from app.studies.validation.inputs import TRIALS, VALIDATION_SETTINGS

_TOO_LITTLE = N_("Too little data")


def _with_trials(closing: Closing) -> Closing:
    count = closing[TRIALS] or closing[SIMULATIONS] or DEFAULT_SIMULATIONS
    return closing.with_settings({TRIALS: count})


def _run_trials(closing: Closing, kept: Any, report: Callable[[float], None]) -> None:
    from app.closing.run import close
    from app.studies.validation.calculate import validate_segments

    results = close(closing, lambda: report(0), Simulator(kept))
    validate_segments(Sources(results, Simulator(kept, report), lambda: report(0)))


def _test(exhibit: str) -> Page:
    return Page((exhibit,), empty=_TOO_LITTLE)


def _tried(*exhibits: str) -> Page:
    note = N_("Simulates every segment again under each distribution, scaling and seed.")
    return Page(exhibits, trials=Trials(note, _with_trials, _run_trials), empty=N_("This needs the trials."))


STEP = Step(
    "validation",
    N_("Validation"),
    N_("Do the data bear out the model, and how far can its range be trusted?"),
    is_ready=lambda _outcome: False,  # a tick would read as a verdict
    part_title=N_("Segment"),
    parts=lambda _closing, results, _names: {
        name: name for name in (*reserved_so_far(results).reservings, *studied_triangles(results))
    },
    left_out=("notices",),
    verdicts=Verdicts(
        line=lambda section: section.line(),
        notices=lambda section: section.validation.notices,
        absent=N_("There is no reserved triangle to validate yet."),
        variant_title=N_("Step"),
        variants=lambda section: section.steps(),
        plots=lambda section, step, unit: section.plots(step, unit),
        joins=N_("Models"),
        joining={
            N_("Verdicts"): Page(("verdicts",), prose=True),
            N_("Ranges"): Page(("ranges",), empty=N_("A range needs a standard error.")),
        },
    ),
    groups={
        N_("Verdicts"): {
            N_("Every test"): Page(("verdicts",), empty=_TOO_LITTLE, prose=True),
            N_("Settings"): Page(form=VALIDATION_SETTINGS),
        },
        N_("Assumptions"): {
            N_("Calendar years"): _test("calendar"),
            N_("Linearity"): Page(("linearity",), empty=_TOO_LITTLE, varies=True),
            N_("Regressions"): _test("regressions"),
            N_("Successive steps"): _test("successive"),
            N_("Size of the residuals"): _test("spread"),
            N_("Trend of the residuals"): _test("trend"),
        },
        N_("Residuals"): {
            N_("By amount"): _test("residuals_by_amount"),
            N_("By origin"): _test("residuals_by_origin"),
            N_("By step"): _test("residuals_by_development"),
            N_("By diagonal"): _test("residuals_by_calendar"),
            N_("Kolmogorov-Smirnov tests"): _test("kolmogorov"),
        },
        N_("Back-test and ranges"): {N_("Back-test"): _test("back_test"), N_("Ranges"): _test("ranges")},
        N_("Sensitivities"): {
            N_("Link ratios"): _test("influence"),
            N_("Chart"): _test("influence_chart"),
            N_("Distribution and scaling"): _tried("process", "scaling"),
            N_("Convergence"): _tried("convergence"),
            N_("Seeds"): _tried("seed"),
        },
    },
)
