"""How a file was read last time, so that next year's can be read in the same way."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import product
from pathlib import PurePath
from typing import Any

from app.files.reader import readers, reading_options
from app.files.reading import Reading
from app.files.recognition.hints import undated
from app.files.recognition.targets import Target
from app.files.sheets.cells import is_words
from app.files.sheets.sheet import Sheet, chosen_range, range_name
from app.files.tables.columns import NO_COLUMN, Layout, top_rows
from app.files.tables.headers import YEAR, from_year
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, fold, is_blank

Habits = Mapping[str, Any]  # plain JSON, the latest last

_MOST = 600
_TELLING_HEADERS = 3
_GROWTH = (0, 1, 2, 4, 12)  # periods that a triangle may gain in a year
_DATES = re.compile(r"(?:\d\d? ){0,2}(?:19|20)\d{2,6}(?: \d\d\b){0,2}")


def _words(cells: Iterable[Cell]) -> list[str]:
    return [" ".join(re.sub(r"\d+", " ", fold(str(cell))).split()) for cell in cells if is_words(cell)]


def _keys(sheet: Sheet) -> list[str]:
    """By its names less their dates, then less their quarters too, with its headers; then by its headers alone."""
    rows = [_words(sheet.cells[row]) for row in top_rows(sheet, 12)] or [[]]
    headers = sorted(set(max(rows, key=lambda words: len(words))))
    own = (PurePath(sheet.file).stem, sheet.name)
    names = [_DATES.sub("", fold(name)).split() for name in own]
    kinds: list[list[object]] = (
        [[names, headers], [*map(undated, own), headers]] if sheet.name else []
    )  # the clipboard has no name
    kinds += [[headers]] if len(headers) >= _TELLING_HEADERS else []
    return [f"{len(kind)}:{hashlib.sha256(repr(kind).encode()).hexdigest()[:16]}" for kind in kinds]


def habit_key(sheet: Sheet) -> str:
    """The same for this year's file and for last year's."""
    return next((key for key in _keys(sheet) if key.startswith("3:")), "")


def with_habit(habits: Habits, sheet: Sheet, target: Target, layout: Layout, reading: Reading) -> dict[str, Any]:
    dropped = {key for key, option in reading_options(reading.catalogue).items() if option.on_roll == "dropped"}
    kept, year = {key: text for key, text in reading.options.items() if key not in dropped}, reading.year
    for key, column in layout.columns.items():
        option, header = f"column.{key}", layout.headers.get(column, "")
        if kept.get(option, NO_COLUMN) == NO_COLUMN:
            continue
        # By its header, which stays true when a column is inserted. Next year, this year's column is the wrong one.
        unique = list(layout.headers.values()).count(header) == 1
        if YEAR.search(header):
            del kept[option]
            kept |= {option: from_year(header, year)} if year and unique and header != str(year) else {}
        elif unique and is_words(header) and not _DATES.search(header):
            kept[option] = header
    habit: dict[str, Any] = {"table": target.table, "segment": target.segment, "options": kept}
    # The words around a range of members could be their names.
    if (
        target.table
        and not readers(reading.catalogue)[target.table].is_confidential
        and (chosen := chosen_range(reading))
    ):
        rows, columns = chosen
        corners = [rows.start, columns.start, rows.stop or len(sheet.cells), columns.stop or _width(sheet)]
        habit |= {"corners": corners, "edges": _edges(sheet, *corners)}
    keys = _keys(sheet)
    others = [(key, old) for key, old in habits.items() if key not in keys]
    return dict([*others, *((key, habit) for key in keys)][-_MOST:])


def recall(habits: Habits, sheet: Sheet) -> tuple[Target, dict[str, str]] | None:
    """Headers alone do not say which segment a triangle is, whether it is paid or incurred, or is to be left out."""
    for key in _keys(sheet):
        with suppress(LookupError, TypeError, ValueError, InputError):
            habit = habits[key]
            target = Target(str(habit["table"]), str(habit["segment"]))
            if (target.segment or not target.table) and key.startswith("1:"):
                continue
            options = {str(name): str(text) for name, text in dict(habit["options"]).items()}
            if key.startswith("1:"):
                options.pop("existing", None)
            return target, options | (_grown_range(sheet, habit) if "corners" in habit else {})
    return None


def _grown_range(sheet: Sheet, habit: Any) -> dict[str, str]:
    """Last year's range would cut off the new origin. It grows until it has the same surroundings, or is dropped."""
    top, left, bottom, right = habit["corners"]
    for rows, columns in sorted(product(_GROWTH, repeat=2), key=sum):
        if _edges(sheet, top, left, bottom + rows, right + columns) == habit["edges"]:
            return {"range": range_name(top, left, bottom + rows - 1, right + columns - 1)}
    return {}


def _width(sheet: Sheet) -> int:
    return max(map(len, sheet.cells), default=1)


def _edges(sheet: Sheet, top: int, left: int, bottom: int, right: int) -> list[list[str]]:
    """The words in the row above, the first row, the row below and the column to the right; # for anything else."""
    rows = [sheet.cells[row][left:right] if 0 <= row < len(sheet.cells) else [] for row in (top - 1, top, bottom)]
    rows.append([sheet.cell(row, right) for row in range(top, min(bottom, len(sheet.cells)))])
    return [sorted({(_words([cell]) or ["#"])[0] for cell in cells if not is_blank(cell)}) for cells in rows]


def column_choices(sheet: Sheet, layout: Layout) -> dict[int, str]:
    """The header of each column that holds something, or else its first cell."""
    rows = range(layout.header_row or 0, min((layout.header_row or 0) + 20, len(sheet.cells)))
    firsts = {
        column: next((cell_text(cell) for row in rows if not is_blank(cell := sheet.cell(row, column))), "")
        for column in range(min(max((len(sheet.cells[row]) for row in rows), default=0), 702))
    }
    return {column: text for column, text in firsts.items() if text}
