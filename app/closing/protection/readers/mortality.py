"""Mortality tables as they are published: one sheet for each sex and, if generational, a column for each generation."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from app.closing.protection.inputs.annuities import ANNUITANTS, MORTALITY_TABLE
from app.closing.protection.messages import ProtectionNotices
from app.closing.protection.readers.sexes import SEXES, sex_named, with_plain_rates
from app.files.reader import Reader, Sign, prepared
from app.files.reading import UNSTATED, Reading
from app.files.sheets.cells import find_decimal_mark, is_number
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, check_row_length, find_header, headers_of, top_rows
from app.files.tables.rows import read_value, table_from
from app.language import N_, _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.fields import Choice, Value
from app.model.parsing import cell_text, fold, is_blank
from app.model.tables import Row, Table

_GENERATION = re.compile(r"(?:(?:lx|qx|gen|generation|g) ?)?((?:18[5-9]|19\d|2[01]\d)\d)(?: 0)?")
_BEFORE_ANY_TRIANGLE = 1970
_BAD_AGE = N_("An age is missing or repeated. Give each age once.")
_SEX = Choice(
    "sex",
    N_("Mortality table for"),
    N_("For a table with a single set of rates. By default, as its name or its title says."),
    options={"male": N_("Men"), "female": N_("Women"), "unisex": N_("Both sexes")},
)
_ROW_SEX = replace(ANNUITANTS.column("sex"), required=True)
_LONG = replace(MORTALITY_TABLE, columns=(*MORTALITY_TABLE.columns, _ROW_SEX))  # a row for each sex and age


def sex_of(sheet: Sheet, reading: Reading) -> str | None:
    """The one column of the closing's table that this sheet fills: by its header, else by the option or its titles."""
    if (layout := generations_layout(sheet)) is None:
        layout = find_header(sheet, _LONG.columns, reading)
        if _ROW_SEX.key in layout.columns:
            return None
        if (given := [key for key in (*SEXES, "unisex") if key in layout.columns]) != ["unisex"]:
            return given[0] if len(given) == 1 else None
    if stated := reading.option(_SEX):
        return str(stated)
    titles = " ".join(cell_text(cell) for row in sheet.cells[: (layout.header_row or 0) + 1] for cell in row)
    return next(filter(None, map(sex_named, (sheet.name, titles, sheet.file))), None)


def generations_layout(sheet: Sheet) -> Layout | None:
    """Under the first row that holds three years or more, one after the other, with the ages to their left."""
    for top in top_rows(sheet, 10):
        years = _generations(headers := headers_of(sheet, top))
        steps = {(later - year, after - column) for (column, year), (after, later) in pairwise(years.items())}
        if len(years) > 2 and min(years) > 0 and steps in ({(1, 1)}, {(-1, 1)}):
            rows = tuple(
                row
                for row in range(top + 1, len(sheet.cells))
                if is_number(sheet.cell(row, min(years) - 1)) or any(is_number(sheet.cell(row, one)) for one in years)
            )
            return Layout(top, headers, {"age": min(years) - 1}, rows, periods=tuple(years))
    return None


def _generations(headers: Mapping[int, str]) -> dict[int, int]:
    matches = {column: _GENERATION.fullmatch(fold(header)) for column, header in headers.items()}
    return {column: int(match[1]) for column, match in matches.items() if match}


def _by_generation(sheet: Sheet, layout: Layout, sex: str, reading: Reading) -> tuple[Row, ...]:
    cells = {
        (year, row): (cell, reading.place.at(row + 1, str(year)))
        for column, year in sorted(_generations(layout.headers).items(), key=lambda pair: pair[1])
        for row in layout.rows
        if not is_blank(cell := sheet.cell(row, column))
    }
    mark = find_decimal_mark(cells.values(), reading, sheet.separator)
    ages: dict[int, Value] = {}
    for row in layout.rows:
        check_row_length(sheet, layout.header_row or 0, row, reading)
        place = layout.place(reading, row, "age")
        age = read_value(MORTALITY_TABLE.column("age"), sheet.cell(row, layout.columns["age"]), mark, place, reading)
        if age is None or age in ages.values():
            raise InputError(_(_BAD_AGE), place)
        ages[row] = age
    column = MORTALITY_TABLE.column(sex)
    return tuple(
        {"generation": year, "age": ages[row], sex: value}
        for (year, row), (cell, place) in cells.items()
        if (value := read_value(column, cell, mark, place, reading)) is not None
    )


def _by_sex(long: Table) -> Table:
    rows: dict[tuple[Value | None, ...], Row] = {}
    for index, row in enumerate(long.rows):
        identity, sex = tuple(map(row.get, MORTALITY_TABLE.identity)), str(row.get(_ROW_SEX.key))
        if sex not in SEXES:
            raise InputError(_("This row does not say for which sex it is. Fill it in."), long.place(index, "sex"))
        if sex in rows.get(identity, {}):
            raise InputError(_(_BAD_AGE), long.place(index, "age"))
        cells = {sex if key == "unisex" else key: value for key, value in row.items() if key != _ROW_SEX.key}
        rows[identity] = {**rows.get(identity, {}), **cells}
    return Table(MORTALITY_TABLE, tuple(rows.values()), long.file)


class MortalityReader(Reader):
    sign, options, shown = Sign.YEARS_ACROSS, (_SEX,), (_SEX.key,)

    def recognises(self, sheet: Sheet) -> bool:
        layout = generations_layout(sheet)
        return layout is not None and min(_generations(layout.headers).values()) < _BEFORE_ANY_TRIANGLE

    def are_parts(self, sheets: Sequence[Sheet]) -> bool:
        return sorted(sex_of(sheet, UNSTATED) or "" for sheet in sheets) == sorted(SEXES)

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        return generations_layout(sheet)

    def could_hold(self, sheet: Sheet, reading: Reading) -> bool:
        return super().could_hold(with_plain_rates(sheet, replace(reading, notices=[])), reading)

    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        """A sheet for one sex leaves the rates of the other as they were."""
        sheet, before = with_plain_rates(prepared(sheet, reading), reading), closing[MORTALITY_TABLE]
        sex = sex_of(sheet, reading)
        if layout := generations_layout(sheet):
            if sex is None:
                text = _("This mortality table does not say for which sex it is. Give it.")
                raise reading.question(_SEX, text)
            table = Table(MORTALITY_TABLE, _by_generation(sheet, layout, sex, reading), sheet.file)
        elif {_ROW_SEX.key, "unisex"} <= find_header(sheet, _LONG.columns, reading).columns.keys():
            table = _by_sex(table_from(sheet, _LONG, reading))
        else:
            table = table_from(sheet, MORTALITY_TABLE, reading)
            if sex:
                rows = ({sex if key == "unisex" else key: value for key, value in row.items()} for row in table.rows)
                table = replace(table, rows=tuple(rows))
        if sex not in SEXES:
            return table
        reading.note(getattr(ProtectionNotices, f"mortality_{sex}"))
        other = next(key for key in SEXES if key != sex)
        merged: dict[tuple[Value | None, ...], Row] = {}
        columns = (*MORTALITY_TABLE.identity, other)
        kept = [{key: row[key] for key in columns if key in row} for row in before.rows if other in row]
        if not kept:
            return table
        for row in (*kept, *table.rows):
            identity = tuple(map(row.get, MORTALITY_TABLE.identity))
            if sex in row and sex in merged.get(identity, {}):
                raise InputError(_(_BAD_AGE), reading.place)
            merged[identity] = {**merged.get(identity, {}), **row}
        return Table(MORTALITY_TABLE, tuple(merged.values()))
