"""Least squares on the logarithms of the increments, with origin and development effects (Christofides)."""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.notices import Notice, Refusal
from app.engine.reserving.bayesian import LARGEST_LOG_VARIANCE
from app.engine.reserving.chain_ladder import check_factors
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import Steps, develop, name_cells, name_steps
from app.engine.reserving.result import Fit, PredictionError
from app.engine.reserving.tails import fit_tail
from app.engine.reserving.triangle import Triangle

# The error's cost grows with the square of this.
MOST_CELLS = 40_000


@dataclass(frozen=True, eq=False)
class Regression:
    """Parameters are the origins' effects, then the periods'. One that no cell informs is 0, with no variance."""

    used: Mask  # origins by periods
    effects: Amounts
    variance: float

    @property
    def modelled(self) -> Mask:
        """The cells whose origin and period both have an effect. The others are taken as 0."""
        return np.outer(self.used.any(axis=1), self.used.any(axis=0))

    def inverse(self, new: Mask | None = None) -> Amounts:
        """(X'X)⁻¹, once the `new` cells are known too."""
        return _inverse(self.used if new is None else self.used | (new & self.modelled))


def regression(triangle: Triangle, allowed: Mask, notices: list[Notice]) -> Regression:
    if triangle.cumulative.size > MOST_CELLS:
        raise Refusal(ReservingCode.lognormal_too_large(cells=MOST_CELLS))
    increments = np.diff(triangle.cumulative, axis=1, prepend=0.0)
    kept = np.hstack([~np.isnan(increments[:, :1]), allowed])
    used = kept & (increments > 0)
    if (kept & ~used).any():
        notices.append(ReservingCode.lognormal_cells_left_out(cells=name_cells(triangle, kept & ~used)))
    freedom = used.sum() - used.any(axis=1).sum() - used.any(axis=0).sum() + 1
    if not used.any() or freedom < 1 or not _is_connected(used):
        raise Refusal(ReservingCode.lognormal_too_few_cells())
    logarithms = np.log(np.where(used, increments, 1))
    effects = _inverse(used) @ np.append(logarithms.sum(axis=1), logarithms.sum(axis=0))
    residuals = (logarithms - np.add.outer(*np.split(effects, [len(used)]))) * used
    return Regression(used, effects, float((residuals**2).sum() / freedom))


def lognormal(triangle: Triangle, choices: Choices) -> Fit:
    development = develop(triangle, replace(choices, last_sigma="mack", factors=()))
    left_out = (ReservingCode.ratios_excluded, ReservingCode.ratios_at_hole)
    notices = [item for item in development.notices if item.code in left_out]
    fit = regression(triangle, development.allowed, notices)
    origin_effects, period_effects = np.split(fit.effects, [len(triangle.origins)])
    ahead = triangle.ahead(triangle.periods)
    if (rows := np.asarray(~fit.used.any(axis=1) & ahead.any(axis=1))).any():
        notices.append(ReservingCode.lognormal_empty_origins(origins=triangle.named(rows)))
    if (columns := np.asarray(~fit.used.any(axis=0) & ahead.any(axis=0))).any():
        notices.append(ReservingCode.lognormal_empty_periods(periods=name_steps(columns)))
    if choices.average != "volume" or choices.factors:
        notices.append(ReservingCode.factors_not_used())
    covariance = fit.variance * fit.inverse()
    if fit.variance + _cell_variances(covariance, len(ahead)).max() > LARGEST_LOG_VARIANCE:
        raise Refusal(ReservingCode.logarithms_too_spread())
    means = np.exp(np.add.outer(origin_effects, period_effects) + fit.variance / 2) * (ahead & fit.modelled)

    # A period before the first payment gets a trace of one, so that every step has a factor.
    pattern = np.cumsum(np.exp(period_effects) * fit.used.any(axis=0))
    pattern = np.maximum(pattern, 1e-9 * pattern[-1])
    certain = np.zeros(triangle.periods - 1)
    own = Steps(pattern[1:] / pattern[:-1], certain, certain, power=1)
    check_factors(own.factors)
    tail = fit_tail(own, replace(choices, tail_sigma=0, tail_error=0), triangle.development_months)
    if tail.factor != 1:
        notices.append(ReservingCode.tail_certain())
    later = np.outer(triangle.latest + means.sum(axis=1), np.diff(tail.steps.growth))
    predictive = means * np.exp(_cell_variances(covariance, len(ahead)) / 2) * tail.factor
    reserve = means.sum() + later.sum()
    statistics = {
        "log_variance": fit.variance,
        "predictive_reserve": float(reserve + predictive.sum() - means.sum() * tail.factor),
    }
    return Fit(
        "lognormal",
        triangle,
        replace(development, used=development.used & fit.used[:, 1:], averages=own.factors),
        own.then(tail.steps),
        tail,
        np.hstack([means, later]),
        lambda shares: _error(triangle, fit, covariance, predictive * shares[:, None]),
        (*notices, *tail.notices),
        statistics,
    )


def error_of_cells(fit: Fit, cells: Mask) -> float:
    """Of the predictive distribution of the sum of these future cells, which lie before the tail."""
    line = regression(fit.triangle, fit.development.allowed, [])
    covariance = line.variance * line.inverse()
    means = fit.future[:, : fit.triangle.periods] * cells * np.exp(_cell_variances(covariance, len(cells)) / 2)
    return _error(fit.triangle, line, covariance, means).total


def _inverse(used: Mask) -> Amounts:
    cells = used.astype(float)
    normal = np.block([[np.diag(cells.sum(axis=1)), cells], [cells.T, np.diag(cells.sum(axis=0))]])
    free = np.diag(normal) > 0
    free[len(used) + int(np.argmax(used.any(axis=0)))] = False  # the first period is the reference
    inverse = np.zeros_like(normal)
    inverse[np.ix_(free, free)] = np.linalg.inv(normal[np.ix_(free, free)])
    return inverse


def _is_connected(used: Mask) -> bool:
    """Whether shared periods link every origin to every other; if not, their effects cannot be compared."""
    rows = np.arange(len(used)) == np.argmax(used.any(axis=1))
    for _round in range(len(used)):
        linked = used[:, used[rows].any(axis=0)].any(axis=1)
        if (linked == rows).all():
            break
        rows = linked
    return bool((rows == used.any(axis=1)).all())


def _cell_variances(covariance: Amounts, origins: int) -> Amounts:
    own = np.diag(covariance)
    return np.asarray(np.add.outer(own[:origins], own[origins:]) + 2 * covariance[:origins, origins:])


def _products(means: Amounts, covariance: Amounts) -> Amounts:
    """Σ mean × mean × exp(covariance of their fitted logarithms) over pairs of cells, by pair of origins."""
    origins, growth = len(means), np.exp(covariance)
    across, periods = growth[:origins, origins:], growth[origins:, origins:]
    sums = [((means[row] * across) @ periods * means) @ across[row] for row in range(origins)]
    return np.asarray(growth[:origins, :origins] * sums)


def _error(triangle: Triangle, fit: Regression, covariance: Amounts, means: Amounts) -> PredictionError:
    """Of the predictive distribution. Next year reveals its own cells, and a part of the parameters' error."""
    expected = np.outer(means.sum(axis=1), means.sum(axis=1))
    process = means**2 * np.exp(_cell_variances(covariance, len(means))) * np.expm1(fit.variance)
    parameter = _products(means, covariance) - expected
    soon = triangle.ahead(triangle.periods) & (triangle.payment_years(triangle.periods) == 0)
    later = means * ~soon
    revealed = covariance - fit.variance * fit.inverse(soon)
    hidden = _products(later, covariance) - _products(later, revealed)
    next_year = parameter - hidden + np.diag((process * soon).sum(axis=1))
    return PredictionError(
        by_origin=np.sqrt(np.maximum(np.diag(parameter) + process.sum(axis=1), 0)),
        process=float(np.sqrt(process.sum())),
        parameter=float(np.sqrt(max(parameter.sum(), 0))),
        by_year=np.sqrt([max(next_year.sum(), 0)]),
        by_year_and_origin=np.sqrt(np.maximum(np.diag(next_year), 0))[None],
    )
