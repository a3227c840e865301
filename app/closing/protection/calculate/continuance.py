"""The tables that value the claimants: the BCAC's, or hers in their place."""

import numpy as np

from app.closing.protection.calculate.regulatory import duration_table
from app.closing.protection.inputs.claimants import SCALES
from app.closing.protection.inputs.tables import CONTINUANCE_KINDS, CONTINUANCE_TABLES
from app.engine.protection.continuance import MONTHS, Continuance, DurationTable, continuance
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.tables import Table

_PASSAGE = "incapacity_to_invalidity"
_TOLERATED_RISE = 1.1  # the BCAC's own table rises by a few percent in places


def published_tables(closing: Closing) -> dict[str, DurationTable]:
    table = closing[CONTINUANCE_TABLES]
    own = {str(row["kind"]) for row in table.rows}
    found = {kind: _own(table, kind) if kind in own else duration_table(kind) for kind in CONTINUANCE_KINDS}
    if "incapacity_continuance" in own and _PASSAGE not in own:
        # The BCAC counts its passages among its own stayers, so their rates are carried over to hers.
        passage, hers, theirs = (
            found[_PASSAGE],
            found["incapacity_continuance"],
            duration_table("incapacity_continuance"),
        )
        ages = slice(passage.first_age, passage.last_age + 1)
        mine, base = (one.extended(one.cells, MONTHS)[ages] for one in (hers, theirs))
        found[_PASSAGE] = DurationTable(passage.first_age, passage.cells * mine / base)
    return found


def read_continuance(closing: Closing, tables: dict[str, DurationTable]) -> Continuance:
    incapacity, passage, invalidity, *mortalities = tables.values()
    return continuance(
        incapacity, passage, invalidity, mortalities[0], mortalities[1], *(closing[one] for one in SCALES)
    )


def _own(table: Table, kind: str) -> DurationTable:
    rows = [
        (index, row["entry_age"], row["period"], row["lives"])
        for index, row in enumerate(table.rows)
        if row["kind"] == kind
    ]
    indices, ages, periods = np.array([row[:3] for row in rows], dtype=int).T
    first = int(ages.min())
    cells = np.full((ages.max() - first + 1, max(periods.max() + 1, 2)), np.nan)
    cells[ages - first, periods] = [row[3] for row in rows]

    def refuse(text: str, age: int, period: int) -> InputError:
        nearest = np.argmin(1000 * np.abs(ages - first - age) + np.abs(periods - period))
        return InputError(text.format(age=first + age, period=period), table.place(int(indices[nearest]), "lives"))

    given = np.isfinite(cells)
    least = {"incapacity_continuance": MONTHS + 1, _PASSAGE: MONTHS}.get(kind, 2)
    for age, row in enumerate(given):
        if (period := int(np.append(row, False).argmin())) < least or row[period:].any():
            raise refuse(_("The table has no figure for age {age} and period {period}. Fill the gap."), age, period)
    if kind != _PASSAGE:
        for age, period in np.argwhere((cells[:, 1:] > _TOLERATED_RISE * cells[:, :-1]) | (cells[:, :1] <= 1)):
            text = _("At age {age} and period {period}, these are not survivors out of 10,000. Correct the table.")
            raise refuse(text, int(age), int(period) + 1)
    return DurationTable(first, cells)
