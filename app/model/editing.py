"""Typing and pasting into the tables of a closing. An edit is made whole or refused whole."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date

from app.language import _
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError, Place
from app.model.fields import Field, Value
from app.model.percentages import with_percent_signs
from app.model.periods import place_origins
from app.model.tables import TRIANGLE_AMOUNT, TriangleTable, changed

Texts = Mapping[tuple[int, int], str]  # by row and column; a row past the last one is added
Parser = Callable[[Field, str], Value | None]


def edit_table(closing: Closing, name: str, texts: Texts, parse: Parser) -> Closing:
    columns, before = closing.catalogue.tables[name].columns, closing.table(name).rows
    rows = [*before, *[{}] * (max(row for row, _column in texts) + 1 - len(before))]
    for (row, column), text in _with_signs(columns, texts).items():
        place = Place(table=_(closing.catalogue.tables[name].label), row=row + 1)
        if column >= len(columns):
            raise InputError(_("There are more columns than the table has. Paste fewer, or further left."), place)
        field = columns[column]
        rows[row] = changed(rows[row], {field.key: _parsed(parse, field, text, place.at(column=_(field.label)))})
    if name == "segments":
        # Her data follow a segment that gets a new name, but not one whose row is pasted over by another.
        names = {row.get("segment") for row in rows}
        for old, new in ((old.get("segment"), new.get("segment")) for old, new in zip(before, rows, strict=False)):
            if len(texts) == 1 and old and new and old not in names and new not in closing.segments:
                closing = closing.with_segment_renamed(str(old), str(new))
    return closing.with_rows(name, rows)


def _with_signs(columns: Sequence[Field], texts: Texts) -> Texts:
    signed = dict(texts)
    for column, field in enumerate(columns):
        cells = [cell for cell in texts if cell[1] == column]
        signed.update(zip(cells, with_percent_signs(field, [texts[cell] for cell in cells]), strict=True))
    return signed


def delete_rows(closing: Closing, name: str, indices: Collection[int]) -> Closing:
    """A segment takes its data with it."""
    rows = closing.table(name).rows
    closing = closing.with_rows(name, [row for index, row in enumerate(rows) if index not in indices])
    if name == "segments":
        for segment in {str(row["segment"]) for row in rows if "segment" in row} - set(closing.segments):
            closing = closing.with_segment_renamed(segment, None)
    return closing


def blank_triangle(closing: Closing, size: int = 10) -> TriangleTable:
    last = (closing[VALUATION_DATE] or date.today()).year
    origins = tuple(str(year) for year in range(last - size + 1, last + 1))
    return TriangleTable(origins, tuple(str(period + 1) for period in range(size)), ((None,) * size,) * size)


def development_labels(triangle: TriangleTable, count: int) -> tuple[str, ...]:
    """The triangle's labels, continued at the same step."""
    labels = [int(label) for label in triangle.developments] or [1]
    step = labels[-1] - labels[-2] if len(labels) > 1 else labels[0] or 1
    return tuple(str(labels[0] + step * index) for index in range(count))


def edit_triangle(triangle: TriangleTable, texts: Texts, parse: Parser) -> TriangleTable:
    """Column 0 holds the origins."""
    filled = [cell for cell, text in texts.items() if text.strip()]
    height = max([len(triangle.origins), *(row + 1 for row, _column in filled)])
    width = max([len(triangle.developments), *(column for _row, column in filled)])
    labels = development_labels(triangle, width)
    origins = [*triangle.origins, *[""] * (height - len(triangle.origins))]
    amounts = [[*row, *[None] * (width - len(row))] for row in (*triangle.amounts, *[()] * height)][:height]
    for (row, column), text in texts.items():
        if row < height and column == 0:
            origins[row] = text.strip()
        elif row < height and column <= width:
            value = _parsed(parse, TRIANGLE_AMOUNT, text, Place(row=row + 1, column=labels[column - 1]))
            amounts[row][column - 1] = value if isinstance(value, float) else None
    if "" in origins:
        raise InputError(_("Each row needs its origin. Type it first."), Place(row=origins.index("") + 1))
    starts = place_origins(origins).starts
    order = sorted(range(height), key=lambda row: starts[row])
    return TriangleTable(tuple(origins[row] for row in order), labels, tuple(tuple(amounts[row]) for row in order))


def delete_origins(triangle: TriangleTable, indices: Collection[int]) -> TriangleTable | None:
    kept = [row for row in range(len(triangle.origins)) if row not in indices]
    origins, amounts = tuple(triangle.origins[row] for row in kept), tuple(triangle.amounts[row] for row in kept)
    return replace(triangle, origins=origins, amounts=amounts) if kept else None


def _parsed(parse: Parser, field: Field, text: str, place: Place) -> Value | None:
    try:
        return parse(field, text)
    except InputError as error:
        raise InputError(error.text, place) from None
