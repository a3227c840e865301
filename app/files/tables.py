"""A declared table, or the settings, from the cells of a sheet."""

import re
from collections.abc import Collection
from dataclasses import replace

from app.closing.declaration import Declaration
from app.closing.document import Table
from app.closing.errors import InputError, Place
from app.closing.fields import Amount, Choice, Day, Field, Number, Rate, Value
from app.closing.parsing import Cell, cell_text, is_blank, is_dash, parse_date, parse_number
from app.closing.reading_options import READING_OPTIONS, is_reading_option
from app.closing.settings import SETTINGS, find_setting
from app.closing.tables import SETTINGS_TABLE
from app.files.cells import check_cell, find_decimal_mark, is_not_available, is_number
from app.files.columns import Layout, check_columns, check_row_length, data_rows, find_header, note_skipped_rows
from app.files.reading import Reading, located
from app.files.sheets import Sheet
from app.language import _


def table_layout(sheet: Sheet, fields: tuple[Field, ...], reading: Reading, names: Collection[str] = ()) -> Layout:
    layout = find_header(sheet, fields, reading)
    return replace(layout, rows=data_rows(sheet, layout, names)[0])


def checked_layout(sheet: Sheet, fields: tuple[Field, ...], reading: Reading, names: Collection[str] = ()) -> Layout:
    layout = find_header(sheet, fields, reading)
    rows, skipped = data_rows(sheet, layout, names)
    layout = replace(layout, rows=rows)
    check_columns(sheet, layout, reading)
    note_skipped_rows(sheet, skipped, reading)
    for row in rows:
        check_row_length(sheet, layout.header_row or 0, row, reading)
    return layout


def table_from(sheet: Sheet, declaration: Declaration, reading: Reading, names: Collection[str] = ()) -> Table:
    """`names` are folded segment names, which are never taken for totals or notes."""
    layout = checked_layout(sheet, declaration.columns, reading, names)
    cells = {
        column: [
            (sheet.cell(row, layout.columns[column.key]), layout.place(reading, row, column.key)) for row in layout.rows
        ]
        for column in declaration.columns
        if column.key in layout.columns
    }
    mark = _decimal_mark([(column, *entry) for column in cells for entry in cells[column]], sheet, reading)
    in_percent = _columns_in_percent({c: cells[c] for c in cells if isinstance(c, Rate)}, layout, reading)
    rows: list[dict[str, Value]] = [{} for _row in layout.rows]
    for column, entries in cells.items():
        for row, (cell, place) in zip(rows, entries, strict=True):
            written = f"{cell_text(cell)} %" if column in in_percent and _is_bare(cell) else cell
            own_mark = "." if column in in_percent and not isinstance(cell, str) else mark
            if (value := read_value(column, written, own_mark, place, reading)) is not None:
                row[column.key] = value
    kept = [(row, index + 1) for row, index in zip(rows, layout.rows, strict=True) if row]
    return Table(declaration.name, tuple(row for row, _line in kept), sheet.file, tuple(line for _row, line in kept))


def settings_from(sheet: Sheet, reading: Reading) -> tuple[dict[str, Value], dict[str, str]]:
    """The settings of the closing, and the reading options that stand among them."""
    key, value = SETTINGS_TABLE.columns
    layout = checked_layout(sheet, (key, replace(value, required=True)), reading)
    found: dict[str, tuple[Cell, Place]] = {}
    for row in layout.rows:
        name, cell = (sheet.cell(row, layout.columns[column]) for column in ("key", "value"))
        if is_blank(cell):
            continue
        place = layout.place(reading, row, "value")
        check_cell(cell, place)
        with located(layout.place(reading, row, "key")):
            name = cell_text(name)
            if name in SETTINGS or not is_reading_option(name):
                name = find_setting(name, {**READING_OPTIONS, **SETTINGS}).key
            if name in found:
                raise InputError(_("The setting “{name}” is given twice. Keep one of the rows.").format(name=name))
        found[name] = cell, place
    options = {name: cell_text(cell) for name, (cell, _place) in found.items() if name not in SETTINGS}
    reading = replace(reading, options={**options, **reading.options})
    entries = [(SETTINGS[name], *entry) for name, entry in found.items() if name in SETTINGS]
    mark = _decimal_mark(entries, sheet, reading)
    values = {setting.key: read_value(setting, cell, mark, place, reading) for setting, cell, place in entries}
    return {name: value for name, value in values.items() if value is not None}, options


def read_value(column: Field, cell: Cell, mark: str | None, place: Place, reading: Reading) -> Value | None:
    check_cell(cell, place)
    if type(column) is not Field and (is_dash(cell) or is_not_available(cell)) and not _is_meant(column, cell):
        zero = isinstance(column, Amount) and is_dash(cell)
        reading.note("placeholder_zero" if zero else "placeholder_blank", text=cell_text(cell), column=place.column)
        return 0.0 if zero else None
    with located(place):
        if isinstance(column, Day) and not is_blank(cell):
            return parse_date(cell, month_first=reading.option("date_order") == "month_first")
        return column.parse(cell, _own_mark(cell) if _is_small(column) else mark)


def _is_meant(column: Field, cell: Cell) -> bool:
    """Some columns give “none” a meaning of their own."""
    if not isinstance(column, Choice | Number):
        return False
    try:
        column.parse(cell)
    except InputError:
        return False
    return True


def _is_small(column: Field) -> bool:
    return isinstance(column, Number) and column.maximum < 1000


def _own_mark(cell: Cell) -> str:
    """In a number that cannot reach a thousand, any mark is the decimal one."""
    return "," if "," in cell_text(cell) else "."


def _decimal_mark(entries: list[tuple[Field, Cell, Place]], sheet: Sheet, reading: Reading) -> str | None:
    # A small number is never in doubt, so it is written here in a way that only shows its mark.
    cells = [
        (re.sub(r"\d+", "0", cell_text(cell)) if _is_small(column) and isinstance(cell, str) else cell, place)
        for column, cell, place in entries
        if isinstance(column, Number)
    ]
    return find_decimal_mark(cells, reading, sheet.separator)


def _is_bare(cell: Cell) -> bool:
    return is_number(cell) and "%" not in cell_text(cell)


def _columns_in_percent(cells: dict[Rate, list[tuple[Cell, Place]]], layout: Layout, reading: Reading) -> list[Field]:
    bare = {column: found for column, entries in cells.items() if (found := _bare_numbers(entries))}
    beyond = {
        column: [entry for entry in found if not column.minimum <= entry[0] <= column.maximum]
        for column, found in bare.items()
    }
    # Once one column of a table can only be in percent, its other rates are in doubt too.
    suspect = any(
        beyond[column] and all(column.minimum <= number / 100 <= column.maximum for number, _place in found)
        for column, found in bare.items()
    )
    in_percent: list[Field] = []
    for column, found in bare.items():
        heading = layout.heading(layout.columns[column.key])
        answer = reading.option(f"rates.{column.key}") or reading.option("rates")
        if answer is None and "%" in heading and beyond[column]:
            answer = "percent"
        signed = any("%" in cell_text(cell) for cell, _place in cells[column])
        if answer is None and (suspect or "%" in heading or (signed and any(abs(number) >= 1 for number, _p in found))):
            number, place = (beyond[column] or found)[0]
            text = _("The rate {number} has no % sign, and looks like a percentage. Say how the rates are written.")
            key = f"rates.{column.key}" if len(bare) > 1 else "rates"
            raise reading.question(key, text.format(number=cell_text(number)), place)
        if answer == "percent":
            in_percent.append(column)
            reading.note("rates_in_percent", column=heading)
    return in_percent


def _bare_numbers(entries: list[tuple[Cell, Place]]) -> list[tuple[float, Place]]:
    numbers = []
    for cell, place in entries:
        with located(place):
            if _is_bare(cell) and (number := parse_number(cell, _own_mark(cell))):
                numbers.append((number, place))
    return numbers
