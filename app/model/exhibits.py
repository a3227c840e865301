"""A result described once, as data. The window, the workbook, the terminal and JSON all render these."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from app.language import _
from app.model.display import amount_decimals, show_exactly, show_number, show_percent

Kind = Literal["text", "amount", "percent", "rate", "factor", "integer", "exact", "number"]


@dataclass(frozen=True)
class Term:
    """A word that scripts see as its key and people as its label."""

    key: str | int
    label: str

    def __str__(self) -> str:
        return self.label


Cell = str | float | int | Term | None


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    kind: Kind = "amount"


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    strong: bool = False
    indent: int = 0
    kind: Kind | None = None  # of its numbers, when it is not that of the columns
    figure: str = ""  # the name of the figure that the row shows
    figures: Mapping[int, str] = field(default_factory=dict)  # by column, where it shows several
    struck: frozenset[int] = frozenset()  # the columns whose cell is left out of the calculation
    heat: Mapping[int, float] = field(default_factory=dict)  # by column: how low (-1) or high (1) its cell is
    marks: Mapping[int, str] = field(default_factory=dict)  # by column: in the window, that its cell is chosen

    def figure_at(self, column: int) -> str:
        return self.figures.get(column, self.figure) if self.cells[column] is not None else ""


def row(*cells: Any, **style: Any) -> Row:
    """A row of plain Python values, with None for a number that is unknown."""
    return Row([_plain(cell) for cell in cells], **style)


def _plain(cell: Any) -> Any:
    value = cell.item() if hasattr(cell, "item") else cell
    # Adding 0 turns a negative zero into zero.
    return (None if value != value else value + 0.0) if isinstance(value, float) else value


def total() -> Term:
    return Term("total", _("Total"))


@dataclass(frozen=True, eq=False)
class TableExhibit:
    name: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    note: str = ""

    def kind(self, row: Row, column: int) -> Kind:
        return "text" if not isinstance(row.cells[column], int | float) else self.number_kind(row, column)

    def number_kind(self, row: Row, column: int) -> Kind:
        return row.kind or ("integer" if self.columns[column].kind == "text" else self.columns[column].kind)

    def decimals(self, kind: Kind) -> int:
        return {"amount": self._amount_decimals, "percent": 1, "rate": 3, "factor": 4, "number": 2}.get(kind, 0)

    @cached_property
    def _amount_decimals(self) -> int:
        amounts = [index for index, column in enumerate(self.columns) if column.kind == "amount"]
        sizes = (
            abs(cell)
            for row in self.rows
            for index in (amounts if row.kind is None else range(len(row.cells)) if row.kind == "amount" else ())
            if isinstance(cell := row.cells[index], (float, int))
        )
        return amount_decimals(max(sizes, default=0))

    def text(self, row: Row, column: int) -> str:
        cell, kind = row.cells[column], self.kind(row, column)
        if not isinstance(cell, int | float):
            return "" if cell is None else str(cell)
        if kind == "exact":
            return show_exactly(cell)
        return (show_percent if kind in ("percent", "rate") else show_number)(cell, self.decimals(kind))


@dataclass(frozen=True)
class Series:
    key: str
    label: str
    values: Sequence[float | None]
    style: Literal["bar", "line", "dashed", "points", "crosses", "band"] = "bar"
    base: Sequence[float | None] | None = None  # where a floating bar or a band starts


def series(
    key: str, label: str, values: Iterable[Any], style: Any = "bar", base: Iterable[Any] | None = None
) -> Series:
    starts = None if base is None else [_plain(value) for value in base]
    return Series(key, label, [_plain(value) for value in values], style, starts)


@dataclass(frozen=True, eq=False)
class ChartExhibit:
    name: str
    title: str
    x: Sequence[float] | Sequence[str] | Sequence[Term]
    series: Sequence[Series]
    x_title: str
    y_title: str
    y_kind: Kind = "amount"
    layout: Literal["grouped", "stacked", "floating", "scatter", "fan"] = "grouped"  # the last two have no bars
    note: str = ""
    horizontal: bool = False  # for bars by category only: `x` then runs down the side
    logarithmic: bool = False  # both axes, for a scatter only; what is not above 0 is not drawn

    @property
    def is_categorical(self) -> bool:
        return any(not isinstance(position, int | float) for position in self.x)

    def as_table(self) -> TableExhibit:
        columns = [Column("x", self.x_title, "text" if self.is_categorical else "exact")]
        values: list[Sequence[Any]] = [self.x]
        for one in self.series:
            if one.style == "band" and one.base is not None:
                columns.append(Column(f"{one.key}.from", _("{label}, from").format(label=one.label), self.y_kind))
                values.append(one.base)
            columns.append(Column(one.key, one.label, self.y_kind))
            values.append(one.values)
        rows = [row(*cells) for cells in zip(*values, strict=True)]
        return TableExhibit(self.name, self.title, columns, rows, self.note)


Exhibit = TableExhibit | ChartExhibit


@dataclass(frozen=True, eq=False)
class Section:
    """Exhibits that belong together: a step of the window, a sheet of the workbook."""

    name: str
    title: str
    exhibits: Sequence[Exhibit]


def unit_name(euros: float) -> str:
    return {1: "€", 1e3: "k€", 1e6: "M€"}.get(euros) or f"{show_exactly(euros)} €"


def in_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def waterfall(
    name: str, title: str, steps: Sequence[tuple[Term, float | None]], x_title: str, y_title: str, kind: Kind = "amount"
) -> ChartExhibit:
    """Each step is a change, or None for the running total. The first step is the opening amount."""
    level = 0.0
    totals, changes, bases = [], [], []
    for index, (_term, change) in enumerate(steps):
        is_total = change is None or index == 0
        bases.append(0.0 if is_total else level)
        level += change or 0.0
        totals.append(level if is_total else None)
        changes.append(None if is_total else change)
    bars = [
        series("level", _("Level"), totals, base=bases),
        series("increase", _("Increase"), [c if c is not None and c > 0 else None for c in changes], base=bases),
        series("decrease", _("Decrease"), [c if c is not None and c <= 0 else None for c in changes], base=bases),
    ]
    return ChartExhibit(name, title, [term for term, _change in steps], bars, x_title, y_title, kind, "floating")


def by_key(section: Section) -> dict[str, Exhibit]:
    return {one.name.split(".")[1]: one for one in section.exhibits}
