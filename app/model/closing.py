"""The closing: every input and every choice, and nothing computed. An edit makes a new one."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from app.closing.margin.inputs import SETTINGS
from app.closing.provisions.inputs import TABLES
from app.model.errors import Place
from app.model.fields import Value
from app.model.records import JournalEntry, Lock

Row = Mapping[str, Value]  # a blank cell is absent

CLAIMS_KINDS = ("paid", "incurred")
OCCURRENCE_KINDS = (*CLAIMS_KINDS, "recoveries")  # they share their segment's origins, periods and form
TRIANGLE_KINDS = (*OCCURRENCE_KINDS, "site_years")


@dataclass(frozen=True)
class Table:
    """The rows of a declared table. Each cell is valid; whether the rows agree is for `checks` to say."""

    name: str
    rows: tuple[Row, ...] = ()
    file: str = field(default="", compare=False)  # where an import found it, for messages
    lines: tuple[int, ...] = field(default=(), compare=False)  # each row's number in that file

    def place(self, index: int | None = None, column: str = "") -> Place:
        row = None if index is None else self.lines[index] if self.lines else index + 1
        return Place(self.file, self.name, row, column)

    def filled(self) -> list[dict[str, Any]]:
        """The rows with each blank replaced by its default, which may be None."""
        defaults = {column.key: column.default for column in TABLES[self.name].columns}
        return [{**defaults, **row} for row in self.rows]


@dataclass(frozen=True)
class TriangleTable:
    """A triangle as the user gave it: oldest origin first, None for an unknown cell."""

    origins: tuple[str, ...]
    developments: tuple[str, ...]
    amounts: tuple[tuple[float | None, ...], ...]
    file: str = field(default="", compare=False)


@dataclass(frozen=True)
class Closing:
    settings: Mapping[str, Value] = field(default_factory=dict)  # only those that the user set
    tables: Mapping[str, Table] = field(default_factory=dict)  # only those that have rows
    triangles: Mapping[tuple[str, str], TriangleTable] = field(default_factory=dict)  # by (kind, segment)
    previous: "Closing | None" = None  # the closing that this one is compared with
    awaited: Mapping[str, str] = field(default_factory=dict)  # after a roll-forward: each stale input, and its digest
    lock: Lock | None = None
    journal: tuple[JournalEntry, ...] = field(default=(), compare=False)

    def setting(self, key: str) -> Any:
        return self.settings.get(key, SETTINGS[key].default)

    def table(self, name: str) -> Table:
        return self.tables.get(name) or Table(name)

    @property
    def segments(self) -> list[str]:
        return [str(row["segment"]) for row in self.table("segments").rows if "segment" in row]

    def segment(self, name: str) -> Row:
        return next(row for row in self.table("segments").rows if row.get("segment") == name)

    def with_settings(self, changes: Mapping[str, Value | None]) -> "Closing":
        return replace(self, settings=changed(self.settings, changes))

    def with_table(self, table: Table) -> "Closing":
        return replace(self, tables=changed(self.tables, {table.name: table if table.rows else None}))

    def with_rows(self, name: str, rows: Iterable[Row]) -> "Closing":
        return self.with_table(Table(name, tuple(row for row in rows if row)))

    def with_triangle(self, kind: str, segment: str, triangle: TriangleTable | None) -> "Closing":
        return replace(self, triangles=changed(self.triangles, {(kind, segment): triangle}))

    def with_row(self, name: str, identity: Row, changes: Mapping[str, Value | None]) -> "Closing":
        """Change the row that holds the cells of `identity`, or add it."""
        rows = list(self.table(name).rows)
        for index, row in enumerate(rows):
            if identity.items() <= row.items():
                rows[index] = changed(row, changes)
                break
        else:
            rows.append(changed(identity, changes))
        return self.with_rows(name, rows)

    def with_segment_renamed(self, old: str, new: str | None) -> "Closing":
        """In every table and triangle. None deletes the segment, with all its data."""
        closing = self
        for name, table in self.tables.items():
            if any(row.get("segment") == old for row in table.rows):
                rows = [row for row in table.rows if new or row.get("segment") != old]
                renamed = [changed(row, {"segment": new}) if row.get("segment") == old else row for row in rows]
                closing = closing.with_rows(name, renamed)
        for kind in TRIANGLE_KINDS:
            if (triangle := self.triangles.get((kind, old))) is not None:
                closing = closing.with_triangle(kind, old, None)
                closing = closing.with_triangle(kind, new, triangle) if new else closing
        return closing


def changed(original: Mapping[Any, Any], changes: Mapping[Any, Any]) -> dict[Any, Any]:
    """A copy with these changes, where None removes an entry."""
    return {key: value for key, value in {**original, **changes}.items() if value is not None}


def rows_of(closing: Closing, tables: Iterable[str], segments: Collection[str]) -> dict[str, tuple[int, ...]]:
    """The rows of these segments. A table that has no segments gives all its rows."""
    found: dict[str, tuple[int, ...]] = {}
    for name in tables:
        if name in TRIANGLE_KINDS:
            found |= {f"{name}.{segment}": () for segment in segments if (name, segment) in closing.triangles}
            continue
        rows = closing.table(name).rows
        if own := tuple(index for index, row in enumerate(rows) if "segment" not in row or row["segment"] in segments):
            found[name] = own
    return found
