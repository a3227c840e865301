"""Cell ranges in a spreadsheet's notation."""

import re
from dataclasses import replace
from string import ascii_uppercase

from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.language import _
from app.model.errors import InputError


def column_letter(column: int) -> str:
    """A for 0."""
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + ascii_uppercase[last]


def column_index(letters: str) -> int:
    return sum((ascii_uppercase.index(letter) + 1) * 26**rank for rank, letter in enumerate(letters[::-1])) - 1


def range_name(top: int, left: int, bottom: int, right: int) -> str:
    return f"{column_letter(left)}{top + 1}:{column_letter(right)}{bottom + 1}"


def chosen_range(reading: Reading) -> tuple[slice, slice] | None:
    """The rows and columns of the `range` option. B4:H and B4 are open-ended."""
    text = reading.option("range")
    if text is None:
        return None
    corner = r"([A-Z]{1,3})([1-9]\d{0,8})?"
    match = re.fullmatch(rf"{corner}(?::{corner})?", re.sub(r"[$\s]", "", text).upper())
    if not match:
        raise InputError(_("“{text}” is not a range. Write it as B4:H10.").format(text=text), reading.place)
    left, top, right, bottom = match.groups()
    rows = slice(int(top or 1) - 1, int(bottom) if bottom else None)
    return rows, slice(column_index(left), column_index(right) + 1 if right else None)


def within_range(sheet: Sheet, reading: Reading) -> Sheet:
    """Cells outside the chosen range are emptied, so that the others keep their addresses."""
    chosen = chosen_range(reading)
    if chosen is None:
        return sheet
    rows, columns = chosen
    kept = [[*[None] * columns.start, *row[columns]] for row in sheet.cells[rows]]
    return replace(sheet, cells=[*[[]] * min(rows.start, len(sheet.cells)), *kept])
