"""The arithmetic of the books: sharing an account between segments, and what a triangle says was paid."""

import math
from collections.abc import Sequence

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.reserving.triangle import Triangle


def rounding_allowance(balances: Sequence[float]) -> float:
    """The gap that rounding each balance to the last digit shown can leave: over three standard deviations."""
    amounts = np.abs(np.asarray(balances, dtype=float))
    noise = 1e-13 * float(amounts.sum())
    steps = (10.0**-digits for digits in range(9))
    step = next((one for one in steps if (np.abs(amounts - one * np.rint(amounts / one)) <= noise).all()), 0.0)
    return step * math.sqrt(np.count_nonzero(amounts)) + noise


def shares(members: Mask, *weights: Amounts) -> Amounts:
    """Between the members, by the first weights that they have, or else equally. All zero without a member."""
    for candidate in (*weights, np.ones(len(members))):
        if (own := np.maximum(candidate, 0) * members).any():
            return np.asarray(own / own.sum())
    return np.zeros(len(members))


def paid_lately(triangle: Triangle, months: int) -> float | None:
    """In the last months of the triangle. None where its periods do not end on that date."""
    if months % triangle.development_months:
        return None
    ends = triangle.starts[:, None] + triangle.ages(triangle.periods)
    earlier = (ends <= triangle.end - months) & ~np.isnan(triangle.cumulative)
    last = triangle.periods - 1 - np.argmax(earlier[:, ::-1], axis=1)
    before = np.where(earlier.any(axis=1), triangle.cumulative[np.arange(len(last)), last], 0.0)
    return float((triangle.latest - before).sum())
