"""The dates of a member listing, some of which give only a month or a year."""

import re
from collections import Counter
from datetime import date, timedelta

import numpy as np

from app.engine.arrays import Indices
from app.files.listings.batch_values import Vocabulary, without_time
from app.files.listings.batches import Batch
from app.files.sheets.cells import is_not_available
from app.model.errors import InputError
from app.model.parsing import fold, is_dash, month_named, parse_date

WHOLE, NO_DAY, NO_MONTH, EMPTY, UNREADABLE, NO_CENTURY = range(6)
EPOCH = date(1970, 1, 1)

_KINDS = 8
_EXCEL_EPOCH = date(1899, 12, 30)
_YEAR = r"(1[89]\d\d|20\d\d)"
_UNKNOWN = r"(?:0{1,2}|99|xx|jj|mm|dd)"
_ONLY_YEAR = re.compile(rf"(?:{_UNKNOWN} ?){{0,2}}{_YEAR}(?: ?{_UNKNOWN}){{0,2}}")
_ONLY_MONTH = re.compile(rf"(?:{_UNKNOWN} ?)?(\d\d?|[a-z]+) ?{_YEAR}|{_YEAR} ?(\d\d?)(?: ?{_UNKNOWN})?")
_SHORT_YEAR = re.compile(r"\d\d? (?:\d\d?|[a-z]+) \d\d")
# What systems write for no date: zeros, or the first day that they know.
_NO_DATE = re.compile(r"[0 ]*|0?[01] 0?1 (?:1900|0001)|(?:1900|0001) ?01 ?0[01]|3[01] 12 1899|1899 12 3[01]|9{8}")
_FIRST_DAYS = (np.arange(12 * 300 + 1) - 12 * 69).astype("M8[M]").astype("M8[D]").astype(np.int64)  # from 1901


class MemberDates:
    def __init__(self, month_first: bool) -> None:
        self._month_first = month_first
        self._vocabulary = Vocabulary(self._meaning)
        self.orders = Counter[str]()  # which order the dates allow: its own, the other, or either

    def read(self, batch: Batch, column: int | None) -> tuple[Indices, Indices]:
        """The number of each day, and its kind."""
        days, kinds = np.zeros(len(batch.first), np.int64), np.full(len(batch.first), EMPTY)
        if column is None:
            return days, kinds
        starts, lengths = batch.fields(column)
        lengths = without_time(batch, starts, lengths)
        usual = np.flatnonzero(lengths == 10)
        days[usual], kinds[usual] = self._usual(batch, starts[usual])
        others = np.flatnonzero((lengths > 0) & (kinds != WHOLE))
        days[others], kinds[others] = np.divmod(self._vocabulary.read(batch, starts[others], lengths[others]), _KINDS)
        return days, kinds

    def _usual(self, batch: Batch, starts: Indices) -> tuple[Indices, Indices]:
        """31/12/1950 and 1950-12-31. A century holds too many dates for Python to read each."""
        letters = np.array([batch.bytes[starts + offset] for offset in range(10)])
        digits, is_mark = (letters - np.uint8(48)).astype(np.int32), (letters >= ord("-")) & (letters <= ord("/"))
        pairs = 10 * digits[:-1] + digits[1:]
        year_first, year_last = is_mark[4] & is_mark[7], is_mark[2] & is_mark[5]
        day, month = (pairs[3], pairs[0]) if self._month_first else (pairs[0], pairs[3])
        day, month = np.where(year_first, pairs[8], day), np.where(year_first, pairs[5], month)
        months = 12 * (np.where(year_first, 100 * pairs[0] + pairs[2], 100 * pairs[6] + pairs[8]) - 1901) + month - 1
        valid = (year_first | year_last) & ((digits < 10).sum(axis=0) == 8) & (month >= 1) & (month <= 12)
        valid &= (day >= 1) & (months >= 0) & (months < len(_FIRST_DAYS) - 1)
        days = _FIRST_DAYS[months * valid] + day - 1
        valid &= days < _FIRST_DAYS[months * valid + 1]
        self.orders["own"] += int((valid & year_last & (day > 12)).sum())
        self.orders["either"] += int((valid & year_last & (day <= 12) & (day != month)).sum())
        return days, np.where(valid, WHOLE, UNREADABLE)

    def _meaning(self, text: str) -> int:
        day, kind = self._date(text)
        return _KINDS * ((day or EPOCH) - EPOCH).days + kind

    def _date(self, text: str) -> tuple[date | None, int]:
        words = fold(re.sub(r"[ T]00:00.*|(?<=^\d{4})[.,]0+$", "", text))
        if _NO_DATE.fullmatch(words) or is_dash(text) or is_not_available(text):
            return None, EMPTY
        if found := _ONLY_YEAR.fullmatch(words):
            return date(int(found[1]), 7, 1), NO_MONTH
        if re.fullmatch(r"[3-9]\d{3}", words):  # a spreadsheet's day number, before 1927
            return _EXCEL_EPOCH + timedelta(days=int(words)), WHOLE
        if not re.fullmatch(r"\d{5}(?: \d+)?", words) and (found := _ONLY_MONTH.fullmatch(words)):
            name = found[1] or found[4]
            month = int(name) if name.isdigit() else month_named(name) or 0
            return (date(int(found[2] or found[3]), month, 15), NO_DAY) if 1 <= month <= 12 else (None, UNREADABLE)
        if _SHORT_YEAR.match(words) and not re.search(r"\d{4}", words):
            return None, NO_CENTURY
        own, other = (_parsed(text, month_first) for month_first in (self._month_first, not self._month_first))
        if own != other:
            self.orders["other" if own is None else "own" if other is None else "either"] += 1
        return own, WHOLE if own else UNREADABLE


def _parsed(text: str, month_first: bool) -> date | None:
    try:
        return parse_date(text, month_first)
    except InputError:
        return None
