"""Imported names and triangles, fitted to the segments of a closing."""

from dataclasses import replace

from app.closing.document import TRIANGLE_KINDS, Closing, Table, TriangleTable
from app.closing.parsing import fold
from app.files.reading import Reading
from app.files.shapes import restated


def known_name(closing: Closing, name: str) -> str:
    """The segment that `name` spells, whatever its case and accents; else `name`, for the checks to report."""
    if name in closing.segments:
        return name
    matches = {segment for segment in closing.segments if fold(segment) == fold(name) != ""}
    return matches.pop() if len(matches) == 1 else name


def with_known_names(closing: Closing, table: Table) -> Table:
    if table.name == "segments":
        return table
    rows = (
        {**row, "segment": known_name(closing, str(row["segment"]))} if "segment" in row else row for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def stated_form(closing: Closing, segment: str) -> str | None:
    form = closing.segment(segment).get("amounts") if segment in closing.segments else None
    return None if form is None else str(form)


def with_triangle(
    closing: Closing, key: tuple[str, str], triangle: TriangleTable, form: str | None, reading: Reading
) -> Closing:
    """A segment has one `amounts` choice, so a triangle is restated where its other triangle has the other form."""
    kind, segment = key
    current = stated_form(closing, segment) or "cumulative"
    has_other = any((other, segment) in closing.triangles for other in TRIANGLE_KINDS if other != kind)
    if has_other and (form or "cumulative") != current:
        triangle = restated(triangle, current)
        reading.note(f"restated_{current}", segment=segment)
    elif form and (segment in closing.segments or form != current):
        table = closing.table("segments")
        closing = closing.with_row("segments", {"segment": segment}, {"amounts": form})
        if len(closing.table("segments").rows) == len(table.rows):
            closing = closing.with_table(replace(table, rows=closing.table("segments").rows))
    return closing.with_triangle(kind, segment, triangle)
