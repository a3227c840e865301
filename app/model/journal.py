"""Who changed what, and when."""

import getpass
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from itertools import islice, zip_longest

from app.model.acceptance import ACCEPTED_WARNINGS
from app.model.closing import Closing
from app.model.fields import Field, Value
from app.model.fingerprint import whole_fingerprint
from app.model.records import JournalEntry
from app.model.tables import TRIANGLE_AMOUNT, Row, Table, TriangleTable

# An import changes too many cells to list, so it is one entry.
_MOST_CELLS = 12
_LONG_TABLE = 5000  # rows. Beyond this, they go by their numbers, and only those that differ are spelt out

Cells = dict[tuple[str, str], str]  # by the names of their row and column


def user_name() -> str:
    """The login, which she cannot choose."""
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "?"


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


def noted(closing: Closing, action: str, table: str = "", after: str = "") -> Closing:
    return replace(closing, journal=(*closing.journal, JournalEntry(now(), user_name(), action, table, after=after)))


def exported(closing: Closing) -> Closing:
    return noted(closing, "exported", after=whole_fingerprint(closing))


def is_exported(closing: Closing) -> bool:
    """Whether nothing was changed since everything was exported. Locking changes nothing."""
    last = next((one for one in reversed(closing.journal) if one.action not in ("locked", "unlocked")), None)
    return last is not None and last.action == "exported" and last.after == whole_fingerprint(closing)


def journalled(before: Closing, after: Closing) -> Closing:
    """`after`, with its changes from `before` added to the longer of their journals. So undoing erases nothing."""
    when, who = now(), user_name()
    entries = [JournalEntry(when, who, *change) for change in _changes(before, after)]
    return replace(after, journal=(*max(before.journal, after.journal, key=len), *entries))


def _changes(before: Closing, after: Closing) -> Iterator[tuple[str, ...]]:
    for key, field in after.catalogue.settings.items():
        if (old := before.settings.get(key)) != (new := after.settings.get(key)):
            yield "changed", "settings", "", key, _text(field, old), _text(field, new)
    for name in after.catalogue.tables:
        first, second = before.table(name), after.table(name)
        if first is second or first == second:
            continue
        if second.declaration is ACCEPTED_WARNINGS:
            yield from _acceptances(first, second)
        elif second.declaration.is_personal:
            yield "replaced", name, "", "", str(len(first.rows)), str(len(second.rows))
        else:
            yield from _between_tables(first, second)
    for name_parts in sorted({*before.triangles, *after.triangles}):
        was, now_is = (one.triangles.get(name_parts) or TriangleTable((), (), ()) for one in (before, after))
        if was != now_is:
            counts = len(was.origins), len(now_is.origins)
            yield from _between(".".join(name_parts), _triangle_cells(was), _triangle_cells(now_is), *counts)


def _acceptances(first: Table, second: Table) -> Iterator[tuple[str, ...]]:
    """One entry for each warning, with her reasons before and after."""
    old, new = ({row["warning"]: row for row in one.filled()} for one in (first, second))
    for key, row in (old | new).items():
        before, after = ((one[key]["reason"] or "") if key in one else "" for one in (old, new))
        if before != after:
            yield "accepted" if after else "withdrawn", "", row["wording"] or key or "", "", before, after


def _between_tables(first: Table, second: Table) -> Iterator[tuple[str, ...]]:
    counts = len(first.rows), len(second.rows)
    if max(counts) <= _LONG_TABLE:
        yield from _between(first.name, _table_cells(first), _table_cells(second), *counts)
        return
    pairs = enumerate(zip_longest(first.rows, second.rows, fillvalue=dict[str, Value]()))
    unlike = list(islice(((index, pair) for index, pair in pairs if pair[0] != pair[1]), _MOST_CELLS + 1))
    old, new = (
        {
            (str(index + 1), key): first.declaration.column(key).store(value)
            for index, pair in unlike
            for key, value in pair[side].items()
        }
        for side in (0, 1)
    )
    yield from _between(first.name, old, new, *counts)


def _between(table: str, old: Cells, new: Cells, *counts: int) -> Iterator[tuple[str, ...]]:
    places = [place for place in {**old, **new} if old.get(place) != new.get(place)]
    if len(places) > _MOST_CELLS:
        yield "replaced", table, "", "", *map(str, counts)
    else:
        yield from (("changed", table, *place, old.get(place, ""), new.get(place, "")) for place in places)


def _text(field: Field, value: Value | None) -> str:
    return "" if value is None else field.store(value)


def _table_cells(table: Table) -> Cells:
    declaration = table.declaration
    fields = {field.key: field for field in declaration.columns}
    names = [_row_name(row, declaration.identity, fields) for row in table.rows]
    if len(set(names) - {""}) < len(names):
        names = [str(index + 1) for index in range(len(names))]
    rows = zip(names, table.rows, strict=True)
    return {(name, key): fields[key].store(value) for name, row in rows for key, value in row.items()}


def _row_name(row: Row, identity: tuple[str, ...], fields: Mapping[str, Field]) -> str:
    return ", ".join(
        fields[key].store(row[key]) for key in identity or ("name", "item") if key in fields and key in row
    )


def _triangle_cells(triangle: TriangleTable) -> Cells:
    return {
        (origin, development): TRIANGLE_AMOUNT.store(amount)
        for origin, amounts in zip(triangle.origins, triangle.amounts, strict=True)
        for development, amount in zip(triangle.developments, amounts, strict=True)
        if amount is not None
    }
