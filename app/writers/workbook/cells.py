"""Workbooks, their sheets and the styles of their cells, for every workbook that Margelle makes."""

import re
from collections.abc import Iterable
from datetime import date
from io import BytesIO
from typing import Any, NamedTuple

import xlsxwriter

from app.files.exported.marks import EXPORT_CATEGORY

INK = "#1F4E5F"
_LONGEST_SHEET_NAME = 31
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_FIRST_DAY = date(1900, 3, 1)  # Excel's calendar is wrong before it
_PIXELS = 7  # of one digit


class Style(NamedTuple):
    """Its fields are XlsxWriter's properties of a format."""

    bold: bool = False
    italic: bool = False
    underline: bool = False
    font_strikeout: bool = False
    font_size: int = 0
    font_color: str = ""
    bg_color: str = ""
    align: str = ""
    valign: str = ""
    text_wrap: bool = False
    indent: int = 0
    num_format: str = ""
    top: int = 0
    top_color: str = ""
    border: int = 0
    border_color: str = ""
    quote_prefix: bool = False

    def but(self, **changes: Any) -> "Style":
        return self._replace(**changes)


PLAIN = Style()
TITLE = Style(bold=True, font_size=13, font_color=INK)
NOTE = Style(italic=True, font_size=9, font_color="#595959")
STRONG = Style(bold=True)
RULED = STRONG.but(top=1, top_color="#9DB4BC")
HEADER = Style(bold=True, font_color="#FFFFFF", bg_color=INK, align="left", valign="vcenter", text_wrap=True)


class _Formats(dict[Style, Any]):
    def __init__(self, book: Any) -> None:
        super().__init__({PLAIN: None})
        self._book = book

    def __missing__(self, style: Style) -> Any:
        self[style] = self._book.add_format({key: value for key, value in style._asdict().items() if value})
        return self[style]


class Workbook:
    def __init__(self, is_export: bool = True) -> None:
        """An export is marked, so that it is not taken for an input when it lies among them."""
        self._content = BytesIO()
        # In memory, so that her figures pass through no temporary file.
        self.native = xlsxwriter.Workbook(self._content, {"in_memory": True, "nan_inf_to_errors": True})
        self.native.set_properties({"author": "Margelle", "category": EXPORT_CATEGORY if is_export else ""})
        self.formats = _Formats(self.native)

    def add_sheet(self, title: str, grid_lines: bool = True) -> "Sheet":
        """The sheet takes the nearest name that Excel allows."""
        name = _cut(re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", title), _LONGEST_SHEET_NAME).strip("' ") or "_"
        taken = {"history", *(existing.casefold() for existing in self.native.sheetnames)}
        candidate, number = name, 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{_cut(name, _LONGEST_SHEET_NAME - 6)} ({number})"
        sheet = self.native.add_worksheet(candidate)
        if not grid_lines:
            sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return Sheet(self, sheet)

    def as_bytes(self) -> bytes:
        self.native.close()
        for sheet in self.native.worksheets():
            sheet.table.clear()  # a cycle would keep every cell in memory until the next collection
        return self._content.getvalue()


def _cut(name: str, length: int) -> str:
    """Excel counts in UTF-16, where some signs take two places."""
    return name.encode("utf-16-le", "replace")[: 2 * length].decode("utf-16-le", "ignore")


class Sheet:
    """Rows and columns count from 1, as in Excel. Those of `native`, XlsxWriter's worksheet, count from 0."""

    def __init__(self, workbook: Workbook, native: Any) -> None:
        self.workbook, self.native, self.formats = workbook, native, workbook.formats
        self.name: str = native.name

    @property
    def reference(self) -> str:
        """Its name in a formula or a link."""
        return "'" + self.name.replace("'", "''") + "'"

    def put(self, row: int, column: int, value: object, style: Style = PLAIN) -> None:
        """Text is always stored as text, whatever it starts with."""
        if value is None or value == "":
            self.native.write_blank(row - 1, column - 1, None, self.formats[style])
        elif isinstance(value, str):
            # With the prefix, it stays text when she edits the cell.
            style = style.but(quote_prefix=True) if value[0] in "=+-@" else style
            self.native.write_string(row - 1, column - 1, _CONTROL.sub(" ", value), self.formats[style])
        elif isinstance(value, bool):
            self.native.write_boolean(row - 1, column - 1, value, self.formats[style])
        elif not isinstance(value, date):
            self.native.write_number(row - 1, column - 1, value, self.formats[style])
        elif value < _FIRST_DAY:
            self.put(row, column, value.isoformat(), style)
        else:
            self.native.write_datetime(row - 1, column - 1, value, self.formats[style.but(num_format="yyyy-mm-dd")])

    def put_header(self, row: int, column: int, title: str, align: str = "left") -> None:
        self.put(row, column, title, HEADER.but(align=align))

    def put_formula(self, row: int, column: int, formula: str, result: float | str, style: Style) -> None:
        self.native.write_formula(row - 1, column - 1, formula, self.formats[style], result)

    def set_width(self, column: int, width: int, style: Style = PLAIN, last: int | None = None) -> None:
        """`style` is that of the cells that she will fill."""
        self.native.set_column_pixels(column - 1, (last or column) - 1, _PIXELS * width, self.formats[style])

    def set_widths(self, widths: Iterable[int]) -> None:
        """Of the columns from A on."""
        for column, width in enumerate(widths, start=1):
            self.set_width(column, width)

    def set_height(self, row: int, points: float) -> None:
        self.native.set_row(row - 1, points)

    def freeze(self, rows: int, columns: int = 0) -> None:
        self.native.freeze_panes(rows, columns)
