"""What every check of a table needs: its numbers, the names of its rows, and the ways of mending it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from app.closing.quality.messages import RESCALED, QualityNotices
from app.engine.arrays import Amounts
from app.engine.notices import Notice
from app.engine.plausibility.scales import correction
from app.model.closing import Closing
from app.model.doubts import Doubt, Mend
from app.model.fields import Choice, Field, Number
from app.model.tables import SEGMENT, Table

_MOST_NAMED = 3
_MATERIAL = 0.01  # of a year's premiums


@dataclass(frozen=True)
class Scale:
    """The size of the undertaking, against which amounts are judged."""

    unit: float
    premiums: dict[str, float]  # of a year, by segment

    @property
    def total(self) -> float:
        return sum(self.premiums.values())

    @property
    def material(self) -> float:
        """No smaller amount is worth a warning."""
        return _MATERIAL * self.total


def numbers(table: Table, key: str) -> Amounts:
    """0 for a blank cell."""
    return np.array([row.get(key, 0.0) for row in table.rows], np.float64)


def row_name(table: Table, index: int) -> str:
    """Its identity, or else its first words, or else its number."""
    row, declaration = table.rows[index], table.declaration
    worded = (one.key for one in declaration.columns if type(one) is Field or isinstance(one, Choice))
    keys = declaration.identity or [key for key in worded if key in row][: 1 + (SEGMENT.key in declaration.by_key)]
    return " · ".join(declaration.column(key).show(row[key]) for key in keys if key in row) or str(index + 1)


def row_names(table: Table, rows: Iterable[int]) -> tuple[str, ...]:
    """The first few, so that what the notice is worth stays in sight. They end a sentence, which supplies the stop."""
    names = [row_name(table, index) for index in islice(rows, _MOST_NAMED + 1)]
    return (*dict.fromkeys(names[:_MOST_NAMED]), *(["etc"] if len(names) > _MOST_NAMED else ()))


def shown(column: Field, value: float) -> str:
    return column.show(float(f"{value:.6g}") if abs(value) < 1e5 else float(round(value)))


def in_table(notice: Notice, table: Table, index: int | None = None, column: str = "") -> Notice:
    labels = {"label": table.declaration.column(column).label} if column else {}
    return notice.about(heading=table.declaration.label, **labels).at(
        table.name, None if index is None else index + 1, column
    )


def rescaling(notice: Notice, table: Table, rows: Collection[int], keys: Collection[str], factor: float) -> Doubt:
    """The doubt that multiplying these cells would lift."""

    def mend(closing: Closing) -> Closing:
        changed = list(table.rows)
        for index in rows:
            row = changed[index]
            changed[index] = {**row, **{key: _times(table, key, row[key], factor) for key in keys if key in row}}
        return closing.with_rows(table.declaration, changed)

    return Doubt(notice.about(remedy=RESCALED, factor=factor), mend)


def _times(table: Table, key: str, value: Any, factor: float) -> float:
    column = table.declaration.column(key)
    assert isinstance(column, Number)
    product = min(max(value * factor, column.minimum), column.maximum)
    return round(product) if isinstance(value, int) else product


def with_cell(table: Table, index: int, key: str, value: float) -> Mend:
    rows = (*table.rows[:index], {**table.rows[index], key: value}, *table.rows[index + 1 :])
    return lambda closing: closing.with_rows(table.declaration, rows)


def without_rows(table: Table, rows: Collection[int]) -> Mend:
    gone = set(rows)
    return lambda closing: closing.with_rows(
        table.declaration, (row for index, row in enumerate(table.rows) if index not in gone)
    )


def out_of_proportion(
    first: tuple[str, float], second: tuple[str, float], bounds: tuple[float, float]
) -> tuple[Notice, float] | None:
    """Two totals with their labels. If the first over the second is out of bounds: the notice, and what mends it."""
    (label, amount), (other, expected) = first, second
    if min(amount, expected) < 1e-9 or bounds[0] <= amount / expected <= bounds[1]:
        return None
    notice = QualityNotices.unit_mismatch(first=label, second=other, amount=amount, expected=expected)
    return notice, correction(amount / expected, *bounds)
