"""From one segment's triangles, choices and tables to its reserve."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from app.closing.reserving.calculate.placing import build_triangle, net_of_recoveries
from app.closing.reserving.inputs.choices import read_exclusions
from app.closing.reserving.inputs.tables import EXPOSURE_BY_ORIGIN, INFLATION_INDEX, SELECTIONS, TYPED_FACTORS
from app.closing.reserving.messages import ReservingNotices
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Blend, Choices, Exposure, Prior
from app.engine.reserving.factors import Development, develop, known_pairs
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import reserve
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.errors import Incomplete, InputError, Place
from app.model.periods import origin_period
from app.model.recording import record
from app.model.tables import Declaration, Table, TriangleTable

Unfitted = tuple[Triangle, Development]

# The table in which a refusal is mended, where that is not the triangle or its choices.
_MENDED_IN = {"no_such_origin": "selections", "weights_exceed_one": "selections", "no_such_step": "factors"}


@dataclass(frozen=True, eq=False)
class TriangleInputs:
    """All that the actuary gave about one segment, or about a triangle on its own."""

    row: Mapping[str, Any]  # the reserving choices, with their defaults
    tables: Mapping[str, Table]  # its rows of the reserving tables
    triangles: Mapping[str, TriangleTable]  # by kind
    segment: str = ""

    def rows(self, declaration: Declaration) -> list[dict[str, Any]]:
        """Those that are complete; the checks report the others."""
        return [row for _place, row in self.placed(declaration)]

    def placed(self, declaration: Declaration) -> Iterator[tuple[Place, dict[str, Any]]]:
        table = self.tables.get(declaration.name) or Table(declaration)
        record([table.name] if table.rows else [])
        required = [column.key for column in declaration.columns[1:] if column.required]
        for index, row in enumerate(table.filled()):
            if all(row[key] is not None for key in required):
                yield table.place(index), row

    def place(self, kind: str) -> Place:
        file = self.triangles[kind].file if kind in self.triangles else ""
        return Place(file, f"{kind}.{self.segment}" if self.segment else "")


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
    choices = _choices(inputs, built[basis][0], notices)
    try:
        reserving = _reserved(built[paid][0], choices, built[basis][0] if basis != paid else None)
    except Refusal as refusal:
        table = inputs.tables.get(_MENDED_IN.get(refusal.reason.code, ""))
        place = Place(table.file, table.name) if table and not inputs.segment else inputs.place(basis)
        raise InputError(ReservingNotices.describe(refusal.reason), place) from None
    return reserving, [item for index, item in enumerate(notices) if item not in notices[:index]] + [*reserving.notices]


def unfitted_ratios(inputs: TriangleInputs, stand_in: str = "paid") -> Unfitted | None:
    """The link ratios of a triangle whose model is refused, since striking one out may be the remedy."""
    row = inputs.row
    kind = row["basis"] if {"paid", row["basis"]} <= inputs.triangles.keys() else "paid"
    kind = kind if kind in inputs.triangles else stand_in
    if kind not in inputs.triangles:
        return None
    try:
        triangle, exclude = net_triangle(inputs, kind)[0], read_exclusions(row["exclude"] or "")
    except InputError:
        return None
    return ratios_alone(triangle, Choices(average=row["average"], latest_years=row["latest_years"], exclude=exclude))


def ratios_alone(triangle: Triangle, choices: Choices) -> Unfitted:
    """An exclusion that is not in the triangle is passed over."""
    wanted = {(origin_period(label) or label, step) for label, step in choices.exclude}
    pairs = ((triangle.origins[row], int(step) + 1) for row, step in np.argwhere(known_pairs(triangle)))
    exclude = tuple((label, step) for label, step in pairs if (origin_period(label) or label, step) in wanted)
    return triangle, develop(triangle, replace(choices, exclude=exclude))


def gross_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    record([inputs.place(kind).table])
    form = (inputs.row["amounts"] == "incremental", inputs.row["development"])
    return _built(inputs.triangles[kind], inputs.place(kind), *form)


def net_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    """Net of recoveries, where the segment has that triangle."""
    claims, notices = gross_triangle(inputs, kind)
    if "recoveries" not in inputs.triangles:
        return claims, notices
    collected = gross_triangle(inputs, "recoveries")[0]
    found = [ReservingNotices.net_of_recoveries(amount=float(collected.latest.sum()))]
    found += [ReservingNotices.recoveries_stop_early()] * (collected.end < claims.end)
    return net_of_recoveries(claims, collected, inputs.place("recoveries")), [*notices, *found]


_built = lru_cache(maxsize=32)(build_triangle)
_reserved = lru_cache(maxsize=32)(reserve)


def _choices(inputs: TriangleInputs, triangle: Triangle, notices: list[Notice]) -> Choices:
    labels = {origin_period(label) or label: label for label in triangle.origins}

    def origin(label: str) -> str:
        """2023T1 is 2023Q1."""
        return labels.get(origin_period(label) or label, label)

    row, selections, steps = inputs.row, inputs.rows(SELECTIONS), inputs.rows(TYPED_FACTORS)
    _check_rows(inputs)
    typed = [one for one in selections if one["ultimate"] is not None]
    if unexplained := tuple(one["origin"] for one in typed if not one["reason"]):
        notices.append(ReservingNotices.ultimate_without_reason(origins=unexplained))
    if factors := tuple((one["step"], one["factor"]) for one in steps if one["factor"]):
        notices.append(ReservingNotices.factors_typed(steps=tuple(step for step, _factor in factors)))
    with_prior, blended = [one for one in steps if one["prior_error"]], [one for one in selections if one["model"]]
    return replace(
        Choices(**{item.name: row[item.name] for item in fields(Choices) if item.name in row}),
        exclude=tuple((origin(label), step) for label, step in read_exclusions(row["exclude"] or "")),
        factors=factors,
        priors=tuple(Prior(one["step"], one["prior_factor"], one["prior_error"]) for one in with_prior),
        exposures=tuple(
            Exposure(origin(one["origin"]), one["premium"], _given(one["loss_ratio"], row["loss_ratio"]))
            for one in inputs.rows(EXPOSURE_BY_ORIGIN)
        ),
        blends=tuple(Blend(origin(one["origin"]), one["model"], _given(one["weight"], 1.0)) for one in blended),
        ultimates=tuple((origin(one["origin"]), one["ultimate"]) for one in typed),
        index=tuple((one["year"], one["index"]) for one in inputs.rows(INFLATION_INDEX)),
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
    for place, row in inputs.placed(TYPED_FACTORS):
        if (row["prior_factor"] is None) != (row["prior_error"] is None):
            blank = "prior_factor" if row["prior_factor"] is None else "prior_error"
            raise Incomplete(_("A prior needs both its factor and its error. Give both."), place.at(column=blank))
