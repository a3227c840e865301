"""From the rows of a segment's tables to the choices that the engine takes."""

from contextlib import suppress
from dataclasses import fields, replace

from app.closing.reserving.calculate.given import (
    TriangleInputs,
    gross_triangle,
    net_triangle,
    other_kind,
)
from app.closing.reserving.calculate.origins import by_origin, earned_premiums, origin_finder
from app.closing.reserving.inputs.choices import CHOICES, MODELS, OWN_CHOICES, PROPOSED, read_exclusions
from app.closing.reserving.inputs.tables import (
    COUNTS,
    EXPOSURE_BY_ORIGIN,
    INFLATION_INDEX,
    MEMBERS,
    SELECTIONS,
    TYPED_FACTORS,
)
from app.closing.reserving.messages import ReservingNotices
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import RECENT_MODELS, Blend, Choices, Companion, Exposure, Prior
from app.engine.reserving.factors import develop, step_index
from app.engine.reserving.tails import smoothed
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.errors import Incomplete, InputError

_ON_BOTH = {"munich", PROPOSED}  # the models that read paid and incurred claims together


def segment_choices(inputs: TriangleInputs, kind: str, notices: list[Notice], whole: bool = False) -> Choices:
    """With `kind` as the modelled triangle. It holds only the data that the selected methods read, unless `whole`."""
    triangle, row, selections = net_triangle(inputs, kind)[0], inputs.row, inputs.rows(SELECTIONS)
    origin = origin_finder(triangle)
    _check_rows(inputs)
    typed = [one for one in selections if one["ultimate"] is not None]
    explained = {one["origin"] for one in selections if one["reason"]}
    if unexplained := tuple(one["origin"] for one in typed if one["origin"] not in explained):
        notices.append(ReservingNotices.ultimate_without_reason(origins=unexplained))
    blends = tuple(
        Blend(origin(one["origin"]), one["model"], _given(one["weight"], 1.0), inputs.kind_of(one) != inputs.modelled)
        for one in selections
        if one["model"]
    )
    choices = replace(
        triangle_choices(inputs, kind, notices),
        **{one.name: row[one.name] for one in fields(Choices) if one.name in CHOICES.keys() - OWN_CHOICES},
        exposures=_exposures(inputs, triangle),
        blends=blends,
        ultimates=tuple((origin(one["origin"]), one["ultimate"]) for one in typed),
        index=tuple((one["year"], one["index"]) for one in inputs.rows(INFLATION_INDEX)),
    )
    models = set(MODELS) if whole else {choices.model, *(one.model for one in blends)}
    other = other_kind(kind)
    is_modelled = bool(models & _ON_BOTH) or any(one.on_other for one in blends)
    if {kind, other} <= inputs.triangles.keys() and (is_modelled or other == "paid"):
        with suppress(*[InputError] * whole):
            beside, found = net_triangle(inputs, other)
            own = triangle_choices(inputs, other, notices if is_modelled else [])
            notices += found
            choices = replace(choices, other=Companion(beside, own))
    if "average_cost" in models and COUNTS.name in inputs.triangles:
        with suppress(*[InputError] * whole):
            choices = replace(choices, counts=Companion(gross_triangle(inputs, COUNTS.name)[0], Choices()))
    if models & {*RECENT_MODELS} or any(one.is_spread for one in choices.exposures):
        members = by_origin(inputs, MEMBERS, triangle)
        choices = replace(choices, members=tuple((label, one["members"]) for label, (one, _part) in members.items()))
    if "loss_ratio" in models:
        choices = replace(choices, premiums=tuple(earned_premiums(inputs, triangle).items()))
    return choices


def triangle_choices(inputs: TriangleInputs, kind: str, notices: list[Notice]) -> Choices:
    """Those that paid and incurred claims each have their own of."""
    triangle, row, steps = net_triangle(inputs, kind)[0], inputs.choices_of(kind), inputs.rows_of(TYPED_FACTORS, kind)
    origin = origin_finder(triangle)
    typed = {one["step"]: one["factor"] for one in steps if one["factor"]}
    picks = {one["step"]: one["pick"] for one in steps if one["pick"] and one["step"] not in typed}
    if typed:
        notices.append(ReservingNotices.factors_typed(steps=tuple(typed)))
    unnamed = tuple(one["step"] for one in steps if one["factor"] and not one["basis"])
    if unnamed and kind == "incurred" and "paid" in inputs.triangles:
        notices.append(ReservingNotices.factors_name_no_triangle(steps=unnamed))
    with_prior = [one for one in steps if one["prior_error"]]
    choices = replace(
        Choices(**{key: row[key] for key in OWN_CHOICES}),
        exclude=tuple((origin(label), step) for label, step in read_exclusions(row["exclude"] or "")),
        priors=tuple(Prior(one["step"], one["prior_factor"], one["prior_error"]) for one in with_prior),
    )
    if on_curve := tuple(step for step, pick in picks.items() if pick == "curve"):
        try:
            curve = smoothed(develop(triangle, choices).averages, choices)
            if not len(curve):
                raise Refusal(ReservingNotices.no_curve(steps=on_curve))
            typed |= {step: float(curve[step_index(step, len(curve))]) for step in on_curve}
        except Refusal as refusal:
            raise InputError(ReservingNotices.describe(refusal.reason), inputs.place(kind)) from None
    return replace(
        choices, factors=tuple(typed.items()), picks=tuple(one for one in picks.items() if one[1] != "curve")
    )


def _exposures(inputs: TriangleInputs, triangle: Triangle) -> tuple[Exposure, ...]:
    found = by_origin(inputs, EXPOSURE_BY_ORIGIN, triangle)
    # Rows that match no origin are kept, so that the models say why they cannot use them.
    found = found or {one["origin"]: (one, 1.0) for one in inputs.rows(EXPOSURE_BY_ORIGIN)}
    return tuple(
        Exposure(label, one["premium"] * part, _given(one["loss_ratio"], inputs.row["loss_ratio"]), part < 1)
        for label, (one, part) in found.items()
    )


def _given(value: float | None, default: float) -> float:
    return default if value is None else value


def _check_rows(inputs: TriangleInputs) -> None:
    typed = set()
    for place, row in inputs.placed(SELECTIONS):
        if row["weight"] is not None and row["model"] is None:
            raise Incomplete(_("A weight needs its model. Choose one, or clear the weight."), place.at(column="model"))
        if row["ultimate"] is not None:
            if row["origin"] in typed:
                raise InputError(_("This origin has two typed ultimates. Keep one."), place.at(column="ultimate"))
            typed.add(row["origin"])
    steps = set()
    for place, row in inputs.placed(TYPED_FACTORS):
        if (step := (inputs.kind_of(row), row["step"])) in steps:
            raise InputError(_("This step has two rows for the same triangle. Keep one."), place.at(column="step"))
        steps.add(step)
        if (row["prior_factor"] is None) != (row["prior_error"] is None):
            blank = "prior_factor" if row["prior_factor"] is None else "prior_error"
            raise Incomplete(_("A prior needs both its factor and its error. Give both."), place.at(column=blank))
