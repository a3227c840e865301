"""The proposal for one segment, and the reserve under it. It is made only of choices that the actuary could type."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.notices import Notice, Refusal
from app.engine.reserving.chain_ladder import chain_ladder
from app.engine.reserving.choices import Blend, Choices, Companion
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.exposure import exposures_of
from app.engine.reserving.factors import develop
from app.engine.reserving.inflation import restated
from app.engine.reserving.proposal.factors import proposed_factors
from app.engine.reserving.proposal.recipe import FITTED, Recipe
from app.engine.reserving.proposal.track_record import misses
from app.engine.reserving.proposal.weights import IS_CAPE_COD, METHODS, ON_INCURRED, in_whole_percents, method_weights
from app.engine.reserving.result import Fit, Proposal, Reserving
from app.engine.reserving.selection import by_model, by_model_on_other, reserve
from app.engine.reserving.triangle import Triangle

_DECIMALS = 5
_TAIL_MONTHS = 36  # the origins this close to the last column give the paid tail
_LARGEST_TAIL = 10
# They speak of choices that the proposal made, and that its own notice explains.
_OF_HER_CHOICES = (ReservingCode.origins_selected, ReservingCode.cape_cod_leaves_out, ReservingCode.paid_pattern)


@dataclass(frozen=True, eq=False)
class _Basis:
    """Paid or incurred claims, under the proposed factors."""

    factors: tuple[tuple[int, float], ...]
    ladder: Fit


def propose(paid: Triangle, choices: Choices, incurred: Triangle | None = None, recipe: Recipe = FITTED) -> Proposal:
    """Takes the arguments of `reserve`. It keeps her averages, exclusions and tails, but none of her selections."""
    on_paid = choices.turned(incurred) if incurred else choices
    bases, notices = {"paid": _basis(restated(paid, choices), on_paid, True, recipe)}, list[Notice]()
    ladder = bases["paid"].ladder
    if not ladder.development.has_variances:
        raise Refusal(ReservingCode.proposal_too_thin())
    if on_paid.other and choices.index:
        notices.append(ReservingCode.proposal_with_index())
    elif other := on_paid.other:
        try:
            if not paid.has_cells_of(other.triangle):
                raise Refusal(ReservingCode.paid_and_incurred_differ())
            bases["incurred"] = _basis(other.triangle, other.choices, False, recipe)
        except Refusal:
            if incurred:
                raise
            notices.append(ReservingCode.proposal_without_incurred())

    exposures = _usable_exposures(ladder, choices, notices)
    usable = _usable(list(bases.values()), exposures)
    errors = _track_record(list(bases.values()), exposures, recipe) * usable.any(axis=0)
    if not errors.any() and usable.sum(axis=1).max() > 1:
        notices.append(ReservingCode.proposal_without_record())
    paid_shares = ladder.steps.growth[paid.latest_period] / ladder.steps.growth[paid.periods - 1]
    return Proposal(
        factors={kind: one.factors for kind, one in bases.items()},
        tail=_paid_tail(ladder, bases["incurred"].ladder) if "incurred" in bases and on_paid.tail is None else None,
        decay=recipe.memory,
        errors=errors,
        paid_shares=paid_shares,
        usable=usable,
        weights=in_whole_percents(method_weights(errors, paid_shares, usable, recipe)),
        notices=tuple(notices),
    )


def _basis(triangle: Triangle, choices: Choices, is_paid: bool, recipe: Recipe) -> _Basis:
    own = replace(choices.of_triangle(), factors=(), picks=())
    development = develop(triangle, own)
    factors = proposed_factors(triangle, development, is_paid, recipe).round(_DECIMALS)
    # A step without a ratio is left to the chain ladder, which warns of it.
    typed = tuple((int(step) + 1, float(factors[step])) for step in np.flatnonzero(development.used.any(axis=0)))
    return _Basis(typed, chain_ladder(triangle, replace(own, factors=typed)))


def _usable_exposures(ladder: Fit, choices: Choices, notices: list[Notice]) -> Amounts:
    """None if one is negative, or nil under claims: its neighbours' loss ratios would be wrong too."""
    triangle, exposures = ladder.triangle, exposures_of(ladder, choices)
    given = np.isin(triangle.origins, [one.origin for one in choices.exposures])
    if (unsound := given & ((exposures < 0) | (exposures == 0) & (triangle.latest > 0))).any():
        notices.append(ReservingCode.proposal_without_exposures(origins=triangle.named(unsound)))
        return np.zeros_like(exposures)
    if choices.exposures and not given.all():
        notices.append(ReservingCode.cape_cod_leaves_out(origins=triangle.named(~given)))
    return exposures


def _usable(bases: list[_Basis], exposures: Amounts) -> Mask:
    """Origins by methods. A chain ladder projects nothing from nothing, so it then gives way to any other method."""
    usable = (~IS_CAPE_COD | (exposures[:, None] > 0)) & (~ON_INCURRED | (len(bases) > 1))
    latest = np.where(ON_INCURRED, bases[-1].ladder.triangle.latest[:, None], bases[0].ladder.triangle.latest[:, None])
    sound = usable & (IS_CAPE_COD | (latest > 0))
    return np.asarray(np.where(sound.any(axis=1, keepdims=True), sound, usable))


def _track_record(bases: list[_Basis], exposures: Amounts, recipe: Recipe) -> Amounts:
    """By method: its mean error on the cells that all were tried on, as a share of an origin's mean ultimate."""
    found = np.concatenate([misses(one.ladder, exposures, recipe.memory) for one in bases])
    tried: Mask = ~np.isnan(found).any(axis=0)
    errors = np.zeros(len(METHODS))
    errors[: len(found)] = ratio(found[:, tried].sum(axis=1), tried.sum() * np.abs(bases[-1].ladder.ultimates).mean())
    return errors


def _paid_tail(paid: Fit, incurred: Fit) -> float | None:
    """What the case reserves say will be paid after the last column. Without it, paid methods would stop there."""
    triangle = paid.triangle
    oldest = (triangle.periods - 1 - triangle.latest_period) * triangle.development_months < _TAIL_MONTHS
    oldest &= triangle.latest_period >= (triangle.periods - 1) * 2 / 3
    tail = round(float(ratio(incurred.ultimates[oldest].sum(), paid.ultimates[oldest].sum())), _DECIMALS)
    return min(tail, _LARGEST_TAIL) if tail > 1 else None


def under(proposal: Proposal, paid: Triangle, choices: Choices, incurred: Triangle | None) -> Choices:
    """Her own factors stand, and her own weights take their share first."""

    def with_factors(own: Choices, kind: str) -> Choices:
        picked = dict(own.picks)
        proposed = {step: factor for step, factor in proposal.factors.get(kind, ()) if step not in picked}
        tail = proposal.tail if kind == "paid" and own.tail is None else own.tail
        return replace(own, factors=tuple((proposed | dict(own.factors)).items()), tail=tail)

    modelled, beside = ("incurred", "paid") if incurred else ("paid", "incurred")
    left = np.ones(len(paid.origins))
    for one in choices.blends:
        left[paid.row(one.origin)] -= one.weight
    weights = proposal.weights * np.maximum(left, 0)[:, None]
    blends = tuple(
        Blend(paid.origins[row], model, float(weights[row, column]), basis != modelled)
        for column, (model, basis) in enumerate(METHODS)
        for row in np.flatnonzero(weights[:, column])
        if (model, basis) != ("chain_ladder", modelled)
    )
    other = choices.other and Companion(choices.other.triangle, with_factors(choices.other.choices, beside))
    return replace(
        with_factors(choices, modelled),
        model="chain_ladder",
        other=other,
        blends=(*choices.blends, *blends),
        decay=choices.decay or proposal.decay,
    )


@lru_cache(maxsize=32)
def reserve_as_proposed(
    paid: Triangle, choices: Choices, incurred: Triangle | None = None, recipe: Recipe = FITTED
) -> Reserving:
    proposal = propose(paid, choices, incurred, recipe)
    found = reserve(paid, under(proposal, paid, choices, incurred), incurred)
    notices = [item for item in found.notices if item.code not in _OF_HER_CHOICES]
    if not choices.blends and not proposal.weights[paid.latest <= 0][:, 0].any():
        notices = [item for item in notices if item.code != ReservingCode.latest_not_positive]
    if selected := tuple(dict.fromkeys([*(one.origin for one in choices.blends), *dict(choices.ultimates)])):
        notices.append(ReservingCode.origins_selected(origins=selected))
    return replace(found, proposal=proposal, notices=(ReservingCode.proposed(), *proposal.notices, *notices))


def without_selections(choices: Choices) -> Choices:
    """So that the reserve is the proposal's alone."""
    other = choices.other and Companion(choices.other.triangle, replace(choices.other.choices, factors=(), picks=()))
    return replace(
        choices, model="chain_ladder", factors=(), picks=(), blends=(), ultimates=(), decay=None, other=other
    )


def each_method(proposed: Reserving) -> dict[int, Reserving]:
    """By its column in the weights: the methods that could be used, each alone under the proposed factors."""
    assert proposed.proposal, "it was reserved as proposed"
    paid, found = proposed.triangle, {}
    for column in np.flatnonzero(proposed.proposal.usable.any(axis=0)).tolist():
        model, basis = METHODS[column]
        is_modelled = (basis == "incurred") == bool(proposed.incurred)
        origins = tuple(Blend(origin, model, 1) for origin in paid.named(proposed.proposal.usable[:, column]))
        choices = replace(proposed.choices, model=model, blends=origins)
        found[column] = (by_model if is_modelled else by_model_on_other)(paid, choices, proposed.incurred)
    return found
