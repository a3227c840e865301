"""The chain ladder, with Mack's prediction error (Mack 1993 and 1999)."""

import numpy as np

from app.engine.arrays import Amounts
from app.engine.notices import Refusal, notice
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import Development, develop
from app.engine.reserving.result import PredictionError, Reserving
from app.engine.reserving.triangle import Triangle


def chain_ladder(triangle: Triangle, choices: Choices) -> Reserving:
    development = develop(triangle, choices)
    if (development.factors <= 0).any():
        raise Refusal("factor_not_positive", step=int(np.argmax(development.factors <= 0)) + 1)
    factors = np.concatenate([development.factors, _tail_factors(triangle, choices)])
    growth = np.concatenate([[1.0], np.cumprod(factors)])
    projected = (triangle.latest / growth[triangle.latest_period])[:, None] * growth
    ahead = np.arange(len(growth)) > triangle.latest_period[:, None]
    future = np.where(ahead, np.diff(projected, axis=1, prepend=0.0), 0.0)

    notices = list(development.notices)
    empty = (triangle.latest <= 0) & (growth[triangle.latest_period] != growth[-1])
    if empty.any():
        notices.append(notice("latest_not_positive", origins=tuple(np.array(triangle.origins)[empty].tolist())))
    error = _mack_error(triangle, development, projected, choices.tail or 1.0)
    if error is None:
        notices.append(notice("no_standard_error"))
    return Reserving(triangle, choices, development, future, growth / growth[-1], error, tuple(notices))


def _tail_factors(triangle: Triangle, choices: Choices) -> Amounts:
    """A given tail, paid in equal parts over its years."""
    if choices.tail is None or choices.tail == 1:
        return np.empty(0)
    growth = np.linspace(1, choices.tail, choices.tail_years * 12 // triangle.development_months + 1)
    return growth[1:] / growth[:-1]


def _mack_error(
    triangle: Triangle, development: Development, projected: Amounts, tail: float
) -> PredictionError | None:
    if development.variances is None or development.factor_variances is None:
        return None
    steps = triangle.periods - 1
    ahead = np.arange(steps) >= triangle.latest_period[:, None]
    opening = np.where(ahead, projected[:, :steps], 0.0)
    to_ultimate = np.append(np.cumprod(development.factors[:0:-1])[::-1], 1.0) * tail
    process = (ahead * np.abs(opening) ** (2 - development.power)) @ (development.variances * to_ultimate**2)
    estimation = development.factor_variances * to_ultimate**2
    return PredictionError(
        by_origin=np.sqrt(process + opening**2 @ estimation),
        process=float(np.sqrt(process.sum())),
        parameter=float(np.sqrt(opening.sum(axis=0) ** 2 @ estimation)),
    )
