"""A model's own range for the reserve, and that range widened for the error of the model itself."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts, ratio
from app.engine.reserving.triangle import Triangle
from app.engine.samples.probabilities import NORMAL

COVERAGE = 0.9
SCORE = NORMAL.inv_cdf((1 + COVERAGE) / 2)


@dataclass(frozen=True)
class Range:
    low: float
    high: float


@dataclass(frozen=True)
class Widening:
    """Fitted on real outcomes. It has no shift, because whether reserves ran off well belongs to their decade."""

    multiple: float  # of the standard error
    model_error: float  # as a share of the reserve; no volume of data makes it smaller
    sparseness: float  # how much the range widens with the share of empty cells


def empty_share(triangle: Triangle) -> float:
    """The share of the known cells that are zero or negative."""
    return float((triangle.cumulative <= 0).sum() / (~np.isnan(triangle.cumulative)).sum())


def own_bounds(reserve: ArrayLike, error: ArrayLike) -> tuple[Amounts, Amounts]:
    """Log-normal with this mean and this standard error, as Mack advises; normal if the reserve is not positive."""
    mean, deviation = np.asarray(reserve, dtype=float), np.asarray(error, dtype=float)
    variance = np.log1p(ratio(deviation, mean) ** 2)
    low, high = (
        np.where(mean > 0, mean * np.exp(score * np.sqrt(variance) - variance / 2), mean + score * deviation)
        for score in (-SCORE, SCORE)
    )
    return low, high


def calibrated_bounds(
    reserve: ArrayLike, error: ArrayLike, empty: ArrayLike, rule: Widening
) -> tuple[Amounts, Amounts]:
    """Never narrower than the model's own, and never below zero for a positive reserve."""
    mean, (own_low, own_high) = np.asarray(reserve, dtype=float), own_bounds(reserve, error)
    deviation = np.hypot(rule.multiple * np.asarray(error), rule.model_error * mean)
    width = SCORE * deviation * (1 + rule.sparseness * np.asarray(empty))
    low = np.maximum(mean - width, np.where(mean > 0, 0, -np.inf))
    return np.minimum(low, own_low), np.maximum(mean + width, own_high)
