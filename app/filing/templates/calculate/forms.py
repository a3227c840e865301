"""A template being filled. Each cell knows where it came from, or why it is empty."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from app.filing.templates.calculate.layouts import Axis, Panel, Position, TemplateLayout, Terms, translated
from app.language import N_, _
from app.model.figures import Rows

TOTAL = N_("The total of the cells beneath.")
NOT_COMPUTED = N_("The closing does not compute it: it is stopped, or lies under an entered amount.")
NOT_APPLIED = N_("Margelle applies none. If you do, type it.")
TO_TYPE = N_("The closing does not know it. Type it.")


class Address(NamedTuple):
    template: str
    sheet: str  # the answer of header Z0010, such as a line of business, then any other as Z0030=EUR
    row: str
    column: str

    def __str__(self) -> str:
        return " ".join(filter(None, (self.template, self.sheet and f"({self.sheet})", self.row, self.column)))


class Option(NamedTuple):
    """An answer from a closed list."""

    code: str
    label: str  # untranslated

    def __str__(self) -> str:
        code = "" if self.label and re.fullmatch(r"x\d+", self.code) else self.code  # it would tell her nothing
        return " – ".join(filter(None, (code, translated(_(self.label)) if self.label else "")))


Value = float | str | Option | tuple[str, ...]  # the last is a list of labels of the layouts


@dataclass(frozen=True)
class TemplateCell:
    """Amounts are in the closing's unit. With no value it is unknown, and `how` says why."""

    value: Value | None
    how: str  # untranslated
    figures: tuple[str, ...] = ()
    cells: tuple[Address, ...] = ()
    rows: Rows = field(default_factory=dict)
    typed: bool = False
    left_out: bool = False  # unknown, and totals go without it

    @property
    def number(self) -> float | None:
        return self.value if isinstance(self.value, float) else None


def known(
    value: float | None, how: str, *figures: str, why: str = NOT_COMPUTED, rows: Rows | None = None
) -> TemplateCell:
    """None and NaN are unknown, for the reason `why`."""
    if value is None or value != value:
        return TemplateCell(None, why)
    return TemplateCell(float(value) + 0.0, how, figures, rows=rows or {})


def unknown(why: str) -> TemplateCell:
    return TemplateCell(None, why)


LineValue = float | str | Option | TemplateCell | None


class Line(NamedTuple):
    """A line of an open table. Its values are plain, as there may be a million. None is unknown."""

    values: dict[str, LineValue]
    rows: Rows | None = None  # of the inputs


@dataclass(frozen=True, eq=False)
class Form:
    """A cell that is not in `entries` does not apply."""

    layout: TemplateLayout
    sheet: str = ""
    public: bool = False
    entries: dict[Position, TemplateCell] = field(default_factory=dict)
    replaced: dict[Position, TemplateCell] = field(default_factory=dict)  # Margelle's own, under a typed cell
    added_up: set[Position] = field(default_factory=set)  # the totals that come from their terms
    lines: dict[str, dict[str, Line]] = field(default_factory=dict)  # by open table, then by name
    column_notes: dict[Position, tuple[str, str]] = field(default_factory=dict)  # by open table and column

    def add_line(self, table: str, values: dict[str, LineValue], name: str = "", rows: Rows | None = None) -> None:
        """What she types for a line finds it by its name, which is that of its keys unless one is given."""
        if (own := self.layout.open_tables.get(table)) is None:
            return
        lines = self.lines.setdefault(table, {})
        name = name or " ".join(str(values[key.code]) for key in own.model.keys if values.get(key.code))
        if not name or name in lines:
            name = f"{name} #{len(lines) + 1}".strip()
        if not values.keys() <= own.slots.keys():
            values = {column: value for column, value in values.items() if column in own.slots}
        lines[name] = Line(values, rows)

    def explain(self, table: str, columns: str, how: str, why: str = TO_TYPE) -> None:
        """Where these columns of an open table come from, and why a line may lack them."""
        self.column_notes.update({(table, column): (how, why) for column in columns.split()})

    def entry(self, row: str, column: str) -> TemplateCell | None:
        """Of a closed table or an open one."""
        table, is_open, name = row.partition(":")
        if not is_open:
            return self.entries.get((row, column))
        if (line := self.lines.get(table, {}).get(name)) is None or column not in line.values:
            return None
        if isinstance(value := line.values[column], TemplateCell):
            return value
        how, why = self.column_notes.get((table, column), (N_("From the closing's inputs."), TO_TYPE))
        return unknown(why) if value is None else TemplateCell(value, how, rows=line.rows or {})

    @property
    def is_computed(self) -> bool:
        """A form that holds nothing but typed cells is for business that the closing does not have."""
        return bool(self.replaced) or any(self.lines.values()) or not all(one.typed for one in self.entries.values())

    def panel(self, table: str, most: int | None = None) -> Panel:
        """An open table as it stands, with a row for each line. Margelle numbers the lines itself."""
        own = self.layout.open_tables[table]
        numbers = {key.code for key in own.model.keys if key.numbers_lines}
        columns = [slot.column for code, slot in own.slots.items() if code not in numbers]
        rows = [Axis(f"{table}:{name}", (name,)) for name in islice(self.lines.get(table, ()), most)]
        return Panel({own.model.code: own.model.title}, columns, rows)

    def address(self, row: str, column: str) -> Address:
        return Address(self.layout.code, self.sheet, row, column)

    def put(self, row: str, column: str, entry: TemplateCell | None) -> None:
        """A greyed cell, or one that this version lacks, takes nothing."""
        if entry is None or (row, column) not in self.layout.slots:
            return
        if (there := self.entries.get((row, column))) is None or not there.typed:
            self.entries[row, column] = entry
        elif entry.value is not None:
            self.replaced[row, column] = entry

    def fill(self, rows: str, columns: str, entry: TemplateCell | None) -> None:
        """Every cell of these lists of codes."""
        for row, column in self.layout.cells(rows, columns):
            self.put(row, column, entry)

    def number(self, row: str, column: str) -> float | None:
        return entry.number if (entry := self.entries.get((row, column))) else None

    def copy_of(self, row: str, column: str) -> TemplateCell | None:
        if (entry := self.entries.get((row, column))) is None or entry.value is None:
            return entry
        return TemplateCell(entry.value, N_("The same as the cell beneath."), cells=(self.address(row, column),))

    def terms(self, terms: Terms) -> Iterator[tuple[int, Address, TemplateCell]]:
        return ((sign, self.address(*at), self.entries[at]) for sign, at in terms if at in self.entries)

    def total(self, terms: Terms) -> TemplateCell | None:
        return added(self.terms(terms))

    def add_up(self) -> None:
        """Fills the totals that are still empty."""
        for position, terms in self.layout.totals:
            there = self.entries.get(position)
            total = self.total(terms) if there is None or there.value is None else None
            if total and (there is None or total.value is not None):
                self.entries[position] = total
                self.added_up.add(position)


def added(terms: Iterable[tuple[int, Address, TemplateCell]], how: str = TOTAL) -> TemplateCell | None:
    """None where no term applies."""
    total, cells = 0.0, []
    for sign, address, entry in terms:
        if entry.number is not None:
            total += sign * entry.number
            cells.append(address)
        elif not entry.left_out:
            return unknown(entry.how)
    return TemplateCell(total + 0.0, how, cells=tuple(cells)) if cells else None
