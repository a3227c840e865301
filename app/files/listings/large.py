"""The large claims of a listing of payments, each with its history."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.files.listings.batch_values import Keys
from app.files.listings.batches import Batch
from app.files.listings.columns import are_running_totals, checked_claims_layout
from app.files.listings.lines import FIRST_DAY, ListingLines
from app.files.listings.sums import ListingSums, Movements, claim_keys
from app.files.listings.triangles import are_balances, carries_over, note_rejections
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet
from app.files.sheets.unseen import with_dates
from app.files.tables.columns import check_columns
from app.language import _
from app.model.errors import InputError
from app.model.periods import month_of, origin_label

MOST_CLAIMS = 20_000


@dataclass(frozen=True, eq=False)
class ListedClaim:
    segment: str  # "" where the listing names none
    number: str
    occurred: date | str  # its day, or the period that the listing gives for it
    first_month: int
    months: Indices  # of its lines
    paid: Amounts  # after each line
    reserves: Amounts


@dataclass(frozen=True)
class LargeListing:
    claims: list[ListedClaim]
    segments: list[str]  # all that the listing holds, with a large claim or without
    has_reserves: bool


def large_claims_of(sheet: Sheet, reading: Reading, cut_off: date, threshold: float) -> LargeListing:
    """The listing is read twice, so that only the large claims' numbers are ever held."""
    layout = checked_claims_layout(sheet, reading)
    check_columns(sheet, layout, reading)
    if "claim_number" not in layout.columns:
        text = _("The register follows each claim by its number. Add that column, or say which one it is.")
        raise InputError(text, reading.place)
    sheet, running = with_dates(sheet, layout.date_columns, reading), are_running_totals(sheet, layout, reading)
    lines, sums = ListingLines(sheet, layout, reading, cut_off, True, running), ListingSums(1)
    for accepted in lines:
        sums.add(accepted)
    note_rejections(lines, reading)
    balances = sums.has_reserves and are_balances(sums, layout, reading)
    sums.close_claims(balances, running, lambda: carries_over(reading), threshold, reading.progress)
    if sums.large_claims > MOST_CLAIMS:
        text = _("{count} claims reach the threshold, and the register holds {limit}. Raise it, or check its unit.")
        raise InputError(text.format(count=sums.large_claims, limit=MOST_CLAIMS), reading.place)
    histories = {key: history for part in sums.large for key, history in _histories(part)}
    again = _NumberedLines(sheet, layout, replace(reading, notices=[]), cut_off, True, running)
    claims = list(_named(again, histories, lines.coarsest[False]))
    return LargeListing(claims, list(lines.names.values()) or [""], sums.has_reserves)


_History = tuple[Indices, Amounts, Amounts]


def _histories(part: Movements) -> Iterator[tuple[int, _History]]:
    starts = np.flatnonzero(part.claims[1:] != part.claims[:-1]) + 1
    for own in np.split(np.arange(len(part.claims)), starts) if len(part.claims) else ():
        yield int(part.claims[own[0]]), (part.months[own], part.paid[own].cumsum(), part.reserved[own].cumsum())


class _NumberedLines(ListingLines):
    def _claims(self, batch: Batch) -> Keys:
        self._batch, self._keys = batch, super()._claims(batch)
        return self._keys

    def number(self, key: np.uint64) -> str:
        """Of a claim among the lines last given. One that has none goes by its line."""
        index, column = int((self._keys == key).argmax()), self._layout.columns["claim_number"]
        return "".join(self._batch.cells(index)[column : column + 1]).strip() or f"#{self._batch.line + index}"


def _named(lines: _NumberedLines, histories: Mapping[int, _History], period: int) -> Iterator[ListedClaim]:
    """`period` is the length in months of the periods that stand for occurrence dates."""
    waiting = np.array(list(histories), np.uint64)
    for accepted in lines:
        assert accepted.claims is not None
        keys, names = claim_keys(accepted), list(lines.names.values()) or [""]
        own = np.flatnonzero(np.isin(keys, waiting))
        for index in np.sort(own[np.unique(keys[own], return_index=True)[1]]):
            day = FIRST_DAY + timedelta(days=int(accepted.occurred[index]))
            occurred = origin_label(month_of(day), period) if period > 1 and day.day == 1 else day
            number, history = lines.number(accepted.claims[index]), histories[int(keys[index])]
            yield ListedClaim(names[accepted.segments[index]], number, occurred, month_of(day), *history)
        waiting = np.setdiff1d(waiting, keys[own])
