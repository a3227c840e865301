"""Spearman's, Kendall's and Pearson's coefficients, step by step and over the whole triangle."""

import math
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.samples.coefficients import COEFFICIENTS, CorrelationCoefficient, correlate
from app.engine.samples.probabilities import normal_probability
from app.engine.validation.verdicts import LEAST_FREEDOM, Judgement, pooled_check


@dataclass(frozen=True)
class StepCorrelations:
    step: int
    pairs: int
    coefficients: dict[str, CorrelationCoefficient]


@dataclass(frozen=True)
class Correlations:
    steps: tuple[StepCorrelations, ...]  # those in which both columns vary
    checks: dict[str, Judgement]  # by coefficient; the statistic is the mean of the steps', weighted by precision
    variances: dict[str, float]  # of those means


def correlations(first: Amounts, second: Amounts, level: float) -> Correlations:
    """Each column of `first` against the same column of `second`, on the rows where both are known."""
    steps = []
    for column, known in enumerate((~np.isnan(first + second)).T):
        if found := correlate(first[known, column], second[known, column]):
            steps.append(StepCorrelations(column + 1, int(known.sum()), found))
    checks, variances = {}, {}
    enough = sum(one.pairs - 1 for one in steps) >= LEAST_FREEDOM
    for name in COEFFICIENTS:
        own = {one.step: one.coefficients[name] for one in steps}
        if not own:
            checks[name] = Judgement("too_little_data")
            continue
        # For Spearman's, this is the global test of Mack (1994, appendix G).
        variance = variances[name] = 1 / sum(1 / one.variance for one in own.values())
        mean = variance * sum(one.value / one.variance for one in own.values())
        probability = normal_probability(mean / math.sqrt(variance)) if enough else None
        by_step = {step: one.probability for step, one in own.items() if one.probability is not None}
        checks[name] = pooled_check(mean, probability, by_step, level)
    return Correlations(tuple(steps), checks, variances)
