"""The chain ladder, with the errors of Mack (1993, 1999) and of Merz and Wüthrich (2008, 2014)."""

from dataclasses import replace
from functools import partial

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.engine.notices import Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import Development, Steps, develop
from app.engine.reserving.result import Errors, Fit, PredictionError
from app.engine.reserving.tails import Tail, fit_tail
from app.engine.reserving.triangle import Triangle

# Beyond this a product of factors comes from a slip in the data, and its square would come near overflowing.
_LARGEST_LOG_GROWTH = 40
_OF_THE_ERRORS = (
    ReservingCode.no_standard_error,
    ReservingCode.sigma_from_neighbour,
    ReservingCode.tail_error_extrapolated,
    ReservingCode.tail_error_from_last_step,
)


def chain_ladder(triangle: Triangle, choices: Choices) -> Fit:
    development = develop(triangle, choices)
    check_factors(development.steps.factors)
    tail = fit_tail(development.steps, choices, triangle.development_months)
    steps = development.steps.then(tail.steps)
    errors = partial(mack_error, triangle, steps) if development.has_variances else None
    return by_factors("chain_ladder", triangle, development, steps, tail, errors)


def instead_of_ladder(ladder: Fit, model: str, future: Amounts) -> Fit:
    """The fit of a model that starts from the chain ladder, and has no errors of its own."""
    empty = ladder.triangle.latest <= 0
    mended = [ReservingCode.latest_not_positive] if (future[empty] != ladder.future[empty]).any(axis=1).all() else []
    notices = [item for item in ladder.notices if item.code not in (*_OF_THE_ERRORS, *mended)]
    notices.append(ReservingCode.no_error_on_exposure())
    return replace(ladder, model=model, future=future, errors=None, notices=tuple(notices))


def check_factors(factors: Amounts) -> None:
    if (factors <= 0).any():
        raise Refusal(ReservingCode.factor_not_positive(step=int(np.argmax(factors <= 0)) + 1))
    logarithms = np.abs(np.log(factors))
    if logarithms.sum() > _LARGEST_LOG_GROWTH:
        raise Refusal(ReservingCode.factors_explode(step=int(np.argmax(logarithms)) + 1))


def by_factors(
    model: str, triangle: Triangle, development: Development, steps: Steps, tail: Tail, errors: Errors | None
) -> Fit:
    """The fit of any model that multiplies the latest amounts by factors."""
    future = np.diff(projection(triangle, steps), axis=1, prepend=0.0) * triangle.ahead(len(steps.growth))
    notices = [*development.notices, *tail.notices]
    empty = (triangle.latest <= 0) & (steps.growth[triangle.latest_period] != steps.growth[-1])
    if empty.any():
        notices.append(ReservingCode.latest_not_positive(origins=triangle.named(empty)))
    if errors is None:
        notices.append(ReservingCode.no_standard_error())
    return Fit(model, triangle, development, steps, tail, future, errors, tuple(notices), {})


def projection(triangle: Triangle, steps: Steps) -> Amounts:
    """Cumulative amounts through each origin's latest one."""
    return np.outer(triangle.latest / steps.growth[triangle.latest_period], steps.growth)


def mack_error(triangle: Triangle, steps: Steps, shares: Amounts | float = 1.0) -> PredictionError:
    """Mack's formula at each year-end, on the expected triangle. Its yearly falls are Merz and Wüthrich's errors."""
    opening, kept = projection(triangle, steps)[:, :-1], np.reshape(shares, (-1, 1))
    to_ultimate = (steps.growth[-1] / steps.growth[1:]) ** 2
    process = np.abs(opening) ** (2 - steps.power) * steps.variances * to_ultimate * kept**2
    new_weights = np.abs(opening) ** steps.power * (opening > 0)
    columns = np.arange(len(steps.factors))
    today = columns >= triangle.latest_period[:, None]
    by_origin, totals = [], []
    for reached in open_dates(triangle, steps):
        ahead = columns >= reached[:, None]
        learnt = (new_weights * (today & ~ahead)).sum(axis=0)
        estimation = steps.factor_variances / (1 + learnt / steps.weights) * to_ultimate
        own, exposed = (process * ahead).sum(axis=1), kept * opening * ahead
        by_origin.append(own + exposed**2 @ estimation)
        totals.append(own.sum() + exposed.sum(axis=0) ** 2 @ estimation)
    return PredictionError.from_remaining(np.array(by_origin), np.array(totals), float((process * today).sum()))


def open_dates(triangle: Triangle, steps: Steps) -> Indices:
    """Each origin's last known column today, and at each year-end that leaves some development to come."""
    reached = triangle.reached(len(steps.growth))
    return reached[: max(len(reached) - 1, 1)]
