"""A new list of large claims keeps what the actuary selected for them."""

from dataclasses import replace

from app.closing.large_claims.inputs import REGISTER
from app.closing.large_claims.messages import LargeClaimNotices
from app.files.reader import Reader
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet, within_range
from app.files.tables.rows import is_listing
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.tables import Row, Table

_HERS = {"ultimate", "reason", "settled_in"}


class RegisterReader(Reader):
    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        if is_listing(within_range(sheet, reading), reading):
            text = _(
                "This file lists payments, and the register needs what is paid to date on each claim. "
                "Give one row for each claim, without a column of payment dates."
            )
            raise InputError(text, reading.place)
        table = super().table(closing, sheet, reading)
        absent = _HERS - self.layout(sheet, reading).columns.keys()
        selected = {_claim(row): {key: row[key] for key in absent if key in row} for row in closing[REGISTER].rows}
        rows = tuple({**row, **selected.get(_claim(row), {})} if _is_open(row) else row for row in table.rows)
        if names := tuple(str(new["claim"]) for new, old in zip(rows, table.rows, strict=True) if new != old):
            reading.note(LargeClaimNotices.large_selections_kept, names=tuple(dict.fromkeys(names)))
        return replace(table, rows=rows)


def _claim(row: Row) -> tuple[str, str]:
    return fold(str(row.get("segment", ""))), str(row.get("claim", ""))


def _is_open(row: Row) -> bool:
    return bool(row.get("case_reserve")) or row.get("incurred") not in (None, row.get("paid"))


READERS = (RegisterReader(REGISTER),)
