"""Sharing a portfolio's capital between its risks (Cissoko, 2.3 and annex B). Losses are risks by simulations."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, comb

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.engine.samples.risk_measures import RiskMeasure, tail_size, value_at_risk

MOST_EXACT = 11  # risks, for Shapley's value over every coalition
SAMPLED_ORDERS = 100
FEWEST_DEFAULTS = 10
_WINDOW = 0.4  # of the tail, on each side of the value at risk


@dataclass(frozen=True, eq=False)
class Weights:
    """The simulations that make a measure, with weights that add up to 1."""

    simulations: Indices
    weights: Amounts

    def mean(self, losses: Amounts) -> Amounts:
        return np.asarray(np.einsum("...s,s->...", losses[..., self.simulations], self.weights))


def tail_weights(total: Amounts, level: float) -> Weights:
    """Simulations that tie at the edge of the tail share what is left of it."""
    size = tail_size(len(total), level)
    edge = np.partition(total, len(total) - ceil(size))[len(total) - ceil(size)]
    simulations = np.flatnonzero(total >= edge - _rounding(edge))
    beyond = total[simulations] > edge + _rounding(edge)
    return Weights(simulations, np.where(beyond, 1, (size - beyond.sum()) / (~beyond).sum()) / size)


def quantile_weights(total: Amounts, level: float) -> Weights:
    """A straight line through the simulations around the value at risk, read there. It gives the total exactly."""
    at_risk = value_at_risk(total, level)
    reach = max(_WINDOW * min(level, 1 - level), 2 / len(total))
    low, high = (value_at_risk(total, min(max(level + side, 0), 1)) for side in (-reach, reach))
    simulations = np.flatnonzero(np.abs(total - at_risk) <= _rounding(at_risk))
    if len(simulations) < max(reach * len(total), 5):  # otherwise the total has that very value often enough
        simulations = np.flatnonzero((total >= low) & (total <= high))
    near = total[simulations]
    gaps = near - near.mean()
    slope = (at_risk - near.mean()) / (gaps @ gaps) if np.ptp(near) > 2 * _rounding(at_risk) else 0.0
    return Weights(simulations, 1 / len(near) + slope * gaps)


def _rounding(amount: float) -> float:
    return 1e-12 * abs(amount)


def euler(losses: Amounts, total: Amounts, measure: RiskMeasure) -> Amounts:
    """Each risk's mean loss in the simulations that make the measure."""
    found = (tail_weights if measure.is_tail_mean else quantile_weights)(total, measure.level).mean(losses)
    return found - losses.mean(axis=-1) if measure.is_centred else found


def in_proportion(capital: float, keys: Amounts) -> Amounts | None:
    """None where the keys cancel out, or their sum has not the capital's sign."""
    whole = keys.sum()
    return capital * keys / whole if whole * capital >= 0 and abs(whole) > 1e-6 * np.abs(keys).sum() else None


def by_covariance(capital: float, covariances: Amounts, means: Amounts, measure: RiskMeasure) -> Amounts | None:
    """Where the measure holds the mean, each risk bears its own, and only the rest is shared."""
    own = np.zeros_like(means) if measure.is_centred else means
    if not (whole := covariances.sum()) > 1e-12 * covariances.trace():
        return None
    return np.asarray(own + (capital - own.sum()) * covariances.sum(axis=0) / whole)


def myers_read(losses: Amounts, total: Amounts, measure: RiskMeasure) -> Amounts | None:
    """The capitals with which each risk adds the same value to the option to default, for each unit of its mean loss.

    None unless the means are liabilities, and enough simulations exhaust the assets.
    """
    means = losses.mean(axis=1)
    assets = measure(total) + means.sum() * measure.is_centred
    defaults = np.flatnonzero(total > assets + _rounding(assets))
    if len(defaults) < FEWEST_DEFAULTS or means.min() < -1e-9 * total.std() or means.sum() <= 1e-9 * total.std():
        return None
    found = losses[:, defaults].mean(axis=1) - means / means.sum() * (total[defaults].mean() - assets)
    return np.asarray(found - means if measure.is_centred else found)


def shapley(
    losses: Amounts, measure: RiskMeasure, seed: int, progress: Callable[[float], None]
) -> tuple[Amounts, Amounts | None]:
    """What a risk adds on joining, over every order of joining; for many risks, over some, with the standard errors."""
    if len(losses) <= MOST_EXACT:
        return _over_coalitions(losses, measure, progress), None
    random, size = np.random.default_rng(seed), len(losses)
    added = np.zeros((SAMPLED_ORDERS // 2, size))
    for rank, row in enumerate(added):
        order = random.permutation(size)
        for risks in (order, order[::-1]):  # first in one is last in the other, which cancels most of the error
            running, capitals = np.zeros(losses.shape[1]), [0.0]
            for risk in risks:
                running += losses[risk]
                capitals.append(float(measure(running)))
                progress(rank / len(added))
            row[risks] += np.diff(capitals) / 2
    return added.mean(axis=0), added.std(axis=0, ddof=1) / np.sqrt(len(added))


def _over_coalitions(losses: Amounts, measure: RiskMeasure, progress: Callable[[float], None]) -> Amounts:
    size = len(losses)
    capitals, running = np.zeros(1 << size), np.zeros(losses.shape[1])
    for step in range(1, 1 << size):
        # In Gray's order one risk joins or leaves at each step.
        risk, coalition = (step & -step).bit_length() - 1, step ^ step >> 1
        (np.add if coalition >> risk & 1 else np.subtract)(running, losses[risk], out=running)
        capitals[coalition] = measure(running)
        progress(step / len(capitals))
    coalitions = np.arange(1 << size)
    weights = np.array([1 / (size * comb(size - 1, others)) for others in range(size)])
    without = [coalitions[coalitions >> risk & 1 == 0] for risk in range(size)]
    added = (capitals[others | 1 << risk] - capitals[others] for risk, others in enumerate(without))
    return np.array([weights[np.bitwise_count(others)] @ own for others, own in zip(without, added, strict=True)])
