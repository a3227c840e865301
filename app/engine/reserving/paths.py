"""Simulated futures of the models that work by factors, and the actuary who reserves again on each of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.reserving.draws import Pool, Random, Selection, around, poisson_like, product, selection
from app.engine.reserving.factors import deviations
from app.engine.reserving.odp import fitted_cells
from app.engine.reserving.result import Fit

# A pseudo-triangle is unstable when a column's sum falls below this share of the real one. It is held there.
LOWEST_VOLUME = 0.1
_LOWEST_FACTOR = 1e-6


@dataclass(frozen=True, eq=False)
class Date:
    """A year-end, as the actuary then sees the triangle."""

    number: int
    reached: Indices  # each origin's last known column
    rows: Selection  # the origins that still develop
    first: int  # the earliest of their last known columns


class Paths(ABC):
    """One chunk of simulations, with its parameters drawn."""

    def __init__(self, fit: Fit, random: Random, size: int) -> None:
        self.fit, self.random, self.size = fit, random, size
        self.cumulative = np.repeat(fit.triangle.latest[:, None], size, axis=1)
        self.unstable: Mask = np.zeros(size, dtype=bool)
        self.negative: Mask = np.zeros(size, dtype=bool)

    @abstractmethod
    def advance(self, rows: Selection, steps: Selection, learn: bool) -> Amounts:
        """Takes each of these origins through its step, and gives the increments. No two share a step."""

    @abstractmethod
    def outlook(self, date: Date, weights: Amounts) -> tuple[Amounts, Amounts]:
        """Two arrays whose product is Σ weight × expected future increment, for each set of weights and open origin.

        `weights` are sets by open origins by the periods from `date.first`, and are 0 on known cells.
        """

    def to_ultimate(self) -> Amounts | None:
        """Each origin's whole run-off, for a model that can draw it at once."""
        return None


Start = Callable[[Random, int], Paths]


class _ByFactors(Paths):
    """Today's factor is the estimate, with the weight of its data, that new link ratios revise."""

    _excess: Amounts | None = None
    _weights: Amounts

    def _record(self, steps: Selection, excess: Amounts, weights: Amounts) -> None:
        if self._excess is None:
            self._excess = np.zeros((len(self.fit.steps.factors), self.size))
            self._weights = np.repeat(self.fit.steps.weights[:, None], weights.shape[1], axis=1)
        self._excess[steps] += excess
        self._weights[steps] += weights

    def _learn(self, steps: Selection, opening: Amounts, closing: Amounts) -> None:
        power = self.fit.steps.power
        excess = closing - self.fit.steps.factors[steps, None] * opening
        weights = opening if power == 1 else opening**power
        if power != 1:
            excess = ratio(excess, opening) * weights
        if opening.min() <= 0:
            excess, weights = np.where(opening > 0, excess, 0), weights * (opening > 0)
        self._record(steps, excess, weights)

    def _revise(self, first: int, factors: Amounts) -> None:
        """From the mean excess of the new ratios to the factors, in place."""
        factors += self.fit.steps.factors[first:, None]
        if factors.min() < _LOWEST_FACTOR:
            np.maximum(factors, _LOWEST_FACTOR, out=factors)

    def outlook(self, date: Date, weights: Amounts) -> tuple[Amounts, Amounts]:
        assert self._excess is not None, "a year has passed"
        growth = np.empty((weights.shape[2], self.size))
        growth[0] = 1
        np.divide(self._excess[date.first :], self._weights[date.first :], out=growth[1:])
        self._revise(date.first, growth[1:])
        for before, row in pairwise(growth[1:]):
            row *= before
        # Summing by parts spares taking the differences of every path.
        by_parts = weights.copy()
        by_parts[:, :, :-1] -= weights[:, :, 1:]
        sums = product(by_parts.reshape(-1, len(growth)), growth).reshape(*weights.shape[:2], -1)
        return sums, self.cumulative[date.rows] / growth[selection(date.reached[date.rows] - date.first)]


class _MackPaths(_ByFactors):
    process: str
    factors: Amounts

    def advance(self, rows: Selection, steps: Selection, learn: bool) -> Amounts:
        model, opening = self.fit.steps, self.cumulative[rows]
        volumes = np.abs(opening) if model.power == 1 else np.abs(opening) ** (2 - model.power)
        closing = around(
            self.random, self.process, opening * self.factors[steps], volumes * model.variances[steps, None]
        )
        if learn:
            self._learn(steps, opening, closing)
        increments = closing - opening
        self.cumulative[rows] = closing
        return increments


def mack_bootstrap(fit: Fit, process: str) -> Start:
    """England and Verrall 2006: resampled residuals give new factors, and the process is drawn around them."""
    development, steps = fit.development, fit.steps
    used, own = development.used, development.steps
    counts, roots = used.sum(axis=0), np.sqrt(development.weights)
    residuals = ratio(
        roots * deviations(np.where(used, development.ratios, 0), development.averages), own.variances**0.5
    )
    pool = Pool((residuals * np.sqrt(ratio(counts, counts - 1)))[used & (counts > 1) & (own.variances > 0)])
    loadings = [
        # A step of the tail has no ratios, and takes one residual.
        (roots[used[:, step], step] * own.variances[step] ** 0.5 / development.weights[:, step].sum())
        if step < len(counts) and counts[step]
        else np.sqrt(steps.factor_variances[step : step + 1])
        for step in range(len(steps.factors))
    ]
    varying = [(step, one.astype(np.float32)) for step, one in enumerate(loadings) if one.any()]

    def start(random: Random, size: int) -> Paths:
        paths = _MackPaths(fit, random, size)
        paths.process, paths.factors = process, np.repeat(steps.factors[:, None], size, axis=1)
        for step, loading in varying:
            # In two steps, which every processor rounds alike. einsum fuses them on ARM.
            draws = pool.draw(random, len(loading), size)
            draws *= loading[:, None]
            paths.factors[step] += np.add.reduce(draws, axis=0)
        paths.negative = paths.factors.min(axis=0, initial=1) <= 0
        return paths

    return start


class _PoissonPaths(_ByFactors):
    means: Amounts  # the pseudo-triangle's amounts to date, which the expected increments follow
    factors: Amounts

    def advance(self, rows: Selection, steps: Selection, learn: bool) -> Amounts:
        expected = self.means[rows] * (self.factors[steps] - 1)
        self.means[rows] += expected
        increments = poisson_like(self.random, expected, self.fit.statistics["scale"])
        if learn:
            self._learn(steps, self.cumulative[rows], self.cumulative[rows] + increments)
        self.cumulative[rows] += increments
        return increments

    def to_ultimate(self) -> Amounts:
        """Gamma draws of one scale add up to a gamma draw."""
        remaining, latest = self.factors, self.fit.triangle.latest_period
        for after, row in pairwise(remaining[::-1]):
            row *= after
        remaining -= 1
        rows = np.flatnonzero(latest < len(remaining))
        means = self.means[selection(rows)] * remaining[selection(latest[rows])]
        self.means.fill(0)
        self.means[selection(rows)] = poisson_like(self.random, means, self.fit.statistics["scale"])
        return self.means


def poisson_bootstrap(fit: Fit, process: str) -> Start:
    """England and Verrall 2002. Only each pseudo-triangle's departure from the fit is kept, so 32 bits are enough."""
    triangle, steps, pairs = fit.triangle, fit.steps, fit.development.allowed
    count = triangle.periods - 1
    cells = fitted_cells(triangle, pairs, steps.factors[:count])
    pool, known = Pool(cells.residuals), ~np.isnan(triangle.cumulative)
    roots = np.sqrt(fit.statistics["scale"] * np.abs(cells.means)).astype(np.float32)
    volumes = (np.abs(cells.cumulative[:, :-1]) * pairs).sum(axis=0)[:, None]
    volumes[volumes == 0] = np.inf
    continued = np.pad(pairs, ((0, 0), (1, 0)))
    columns = []
    for period in np.flatnonzero(known.any(axis=0)):
        rows = np.flatnonzero(known[:, period])
        restarted = rows[~continued[rows, period]] if period else rows[:0]
        paired = selection(np.flatnonzero(continued[rows, period]))
        columns.append((period, selection(rows), roots[rows, period, None], paired, restarted))
    factors, positive = steps.factors[:count, None], selection(np.flatnonzero(triangle.latest > 0))
    unpaired = np.flatnonzero(~pairs.any(axis=0) & (steps.factor_variances[:count] > 0))  # their factors are typed

    def start(random: Random, size: int) -> Paths:
        departures = np.zeros((len(triangle.origins), size), dtype=np.float32)
        opening, growth = np.zeros((2, count, size), dtype=np.float32)
        for period, rows, root, paired, restarted in columns:
            draws = pool.draw(random, len(root), size)
            draws *= root
            if period:
                np.add.reduce(departures[rows][paired], axis=0, out=opening[period - 1])
                np.add.reduce(draws[paired], axis=0, out=growth[period - 1])
            if len(restarted):
                departures[restarted] = 0
            departures[rows] += draws

        paths = _PoissonPaths(fit, random, size)
        growth -= opening * (factors - 1).astype(np.float32)
        opening += volumes.astype(np.float32)
        lowest = (LOWEST_VOLUME * volumes).astype(np.float32)
        paths.unstable = (opening < lowest).any(axis=0)
        growth /= np.maximum(opening, lowest, out=opening)
        paths.factors = growth + factors
        if len(unpaired):
            paths.factors[unpaired] += np.sqrt(steps.factor_variances[unpaired, None]) * pool.draw(
                random, len(unpaired), size
            )
        if len(later := steps.factors[count:, None]):
            errors = np.sqrt(steps.factor_variances[count:, None]) * pool.draw(random, len(later), size)
            paths.factors = np.vstack([paths.factors, later + errors])
        paths.means = paths.cumulative + departures
        paths.negative = paths.means[positive].min(axis=0, initial=1) < 0
        return paths

    return start


class _BayesianPaths(_ByFactors):
    def __init__(self, fit: Fit, random: Random, size: int) -> None:
        super().__init__(fit, random, size)
        steps = fit.steps
        self._means = np.log(steps.factors) - (steps.variances + steps.factor_variances) / 2
        self._errors = np.sqrt(steps.factor_variances)[:, None] * random.standard_normal((len(steps.factors), size))

    def advance(self, rows: Selection, steps: Selection, learn: bool) -> Amounts:
        opening = self.cumulative[rows]
        noise = np.sqrt(self.fit.steps.variances[steps, None]) * self.random.standard_normal(opening.shape)
        excess = self._errors[steps] + noise
        if learn:
            counted = np.where(self.fit.triangle.latest[rows, None] > 0, 1.0, 0.0)
            self._record(steps, excess * counted, counted)
        increments: Amounts = opening * np.expm1(self._means[steps, None] + excess)
        self.cumulative[rows] += increments
        return increments

    def _revise(self, first: int, factors: Amounts) -> None:
        steps = self.fit.steps
        shrunk = np.divide(
            steps.weights, self._weights[:, 0], out=np.ones(len(self._means)), where=steps.weights < np.inf
        )
        factors += (self._means + (steps.variances + steps.factor_variances * shrunk) / 2)[first:, None]
        np.exp(factors, out=factors)


def posterior_predictive(fit: Fit, process: str) -> Start:
    return lambda random, size: _BayesianPaths(fit, random, size)
