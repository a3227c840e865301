"""How well the chain ladder and Cape Cod foretold each of a triangle's latest diagonals."""

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.reserving.exposure import cape_cod_ratios
from app.engine.reserving.proposal.factors import averaged, years_ago
from app.engine.reserving.result import Fit

_YEARS = 5
_LEAST_DEVELOPED = 0.05  # so that one nearly empty first period does not decide


def _developed(factors: Amounts) -> Amounts:
    growth = np.append(1.0, np.cumprod(np.maximum(factors, _LEAST_DEVELOPED)))
    return np.asarray(growth / growth[-1])


def misses(ladder: Fit, exposures: Amounts, memory: float) -> Amounts:
    """For the chain ladder and Cape Cod, by origin and step: the error on that cell, brought to ultimate.

    Each cell is predicted from the diagonals before it. NaN where it is not tried.
    """
    triangle, development = ladder.triangle, ladder.development
    ago, cumulative = years_ago(triangle), triangle.cumulative
    recent = development.weights * memory**ago
    reach = np.clip(_developed(development.steps.factors), _LEAST_DEVELOPED, 1)
    closes = triangle.starts[:, None] + triangle.ages(triangle.periods)
    found = np.full((2, *ago.shape), np.nan)
    for then in np.unique(ago[development.allowed & (ago < _YEARS)]):
        earlier = recent * (ago > then)
        rows, steps = np.nonzero(development.allowed & (ago == then) & earlier.any(axis=0))
        if len(rows) < 2:
            continue
        developed = _developed(averaged(development, earlier))
        known = ~np.isnan(cumulative) & (closes < triangle.end - round(12 * then))
        last = triangle.periods - 1 - np.argmax(known[:, ::-1], axis=1)
        counted = known.any(axis=1) & (exposures > 0)
        latest = np.where(counted, cumulative[np.arange(len(last)), last], 0)
        loss_ratios = cape_cod_ratios(triangle, latest, counted * exposures * developed[last], memory)
        opening, closing = cumulative[rows, steps], cumulative[rows, steps + 1]
        by_ladder = opening / developed[steps]
        by_cape_cod = np.where(exposures[rows] > 0, (exposures * loss_ratios)[rows], by_ladder)
        predicted = np.array([by_ladder, by_cape_cod]) * np.diff(developed)[steps]
        found[:, rows, steps] = ratio(np.abs(closing - opening - predicted), reach[steps + 1])
    return found
