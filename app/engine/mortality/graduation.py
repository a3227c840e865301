"""Smooth death rates from crude ones: Kamega, 2.4."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit, xlogy

from app.engine.arrays import Amounts, Indices, ratio
from app.engine.mortality.codes import MortalityCode
from app.engine.notices import Refusal
from app.engine.provisions.annuities import AGES

LAWS = ("gompertz", "makeham", "kannisto_thatcher")

_SMOOTHINGS = 10 ** np.arange(0, 7.1, 0.25)
_TINY = 1e-12
_DECADE = 10
_SLOPES = (1e-3, 5.0)  # of ln μ over a decade: mortality rises with age


@dataclass(frozen=True, eq=False)
class AgeSample:
    """Consecutive ages. The crude rate is deaths over lives, and an age that nobody was seen at has no lives."""

    ages: Indices
    deaths: Amounts
    lives: Amounts

    @property
    def rates(self) -> Amounts:
        return ratio(self.deaths, self.lives)

    def deviance(self, rates: Amounts) -> float:
        """Binomial."""
        rates, survivors = np.clip(rates, _TINY, 1 - _TINY), self.lives - self.deaths
        terms = xlogy(self.deaths, self.rates / rates) + xlogy(survivors, (1 - self.rates) / (1 - rates))
        return float(2 * terms.sum())


@dataclass(frozen=True, eq=False)
class Graduation:
    rates: Amounts  # at the sample's ages
    freedom: float  # the number of parameters, or the trace of the smoother
    parameters: Mapping[str, float]
    errors: Mapping[str, float] = field(default_factory=dict)
    law: Amounts | None = None  # its rates at every age, if it is one


def whittaker_henderson(sample: AgeSample, order: int, smoothing: float | None) -> Graduation:
    """The weights are the lives over their mean. By default the smoothing is the one with the lowest AIC."""
    _require(sample, order)
    weights = np.diag(sample.lives / sample.lives.mean())
    differences = np.diff(np.eye(len(weights)), order, axis=0)
    found = []
    for strength in _SMOOTHINGS.tolist() if smoothing is None else [smoothing]:
        smoother = np.linalg.solve(weights + strength * differences.T @ differences, weights)
        rates = smoother @ sample.rates
        if ((rates > _TINY) & (rates < 1)).all():
            found.append(Graduation(rates, float(np.trace(smoother)), {"h": strength, "z": order}))
    if not found:
        raise Refusal(MortalityCode.experience_rates_out_of_range())
    return min(found, key=lambda one: sample.deviance(one.rates) + 2 * one.freedom)


def fitted_law(sample: AgeSample, law: str) -> Graduation:
    """By maximum likelihood, with q = 1 - exp(-∫μ) over the year of age."""
    has_constant = law != "gompertz"
    _require(sample, 2 + has_constant)
    # Near the deaths, and in these units, the parameters are all of about the same size.
    centre, mean = np.average(sample.ages, weights=sample.deaths), sample.deaths.sum() / sample.lives.sum()

    def rates(ages: Indices, point: Amounts) -> Amounts:
        slope = point[1] / _DECADE
        level = np.log(mean) + point[0] + slope * (ages - centre)
        if law == "kannisto_thatcher":
            hazard = (np.logaddexp(0, level + slope) - np.logaddexp(0, level)) / slope
        else:
            hazard = np.exp(level) * np.expm1(slope) / slope
        return np.asarray(-np.expm1(-hazard - mean * point[2:].sum()))

    def named(point: Amounts) -> Amounts:
        slope = point[1] / _DECADE
        return np.array([mean * np.exp(point[0] - slope * centre), np.exp(slope), *(mean * point[2:])])

    bounds = [(-20.0, 20.0), _SLOPES, *[(0.0, 1.0)] * has_constant]
    point, covariance = _most_likely(sample, lambda point: rates(sample.ages, point), [0, 1, 0], bounds)
    if not _SLOPES[0] < point[1] < _SLOPES[1]:
        raise Refusal(MortalityCode.experience_no_slope())
    change = _slopes(named, point)
    errors = np.sqrt(np.diag(change @ covariance @ change.T))
    return Graduation(
        rates(sample.ages, point),
        len(point),
        dict(sorted(zip("bca", named(point).tolist(), strict=False))),
        dict(zip("bca", errors.tolist(), strict=False)),
        rates(np.arange(AGES), point),
    )


def logit_by_likelihood(sample: AgeSample, reference: Amounts) -> Graduation:
    """logit q = a logit(reference) + b. Ages without a death count too, so few deaths leave it unbiased."""
    _require(sample, 2)
    logits = logit(reference)

    def rates(point: Amounts) -> Amounts:
        return np.asarray(expit(point[0] * logits + point[1]))

    point, covariance = _most_likely(sample, rates, [1, 0], [(-20.0, 20.0), (-100.0, 100.0)])
    return _positioned(point, covariance, logits)


def logit_by_least_squares(sample: AgeSample, reference: Amounts) -> Graduation:
    """The paper's regression. A crude rate of 0 or 1 has no logit, and is left out."""
    known = (sample.rates > 0) & (sample.rates < 1)
    _require(AgeSample(sample.ages[known], sample.deaths[known], sample.lives[known]), 2)
    design, seen = np.vander(logit(reference[known]), 2), logit(sample.rates[known])
    point = np.linalg.lstsq(design, seen)[0]
    squares = float(np.sum((seen - design @ point) ** 2))
    covariance = squares / (len(seen) - 2) * np.linalg.pinv(design.T @ design)
    explained = 1 - float(ratio(squares, len(seen) * seen.var()))
    return _positioned(point, covariance, logit(reference), r_squared=explained)


def multiple_of_reference(sample: AgeSample, reference: Amounts) -> Graduation:
    """One multiple of the reference's force of mortality: all that a few dozen deaths can tell."""
    _require(sample, 0)

    def rates(point: Amounts) -> Amounts:
        return np.asarray(1 - (1 - reference) ** np.exp(point[0]))

    point, covariance = _most_likely(sample, rates, [0], [(-20.0, 20.0)])
    multiple = float(np.exp(point[0]))
    return Graduation(rates(point), 1, {"multiple": multiple}, {"multiple": multiple * covariance.item() ** 0.5})


def _positioned(point: Amounts, covariance: Amounts, logits: Amounts, **more: float) -> Graduation:
    if point[0] <= 0 or np.ptp(logits) < _TINY:
        raise Refusal(MortalityCode.experience_no_slope())
    errors = dict(zip("ab", np.sqrt(np.diag(covariance)).tolist(), strict=True))
    parameters = dict(zip("ab", point.tolist(), strict=True))
    return Graduation(expit(point[0] * logits + point[1]), 2, parameters | more, errors)


def _require(sample: AgeSample, parameters: int) -> None:
    if np.count_nonzero(sample.deaths) <= parameters:
        raise Refusal(MortalityCode.experience_too_few_ages(count=parameters + 1))


def _slopes(function: Callable[[Amounts], Amounts], point: Amounts) -> Amounts:
    steps = 1e-6 * np.eye(len(point))
    return np.column_stack([(function(point + step) - function(point - step)) / 2e-6 for step in steps])


def _most_likely(
    sample: AgeSample, rates: Callable[[Amounts], Amounts], start: list[float], bounds: list[tuple[float, float]]
) -> tuple[Amounts, Amounts]:
    """The parameters, and their covariance from Fisher's information."""
    size = sample.deaths.sum()

    def cost(point: Amounts) -> tuple[float, Amounts]:
        fitted = np.clip(rates(point), _TINY, 1 - _TINY)
        pull = 2 * (sample.lives * fitted - sample.deaths) / (fitted * (1 - fitted))
        return sample.deviance(fitted) / size, pull @ _slopes(rates, point) / size

    options = {"ftol": 1e-15, "maxiter": 500}
    found = minimize(cost, start[: len(bounds)], jac=True, method="SLSQP", bounds=bounds, options=options)
    point, (lowest, highest) = found.x, np.transpose(bounds)
    point = np.where(point < lowest + 1e-9, lowest, np.where(point > highest - 1e-9, highest, point))
    gradient = cost(point)[1]
    if not np.abs(np.clip(point - gradient, lowest, highest) - point).max() < 1e-4:
        raise Refusal(MortalityCode.experience_no_convergence())
    fitted, change = np.clip(rates(point), _TINY, 1 - _TINY), _slopes(rates, point)
    information = (change.T * sample.lives / (fitted * (1 - fitted))) @ change
    return point, np.asarray(np.linalg.pinv(information, hermitian=True), float)
