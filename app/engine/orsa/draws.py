"""What the futures draw beyond markets and claims: catastrophes, spreads and membership. No law sets these laws."""

import numpy as np

from app.engine.arrays import Amounts
from app.engine.samples.probabilities import NORMAL

_RETURN_PERIODS = np.array([20.0, 35, 60, 100, 200, 400, 1000])  # lesser events are in the plan's loss ratios
_SCR_PERIOD = 200
_PARETO_INDEX = 1.5
_SPREAD_PERSISTENCE = 0.6  # the part of a widening that is left a year later
_SPREAD_SKEW = 0.4  # the deviation of the logarithm


def catastrophe_multiples(uniforms: Amounts) -> Amounts:
    """Of the standard formula's scenario, which is reached once in 200 years. Mostly 0."""
    multiples = np.append(0.0, (_RETURN_PERIODS / _SCR_PERIOD) ** (1 / _PARETO_INDEX))
    return np.asarray(multiples[(uniforms[..., None] < 1 / _RETURN_PERIODS).sum(axis=-1)])


def spread_widenings(credit_cycle: Amounts, once_in_200: float) -> Amounts:
    """Paths by years, of mean 0. The cycle is standard normal and low in a bad year. Rises outsize falls."""
    levels, level, variance = np.zeros_like(credit_cycle), np.zeros(len(credit_cycle)), 0.0
    for year in range(credit_cycle.shape[1]):
        level = _SPREAD_PERSISTENCE * level - _SPREAD_SKEW * credit_cycle[:, year]
        variance = _SPREAD_PERSISTENCE**2 * variance + _SPREAD_SKEW**2
        levels[:, year] = np.expm1(level - variance / 2)
    rare = np.expm1(_SPREAD_SKEW * NORMAL.inv_cdf(1 - 1 / _SCR_PERIOD) - _SPREAD_SKEW**2 / 2)
    return np.asarray(levels * once_in_200 / rare)


def members_lost(scores: Amounts, volatility: float) -> Amounts:
    """Paths by years, of mean 0: those who leave do not come back."""
    return np.asarray(-np.expm1(np.cumsum(volatility * scores - volatility**2 / 2, axis=1)))
