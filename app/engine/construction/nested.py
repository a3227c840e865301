"""The nested bootstrap (III.7 to III.15): each simulated PSAP brings the site-year triangle to its own ultimate."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.construction.provisions import SiteProvisions, growth_to_ultimate
from app.engine.notices import Refusal
from app.engine.reserving.choices import Sampling
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.draws import BLOCK, Random, around, product
from app.engine.reserving.paths import LOWEST_VOLUME
from app.engine.reserving.result import Reserving
from app.engine.reserving.simulation import Progress, in_order, keep_freed_memory
from app.engine.reserving.simulation_plan import Plan

_NESTED, _SEPARATE, INFLATION = 1, 2, 3  # streams of the same seed


@dataclass(frozen=True)
class Method:
    factor_error: bool = False  # the site-year factors bear their own estimation error too, which the paper omits
    deferred_variance: bool = False  # III.15: next year's claims show only a part of their variance in their first year


@dataclass(frozen=True, eq=False)
class Nested:
    """Each has two rows of simulations: to ultimate, then as estimated in a year with that year's payments."""

    psap: Amounts
    psnem: Amounts
    next_occurrences: Amounts  # the cost of the claims that occur next year
    site_ultimates: Amounts  # of the claims that have shown, added up by site year
    other_ultimates: Amounts  # of the claims that the site-year triangle does not hold
    unstable: int


def stream(seed: int, *key: int) -> Random:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


def nested_bootstrap(
    provisions: SiteProvisions,
    sampling: Sampling,
    method: Method,
    threads: int | None = None,
    progress: Progress = lambda fraction: None,
) -> Nested:
    occurred = _Developments(provisions.occurred, sampling)
    sites = _Manifestations(provisions, sampling.process, method)
    outside = 1 - ratio(provisions.in_site_years, provisions.to_date)
    ultimates, to_date = provisions.occurred.ultimates[:, None], provisions.to_date[:, None]

    def chunk(random: Random, size: int) -> Amounts:
        departures, unstable = occurred.draw(random, size)
        errors = sites.factor_errors(random, size) if method.factor_error else np.zeros((len(sites.steps.factors), 1))
        rows = []
        for view, project in zip(departures, (sites.to_ultimate, sites.over_one_year), strict=True):
            simulated = ultimates + view
            triangle = sites.estimate(growth_to_ultimate(simulated, to_date))
            others = np.einsum("i,is->s", outside, simulated)
            psap = provisions.psap + view.sum(axis=0)
            rows.append([psap, *project(random, triangle, errors), triangle.latest.sum(axis=0), others])
            unstable = unstable | triangle.unstable
        return np.vstack([*np.array(rows).transpose(1, 0, 2), unstable])

    found = _in_chunks(chunk, sampling, _NESTED, occurred.plan.chunk, threads, progress)
    psap, psnem, occurrences, by_site, others = np.split(found[:-1], 5)
    return Nested(psap, psnem, occurrences, by_site, others, int(found[-1].sum()))


def separate_bootstrap(
    reserving: Reserving, sampling: Sampling, threads: int | None = None, progress: Progress = lambda fraction: None
) -> Amounts:
    """One triangle by itself, to ultimate and over one year: the alternative model's PSNEM (IV.3.6)."""
    own = _Developments(reserving, sampling)

    def chunk(random: Random, size: int) -> Amounts:
        return np.asarray(reserving.reserves.sum() + own.draw(random, size)[0].sum(axis=1))

    return _in_chunks(chunk, sampling, _SEPARATE, own.plan.chunk, threads, progress)


def _in_chunks(
    chunk: Callable[[Random, int], Amounts],
    sampling: Sampling,
    key: int,
    size: int,
    threads: int | None,
    progress: Progress,
) -> Amounts:
    def run(first: int) -> Amounts:
        wanted = min(size, sampling.count - first)
        with np.errstate(all="ignore"):
            return chunk(stream(sampling.seed, key, first // size), -(-wanted // BLOCK) * BLOCK)[:, :wanted]

    keep_freed_memory()
    firsts, parts = range(0, sampling.count, size), []
    for part in in_order(run, firsts, threads):
        parts.append(part)
        progress(len(parts) / len(firsts))
    found = np.hstack(parts)
    if not np.isfinite(found).all():
        raise Refusal(ReservingCode.simulation_overflows())
    return found


class _Developments:
    """The reserving kernel's paths, read by origin after one year and at their end."""

    def __init__(self, reserving: Reserving, sampling: Sampling) -> None:
        self.plan = plan = Plan(reserving, replace(sampling, scaling="additive", yearly=False), None)
        self._expected = (plan.own.fit.future * plan.prices).sum(axis=1, keepdims=True)
        self._weights = None if plan.shares is None else plan.shares.sum(axis=1, keepdims=True)

    def draw(self, random: Random, size: int) -> tuple[Amounts, np.ndarray]:
        """How far each origin's ultimate departs from today's estimate in both views, and the unstable paths."""
        plan, paths = self.plan, self.plan.start(random, size)
        views = np.zeros((2, *paths.cumulative.shape))
        for moves, date in plan.calendar:
            for rows, steps, prices in moves:
                increments = paths.advance(rows, steps, learn=date.number == 1)
                views[0, rows] += increments if plan.unpriced else increments * prices
            if date.number == 1:
                views[1] = views[0]
                if moves and (outlook := plan.outlook(paths, date)):
                    views[1, date.rows] += outlook[0][0] * outlook[1]
        views -= self._expected
        return views if self._weights is None else views * self._weights, paths.unstable | paths.negative


@dataclass(frozen=True, eq=False)
class _Estimate:
    """What the chain ladder needs of a simulated site-year triangle at ultimate."""

    openings: Amounts
    factors: Amounts
    latest: Amounts
    second_year: tuple[Amounts, Amounts] | None  # the mean and the variance for the last site year
    unstable: np.ndarray


class _Manifestations:
    """Every sum of the site-year triangle is linear in the occurrence years' growth, so no triangle is built."""

    def __init__(self, provisions: SiteProvisions, process: str, method: Method) -> None:
        fit, self.process, self.peers = provisions.manifestation.fit, process, provisions.peers
        self.steps, self.reached, self.premiums = fit.steps, fit.triangle.latest_period, provisions.sites.premiums
        cells = np.cumsum(provisions.sites.by_occurrence(provisions.occurrence_years), axis=1)
        used = fit.development.used
        sums = [np.einsum("kj,kjo->jo", used, part) for part in (cells[:, :-1], cells[:, 1:])]
        sums.append(cells[np.arange(len(cells)), self.reached])
        sums.append(cells[:0, 0] if self.peers is None else cells[self.peers, 1])
        self._loadings, self._bounds = np.vstack(sums), np.cumsum([len(one) for one in sums[:-1]])
        self._measured = np.flatnonzero(used.any(axis=0))
        self._lowest = LOWEST_VOLUME * fit.development.weights.sum(axis=0)[self._measured, None]
        self._later_variance = later_variance(provisions) if method.deferred_variance else 0.0

    def factor_errors(self, random: Random, size: int) -> Amounts:
        deviations = np.sqrt(self.steps.factor_variances)[:, None]
        return np.asarray(deviations * random.standard_normal((len(deviations), size)))

    def estimate(self, growth: Amounts) -> _Estimate:
        size, measured = growth.shape[1], self._measured
        sums = product(self._loadings, np.vstack([growth, np.ones(size)]))
        openings, closings, latest, second = np.split(sums, self._bounds)
        unstable = (openings[measured] < self._lowest).any(axis=0)
        rises = closings[measured] - openings[measured]
        openings[measured] = np.maximum(openings[measured], self._lowest)
        factors = np.repeat(self.steps.factors[:, None], size, axis=1)
        factors[measured] = 1 + rises / openings[measured]
        if self.peers is None:
            return _Estimate(openings, factors, latest, None, unstable)
        premiums = self.premiums[self.peers, None]
        loss_ratio = second.sum(axis=0) / premiums.sum()
        spread = ((second - premiums * loss_ratio) ** 2 / premiums).sum(axis=0) / (len(premiums) - 1)
        moments = (loss_ratio * self.premiums[-1], spread * self.premiums[-1])
        return _Estimate(openings, factors, latest, moments, unstable)

    def to_ultimate(self, random: Random, triangle: _Estimate, errors: Amounts) -> tuple[Amounts, Amounts]:
        """The PSNEM, and its part that occurs next year. The increments are drawn, so none has the wrong sign."""
        cumulative, occurrences = triangle.latest.copy(), np.zeros(triangle.latest.shape[1])
        rises = triangle.factors + errors - 1
        for step, variance in enumerate(self.steps.variances):
            # The site years are in order, so those that take a step are the last ones.
            first, newest = (self.reached > step).sum(), (self.reached == step).sum()
            opening = cumulative[first:]
            if step == 0 and triangle.second_year:
                increments = around(random, self.process, *triangle.second_year) - opening
            else:
                increments = around(random, self.process, opening * rises[step], np.abs(opening) * variance)
            occurrences += increments[:newest].sum(axis=0)
            opening += increments
        return (cumulative - triangle.latest).sum(axis=0), occurrences

    def over_one_year(self, random: Random, triangle: _Estimate, errors: Amounts) -> tuple[Amounts, Amounts]:
        """A new diagonal is drawn, and the factors are estimated again with it."""
        rows = np.flatnonzero(self.reached < len(self.steps.factors))
        steps, opening = self.reached[rows], triangle.latest[rows]
        means = opening * ((triangle.factors + errors)[steps] - 1)
        variances = np.abs(opening) * self.steps.variances[steps, None]
        if triangle.second_year:
            means[-1], variances[-1] = triangle.second_year[0] - opening[-1], triangle.second_year[1]
        variances = np.maximum(variances - self._later_variance * np.abs(means), 0)
        # The last site year's draw is that of its two years together.
        shift = np.zeros_like(means)
        shift[-1:] = opening[-1:] if triangle.second_year else 0
        increments = around(random, self.process, means + shift, variances) - shift

        factors, learning = triangle.factors.copy(), np.flatnonzero(np.isin(steps, self._measured))
        revised, weights = steps[learning], np.maximum(opening[learning], 0)
        surprises = (increments[learning] - weights * (factors[revised] - 1)) * (weights > 0)
        factors[revised] += surprises / (triangle.openings[revised] + weights)
        remaining = np.ones((len(factors) + 1, factors.shape[1]))
        for step in reversed(range(len(factors))):
            np.multiply(remaining[step + 1], factors[step], out=remaining[step])
        return ((opening + increments) * remaining[steps + 1] - opening).sum(axis=0), increments.sum(axis=0)


def later_variance(provisions: SiteProvisions) -> float:
    """III.15: the variance that a new occurrence year shows after its first year-end, per unit of its ultimate.

    Mack's process variance on an occurrence year of the latest one's size. By volume, that is the paper's Σ α².
    """
    fit = provisions.occurred.fit
    steps, triangle = fit.steps, fit.triangle
    ultimate = abs(float(fit.ultimates[-1]))
    openings = ultimate * steps.growth[:-1] / steps.growth[-1]
    by_step = openings ** (2 - steps.power) * steps.variances * (steps.growth[-1] / steps.growth[1:]) ** 2
    return float(ratio(by_step[triangle.ages(len(by_step)) >= 12].sum(), ultimate))
