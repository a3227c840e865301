"""From one segment's triangles, choices and tables to its reserve."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.closing.large_claims.calculate import LargeReserve, large_reserve
from app.closing.reserving.calculate.choices import segment_choices
from app.closing.reserving.calculate.given import TriangleInputs, net_triangle, whole_triangle
from app.closing.reserving.inputs.choices import PROPOSED, read_exclusions
from app.closing.reserving.messages import ReservingNotices
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import Development, develop, known_pairs
from app.engine.reserving.proposal.estimate import reserve_as_proposed
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import reserve
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.errors import Incomplete, InputError, Place
from app.model.periods import origin_period

Unfitted = tuple[Triangle, Development]

# The table in which a refusal is mended, where that is not the triangle or its choices.
_MENDED_IN = {"no_such_origin": "selections", "weights_exceed_one": "selections", "no_such_step": "factors"}


def reserve_triangle(inputs: TriangleInputs, stand_in: str = "paid") -> tuple[Reserving, list[Notice]]:
    """The same object for as long as the inputs that bear on it are the same.

    `stand_in` is the kind that is taken for the payments where there is no paid triangle.
    """
    paid, basis = ("paid", inputs.row["basis"]) if "paid" in inputs.triangles else (stand_in, stand_in)
    if paid not in inputs.triangles:
        text = _("Incurred claims do not say what remains to be paid. Give the paid triangle too.")
        raise Incomplete(text, inputs.place("incurred"))
    if basis not in inputs.triangles:
        text = _("There is no incurred triangle to model. Give one, or model the paid triangle.")
        raise InputError(text, inputs.place("paid"))
    built = {kind: net_triangle(inputs, kind) for kind in dict.fromkeys((paid, basis))}
    notices = [item for _triangle, found in built.values() for item in found]
    choices = segment_choices(inputs, basis, notices)
    try:
        reserved = reserve_as_proposed if choices.model == PROPOSED else _reserved
        reserving = reserved(built[paid][0], choices, built[basis][0] if basis != paid else None)
    except Refusal as refusal:
        table = inputs.tables.get(_MENDED_IN.get(refusal.reason.code, ""))
        place = Place(table.file, table.name) if table and not inputs.segment else inputs.place(basis)
        raise InputError(ReservingNotices.describe(refusal.reason), place) from None
    return reserving, [item for index, item in enumerate(notices) if item not in notices[:index]] + [*reserving.notices]


def unfitted_ratios(inputs: TriangleInputs, stand_in: str = "paid") -> Unfitted | None:
    """The link ratios of a triangle whose model is refused, since striking one out may be the remedy."""
    kind = inputs.modelled if "paid" in inputs.triangles else stand_in
    if kind not in inputs.triangles:
        return None
    row = inputs.choices_of(kind)
    try:
        triangle, exclude = net_triangle(inputs, kind)[0], read_exclusions(row["exclude"] or "")
    except InputError:
        return None
    averaging = {key: row[key] for key in ("average", "latest_years", "latest_months")}
    return ratios_alone(triangle, Choices(exclude=exclude, **averaging))


def ratios_alone(triangle: Triangle, choices: Choices) -> Unfitted:
    """An exclusion that is not in the triangle is passed over."""
    wanted = {(origin_period(label) or label, step) for label, step in choices.exclude}
    pairs = ((triangle.origins[row], int(step) + 1) for row, step in np.argwhere(known_pairs(triangle)))
    exclude = tuple((label, step) for label, step in pairs if (origin_period(label) or label, step) in wanted)
    return triangle, develop(triangle, replace(choices, exclude=exclude))


def large_claims_of(inputs: TriangleInputs, others: Reserving) -> LargeReserve | None:
    if inputs.large is None:
        return None
    incurred = whole_triangle(inputs, "incurred")[0] if others.incurred else None
    return large_reserve(inputs.large, others, whole_triangle(inputs, "paid")[0], incurred)


_reserved = lru_cache(maxsize=64)(reserve)
