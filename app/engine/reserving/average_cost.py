"""Counts times average costs, each projected by the chain ladder."""

from dataclasses import replace

import numpy as np

from app.engine.arrays import ratio
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import chain_ladder, instead_of_ladder, projection
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import typed_steps
from app.engine.reserving.result import Fit
from app.engine.reserving.triangle import Triangle


def average_cost(triangle: Triangle, choices: Choices) -> Fit:
    """Exclusions and averages bear on both. A typed factor and the tail are those of the amounts."""
    if choices.counts is None:
        raise Refusal(ReservingCode.no_counts())
    counts = choices.counts.triangle
    if not triangle.has_cells_of(counts):
        raise Refusal(ReservingCode.counts_differ())
    if (uncounted := (counts.latest <= 0) & (triangle.latest != 0)).any():
        raise Refusal(ReservingCode.amounts_without_counts(origins=triangle.named(uncounted)))
    ladder, steps = chain_ladder(triangle, choices), triangle.periods - 1
    plain = replace(choices, factors=(), tail=None)
    unknown = np.isnan(triangle.cumulative)
    costs = replace(triangle, cumulative=np.where(unknown, np.nan, ratio(triangle.cumulative, counts.cumulative)))
    numbers = chain_ladder(counts, plain)
    factors = ladder.steps.factors.copy()
    together = numbers.steps.factors * chain_ladder(costs, plain).steps.factors
    factors[:steps] = np.where(typed_steps(choices, steps), factors[:steps], together)
    own = replace(ladder.steps, factors=factors)
    future = np.diff(projection(triangle, own), axis=1, prepend=0.0) * triangle.ahead(len(own.growth))
    fit = instead_of_ladder(ladder, "average_cost", future)
    return replace(fit, steps=own, statistics={"ultimate_count": float(numbers.ultimates.sum())})
