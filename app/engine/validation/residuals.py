"""Whether early and late residuals have one distribution, as the bootstrap assumes (Kolmogorov and Smirnov)."""

import math
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.engine.samples.probabilities import kolmogorov_probability
from app.engine.validation.link_ratios import ObservedLinks
from app.engine.validation.verdicts import Judgement, check

AXES = ("origin", "development", "calendar")
_SMALLEST_HALF = 8


@dataclass(frozen=True)
class Halves:
    last: int | None  # the row, the step from 0 or the closing month at which the earlier half ends
    sizes: tuple[int, int]
    check: Judgement  # its statistic is the largest distance between the two distributions


def compare_halves(links: ObservedLinks, level: float) -> dict[str, Halves]:
    known = ~np.isnan(links.residuals)
    places = (*np.nonzero(known), links.closes[known])
    return {axis: _halves(links.residuals[known], place, level) for axis, place in zip(AXES, places, strict=True)}


def _halves(residuals: Amounts, places: Indices, level: float) -> Halves:
    """The cut that makes the halves most nearly equal."""
    cuts, counts = np.unique(places, return_counts=True)
    if len(cuts) < 2:
        return Halves(None, (len(residuals), 0), Judgement("too_little_data"))
    last = int(cuts[np.argmin(np.abs(2 * np.cumsum(counts)[:-1] - len(places)))])
    earlier, later = np.sort(residuals[places <= last]), np.sort(residuals[places > last])
    below = [np.searchsorted(half, residuals, side="right") / len(half) for half in (earlier, later)]
    distance, root = float(np.abs(below[0] - below[1]).max()), math.sqrt(len(earlier) * len(later) / len(residuals))
    enough = min(len(earlier), len(later)) >= _SMALLEST_HALF
    # Stephens's correction (1970) for small samples.
    probability = kolmogorov_probability(distance * (root + 0.12 + 0.11 / root)) if enough else None
    return Halves(last, (len(earlier), len(later)), check(distance, probability, level))
