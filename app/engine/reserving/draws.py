"""Random numbers for the simulations. Simulations lie along the last axis of every array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.engine.arrays import Amounts

Random = np.random.Generator
Singles = NDArray[np.float32]
Selection = slice | NDArray[np.int64]

BLOCK = 128  # simulations are drawn in multiples of this
_TABLE = 1 << 16
_LARGEST_PRODUCT = 1 << 18  # multiplications; beyond it OpenBLAS starts threads, which spin against ours


class Pool:
    """Residuals to resample, centred and with a variance of 1.

    They are laid out in a table of 2¹⁶ entries, so that 16 raw bits pick one: a third of the cost of a bounded integer.
    """

    def __init__(self, residuals: Amounts) -> None:
        ordered = np.sort(residuals) if len(residuals) and np.ptp(residuals) > 0 else np.array([-1.0, 1.0])
        repeats = np.diff(np.arange(len(ordered) + 1) * _TABLE // len(ordered))
        centred = ordered - (repeats * ordered).sum() / _TABLE
        self._table = np.repeat((centred / np.sqrt((repeats * centred**2).sum() / _TABLE)).astype(np.float32), repeats)

    def draw(self, random: Random, rows: int, size: int) -> Singles:
        picks = random.bit_generator.random_raw(rows * size // 4).view(np.uint16)
        return self._table.take(picks, mode="wrap").reshape(rows, size)


def around(random: Random, process: str, means: Amounts, variances: Amounts) -> Amounts:
    """Draws with these moments. A negative mean gets the mirror image of the distribution."""
    if process == "normal":
        return np.asarray(means + np.sqrt(variances) * random.standard_normal(means.shape))
    sizes = np.abs(means) + 1e-100
    # The floor turns a variance of 0 into a draw that equals its mean to the last digit.
    spread = np.maximum(variances / sizes**2, 1e-36)
    if process == "lognormal":
        spread = np.log1p(spread)
        return np.asarray(means * np.exp(np.sqrt(spread) * random.standard_normal(means.shape) - spread / 2))
    draws = random.standard_gamma(1 / spread)
    draws *= spread
    draws *= means
    return draws


def poisson_like(random: Random, means: Amounts, scale: float) -> Amounts:
    """Gamma draws whose variance is `scale` times the size of their mean."""
    if not scale:
        return means
    draws = np.abs(means)
    draws *= 1 / scale
    random.standard_gamma(draws, out=draws)
    draws *= scale
    return np.asarray(np.copysign(draws, means, out=draws))


def product(matrix: Amounts, paths: Amounts) -> Amounts:
    """matrix @ paths, in blocks so small that the linear algebra library starts no threads of its own."""
    result = np.empty((len(matrix), paths.shape[1]))

    def blocks(array: Amounts) -> Any:
        return array.reshape(len(array), -1, BLOCK // 2).transpose(1, 0, 2)

    height = max(_LARGEST_PRODUCT // (len(paths) * BLOCK // 2), 1)
    for first in range(0, len(matrix), height):
        rows = slice(first, first + height)
        np.matmul(matrix[rows], blocks(paths), out=blocks(result[rows]))
    return result


def selection(indices: NDArray[np.int64]) -> Selection:
    """A slice where the indices are evenly spaced, as it selects without copying."""
    steps = set(np.diff(indices).tolist()) or {1}
    if not len(indices) or len(steps) > 1 or 0 in steps:
        return indices
    step = steps.pop()
    stop = int(indices[-1]) + step
    return slice(int(indices[0]), stop if stop >= 0 else None, step)
