"""From one segment's triangles, choices and tables to its reserve."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from app.closing.large_claims.calculate import LargeReserve, large_reserve, without_large_claims
from app.closing.large_claims.register import Register
from app.closing.reserving.calculate.placing import build_triangle, net_of_recoveries
from app.closing.reserving.inputs.choices import CHOICES, MODELS, OWN_CHOICES, PROPOSED, read_exclusions
from app.closing.reserving.inputs.tables import (
    COUNTS,
    EXPOSURE_BY_ORIGIN,
    INFLATION_INDEX,
    MEMBERS,
    SELECTIONS,
    TRIANGLE_CHOICES,
    TYPED_FACTORS,
)
from app.closing.reserving.messages import ReservingNotices
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import RECENT_MODELS, Blend, Choices, Companion, Exposure, Prior
from app.engine.reserving.factors import Development, develop, known_pairs, step_index
from app.engine.reserving.proposal.estimate import reserve_as_proposed
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import reserve
from app.engine.reserving.tails import smoothed
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.errors import Incomplete, InputError, Place
from app.model.periods import origin_period
from app.model.recording import record
from app.model.tables import Declaration, Table, TriangleTable

Unfitted = tuple[Triangle, Development]

# The table in which a refusal is mended, where that is not the triangle or its choices.
_MENDED_IN = {"no_such_origin": "selections", "weights_exceed_one": "selections", "no_such_step": "factors"}
_ON_BOTH = {"munich", PROPOSED}  # the models that read paid and incurred claims together


@dataclass(frozen=True, eq=False)
class TriangleInputs:
    """All that the actuary gave about one segment, or about a triangle on its own."""

    row: Mapping[str, Any]  # the reserving choices, with their defaults
    tables: Mapping[str, Table]  # its rows of the reserving tables
    triangles: Mapping[str, TriangleTable]  # by kind
    segment: str = ""
    large: Register | None = field(default=None, kw_only=True)
    # Its row of the table of premiums, with those earned under `by_year`. It is read only by what needs it.
    premiums: Callable[[], Mapping[str, Any]] = dict

    @property
    def modelled(self) -> str:
        """The kind of triangle. One that is given alone is modelled whatever is chosen."""
        held = [kind for kind in ("paid", "incurred") if kind in self.triangles]
        return held[0] if len(held) == 1 else str(self.row["basis"])

    def kind_of(self, row: Mapping[str, Any]) -> str:
        return str(row["basis"] or self.modelled)

    def rows_of(self, declaration: Declaration, kind: str) -> list[dict[str, Any]]:
        return [row for row in self.rows(declaration) if self.kind_of(row) == kind]

    def choices_of(self, kind: str) -> dict[str, Any]:
        """The segment's row, with this triangle's own choices. Those in that row are the modelled triangle's."""
        defaults = {} if kind == self.modelled else {key: CHOICES[key].default for key in OWN_CHOICES}
        table = self.tables.get(TRIANGLE_CHOICES.name) or Table(TRIANGLE_CHOICES)
        record([table.name] if table.rows else [])
        own = next((row for row in table.rows if row.get("basis") == kind), {})
        return {**self.row, **defaults, **{key: own[key] for key in OWN_CHOICES if key in own}}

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


def other_kind(kind: str) -> str:
    return "incurred" if kind == "paid" else "paid"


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


def gross_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    record([inputs.place(kind).table])
    form = (inputs.row["amounts"] == "incremental", inputs.row["development"])
    return _built(inputs.triangles[kind], inputs.place(kind), *form)


def net_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    """As the models see it: without the large claims that the segment reserves apart."""
    claims, notices = whole_triangle(inputs, kind)
    return without_large_claims(claims, kind, inputs.large) if inputs.large else claims, notices


def large_claims_of(inputs: TriangleInputs, others: Reserving) -> LargeReserve | None:
    if inputs.large is None:
        return None
    incurred = whole_triangle(inputs, "incurred")[0] if others.incurred else None
    return large_reserve(inputs.large, others, whole_triangle(inputs, "paid")[0], incurred)


def whole_triangle(inputs: TriangleInputs, kind: str) -> tuple[Triangle, list[Notice]]:
    """Net of recoveries, where the segment has that triangle."""
    claims, notices = gross_triangle(inputs, kind)
    if "recoveries" not in inputs.triangles:
        return claims, notices
    collected = gross_triangle(inputs, "recoveries")[0]
    found = [ReservingNotices.net_of_recoveries(amount=float(collected.latest.sum()))]
    found += [ReservingNotices.recoveries_stop_early()] * (collected.end < claims.end)
    return net_of_recoveries(claims, collected, inputs.place("recoveries")), [*notices, *found]


_built = lru_cache(maxsize=128)(build_triangle)
_reserved = lru_cache(maxsize=64)(reserve)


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


@lru_cache(maxsize=128)
def origin_finder(triangle: Triangle) -> Callable[[str], str]:
    """Gives an origin as the triangle labels it: 2023T1 is 2023Q1."""
    labels = {origin_period(label) or label: label for label in triangle.origins}
    return lambda label: labels.get(origin_period(label) or label, label)


@lru_cache(maxsize=4096)
def year_of(label: str) -> str:
    """The year of a month, a quarter or a half-year. Any other origin stands for itself."""
    period = origin_period(label)
    return str(period[0] // 12) if period and period[1] < 12 else label


def by_origin(
    inputs: TriangleInputs, table: Declaration, triangle: Triangle
) -> dict[str, tuple[dict[str, Any], float]]:
    """Each origin's row, or else that of its year, with the part of that row's period that the origin covers."""
    origin = origin_finder(triangle)
    rows = {origin(one["origin"]): one for one in inputs.rows(table)}
    found = {}
    for label in triangle.origins if rows else ():
        if label in rows:
            found[label] = rows[label], 1.0
        elif year_of(label) in rows:
            found[label] = rows[year_of(label)], triangle.origin_months / 12
    return found


def earned_premiums(inputs: TriangleInputs, triangle: Triangle) -> dict[str, float]:
    """By origin: her exposures, or else the two years of the table of premiums."""
    exposures = by_origin(inputs, EXPOSURE_BY_ORIGIN, triangle)
    years, share = inputs.premiums().get("by_year", {}), triangle.origin_months / 12
    earned = {label: years[year_of(label)] * share for label in triangle.origins if year_of(label) in years}
    return earned | {label: one["premium"] * part for label, (one, part) in exposures.items()}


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
