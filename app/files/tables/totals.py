"""The rows of totals that the rows above them add up to, and whose loss is therefore none."""

from collections.abc import Sequence
from math import isclose, nan

from app.files.sheets.cells import is_number, is_total
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout
from app.model.fields import Amount, Number, Rate
from app.model.parsing import Cell, cell_text, number_in

_ROUNDING = 1e-5
_MOST_TOTALS = 100


def agreed_totals(sheet: Sheet, layout: Layout, skipped: Sequence[int]) -> list[int]:
    """Each is the sum of all the rows above it, or of those since the last row that was set aside."""
    totals = [row for row in skipped if any(map(is_total, sheet.cells[row]))][:_MOST_TOTALS]
    agreed = []
    for total in totals:
        start = max((row for row in skipped if row < total), default=0)
        above = [row for row in layout.rows if row < total]
        spans = above, [row for row in above if row > start]
        if any(_adds_up(sheet, layout, rows, total, mark) for rows in spans if rows for mark in ".,"):
            agreed.append(total)
    return agreed


def _adds_up(sheet: Sheet, layout: Layout, rows: Sequence[int], total: int, mark: str) -> bool:
    """Every amount that it gives must. Its other numbers may be averages, so they count only where they agree."""
    found = False
    for field in layout.fields:
        if field.key not in layout.columns or not isinstance(field, Number) or isinstance(field, Rate):
            continue
        column = layout.columns[field.key]
        if is_number(cell := sheet.cell(total, column)):
            stated = _number(cell, mark)
            agrees = isclose(stated, sum(_number(sheet.cell(row, column), mark) for row in rows), rel_tol=_ROUNDING)
            if isinstance(field, Amount) and not agrees:
                return False
            found |= agrees and stated != 0
    return found


def _number(cell: Cell, mark: str) -> float:
    """NaN, which agrees with nothing, for a number that is written with the other mark."""
    if isinstance(cell, int | float):
        return float(cell)
    found = number_in(cell_text(cell), mark)
    return found if found is not None else nan if is_number(cell) else 0.0
