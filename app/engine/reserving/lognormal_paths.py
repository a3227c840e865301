"""Simulated futures of the log-normal regression, fitted again on each of them with today's variance."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.reserving.draws import Random, Selection, product
from app.engine.reserving.lognormal import Regression, regression
from app.engine.reserving.paths import Date, Paths, Start
from app.engine.reserving.result import Fit


def lognormal_draws(fit: Fit, process: str) -> Start:
    triangle = fit.triangle
    fitted = regression(triangle, fit.development.allowed, [])
    covariance = fitted.variance * fitted.inverse()
    free = np.ix_(*[np.diag(covariance) > 0] * 2)
    root = np.zeros_like(covariance)
    root[free] = np.linalg.cholesky(covariance[free])
    ahead, years = triangle.ahead(triangle.periods), triangle.payment_years(triangle.periods)

    @cache
    def inverse_at(date: int) -> Amounts:
        return fitted.inverse(ahead & (years < date))

    model = _Model(fitted, fitted.modelled, root, lambda date: inverse_at(min(date, int(years.max()) + 1)))
    return lambda random, size: _LognormalPaths(fit, random, size, model)


@dataclass(frozen=True, eq=False)
class _Model:
    regression: Regression
    modelled: Mask
    root: Amounts  # of the parameters' covariance
    inverse_at: Callable[[int], Amounts]


class _LognormalPaths(Paths):
    def __init__(self, fit: Fit, random: Random, size: int, model: _Model) -> None:
        super().__init__(fit, random, size)
        self._model = model
        self._errors = product(model.root, random.standard_normal((len(model.root), size)))
        self._scores = np.zeros_like(self._errors)  # X' × the new cells' departures from today's fit

    def advance(self, rows: Selection, steps: Selection, learn: bool) -> Amounts:
        fitted, (count, periods) = self._model.regression, self._model.modelled.shape
        origins, columns = np.arange(count)[rows], np.arange(len(self.fit.steps.factors))[steps] + 1
        increments = self.cumulative[rows] * (self.fit.steps.factors[steps, None] - 1)  # stands for the tail only
        inside = columns < periods
        origins, columns = origins[inside], columns[inside]
        modelled, effects = self._model.modelled[origins, columns, None], count + columns
        noise = np.sqrt(fitted.variance) * self.random.standard_normal((len(origins), self.size))
        departures = (self._errors[origins] + self._errors[effects] + noise) * modelled
        increments[inside] = (
            np.exp((fitted.effects[origins] + fitted.effects[effects])[:, None] + departures) * modelled
        )
        if learn:
            self._scores[origins] += departures
            self._scores[effects] += departures
        self.cumulative[rows] += increments
        return increments

    def outlook(self, date: Date, weights: Amounts) -> tuple[Amounts, Amounts]:
        fitted, (count, periods) = self._model.regression, self._model.modelled.shape
        reached, growth = date.reached[date.rows], self.fit.steps.growth
        # What one unit of the amount at the last column, or at a later one, still brings through the tail.
        later = np.arange(date.first, len(growth)) >= periods
        tail = (weights * later) @ np.diff(growth, prepend=0.0)[date.first :] / growth[np.maximum(reached, periods - 1)]
        sums = tail[:, :, None] * self.cumulative[date.rows]
        if date.first < periods - 1:
            ahead = (np.arange(periods) > reached[:, None]) & self._model.modelled[date.rows]
            cells = (weights[:, :, : periods - date.first] + tail[:, :, None]) * ahead[:, date.first :]
            effects = fitted.effects[:, None] + product(self._model.inverse_at(date.number), self._scores)
            pattern = np.exp(effects[count + date.first :] + fitted.variance / 2)
            within = product(cells.reshape(-1, len(pattern)), pattern).reshape(sums.shape)
            sums += within * np.exp(effects[:count][date.rows])
        return sums, np.ones(sums.shape[1:])
