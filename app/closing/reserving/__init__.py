"""The segments and their claims triangles, from link ratios to reserves and their simulation."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.reserving import messages, pages
from app.closing.reserving.calculate.segments import reserved_so_far, reserving_results
from app.closing.reserving.exhibits.reserves import triangle_exhibits
from app.closing.reserving.exhibits.volatilities import volatilities_table
from app.closing.reserving.inputs.tables import INPUTS
from app.language import _
from app.model.exhibits import Section
from app.model.feature import Feature
from app.model.results import Results


def _exhibits(results: Results) -> Iterator[Section]:
    reserved = reserved_so_far(results)
    for segment, triangle in reserved.by_segment.items():
        exhibits = [replace(one, name=f"{one.name}.{segment}") for one in triangle_exhibits(triangle, results.unit)]
        yield Section(f"reserving.{segment}", segment, exhibits)
    if volatilities := volatilities_table(results):
        yield Section("volatilities", _("Specific volatilities"), [volatilities])


FEATURE = Feature(
    "reserving", INPUTS, messages.ReservingNotices, calculate=reserving_results, exhibits=_exhibits, step=pages.STEP
)
