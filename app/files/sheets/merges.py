"""Cells merged down several rows, as pivot tables and pandas write a label that holds for each of them."""

from collections.abc import Iterable
from datetime import date

from app.files.sheets.cells import is_number, is_total
from app.files.sheets.formats.survey import Merge
from app.model.parsing import Cell, cell_text, is_blank
from app.model.periods import origin_period


def repeat_merged_labels(cells: list[list[Cell]], merges: Iterable[Merge]) -> None:
    """On the rows that have figures of their own. An amount is never repeated, since it would count twice."""
    repeated: list[tuple[list[Cell], int, Cell]] = []
    for (top, column), (bottom, _right) in merges:
        if top == bottom or top >= len(cells) or column >= len(cells[top]) or not _is_label(cells[top], column):
            continue
        for row in cells[top + 1 : bottom + 1]:
            if any(is_number(cell) or isinstance(cell, date) for cell in row) and not any(map(is_total, row)):
                repeated.append((row, column, cells[top][column]))
    for row, column, label in repeated:
        row.extend([""] * (column + 1 - len(row)))
        row[column] = label


def _is_label(row: list[Cell], column: int) -> bool:
    cell = row[column]
    if not is_number(cell):
        return not is_blank(cell)
    is_period = origin_period(cell_text(cell)) is not None and any(map(is_number, row[column + 1 :]))
    return is_period or all(map(is_blank, row[:column]))
