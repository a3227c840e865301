"""The segments and their claims triangles, from link ratios to reserves and their simulation."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.reserving import messages, pages
from app.closing.reserving.calculate.segments import ReservedSegments, reserved_so_far, reserving_results, statements_of
from app.closing.reserving.calculate.statement import ReserveStatement
from app.closing.reserving.exhibits.development import given_triangles
from app.closing.reserving.exhibits.diagnostics import DIAGNOSTICS
from app.closing.reserving.exhibits.reserves import triangle_exhibits
from app.closing.reserving.exhibits.statement import statement_by_segment
from app.closing.reserving.exhibits.volatilities import volatilities_table
from app.closing.reserving.inputs.tables import INPUTS, REPRICING
from app.closing.reserving.statement_figures import statement_figures
from app.files import Readers
from app.language import N_, _
from app.model.documents import Block, Chapter, Draft, Text, Whole
from app.model.exhibits import Section, TableExhibit
from app.model.feature import Feature, holds_only_studies
from app.model.results import FeatureResults, Results, Sources


def _results(sources: Sources) -> FeatureResults:
    found = reserving_results(sources)
    reserved = found.value
    assert isinstance(reserved, ReservedSegments)
    if not holds_only_studies(sources.closing):
        statements = {name: ReserveStatement(one.inputs, one.whole) for name, one in reserved.by_segment.items()}
        found.figures = statement_figures(statements, reserved.inputs)
        found.notices += [item.about(segment=name) for name, one in statements.items() for item in one.notices()]
    return found


def _exhibits(results: Results) -> Iterator[Section]:
    reserved, statements = reserved_so_far(results), statements_of(results)
    if statements:
        yield Section("reserves", _("Reserves"), [statement_by_segment(statements, results.unit)])
    for segment, triangle in reserved.by_segment.items():
        own = triangle_exhibits(triangle, results.unit, statements[segment])
        exhibits = [replace(one, name=f"{one.name}.{segment}") for one in own]
        yield Section(f"reserving.{segment}", segment, exhibits)
    if volatilities := volatilities_table(results):
        yield Section("volatilities", _("Specific volatilities"), [volatilities])


def _chapter(draft: Draft) -> Iterator[Block]:
    reserved = draft.results[ReservedSegments]
    yield from draft.shown("reserves_by_segment")
    for segment, triangle in reserved.by_segment.items():
        # Without errors, the table of reserves would repeat the standard exhibit.
        empty = {"reserves": not triangle.reserving.error, "next_year": not triangle.inputs.rows(REPRICING)}
        yield Text(segment, "heading")
        yield from (Whole(one) for one in draft.shown(f"choices.{segment}") if isinstance(one, TableExhibit))
        yield from given_triangles(triangle.whole, draft.results.unit)
        yield from draft.shown(*(f"{key}.{segment}" for key in _REPORTED if not empty.get(key)))
        if triangle.reserving.proposal:
            yield from draft.shown(f"proposal.{segment}")
        yield from draft.notices("reserving", segment)
    if any(reserved.chosen_volatilities.values()):
        yield from (Text(_("Specific volatilities"), "heading"), *draft.shown("volatilities"))


_REPORTED = (
    "statement",
    "by_year",
    "next_year",
    "run_off",
    "link_ratios",
    "weights",
    "reserves",
    "models",
    "histogram",
)
_OF_A_SEGMENT = (
    *("statement", "run_off", "ultimates", "weights", "by_year", "next_year", "seasonality", *DIAGNOSTICS),
    *("other_link_ratios", "other_development_curves", "other_tail_fit", "proposal"),
    *("link_ratios", "development_curves", "tail_fit", "completed_triangle", "reserves", "totals", "choices"),
    *("future_payments", "summary", "models", "models_chart", "models_by_origin", "errors_by_year", "simulated"),
    *("histogram", "quantiles", "simulated_by_origin", "simulated_by_year", "year_correlations", "margins"),
    *("margin_by_year", "scr_over_time", "margin_over_time", "fan"),
)
FEATURE = Feature(
    "reserving",
    INPUTS,
    messages.ReservingNotices,
    calculate=_results,
    exhibits=_exhibits,
    step=pages.STEP,
    shows=("volatilities", "reserves_by_segment", *(f"{key}.*" for key in _OF_A_SEGMENT)),
    provides=(Readers(__name__), Chapter("reserving", N_("Reserving"), _chapter)),
)
