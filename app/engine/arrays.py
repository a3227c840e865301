"""Array types, and the few operations on them that every part needs."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Amounts = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Amounts:
    """The quotient, and 0 where the denominator is 0."""
    below = np.asarray(denominator, dtype=float)
    return np.asarray(np.asarray(numerator, dtype=float) / np.where(below == 0, np.inf, below))


def shares(weights: Amounts) -> Amounts:
    """Each row's part of its column's total; equal parts where the total is 0."""
    total = weights.sum(axis=0)
    return np.where(total == 0, 1 / len(weights), ratio(weights, total))


def padded(amounts: Amounts, length: int) -> Amounts:
    """The amounts followed by zeros, up to `length`."""
    result = np.zeros(length)
    result[: len(amounts)] = amounts
    return result
