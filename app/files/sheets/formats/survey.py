"""What is learnt of a workbook before its cells are read, whatever its format."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple
from zipfile import ZipFile

Position = tuple[int, int]  # row and column, from 0
Merge = tuple[Position, Position]  # the first cell and the last

UNCOMPUTED = "#FORMULA!"
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

_BLOCK = 1 << 22
_MOST_STRAYS = 100
_ROW_GAP, _COLUMN_GAP = 5000, 500  # empty ones, after which a few cells are no part of a table


class Traits(NamedTuple):
    """What a sheet of a workbook has besides its cells."""

    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merges: tuple[Merge, ...] = ()
    strays: tuple[Position, ...] = ()  # the cells far from all others, which were left out
    counts_from_1904: bool = False  # its day numbers


class SheetSurvey:
    def __init__(self) -> None:
        self.faults: dict[Position, str] = {}  # errors and formulas without a value: calamine gives them as empty
        self.is_hidden = False
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.merges: list[Merge] = []  # where calamine gives none
        self.strays: list[Position] = []
        # The filled cells of each row and column. A sheet that is plainly small is not counted.
        self.rows, self.columns = Counter[int](), Counter[int]()
        self.cells: list[list[Any]] | None = None  # where calamine is not to read them

    def count(self, row: int, column: int) -> None:
        self.rows[row] += 1
        self.columns[column] += 1

    def bounds(self) -> tuple[int, int]:
        """The height and the width, without stray cells."""
        return _reach(self.rows, _ROW_GAP), _reach(self.columns, _COLUMN_GAP)

    def has_strays(self) -> bool:
        return self.bounds() != (max(self.rows, default=-1) + 1, max(self.columns, default=-1) + 1)


class Survey:
    def __init__(self) -> None:
        self.sheets: dict[str, SheetSurvey] = {}
        self.counts_from_1904 = False
        self.parts: dict[str, bytes] = {}  # of the archive, written again without their stray cells


def _reach(counts: Counter[int], gap: int) -> int:
    total = beyond = counts.total()
    for last, following in pairwise(sorted(counts)):
        beyond -= counts[last]
        if following - last > gap and beyond <= min(_MOST_STRAYS, total // 2):
            return last + 1
    return max(counts, default=-1) + 1


def blocks(archive: ZipFile, part: str) -> Iterator[bytes]:
    """An XML part in pieces that end with a row, so that no cell is cut in two."""
    with archive.open(part) as file:
        rest = b""
        while block := file.read(_BLOCK):
            text, end, rest = (rest + block).rpartition(b"row>")
            yield text + end
        yield rest


def attribute(tag: bytes, name: bytes) -> str:
    found = re.search(rb"[\s:]" + name + rb"=(\"[^\"]*\"|'[^']*')", tag)
    return found[1][1:-1].decode() if found else ""
