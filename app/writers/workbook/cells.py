"""Writing cells and naming sheets, for every workbook that Margelle makes."""

import re
from collections.abc import Callable, Iterable
from copy import copy
from functools import partial
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

INK = "1F4E5F"
font = partial(Font, name="Calibri", size=11)
TITLE = font(bold=True, size=13, color=INK)
NOTE = font(italic=True, size=9, color="595959")
STRONG = font(bold=True)
RULE = Border(top=Side(style="thin", color="9DB4BC"))
_HEADER_FONT = font(bold=True, color="FFFFFF")
_HEADER_FILL = PatternFill("solid", fgColor=INK)
_LONGEST_SHEET_NAME = 31


def new_workbook() -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "Margelle"
    return workbook


def add_sheet(workbook: Workbook, title: str, grid_lines: bool = True) -> Worksheet:
    """The sheet takes the nearest name that Excel allows."""
    name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", title)[:_LONGEST_SHEET_NAME].strip("' ") or "_"
    taken = {"history", *(existing.casefold() for existing in workbook.sheetnames)}
    candidate, number = name, 1
    while candidate.casefold() in taken:
        number += 1
        candidate = f"{name[: _LONGEST_SHEET_NAME - 6]} ({number})"
    sheet: Worksheet = workbook.create_sheet(candidate)
    if not grid_lines:
        sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
    return sheet


def set_widths(sheet: Worksheet, widths: Iterable[int]) -> None:
    """Of the columns from A on."""
    for column, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def put(sheet: Worksheet, row: int, column: int, value: Any, **style: Any) -> None:
    """Text is always stored as text, whatever it starts with."""
    cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", value) if isinstance(value, str) else value)
    for name, setting in style.items():
        setattr(cell, name, setting)
    if isinstance(value, str):
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # so that it stays text when she edits the cell


class Pen:
    """Writes a sheet's cells. A style is set once and then copied: looking it up again takes most of the time."""

    def __init__(self, sheet: Worksheet, styling: Callable[..., dict[str, Any]], known: dict[Any, Any]) -> None:
        self.sheet, self._styling, self._known = sheet, styling, known

    def put(self, row: int, column: int, value: Any, style: tuple[Any, ...]) -> None:
        cell: Any = self.sheet.cell(row, column)
        if style in self._known:
            cell._style = copy(self._known[style])
        else:
            put(self.sheet, row, column, None, **self._styling(*style))
            self._known[style] = copy(cell._style)
        if value is not None:
            put(self.sheet, row, column, value)


def put_header(sheet: Worksheet, row: int, column: int, title: str, align: str = "left") -> None:
    alignment = Alignment(horizontal=align, vertical="center", wrap_text=True)
    put(sheet, row, column, title, font=_HEADER_FONT, fill=_HEADER_FILL, alignment=alignment)


def as_bytes(workbook: Workbook) -> bytes:
    content = BytesIO()
    workbook.save(content)
    return content.getvalue()
