"""The segments, and triangles and listings fitted to them."""

from dataclasses import replace
from pathlib import Path

from app.closing.large_claims.inputs import REGISTER
from app.closing.reserving.calculate.placing import DEVELOPMENT_MONTHS
from app.closing.reserving.inputs.choices import CHOICES
from app.closing.reserving.inputs.tables import (
    COUNT_KINDS,
    COUNTS,
    INCURRED,
    OCCURRENCE_KINDS,
    PAID,
    RECOVERIES,
    SEGMENTS,
    SETTLED,
)
from app.engine.notices import Notice
from app.files.claims import CLAIMS
from app.files.listings.columns import claims_layout, has_dated_lines
from app.files.listings.grain import Grains, grain_of
from app.files.listings.triangles import listing_triangles
from app.files.messages import ReadingNotices
from app.files.options import NO_OPTIONS, Options
from app.files.reader import ListingReader, Reader, Sign, known_name, prepared
from app.files.reading import UNSTATED, Reading
from app.files.recognition.targets import Target, named_target, sheet_for
from app.files.sheets.sheet import Sheet, read_sheets, within_range
from app.files.tables.columns import Layout
from app.files.tables.rows import is_listing
from app.files.triangles.amounts import Triangles, check_form, triangles_from
from app.files.triangles.case_reserves import holds_reserves, incurred_from
from app.files.triangles.entries import LONG_COLUMNS, is_long
from app.files.triangles.shapes import restated
from app.files.triangles.wide import block_layout, find_blocks
from app.language import N_, _, in_every_language
from app.model.catalogue import Catalogue
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError, Place
from app.model.parsing import fold
from app.model.tables import Declaration, Table, TriangleKind, TriangleTable

_LARGE = N_("{segment} large")


class NoSegment(InputError):
    """The triangles were understood, but nothing says whose they are."""


def with_declared_segments(closing: Closing) -> Closing:
    """With a row, still to be given its line of business, for each segment that only has triangles."""
    for _kind, segment in closing.triangles:
        if segment not in closing.segments:
            closing = closing.with_row(SEGMENTS, {"segment": segment}, {})
    return closing


def stated_form(closing: Closing, segment: str) -> str | None:
    form = closing.segment(segment).get("amounts") if segment in closing.segments else None
    return None if form is None else str(form)


def _with_listing(closing: Closing, sheet: Sheet, segment: str, reading: Reading, kind: str = "incurred") -> Closing:
    """The triangles of a listing: paid, and with that `kind` incurred too, if it has case reserves."""
    grains = _grains(closing, segment)
    for listed in listing_triangles(sheet, reading, closing[VALUATION_DATE], kind == "incurred", grains):
        name = named_segment(closing, listed.segment or segment, reading)
        if listed.is_large:
            closing, name = _with_large_segment(closing, name)
        for own_kind in listed.triangles:
            closing = closing.with_triangle(own_kind, name, None)
        for own_kind, triangle in listed.triangles.items():
            form = "cumulative" if stated_form(closing, name) else None
            closing = with_triangle(closing, (own_kind, name), triangle, form, reading)
    return closing


def _grains(closing: Closing, unnamed: str) -> Grains:
    """`unnamed` is the segment of a listing that names none."""
    grains = {}
    for name in {*closing.segments, *(segment for _kind, segment in closing.triangles)}:
        chosen = closing.segment(name).get("development") if name in closing.segments else None
        if grain := grain_of(closing.triangles.get(("paid", name)), DEVELOPMENT_MONTHS.get(str(chosen))):
            grains[fold(name)] = grain
    grains |= {
        name: grains[fold(own)]
        for name, own in closing.imports.segments.items()
        if name not in grains and fold(own) in grains
    }
    own = fold(unnamed or (closing.segments[0] if len(closing.segments) == 1 else ""))
    return grains | ({"": grains[own]} if own in grains else {})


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
        own = ("segment", *CHOICES)
        cells = {key: value for key, value in closing.segment(parent).items() if key not in own}
        closing = closing.with_row(SEGMENTS, {"segment": name}, cells)
    return closing, name


def with_triangle(
    closing: Closing, key: tuple[str, str], triangle: TriangleTable, form: str | None, reading: Reading
) -> Closing:
    """A segment has one `amounts` choice, so a triangle is restated where its other triangle has the other form."""
    kind, segment = key
    current = stated_form(closing, segment) or "cumulative"
    has_other = any((other, segment) in closing.triangles for other in (*OCCURRENCE_KINDS, "ceded") if other != kind)
    if has_other and (form or "cumulative") != current:
        triangle = restated(triangle, current)
        reading.note(getattr(ReadingNotices, f"restated_{current}"), segment=segment)
    elif form and (segment in closing.segments or form != current):
        table = closing[SEGMENTS]
        closing = closing.with_row(SEGMENTS, {"segment": segment}, {"amounts": form})
        if len(closing[SEGMENTS].rows) == len(table.rows):
            closing = closing.with_table(replace(table, rows=closing[SEGMENTS].rows))
    return closing.with_triangle(kind, segment, triangle)


def read_triangle(
    catalogue: Catalogue, path: Path | str, options: Options = NO_OPTIONS
) -> tuple[TriangleTable, tuple[Notice, ...]]:
    """On its own: from a grid, a long table or a claims listing."""
    reading = Reading(catalogue, options, Place(Path(path).name))
    return next(iter(lone_triangles(Path(path), reading).values())), tuple(reading.notices)


def lone_triangles(
    path: Path, reading: Reading, with_incurred: bool = False, paid: TriangleTable | None = None
) -> dict[str, TriangleTable]:
    """By kind: the one that the option `triangle` chooses, or `with_incurred` both, if the file has them.

    Where the `paid` triangle is known already, the file is that of the incurred claims.
    """
    if reading.stated("amounts_in"):
        raise InputError(_("A triangle on its own keeps its unit. Remove the option amounts_in."), reading.place)
    stated, sheets = reading.option("triangle"), read_sheets(path, reading.options)
    kind = stated or ("incurred" if paid else "paid")
    with_incurred &= not stated
    sheet = sheet_for(sheets, Target(kind, reading.option("segment") or ""), reading)
    found = _in_lone_sheet(sheet, kind, with_incurred, paid, reading)
    kinds = list(dict.fromkeys(name for name, _segment in found))
    if stated and stated not in kinds:
        raise InputError(_("The file does not give this triangle. Check the option triangle."), reading.place)
    kind = kind if kind in kinds else kinds[0]
    segments = [segment for name, segment in found if name == kind]
    text = _("The file holds several segments. Choose one.")
    segment = "" if segments == [""] else reading.choice("segment", segments, text)
    triangles = {kind: found[kind, segment]}
    if with_incurred and kind == "paid":
        named = named_target(reading.catalogue, sheet)
        twins = [
            one for one in sheets if named and named_target(reading.catalogue, one) == replace(named, table="incurred")
        ]
        if ("incurred", segment) not in found and len(twins) == 1 and twins[0] is not sheet:
            found = _in_lone_sheet(twins[0], "incurred", False, triangles[kind], reading)
        triangles |= {"incurred": found["incurred", segment]} if ("incurred", segment) in found else {}
    elif len(kinds) > 1 and not stated and not paid:
        reading.note(ReadingNotices.paid_taken)
    if not is_claims(sheet, reading):
        for name, triangle in triangles.items():
            check_form(triangle, reading.option("amounts"), reading, name)
    return triangles


def _in_lone_sheet(
    sheet: Sheet, kind: str, with_incurred: bool, paid: TriangleTable | None, reading: Reading
) -> Triangles:
    catalogue, form = reading.catalogue, reading.option("amounts")
    if is_claims(sheet, reading):
        own = "incurred" if with_incurred else kind
        closing = _with_listing(Closing(catalogue), prepared(sheet, reading, streamed=True), sheet.name, reading, own)
        return {key: restated(one, form) if form == "incremental" else one for key, one in closing.triangles.items()}
    named = named_target(catalogue, sheet)
    own = named.table if named and named.table in catalogue.triangles and sheet.workbook else kind
    if holds_reserves(sheet, own, reading):
        reserves = triangles_from(prepared(sheet, reading), own, reading, lambda _segment: "cumulative")
        found = {key: incurred_from(paid, one, form, reading) for key, one in reserves.items()}
    else:
        found = triangles_from(prepared(sheet, reading), own, reading, lambda _segment: form)
    if not found:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    return found


def is_claims(sheet: Sheet, reading: Reading) -> bool:
    """For a sheet that was given as a triangle."""
    sheet = within_range(sheet, reading)
    if is_listing(sheet, reading):
        return True
    return not is_long(sheet, reading) and has_dated_lines(sheet, reading) and not find_blocks(sheet)


class SegmentsReader(Reader):
    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        """The reserving choices stand in this table, and a file without their columns must not wipe them."""
        segments = super().table(closing, sheet, reading)
        absent = CHOICES.keys() - self.layout(sheet, reading).columns.keys()
        chosen = {
            fold(str(row.get("segment", ""))): {key: row[key] for key in row if key in absent}
            for row in closing[SEGMENTS].rows
        }
        rows = tuple({**row, **chosen.get(fold(str(row.get("segment", ""))), {})} for row in segments.rows)
        if rows != segments.rows:
            reading.note(ReadingNotices.choices_kept)
        return replace(segments, rows=rows)


class ClaimsReader(ListingReader):
    sign, of_a_segment, may_fill = Sign.CLAIM_DATES, True, (REGISTER.name,)
    shown = (
        "grain",
        "cut_off",
        "large_claims",
        "large_claims_to",
        "payments",
        "case_reserves",
        "empty_reserves",
        "date_order",
    )

    def recognises(self, sheet: Sheet) -> bool:
        return is_listing(sheet, UNSTATED)

    def layout(self, sheet: Sheet, reading: Reading) -> Layout:
        return claims_layout(within_range(sheet, reading), reading)

    def could_hold(self, sheet: Sheet, reading: Reading) -> bool:
        return self.has_columns(sheet, reading) or has_dated_lines(sheet, reading)

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        return _with_listing(closing, prepared(sheet, reading, streamed=True), segment, reading)

    def also_fills(self, reading: Reading) -> str | None:
        return REGISTER.name if reading.option("large_claims_to") == "register" else None


class TriangleReader(Reader):
    of_a_segment = True
    shown = ("amounts_in", "amounts", "unknown_half", "earlier_years")

    def __init__(self, kind: TriangleKind) -> None:
        super().__init__(Declaration(kind.name, kind.label, kind.help, LONG_COLUMNS, ()))
        self.reads_counts = kind.name in COUNT_KINDS

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        blocks = [] if is_long(sheet, reading) else find_blocks(sheet)
        return block_layout(sheet, blocks[0]) if blocks else None

    def offered(self, sheet: Sheet, layout: Layout) -> list[str]:
        return [*super().offered(sheet, layout), *(["incurred_as"] if self.fills == INCURRED.name else [])]

    def could_hold(self, sheet: Sheet, reading: Reading) -> bool:
        return is_long(sheet, reading) or bool(find_blocks(sheet)) or is_claims(sheet, reading)

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        """Wide or long. `segment` is for a sheet that names none."""
        before, kind, segment = closing, self.fills, known_name(closing, segment)

        def form(name: str) -> str | None:
            name = known_name(before, name or segment)
            own = replace(reading, place=replace(reading.place, table=f"{kind}.{name}"))
            return own.option("amounts") or stated_form(before, name)

        are_reserves = holds_reserves(sheet, kind, reading)
        found = triangles_from(
            prepared(sheet, reading), kind, reading, (lambda _name: "cumulative") if are_reserves else form
        )
        for (own_kind, name), triangle in found.items():
            key, own_form = (own_kind, named_segment(closing, name or segment, reading)), form(name)
            if are_reserves:
                own_form = stated_form(closing, key[1])
                triangle = incurred_from(closing.triangles.get(("paid", key[1])), triangle, own_form, reading)
            else:
                check_form(triangle, own_form, reading, own_kind)
            closing = with_triangle(closing, key, triangle, own_form, reading)
        return closing


READERS = (
    SegmentsReader(SEGMENTS),
    ClaimsReader(CLAIMS),
    *map(TriangleReader, (PAID, INCURRED, RECOVERIES, COUNTS, SETTLED)),
)
