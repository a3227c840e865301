"""An input table: what declares it, and what it holds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import repeat
from typing import Any, Literal, NamedTuple

from app.language import N_
from app.model.errors import Place
from app.model.fields import Amount, Field, Value
from app.model.needs import Need

Row = Mapping[str, Value]  # a blank cell is absent

LONGEST_RUN_OFF = 150  # years, as far as EIOPA's curves go


class Proportion(NamedTuple):
    """The usual bounds of a column over another one, row by row. Outside them, the review of plausibility warns.

    With no other column, it is the column's total over a year's premiums: those of its segment, if it has some.
    A count is then for one euro of premium.
    """

    column: str
    lowest: float
    highest: float
    of: str = ""


class Roll(NamedTuple):
    """From one closing to the next."""

    months: int
    ends_year: bool  # the first closes a financial year, so the second is compared with it


@dataclass(frozen=True, eq=False)
class Declaration:
    name: str
    label: str
    help: str
    columns: tuple[Field, ...]
    identity: tuple[str, ...]  # the columns that no two rows may share
    aliases: tuple[str, ...] = ()  # sheet and file names, besides the name and the label in each language
    _: KW_ONLY
    step: str = "data"  # the step in which it is edited
    in_lock: bool = True  # whether a lock freezes it, and so whether the fingerprint holds it
    on_roll: Literal["kept", "renewed", "renewed_by_segment"] = "renewed"  # what a roll-forward asks of it
    next_year: Callable[["Table"], Iterable[Row]] | None = None  # its rows after a roll-forward, if they change
    months_later: Callable[["Table", Roll], Iterable[Row]] | None = None  # the same, where they depend on the date
    quarterly: bool = False  # a roll to a quarter waits for it too, and carries the others that are renewed
    is_personal: bool = False  # its rows are about people, so no report, export of results or journal may show one
    shared_with_studies: bool = False  # it holds choices that a study reads too, so alone it makes no closing
    proportions: tuple[Proportion, ...] = ()
    need: Need | None = None  # its place in the checklist of the Data step
    may_repeat: bool = False  # equal rows are ordinary in it, and no sign of a double paste

    def __post_init__(self) -> None:
        self.check_columns(self.identity)
        self.check_columns(key for one in self.proportions for key in (one.column, one.of) if key)

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {column.key: column for column in self.columns}

    def column(self, key: str) -> Field:
        return self.by_key[key]

    def check_columns(self, keys: Iterable[str]) -> None:
        if unknown := keys - self.by_key.keys():
            raise KeyError(f"{self.name} has no column {min(unknown)}")

    def place(self, column: str = "") -> Place:
        return Table(self).place(column=column)


class _DeclaredRow(dict[str, Value]):
    """A misspelt column raises, where a plain mapping would take it for a blank cell."""

    __slots__ = ("declaration",)
    declaration: Declaration

    def __contains__(self, key: Any) -> bool:
        return dict.__contains__(self, key) or not self.declaration.by_key[key]

    def get(self, key: str, default: Any = None, /) -> Any:
        return self[key] if key in self else default  # noqa: SIM401


class Completion(NamedTuple):
    """How a calculation filled in a table from another one. A project never holds such a table."""

    source: str
    rows: Mapping[int, tuple[int, ...]]  # for each row that it added or filled in, those of the source
    typed: int  # the first rows are the user's own
    rests_on: frozenset[str]


@dataclass(frozen=True)
class Table:
    """The rows of a declared table. Each cell is valid; whether the rows agree is for the checks to say."""

    declaration: Declaration = field(repr=False)
    rows: tuple[Row, ...] = ()
    file: str = field(default="", compare=False)  # where an import found it, for messages
    lines: tuple[int, ...] = field(default=(), compare=False)  # each row's number in that file
    completion: Completion | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        self.declaration.check_columns(set[str]().union(*self.rows))
        object.__setattr__(self, "rows", tuple(map(self._declared, self.rows)))

    def _declared(self, row: Row) -> Row:
        if not (isinstance(row, _DeclaredRow) and row.declaration is self.declaration):
            row = _DeclaredRow(row)
            row.declaration = self.declaration
        return row

    @property
    def name(self) -> str:
        return self.declaration.name

    def place(self, index: int | None = None, column: str = "") -> Place:
        row = None if index is None else self.lines[index] if self.lines else index + 1
        return Place(self.file, self.name, row, column and self.declaration.column(column).key)

    def is_typed(self, index: int) -> bool:
        return self.completion is None or index < self.completion.typed

    def filled(self) -> list[dict[str, Any]]:
        """The rows with each blank replaced by its default, which may be None."""
        defaults = {column.key: column.default for column in self.declaration.columns}
        return [{**defaults, **row} for row in self.rows]

    def segments(self) -> list[str]:
        """The segment of each row that names one."""
        return list(self._segments)

    @cached_property
    def _segments(self) -> list[str]:
        rows: Any = self.rows if SEGMENT.key in self.declaration.by_key else ()
        return [str(name) for name in map(dict.get, rows, repeat(SEGMENT.key)) if name is not None]


TRIANGLE_HELP = N_(
    "One row for each origin, one column for each development period. An empty cell is unknown; 0 is zero."
)
TRIANGLE_AMOUNT = Amount("amount", N_("Amount"), TRIANGLE_HELP)


@dataclass(frozen=True, eq=False)
class TriangleKind:
    """Each segment may have one triangle of each kind, named `<kind>.<segment>`."""

    name: str
    label: str
    help: str = TRIANGLE_HELP
    step: str = "reserving"  # the step in which a fault of it is mended
    need: Need | None = None


@dataclass(frozen=True)
class TriangleTable:
    """A triangle as the user gave it: oldest origin first, None for an unknown cell."""

    origins: tuple[str, ...]
    developments: tuple[str, ...]
    amounts: tuple[tuple[float | None, ...], ...]
    file: str = field(default="", compare=False)


SEGMENT = Field(
    "segment",
    N_("Segment"),
    N_("The segment's name, the same in every table."),
    required=True,
    loose_names=("segment name", "nom du segment", "GRH", "portefeuille", "portfolio"),
)

# Settings are given as a table too, which holds another kind of value in each row.
SETTINGS_TABLE = Declaration(
    "settings",
    N_("Settings"),
    N_("Who, at what date, under which rules and assumptions. A blank takes the default."),
    (
        Field("key", N_("Setting"), N_("The setting's key."), required=True, aliases=("clé", "paramètre")),
        Field("value", N_("Value"), N_("The setting's value.")),
    ),
    ("key",),
    aliases=("paramètres", "paramétrage"),
    step="undertaking",
)


def changed(original: Mapping[Any, Any], changes: Mapping[Any, Any]) -> dict[Any, Any]:
    """A copy with these changes, where None removes an entry."""
    return {key: value for key, value in {**original, **changes}.items() if value is not None}


def rows_of_columns(declaration: Declaration, columns: Mapping[str, list[Any]]) -> tuple[Row, ...]:
    """Without the cells that are None, which one column at least never is. A table takes them with no copy."""
    full = {key: cells for key, cells in columns.items() if None not in cells}
    rows = tuple(_DeclaredRow(zip(full, cells, strict=True)) for cells in zip(*full.values(), strict=True))
    for row in rows:
        row.declaration = declaration
    for key in (key for key in columns if key not in full):
        for row, cell in zip(rows, columns[key], strict=True):
            if cell is not None:
                row[key] = cell
    return rows
