"""The segments and their claims triangles, from link ratios to reserves and their simulation."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.reserving import messages, pages
from app.closing.reserving.calculate.segments import ReservedSegments, reserved_so_far, reserving_results
from app.closing.reserving.exhibits.reserves import triangle_exhibits
from app.closing.reserving.exhibits.volatilities import volatilities_table
from app.closing.reserving.inputs.tables import INPUTS
from app.files import Readers
from app.language import N_, _
from app.model.documents import Block, Chapter, Draft, Text, Whole
from app.model.exhibits import Section, TableExhibit
from app.model.feature import Feature
from app.model.results import Results


def _exhibits(results: Results) -> Iterator[Section]:
    reserved = reserved_so_far(results)
    for segment, triangle in reserved.by_segment.items():
        exhibits = [replace(one, name=f"{one.name}.{segment}") for one in triangle_exhibits(triangle, results.unit)]
        yield Section(f"reserving.{segment}", segment, exhibits)
    if volatilities := volatilities_table(results):
        yield Section("volatilities", _("Specific volatilities"), [volatilities])


def _chapter(draft: Draft) -> Iterator[Block]:
    reserved = draft.results[ReservedSegments]
    for segment in reserved.by_segment:
        yield Text(segment, "heading")
        yield from (Whole(one) for one in draft.shown(f"choices.{segment}") if isinstance(one, TableExhibit))
        yield from draft.shown(*(f"{key}.{segment}" for key in ("link_ratios", "reserves", "models", "histogram")))
        yield from draft.notices("reserving", segment)
    if any(reserved.chosen_volatilities.values()):
        yield from (Text(_("Specific volatilities"), "heading"), *draft.shown("volatilities"))


_OF_A_SEGMENT = (
    *("link_ratios", "development_curves", "tail_fit", "completed_triangle", "reserves", "totals", "choices"),
    *("future_payments", "summary", "models", "models_chart", "models_by_origin", "errors_by_year", "simulated"),
    *("histogram", "quantiles", "simulated_by_origin", "simulated_by_year", "year_correlations", "margins"),
    *("margin_by_year", "scr_over_time", "margin_over_time", "fan"),
)
FEATURE = Feature(
    "reserving",
    INPUTS,
    messages.ReservingNotices,
    calculate=reserving_results,
    exhibits=_exhibits,
    step=pages.STEP,
    shows=("volatilities", *(f"{key}.*" for key in _OF_A_SEGMENT)),
    provides=(Readers(__name__), Chapter("reserving", N_("Reserving"), _chapter)),
)
