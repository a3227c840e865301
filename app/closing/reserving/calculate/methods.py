"""What she chooses among: the averages of each step, and every method on paid and on incurred claims."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.closing.reserving.calculate.choices import segment_choices
from app.closing.reserving.calculate.given import TriangleInputs, other_kind
from app.closing.reserving.inputs.choices import BASES
from app.engine.arrays import Amounts
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import RECENT_MODELS, Choices
from app.engine.reserving.factors import develop
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import MODELS, by_model, by_model_on_other, has_data_for, side_by_side
from app.engine.reserving.tails import smoothed
from app.engine.reserving.triangle import Triangle
from app.model.errors import InputError

Method = tuple[str, str]  # a model, and the kind of triangle that it runs on

# By the length of an origin in months: how many latest ratios the averages on offer take.
_LATEST = {12: (3, 5), 6: (4, 6), 3: (4, 8), 1: (3, 6, 12)}


def averages_on_offer(triangle: Triangle, choices: Choices) -> dict[str, Amounts]:
    """By name, under her exclusions. `average` is the one that a step takes until she picks another."""
    picked = tuple(sorted({pick for _step, pick in choices.picks}))
    return _averages(triangle, replace(choices.of_triangle(), factors=(), picks=(), priors=()), picked)


@lru_cache(maxsize=64)
def _averages(triangle: Triangle, choices: Choices, picked: tuple[str, ...]) -> dict[str, Amounts]:
    names = ["all"] if choices.latest_years or choices.latest_months else []
    names += [f"last_{count}" for count in _LATEST.get(triangle.origin_months, _LATEST[12])]
    found = {"average": develop(triangle, choices).averages}
    for name in dict.fromkeys([*names, "trimmed", *picked]):
        development = develop(
            triangle, replace(choices, picks=tuple((step, name) for step in range(1, triangle.periods)))
        )
        found[name] = np.where(development.used.any(axis=0), development.averages, np.nan)
    if len(curve := smoothed(found["average"], choices)):
        found["curve"] = curve
    return found


def whole_choices(inputs: TriangleInputs, reserving: Reserving) -> Choices:
    """With every triangle and volume that the segment has, whether or not its selected methods read them."""
    with suppress(InputError):
        return segment_choices(inputs, inputs.modelled, [], whole=True)
    return reserving.choices


def compared_methods(inputs: TriangleInputs, reserving: Reserving) -> dict[Method, Amounts | Notice]:
    """Each origin's reserve by every method that has its data, or why it gives none."""
    choices, modelled = whole_choices(inputs, reserving), inputs.modelled
    used = {reserving.choices.model, *(one.model for one in choices.blends)}
    found: dict[Method, Amounts | Notice] = {}
    for model in MODELS:
        is_for_months = model in RECENT_MODELS and reserving.triangle.origin_months == 12
        if model not in used and (is_for_months or not has_data_for(model, choices)):
            continue
        for kind in (kind for kind in BASES if kind == modelled or choices.other):
            known = side_by_side(reserving).get(model) if kind == modelled else None
            if known is None or isinstance(known, Notice):
                # A method that has weights needs the exposures of their origins only.
                own = tuple(one for one in choices.blends if (one.model, one.on_other) == (model, kind != modelled))
                asked = replace(choices, model=model, blends=own, ultimates=())
                found[model, kind] = _reserves(reserving.triangle, asked, reserving.incurred, kind != modelled)
            else:
                found[model, kind] = known.reserves
    return found


@lru_cache(maxsize=256)
def _reserves(paid: Triangle, choices: Choices, incurred: Triangle | None, on_other: bool) -> Amounts | Notice:
    try:
        return (by_model_on_other if on_other else by_model)(paid, choices, incurred).unselected
    except Refusal as refusal:
        return refusal.reason


def weights_of(reserving: Reserving, modelled: str) -> Mapping[Method, Amounts]:
    """By origin. They add up to 1, or to 0 where the ultimate is typed."""
    triangle, choices = reserving.triangle, reserving.choices
    own = (choices.model, modelled)
    weights = {own: np.ones(len(triangle.origins))}
    for one in choices.blends:
        method, row = (one.model, other_kind(modelled) if one.on_other else modelled), triangle.row(one.origin)
        weights.setdefault(method, np.zeros(len(triangle.origins)))[row] += one.weight
        weights[own][row] -= one.weight
    is_typed = np.isin(triangle.origins, list(dict(choices.ultimates)))
    return {method: np.where(is_typed, 0, shares.round(9)) for method, shares in weights.items()}
