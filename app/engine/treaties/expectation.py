"""The expected cost of a layer without simulation: in closed form, or by Fourier transform under yearly terms."""

from dataclasses import dataclass, replace
from enum import auto
from math import inf, sqrt

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Code, Refusal
from app.engine.reinsurance.layer import Layer
from app.engine.treaties.laws import Frequency, Severity

_POINTS = 1 << 13  # up to the highest amount that the terms tell apart; the transform is twice as long
_DAMPING = 18.0  # what wraps round the end of the transform is weakened by e to this power


@dataclass(frozen=True)
class Expectation:
    in_layer: float  # before the yearly terms, at 100 %
    loss: float  # after them, for the share that is placed
    reinstated: float  # reinstatement premiums, as a multiple of the initial premium
    claims: float  # that reach the layer in a year


def expectation(frequency: Frequency, severity: Severity, layer: Layer) -> Expectation:
    """Refuses a layer that is unlimited on claims whose mean is infinite."""
    layer = replace(layer, premium=1.0)
    # One claim cannot take more than the year's deductible and capacity.
    limit = min(layer.limit, layer.aggregate_deductible + layer.capacity)
    if (each := severity.in_layer(layer.deductible, limit)) == inf:
        raise Refusal(TreatyCode.treaty_infinite_mean())
    mean, claims = frequency.mean * each, frequency.mean * float(severity.survival(layer.deductible))
    if not mean > 0:
        return Expectation(0.0, 0.0, 0.0, claims)

    # Both the recovery and the reinstatement premium are straight lines beyond their last bend.
    paid_for = layer.limit * (len(layer.reinstatement_rates) - 1) if layer.limit < inf else 0.0
    bend = layer.aggregate_deductible + (layer.capacity if layer.capacity < inf else paid_for)
    if limit < inf:
        spread = max(frequency.dispersion, 1)
        bend = min(bend, limit * (claims + 12 * sqrt(claims * spread) + 40 * spread))  # no year goes further
    totals, chances = _yearly_total(frequency, severity, replace(layer, limit=limit), bend)
    above, excess = 1 - chances.sum(), mean - chances @ totals
    ends = np.array([bend, bend + mean])

    def expected(values: Amounts, at_ends: Amounts) -> float:
        slope = (at_ends[1] - at_ends[0]) / mean
        return max(float(chances @ values + above * at_ends[0] + slope * (excess - above * bend)), 0.0)

    loss, reinstated = (expected(term(totals), term(ends)) for term in (layer.recovery, layer.reinstatement_premium))
    whole = frequency.mean * severity.in_layer(layer.deductible, layer.limit)
    return Expectation(whole if whole < inf else mean, loss, reinstated, claims)


def _yearly_total(frequency: Frequency, severity: Severity, layer: Layer, top: float) -> tuple[Amounts, Amounts]:
    """The totals in the layer up to `top`, and their probabilities. The grid keeps a claim's mean and its limit."""
    if not top:
        return np.zeros(0), np.zeros(0)
    step = top / _POINTS
    if step < layer.limit < top:
        step = layer.limit / int(layer.limit / step)
    grid = step * np.arange(_POINTS + 2)
    edges = layer.deductible + np.minimum(grid, layer.limit)
    exceeding = severity.between(edges[:-1], edges[1:]) / step
    damping = np.exp(-_DAMPING / (2 * _POINTS) * np.arange(_POINTS + 1))
    transform = np.fft.rfft(-np.diff(exceeding, prepend=1.0) * damping, 2 * _POINTS)
    chances = np.fft.irfft(frequency.generating(transform))[: _POINTS + 1] / damping
    kept = grid[:-1] <= top * (1 + 1e-12)
    return np.asarray(grid[:-1][kept]), chances[kept]


class TreatyCode(Code):
    treaty_infinite_mean = auto()
