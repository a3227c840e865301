"""The numbered columns of FinDatEx's tripartite template (TPT), and the values in them.

Managers word the headers freely. The numbers are the same in versions 5 to 7.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from math import isfinite
from typing import Any

from app.closing.funds.messages import FundNotices
from app.closing.investments.inputs.codes import split_cic
from app.files.reading import Reading
from app.files.sheets.cells import find_decimal_mark, is_error, is_not_available, is_number, is_total
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, check_row_length, headers_of, note_skipped_rows
from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import LARGEST_AMOUNT, Field
from app.model.parsing import Cell, cell_text, fold, is_blank, is_dash, parse_date, parse_number

FUND, CIC, INSTRUMENT, NAME, VALUE, WEIGHT = "1", "12", "14", "17", "24", "26"

_DATES = ("6", "7", "39")
_NUMBERED = re.compile(r"\s*0*(\d{1,4}[a-zA-Z]?)\s*[-_.:) ][\s_]*([^\W\d_].*)", re.DOTALL)
# Most texts: too long for a placeholder such as N/A, and with nothing to trim or clean.
_PLAIN_TEXT = re.compile(r"\w[ -~]{4,200}[!-~]", re.ASCII)
_SEARCHED = 20  # rows
_LEAST_COLUMNS = 4
_TEXT = Field("text", "", "")
_NEEDED = {FUND: N_("Fund's code"), CIC: N_("CIC")}


@lru_cache(maxsize=4096)
def _numbered(header: str) -> tuple[str, str] | None:
    match = _NUMBERED.fullmatch(header)
    return (match[1].lower(), match[2]) if match else None


def find_layout(sheet: Sheet) -> Layout | None:
    """Its columns go by their numbers. “1 month, 12 months, 24 months” has one wording, and is no TPT."""
    for row, cells in enumerate(sheet.cells[:_SEARCHED]):
        found = [(*one, index) for index, cell in enumerate(cells) if type(cell) is str and (one := _numbered(cell))]
        columns = {number: index for number, _words, index in reversed(found)}
        is_worded = len({words for _number, words, _index in found}) >= max(_LEAST_COLUMNS, len(found) / 2)
        # A table that merely numbers its columns has them all in turn.
        in_turn = all(number == str(rank) for rank, (number, _words, _index) in enumerate(found, 1))
        if is_worded and not in_turn and len(columns.keys() & {FUND, CIC, NAME, VALUE, WEIGHT}) >= 3:
            return Layout(row, headers_of(sheet, row), columns, tuple(range(row + 1, len(sheet.cells))))
    return None


class Columns:
    """The lines of one sheet, column by column. A value is None where the cell is blank, or the column absent."""

    def __init__(self, sheet: Sheet, layout: Layout, reading: Reading) -> None:
        self.layout, self.reading, self.file = layout, reading, sheet.file
        for number in _NEEDED.keys() - layout.columns.keys():
            text = _("This TPT file has no column {number} ({name}). Ask the manager for a complete file.")
            raise InputError(text.format(number=number, name=_(_NEEDED[number])), reading.place)
        self.rows = self._data_rows(sheet)
        lines = [sheet.cells[row] for row in self.rows]
        self._width = max(map(len, lines), default=0)
        # End to end, so that a column is a slice. Most of the template's are never asked for.
        self._cells: list[Cell] = []
        for line in lines:
            self._cells += line
            self._cells += [""] * (self._width - len(line))
        self._blank, self._empty = [None] * len(self.rows), [""] * len(self.rows)
        weights = {cell for number in (WEIGHT, VALUE) for cell in self._raw(number)[:200] if type(cell) is str}
        self._mark = find_decimal_mark(((cell, reading.place) for cell in weights), reading, sheet.separator)
        self._month_first = self._is_month_first()

    def _data_rows(self, sheet: Sheet) -> list[int]:
        layout, rows, skipped = self.layout, list[int](), list[int]()
        header, cic = sheet.cells[layout.header_row or 0], layout.columns[CIC]
        amounts = [layout.columns[number] for number in (WEIGHT, VALUE) if number in layout.columns]
        codes = {sheet.cell(row, cic) for row in layout.rows}
        codes = {code for code in codes if not is_blank(code) and not is_total(code)}
        for row in layout.rows:
            cells = sheet.cells[row]
            if len(cells) > len(header):
                check_row_length(sheet, layout.header_row or 0, row, self.reading)
            if cells == header:
                continue
            if row == layout.rows[0] and any(cells) and _describes_columns(sheet, row, cic, amounts):
                skipped.append(row)
            elif sheet.cell(row, cic) in codes:
                rows.append(row)
            elif not all(map(is_blank, cells)):
                is_aside = any(map(is_total, cells)) or all(is_blank(sheet.cell(row, one)) for one in amounts)
                (skipped if is_aside else rows).append(row)
        note_skipped_rows(sheet, skipped, self.reading)
        return rows

    def _raw(self, number: str) -> Sequence[Cell]:
        """Nothing for a column that is empty, as most of the template's are."""
        index = self.layout.columns.get(number, self._width)
        cells = self._cells[index :: self._width] if index < self._width else []
        return () if cells == self._empty else cells

    def values(self, number: str, read: Callable[[Cell], Any], plain: Iterable[Cell] = ()) -> list[Any]:
        """Each distinct cell is read once, unless it is `plain`. One not understood is blank, with a warning."""
        cells, unread = self._raw(number), set()
        known: dict[Cell, Any] = {cell: cell for cell in plain}
        for cell in set(cells) - known.keys():
            known[cell] = None
            if not _is_placeholder(cell):
                try:
                    known[cell] = read(cell)
                except InputError:
                    unread.add(cell)
        if unread:
            lines = tuple(row + 1 for row, cell in zip(self.rows, cells, strict=True) if cell in unread)
            column = self.layout.title(number)
            self.reading.note(FundNotices.fund_cells_unread, file=self.file, column=column, lines=lines[:50])
        return list(map(known.__getitem__, cells)) or self._blank

    def texts(self, number: str) -> list[Any]:
        distinct = set(cells := self._raw(number))
        plain = [cell for cell in distinct if type(cell) is str and _PLAIN_TEXT.fullmatch(cell)]
        if cells and len(plain) == len(distinct):
            return list(cells)
        return self.values(number, _TEXT.parse, plain)

    def numbers(self, number: str) -> list[Any]:
        cells: Sequence[Any] = self._raw(number)
        # A workbook's column mostly holds numbers and blanks alone, which need no reading one by one.
        if set(map(type, cells)) == {float} and sum(map(abs, cells)) <= LARGEST_AMOUNT:
            return list(cells)
        given = set(cells) - {""}
        if set(map(type, given)) == {float} and sum(map(abs, given)) <= LARGEST_AMOUNT:
            return [cell if type(cell) is float else None for cell in cells]
        return self.values(number, self._number)

    def days(self, number: str) -> list[Any]:
        return self.values(number, self._day)

    def flags(self, number: str, **meanings: bool) -> list[Any]:
        """`meanings` are by the first letters of the words that have one."""

        def read(cell: Cell) -> bool | None:
            return next((flag for start, flag in meanings.items() if fold(cell_text(cell)).startswith(start)), None)

        return self.values(number, read)

    def _number(self, cell: Cell) -> float:
        value = cell if type(cell) is float else None
        if type(cell) is str and self._mark == ".":
            with suppress(ValueError):
                value = float(cell)
        if value is None or not isfinite(value):
            value = parse_number(cell, self._mark)
        if abs(value) > LARGEST_AMOUNT:
            raise InputError(cell_text(cell))
        return value

    def _day(self, cell: Cell) -> date | None:
        """A perpetual bond is dated 9999, which a workbook may hold as its last day number."""
        if type(cell) is not date and (cell_text(cell).startswith(("9999", "2958465")) or "perp" in str(cell).lower()):
            return None
        day = cell if type(cell) is date else parse_date(cell, self._month_first)
        return None if day.year == date.max.year else day

    def _is_month_first(self) -> bool:
        """Each manager has its own order, which the file's date, at a month's end, gives away."""
        if order := self.reading.option("date_order"):
            return bool(order == "month_first")
        texts = {cell for number in _DATES for cell in self._raw(number) if type(cell) is str}
        doubtful = [text for text in texts if not _is_date(text, month_first=False)]
        if any(_is_date(text, month_first=True) for text in doubtful) and all(
            _is_date(text, month_first=True) for text in texts.difference(doubtful)
        ):
            self.reading.note(FundNotices.fund_dates_month_first, file=self.file)
            return True
        return False


def _describes_columns(sheet: Sheet, row: int, cic: int, amounts: Sequence[int]) -> bool:
    """A second header, of labels or units, has neither a CIC nor an amount."""
    has_amount = any(is_number(sheet.cell(row, one)) for one in amounts)
    return not has_amount and not split_cic(cell_text(sheet.cell(row, cic)))[1]


def _is_date(text: str, month_first: bool) -> bool:
    with suppress(InputError):
        return bool(parse_date(text, month_first))
    return False


def _is_placeholder(cell: Cell) -> bool:
    if type(cell) is not str:
        return cell is None
    text = cell.strip()
    # Most cells are ordinary words or numbers, which their length and first letter tell.
    if len(text) > 5 and text[0] != "#":
        return False
    return not text or is_not_available(text) or is_dash(text) or is_error(text)
