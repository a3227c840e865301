"""From a reserved triangle and the study's choices to its verdicts."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from app.closing.reserving.calculate.proposal import calibrated_range, calibration, proposed_for
from app.closing.reserving.calculate.reserved import ReservedTriangle, sampling_of
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.inputs.choices import PROPOSED, THREADS
from app.closing.reserving.triangle_study import studied_triangles
from app.engine.notices import Notice
from app.engine.reserving.choices import STOCHASTIC_MODELS
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import Alternative, side_by_side
from app.engine.validation.assumptions import Examination, examine
from app.engine.validation.back_test import BackTest, Prediction, back_test
from app.engine.validation.influence import Influence, influential_ratios
from app.engine.validation.ranges import Range, own_bounds
from app.engine.validation.stability import Stability, stability
from app.engine.validation.verdicts import Judgement, Verdict, together
from app.model.results import Sources
from app.model.simulator import Simulator
from app.studies.validation.inputs import UNPREFIXED, VALIDATION_SETTINGS
from app.studies.validation.messages import ValidationNotices

_FITTED_SIZES = range(5, 11)  # on which the rule was fitted or tried


@dataclass(frozen=True)
class Ranges:
    reserve: float
    own: Range
    calibrated: Range
    held: tuple[float | None, float]  # the shares of real outcomes that each held, where it was measured


@dataclass(frozen=True, eq=False)
class Validation:
    reserving: Reserving
    level: float
    assumptions: Examination
    back_tests: tuple[BackTest, ...]
    influences: list[Influence]
    ranges: dict[str, Ranges]  # by model
    notices: tuple[Notice, ...]
    stability: Stability | None = None
    confidence: float = 0.0  # of its values at risk

    @property
    def model(self) -> str:
        return self.reserving.choices.model

    @property
    def chosen_ranges(self) -> Ranges | None:
        return self.ranges.get(estimate_of(self.reserving))

    @cached_property
    def checks(self) -> dict[str, dict[str, Judgement]]:
        """By subject, then by test."""
        own = {one.years: one.predictions[self.model] for one in self.back_tests}
        tried = {f"back_test.{years}": one.check for years, one in own.items() if isinstance(one, Prediction)}
        simulated = {"simulation": self.stability.checks} if self.stability else {}
        return {**self.assumptions.checks, "back_test": tried, **simulated}

    @cached_property
    def verdicts(self) -> dict[str, Judgement]:
        """One for each subject. Those of the simulation have no probability, so the worst stands for all."""
        found = {subject: together(checks.values(), self.level) for subject, checks in self.checks.items()}
        if self.stability:
            order: list[Verdict] = ["rejected", "doubtful", "holds", "too_little_data"]
            worst = min((one.verdict for one in self.stability.checks.values()), key=order.index)
            found["simulation"] = Judgement(worst)
        return found


# An edit of one segment leaves the others' reservings the same objects, so their studies serve again.
_latest: dict[tuple[Reserving, Reserving | None, float, int], Validation] = {}
_KEPT = 32


class Validations(dict[str, Validation]):
    """By segment."""


def validate_segments(sources: Sources) -> Validations:
    closing, by_segment = sources.closing, sources.results[ReservedSegments].by_segment
    choices: dict[str, Any] = {
        short.key: closing[one] for short, one in zip(UNPREFIXED, VALIDATION_SETTINGS, strict=True)
    }
    choices["threads"], found = closing[THREADS], Validations()
    for rank, (segment, reserved) in enumerate(by_segment.items()):
        part = (rank, len(by_segment))
        found[segment] = validate_triangle(reserved, choices, sources.simulator, sources.checkpoint, part)
    # A study measures its own risk, so its triangles get neither ranges nor trials.
    for name, reserving in studied_triangles(sources.results).items():
        found[name] = _validated(reserving, None, choices["level"], choices["hidden_years"], sources.checkpoint)
    return found


def validate_triangle(
    reserved: ReservedTriangle,
    choices: Mapping[str, Any],
    simulator: Simulator,
    checkpoint: Callable[[], None] = lambda: None,
    part: tuple[int, int] = (0, 1),
) -> Validation:
    """The trials by simulation are taken from `simulator`, or run if it has a `progress`."""
    proposed = proposed_for(reserved.inputs)
    anchor = proposed if isinstance(proposed, Reserving) else None
    study = (reserved.reserving, anchor, choices["level"], choices["hidden_years"])
    if not (validation := _latest.pop(study, None)):
        validation = _validated(*study, checkpoint)
        validation = replace(validation, notices=(*validation.notices, *_on_the_range(validation, proposed)))
    _latest[study] = validation
    for old in list(_latest)[:-_KEPT]:
        with suppress(KeyError):  # another thread was first
            del _latest[old]
    sampling = sampling_of({**reserved.inputs.row, "simulations": choices["simulations"]})
    if sampling is None:
        return validation
    confidence = reserved.rules["capital.confidence"]
    key = (reserved.reserving, sampling, choices["seeds"], confidence)
    found = simulator.once(key, lambda progress: stability(*key, choices["threads"], progress), part)
    if isinstance(found, Stability):
        return replace(validation, stability=found, confidence=confidence)
    refused = found and ValidationNotices.stability_refused(reason=ValidationNotices.describe(found))
    return replace(validation, notices=(*validation.notices, refused or ValidationNotices.stability_pending()))


def _validated(
    reserving: Reserving, proposed: Reserving | None, level: float, hidden_years: int, checkpoint: Callable[[], None]
) -> Validation:
    checkpoint()
    triangle, choices = reserving.fit.triangle, reserving.choices
    assumptions, back_tests, notices = examine(triangle, choices, level), [], []
    for years in range(1, hidden_years + 1):
        checkpoint()
        if not (found := back_test(triangle, choices, years, level)):
            notices.append(ValidationNotices.back_test_too_short(years=years))
            break
        back_tests.append(found)
    influences = influential_ratios(reserving, assumptions.links, checkpoint)
    ranges = dict(_ranges(reserving, proposed)) if proposed else {}
    notices += _caveats(reserving, assumptions)
    return Validation(reserving, level, assumptions, tuple(back_tests), influences, ranges, tuple(notices))


def _ranges(reserving: Reserving, proposed: Reserving) -> Iterator[tuple[str, Ranges]]:
    """A method without an error of its own takes the chain ladder's, and the chosen one the selected reserve."""
    error = proposed.error.total if proposed.error else None
    models = {**side_by_side(reserving), PROPOSED: Alternative(proposed.reserves, error, None)}
    for model, found in models.items():
        spread = found if model in (*STOCHASTIC_MODELS, PROPOSED) else models["chain_ladder"]
        if isinstance(found, Alternative) and isinstance(spread, Alternative) and spread.error:
            reserve = float((reserving.reserves if model == estimate_of(reserving) else found.reserves).sum())
            own = Range(*map(float, own_bounds(reserve, spread.error)))
            calibrated, held = calibrated_range(proposed, reserve, spread.error)
            yield model, Ranges(reserve, own, calibrated, (calibration()["own"].get(model), held))


def estimate_of(reserving: Reserving) -> str:
    return PROPOSED if reserving.proposal else reserving.choices.model


def _on_the_range(validation: Validation, proposed: Reserving | Notice) -> Iterator[Notice]:
    reserving, triangle = validation.reserving, validation.reserving.fit.triangle
    is_usual = triangle.origin_months == triangle.development_months == 12 and reserving.fit.tail.factor == 1
    is_usual &= len(triangle.origins) in _FITTED_SIZES and triangle.periods in _FITTED_SIZES
    if isinstance(proposed, Notice) and proposed.code != ReservingCode.proposal_too_thin:
        yield ValidationNotices.no_anchor(reason=ValidationNotices.describe(proposed))
    elif not validation.chosen_ranges:
        yield ValidationNotices.no_range()
    elif not is_usual:
        yield ValidationNotices.range_beyond_calibration()


def _caveats(reserving: Reserving, assumptions: Examination) -> Iterator[Notice]:
    choices, triangle = reserving.choices, reserving.fit.triangle
    has_hindsight = choices.factors or choices.priors or choices.blends or choices.ultimates
    applying = {
        ValidationNotices.validation_of_link_ratios: choices.model != "chain_ladder",
        ValidationNotices.validation_after_exclusions: choices.exclude,
        ValidationNotices.validation_of_incurred: reserving.incurred,
        ValidationNotices.validation_of_restated: choices.index,
        ValidationNotices.validation_of_proposal: reserving.proposal,
        ValidationNotices.back_test_without_hindsight: has_hindsight and not reserving.proposal,
    }
    yield from (said() for said, applies in applying.items() if applies)
    # The last step but one shares a single origin with the last, in any triangle.
    correlated = {one.step for one in assumptions.successive.steps}
    if steps := tuple(step for step in range(1, max(triangle.periods - 2, 2)) if step not in correlated):
        yield ValidationNotices.no_correlation(steps=steps)
