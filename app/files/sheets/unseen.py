"""What a sheet holds that its user does not see: hidden rows, stray cells, a guessed encoding, the 1904 date system."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta

from app.files.messages import ReadingNotices
from app.files.options import COMMON_OPTIONS
from app.files.reading import Reading, some
from app.files.sheets.delimited import FALLBACK_ENCODING, LEGACY_ENCODINGS
from app.files.sheets.sheet import Sheet, chosen_range, column_letter
from app.model.parsing import Cell

_MAC_EPOCH = date(1904, 1, 1)
_DAY_NUMBERS = (3000, 80_000)  # neither years nor 202512


def note_unseen(sheet: Sheet, reading: Reading) -> None:
    if sheet.encoding in LEGACY_ENCODINGS and not reading.stated("encoding"):
        if sheet.encoding == FALLBACK_ENCODING:
            reading.note(ReadingNotices.encoding_assumed)
        else:
            reading.note(ReadingNotices.encoding_guessed, encoding=COMMON_OPTIONS["encoding"].show(sheet.encoding))
    traits, chosen = sheet.traits, chosen_range(reading)
    if traits.is_hidden:
        reading.note(ReadingNotices.sheet_hidden, sheet=sheet.name)
    if traits.strays and not chosen:
        cells = [f"{column_letter(column)}{row + 1}" for row, column in traits.strays]
        reading.note(ReadingNotices.stray_cells, cells=some(cells))
    inside = range(len(sheet.cells))[chosen[0] if chosen else slice(None)]
    if rows := [str(row + 1) for row in sorted(traits.hidden_rows) if row in inside]:
        messages = {"read": ReadingNotices.hidden_rows_read, "skip": ReadingNotices.hidden_rows_skipped}
        message = messages.get(reading.option("hidden_rows"), ReadingNotices.hidden_rows)
        reading.note(message, count=len(rows), rows=some(rows, 8))


def dated(cell: Cell, sheet: Sheet, reading: Reading) -> Cell:
    """Where a date is expected. A day number counts from 1900, but from 1904 in some workbooks begun on a Mac."""
    if not (
        sheet.traits.counts_from_1904 and isinstance(cell, int | float) and _DAY_NUMBERS[0] <= cell < _DAY_NUMBERS[1]
    ):
        return cell
    if not any(
        item.code == "days_from_1904" and item.details["table"] == reading.place.table for item in reading.notices
    ):
        reading.note(ReadingNotices.days_from_1904, number=int(cell), day=_MAC_EPOCH + timedelta(days=int(cell)))
    return _MAC_EPOCH + timedelta(days=int(cell))


def with_dates(sheet: Sheet, columns: Collection[int], reading: Reading) -> Sheet:
    """With `dated` cells in these columns."""
    if not sheet.traits.counts_from_1904:
        return sheet
    rows = [
        [dated(cell, sheet, reading) if i in columns else cell for i, cell in enumerate(row)] for row in sheet.cells
    ]
    return replace(sheet, cells=rows)
