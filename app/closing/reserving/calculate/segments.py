"""Reserving the segments of a closing, each by itself: one that fails does not hold up the others."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE, TIMING
from app.closing.large_claims.calculate import review_large_claims
from app.closing.large_claims.register import read_register
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.placing import date_notices
from app.closing.reserving.calculate.prior import with_ratio_asked
from app.closing.reserving.calculate.reserved import (
    ReservedTriangle,
    bearing_reserve_risk,
    sampling_of,
    with_simulation,
)
from app.closing.reserving.calculate.statement import PreviousReserve, ReserveStatement
from app.closing.reserving.calculate.triangle import Unfitted, large_claims_of, reserve_triangle, unfitted_ratios
from app.closing.reserving.calculate.volatilities import Volatilities, chosen_methods, in_use, measure_volatilities
from app.closing.reserving.inputs import tables
from app.closing.reserving.inputs.choices import DEFAULT_SIMULATIONS, SEED, SIMULATIONS, THREADS
from app.closing.reserving.messages import ReservingNotices
from app.closing.rules.rule_sets import own_and_compared_rules
from app.closing.undertaking.lines import LINES
from app.engine.curves.curve import Discounting
from app.engine.notices import Notice
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.result import Reserving
from app.engine.reserving.specific_volatility import Volatility
from app.engine.rules import Rules
from app.language import _
from app.model.checks import table_problems
from app.model.closing import UNIT, VALUATION_DATE, Closing
from app.model.errors import Incomplete, InputError
from app.model.feature import holds_only_studies
from app.model.recording import recording
from app.model.results import FeatureResults, Results, Sources
from app.model.tables import Table


@dataclass(frozen=True, eq=False)
class ReservedSegments:
    """By segment. The volatilities are those of non-life and health segments, with or without a triangle."""

    rules: Rules | None = None
    by_segment: dict[str, ReservedTriangle] = field(default_factory=dict)
    volatilities: dict[str, Volatilities] = field(default_factory=dict)
    chosen_volatilities: dict[str, dict[str, Volatility]] = field(default_factory=dict)  # then by risk
    problems: list[InputError] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    inputs: dict[str, set[str]] = field(default_factory=dict)  # the inputs of its reserve and its own volatilities
    unfitted: dict[str, Unfitted] = field(default_factory=dict)  # where the model is refused

    @property
    def reservings(self) -> dict[str, Reserving]:
        """Large claims included."""
        return {name: one.whole for name, one in self.by_segment.items()}


def reserved_so_far(results: Results) -> ReservedSegments:
    """None is reserved before the first run."""
    return results.get(ReservedSegments) or ReservedSegments()


def reserving_results(sources: Sources) -> FeatureResults:
    closing = sources.closing
    rules, *compared = own_and_compared_rules(closing)
    reserved, curve = ReservedSegments(rules), closing[CURVE]
    points = None if any(table_problems(curve)) else read_curve(curve)
    discounting = Discounting(points, 1, closing[TIMING] == "mid") if points else None
    rows = [row for row in closing[tables.SEGMENTS].filled() if row["segment"]]
    for rank, row in enumerate(rows):
        sources.checkpoint()
        inputs = segment_inputs(closing, row)
        notices: list[Notice] = []
        try:
            inputs = with_register(closing, inputs)
            if triangle := _reserve(closing, inputs, reserved, rules, discounting, notices):
                reserved.by_segment[inputs.segment] = triangle  # it stays if its simulation is refused
                triangle = with_simulation(sources.simulator, triangle, compared, closing[THREADS], (rank, len(rows)))
                reserved.by_segment[inputs.segment] = triangle
                notices += triangle.simulation_notices
            notices += _choose_volatilities(inputs, reserved, rules)
        except InputError as error:
            reserved.problems.append(error)
            if inputs.segment not in reserved.by_segment and (found := unfitted_ratios(inputs)):
                reserved.unfitted[inputs.segment] = found
        reserved.notices.extend(item.about(segment=inputs.segment) for item in notices)
    reserved.notices.extend(_across_segments(rows, reserved))
    problems = [] if holds_only_studies(closing) else reserved.problems
    return FeatureResults(reserved, notices=reserved.notices, problems=problems)


def segment_inputs(closing: Closing, row: dict[str, Any]) -> TriangleInputs:
    name, own_tables = row["segment"], {}
    for declaration in tables.RESERVING_TABLES:
        table = closing[declaration]
        if own := [index for index, one in enumerate(table.rows) if one.get("segment") == name]:
            lines = tuple(table.place(index).row or 0 for index in own)
            own_tables[table.name] = Table(declaration, tuple(table.rows[index] for index in own), table.file, lines)
    shared = {one.key: closing[one] for one in (SIMULATIONS, SEED) if row[one.key] is None}
    if shared.get("simulations", 0) is None and closing.setting("risk_margin_method") == "full":
        shared["simulations"] = DEFAULT_SIMULATIONS
    kinds = (tables.PAID, tables.INCURRED, tables.RECOVERIES)
    triangles = {kind.name: found for kind in kinds if (found := closing.triangle(kind, name))}
    if "paid" in triangles:
        triangles |= {
            kind: closing.triangles[kind, name] for kind in tables.COUNT_KINDS if (kind, name) in closing.triangles
        }
    return TriangleInputs(row | shared, own_tables, triangles, name, partial(_premiums, closing, name))


def inputs_of(closing: Closing, segment: str) -> TriangleInputs:
    return segment_inputs(closing, next(row for row in closing[tables.SEGMENTS].filled() if row["segment"] == segment))


def _premiums(closing: Closing, segment: str) -> dict[str, Any]:
    """The table of premiums holds calendar years only at a year-end."""
    day = closing[VALUATION_DATE]
    row = next((row for row in closing.table("premiums").filled() if row["segment"] == segment), None)
    if not row or not day or not closing.period.is_year_end:
        return row or {}
    year = closing.period.year
    return row | {"by_year": {str(year - back): row[key] for back, key in enumerate(("last", "previous")) if row[key]}}


def _previous(closing: Closing, segment: str) -> PreviousReserve | None:
    """It is only shown beside this closing's reserve, so a fault of it stops nothing."""
    old = closing.previous
    if not old or ("paid", segment) not in old.triangles or segment not in old.segments:
        return None
    if not (old[VALUATION_DATE] and closing[VALUATION_DATE]) or old.valuation_date > closing.valuation_date:
        return None
    with suppress(InputError):
        inputs = with_register(old, inputs_of(old, segment))
        reserving = reserve_triangle(inputs)[0]
        large = large_claims_of(inputs, reserving)
        return PreviousReserve(inputs, large.whole if large else reserving, old[UNIT] / closing[UNIT])
    return None


def statements_of(results: Results) -> dict[str, ReserveStatement]:
    """Beside the previous closing, on which no figure may rest, as a lock leaves it free to change."""
    return {
        name: ReserveStatement(one.inputs, one.whole, _previous(results.closing, name))
        for name, one in reserved_so_far(results).by_segment.items()
    }


def with_register(closing: Closing, inputs: TriangleInputs) -> TriangleInputs:
    if (register := read_register(closing, inputs.segment)) and "paid" not in inputs.triangles:
        text = _("Large claims need their segment's paid triangle. Give it, or delete them.")
        raise Incomplete(text, inputs.place("paid"))
    return replace(inputs, large=register) if register else inputs


def with_simulations(closing: Closing) -> Closing:
    """When she asks to simulate and no number is set, the usual one is."""
    if closing[SIMULATIONS] or any(row.get("simulations") for row in closing[tables.SEGMENTS].rows):
        return closing
    return closing.with_settings({SIMULATIONS: DEFAULT_SIMULATIONS})


def _reserve(
    closing: Closing,
    inputs: TriangleInputs,
    reserved: ReservedSegments,
    rules: Rules,
    discounting: Discounting | None,
    notices: list[Notice],
) -> ReservedTriangle | None:
    line, reserving, large = LINES.get(inputs.row["lob"]), None, None
    valued_elsewhere = any(row.get("segment") == inputs.segment for row in closing.table("cashflows").rows)
    if "paid" in inputs.triangles or (inputs.triangles and not valued_elsewhere):
        with recording() as reserved.inputs[inputs.segment]:
            reserving, found = reserve_triangle(inputs)
            large = large_claims_of(inputs, reserving)
        notices += review_large_claims(large, reserving) if large else ()
        notices += [
            ReservingNotices.unexpired_twice(**item.details) if item.code == ReservingCode.unexpired_included else item
            for item in with_ratio_asked(closing, inputs.segment, reserving, found)
        ]
        if day := closing[VALUATION_DATE]:
            notices += date_notices(reserving.triangle, day)
    elif inputs.triangles:
        notices.append(ReservingNotices.incurred_not_used())
    if line and not line.is_life:
        paid = (large.whole if large else reserving).triangle if reserving else None
        with recording() as read:
            reserved.volatilities[inputs.segment] = measure_volatilities(inputs, paid, rules)
        reserved.inputs.setdefault(inputs.segment, set()).update(read if chosen_methods(inputs) else ())
    if reserving is None:
        return None
    measured = reserved.volatilities.get(inputs.segment, {})
    return ReservedTriangle(inputs, reserving, rules, discounting, line, measured, sampling_of(inputs.row), large=large)


def _choose_volatilities(inputs: TriangleInputs, reserved: ReservedSegments, rules: Rules) -> Iterator[Notice]:
    if inputs.segment not in reserved.volatilities:
        return
    for risk, found in in_use(inputs, reserved.volatilities[inputs.segment]):
        reserved.chosen_volatilities.setdefault(inputs.segment, {})[risk] = found
        credibility = found.credibility(LINES[inputs.row["lob"]].risk_segment, rules)
        yield ReservingNotices.specific_volatility(sigma=found.sigma, kind=risk, credibility=credibility)


def _across_segments(rows: list[dict[str, Any]], reserved: ReservedSegments) -> Iterator[Notice]:
    at_risk = bearing_reserve_risk(reserved.by_segment)
    kept = tuple(name for name, one in at_risk.items() if not one.simulation and not one.is_pending)
    if 0 < len(kept) < len(at_risk):
        yield ReservingNotices.standard_charge_kept(segments=kept)
    by_risk_segment: dict[str, list[dict[str, Any]]] = {}
    for row in rows:
        if row["segment"] in reserved.volatilities:
            by_risk_segment.setdefault(LINES[row["lob"]].risk_segment, []).append(row)
    for members in by_risk_segment.values():
        chosen = [reserved.chosen_volatilities.get(row["segment"]) for row in members]
        if any(one != chosen[0] for one in chosen):
            yield ReservingNotices.specific_volatility_partial(lines=(members[0]["lob"],))
