"""Triangles from a sheet, wide or long: oldest origin first, with plain labels and an empty unknown half."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from math import gcd

from app.files.claims import CLAIMS_KINDS
from app.files.limits import check_periods, check_segments
from app.files.messages import ReadingNotices
from app.files.reading import Reading, located, some
from app.files.sheets.cells import check_cell, find_decimal_mark, is_error, is_not_available, is_number
from app.files.sheets.formats.survey import UNCOMPUTED
from app.files.sheets.labels import age_of, is_dated, normalised, period_of
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import HEADER_SEARCH
from app.files.tables.rows import checked_layout
from app.files.triangles import shapes
from app.files.triangles.entries import LONG_COLUMNS, TriangleCell, is_long, long_entries
from app.files.triangles.wide import check_period_labels, find_blocks, only_block, wide_entries, without_earlier_years
from app.language import _
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, fold, is_blank, is_dash
from app.model.periods import development_ages, month_of, origin_period, place_origins
from app.model.tables import TRIANGLE_AMOUNT, TriangleTable

Triangles = dict[tuple[str, str], TriangleTable]  # by kind and segment; the segment is "" where the sheet names none
StatedForm = Callable[[str], str | None]  # whether a segment's amounts are known to be cumulative or incremental

_INCREMENTAL = re.compile(r"(?<!non )(?<!not )\bincrement\w*|\b(?:non |de)cumul\w*")


def triangles_from(sheet: Sheet, kind: str, reading: Reading, stated_form: StatedForm) -> Triangles:
    """Those that hold amounts. A long sheet may name its own kinds, and any sheet its segments."""
    if long := is_long(sheet, reading):
        layout = checked_layout(sheet, LONG_COLUMNS, reading)
        keys = {name: name for name in CLAIMS_KINDS if name in layout.columns}
        keys |= {kind: "amount"} if "amount" in layout.columns else {}
        entries = {name: long_entries(sheet, layout, key, reading) for name, key in keys.items()}
    elif blocks := find_blocks(sheet):
        block = only_block(sheet, blocks, reading)
        entries = {kind: wide_entries(without_earlier_years(sheet, block, reading), block, reading)}
    elif any(is_number(cell) for row in sheet.cells for cell in row):
        check_period_labels(sheet, reading)
        text = _(
            "No triangle was found. Put the origins down a column under a row of development periods (1, 2, 3 or "
            "12, 24, 36), or give three columns: origin, development and amount. "
            "The options column.origin, column.development and column.amount name them."
        )
        raise InputError(text, reading.place)
    else:
        return {}
    amounts = ((entry.amount, entry.place) for found in entries.values() for entry in found)
    mark = find_decimal_mark(amounts, reading, sheet.separator)
    said = _says_incremental(sheet, next(iter(entries.values())))
    triangles = {}
    for name, found in entries.items():
        for segment, own in _by_segment(found, reading).items():
            if any(not is_blank(entry.amount) for entry in own):
                if said and stated_form(segment) is None:
                    text = _("The headings say “{words}”. Say how the amounts are given.")
                    raise reading.question("amounts", text.format(words=said))
                triangles[name, segment] = _triangle(own, mark, long, stated_form(segment), reading)
    return {key: replace(triangle, file=sheet.file) for key, triangle in triangles.items() if triangle.origins}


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
    origins = _origins(entries, reading)
    rows = {label: row for row, label in enumerate(dict.fromkeys(origins.values()))}
    developments, columns = _developments(entries, origins, long, reading)
    grid: list[list[float | None]] = [[None] * len(developments) for _origin in rows]
    seen, dashes, errors = set(), set(), {}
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
    triangle = shapes.without_filler(triangle, dashes, form, reading)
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


def _origins(entries: list[TriangleCell], reading: Reading) -> dict[Cell, str]:
    """The label of each origin as it was written, oldest first."""
    periods: dict[Cell, str | date] = {}
    for entry in entries:
        if entry.origin not in periods:
            place = replace(entry.place, column="origin")
            check_cell(entry.origin, place)
            if (period := period_of(entry.origin)) is None:
                text = _("“{label}” is not an origin. Write it as 2023, 2023Q1 or 2023-01.")
                raise InputError(text.format(label=cell_text(entry.origin)[:60]), place)
            periods[entry.origin] = period
    labels = normalised(list(periods.values()))
    if days := [period for period in labels if isinstance(period, date)]:
        reading.note(ReadingNotices.origins_from_dates, day=days[0], origin=labels[days[0]])
    with located(reading.place.at(column="origin")):
        placed = place_origins([labels[period] for period in periods.values()])
    check_periods((max(placed.starts) - min(placed.starts)) // (placed.months or 1) + 1, reading.place)
    starts = dict(zip(periods, placed.starts, strict=True))
    return {cell: labels[periods[cell]] for cell in sorted(periods, key=starts.__getitem__)}


def _developments(
    entries: list[TriangleCell], origins: dict[Cell, str], long: bool, reading: Reading
) -> tuple[tuple[str, ...], list[int]]:
    """The labels of the columns, and the column of each entry: negative if it precedes its origin."""
    written = {entry.development: entry.place for entry in entries}
    if all(is_dated(period_of(cell)) for cell in written) and all(map(is_dated, origins.values())):
        return _from_calendar(entries, origins, reading)
    numbers = {}
    for cell, place in written.items():
        check_cell(cell, place)
        if (age := age_of(cell)) is None:
            text = _("“{label}” is not a development period. Write them as 1, 2, 3, or in months: 12, 24, 36.")
            raise InputError(text.format(label=cell_text(cell)[:60]), replace(place, column="development"))
        numbers[cell] = age.number
    ages = sorted(set(numbers.values()))
    if long and (step := gcd(*(age - ages[0] for age in ages))):
        # A long file has no row for a period in which nothing happened.
        ages = list(range(ages[0], ages[-1] + 1, step))
    check_periods(len(ages), reading.place)
    labels = tuple(map(str, ages))
    with located(reading.place):
        development_ages(labels)
    columns = {age: column for column, age in enumerate(ages)}
    return labels, [columns[numbers[entry.development]] for entry in entries]


def _from_calendar(
    entries: list[TriangleCell], origins: dict[Cell, str], reading: Reading
) -> tuple[tuple[str, ...], list[int]]:
    periods = {entry.development: period for entry in entries if (period := period_of(entry.development))}
    spans = {cell: origin_period(label) or (0, 0) for cell, label in origins.items()}
    labels = normalised(list(periods.values()))
    ends = {}
    for cell, period in periods.items():
        ends[cell] = sum(origin_period(labels[period]) or ())
        if isinstance(period, date) and period.day >= 28:  # a closing day
            ends[cell] = month_of(period) + 1
    origin_months = next(iter(spans.values()))[1]
    step = gcd(origin_months, *(end - min(ends.values()) for end in ends.values()))
    ages = [ends[entry.development] - spans[entry.origin][0] for entry in entries]
    first = (ages[0] - 1) % step + 1
    columns = [(age - first) // step for age in ages]
    check_periods(max(columns) + 1, reading.place)
    reading.note(ReadingNotices.calendar_columns)
    start, stride = (1, 1) if first == step == origin_months else (first, step)
    developments = tuple(str(start + stride * column) for column in range(max(*columns, 0) + 1))
    with located(reading.place):
        development_ages(developments)
    return developments, columns


def _trimmed(triangle: TriangleTable, reading: Reading) -> TriangleTable:
    """Without the empty rows and columns that a template keeps for years to come."""
    known = [(row, i) for row, cells in enumerate(triangle.amounts) for i, cell in enumerate(cells) if cell is not None]
    height, width = (max((position[axis] + 1 for position in known), default=0) for axis in (0, 1))
    if 0 < height < len(triangle.origins):
        reading.note(ReadingNotices.empty_origins, origins=some(list(triangle.origins[height:])))
    amounts = tuple(row[:width] for row in triangle.amounts[:height])
    return TriangleTable(triangle.origins[:height], triangle.developments[:width], amounts)


def check_form(triangle: TriangleTable, form: str | None, reading: Reading) -> None:
    """Asks where nothing says how the amounts are given and they look incremental; warns where they belie it."""
    if form == "incremental":
        if shapes.looks_cumulative(triangle.amounts):
            reading.note(ReadingNotices.looks_cumulative)
    elif shapes.looks_incremental(triangle.amounts):
        if form is None:
            text = _("The amounts fall away along the rows, as increments do. Say how they are given.")
            raise reading.question("amounts", text)
        reading.note(ReadingNotices.looks_incremental)
    elif form is None and not reading.place.table.startswith("incurred") and shapes.falls_often(triangle.amounts):
        reading.note(ReadingNotices.cumulative_assumed)
