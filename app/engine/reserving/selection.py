"""From the models to the selected payments: paid pattern, inflation, blends and typed ultimates."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.notices import Notice, Refusal
from app.engine.reserving.average_cost import average_cost
from app.engine.reserving.bayesian import bayesian
from app.engine.reserving.chain_ladder import chain_ladder
from app.engine.reserving.choices import EXPOSURE_MODELS, RECENT_MODELS, Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.exposure import on_exposure
from app.engine.reserving.factors import develop, name_steps
from app.engine.reserving.inflation import inflation_notices, price_levels, restated
from app.engine.reserving.lognormal import lognormal
from app.engine.reserving.munich import munich
from app.engine.reserving.odp import over_dispersed_poisson
from app.engine.reserving.recent import on_recent_level
from app.engine.reserving.result import Fit, Reserving
from app.engine.reserving.triangle import Triangle

MODELS: dict[str, Callable[[Triangle, Choices], Fit]] = {
    "chain_ladder": chain_ladder,
    "odp": over_dispersed_poisson,
    "lognormal": lognormal,
    "bayesian": bayesian,
    **dict.fromkeys(EXPOSURE_MODELS, on_exposure),
    "munich": munich,
    "average_cost": average_cost,
    **dict.fromkeys(RECENT_MODELS, on_recent_level),
}
_OF_THE_WHOLE = (
    ReservingCode.paid_pattern,
    ReservingCode.no_error_on_exposure,
    ReservingCode.no_standard_error,
    ReservingCode.tail_overdue,
)


def reserve(paid: Triangle, choices: Choices, incurred: Triangle | None = None) -> Reserving:
    """With `incurred`, the model gives the ultimates, and what remains of them follows the paid pattern."""
    alone = by_model(paid, replace(choices, blends=()), incurred)
    future, notices = alone.future, list(alone.notices)
    shares = {(one.model, one.on_other): np.zeros(len(paid.origins)) for one in choices.blends}
    for one in choices.blends:
        shares[one.model, one.on_other][paid.row(one.origin)] += one.weight
    taken = sum(shares.values(), np.zeros(len(paid.origins)))
    if (taken > 1 + 1e-9).any():
        raise Refusal(ReservingCode.weights_exceed_one(origins=paid.named(taken > 1 + 1e-9)))
    future = future * (1 - taken)[:, None]
    for (model, on_other), weights in shares.items():
        own = tuple(one for one in choices.blends if (one.model, one.on_other) == (model, on_other))
        other = (by_model_on_other if on_other else by_model)(paid, replace(choices, model=model, blends=own), incurred)
        future = added(future, other.future * weights[:, None])
        notices += [item for item in other.notices if item not in notices and item.code not in _OF_THE_WHOLE]

    if choices.ultimates:
        rows = [paid.row(origin) for origin, _amount in choices.ultimates]
        typed = np.zeros(len(paid.origins))
        typed[rows] = np.array([amount for _origin, amount in choices.ultimates]) - paid.latest[rows]
        future[rows] = 0
        future = added(future, typed[:, None] * remaining_pattern(paid, alone.developed, choices))
        if (typed < 0).any():
            notices.append(ReservingCode.ultimate_below_paid(origins=paid.named(typed < 0)))
    if changed := tuple(dict.fromkeys([*(one.origin for one in choices.blends), *dict(choices.ultimates)])):
        notices.append(ReservingCode.origins_selected(origins=changed))
    if choices.priors and "bayesian" not in (choices.model, *(model for model, _on_other in shares)):
        notices.append(ReservingCode.priors_not_used())
    selected = replace(alone, choices=choices, future=future)
    if (_elapsed(paid) < 1).any():
        notices.append(_on_running_origins(selected))
    return replace(selected, notices=tuple(notices))


def by_model(paid: Triangle, choices: Choices, incurred: Triangle | None = None) -> Reserving:
    if incurred and choices.index:
        raise Refusal(ReservingCode.index_on_incurred())
    fit = MODELS[choices.model](incurred or restated(paid, choices), choices)
    future, developed, notices = fit.future, fit.developed, list(fit.notices)
    if incurred:
        developed = _paid_pattern(paid, fit, choices, notices)
        reserves = fit.ultimates - paid.latest
        future = reserves[:, None] * remaining_pattern(paid, developed, choices)
        if (reserves < 0).any():
            notices.append(ReservingCode.ultimate_below_paid(origins=paid.named(reserves < 0)))
    prices = np.ones_like(future)
    if choices.index or choices.future_inflation:
        prices = price_levels(paid, choices, future.shape[1])
        notices += inflation_notices(paid, choices, future)

    reserves, typed = (future * prices).sum(axis=1), np.isin(paid.origins, list(dict(choices.ultimates)))
    if fit.tail.factor != 1 and (overdue := _past_the_last_column(fit.triangle) & ~typed).any():
        notices.append(ReservingCode.tail_overdue(origins=paid.named(overdue), amount=float(reserves[overdue].sum())))
    earned = 1 - ratio(_unexpired(paid, reserves), reserves) * choices.earned_only
    error = fit.errors(earned) if fit.errors and (earned != 1).any() else fit.error
    prices = prices * earned[:, None]
    future = future * prices
    return Reserving(paid, incurred, choices, fit, future, developed, prices, future.sum(axis=1), error, tuple(notices))


def by_model_on_other(paid: Triangle, choices: Choices, incurred: Triangle | None = None) -> Reserving:
    """On the triangle that is not the modelled one, under its own choices."""
    if choices.other is None:
        raise Refusal(ReservingCode.needs_both_triangles())
    return by_model(paid, choices.turned(incurred or paid), None if incurred else choices.other.triangle)


def _past_the_last_column(triangle: Triangle) -> Mask:
    return np.asarray(triangle.starts + triangle.ages(triangle.periods + 1)[-1] <= triangle.end)


def _elapsed(triangle: Triangle) -> Amounts:
    return np.asarray(np.minimum((triangle.end - triangle.starts) / triangle.origin_months, 1))


def _unexpired(paid: Triangle, reserves: Amounts) -> Amounts:
    """The part of each reserve that is for the months of cover still to come."""
    return np.asarray(np.clip((1 - _elapsed(paid)) * (paid.latest + reserves), 0, np.maximum(reserves, 0)))


def _on_running_origins(selected: Reserving) -> Notice:
    paid, choices = selected.triangle, selected.choices
    origins = paid.named(_elapsed(paid) < 1)
    if not choices.earned_only:
        amount = _unexpired(paid, selected.reserves).sum()
        return ReservingCode.unexpired_included(origins=origins, amount=float(amount))
    if typed := tuple(origin for origin in origins if origin in dict(choices.ultimates)):
        return ReservingCode.typed_ultimate_running(origins=typed)
    whole = reserve(paid, replace(choices, earned_only=False), selected.incurred).reserves.sum()
    return ReservingCode.unexpired_removed(origins=origins, amount=float(whole - selected.reserves.sum()))


def remaining_pattern(triangle: Triangle, developed: Amounts, choices: Choices) -> Amounts:
    """How each origin's reserve is paid. Where the pattern has ended, evenly over the years of the tail."""
    shares = np.maximum(np.diff(developed, prepend=0.0), 0) * triangle.ahead(len(developed))
    ended = shares.sum(axis=1) < 1e-12
    if ended.any():
        length = choices.tail_years * 12 // triangle.development_months
        last = triangle.latest_period + length
        periods = int(last[ended].max()) + 1
        evenly = triangle.ahead(periods) & (np.arange(periods) <= last[:, None])
        shares = added(shares * ~ended[:, None], evenly * ended[:, None] * 1.0)
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))


def _paid_pattern(paid: Triangle, fit: Fit, choices: Choices, notices: list[Notice]) -> Amounts:
    """The paid chain ladder, with the tail that brings the most developed origins to their incurred ultimates."""
    incurred = fit.triangle
    if paid.origins != incurred.origins or paid.end != incurred.end:
        raise Refusal(ReservingCode.paid_and_incurred_differ())
    oldest = paid.latest_period == paid.periods - 1
    tail = float(np.clip(ratio(fit.ultimates[oldest].sum(), paid.latest[oldest].sum()), 1, 10))
    notices.append(ReservingCode.paid_pattern(factor=tail))
    # While the paid triangle has no choice of its own, it is averaged like the incurred one.
    plain = Choices(average=choices.average, latest_years=choices.latest_years, latest_months=choices.latest_months)
    if choices.other and choices.other.choices != Choices():
        plain = choices.other.choices
    plain = replace(plain, tail=tail, tail_years=choices.tail_years)
    development = develop(paid, plain)
    unusable = (development.averages <= 0) | ~development.used.any(axis=0)
    if steps := tuple(step for step in name_steps(unusable) if step not in dict(plain.factors)):
        notices.append(ReservingCode.paid_pattern_skips(steps=steps))
    return chain_ladder(paid, replace(plain, factors=(*plain.factors, *((step, 1.0) for step in steps)))).developed


def added(first: Amounts, second: Amounts) -> Amounts:
    total = np.zeros((len(first), max(first.shape[1], second.shape[1])))
    total[:, : first.shape[1]] += first
    total[:, : second.shape[1]] += second
    return total


@dataclass(frozen=True, eq=False)
class Alternative:
    reserves: Amounts
    error: float | None
    one_year_error: float | None


def has_data_for(model: str, choices: Choices) -> bool:
    needs = {
        **dict.fromkeys(EXPOSURE_MODELS, choices.exposures),
        "munich": choices.other,
        "average_cost": choices.counts,
        "loss_ratio": choices.premiums,
        "cost_per_member": choices.members,
    }
    return bool(needs.get(model, True))


@lru_cache(maxsize=16)
def side_by_side(reserving: Reserving) -> dict[str, Alternative | Notice]:
    """Every model under the same choices, or the reason why it gives no figure."""
    found: dict[str, Alternative | Notice] = {}
    for model in MODELS:
        if model != reserving.fit.model and not has_data_for(model, reserving.choices):
            continue
        choices = replace(reserving.choices, model=model, blends=())
        try:
            is_own = model == reserving.fit.model
            one = reserving if is_own else by_model(reserving.triangle, choices, reserving.incurred)
        except Refusal as refusal:
            found[model] = refusal.reason
        else:
            errors = (one.error.total, one.error.one_year) if one.error else (None, None)
            found[model] = Alternative(one.unselected, *errors)
    return found
