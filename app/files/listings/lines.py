"""The lines of a claims listing: those that are accepted, and an account of all the others."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.files.limits import check_segments
from app.files.listings.batch_values import Keys, Numbers, Vocabulary, field_keys, mixed, without_time
from app.files.listings.batches import Batch, batches
from app.files.listings.columns import period_in
from app.files.listings.grain import GRAIN_MONTHS
from app.files.listings.repeats import RepeatedLines
from app.files.messages import REJECTIONS, ReadingNotices
from app.files.reading import Reading
from app.files.sheets.cells import decimal_question, find_decimal_mark, is_error, is_total
from app.files.sheets.sheet import Sheet, chosen_range
from app.files.tables.columns import Layout, filled
from app.language import _
from app.model.errors import InputError
from app.model.fields import LARGEST_AMOUNT
from app.model.parsing import fold, parse_date

FIRST_DAY, LAST_DAY = date(1950, 1, 1), date(2100, 12, 31)
MOST_LISTED = 10_000  # rejected lines for each reason; all are counted

_NO_DATE = -1
_SAMPLE = 2000
_AMOUNTS = ("amount", "recovery", "case_reserve")


@dataclass(frozen=True, eq=False)
class Lines:
    segments: Indices
    occurred: Indices  # days from FIRST_DAY
    booked: Indices
    paid: Amounts  # net of recoveries; NaN for an empty running total
    reserves: Amounts  # NaN for an empty cell
    claims: Keys | None


@dataclass
class Tally:
    lines: int = 0
    amount: float = 0.0

    def add(self, amounts: Amounts) -> None:
        self.lines += len(amounts)
        self.amount += float(np.nansum(amounts))


class ListingLines:
    """Iterate once; then the tallies are complete."""

    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        reading: Reading,
        cut_off: date | None,
        by_claim: bool,
        running: bool = False,
    ) -> None:
        """With `running`, the amounts are each claim's totals so far."""
        self._running = running
        self._sheet, self._layout, self._reading, self._by_claim = sheet, layout, reading, by_claim
        self._last_day = ((cut_off or LAST_DAY) - FIRST_DAY).days
        self._month_first = reading.option("date_order") == "month_first"
        self._months = GRAIN_MONTHS[reading.option("grain") or "year"]
        sample = layout.rows[:_SAMPLE] if sheet.separator else layout.rows
        cells = (sheet.cell(row, layout.columns[key]) for key in _AMOUNTS if key in layout.columns for row in sample)
        self._mark = find_decimal_mark(((cell, reading.place) for cell in cells), reading, sheet.separator)
        self._mark = self._mark or (None if sheet.separator else ".")
        doubt = partial(decimal_question, place=reading.place, reading=reading)
        self._numbers = {key: Numbers(self._mark, doubt) for key in _AMOUNTS if key in layout.columns}
        self._occurred = Vocabulary(lambda text: self._day(text, at_end=False))
        self._booked = Vocabulary(lambda text: self._day(text, at_end=True))
        self._segments = Vocabulary(self._segment)
        self._width = usual_width(sheet, layout, sample, reading)
        self._recovery_sign = 0.0
        self._orders = Counter[str]()
        self._repeats = RepeatedLines()
        self.coarsest = {
            False: 1,
            True: 1,
        }  # months: of the periods that stand for occurrence dates, and for payment dates
        self.names: dict[str, str] = {}  # of the segments, by their folded form
        self.read, self.later, self.rejected = Tally(), Tally(), Tally()
        self.recoveries = 0.0
        self.totals: list[float] = []  # as the file's own lines of totals give them
        self.reasons = Counter[str]()
        self.listed: dict[str, list[tuple[int, str]]] = {reason: [] for reason in REJECTIONS}

    def __iter__(self) -> Iterator[Lines]:
        chosen = chosen_range(self._reading)
        for whole in batches(self._sheet, self._mark or ".", self._reading):
            batch = whole.part((self._layout.header_row or 0) + 1, chosen[0].stop if chosen else None)
            if len(batch.first):
                yield self._accepted(batch)
            check_date_order(self._orders, self._reading, at_end=False)
        check_date_order(self._orders, self._reading, at_end=True)
        self._repeats.note(self._reading)
        for key, numbers in self._numbers.items():
            for text in numbers.placeholders:
                self._reading.note(ReadingNotices.placeholder_blank, text=text, column=self._layout.title(key))

    def _day(self, text: str, at_end: bool) -> int:
        if period := period_in(text):
            start, months = period
            year, month = divmod(start + months * at_end, 12)
            edge = date(year, month + 1, 1) - timedelta(days=at_end)
            fits = self._months % months == 0 and FIRST_DAY <= edge <= LAST_DAY
            self.coarsest[at_end] = max(self.coarsest[at_end], months * fits)
            return (edge - FIRST_DAY).days if fits else _NO_DATE
        days = []
        for month_first in (self._month_first, not self._month_first):
            try:
                day = parse_date(text, month_first)
            except InputError:
                days.append(_NO_DATE)
            else:
                days.append((day - FIRST_DAY).days if FIRST_DAY <= day <= LAST_DAY else _NO_DATE)
        if days[0] != days[1]:
            self._orders["other" if days[0] < 0 else "own" if days[1] < 0 else "either"] += 1
        return days[0]

    def _segment(self, text: str) -> int:
        if not fold(text) or is_error(text):
            return -1
        self.names.setdefault(fold(text), text)
        check_segments(len(self.names), self._reading.place)
        return list(self.names).index(fold(text))

    def _accepted(self, batch: Batch) -> Lines:
        columns, count = self._layout.columns, len(batch.first)
        occurred, booked = (
            dates.read(batch, starts, without_time(batch, starts, lengths))
            for dates, key in ((self._occurred, "occurrence_date"), (self._booked, "payment_date"))
            for starts, lengths in [batch.fields(columns[key])]
        )
        amounts, recoveries, reserves = (
            self._numbers[key].read(batch, columns[key]) if key in columns else np.zeros(count) for key in _AMOUNTS
        )
        segments = np.zeros(count, np.intp)
        if "segment" in columns:
            starts, lengths = batch.fields(columns["segment"])
            segments = self._segments.read(batch, starts, lengths * ((occurred >= 0) & (booked >= 0)))
        cut_short = (batch.counts <= columns["amount"]) & bool(self._sheet.separator)
        faults = {
            "rejected_shifted": batch.counts > (self._width or np.inf),
            "rejected_occurrence": occurred < 0,
            "rejected_payment": booked < 0,
            "rejected_amount": cut_short | ~(np.abs(amounts) + np.abs(recoveries) + np.abs(reserves) < LARGEST_AMOUNT),
            "rejected_segment": segments < 0,
            "rejected_order": booked < occurred,
        }
        faulty = np.logical_or.reduce(list(faults.values()))
        if faulty.any():
            self._set_aside(batch, faults, np.where(np.abs(amounts) < LARGEST_AMOUNT, amounts, 0.0))
        self.read.add(amounts[~faulty])
        self.later.add(amounts[~faulty & (booked > self._last_day)])
        kept = np.flatnonzero(~faulty & (booked <= self._last_day))
        recoveries = self._as_received(recoveries[kept])
        if "case_reserve" in columns:
            reserves[self._numbers["case_reserve"].empty] = np.nan
        claims = self._claims(batch)[kept] if self._by_claim else None
        if self._running:
            amounts[self._numbers["amount"].empty] = np.nan
        else:
            self._repeats.add(batch, kept, occurred[kept] << 16 | booked[kept], amounts[kept])
        return Lines(segments[kept], occurred[kept], booked[kept], amounts[kept] - recoveries, reserves[kept], claims)

    def _as_received(self, recoveries: Amounts) -> Amounts:
        """Some systems sign recoveries as negative payments."""
        if not self._recovery_sign and (total := recoveries.sum()):
            self._recovery_sign = float(np.sign(total))
            if total < 0:
                self._reading.note(ReadingNotices.recoveries_signed)
        self.recoveries += self._recovery_sign * float(recoveries.sum())
        return (self._recovery_sign or 1.0) * recoveries

    def _claims(self, batch: Batch) -> Keys:
        """A line without a number is a claim by itself."""
        own = mixed(np.zeros(len(batch.first), np.uint64), batch.line + np.arange(len(batch.first)))
        if "claim_number" not in self._layout.columns:
            return own
        starts, lengths = batch.fields(self._layout.columns["claim_number"])
        return np.where(lengths > 0, field_keys(batch, starts, lengths), own)

    def _set_aside(self, batch: Batch, faults: dict[str, np.ndarray], amounts: Amounts) -> None:
        sizes = batch.marks[batch.first + batch.counts] - batch.marks[batch.first]
        left = sizes > batch.counts  # not only separators
        for index in np.flatnonzero(left & faults["rejected_occurrence"] & faults["rejected_payment"])[:MOST_LISTED]:
            cells = batch.cells(index)
            if any(map(is_total, cells)):
                self.totals.append(float(amounts[index]))
            left[index] = holds_data(cells, self._sheet, self._layout)
        self.read.add(amounts[left & np.logical_or.reduce(list(faults.values()))])
        for reason, fault in faults.items():
            lines = np.flatnonzero(left & fault)
            left[lines] = False
            self.rejected.add(amounts[lines])
            self.reasons[reason] += len(lines)
            for index in lines[: MOST_LISTED - len(self.listed[reason])].tolist():
                self.listed[reason].append((batch.line + index, " | ".join(batch.cells(index))[:200]))


def usual_width(sheet: Sheet, layout: Layout, sample: tuple[int, ...], reading: Reading) -> int | None:
    """Lines may all end with a separator that the header lacks."""
    if not sheet.separator or reading.stated("range"):
        return None
    header, rows = sheet.cells[layout.header_row or 0], (sheet.cells[row] for row in sample)
    widths = Counter(len(row) for row in rows if not filled(row[len(header) :]))
    return max([len(header), *(width for width, _count in widths.most_common(1))])


def holds_data(cells: list[str], sheet: Sheet, layout: Layout) -> bool:
    """It is not empty, a total, or the header again."""
    header = [str(cell).strip() for cell in filled(sheet.cells[layout.header_row or 0]).values()]
    return any(cells) and [cell for cell in cells if cell] != header and not any(map(is_total, cells))


def check_date_order(orders: Counter[str], reading: Reading, at_end: bool) -> None:
    """`orders` counts the dates that allow only their own order, only the other, or either."""
    if reading.stated("date_order"):
        return
    if orders["other"] > orders["own"] and (at_end or orders["other"] > 50):
        text = _("Some dates can only be read with the month first. Give the order of the dates.")
        raise reading.question("date_order", text)
    if at_end and orders["either"] and not orders["own"]:
        reading.note(ReadingNotices.day_first_assumed)
