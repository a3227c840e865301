"""Hiding the latest years, and comparing what each model then predicts with what happened."""

import math
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask
from app.engine.notices import Notice, Refusal
from app.engine.reserving.chain_ladder import chain_ladder, projection
from app.engine.reserving.choices import STOCHASTIC_MODELS, Choices, Companion
from app.engine.reserving.factors import known_pairs
from app.engine.reserving.lognormal import error_of_cells
from app.engine.reserving.result import Fit
from app.engine.reserving.selection import MODELS, has_data_for
from app.engine.reserving.triangle import Triangle
from app.engine.samples.probabilities import student_bound, student_probability
from app.engine.validation.ranges import COVERAGE, Range
from app.engine.validation.verdicts import Judgement, check

_OF_RECENT_ORIGINS = ("recent_periods", "seasonality", "loss_ratio", "premiums", "members")
_FEWEST_ORIGINS = 4


@dataclass(frozen=True)
class Prediction:
    amount: float
    error: float | None
    range: Range | None
    check: Judgement  # its statistic is the gap, in standard errors


@dataclass(frozen=True, eq=False)
class BackTest:
    years: int  # hidden
    observed: float
    predictions: dict[str, Prediction | Notice]  # by model


def back_test(triangle: Triangle, choices: Choices, years: int, level: float) -> BackTest | None:
    """Of the cells that the earlier triangle could predict: neither a newer origin nor a later period."""
    closes = triangle.starts[:, None] + triangle.ages(triangle.periods)
    known = ~np.isnan(triangle.cumulative)
    then = known & (closes <= triangle.end - 12 * years)
    rows = np.flatnonzero(then.any(axis=1))
    if len(rows) < _FEWEST_ORIGINS:
        return None
    periods = int(np.flatnonzero(then.any(axis=0))[-1]) + 1
    earlier = replace(
        triangle,
        origins=tuple(triangle.origins[row] for row in rows),
        cumulative=np.where(then, triangle.cumulative, np.nan)[rows, :periods],
        starts=triangle.starts[rows],
    )
    targets = periods - 1 - np.argmax(known[rows, :periods][:, ::-1], axis=1)
    hidden = earlier.ahead(periods) & (np.arange(periods) <= targets[:, None])
    if not hidden.any():
        return None
    observed = float((triangle.cumulative[rows, targets] - earlier.latest).sum())

    def cut(beside: Companion | None) -> Companion | None:
        if beside is None or not triangle.has_cells_of(beside.triangle):
            return None
        own = replace(earlier, cumulative=np.where(then, beside.triangle.cumulative, np.nan)[rows, :periods])
        return Companion(own, _without_hindsight(beside.choices, own))

    plain = replace(_without_hindsight(choices, earlier), other=cut(choices.other), counts=cut(choices.counts))
    predictions: dict[str, Prediction | Notice] = {}
    for model, estimator in MODELS.items():
        if not has_data_for(model, plain):
            continue
        try:
            fit = estimator(earlier, replace(plain, model=model))
            spread = fit if model in STOCHASTIC_MODELS else chain_ladder(earlier, plain)
            predictions[model] = _prediction(float(fit.future[hidden].sum()), spread, hidden, targets, observed, level)
        except Refusal as refusal:
            predictions[model] = refusal.reason
    return BackTest(years, observed, predictions)


def _without_hindsight(choices: Choices, earlier: Triangle) -> Choices:
    """Typed factors, priors and selections were chosen with the hidden years in view."""
    pairs = known_pairs(earlier)
    return Choices(
        average=choices.average,
        last_sigma=choices.last_sigma,
        latest_years=choices.latest_years,
        latest_months=choices.latest_months,
        exclude=tuple(
            (origin, step)
            for origin, step in choices.exclude
            if origin in earlier.origins and step < earlier.periods and pairs[earlier.row(origin), step - 1]
        ),
        exposures=choices.exposures,
        **{key: getattr(choices, key) for key in _OF_RECENT_ORIGINS},
    )


def _prediction(amount: float, fit: Fit, hidden: Mask, targets: Indices, observed: float, level: float) -> Prediction:
    """The variances are estimated from few ratios, so the gap follows Student's law rather than the normal."""
    error, freedom = prediction_error(fit, hidden, targets) if fit.error else (0.0, 1)
    if not error > 1e-12 * abs(amount):
        return Prediction(amount, None, None, Judgement("too_little_data"))
    score, width = (observed - amount) / error, error * student_bound(1 - COVERAGE, freedom)
    found = check(score, student_probability(score, freedom), level)
    return Prediction(amount, error, Range(amount - width, amount + width), found)


def prediction_error(fit: Fit, hidden: Mask, targets: Indices) -> tuple[float, int]:
    """Of the sum of these future cells, which end at column `targets`; and its degrees of freedom."""
    freedoms = np.maximum(fit.development.used.sum(axis=0) - 1, 0)
    if fit.model == "lognormal":
        return error_of_cells(fit, hidden), max(int(freedoms.sum()), 1)
    steps, crossed, amounts = fit.steps, hidden[:, 1:], projection(fit.triangle, fit.steps)
    if fit.model == "bayesian":
        final = amounts[np.arange(len(targets)), targets]
        shared = (crossed * steps.factor_variances) @ crossed.T + np.diag(crossed @ steps.variances)
        variance = float(final @ np.expm1(shared) @ final)
        by_step = final**2 @ crossed * steps.variances + (final @ crossed) ** 2 * steps.factor_variances
    else:
        onward = crossed * steps.growth[targets, None] / steps.growth[1:]
        process = (np.abs(amounts[:, :-1]) ** (2 - steps.power) * onward**2).sum(axis=0) * steps.variances
        by_step = process + (amounts[:, :-1] * onward).sum(axis=0) ** 2 * steps.factor_variances
        variance = float(by_step.sum())
    freedom = int(freedoms.sum()) if fit.model == "odp" else _satterthwaite(by_step, freedoms)
    return math.sqrt(max(variance, 0)), max(freedom, 1)


def _satterthwaite(variances: Amounts, freedoms: Indices) -> int:
    """The degrees of freedom of a sum of estimated variances."""
    if not variances.any():
        return 1
    return round(1 / float(((variances / variances.sum()) ** 2 / np.maximum(freedoms, 1)).sum()))
