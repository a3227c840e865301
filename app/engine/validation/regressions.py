"""Each step's amounts against those before: the line through the origin, and whether it needs an intercept."""

import math
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.samples.probabilities import NORMAL, normal_probability, student_probability
from app.engine.validation.link_ratios import ObservedLinks
from app.engine.validation.verdicts import LEAST_FREEDOM, Judgement, pooled_check

_FEWEST_POINTS = 4


@dataclass(frozen=True)
class StepRegression:
    step: int
    points: int
    slope: float  # ordinary least squares through the origin
    explained: float | None  # the share of the closing amounts' variance that this line explains
    intercept: float | None  # of the line that is free to miss the origin, with the model's weights
    probability: float | None  # of so large an intercept


def regressions(links: ObservedLinks) -> tuple[StepRegression, ...]:
    found = []
    for step, used in enumerate(links.used.T):
        if not used.any():
            continue
        opening, closing = links.triangle.cumulative[used, step], links.triangle.cumulative[used, step + 1]
        slope, spread = float(opening @ closing / (opening @ opening)), float(closing.var()) * len(closing)
        varies = len(closing) > 2 and np.ptp(closing) > 0
        explained = 1 - float(((closing - slope * opening) ** 2).sum()) / spread if varies else None
        intercept = _intercept(opening, links.ratios[used, step], links.weights[used, step])
        found.append(StepRegression(step + 1, len(opening), slope, explained, *intercept))
    return tuple(found)


def intercept_check(steps: tuple[StepRegression, ...], level: float) -> Judgement:
    """The steps' normal scores added up (Stouffer), each weighted by the root of its degrees of freedom."""
    total, freedom, by_step = 0.0, 0, {}
    for one in steps:
        if one.probability is not None and one.intercept is not None:
            score = math.copysign(NORMAL.inv_cdf(max(one.probability / 2, 1e-15)), one.intercept)
            total, freedom = total + math.sqrt(one.points - 2) * score, freedom + one.points - 2
            by_step[one.step] = one.probability
    if freedom < LEAST_FREEDOM:
        return Judgement("too_little_data")
    score = total / math.sqrt(freedom)
    return pooled_check(score, normal_probability(score), by_step, level)


def _intercept(opening: Amounts, ratios: Amounts, weights: Amounts) -> tuple[float | None, float | None]:
    """Divided by the opening amount, the line is: ratio = factor + intercept / opening."""
    if len(opening) < _FEWEST_POINTS or np.ptp(opening) <= 1e-9 * opening.max() or not np.ptp(ratios):
        return None, None
    weights = weights / weights.sum()
    inverses, gaps = (values - weights @ values for values in (1 / opening, ratios))
    spread = float(weights @ inverses**2)
    intercept = float(weights @ (inverses * gaps)) / spread
    error = math.sqrt(weights @ (gaps - intercept * inverses) ** 2 / (len(opening) - 2) / spread)
    return intercept, student_probability(intercept / error, len(opening) - 2) if error else 0.0
