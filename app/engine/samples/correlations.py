"""The correlation coefficients of two samples, and a matrix that a user gave: whether it is one, and its factor."""

import math
from dataclasses import dataclass
from enum import auto

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Code, Refusal
from app.engine.samples.probabilities import normal_probability, student_probability

COEFFICIENTS = ("spearman", "kendall", "pearson")
FEWEST_PAIRS = 5  # four points fall in perfect order once in twelve, so they can prove nothing
_ROUNDING = 1e-9


class SampleCode(Code):
    correlations_malformed = auto()
    correlations_impossible = auto()


@dataclass(frozen=True)
class CorrelationCoefficient:
    value: float
    variance: float  # of the value, over every way of pairing the points
    probability: float | None


def correlate(first: Amounts, second: Amounts) -> dict[str, CorrelationCoefficient]:
    """Nothing if either is constant. Ties take their mean rank, and Kendall's is the tau-b."""
    count = len(first)
    orders = [np.sign(values[:, None] - values) for values in (first, second)]
    untied = [float(np.count_nonzero(order)) for order in orders]
    if not all(untied):
        return {}
    ranks = [order.sum(axis=1) for order in orders]  # centred, and doubled
    tau = float(np.vdot(*orders)) / math.sqrt(untied[0] * untied[1])
    # Daniels (1944) gives the variance from the same sums, ties included.
    triples = math.prod(float(rank @ rank) / pairs - 1 for rank, pairs in zip(ranks, untied, strict=True))
    variance = (2 + 4 * triples / max(count - 2, 1)) / (count * (count - 1))
    spearman, pearson = _cosine(*ranks), _cosine(first - first.mean(), second - second.mean())
    if count < FEWEST_PAIRS:
        probabilities: list[float | None] = [None] * 3
    else:
        # No order is rarer than the perfect one, though Student's law would give that a probability of 0.
        rarest = 2 / math.factorial(min(count, 20))
        by_ranks = (_by_student(spearman, count), normal_probability(tau / math.sqrt(variance)))
        probabilities = [*(max(one, rarest) for one in by_ranks), _by_student(pearson, count)]
    variances = (1 / (count - 1), variance, 1 / (count - 1))
    coefficients = map(CorrelationCoefficient, (spearman, tau, pearson), variances, probabilities)
    return dict(zip(COEFFICIENTS, coefficients, strict=True))


def _cosine(first: Amounts, second: Amounts) -> float:
    lengths = math.sqrt(first @ first) * math.sqrt(second @ second)
    return min(max(float(first @ second) / lengths, -1.0), 1.0) if lengths else 0.0


def _by_student(value: float, count: int) -> float:
    return student_probability(value * math.sqrt((count - 2) / max(1 - value**2, 1e-30)), count - 2)


def correlation_factor(matrix: Amounts) -> Amounts:
    """A square matrix F such that F Fᵀ is the given one. Correlations of ±1 are allowed."""
    is_symmetric = np.allclose(matrix, matrix.T, rtol=0, atol=_ROUNDING)
    if not (is_symmetric and np.allclose(np.diag(matrix), 1) and np.abs(matrix).max() <= 1 + _ROUNDING):
        raise Refusal(SampleCode.correlations_malformed())
    variances, axes = np.linalg.eigh(matrix)
    if variances[0] < -_ROUNDING:
        raise Refusal(SampleCode.correlations_impossible(eigenvalue=float(variances[0])))
    if variances[0] > _ROUNDING:
        return np.asarray(np.linalg.cholesky(matrix), float)
    # The symmetric root is unique, so a seed draws the same on every machine.
    return np.asarray(axes * np.sqrt(variances.clip(0)) @ axes.T, float)
