"""A long table as columns of numbers, and the first of its rows that breaks a rule."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np

from app.closing.provisions.checks import wrong_line
from app.engine.arrays import Amounts, Indices, Mask
from app.engine.provisions.segment import Segment
from app.model.errors import InputError
from app.model.tables import Table

_EPOCH = date(1970, 1, 1).toordinal()


class Listing:
    def __init__(self, table: Table) -> None:
        self.table = table

    @cached_property
    def _given(self) -> set[str]:
        return set[str]().union(*self.table.rows)

    def cells(self, key: str, blank: Any = None) -> list[Any]:
        if self.table.declaration.column(key).key not in self._given:
            return [blank] * len(self.table.rows)
        return list(map(dict.get, self.table.rows, repeat(key), repeat(blank)))  # type: ignore[arg-type]

    def numbers(self, key: str, blank: float | None = None) -> Amounts:
        """A blank takes this value, else the column's default, else NaN."""
        default = self.table.declaration.column(key).default if blank is None else blank
        default = np.nan if default is None else default
        if key not in self._given:
            return np.full(len(self.table.rows), float(default))
        return np.array(self.cells(key, default), dtype=float)

    def coded(self, key: str) -> tuple[list[Any], Indices]:
        """The distinct cells, and which of them each row holds."""
        cells = self.cells(key)
        codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        return list(codes), np.fromiter(map(codes.__getitem__, cells), np.int64, len(cells))

    def months(self, key: str) -> Amounts:
        """Dates, as `in_months` counts them. NaN for a blank."""
        days, codes = self.coded(key)
        known = in_months([day or date.min for day in days])
        return np.asarray(np.where([day is None for day in days], np.nan, known)[codes])

    def refuse(self, faulty: Mask, column: str, text: str, kind: type[InputError] = InputError) -> None:
        if faulty.any():
            raise kind(text, self.table.place(int(faulty.argmax()), column))

    def by_segment(self, segments: Sequence[Segment], lines: Sequence[int], written: str) -> dict[int, Indices]:
        """The rows of each segment that has some, by its number. It must be on one of these lines."""
        names, codes = self.coded("segment")
        found = {}
        for number, segment in enumerate(segments):
            if segment.name in names:
                found[number] = np.flatnonzero(codes == names.index(segment.name))
                if segment.line.number not in lines:
                    raise wrong_line(segment, written, self.table.place(int(found[number][0]), "segment"))
        return found


def in_months(days: Sequence[date]) -> Amounts:
    """Calendar months since year 0, to the end of each day. So two month-ends are whole months apart."""
    stamps = (np.fromiter(map(date.toordinal, days), np.int64, len(days)) - _EPOCH).astype("datetime64[D]")
    months = stamps.astype("datetime64[M]")
    first, following = months.astype("datetime64[D]"), (months + 1).astype("datetime64[D]")
    return np.asarray(12 * 1970 + months.astype(np.int64) + (stamps - first + 1) / (following - first))
