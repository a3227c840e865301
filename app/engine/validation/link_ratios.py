"""The link ratios that the actuary keeps, with their residuals and their place in time."""

from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import develop, deviations
from app.engine.reserving.triangle import Triangle


@dataclass(frozen=True, eq=False)
class ObservedLinks:
    """Origins by steps. NaN stands where a ratio is not used."""

    triangle: Triangle
    ratios: Amounts
    opening: Amounts
    weights: Amounts  # 0 where a ratio is not used
    averages: Amounts
    residuals: Amounts  # Mack's, in standard deviations; NaN too in a step that does not vary
    closes: Indices  # the month at whose start each ratio's diagonal closes

    @property
    def used(self) -> Mask:
        return np.asarray(~np.isnan(self.ratios))


def link_ratios(triangle: Triangle, choices: Choices) -> ObservedLinks:
    development = develop(triangle, replace(choices, last_sigma="mack", factors=()))
    used, averages, sigmas = development.used, development.averages, np.sqrt(development.steps.variances)
    gaps = np.sqrt(development.weights) * deviations(np.where(used, development.ratios, 0), averages)
    varies = used & (used.sum(axis=0) > 1) & (sigmas > 0)
    return ObservedLinks(
        triangle,
        # Ratios that differ by rounding noise alone are ties.
        np.where(used, development.ratios.round(12), np.nan),
        np.where(used, triangle.cumulative[:, :-1], np.nan),
        development.weights,
        averages,
        np.where(varies, ratio(gaps, sigmas).round(12), np.nan),
        triangle.starts[:, None] + triangle.ages(triangle.periods)[1:],
    )
