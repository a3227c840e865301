"""A sheet written from top to bottom, which gives back the address of each cell that it writes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter, quote_sheetname

from app.writers.workbook import cells

AMOUNT, FACTOR, PERCENT, PLAIN = "#,##0.00", "0.000000", "0.000 %", "General"
_GIVEN = cells.font(color="1F4FD8")
_LIVE = cells.font()
_TEXT = Alignment(horizontal="left", indent=1)
_WIDTH, _LINE_HEIGHT = 16, 15


@dataclass(frozen=True)
class Formula:
    """Only this becomes a formula. A plain string stays text, whoever wrote it."""

    text: str


@dataclass(frozen=True)
class AuditRow:
    """The cells of one row, after its label. `line[0]` is the address of the first."""

    sheet: str
    row: int
    length: int

    def __getitem__(self, index: int) -> str:
        return f"{self.sheet}!{self.near(index)}"

    def near(self, index: int) -> str:
        """For a formula on the same sheet."""
        return f"{get_column_letter(index + 2)}{self.row}"

    def span(self, first: int = 0, last: int | None = None, near: bool = False) -> str:
        return f"{self.near(first) if near else self[first]}:{self.near(self.length - 1 if last is None else last)}"


def down(lines: Sequence[AuditRow], index: int) -> str:
    """One column of consecutive lines, for a formula on their sheet."""
    return f"{lines[0].near(index)}:{lines[-1].near(index)}"


def formulas(count: int, text: Callable[[int], str]) -> list[Formula]:
    return [Formula(text(index)) for index in range(count)]


class AuditSheet:
    def __init__(self, workbook: Workbook, title: str) -> None:
        self._sheet = cells.add_sheet(workbook, title)
        self._sheet.column_dimensions["A"].width = 46
        self._sheet.sheet_format.defaultColWidth = _WIDTH
        self._sheet.freeze_panes = "B1"
        self._row = 0

    def next(self, length: int = 1) -> AuditRow:
        """Where the next line will stand, for a formula that reads its own row."""
        return AuditRow(quote_sheetname(self._sheet.title), self._row + 1, length)

    def title(self, text: str, note: str = "") -> None:
        self._row += 1 + bool(self._row)
        cells.put(self._sheet, self._row, 1, text, font=cells.TITLE)
        if note:
            self.note(note)

    def note(self, text: str) -> None:
        self._row += 1
        cells.put(self._sheet, self._row, 1, text, font=cells.NOTE)

    def header(self, label: str, titles: Iterable[object]) -> None:
        self._row += 1
        cells.put_header(self._sheet, self._row, 1, label)
        texts = [str(title) for title in titles]
        for column, text in enumerate(texts, start=2):
            cells.put_header(self._sheet, self._row, column, text, "right")
        lines = max((len(wrap(text, _WIDTH - 2)) for text in texts), default=1)
        self._sheet.row_dimensions[self._row].height = _LINE_HEIGHT * max(lines, 1)

    def line(self, label: str, values: Iterable[Any], form: str | list[str] = AMOUNT, strong: bool = False) -> AuditRow:
        """A number that is given is blue, and a formula black. None and NaN leave the cell empty."""
        contents = list(values)
        line = self.next(len(contents))
        self._row += 1
        cells.put(self._sheet, self._row, 1, label, font=cells.STRONG if strong else _LIVE)
        for index, value in enumerate(contents):
            number_format = form if isinstance(form, str) else form[index]
            if isinstance(value, Formula):
                cell = self._sheet.cell(self._row, index + 2, "=" + value.text)
                cell.number_format, cell.font = number_format, cells.STRONG if strong else _LIVE
            elif isinstance(value, str):
                cells.put(self._sheet, self._row, index + 2, value, alignment=_TEXT)
            elif value is not None and value == value:
                cells.put(self._sheet, self._row, index + 2, float(value), number_format=number_format, font=_GIVEN)
        return line

    def cell(self, label: str, value: float | Formula, form: str = AMOUNT, strong: bool = False) -> str:
        return self.line(label, [value], form, strong)[0]
