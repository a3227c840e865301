"""A model's own range for the reserve, and the range that real outcomes call for."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts, ratio
from app.engine.notices import Refusal
from app.engine.reserving.proposal.estimate import each_method
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import by_model
from app.engine.reserving.triangle import Triangle
from app.engine.samples.probabilities import NORMAL

COVERAGE = 0.9
SCORE = NORMAL.inv_cdf((1 + COVERAGE) / 2)
_RECOVERABLE = 0.2  # times the share of empty cells: how much of its upper width a range may reach below zero

Bounds = tuple[Amounts, Amounts]


@dataclass(frozen=True)
class Range:
    low: float
    high: float


@dataclass(frozen=True)
class Doubts:
    """What may carry the outcome away from the proposed reserve. For one triangle, or for many."""

    reserve: Amounts
    error: Amounts  # Mack's, which treats origins as independent
    exposed: Amounts  # the standard deviation of the reserve, were prices to take a lasting shock of 1 each year
    disagreement: Amounts  # between the methods, and between recent and older settlement speeds
    empty: Amounts  # the share of the paid cells that are zero or negative
    usual_origin: Amounts  # the mean paid to date


@dataclass(frozen=True)
class Widening:
    """Fitted on real outcomes. It has no shift, because whether reserves ran off well belongs to their decade."""

    error: float
    shock: float  # a year, shared by all origins; no volume of data makes it smaller
    disagreement: float
    skew: float  # how far a wide range leans upwards
    sparseness: float  # how much the range widens with the share of empty cells
    lump: float  # and how much of a usual origin it adds, since one claim may then outweigh the reserve


def empty_share(triangle: Triangle) -> float:
    return float((triangle.cumulative <= 0).sum() / (~np.isnan(triangle.cumulative)).sum())


def doubts_of(proposed: Reserving) -> Doubts:
    """Of the proposed estimate, with paid claims as the modelled triangle."""
    assert proposed.proposal, "it was reserved as proposed"
    paid, methods, reserve = proposed.triangle, each_method(proposed), proposed.reserves.sum()
    # A shock in one period bears on all that remains to be paid then.
    remaining = np.cumsum(paid.by_month(proposed.future).sum(axis=0).ravel()[::-1])
    variance = 0.0
    for column, method in methods.items():
        weights = proposed.proposal.weights[:, column]
        # Where a method has no weight, it may have no figure either.
        total = np.where(weights > 0, method.reserves, proposed.reserves).sum()
        variance += weights.mean() * (total - reserve) ** 2
    with suppress(Refusal):
        all_years = by_model(paid, replace(proposed.choices, factors=(), blends=()))
        variance += (all_years.reserves.sum() - methods[0].reserves.sum()) ** 2
    values = (
        reserve,
        proposed.error.total if proposed.error else 0.0,
        np.sqrt(remaining @ remaining / 12),
        np.sqrt(variance),
        empty_share(paid),
        np.abs(paid.latest).mean(),
    )
    return Doubts(*(np.asarray(value, dtype=float) for value in values))


def own_bounds(reserve: ArrayLike, error: ArrayLike) -> Bounds:
    """Log-normal with this mean and this standard error, as Mack advises; normal if the reserve is not positive."""
    mean, deviation = np.asarray(reserve, dtype=float), np.asarray(error, dtype=float)
    variance = np.log1p(ratio(deviation, mean) ** 2)
    low, high = (
        np.where(mean > 0, mean * np.exp(score * np.sqrt(variance) - variance / 2), mean + score * deviation)
        for score in (-SCORE, SCORE)
    )
    return low, high


def calibrated_bounds(doubts: Doubts, rule: Widening, own: Bounds) -> Bounds:
    """Around the proposed reserve, and wide enough to hold a model's `own` range."""
    terms = (rule.error * doubts.error, rule.shock * doubts.exposed, rule.disagreement * doubts.disagreement)
    width = SCORE * np.sqrt(sum(term**2 for term in terms))
    lean = rule.skew * ratio(width, width + np.abs(doubts.reserve))
    below, above = (
        width * side * (1 + rule.sparseness * doubts.empty) + rule.lump * doubts.usual_origin * doubts.empty
        for side in (1 - lean, 1 + lean)
    )
    floor = np.where(doubts.reserve > 0, 0.0 - _RECOVERABLE * doubts.empty * above, -np.inf)
    return np.minimum(np.maximum(doubts.reserve - below, floor), own[0]), np.maximum(doubts.reserve + above, own[1])
