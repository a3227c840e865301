"""The layouts under `resources/templates`: rows, columns, greyed cells and totals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, cached_property

from app.filing.templates.calculate.data_model import (
    FOLDER,
    ClosedList,
    DataPoint,
    ModelTable,
    data_model,
    read_resource,
)
from app.language import language

_KINDS = {"monetary": "amount", "percent": "ratio", "integer": "number", "decimal": "number"}
_read = cache(read_resource)


@dataclass(frozen=True)
class Axis:
    """A row or a column. A heading has no code."""

    code: str
    labels: tuple[str, ...]  # untranslated, a column's headings first
    kind: str = ""
    depth: int = 0
    key: str = ""


@dataclass(frozen=True, eq=False)
class Panel:
    """Tables that stand side by side, and share their rows."""

    titles: dict[str, str] = field(default_factory=dict)  # by table
    columns: list[Axis] = field(default_factory=list)
    rows: list[Axis] = field(default_factory=list)


@dataclass(frozen=True)
class Slot:
    """A cell that may be filled."""

    table: str
    row: Axis
    column: Axis
    type: str = ""  # as the data model names it
    answers: ClosedList | None = None

    @property
    def kind(self) -> str:
        return self.row.kind or self.column.kind or _KINDS.get(self.type or "monetary", "text")


@dataclass(frozen=True, eq=False)
class OpenTable:
    """A table with as many lines as she needs."""

    model: ModelTable
    slots: dict[str, Slot]  # by column, the keys first


Position = tuple[str, str]  # row, column
Terms = tuple[tuple[int, Position], ...]  # each with its sign


@dataclass(frozen=True, eq=False)
class TemplateLayout:
    code: str
    title: str
    blocks: Sequence[Panel]
    slots: dict[Position, Slot]  # table by table, row by row
    open_tables: dict[str, OpenTable] = field(default_factory=dict)  # by the last two digits of their code
    version: str = ""

    @cached_property
    def tables(self) -> dict[str, ModelTable]:
        return {table.code: table for table in data_model(self.version).templates.get(self.code, ())}

    def slot(self, row: str, column: str) -> Slot | None:
        """The row of an open table is its number and the name of its line, such as `02:ISIN/FR0000120271`."""
        table = self.open_tables.get(row.partition(":")[0]) if ":" in row else None
        return table.slots.get(column) if table else self.slots.get((row, column))

    def codes(self, text: str) -> list[str]:
        """The rows or the columns of a list such as `R0010 R0030..R0060`, as far as this version has them."""
        return _listed(text, self._order)

    def cells(self, rows: str, columns: str) -> list[Position]:
        return [(row, column) for row in self.codes(rows) for column in self.codes(columns)]

    def keyed(self, column: str) -> dict[str, str]:
        """The row of each country or region that may fill this column."""
        return {slot.row.key: row for (row, own), slot in self.slots.items() if own == column and slot.row.key}

    @cached_property
    def _order(self) -> list[str]:
        axes = [one for block in self.blocks for one in block.columns] + [r for b in self.blocks for r in b.rows]
        return list(dict.fromkeys(one.code for one in axes if one.code))

    @cached_property
    def totals(self) -> list[tuple[Position, Terms]]:
        """Each after those that it rests on."""
        return [found for line in _read("totals.csv") if line["template"] == self.code for found in self._totals(line)]

    def _totals(self, line: dict[str, str]) -> Iterator[tuple[Position, Terms]]:
        words = line["terms"].split()
        signed = [(-1 if word[0] == "-" else 1, code) for word in words for code in self.codes(word.lstrip("-"))]
        only, of_rows = self.codes(line["only"]), line["total"].startswith("R")
        for row, column in self.slots:
            own, across = (row, column) if of_rows else (column, row)
            if own == line["total"] and (not only or across in only):
                terms = [(sign, (code, column) if of_rows else (row, code)) for sign, code in signed]
                if kept := tuple(term for term in terms if term[1] in self.slots):
                    yield (row, column), kept


def versions() -> list[str]:
    return [line["version"] for line in _read("versions.csv")]


def version_at(day: date) -> str:
    return [line["version"] for line in _read("versions.csv") if date.fromisoformat(line["starts"]) <= day][-1]


def translated(label: str) -> str:
    return _translations(language()).get(label, label)


@cache
def layout(template: str, version: str) -> TemplateLayout:
    """The drawn layout where there is one, completed from the data model."""
    model = data_model(version)
    is_drawn = (FOLDER / f"layouts/{template}.csv").exists()
    drawn = _drawn(template, version) if is_drawn else TemplateLayout(template, model.titles[template], [], {})
    blocks, slots, open_tables = list(drawn.blocks), dict(drawn.slots), {}
    for table in model.templates.get(template, ()):
        if table.keys:
            open_tables[table.number] = _open_table(table)
            continue
        if all(table.code not in block.titles for block in drawn.blocks):
            blocks.append(_panel(table))
        for point in table.points:
            own = slots.get((point.row, point.column)) or _slot(table, point)
            slots[point.row, point.column] = replace(own, type=point.type, answers=point.answers)
    return TemplateLayout(template, drawn.title, blocks, slots, open_tables, version)


def _slot(table: ModelTable, point: DataPoint) -> Slot:
    row, column = Axis(point.row, (point.row_label,)), Axis(point.column, (point.column_label,))
    return Slot(table.code, row, column, point.type, point.answers)


def _panel(table: ModelTable) -> Panel:
    slots = [_slot(table, point) for point in table.points]
    columns = sorted({slot.column.code: slot.column for slot in slots}.values(), key=lambda axis: axis.code[-4:])
    return Panel({table.code: table.title}, columns, list({slot.row.code: slot.row for slot in slots}.values()))


def _open_table(table: ModelTable) -> OpenTable:
    """Where a table repeats several rows for each key, a line holds them all: its columns are like `R0020C0040`."""
    no_row, slots = Axis("", ("",)), {}
    for key in table.keys:
        kind = "enumeration" if key.answers else "string"
        slots[key.code] = Slot(table.code, no_row, Axis(key.code, (key.label,)), kind, key.answers)
    for point in table.points:
        column = Axis(point.row + point.column, tuple(filter(None, (point.row_label, point.column_label))) or ("",))
        slots[column.code] = Slot(table.code, no_row, column, point.type, point.answers)
    return OpenTable(table, slots)


def _drawn(template: str, version: str) -> TemplateLayout:
    first, *lines = (line for line in _read(f"layouts/{template}.csv") if line["version"] in ("", version))
    blocks: list[Panel] = []
    slots: dict[Position, Slot] = {}
    table, beside = "", False
    columns: dict[str, Axis] = {}
    for line in lines:
        code = line["code"]
        axis = Axis(code, tuple(line["label"].split(" > ")), line["kind"], int(line["depth"] or 0), line["key"])
        if "." in code:
            table, columns, beside = code, {}, line["key"] == "beside"
            blocks += [] if beside else [Panel()]
            blocks[-1].titles[table] = line["label"]
        elif code.startswith("C"):
            columns[code] = axis
            blocks[-1].columns.append(axis)
        else:
            if not beside or (code and all(one.code != code for one in blocks[-1].rows)):
                blocks[-1].rows.append(axis)
            slots |= {(code, own): Slot(table, axis, columns[own]) for own in _listed(line["open"], list(columns))}
    return TemplateLayout(template, first["label"], blocks, slots)


def _listed(text: str, order: list[str]) -> list[str]:
    found: list[str] = []
    for word in text.split():
        first, _dots, last = word.partition("..")
        if first in order and (last or first) in order:
            found += order[order.index(first) : order.index(last or first) + 1]
    return found


@cache
def _translations(code: str) -> dict[str, str]:
    return {} if code == "en" else {line["label"]: line["translation"] for line in _read(f"labels.{code}.csv")}
