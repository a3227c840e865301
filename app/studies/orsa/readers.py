"""A business plan as people keep it: the years across the top, and segments and items down the side."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise

from app.files.reader import Reader, Sign
from app.files.reading import UNSTATED, Reading
from app.files.sheets.cells import is_number, is_total, is_words
from app.files.sheets.sheet import Sheet
from app.files.tables import columns
from app.files.tables.columns import Layout, filled, top_rows
from app.files.tables.headers import UNNAMED, YEAR, closeness
from app.files.tables.rows import unfolded_table
from app.language import _
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, fold, is_blank
from app.model.tables import Declaration, Table
from app.studies.orsa.inputs.tables import FINANCE, PLAN
from app.studies.orsa.messages import OrsaNotices

_Places = dict[tuple[str, int], dict[str, tuple[int, int]]]  # by segment and year, then item: its row and column
_RELATIVE = re.compile(r"\bN(?: ?([+-]) ?(\d\d?))?(?![\w°])")
_SEGMENT, _ITEM = "segment", "item"
_NOT_READ = ""  # a total, or an item that the table does not have


def _year(cell: Cell, reading: Reading) -> int | None:
    """In 2027, “Budget 2027” or N+1."""
    if len(found := YEAR.findall(text := cell_text(cell))) == 1 and not (is_number(cell) and len(text) > 7):
        return int(found[0])
    relative = _RELATIVE.search(text)
    return (reading.year or 2000) + int("".join(relative.groups("")) or 0) if relative else None


def _years(sheet: Sheet, row: int, reading: Reading) -> dict[int, int]:
    """By column, if the row heads years that follow one another."""
    cells = filled(sheet.cells[row])
    years = {column: year for column, cell in cells.items() if column and (year := _year(cell, reading))}
    distinct = sorted(set(years.values()))
    follow = len(distinct) > 1 and all(later == earlier + 1 for earlier, later in pairwise(distinct))
    others = any(is_number(cell) for column, cell in cells.items() if column not in years)
    return years if follow and not others else {}


def _item(table: Declaration, cell: Cell) -> str | None:
    items = (one for one in table.columns if not one.required)
    degree, key = min((closeness(one, cell_text(cell)), one.key) for one in items)
    return key if degree < UNNAMED else None


def _labels(sheet: Sheet, layout: Layout, row: int) -> dict[int, Cell]:
    return {column: cell for column, cell in filled(sheet.cells[row][: layout.periods[0]]).items() if is_words(cell)}


def _items_across(sheet: Sheet, layout: Layout, table: Declaration) -> dict[int, str]:
    """Where a header names the item with the year, or the row above does over several blocks of years."""
    top = layout.header_row or 0
    own = {column: _item(table, _RELATIVE.sub("", YEAR.sub("", layout.heading(column)))) for column in layout.periods}
    if not any(own.values()) and top and len({layout.heading(column) for column in own}) < len(own):
        above = filled(sheet.cells[top - 1])
        own = {
            column: _item(table, above.get(max((one for one in above if one <= column), default=-1))) for column in own
        }
    return {column: key for column, key in own.items() if key}


def _lines(
    sheet: Sheet, layout: Layout, table: Declaration, reading: Reading, names: Collection[str], has_items: bool
) -> Iterator[tuple[int, str, str]]:
    """Each row with its segment and its item. Whichever of the two comes first heads the rows under it."""
    top, of_segments = layout.header_row or 0, table is PLAN
    labels = {row: _labels(sheet, layout, row) for row in range(len(sheet.cells))}

    def kind(cell: Cell) -> str | None:
        return _SEGMENT if of_segments and fold(cell_text(cell)) in names else _ITEM if _item(table, cell) else None

    known = [(row, column, one) for row in labels for column, cell in labels[row].items() if (one := kind(cell))]
    held = {column: {one for row, own, one in known if own == column and row > top} for _row, column, _one in known}
    if of_segments and not any(one == _SEGMENT for _row, _column, one in known):
        # Her segments are not declared yet, or are called otherwise: the checks will say so.
        first = min((column for row in layout.rows for column in labels[row]), default=0)
        held[first] = {*held.get(first, ()), _SEGMENT}
        known.insert(0, (top, first, _SEGMENT))
    outer = known[0][2] if of_segments and known else _ITEM
    state: dict[str, str | None] = dict.fromkeys((_SEGMENT, _ITEM))
    is_assumed = False
    for row, cells in labels.items():
        is_header = row <= top or bool(_years(sheet, row, reading))
        if row > top and is_header and _years(sheet, row, reading) != _years(sheet, top, reading):
            text = _("These years are not those of the first header. Align them, or choose a range.")
            raise InputError(text, reading.place.at(row + 1))
        is_data, is_named = row in layout.rows and not is_header, False
        for column, cell in cells.items():
            own, kinds = kind(cell), held.get(column, set())
            if own is None and (row <= top or not kinds):
                continue
            # A label that is not understood is what its column holds. In a mixed column, a heading or a line.
            inner = _ITEM if outer == _SEGMENT else _SEGMENT
            role = own or (next(iter(kinds)) if len(kinds) == 1 else inner if is_data else outer)
            if role == _ITEM:
                label = _item(table, cell) or _NOT_READ
            else:
                is_name = own or not (is_total(cell) or (is_data and len(kinds) > 1))
                label = cell_text(cell) if is_name else _NOT_READ
            state, is_named = {**(state if role != outer else dict.fromkeys(state)), role: label}, True
        segment, item = state[_SEGMENT], state[_ITEM]
        if is_data and is_named and (segment or not of_segments):
            is_assumed |= item is None and not has_items
            yield row, segment or "", "premiums" if item is None else item
    if is_assumed:
        reading.note(OrsaNotices.orsa_premiums_assumed)


def _read(sheet: Sheet, layout: Layout, table: Declaration, reading: Reading, found: _Places) -> Table:
    """As the ordinary table that these cells make, with every fault placed in her sheet."""
    # An item keeps her label, which may say that its rates are in percent.
    headers = {
        key: _header(sheet, layout, table, key, place) for cells in found.values() for key, place in cells.items()
    }
    names = ["segment", "year"] if table is PLAN else ["year"]
    lines: list[list[Cell]] = [
        [*identity[-len(names) :], *(sheet.cell(*cells[key]) if key in cells else None for key in headers)]
        for identity, cells in found.items()
    ]
    places = list(found.values())

    def source(index: int, header: str) -> tuple[int, str]:
        cells = places[index]
        row, column = next((cells[key] for key in cells if headers[key] == header), min(cells.values()))
        return row + 1, layout.heading(column)

    long = replace(sheet, cells=[[*names, *headers.values()], *lines])
    return unfolded_table(long, table, reading, source, {fold(name) for name, _year in found})


def _header(sheet: Sheet, layout: Layout, table: Declaration, key: str, place: tuple[int, int]) -> str:
    above = (cell for row in range(place[0], -1, -1) for cell in _labels(sheet, layout, row).values())
    text = next((" ".join(cell_text(cell).split()) for cell in above if _item(table, cell) == key), None)
    return text or _(table.column(key).label) + " (%)" * ("%" in layout.heading(place[1]))


class PlanReader(Reader):
    sign = Sign.ROW_LABELS

    def recognises(self, sheet: Sheet) -> bool:
        """By two of its items at least, down the side."""
        layout = self.grid(sheet, UNSTATED)
        labels = [cell for row in top_rows(sheet) for cell in _labels(sheet, layout, row).values()] if layout else []
        return len({_item(self.declaration, cell) for cell in labels} - {None}) > 1

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        """None for a sheet that has a year to a row."""
        long = columns.find_header(sheet, self.declaration.columns, reading)
        if "year" in long.columns and len(long.columns) > 1:
            first = [row for row in top_rows(sheet) if row > (long.header_row or 0)][:2]
            if all(_year(sheet.cell(row, long.columns["year"]), reading) for row in first):
                return None
        for top in top_rows(sheet):
            if years := _years(sheet, top, reading):
                below = range(top + 1, len(sheet.cells))
                rows = tuple(row for row in below if any(is_number(sheet.cell(row, column)) for column in years))
                return Layout(top, columns.headers_of(sheet, top), {}, rows, periods=tuple(years))
        return None

    def grid_table(self, sheet: Sheet, layout: Layout, reading: Reading, names: Collection[str]) -> Table:
        """One row for each segment and year. `names` are the folded names of the closing's segments."""
        table, top = self.declaration, layout.header_row or 0
        years = _years(sheet, top, reading)
        if reading.year is None and not all(YEAR.search(layout.heading(column)) for column in years):
            raise InputError(_("The years count from N. Give the valuation date first."), reading.place.at(top + 1))
        coming = {column: year for column, year in years.items() if year > (reading.year or 0)}
        across = _items_across(sheet, layout, table)
        found: _Places = {}
        for row, segment, item in _lines(sheet, layout, table, reading, names, bool(across)):
            columns.check_row_length(sheet, top, row, reading)
            for column, year in coming.items():
                if (key := across.get(column, _NOT_READ) if across else item) and not is_blank(sheet.cell(row, column)):
                    first = found.setdefault((segment, year), {}).setdefault(key, (row, column))
                    if first != (row, column):
                        text = _("“{item}” of {year} is given in row {row} already. Keep one, or choose a range.")
                        text = text.format(item=_(table.column(key).label), year=year, row=first[0] + 1)
                        raise InputError(text, reading.place.at(row + 1, layout.heading(column)))
        if not found:
            text = _(
                "No row gives an item of the plan for a year to come. Check the years, and name the rows: {items}."
            )
            items = ", ".join(_(one.label) for one in table.columns if not one.required)
            raise InputError(text.format(items=items), reading.place.at(top + 1))
        rows, used = map(set, zip(*(place for cells in found.values() for place in cells.values()), strict=True))
        skipped = [row for row in layout.rows if row not in rows and _years(sheet, row, reading) != years]
        columns.note_skipped_rows(sheet, skipped, reading)
        columns.note_ignored_columns(sheet, layout, {*range(layout.periods[0]), *used}, reading)
        columns.note_scale(sheet, top, reading)
        return _read(sheet, layout, table, reading, found)


READERS = (PlanReader(PLAN), PlanReader(FINANCE))
