"""The Bayesian log-normal chain ladder (Hertig; Bideault, section 2.1.4)."""

from dataclasses import replace
from functools import partial

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.notices import Refusal
from app.engine.reserving import factors
from app.engine.reserving.chain_ladder import by_factors, check_factors, open_dates, projection
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import Steps, develop, deviations, name_cells
from app.engine.reserving.result import Fit, PredictionError
from app.engine.reserving.tails import fit_tail
from app.engine.reserving.triangle import Triangle

# With a larger variance of the logarithm, the mean rests on outcomes that no simulation would ever draw.
LARGEST_LOG_VARIANCE = 25.0


def bayesian(triangle: Triangle, choices: Choices) -> Fit:
    """Its steps hold the expected factors, and the variances of their logarithms."""
    development = develop(triangle, replace(choices, last_sigma="mack"))
    used = development.used & (development.ratios > 0)
    notices = [item for item in development.notices if item.code != ReservingCode.sigma_from_neighbour]
    if (development.used & ~used).any():
        notices.append(ReservingCode.ratios_not_positive(cells=name_cells(triangle, development.used & ~used)))
    if choices.average != "volume":
        notices.append(ReservingCode.average_not_used())

    logarithms, counts = np.log(np.where(used, development.ratios, 1)), used.sum(axis=0)
    means = ratio(logarithms.sum(axis=0), counts)
    estimated = ratio((used * deviations(logarithms, means) ** 2).sum(axis=0), np.maximum(counts - 1, 0))
    given = factors.typed_steps(choices, len(counts))
    given |= np.isin(np.arange(len(counts)) + 1, [one.step for one in choices.priors])
    unobserved = (counts == 0) & given
    variances = factors.complete_variances(estimated, counts + unobserved, choices.last_sigma, notices)
    errors = ratio(variances, np.where(unobserved, (development.ratios > 0).sum(axis=0), counts))
    for prior in choices.priors:
        step = factors.step_index(prior.step, len(means))
        credence = errors[step] / (errors[step] + prior.error**2) if counts[step] else 1.0
        means[step] += credence * (np.log(prior.factor) - means[step])
        errors[step] = credence * prior.error**2
    if (variances + errors).sum() > LARGEST_LOG_VARIANCE:
        raise Refusal(ReservingCode.logarithms_too_spread())

    averages = np.exp(means + (variances + errors) / 2)
    own = Steps(factors.with_typed(averages, choices), variances, errors, power=0)
    check_factors(own.factors)
    tail = fit_tail(own, choices, triangle.development_months)
    later = tail.steps
    in_logarithms = (np.log1p(one / later.factors**2) for one in (later.variances, later.factor_variances))
    steps = own.then(Steps(later.factors, next(in_logarithms), next(in_logarithms), power=0))
    if (steps.variances + steps.factor_variances).sum() > 2 * LARGEST_LOG_VARIANCE:
        raise Refusal(ReservingCode.logarithms_too_spread())
    development = replace(development, used=used, averages=averages, notices=tuple(notices))
    of_shares = partial(_error, triangle, steps) if (counts > 1).any() else None
    return by_factors("bayesian", triangle, development, steps, tail, of_shares)


def _error(triangle: Triangle, steps: Steps, shares: Amounts) -> PredictionError:
    """The estimates of the ultimates are log-normal martingales, so their covariances have a closed form."""
    ultimates, columns = projection(triangle, steps)[:, -1], np.arange(len(steps.factors))
    today = columns >= triangle.latest_period[:, None]
    process = np.append(np.cumsum(steps.variances[::-1])[::-1], 0)
    by_origin, totals, whole = [], [], None
    for reached in open_dates(triangle, steps):
        learnt = (today & (columns < reached[:, None]) & (ultimates > 0)[:, None]).sum(axis=0)
        errors = np.append(np.cumsum((steps.factor_variances / (1 + learnt / steps.weights))[::-1])[::-1], 0)
        remaining = errors[np.maximum.outer(reached, reached)] + np.diag(process[reached])
        whole = remaining if whole is None else whole
        covariances = np.outer(shares * ultimates, shares * ultimates) * np.exp(whole - remaining) * np.expm1(remaining)
        by_origin.append(np.diag(covariances).copy())
        totals.append(covariances.sum())
    # The process part is the mean variance, given the parameters.
    own = process[triangle.latest_period]
    given = (shares * ultimates) ** 2 * np.exp(today @ steps.factor_variances) * np.expm1(own)
    return PredictionError.from_remaining(np.array(by_origin), np.array(totals), float(given.sum()))
