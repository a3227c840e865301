"""The named figures of `margelle validate`."""

from collections.abc import Iterator

from app.engine.validation.back_test import Prediction
from app.model.figures import Figure
from app.studies.validation.calculate import Validation


def validation_figures(validation: Validation) -> dict[str, Figure]:
    """They reach scripts only. People read the same values in the study's tables."""
    return {name: Figure(name, float(value), ()) for name, value in _values(validation) if value is not None}


def _values(validation: Validation) -> Iterator[tuple[str, float | None]]:
    found = validation.assumptions
    calendar, successive = found.calendar, found.successive
    yield "calendar.z", calendar.z
    yield "calendar.mean", calendar.mean
    yield "calendar.variance", calendar.variance
    yield "calendar.probability", calendar.check.probability
    yield "correlation.t", successive.checks["spearman"].statistic
    yield "correlation.variance", successive.variances.get("spearman")
    yield "correlation.probability", successive.checks["spearman"].probability
    for step in successive.steps:
        yield from ((f"{name}.{step.step}", one.value) for name, one in step.coefficients.items())
    yield from ((f"slope.{one.step}", one.slope) for one in found.regressions)
    for axis, halves in found.halves.items():
        yield f"kolmogorov.{axis}", halves.check.statistic
        yield f"kolmogorov.{axis}.probability", halves.check.probability
    for trial in validation.back_tests:
        name, prediction = f"back_test.{trial.years}", trial.predictions[validation.model]
        yield f"{name}.observed", trial.observed
        if isinstance(prediction, Prediction):
            yield f"{name}.predicted", prediction.amount
            if prediction.range:
                yield from ((f"{name}.{end}", value) for end, value in vars(prediction.range).items())
    if ranges := validation.chosen_ranges:
        for name, bounds in (("range", ranges.own), ("calibrated_range", ranges.calibrated)):
            yield from ((f"{name}.{end}", value) for end, value in vars(bounds).items())
