"""The rows and columns of an inventory that were not read, where it can be shown that nothing is lost."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import isclose

from app.closing.investments.messages import InvestmentNotices
from app.engine.notices import Notice
from app.files.messages import ReadingNotices
from app.files.sheets.cells import is_number, is_total
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, data_rows
from app.model.errors import InputError
from app.model.parsing import fold, parse_number
from app.model.tables import Table

# On folded headers: what follows from the other columns, or bears on no charge.
_IDLE = re.compile(
    r".*\b(?:cours|price|pru|latentes?|pmv|unrealised|unrealized|categorie|category|classe d actifs?|c0\d{3})\b.*"
    r"|entity|period|type|nature"
)
_ROUNDING = 1e-5


def reviewed(notices: Iterable[Notice], sheet: Sheet, layout: Layout, table: Table) -> Iterator[Notice]:
    """Headings and totals need no warning once the lines add up to the totals."""
    for notice in notices:
        if notice.code == ReadingNotices.rows_skipped.code and (total := _agreed_total(sheet, layout, table)):
            yield Notice(InvestmentNotices.inventory_adds_up.code, notice.about(amount=total).details)
        elif notice.code == ReadingNotices.columns_ignored.code and isinstance(
            names := notice.details["columns"], tuple
        ):
            if others := tuple(str(name) for name in names if not _IDLE.fullmatch(fold(str(name)))):
                yield notice.about(columns=others)
        else:
            yield notice


def _agreed_total(sheet: Sheet, layout: Layout, table: Table) -> float | None:
    """The file's total, or the sum of its subtotals, if the lines give it and no other row with a value was left."""
    if "value" not in layout.columns:
        return None
    left = set(data_rows(sheet, layout)[1])
    valued = {row: cell for row in left if is_number(cell := sheet.cell(row, layout.columns["value"]))}
    if not valued or not all(any(map(is_total, sheet.cells[row])) for row in valued):
        return None
    read = sum(row["value"] or 0.0 for row in table.filled())
    with suppress(InputError):
        totals = [parse_number(cell) for cell in valued.values()]
        return next((one for one in (max(totals), sum(totals)) if isclose(one, read, rel_tol=_ROUNDING)), None)
    return None
