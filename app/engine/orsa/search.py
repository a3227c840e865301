"""The size at which a shock, or a decision, brings coverage to a level."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from app.engine.arrays import Amounts

# Of the largest size: coverage need not fall steadily, so the first crossing is sought.
_RUNGS = (0.125, 0.25, 0.5, 1.0)
_PRECISION = 2e-4  # of the size
GRID = np.linspace(0, 1, 21) ** 2  # the sizes that are estimated, over the largest
NEAR = 0.05  # of coverage: an estimate that near to a level does not tell on which side it lies
_CLOSE = 0.004  # a gap that the slope of the estimates closes without another valuation
_MOST_TRIES = 4


def breaking_sizes(
    lowest_coverage: Callable[[float], float], largest: float, levels: Sequence[float]
) -> list[float | None]:
    """The smallest shock that brings coverage down to each level: 0 if it is lost already, None if none does."""
    from scipy.optimize import brentq  # it is slow to import

    coverage = cache(lowest_coverage)

    def breaking(level: float) -> float | None:
        if coverage(0.0) <= level:
            return 0.0
        below = 0.0
        for size in (rung * largest for rung in _RUNGS):
            if coverage(size) <= level:
                return float(brentq(lambda one: coverage(one) - level, below, size, xtol=1e-9, rtol=_PRECISION))
            below = size
        return None

    return [breaking(level) for level in levels]


def guided_size(
    lowest_coverage: Callable[[float], float], estimates: Amounts, largest: float, level: float
) -> float | None:
    """The same from `estimates` on the `GRID`, which each true value corrects. One or two are mostly enough."""
    sizes, gaps = GRID * largest, estimates - level
    if gaps[0] < NEAR and lowest_coverage(0.0) <= level:
        return 0.0
    if gaps.min() > 0:
        if gaps.min() > NEAR or (gap := lowest_coverage(float(sizes[gaps.argmin()])) - level) > 0:
            return None
        gaps = gaps + gap - gaps.min()
    size = _first_zero(sizes, gaps)
    for _try in range(_MOST_TRIES):
        if size is None:
            break
        gap = lowest_coverage(size) - level
        gaps = gaps + gap - np.interp(size, sizes, gaps)
        if (size := _first_zero(sizes, gaps)) is not None and abs(gap) < _CLOSE:
            return size
    return breaking_sizes(lowest_coverage, largest, [level])[0]


def _first_zero(sizes: Amounts, gaps: Amounts) -> float | None:
    after = int(np.argmax(gaps <= 0))
    if not after:
        return None
    return float(np.interp(0, gaps[[after, after - 1]], sizes[[after, after - 1]]))
