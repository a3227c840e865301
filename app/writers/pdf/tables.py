"""A table exhibit cut to the page: a wide one goes in several parts, and a long one is abridged."""

from collections.abc import Iterator, Sequence
from typing import Any

from app.language import _
from app.model.exhibits import Row, TableExhibit

_PAGE = 128  # in letters
_SMALL_PRINT = 168  # a table that needs this many is set smaller, rather than cut
_PADDING = 2
_WRAPS_TO = 30  # a longer text takes several lines
_LONGEST = 60  # rows


def table_blocks(table: TableExhibit, longest: int | None = _LONGEST) -> Iterator[dict[str, Any]]:
    rows, note = _abridged(table, longest)
    indices = [i for i in range(len(table.columns)) if not i or any(row.cells[i] not in (None, "") for row in rows)]
    texts = {index: [table.text(row, index) for row in rows] for index in indices}
    natural = {i: _width(table.columns[i].title, texts[i]) + 2 * (table.columns[i].kind == "text") for i in indices}
    parts = _parts({index: min(width, _WRAPS_TO) for index, width in natural.items()})
    for number, part in enumerate(parts):
        letters = max(sum(min(natural[index], _WRAPS_TO) for index in part), _PAGE)
        is_tight = sum(natural[index] for index in part) > letters
        yield {
            "kind": "table",
            "title": _("{title}, continued").format(title=table.title) if number else table.title,
            "scale": _PAGE / letters,
            "columns": [
                {
                    "title": table.columns[index].title,
                    "left": table.columns[index].kind == "text",
                    "share": min(natural[index], 4 * _WRAPS_TO),
                    "fixed": is_tight and natural[index] <= _WRAPS_TO,
                }
                for index in part
            ],
            "rows": [
                {
                    "cells": [texts[index][position] for index in part],
                    "strong": row.strong,
                    "indent": row.indent,
                    "heat": [row.heat.get(index, 0) for index in part],
                    "struck": [place for place, index in enumerate(part) if index in row.struck],
                }
                for position, row in enumerate(rows)
                if not number or any(texts[index][position] for index in part[1:])
            ],
            "note": note if number == len(parts) - 1 else "",
        }


def _abridged(table: TableExhibit, longest: int | None) -> tuple[Sequence[Row], str]:
    """Totals stay, and still count the rows that are left out."""
    if longest is None or len(table.rows) <= longest:
        return table.rows, table.note
    count, gap = longest // 2, Row(["…", *[None] * (len(table.columns) - 1)])
    if table.columns[0].key == "origin":  # the latest origins matter most, and the totals follow them
        rows = [gap, *table.rows[-count:]]
    else:
        rows = [*table.rows[:count], gap, *(row for row in table.rows[count:] if row.strong)]
    note = _("{count} more rows are in the results workbook.").format(count=len(table.rows) - len(rows) + 1)
    return rows, f"{table.note} {note}".strip()


def _width(title: str, texts: Sequence[str]) -> int:
    """A title may wrap between its words, on up to three lines."""
    return _PADDING + max(len(title) // 3, *map(len, title.split()), *map(len, texts), 1)


def _parts(widths: dict[int, int]) -> list[list[int]]:
    """Each repeats the first column."""
    parts = [[0]]
    for index in list(widths)[1:]:
        if len(parts[-1]) > 1 and sum(widths[one] for one in (*parts[-1], index)) > _SMALL_PRINT:
            parts.append([0])
        parts[-1].append(index)
    return parts
