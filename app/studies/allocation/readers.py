"""Tables of two names and a number, laid out as a grid: a correlation matrix, or observations side by side."""

from collections.abc import Collection
from itertools import pairwise

from app.files.reader import Reader
from app.files.reading import UNSTATED, Reading
from app.files.sheets.cells import find_decimal_mark, is_number, is_total, is_words
from app.files.sheets.sheet import Sheet
from app.files.tables import columns as layouts
from app.files.tables.columns import Layout
from app.files.tables.rows import read_value
from app.model.fields import Value
from app.model.parsing import cell_text, fold, is_blank, is_dash
from app.model.tables import Table
from app.studies.allocation.inputs import CORRELATIONS, OBSERVATIONS


class CrossedReader(Reader):
    could_hold = Reader.has_columns  # too many sheets would pass for a grid

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        """None for a sheet that has the table's own columns."""
        columns = self.declaration.columns
        if len(layouts.find_header(sheet, columns, UNSTATED).columns) == len(columns):
            return None
        tops = layouts.top_rows(sheet)
        for top, below in pairwise(tops[:10]):
            left, headers = min(layouts.filled(sheet.cells[below])), layouts.headers_of(sheet, top)
            across = tuple(
                column
                for column, header in headers.items()
                if column > left
                and not is_total(header)
                and any(is_number(sheet.cell(row, column)) for row in range(top + 1, len(sheet.cells)))
            )
            rows = tuple(
                row
                for row in range(top + 1, len(sheet.cells))
                if not is_total(sheet.cell(row, left)) and any(is_number(sheet.cell(row, column)) for column in across)
            )
            names = [cell_text(sheet.cell(row, left)) for row in rows]
            shared = set(map(fold, filter(is_words, names))) & {fold(headers[column]) for column in across}
            is_square = self.declaration is not CORRELATIONS or bool(shared)
            if len(across) > 1 and is_square and all(names) and 1 < len(names) == len(set(names)):
                return Layout(top, headers, {columns[0].key: left}, rows, periods=across)
        return None

    def grid_table(self, sheet: Sheet, layout: Layout, reading: Reading, names: Collection[str]) -> Table:
        """One row for each filled cell. Periods may run down or across."""
        first, second, amount = self.declaration.columns
        top, left = layout.header_row or 0, layout.columns[first.key]
        down, across = (first, second)
        if self.declaration is OBSERVATIONS and all(is_words(sheet.cell(top, column)) for column in layout.periods):
            down, across = second, first
        for row in layout.rows:
            layouts.check_row_length(sheet, top, row, reading)
        layouts.note_ignored_columns(sheet, layout, (left, *layout.periods), reading)
        layouts.note_other_rows(sheet, layout, reading)
        cells = {
            (row, column): (cell, reading.place.at(row + 1, layout.heading(column)))
            for row in layout.rows
            for column in layout.periods
            if not is_blank(cell := sheet.cell(row, column)) and not is_dash(cell)
        }
        mark = find_decimal_mark(cells.values(), reading, sheet.separator)
        rows: list[dict[str, Value]] = []
        lines = []
        for (row, column), (cell, place) in cells.items():
            if (value := read_value(amount, cell, mark, place, reading)) is not None:
                name = " ".join(cell_text(sheet.cell(row, left)).split())
                rows.append({down.key: name, across.key: layout.heading(column), amount.key: value})
                lines.append(row + 1)
        return Table(self.declaration, tuple(rows), sheet.file, tuple(lines))


READERS = (CrossedReader(CORRELATIONS), CrossedReader(OBSERVATIONS))
