"""The balances of a ledger, such as a FEC. It is streamed, so its length costs time and no memory."""

from contextlib import suppress
from datetime import date

import numpy as np

from app.closing.books.inputs import account_number
from app.closing.books.messages import BooksNotices
from app.closing.books.readers.balances import Balance, no_side, side_of
from app.closing.books.readers.layout import BooksLayout
from app.engine.arrays import Amounts, Indices, Mask
from app.files.listings.batch_values import Numbers, Vocabulary, without_time
from app.files.listings.batches import Batch, batches
from app.files.reading import Reading
from app.files.sheets.cells import decimal_question, find_decimal_mark, is_total
from app.files.sheets.sheet import Sheet, chosen_range
from app.language import _
from app.model.errors import InputError
from app.model.parsing import parse_date

MOST_ACCOUNTS = 50_000
_SAMPLE = 2000
_NO_ACCOUNT, _NO_ENTRY = -1, -2
_NEVER = date.max.toordinal()


class Ledger:
    def __init__(self, sheet: Sheet, layout: BooksLayout, reading: Reading, cut_off: date | None) -> None:
        self._sheet, self._layout, self._reading, self._cut_off = sheet, layout, reading, cut_off
        self._keys = [key for key in ("debit", "credit", "balance") if key in layout.columns]
        sample = ((row, key) for row in layout.rows[:_SAMPLE] for key in self._keys)
        cells = ((sheet.cell(row, layout.columns[key]), layout.place(reading, row, key)) for row, key in sample)
        self._mark = find_decimal_mark(cells, reading, sheet.separator)
        self._numbers = Numbers(self._mark, lambda text: decimal_question(text, reading.place, reading))
        self._codes: dict[str, int] = {}
        self._accounts, self._sides = Vocabulary(self._code), Vocabulary(side_of)
        self._days = Vocabulary(self._day)
        self._names: dict[int, tuple[str, int]] = {}  # by code: the account's name and its first line
        self._late = 0

    def balances(self) -> tuple[dict[str, Balance], date | None]:
        """And the date of the last entry."""
        import pandas as pd

        rows = (chosen_range(self._reading) or (slice(0, None),))[0]
        start = max((self._layout.header_row or 0) + 1, rows.start)
        sums = {"amount": "sum", "lines": "sum", "first": "min", "last": "max"}
        whole = None
        for batch in batches(self._sheet, self._mark or ".", self._reading):
            codes, days, amounts = self._entries(batch.part(start, rows.stop))
            if len(codes):
                entries = pd.DataFrame({"amount": amounts, "lines": 1, "first": days, "last": days}, index=codes)
                whole = pd.concat([whole, entries]).groupby(level=0, sort=False).agg(sums)
        if self._late and self._cut_off:
            self._reading.note(BooksNotices.ledger_cut_off, lines=self._late, day=self._cut_off)
        if whole is None:
            raise InputError(_("The ledger has no entry up to the valuation date. Check both."), self._reading.place)
        numbers = list(self._codes)
        first, last = (date.fromordinal(int(day)) for day in (whole["first"].min(), whole["last"].max()))
        self._reading.note(
            BooksNotices.ledger_read, lines=int(whole["lines"].sum()), first=first, last=last, count=len(whole)
        )
        earliest = min((day for code, day in whole["first"].items() if numbers[code][0] in "67"), default=_NEVER)
        if last.toordinal() - earliest > 366:
            self._reading.note(BooksNotices.ledger_of_several_years, first=date.fromordinal(earliest), last=last)
        found = {
            numbers[code]: Balance(self._names[code][0], round(amount, 4), self._names[code][1])
            for code, amount in whole["amount"].items()
        }
        return dict(sorted(found.items())), last

    def _code(self, text: str) -> int:
        if text == self._layout.title("account") or is_total(text):
            return _NO_ENTRY
        if len(self._codes) > MOST_ACCOUNTS:
            message = _("There are more than {limit} accounts. Check which column holds them.")
            raise InputError(message.format(limit=MOST_ACCOUNTS), self._reading.place)
        return self._codes.setdefault(number, len(self._codes)) if (number := account_number(text)) else _NO_ACCOUNT

    def _day(self, text: str) -> int:
        with suppress(InputError):
            return parse_date(text, self._reading.option("date_order") == "month_first").toordinal()
        return 0

    def _entries(self, batch: Batch) -> tuple[Indices, Indices, Amounts]:
        columns = self._layout.columns
        if not len(batch.first):
            return np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0)
        codes = self._accounts.read(batch, *batch.fields(columns["account"]))
        starts, lengths = batch.fields(columns["entry_date"])
        days = self._days.read(batch, starts, without_time(batch, starts, lengths))
        # A total has neither an account nor a date.
        is_entry = (codes >= 0) | ((codes == _NO_ACCOUNT) & (days > 0))
        if self._sheet.separator:
            self._refuse_shifted(batch, is_entry)
        amounts = np.zeros(len(codes))
        for key in self._keys:
            own = self._numbers.read(batch, columns[key])
            self._refuse(
                batch, is_entry & np.isnan(own), key, _("“{text}” is not a number. Correct it or empty the cell.")
            )
            amounts += -own if key == "credit" else own
        is_entry &= amounts != 0
        self._refuse(batch, is_entry & (codes < 0), "account", _("This entry has no account. Correct that line."))
        text = _("“{text}” is not a date. Write it as 31/12/2026 or 2026-12-31.")
        self._refuse(batch, is_entry & (days == 0), "entry_date", text)
        if "balance" in columns and "side" in columns:
            sides = self._sides.read(batch, *batch.fields(columns["side"]))
            self._refuse(batch, is_entry & (sides == 0), "side", no_side("{text}", self._reading.place).text)
            amounts *= sides
        is_late = is_entry & (days > (self._cut_off.toordinal() if self._cut_off else _NEVER))
        self._late += int(is_late.sum())
        kept = np.flatnonzero(is_entry & ~is_late)
        if len(self._names) < len(self._codes):
            for code, index in zip(*np.unique(codes[kept], return_index=True), strict=True):
                if code not in self._names:
                    self._names[code] = self._cell(batch, kept[index], "label"), batch.line + int(kept[index])
        return codes[kept], days[kept], amounts[kept]

    def _cell(self, batch: Batch, index: int, key: str) -> str:
        cells, column = batch.cells(index), self._layout.columns.get(key)
        return " ".join(cells[column].split()) if column is not None and column < len(cells) else ""

    def _refuse(self, batch: Batch, faults: Mask, key: str, text: str) -> None:
        if faults.any():
            index = int(faults.argmax())
            place = self._layout.place(self._reading, batch.line + index - 1, key)
            raise InputError(text.format(text=self._cell(batch, index, key)[:60]), place)

    def _refuse_shifted(self, batch: Batch, is_entry: Mask) -> None:
        """A separator inside a label moves a debit into the column of credits."""
        width = len(self._sheet.cells[self._layout.header_row or 0])
        usual = max(width, int(np.median(batch.counts[is_entry])) if is_entry.any() else 0)
        text = _("The line has more cells than the others: a label probably holds the separator. Correct that line.")
        self._refuse(batch, is_entry & (batch.counts > usual), "account", text)
