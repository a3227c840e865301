"""The over-dispersed Poisson GLM with origin and development effects (England and Verrall 2002).

Its likelihood splits into one binomial term for each pair of neighbouring cells, so the fit needs no iteration: it is
the chain ladder on column sums. A pair that is excluded or unknown drops its term, and the row starts again after it.
"""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import by_factors, check_factors, mack_error
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import Steps, develop, known_pairs, name_cells, typed_steps, with_typed
from app.engine.reserving.result import Fit, PredictionError
from app.engine.reserving.tails import fit_tail
from app.engine.reserving.triangle import Triangle

_MACK_ONLY = (ReservingCode.ratios_from_zero, ReservingCode.sigma_from_neighbour)


@dataclass(frozen=True, eq=False)
class Cells:
    """The past as the GLM sees it. A cell that starts a row, or starts it again, holds the amount to date."""

    cumulative: Amounts  # fitted; 0 where unknown
    means: Amounts
    residuals: Amounts  # Pearson's, of the cells that have one
    scale: float | None


def over_dispersed_poisson(triangle: Triangle, choices: Choices) -> Fit:
    development = develop(triangle, choices)
    pairs = development.allowed
    opening = np.where(pairs, triangle.cumulative[:, :-1], 0)
    increments = np.where(pairs, triangle.cumulative[:, 1:], 0) - opening
    averages = development.averages
    if choices.average == "volume":
        averages = 1 + ratio(increments.sum(axis=0), opening.sum(axis=0))
    factors = with_typed(averages, choices)
    estimated = increments.any(axis=0) & ~typed_steps(choices, len(factors))
    if (empty := estimated & (opening.sum(axis=0) <= 0)).any():
        raise Refusal(ReservingCode.odp_nothing_before(period=int(np.argmax(empty)) + 2))
    if (falling := (factors < 1) | (estimated & (factors == 1))).any():
        raise Refusal(ReservingCode.odp_column_not_positive(period=int(np.argmax(falling)) + 2))
    check_factors(factors)

    cells = fitted_cells(triangle, pairs, factors)
    scale = cells.scale or 0.0
    variances = scale * factors * (factors - 1)
    # A typed factor is no surer than the pairs that it replaces.
    volumes = (np.abs(cells.cumulative[:, :-1]) * np.where(pairs.any(axis=0), pairs, known_pairs(triangle))).sum(axis=0)
    own = Steps(factors, variances, ratio(variances, volumes), power=1)
    tail = fit_tail(own, choices, triangle.development_months)
    later = tail.steps.factors
    steps = own.then(replace(tail.steps, variances=scale * later * np.abs(later - 1)))

    notices = [item for item in development.notices if item.code not in _MACK_ONLY]
    if (from_zero := pairs & ~development.used & (increments != 0)).any() and choices.average == "volume":
        notices.append(ReservingCode.odp_keeps_zeros(cells=name_cells(triangle, from_zero)))
    development = replace(development, averages=averages, notices=tuple(notices))

    def errors(shares: Amounts) -> PredictionError:
        """With these variances Mack's formula is the delta method. Only the split of the total differs."""
        error = mack_error(triangle, steps, shares)
        process = min(scale * shares**2 @ np.abs(fit.future).sum(axis=1), error.total**2)
        return replace(error, process=float(process**0.5), parameter=float((error.total**2 - process) ** 0.5))

    fit = by_factors("odp", triangle, development, steps, tail, None if cells.scale is None else errors)
    return fit if cells.scale is None else replace(fit, statistics={"scale": scale})


def fitted_cells(triangle: Triangle, pairs: Mask, factors: Amounts) -> Cells:
    observed = np.nan_to_num(triangle.cumulative)
    fitted = observed.copy()
    for step in reversed(range(len(factors))):
        fitted[:, step] = np.where(pairs[:, step], fitted[:, step + 1] / factors[step], observed[:, step])

    def increments(cumulative: Amounts) -> Amounts:
        return np.hstack([cumulative[:, :1], cumulative[:, 1:] - cumulative[:, :-1] * pairs])

    means = increments(fitted)
    residuals = ratio(increments(observed) - means, np.sqrt(np.abs(means)))
    # A row or a column of zeros is certain: it brings neither an observation nor a parameter.
    informative = pairs & (means[:, 1:] != 0)
    counts = informative.sum(axis=0)
    freedom = int(np.maximum(counts - 1, 0).sum())
    # The cells that the fit reproduces by construction stay out of the pool.
    compared = informative & (counts > 1)
    pooled = np.pad(compared, ((0, 0), (1, 0)))
    pooled[:, :-1] |= pairs & (means[:, :-1] != 0) & np.pad(~pairs[:, :-1], ((0, 0), (1, 0)), constant_values=True)
    scale = float((residuals**2).sum() / freedom) if freedom else None if informative.any() else 0.0
    return Cells(fitted, means, residuals[pooled], scale)
