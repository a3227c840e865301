"""Triangles from a sheet, wide or long: oldest origin first, with plain labels and an empty unknown half."""

import re
from collections.abc import Callable
from dataclasses import replace

from app.files.claims import CLAIMS_KINDS
from app.files.limits import check_segments
from app.files.messages import ReadingNotices
from app.files.reading import Reading, some
from app.files.sheets.cells import (
    check_amount,
    check_cell,
    find_decimal_mark,
    is_error,
    is_not_available,
    is_number,
    is_percentage,
)
from app.files.sheets.formats.survey import UNCOMPUTED
from app.files.sheets.sheet import Sheet
from app.files.sheets.unseen import dated
from app.files.tables.columns import HEADER_SEARCH, find_header
from app.files.tables.rows import checked_layout
from app.files.triangles import shapes
from app.files.triangles.case_reserves import incurred_from
from app.files.triangles.entries import LONG_COLUMNS, TriangleCell, is_long, long_entries
from app.files.triangles.periods import developments_of, origins_of
from app.files.triangles.totals import adds_up_across
from app.files.triangles.wide import (
    block_layout,
    check_period_labels,
    find_blocks,
    only_block,
    wide_entries,
    without_earlier_years,
)
from app.language import _
from app.model.errors import Ambiguity, InputError
from app.model.parsing import fold, is_blank, is_dash
from app.model.tables import TRIANGLE_AMOUNT, TriangleTable

Triangles = dict[tuple[str, str], TriangleTable]  # by kind and segment; the segment is "" where the sheet names none
StatedForm = Callable[[str], str | None]  # whether a segment's amounts are known to be cumulative or incremental

_RESERVES = "case_reserve"
_INCREMENTAL = re.compile(r"(?<!non )(?<!not )\bincrement\w*|\b(?:non |de)cumul\w*")


def triangles_from(sheet: Sheet, kind: str, reading: Reading, stated_form: StatedForm) -> Triangles:
    """Those that hold amounts. A long sheet may name its own kinds, and any sheet its segments."""
    summed = False
    if long := is_long(sheet, reading):
        entries = _long_entries(sheet, kind, reading)
    elif blocks := find_blocks(sheet):
        block = only_block(sheet, blocks, reading)
        sheet = without_earlier_years(sheet, block, reading)
        entries = {kind: wide_entries(sheet, block, reading)}
        summed = adds_up_across(sheet, block_layout(sheet, block)) and reading.stated("amounts") is None
        summed &= kind != "incurred"  # which may fall without being increments
    elif any(is_number(cell) for row in sheet.cells for cell in row):
        check_period_labels(sheet, reading)
        text = _(
            "No triangle was found. Put the origins down a column under a row of development periods (1, 2, 3 or "
            "12, 24, 36), or give three columns: origin, development and amount."
        )
        advice = _("The options column.origin, column.development and column.amount name them.")
        raise InputError(text, reading.place, advice)
    else:
        return {}
    amounts = ((entry.amount, entry.place) for found in entries.values() for entry in found)
    mark = find_decimal_mark(amounts, reading, sheet.separator)
    said = _says_incremental(sheet, next(iter(entries.values())))
    triangles = {}
    for name, found in entries.items():
        for segment, own in _by_segment(_with_dates(found, sheet, reading), reading).items():
            if all(is_blank(entry.amount) for entry in own):
                continue
            form = "cumulative" if name == _RESERVES else stated_form(segment)
            if said and form is None and not summed:
                raise _which_form(said, reading)
            triangle = _triangle(own, mark, long, form, reading)
            if summed and form != "incremental" and (said or shapes.looks_incremental(triangle.amounts)):
                reading.note(ReadingNotices.increments_by_totals)
                triangle = shapes.accumulated(triangle)
            triangles[name, segment] = triangle
    for segment in [segment for name, segment in triangles if name == _RESERVES]:
        reserves, paid = triangles.pop((_RESERVES, segment)), triangles.get(("paid", segment))
        if paid and paid.origins and reserves.origins:
            triangles["incurred", segment] = incurred_from(paid, reserves, stated_form(segment), reading)
    return {key: replace(triangle, file=sheet.file) for key, triangle in triangles.items() if triangle.origins}


def _which_form(words: str, reading: Reading) -> Ambiguity:
    text = _("The headings say “{words}”. Say how the amounts are given.")
    return reading.question("amounts", text.format(words=words))


def _long_entries(sheet: Sheet, kind: str, reading: Reading) -> dict[str, list[TriangleCell]]:
    """Case reserves are read only where they give, with the payments, the incurred claims that the sheet lacks."""
    columns = find_header(sheet, LONG_COLUMNS, reading).columns
    keys = {name: name for name in CLAIMS_KINDS if name in columns} | ({kind: "amount"} if "amount" in columns else {})
    if _RESERVES in columns and keys.keys() == {"paid"}:
        keys[_RESERVES] = _RESERVES
    fields = tuple(one for one in LONG_COLUMNS if one.key != _RESERVES or _RESERVES in keys)
    layout = checked_layout(sheet, fields, reading)
    return {name: long_entries(sheet, layout, key, reading) for name, key in keys.items()}


def _with_dates(entries: list[TriangleCell], sheet: Sheet, reading: Reading) -> list[TriangleCell]:
    if not sheet.traits.counts_from_1904:
        return entries
    return [
        entry._replace(origin=dated(entry.origin, sheet, reading), development=dated(entry.development, sheet, reading))
        for entry in entries
    ]


def _says_incremental(sheet: Sheet, entries: list[TriangleCell]) -> str:
    top = sheet.cells[: (entries[0].place.row or 1) - 1] if entries else []
    texts = (sheet.name, *(cell for row in top[-HEADER_SEARCH:] for cell in row if isinstance(cell, str)))
    return next((match[0] for text in texts if (match := _INCREMENTAL.search(fold(text)))), "")


def _by_segment(entries: list[TriangleCell], reading: Reading) -> dict[str, list[TriangleCell]]:
    names = {name: fold(name) for name in dict.fromkeys(entry.segment for entry in entries)}
    check_segments(len(set(names.values())), reading.place)
    spellings = {folded: name for name, folded in reversed(names.items())}
    groups: dict[str, list[TriangleCell]] = {}
    for entry in entries:
        if not entry.segment and len(names) > 1:
            raise InputError(_("The row has no segment. Fill it in."), replace(entry.place, column="segment"))
        groups.setdefault(spellings[names[entry.segment]], []).append(entry)
    return groups


def _triangle(
    entries: list[TriangleCell], mark: str | None, long: bool, form: str | None, reading: Reading
) -> TriangleTable:
    origins = origins_of(entries, reading)
    rows = {label: row for row, label in enumerate(dict.fromkeys(origins.values()))}
    developments, columns = developments_of(entries, origins, long, reading)
    grid: list[list[float | None]] = [[None] * len(developments) for _origin in rows]
    seen, dashes, errors = set(), set(), {}
    percentages = [entry for entry in entries if is_percentage(entry.amount)]
    # A triangle of loss ratios has nothing else.
    if percentages and sum(is_number(entry.amount) for entry in entries) > 2 * len(percentages):
        check_amount(percentages[0].amount, percentages[0].place)
    for entry, column in zip(entries, columns, strict=True):
        amount = None if is_error(entry.amount) else _amount(entry, mark)
        if column < 0:
            if amount:
                raise InputError(_("This amount is dated before its origin. Move it or remove it."), entry.place)
            continue
        position = rows[origins[entry.origin]], column
        if position in seen:
            text = _("Origin {origin} has two amounts for period {development}. Keep one, or add them up.")
            raise InputError(text.format(origin=origins[entry.origin], development=developments[column]), entry.place)
        seen.add(position)
        if amount is None and is_error(entry.amount):
            errors[position] = entry
        elif not amount and is_dash(entry.amount):
            dashes.add(position)
        grid[position[0]][column] = amount
    triangle = TriangleTable(tuple(rows), developments, tuple(map(tuple, grid)))
    _check_errors(triangle, errors, reading)
    triangle = shapes.without_projections(shapes.without_filler(triangle, dashes, form, reading), form, reading)
    if form == "incremental" and long:
        triangle = shapes.with_absent_increments(triangle, seen, reading)
    elif dashes and form != "incremental":
        triangle = shapes.with_dashes_as_holes(triangle, dashes)
    if any(triangle.amounts[row][column] == 0 for row, column in dashes):
        reading.note(ReadingNotices.dashes_as_zero)
    return _trimmed(triangle, reading)


def _amount(entry: TriangleCell, mark: str | None) -> float | None:
    if is_blank(entry.amount) or is_not_available(entry.amount):
        return None
    try:
        return float(TRIANGLE_AMOUNT.parse(entry.amount, mark))  # type: ignore[arg-type]
    except InputError as error:
        if is_dash(entry.amount):
            return 0.0
        raise InputError(error.text, entry.place) from None


def _check_errors(triangle: TriangleTable, errors: dict[tuple[int, int], TriangleCell], reading: Reading) -> None:
    """#N/A often fills the unknown half, to keep it off a chart. On or before the last diagonal it hides an amount."""
    if errors:
        lengths, _plain = shapes.known_lengths(triangle, shapes.known_cells(triangle.amounts))
        for (row, column), entry in errors.items():
            if column < lengths[row] or entry.amount == UNCOMPUTED:
                check_cell(entry.amount, entry.place)
        reading.note(ReadingNotices.errors_emptied, count=len(errors))


def _trimmed(triangle: TriangleTable, reading: Reading) -> TriangleTable:
    """Without the empty rows and columns that a template keeps for years to come."""
    known = [(row, i) for row, cells in enumerate(triangle.amounts) for i, cell in enumerate(cells) if cell is not None]
    height, width = (max((position[axis] + 1 for position in known), default=0) for axis in (0, 1))
    if 0 < height < len(triangle.origins):
        reading.note(ReadingNotices.empty_origins, origins=some(list(triangle.origins[height:])))
    amounts = tuple(row[:width] for row in triangle.amounts[:height])
    return TriangleTable(triangle.origins[:height], triangle.developments[:width], amounts)


def check_form(triangle: TriangleTable, form: str | None, reading: Reading, kind: str = "paid") -> None:
    """Asks where nothing says how the amounts are given and they look incremental; warns where they belie it."""
    if form == "incremental":
        if shapes.looks_cumulative(triangle.amounts):
            reading.note(ReadingNotices.looks_cumulative)
    elif shapes.looks_incremental(triangle.amounts):
        if form is None:
            text = _("The amounts fall away along the rows, as increments do. Say how they are given.")
            raise reading.question("amounts", text)
        reading.note(ReadingNotices.looks_incremental)
    elif form is None and kind != "incurred" and shapes.falls_often(triangle.amounts):
        reading.note(ReadingNotices.cumulative_assumed)
