"""The closing: every input and every choice, and nothing computed. An edit makes a new one."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar, overload

from app.language import N_, _
from app.model.catalogue import Catalogue
from app.model.errors import Incomplete
from app.model.fields import Day, Field, Number, Value
from app.model.parsing import fold
from app.model.periods import ClosingPeriod, month_boundary
from app.model.recording import record
from app.model.records import Imports, JournalEntry, Lock
from app.model.tables import SETTINGS_TABLE, Declaration, Row, Table, TriangleKind, TriangleTable, changed

Held = TypeVar("Held")


# Every reader and writer needs these three, whatever the features.
UNDERTAKING = Field(
    "undertaking", N_("Undertaking"), N_("The name shown on every export."), aliases=("mutuelle", "entreprise")
)
VALUATION_DATE = Day(
    "valuation_date",
    N_("Valuation date"),
    N_("The date of the closing."),
    required=True,
    aliases=("date de clôture", "date d'arrêté", "date d'inventaire"),
)
UNIT = Number(
    "unit",
    N_("Unit"),
    N_("Euros per unit of amount: 1000 if the tables are in thousands. Amounts are not converted."),
    default=1.0,
    minimum=0.01,
    maximum=1e9,
)


@dataclass(frozen=True)
class Closing:
    """A calculation reads it as `closing[KEY]` and `closing.triangle(KIND, segment)`, which record what is read."""

    catalogue: Catalogue = field(compare=False, repr=False)
    settings: Mapping[str, Value] = field(default_factory=dict)  # only those that the user set
    tables: Mapping[str, Table] = field(default_factory=dict)  # only those that have rows
    triangles: Mapping[tuple[str, str], TriangleTable] = field(default_factory=dict)  # by (kind, segment)
    previous: "Closing | None" = None  # the closing that this one is compared with
    awaited: Mapping[str, str] = field(default_factory=dict)  # after a roll-forward: each stale input, and its digest
    lock: Lock | None = None
    journal: tuple[JournalEntry, ...] = field(default=(), compare=False)
    imports: Imports = field(default_factory=Imports)
    kept: Mapping[str, bytes] = field(default_factory=dict)  # by name: what the last lock made, which outlives it
    # The edition of the defaults that it was started under, and keeps. In the first, the economy is that of 1955-2005.
    defaults: int = field(default=2, compare=False)

    @overload
    def __getitem__(self, key: Field[Held]) -> Held: ...
    @overload
    def __getitem__(self, key: Declaration) -> Table: ...
    def __getitem__(self, key: Field | Declaration) -> Any:
        return self.setting(key.key) if isinstance(key, Field) else self.table(key.name)

    def setting(self, name: str) -> Any:
        """For a name that is known only as the program runs. One that is not declared raises."""
        record((name,))
        return self.settings.get(name, self.catalogue.settings[name].default)

    def table(self, name: str) -> Table:
        """For a name that is known only as the program runs. One that is not declared raises."""
        if name not in self.tables:
            return Table(self.catalogue.tables[name])
        table = self.tables[name]
        record((name,) if table.is_typed(0) else ())
        record(table.completion.rests_on if table.completion else ())
        return table

    def traced(self, rows: Mapping[str, tuple[int, ...]]) -> dict[str, tuple[int, ...]]:
        """By table: the same rows as the user gave them, where a calculation completed their table."""
        found = dict(rows)
        for name, own in rows.items():
            if (table := self.tables.get(name)) and (made := table.completion):
                found[name] = tuple(filter(table.is_typed, own))
                sources = {source for index in own for source in made.rows.get(index, ())}
                found[made.source] = tuple(sorted(sources.union(found.get(made.source, ()))))
        return found

    def triangle(self, kind: TriangleKind, segment: str) -> TriangleTable | None:
        if found := self.triangles.get((kind.name, segment)):
            record((f"{kind.name}.{segment}",))
        return found

    @property
    def valuation_date(self) -> date:
        """For what cannot be done without one."""
        if (day := self[VALUATION_DATE]) is None:
            text = _("The valuation date is missing. Give it in the first step, or as the setting valuation_date.")
            raise Incomplete(text, SETTINGS_TABLE.place())
        return day

    @property
    def period(self) -> ClosingPeriod:
        return ClosingPeriod(month_boundary(self.valuation_date))

    @property
    def segments(self) -> list[str]:
        return self.table("segments").segments()

    def segment(self, name: str) -> Row:
        return next(row for row in self.table("segments").rows if row.get("segment") == name)

    def segments_named_in(self, inputs: Collection[object]) -> list[str]:
        """By these tables and kinds of triangle."""
        names = [name for one in inputs if isinstance(one, Declaration) for name in self[one].segments()]
        names += [segment for kind, segment in self.triangles if self.catalogue.triangles[kind] in inputs]
        return [name for name in dict.fromkeys(names) if name]

    def with_settings(self, changes: Mapping[Any, Value | None]) -> "Closing":
        """By key or by name. None puts a setting back to its default."""
        fields = (key if isinstance(key, Field) else self.catalogue.settings[key] for key in changes)
        by_name = {one.key: value for one, value in zip(fields, changes.values(), strict=True)}
        return replace(self, settings=changed(self.settings, by_name))

    def with_table(self, table: Table) -> "Closing":
        return replace(self, tables=changed(self.tables, {table.name: table if table.rows else None}))

    def with_rows(self, table: Declaration | str, rows: Iterable[Row]) -> "Closing":
        declaration = self.catalogue.tables[table] if isinstance(table, str) else table
        return self.with_table(Table(declaration, tuple(row for row in rows if row)))

    def with_triangle(self, kind: str, segment: str, triangle: TriangleTable | None) -> "Closing":
        key = self.catalogue.triangles[kind].name, segment
        return replace(self, triangles=changed(self.triangles, {key: triangle}))

    def with_row(self, table: Declaration | str, identity: Row, changes: Mapping[str, Value | None]) -> "Closing":
        """Change the row that holds the cells of `identity`, or add it."""
        rows = list(self.table(table if isinstance(table, str) else table.name).rows)
        for index, row in enumerate(rows):
            if identity.items() <= row.items():
                rows[index] = changed(row, changes)
                break
        else:
            rows.append(changed(identity, changes))
        return self.with_rows(table, rows)

    def with_segment_renamed(self, old: str, new: str | None) -> "Closing":
        """In every table and triangle. None deletes the segment, with all its data."""
        closing = self
        for name, table in self.tables.items():
            if old in table.segments():
                rows = [row for row in table.rows if new or row.get("segment") != old]
                renamed = [changed(row, {"segment": new}) if row.get("segment") == old else row for row in rows]
                closing = closing.with_rows(name, renamed)
        for kind in self.catalogue.triangles:
            if (triangle := self.triangles.get((kind, old))) is not None:
                closing = closing.with_triangle(kind, old, None)
                closing = closing.with_triangle(kind, new, triangle) if new else closing
        return closing.with_other_name(old, new) if new and self.imports.files else closing

    def with_other_name(self, name: str, segment: str) -> "Closing":
        """Her files write `name` for this segment."""
        names = {key: segment if known == name else known for key, known in self.imports.segments.items()}
        return replace(self, imports=replace(self.imports, segments=names | {fold(name): segment}))


def rows_of(closing: Closing, tables: Iterable[str], segments: Collection[str]) -> dict[str, tuple[int, ...]]:
    """The rows of these segments. A table that has no segments gives all its rows."""
    found: dict[str, tuple[int, ...]] = {}
    for name in tables:
        if name in closing.catalogue.triangles:
            found |= {f"{name}.{segment}": () for segment in segments if (name, segment) in closing.triangles}
            continue
        rows = map(dict, closing.table(name).rows)
        if own := tuple(index for index, row in enumerate(rows) if "segment" not in row or row["segment"] in segments):
            found[name] = own
    return found
