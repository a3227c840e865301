"""Imported names and triangles, fitted to the segments of a closing."""

from collections.abc import Collection
from dataclasses import replace

from app.closing.reserving.inputs.choices import RESERVING_CHOICES
from app.files.listing import listing_triangles
from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.shapes import restated
from app.files.sheets import Sheet
from app.files.triangles import check_form, triangles_from
from app.language import N_, _, in_every_language
from app.model.closing import OCCURRENCE_KINDS, VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.feature import studies_of
from app.model.parsing import fold
from app.model.tables import Table, TriangleTable

_LARGE = N_("{segment} large")


class NoSegment(InputError):
    """The triangles were understood, but nothing says whose they are."""


def known_name(closing: Closing, name: str) -> str:
    """The segment that `name` spells, whatever its case and accents; else `name`, for the checks to report."""
    known = closing.segments or studies_of(closing.catalogue)["construction"].segments(closing)
    if name in known:
        return name
    matches = {segment for segment in known if fold(segment) == fold(name) != ""}
    return matches.pop() if len(matches) == 1 else name


def with_known_names(closing: Closing, table: Table) -> Table:
    if table.name == "segments" or not table.segments():
        return table
    names = {name: known_name(closing, str(name)) for name in {row.get("segment") for row in table.rows}}
    rows = ({**row, "segment": names[row["segment"]]} if "segment" in row else row for row in table.rows)
    return replace(table, rows=tuple(rows))


def with_declared_segments(closing: Closing) -> Closing:
    """With a row, still to be given its line of business, for each segment that only has triangles."""
    for _kind, segment in closing.triangles:
        if segment not in closing.segments:
            closing = closing.with_row("segments", {"segment": segment}, {})
    return closing


def stated_form(closing: Closing, segment: str) -> str | None:
    form = closing.segment(segment).get("amounts") if segment in closing.segments else None
    return None if form is None else str(form)


def with_triangles(closing: Closing, sheet: Sheet, kind: str, segment: str, reading: Reading) -> Closing:
    """Those of a sheet, wide or long. `segment` is for a sheet that names none."""
    before = closing

    def form(name: str) -> str | None:
        name = known_name(before, name or segment)
        own = replace(reading, place=replace(reading.place, table=f"{kind}.{name}"))
        return own.option("amounts") or stated_form(before, name)

    for (own_kind, name), triangle in triangles_from(sheet, kind, reading, form).items():
        check_form(triangle, form(name), reading)
        closing = with_triangle(
            closing, (own_kind, named_segment(closing, name or segment, reading)), triangle, form(name), reading
        )
    return closing


def with_listing(closing: Closing, sheet: Sheet, segment: str, reading: Reading, kind: str = "incurred") -> Closing:
    """The triangles of a listing: paid, and with that `kind` incurred too, if it has case reserves."""
    for listed in listing_triangles(sheet, reading, closing[VALUATION_DATE], kind == "incurred"):
        name = named_segment(closing, listed.segment or segment, reading)
        if listed.is_large:
            closing, name = _with_large_segment(closing, name)
        for own_kind in listed.triangles:
            closing = closing.with_triangle(own_kind, name, None)
        for own_kind, triangle in listed.triangles.items():
            form = "cumulative" if stated_form(closing, name) else None
            closing = with_triangle(closing, (own_kind, name), triangle, form, reading)
    return closing


def named_segment(closing: Closing, name: str, reading: Reading) -> str:
    if not name and len(closing.segments) != 1:
        text = _("Nothing says which segment this is. Name it, as in paid.Motor, or add a column of segments.")
        raise NoSegment(text, reading.place)
    return known_name(closing, name or closing.segments[0])


def _with_large_segment(closing: Closing, parent: str) -> tuple[Closing, str]:
    """Unless she has declared it, it is like its parent, without the choices made for that one's triangle."""
    for form in in_every_language(_LARGE):
        if (name := known_name(closing, form.format(segment=parent))) in closing.segments:
            return closing, name
    name = _(_LARGE).format(segment=parent)
    if parent in closing.segments:
        own = ("segment", *(choice.key for choice in RESERVING_CHOICES))
        cells = {key: value for key, value in closing.segment(parent).items() if key not in own}
        closing = closing.with_row("segments", {"segment": name}, cells)
    return closing, name


def with_triangle(
    closing: Closing, key: tuple[str, str], triangle: TriangleTable, form: str | None, reading: Reading
) -> Closing:
    """A segment has one `amounts` choice, so a triangle is restated where its other triangle has the other form."""
    kind, segment = key
    current = stated_form(closing, segment) or "cumulative"
    has_other = any((other, segment) in closing.triangles for other in OCCURRENCE_KINDS if other != kind)
    if has_other and (form or "cumulative") != current:
        triangle = restated(triangle, current)
        reading.note(getattr(ReadingNotices, f"restated_{current}"), segment=segment)
    elif form and (segment in closing.segments or form != current):
        table = closing.table("segments")
        closing = closing.with_row("segments", {"segment": segment}, {"amounts": form})
        if len(closing.table("segments").rows) == len(table.rows):
            closing = closing.with_table(replace(table, rows=closing.table("segments").rows))
    return closing.with_triangle(kind, segment, triangle)


def with_choices_kept(closing: Closing, segments: Table, given: Collection[str], reading: Reading) -> Table:
    """The reserving choices stand in the table of segments, and a file without their columns must not wipe them."""
    absent = {choice.key for choice in RESERVING_CHOICES} - set(given)
    chosen = {
        fold(str(row.get("segment", ""))): {key: row[key] for key in row if key in absent}
        for row in closing.table("segments").rows
    }
    rows = tuple({**row, **chosen.get(fold(str(row.get("segment", ""))), {})} for row in segments.rows)
    if rows != segments.rows:
        reading.note(ReadingNotices.choices_kept)
    return replace(segments, rows=rows)
