"""Amounts brought from a file's unit to the closing's: a listing comes in euros, a closing is often in thousands."""

from dataclasses import replace
from typing import Any

from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.model.closing import UNIT, Closing
from app.model.fields import Amount

_EUROS = {"euros": 1, "thousands": 1000, "millions": 1_000_000}


def in_closing_unit(before: Closing, after: Closing, table: str, reading: Reading) -> Closing:
    """Converts what one import added. Nothing is converted unless the option says what the file's unit is."""
    own, unit = _EUROS.get(reading.option("amounts_in")), after[UNIT]
    if own in (None, unit):
        return after

    def converted(amount: Any) -> Any:
        return amount and amount * own / unit

    closing = after
    if table in closing.catalogue.tables and (
        keys := {one.key for one in closing.catalogue.tables[table].columns if isinstance(one, Amount)}
    ):
        rows = ({**row, **{key: converted(row[key]) for key in keys & row.keys()}} for row in after.table(table).rows)
        closing = closing.with_table(replace(after.table(table), rows=tuple(rows)))
    for key, triangle in after.triangles.items():
        if triangle is not before.triangles.get(key):
            amounts = tuple(tuple(map(converted, row)) for row in triangle.amounts)
            closing = closing.with_triangle(*key, replace(triangle, amounts=amounts))
    if closing is not after:
        reading.note(ReadingNotices.unit_converted, factor=own / unit)
    return closing
