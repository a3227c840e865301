"""The layouts under `resources/templates`: rows, columns, greyed cells and totals."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache, cached_property

from app.bundled import RESOURCES
from app.language import language

FOLDER = RESOURCES / "templates"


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

    @property
    def kind(self) -> str:
        return self.row.kind or self.column.kind or "amount"


Position = tuple[str, str]  # row, column
Terms = tuple[tuple[int, Position], ...]  # each with its sign


@dataclass(frozen=True, eq=False)
class TemplateLayout:
    code: str
    title: str
    blocks: Sequence[Panel]
    slots: dict[Position, Slot]  # table by table, row by row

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


def version_at(day: date) -> str:
    return [line["version"] for line in _read("versions.csv") if date.fromisoformat(line["starts"]) <= day][-1]


def translated(label: str) -> str:
    return _translations(language()).get(label, label)


@cache
def layout(template: str, version: str) -> TemplateLayout:
    first, *lines = (line for line in _read(f"layouts/{template}.csv") if line["version"] in ("", version))
    blocks: list[Panel] = []
    slots: dict[Position, Slot] = {}
    table, beside = "", False
    columns: dict[str, Axis] = {}
    for line in lines:
        code = line["code"]
        axis = Axis(code, tuple(line["label"].split(" > ")), line["kind"], int(line["depth"] or 0), line["key"])
        if code.startswith("S"):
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


@cache
def _read(name: str) -> list[dict[str, str]]:
    with (FOLDER / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
