"""A sheet written from top to bottom, which gives back the address of each cell that it writes."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from app.writers.audit.evaluation import Address, Calculator
from app.writers.audit.evaluation import Formula as Formula
from app.writers.workbook import cells

AMOUNT, FACTOR, PERCENT, PLAIN = "#,##0.00", "0.000000", "0.000 %", "General"
_GIVEN = "#1F4FD8"
_TEXT = cells.Style(align="left", indent=1)
_LABEL_WIDTH, _WIDTH, _LINE_HEIGHT = 46, 16, 15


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
        return f"{xl_col_to_name(index + 1)}{self.row}"

    def span(self, first: int = 0, last: int | None = None, near: bool = False) -> str:
        return f"{self.near(first) if near else self[first]}:{self.near(self.length - 1 if last is None else last)}"


def down(lines: Sequence[AuditRow], index: int) -> str:
    """One column of consecutive lines, for a formula on their sheet."""
    return f"{lines[0].near(index)}:{lines[-1].near(index)}"


def formulas(count: int, text: Callable[[int], str]) -> list[Formula]:
    return [Formula(text(index)) for index in range(count)]


class AuditBook:
    """Formulas are written last, when every cell that they read is known."""

    def __init__(self) -> None:
        self.workbook = cells.Workbook()
        self.contents: dict[Address, float | Formula] = {}
        self.formulas: list[tuple[cells.Sheet, Address, Formula, cells.Style]] = []

    def as_bytes(self) -> bytes:
        calculator = Calculator(self.contents)
        for sheet, address, formula, style in self.formulas:
            result = calculator.value(address) or 0.0
            sheet.put_formula(*address[1:], formula.text, result if math.isfinite(result) else "#NUM!", style)
        return self.workbook.as_bytes()


class AuditSheet:
    def __init__(self, book: AuditBook, title: str) -> None:
        self._book, self._sheet = book, book.workbook.add_sheet(title)
        self._sheet.set_width(1, _LABEL_WIDTH)
        self._sheet.freeze(0, 1)
        self._row, self._columns = 0, 1

    def next(self, length: int = 1) -> AuditRow:
        """Where the next line will stand, for a formula that reads its own row."""
        return AuditRow(self._sheet.reference, self._row + 1, length)

    def title(self, text: str, note: str = "") -> None:
        self._row += 1 + bool(self._row)
        self._sheet.put(self._row, 1, text, cells.TITLE)
        if note:
            self.note(note)

    def note(self, text: str) -> None:
        self._row += 1
        self._sheet.put(self._row, 1, text, cells.NOTE)

    def header(self, label: str, titles: Iterable[object]) -> None:
        self._row += 1
        self._sheet.put_header(self._row, 1, label)
        texts = [str(title) for title in titles]
        self._widen(len(texts))
        for column, text in enumerate(texts, start=2):
            self._sheet.put_header(self._row, column, text, "right")
        lines = max((len(wrap(text, _WIDTH - 2)) for text in texts), default=1)
        self._sheet.set_height(self._row, _LINE_HEIGHT * max(lines, 1))

    def line(self, label: str, values: Iterable[Any], form: str | list[str] = AMOUNT, strong: bool = False) -> AuditRow:
        """A number that is given is blue, and a formula black. None and NaN leave the cell empty."""
        contents, sheet, book = list(values), self._sheet, self._book
        line = self.next(len(contents))
        self._row += 1
        self._widen(len(contents))
        sheet.put(self._row, 1, label, cells.Style(bold=strong))
        for column, value in enumerate(contents, start=2):
            address, shown = (line.sheet, self._row, column), form if isinstance(form, str) else form[column - 2]
            if isinstance(value, Formula):
                book.contents[address] = value
                book.formulas.append((sheet, address, value, cells.Style(bold=strong, num_format=shown)))
            elif isinstance(value, str):
                sheet.put(self._row, column, value, _TEXT)
            elif value is not None and value == value:
                book.contents[address] = float(value)
                sheet.put(self._row, column, float(value), cells.Style(font_color=_GIVEN, num_format=shown))
        return line

    def cell(self, label: str, value: float | Formula, form: str = AMOUNT, strong: bool = False) -> str:
        return self.line(label, [value], form, strong)[0]

    def _widen(self, length: int) -> None:
        if length >= self._columns:
            self._sheet.set_width(self._columns + 1, _WIDTH, last=length + 1)
            self._columns = length + 1
