"""Whether each segment has something to value, and a curve to value it on."""

from collections.abc import Iterator, Sequence
from typing import Any

from app.closing.curve.inputs import CURVE
from app.closing.provisions.inputs import PREMIUMS, VALUING_TABLES
from app.closing.reserving.inputs.tables import COUNT_KINDS, SEGMENTS
from app.closing.undertaking.lines import line_name
from app.engine.provisions.segment import Segment
from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import Incomplete, InputError, Place
from app.model.feature import holds_only_studies
from app.model.tables import Table

_YEARLY_LINES = (29, 32, 35, 36)


def provision_problems(closing: Closing) -> Iterator[InputError]:
    table = closing[PREMIUMS]
    for index, row in enumerate(table.filled()):
        if (row["recognised_next"] or 0) > row["next"]:
            text = _("The recognised part exceeds all of next year's premiums. Correct one of the two.")
            yield InputError(text, table.place(index, "recognised_next"))
        if (row["acquisition_ratio"] or 0) > row["expense_ratio"]:
            text = _("Acquisition is a part of the expense ratio, and exceeds it here. Correct one of the two.")
            yield InputError(text, table.place(index, "acquisition_ratio"))
    if not holds_only_studies(closing):
        yield from _missing(closing)


def valued_segments(closing: Closing) -> set[str]:
    """Those that have a triangle, or a row in a table that values them."""
    listed = (closing.table(name).segments() for name in VALUING_TABLES if name in closing.tables)
    return {name for kind, name in closing.triangles if kind not in COUNT_KINDS}.union(*listed)


def yearly_covers(closing: Closing) -> set[str]:
    """The life segments that have a loss ratio, and no cash flows, annuitants or policies to hold their premiums."""
    found = {row.get("segment") for row in closing[SEGMENTS].rows if row.get("lob") in _YEARLY_LINES}
    found &= {row.get("segment") for row in closing[PREMIUMS].rows if row.get("loss_ratio")}
    listed = (closing.table(name).segments() for name in VALUING_TABLES if found and name != "claimants")
    return set(map(str, found)).difference(*listed)


def _missing(closing: Closing) -> Iterator[InputError]:
    if closing[VALUATION_DATE] is None:
        text = _("The valuation date is missing. Give it in the first step, or as the setting valuation_date.")
        yield Incomplete(text, Place(table="settings"))
    if not closing.segments:
        yield Incomplete(_("There is no segment yet. Add one for each group of risks."), SEGMENTS.place())
    if not closing[CURVE].rows:
        yield Incomplete(_("The risk-free curve is missing. Import it, or type its rates."), CURVE.place())
    with_data = valued_segments(closing).union(closing[PREMIUMS].segments())
    segments = closing[SEGMENTS]
    for index, row in enumerate(segments.rows):
        if "segment" in row and row["segment"] not in with_data:
            text = _(
                "Segment “{name}” has no triangle, cash flows, insured lives or premiums. Give it some, or delete it."
            )
            yield Incomplete(text.format(name=row["segment"]), segments.place(index, "segment"))


def numbered(table: Table, segments: Sequence[Segment]) -> Iterator[tuple[int, dict[str, Any], int, Segment]]:
    """Each row after its index, with its segment after the segment's own."""
    numbers = {segment.name: number for number, segment in enumerate(segments)}
    for index, row in enumerate(table.filled()):
        yield index, row, numbers[row["segment"]], segments[numbers[row["segment"]]]


def wrong_line(segment: Segment, lines: str, place: Place) -> InputError:
    text = _("Segment “{name}” is in line {line}, but this row is for lines {lines}. Correct the row or the line.")
    return InputError(text.format(name=segment.name, line=line_name(segment.line.number), lines=lines), place)
