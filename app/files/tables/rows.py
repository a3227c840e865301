"""A declared table, or the settings, from the cells of a sheet."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date

from app.files.claims import CLAIMS
from app.files.messages import ReadingNotices
from app.files.options import option_named
from app.files.reading import Reading, located
from app.files.sheets.cells import check_amount, check_cell, find_decimal_mark, is_not_available, is_number, pattern_of
from app.files.sheets.labels import normalised, period_of
from app.files.sheets.sheet import Sheet
from app.files.sheets.unseen import dated, with_dates
from app.files.tables import columns
from app.files.tables.columns import Layout, filled, find_header
from app.files.tables.totals import agreed_totals
from app.files.tables.words import accepts, explained
from app.language import _
from app.model.catalogue import find_setting
from app.model.display import show_exactly
from app.model.errors import InputError, Place
from app.model.fields import Amount, Choice, Day, Field, Number, Rate, Value
from app.model.parsing import Cell, cell_text, fold, is_blank, is_dash, parse_date, parse_number
from app.model.tables import SETTINGS_TABLE, Declaration, Table

PlainCell = Callable[[Field, Cell, Place, Reading], Cell]  # rewrites what only one table allows, such as a rating
Source = Callable[[int, str], tuple[int, str]]  # from an unfolded row's index and header to her own line and header

_PERPETUAL = re.compile(r"perp(?:etuel(?:le)?|etual)?|undated|sans echeance|31 12 9999|9999 12 31")
_SHORT_YEAR = re.compile(r"\d\d?[-/. ]\w+[-/. ]+\d\d")


def listing_layout(sheet: Sheet, reading: Reading, declaration: Declaration = CLAIMS) -> Layout:
    """Its lines are sorted out as they are read, so the rows are merely those below the header."""
    layout = find_header(sheet, declaration.columns, reading)
    return replace(layout, rows=tuple(range((layout.header_row or 0) + 1, len(sheet.cells))))


def is_listing(sheet: Sheet, reading: Reading) -> bool:
    return {"occurrence_date", "payment_date"} <= find_header(sheet, CLAIMS.columns, reading).columns.keys()


def checked_layout(sheet: Sheet, fields: tuple[Field, ...], reading: Reading, names: Collection[str] = ()) -> Layout:
    layout = find_header(sheet, fields, reading)
    rows, skipped = columns.data_rows(sheet, layout, names)
    layout = replace(layout, rows=rows)
    columns.check_columns(sheet, layout, reading)
    header = layout.header_row or 0
    if header + 1 in skipped and columns.is_units(units := filled(sheet.cells[header + 1])):
        columns.note_scale(sheet, header + 1, reading)
        with_units = {column: f"{layout.heading(column)} {cell_text(unit)}" for column, unit in units.items()}
        layout = replace(layout, headers={**layout.headers, **with_units})
    if agreed := agreed_totals(sheet, layout, skipped):
        reading.note(ReadingNotices.totals_agree, lines=tuple(row + 1 for row in agreed))
    columns.note_skipped_rows(sheet, [row for row in skipped if row not in agreed], reading)
    for row in rows:
        columns.check_row_length(sheet, header, row, reading)
    # One separator too few shifts the cells after it, and a file that was cut short ends in the same way.
    short = [row + 1 for row in rows if len(sheet.cells[row]) <= max(layout.columns.values())]
    if short and sheet.separator:
        reading.note(ReadingNotices.short_lines, lines=tuple(short))
    return layout


def table_from(
    sheet: Sheet,
    declaration: Declaration,
    reading: Reading,
    names: Collection[str] = (),
    plain: PlainCell | None = None,
) -> Table:
    """`names` are folded segment names, which are never taken for totals or notes."""
    layout, meanings = explained(sheet, checked_layout(sheet, declaration.columns, reading, names), reading)
    sheet = with_dates(sheet, layout.date_columns, reading)
    cells = {
        column: [sheet.cell(row, layout.columns[column.key]) for row in layout.rows]
        for column in declaration.columns
        if column.key in layout.columns
    }
    if meanings:
        cells = {column: [meanings.get((column.key, cell), cell) for cell in own] for column, own in cells.items()}
    cells |= {column: _as_origins(own) for column, own in cells.items() if column.key == "origin"}
    samples = {column: _samples(column, cells[column], layout, reading) for column in cells}
    mark = _decimal_mark([(column, *entry) for column in cells for entry in samples[column]], sheet, reading)
    in_percent = _columns_in_percent({c: samples[c] for c in cells if isinstance(c, Rate)}, layout, reading)
    rows: list[dict[str, Value]] = [{} for _row in layout.rows]
    for number, (column, own) in enumerate(cells.items()):
        reading.progress(number / len(cells))
        place = reading.place.at(column=layout.title(column.key))
        values: dict[tuple[type, Cell], Value | None] = {}
        for row, index, cell in zip(rows, layout.rows, own, strict=True):
            if (key := (type(cell), cell)) not in values:
                try:
                    written = plain(column, cell, place, reading) if plain else cell
                    values[key] = _read_cell(column, written, column in in_percent, mark, place, reading)
                except InputError as error:
                    error.place = error.place.at(index + 1)
                    raise
            if (value := values[key]) is not None:
                row[column.key] = value
        if column.seldom_blank and (blanks := [i + 1 for i, c in zip(layout.rows, own, strict=True) if is_blank(c)]):
            reading.note(ReadingNotices.blank_as_zero, column=place.column, lines=tuple(blanks))
        if column.is_charge and sum(value for value in values.values() if isinstance(value, float)) < 0:
            reading.note(ReadingNotices.charges_negative, column=place.column)
        if isinstance(column, Amount):
            _note_other_currency(own, [index + 1 for index in layout.rows], place, reading)
        if isinstance(column, Day):
            _check_short_years(column, own, layout, reading)
    kept = [(row, index + 1) for row, index in zip(rows, layout.rows, strict=True) if row]
    return Table(declaration, tuple(row for row, _line in kept), sheet.file, tuple(line for _row, line in kept))


def unfolded_table(
    sheet: Sheet, declaration: Declaration, reading: Reading, source: Source, names: Collection[str] = ()
) -> Table:
    """From the rows that a grid was unfolded into, under their headers. Each fault is placed in her own sheet."""
    options = {name: text for name, text in reading.options.items() if "column." not in name}
    try:
        read = table_from(sheet, declaration, replace(reading, options=options), names)
    except InputError as error:
        if error.place.row and error.place.row > 1:
            error.place = error.place.at(*source(error.place.row - 2, error.place.column))
        raise
    return replace(read, lines=tuple(source(line - 2, "")[0] for line in read.lines))


def _note_other_currency(cells: list[Cell], lines: list[int], place: Place, reading: Reading) -> None:
    signed = {
        line: cell
        for line, cell in zip(lines, cells, strict=True)
        if isinstance(cell, str) and ("$" in cell or "£" in cell) and not is_dash(cell)
    }
    if signed:
        first = signed[min(signed)].strip()
        reading.note(ReadingNotices.amount_in_another_currency, text=first, column=place.column, lines=tuple(signed))


def _as_origins(cells: list[Cell]) -> list[Cell]:
    """Labelled as a triangle's are, so that the two can be matched."""
    periods = list(map(period_of, cells))
    labels = normalised([period for period in periods if period is not None])
    return [cell if period is None else labels[period] for cell, period in zip(cells, periods, strict=True)]


def _check_short_years(column: Day, cells: list[Cell], layout: Layout, reading: Reading) -> None:
    for row, cell in zip(layout.rows, cells, strict=True):
        if isinstance(cell, str) and _SHORT_YEAR.fullmatch(cell.strip()):
            place = layout.place(reading, row, column.key)
            if column.key == "birth_date":  # an orphan or a centenarian
                text = _("“{text}” does not give its century. Write the year with four digits.")
                raise InputError(text.format(text=cell.strip()), place)
            day = _day(cell, place, reading)
            reading.note(ReadingNotices.short_year, column=place.column, text=cell.strip(), day=day)
            return


def _samples(column: Field, cells: list[Cell], layout: Layout, reading: Reading) -> list[tuple[Cell, Place]]:
    """The cells that show how a column is written: each distinct rate, and one number of each pattern."""
    if not isinstance(column, Number):
        return []
    first: dict[Cell, int] = {}
    for index, cell in enumerate(cells):
        first.setdefault(cell if isinstance(column, Rate) else pattern_of(cell) if isinstance(cell, str) else 0, index)
    heading = layout.title(column.key)
    file, table = reading.place.file, reading.place.table
    return [(cells[index], Place(file, table, layout.rows[index] + 1, heading)) for index in first.values()]


def _read_cell(
    column: Field, cell: Cell, in_percent: bool, mark: str | None, place: Place, reading: Reading
) -> Value | None:
    if in_percent and _is_bare(cell):
        cell, mark = f"{cell_text(cell)} %", mark if isinstance(cell, str) else "."
    if isinstance(column, Day) and column.key == "maturity" and _PERPETUAL.fullmatch(fold(cell_text(cell))):
        reading.note(ReadingNotices.placeholder_blank, text=cell_text(cell), column=place.column)
        return None
    if column.key == "location" and isinstance(cell, str):  # a postcode that a program took for a number
        cell = re.sub(r"^(\d+)[.,]00?$", r"\1", cell.strip())
    if isinstance(column, Amount):
        check_amount(cell, place)
    if isinstance(column, Number):
        with suppress(InputError):  # it may be a placeholder
            return column.parse(cell, _own_mark(cell) if _is_small(column) else mark)
    return read_value(column, cell, mark, place, reading)


def settings_from(
    sheet: Sheet, reading: Reading, declared: Mapping[str, Field]
) -> tuple[dict[str, Value], dict[str, str]]:
    """The settings of the closing, and those of the `declared` reading options that stand among them."""
    layout, settings = _settings_layout(sheet, reading), reading.catalogue.settings
    found: dict[str, tuple[Cell, Place]] = {}
    for row in layout.rows:
        name, cell = (sheet.cell(row, layout.columns[column]) for column in ("key", "value"))
        if is_blank(cell):
            continue
        place = layout.place(reading, row, "value")
        check_cell(cell, place)
        with located(layout.place(reading, row, "key")):
            name = cell_text(name)
            if name in settings or not option_named(name, declared):
                name = find_setting(name, {**declared, **settings}).key
            if name in found:
                raise InputError(_("The setting “{name}” is given twice. Keep one of the rows.").format(name=name))
        found[name] = (
            dated(cell, sheet, reading) if isinstance(settings.get(name) or declared.get(name), Day) else cell,
            place,
        )
    options = {name: cell_text(cell) for name, (cell, _place) in found.items() if name not in settings}
    reading = replace(reading, options={**options, **reading.options})
    entries = [(settings[name], *entry) for name, entry in found.items() if name in settings]
    mark = _decimal_mark(entries, sheet, reading)
    values = {setting.key: read_value(setting, cell, mark, place, reading) for setting, cell, place in entries}
    for setting, cell, place in entries:
        if isinstance(setting, Amount):
            _note_other_currency([cell], [place.row or 1], place, reading)
    return {name: value for name, value in values.items() if value is not None}, options


def _settings_layout(sheet: Sheet, reading: Reading) -> Layout:
    """Two columns of names and values need no header."""
    key, value = SETTINGS_TABLE.columns
    if not find_header(sheet, (key, value), reading).columns:
        pairs = {row: cells for row, line in enumerate(sheet.cells) if len(cells := filled(line)) > 1}
        left = min((min(cells) for cells in pairs.values()), default=0)
        settings = reading.catalogue.settings.values()
        if any(one.is_named(cell_text(sheet.cell(row, left))) for row in list(pairs)[:1] for one in settings):
            return Layout(None, {}, {"key": left, "value": left + 1}, tuple(pairs))
    return checked_layout(sheet, (key, replace(value, required=True)), reading)


def read_value(column: Field, cell: Cell, mark: str | None, place: Place, reading: Reading) -> Value | None:
    check_cell(cell, place)
    if isinstance(column, Amount):
        check_amount(cell, place)
    if type(column) is not Field and (is_dash(cell) or is_not_available(cell)) and not _is_meant(column, cell):
        zero = isinstance(column, Amount) and is_dash(cell) and not column.blank_is_not_zero
        message = ReadingNotices.placeholder_zero if zero else ReadingNotices.placeholder_blank
        reading.note(message, text=cell_text(cell), column=place.column)
        return 0.0 if zero else None
    with located(place):
        if isinstance(column, Day) and not is_blank(cell) and not column.is_period(cell):
            return _day(cell, place, reading)
        return column.parse(cell, _own_mark(cell) if _is_small(column) else mark)


def _day(cell: Cell, place: Place, reading: Reading) -> date:
    order = reading.option("date_order")
    try:
        return parse_date(cell, month_first=order == "month_first")
    except InputError:
        if order:
            raise
    parse_date(cell, month_first=True)
    text = _("Some dates can only be read with the month first. Give the order of the dates.")
    raise reading.question("date_order", text, place)


def _is_meant(column: Field, cell: Cell) -> bool:
    """Some columns give “none” a meaning of their own."""
    return isinstance(column, Choice | Number) and accepts(column, cell)


def _is_small(column: Field) -> bool:
    return isinstance(column, Number) and column.is_small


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
    # The column that raised the doubt is asked about first.
    for column, found in sorted(bare.items(), key=lambda item: not beyond[item[0]]):
        heading = layout.title(column.key)
        answer = reading.option(f"rates.{column.key}") or reading.option("rates")
        if answer is None and "%" in heading and beyond[column]:
            answer = "percent"
        signed = any("%" in cell_text(cell) for cell, _place in cells[column])
        if answer is None and (suspect or "%" in heading or (signed and any(abs(number) >= 1 for number, _p in found))):
            number, place = (beyond[column] or found)[0]
            text = _("The rate {number} has no % sign, and looks like a percentage. Say how the rates are written.")
            key = f"rates.{column.key}" if len(bare) > 1 else "rates"
            raise reading.question(key, text.format(number=show_exactly(number)), place)
        if answer == "percent":
            in_percent.append(column)
            reading.note(ReadingNotices.rates_in_percent, column=heading)
    return in_percent


def _bare_numbers(entries: list[tuple[Cell, Place]]) -> list[tuple[float, Place]]:
    numbers = []
    for cell, place in entries:
        with located(place):
            if _is_bare(cell) and (number := parse_number(cell, _own_mark(cell))):
                numbers.append((number, place))
    return numbers
