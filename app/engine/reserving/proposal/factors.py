"""Factors that follow a change in settlement speed, and that do not trust a few late link ratios."""

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.reserving.factors import Development
from app.engine.reserving.proposal.recipe import Recipe
from app.engine.reserving.triangle import Triangle

# The data behind the recipe say nothing of what happens within the first years, where a short line does everything.
_FIRST_LATE_AGE = 36
_SLOWEST_DECAY = 0.8  # a year, of the paid development


def years_ago(triangle: Triangle) -> Amounts:
    """From the close of each link ratio to the latest diagonal."""
    closes = triangle.starts[:, None] + triangle.ages(triangle.periods)[1:]
    return np.asarray(np.maximum(triangle.end - closes, 0) / 12)


def averaged(development: Development, weights: Amounts) -> Amounts:
    """1 for a step that has no ratio."""
    return 1 + ratio((weights * np.nan_to_num(development.ratios - 1)).sum(axis=0), weights.sum(axis=0))


def proposed_factors(triangle: Triangle, development: Development, is_paid: bool, recipe: Recipe) -> Amounts:
    """Each late factor is a credibility average of its recent ratios and of what is expected without them.

    Paid claims are expected to slow down as they did over the two steps before, and incurred claims to stay.
    """
    factors = averaged(development, development.weights * recipe.memory ** years_ago(triangle))
    late = np.flatnonzero(triangle.ages(triangle.periods)[:-1] >= _FIRST_LATE_AGE)
    # The first step follows an origin that is still being earned, so it says nothing of how payments slow down.
    steps: list[int] = late[late >= (3 if is_paid else 2)].tolist()
    slowest = _SLOWEST_DECAY ** (triangle.development_months / 12) if is_paid else 0.0

    def expected(earlier: Amounts, step: int) -> float:
        before, last = earlier[step - 2 : step] - 1
        return float(1 + last * np.clip(ratio(last, before), 0, slowest))

    noise = _noise(development, {step: expected(development.averages, step) for step in steps})
    years = development.used.sum(axis=0) * triangle.origin_months / 12
    credibility = 1 - ratio(recipe.caution * noise, years + recipe.caution * noise)
    for step in steps:
        factors[step] += (1 - credibility[step]) * (expected(factors, step) - factors[step])
    return factors


def _noise(development: Development, expected: dict[int, float]) -> float:
    """The share of the late ratios' departure from their expected values that is scatter. 0 if they agree."""
    shares, freedoms = [], []
    for step, value in expected.items():
        used = development.used[:, step]
        if (count := int(used.sum())) > 1:
            ratios, weights = development.ratios[used, step], development.weights[used, step]
            scatter = weights @ (ratios - development.averages[step]) ** 2 * count / (count - 1)
            departure = weights @ (ratios - value) ** 2
            if departure > 1e-20 * weights.sum():
                shares.append(min(scatter / departure, 1.0))
                freedoms.append(count - 1)
    return float(np.average(shares, weights=freedoms)) if shares else 1.0
