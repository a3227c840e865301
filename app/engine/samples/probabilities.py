"""The three laws that statistical tests need. Importing scipy for them would take longer than the tests."""

import math
from functools import lru_cache
from statistics import NormalDist

NORMAL = NormalDist()


def normal_probability(score: float) -> float:
    """Of a standard normal at least this far from 0, on either side."""
    return math.erfc(abs(score) / math.sqrt(2))


def student_probability(score: float, freedom: int) -> float:
    """The same for Student's law, by its finite series (Abramowitz and Stegun, 26.7.3 and 26.7.4)."""
    angle, odd = math.atan(abs(score) / math.sqrt(freedom)), freedom % 2
    term, series = math.cos(angle) ** odd, 0.0
    for power in range(odd, freedom - 1, 2):
        series += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    inside = math.sin(angle) * series
    return max(1 - (2 / math.pi * (angle + inside) if odd else inside), 0.0)


@lru_cache(maxsize=256)
def student_bound(probability: float, freedom: int) -> float:
    """The score that has this two-sided probability."""
    low, high = 0.0, 2 / probability
    for _halving in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if student_probability(middle, freedom) > probability else (low, middle)
    return high


def kolmogorov_probability(score: float) -> float:
    """That a Brownian bridge goes this far from 0."""
    if score < 0.2:
        return 1.0
    return min(2 * sum((-1) ** rank * math.exp(-2 * ((rank + 1) * score) ** 2) for rank in range(30)), 1.0)
