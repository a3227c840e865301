"""The totals around a grid. Those that are right need no warning, and those of the rows show increments."""

from collections.abc import Iterable

from app.files.sheets.cells import is_total
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout
from app.model.parsing import Cell, number_in


def total_column(sheet: Sheet, layout: Layout) -> int | None:
    """The one that adds up each row."""
    for column, header in layout.headers.items():
        if is_total(header) and all(
            _is_sum(sheet.cell(row, column), [sheet.cell(row, period) for period in layout.periods])
            for row in layout.rows
        ):
            return column
    return None


def adds_up_across(sheet: Sheet, layout: Layout) -> bool:
    return total_column(sheet, layout) is not None


def is_total_row(sheet: Sheet, layout: Layout, row: int) -> bool:
    """It says so, and adds up each column."""
    return any(map(is_total, sheet.cells[row][: layout.periods[0]])) and all(
        _is_sum(sheet.cell(row, column), [sheet.cell(origin, column) for origin in layout.rows])
        for column in layout.periods
    )


def _is_sum(total: Cell, cells: list[Cell]) -> bool:
    """With either decimal mark. Each amount may have been rounded to a unit."""
    return any(
        abs(_sum(cells, mark) - (stated := _sum([total], mark))) <= min(0.5 * len(cells), 1e-3 * abs(stated)) + 0.01
        and (stated or not any(_sum([cell], other) for cell in (total, *cells) for other in ".,"))
        for mark in ".,"
    )


def _sum(cells: Iterable[Cell], mark: str) -> float:
    numbers = (number_in(cell, mark) if isinstance(cell, str) else cell for cell in cells)
    return sum(number for number in numbers if isinstance(number, int | float))
