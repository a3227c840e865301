"""The step that validates each segment's reserve."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from app.closing.reserving.calculate.segments import ReservedSegments, reserved_so_far
from app.closing.reserving.inputs.choices import DEFAULT_SIMULATIONS, SIMULATIONS
from app.language import N_
from app.model.closing import Closing
from app.model.pages import Page, Step, Trials, Verdicts
from app.studies.validation.inputs import TRIALS, VALIDATION_SETTINGS

if TYPE_CHECKING:
    from app.model.exhibits import Exhibit
    from app.studies.validation.exhibits.sections import ValidationSection

_TOO_LITTLE = N_("Too little data")


def _with_trials(closing: Closing) -> Closing:
    count = closing[TRIALS] or closing[SIMULATIONS] or DEFAULT_SIMULATIONS
    return closing.with_settings({TRIALS: count})


def _run_trials(closing: Closing, kept: Any, report: Callable[[float], None]) -> None:
    from app.closing.run import close
    from app.model.simulator import Simulator
    from app.studies.validation.calculate.study import validate_segments

    by_segment = close(closing, lambda: report(0), Simulator(kept))[ReservedSegments].by_segment
    validate_segments(closing, by_segment, Simulator(kept, report), lambda: report(0))


def _line(section: "ValidationSection") -> str:
    from app.studies.validation.exhibits.verdicts import verdict_line

    return verdict_line(section.validation)


def _development_steps(section: "ValidationSection") -> dict[int, str]:
    from app.studies.validation.exhibits.assumptions import step_term

    return {one.step: step_term(one.step).label for one in section.validation.assumptions.regressions}


def _plots(section: "ValidationSection", step: int | None, unit: str) -> "Iterator[Exhibit]":
    from app.studies.validation.exhibits.outcomes import influence_chart
    from app.studies.validation.exhibits.plots import linearity_plot, residual_plots

    found = section.validation.assumptions
    yield from (linearity_plot(found, one, unit) for one in found.regressions if one.step == step)
    yield from residual_plots(found.links, unit)
    if section.validation.influences:
        yield influence_chart(section.validation, unit)


_TRIALS = Trials(
    N_("Simulates every segment again under each distribution, scaling and seed."), _with_trials, _run_trials
)


def _test(exhibit: str) -> Page:
    return Page((exhibit,), empty=_TOO_LITTLE)


def _tried(*exhibits: str) -> Page:
    return Page(exhibits, trials=_TRIALS, empty=N_("This needs the trials."))


STEP = Step(
    "validation",
    N_("Validation"),
    N_("Do the data bear out the model, and how far can its range be trusted?"),
    is_ready=lambda _outcome: False,  # a tick would read as a verdict
    part_title=N_("Segment"),
    parts=lambda _closing, results, _names: {name: name for name in reserved_so_far(results).reservings},
    left_out=("notices",),
    verdicts=Verdicts(
        line=_line,
        notices=lambda section: section.validation.notices,
        absent=N_("There is no reserved triangle to validate yet."),
        variant_title=N_("Step"),
        variants=_development_steps,
        plots=_plots,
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
