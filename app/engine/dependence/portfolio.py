"""Simulating a dependence tree, and all that is kept of it."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count as counter

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.dependence import allocations
from app.engine.dependence.allocations import Weights, tail_weights
from app.engine.dependence.codes import DependenceCode
from app.engine.dependence.copulas import ARCHIMEDEAN, ELLIPTICAL, LARGEST_TAU, Copula
from app.engine.dependence.tree import Group, joint_losses, leaves, spans, total_losses, walk, with_copulas
from app.engine.notices import Refusal
from app.engine.reserving.distribution import Simulated, batch_error
from app.engine.reserving.simulation import Progress
from app.engine.samples.diversification import SHARES, DiversificationFunction, WorstFirst
from app.engine.samples.risk_measures import MEASURES, RiskMeasure, diversification_benefit

LEVELS = (0.9, 0.95, 0.99, 0.995, 0.999)
FAMILIES = ("independent", *ELLIPTICAL, *ARCHIMEDEAN, "comonotonic")
MOST_CELLS = 40_000_000  # risks × simulations: 320 MB
MOST_COMPARED = 200_000  # simulations, under each other copula
_BATCHES = 10
_BARS = 60


@dataclass(frozen=True, eq=False)
class BranchProfile:
    """Of a risk or a group."""

    mean: float
    deviation: float
    measures: dict[str, float]  # each of `MEASURES` alone, at the chosen level
    euler_error: float
    contribution: float  # to the portfolio's xTVaR
    function: DiversificationFunction
    by_function: float
    by_weighted_tails: float
    concentration: float | None  # of the paper's family, which gives that contribution


@dataclass(frozen=True, eq=False)
class SimulatedPortfolio:
    """Small enough to keep: the simulations are gone. Arrays follow the leaves."""

    measure: RiskMeasure
    count: int
    capital: Simulated
    profiles: dict[str, BranchProfile]  # by node
    means: Amounts
    stand_alone: Amounts
    allocations: dict[str, Amounts]  # by method, for those that apply
    increments: Amounts  # the capital less that of the portfolio without the risk
    shapley_errors: Amounts | None  # where orders of joining were sampled
    correlations: Amounts
    by_level: dict[float, dict[str, Simulated]]  # then by measure
    bars: Amounts  # the middles of the histogram
    shares: Amounts
    by_family: dict[str, Simulated]  # the capital with that copula in every group, at the group's tau

    @property
    def benefit(self) -> float | None:
        return diversification_benefit(self.capital.value, float(self.stand_alone.sum()))

    @property
    def linear_capital(self) -> float:
        """(2.19) The stand-alone capitals under the square root, with the simulated correlations."""
        means = np.array([0.0]) if self.measure.is_centred else self.means
        charges = self.stand_alone - means
        return float(means.sum() + np.sqrt(max(charges @ self.correlations @ charges, 0)))


def simulate_portfolio(
    root: Group, measure: RiskMeasure, count: int, seed: int, progress: Progress = lambda fraction: None
) -> SimulatedPortfolio:
    rows, size = spans(root), len(leaves(root))
    if size * count > MOST_CELLS:
        raise Refusal(DependenceCode.allocation_too_large(risks=size, most=MOST_CELLS // size))
    losses = joint_losses(root, count, seed, _ticks(progress, 0, 0.15, len(rows)))
    total, means = losses.sum(axis=0), losses.mean(axis=1)
    if not np.ptp(losses, axis=1).any():
        raise Refusal(DependenceCode.allocation_without_risk())
    capital, tail = measure.with_error(total), tail_weights(total, measure.level)
    parts = zip(np.array_split(losses, _BATCHES, axis=1), np.array_split(total, _BATCHES), strict=True)
    by_batch = np.array([allocations.euler(*part, measure) for part in parts]).T

    profiles, increments, tick = {}, [], _ticks(progress, 0.15, 0.3, len(rows) + size)
    for name, own in rows.items():
        profiles[name] = _profile(losses[own].sum(axis=0), tail, measure, float(batch_error(by_batch[own].sum(axis=0))))
        tick()
    for own_losses in losses:
        increments.append(capital.value - measure(total - own_losses))
        tick()
    alone = np.array([profiles[leaf.name].measures[measure.name] for leaf in leaves(root)])
    covariances = _covariances(losses, means)
    shapley, errors = allocations.shapley(losses, measure, seed, lambda fraction: progress(0.3 + 0.4 * fraction))
    shared = {
        "euler": allocations.euler(losses, total, measure),
        "proportional": allocations.in_proportion(capital.value, alone),
        "covariance": allocations.by_covariance(capital.value, covariances, means, measure),
        "marginal": allocations.in_proportion(capital.value, np.array(increments)),
        "myers_read": allocations.myers_read(losses, total, measure),
        "shapley": shapley,
    }
    del losses, own_losses, parts
    deviations = np.sqrt(np.diag(covariances))
    levels = sorted({*(level for level in LEVELS if count * (1 - level) >= 10 * _BATCHES), measure.level})
    return SimulatedPortfolio(
        measure,
        count,
        capital,
        profiles,
        means,
        alone,
        {method: found for method, found in shared.items() if found is not None},
        np.array(increments),
        errors,
        ratio(covariances, np.outer(deviations, deviations)),
        {level: {name: RiskMeasure(name, level).with_error(total) for name in MEASURES} for level in levels},
        *_histogram(total, measure.level),
        _by_family(root, measure, min(count, MOST_COMPARED), seed, _ticks(progress, 0.7, 1, len(FAMILIES) * len(rows))),
    )


def _ticks(progress: Progress, start: float, end: float, steps: int) -> Callable[[], None]:
    done = counter(1)
    return lambda: progress(start + (end - start) * next(done) / steps)


def _profile(losses: Amounts, tail: Weights, measure: RiskMeasure, euler_error: float) -> BranchProfile:
    ordered = np.sort(losses)
    worst, function = WorstFirst(ordered), _diversification_function(ordered, losses[tail.simulations], tail.weights)
    contribution = float(tail.mean(losses) - losses.mean())
    return BranchProfile(
        float(losses.mean()),
        float(losses.std()),
        {name: float(RiskMeasure(name, measure.level)(ordered)) for name in MEASURES},
        euler_error,
        contribution,
        function,
        worst.diversified(function),
        worst.weighted(function),
        worst.concentration_for(contribution) if ordered[0] < ordered[-1] else None,
    )


def _diversification_function(ordered: Amounts, in_tail: Amounts, weights: Amounts) -> DiversificationFunction:
    """A loss that recurs is spread evenly over the ranks that it holds."""
    values, which = np.unique(-in_tail, return_inverse=True)
    reached = np.cumsum(np.bincount(which, weights))
    ranks = [1 - np.searchsorted(ordered, -values, side) / len(ordered) for side in ("right", "left")]
    heights = np.column_stack([np.append(0, reached[:-1]), reached]).ravel()
    return DiversificationFunction(SHARES, np.interp(SHARES, np.column_stack(ranks).ravel(), heights))


def _covariances(losses: Amounts, means: Amounts) -> Amounts:
    products, varies = np.zeros((len(losses), len(losses))), np.ptp(losses, axis=1) > 0
    for first in range(0, losses.shape[1], 8192):
        centred = losses[:, first : first + 8192] - means[:, None]
        products += np.einsum("is,js->ij", centred, centred)
    return np.asarray(products * np.outer(varies, varies) / losses.shape[1])


def _histogram(total: Amounts, level: float) -> tuple[Amounts, Amounts]:
    low, high = np.quantile(total, [0.001, max(0.999, (1 + level) / 2)])
    counts, edges = np.histogram(total, _BARS, (low, max(high, low + 1e-6 * (abs(low) or 1))))
    return (edges[:-1] + edges[1:]) / 2, counts / len(total)


def _by_family(
    root: Group, measure: RiskMeasure, count: int, seed: int, tick: Callable[[], None]
) -> dict[str, Simulated]:
    """(3.3.3) An Archimedean copula has no negative tau, so it is left out where a group has one."""
    slices = {leaf.name: leaf.slices(count) for leaf in leaves(root)}
    lowest = min(node.copula.mean_tau(len(node.members)) for node in walk(root) if isinstance(node, Group))

    def under(family: str) -> Simulated:
        def changed(group: Group) -> Copula:
            own = group.copula
            if family not in (*ELLIPTICAL, *ARCHIMEDEAN):
                return Copula(family)
            if not own.has_parameter:
                return own
            if family in ELLIPTICAL:
                return Copula(family, own.tau, own.freedom, own.pairs)
            return Copula(family, min(group.copula.mean_tau(len(group.members)), LARGEST_TAU))

        return measure.with_error(total_losses(with_copulas(root, changed), slices, seed, tick))

    return {family: under(family) for family in FAMILIES if lowest >= 0 or family not in ARCHIMEDEAN}
