"""A return as plain texts, row by row: what is written, read back and compared."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from app.filing.templates.calculate.data_model import ModelTable
from app.filing.templates.calculate.forms import Address, Form, TemplateCell, Value
from app.filing.templates.calculate.layouts import Slot
from app.filing.templates.calculate.returns import base_of
from app.filing.templates.calculate.values import filed_text
from app.language import _
from app.model.errors import InputError


class Record(NamedTuple):
    """A row of a closed table, or a line of an open one with its keys."""

    table: ModelTable
    sheet: str
    row: str
    texts: dict[str, str]  # by column

    def address(self, column: str) -> Address:
        return Address(self.table.template, self.sheet, self.row, column)


@dataclass(frozen=True)
class Return:
    version: str
    module: str
    day: date
    lei: str
    reported: frozenset[str]  # the filing indicators that are true
    records: Callable[[], Iterable[Record]]  # made as they are read, as there may be a hundred thousand


class Difference(NamedTuple):
    address: Address
    before: str
    after: str


def _refusal(address: Address, error: Exception) -> InputError:
    reason = error.text if isinstance(error, InputError) else _("This cell takes a number.")
    return InputError(_("{place}: {text}").format(place=address, text=reason))


def records_of(form: Form, unit: float) -> Iterator[Record]:
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for (row, column), slot in form.layout.slots.items():
        if (entry := form.entries.get((row, column))) and entry.value is not None:
            try:
                rows.setdefault((slot.table, row), {})[column] = filed_text(slot, unit)(entry.value)
            except (InputError, ValueError) as error:
                raise _refusal(form.address(row, column), error) from None
    yield from (Record(form.layout.tables[table], form.sheet, row, texts) for (table, row), texts in rows.items())
    for number in form.layout.open_tables:
        yield from _lines(form, number, unit)


def _remembering(slot: Slot, unit: float) -> Callable[[Value], str]:
    convert = filed_text(slot, unit)
    return lru_cache(maxsize=4096)(convert) if slot.answers or slot.type == "date" else convert


def _lines(form: Form, number: str, unit: float) -> Iterator[Record]:
    table, lines = form.layout.open_tables[number], form.lines.get(number, {})
    converters = {column: _remembering(slot, unit) for column, slot in table.slots.items()}
    counters = [key.code for key in table.model.keys if key.numbers_lines]
    for count, (name, line) in enumerate(lines.items(), start=1):
        texts = dict.fromkeys(counters, str(count))
        try:
            for column, held in line.values.items():
                if (value := held.value if isinstance(held, TemplateCell) else held) is not None:
                    texts[column] = converters[column](value)
        except (InputError, ValueError) as error:
            raise _refusal(form.address(f"{number}:{name}", column), error) from None
        yield Record(table.model, form.sheet, f"{number}:{name}", texts)


def identities(records: Iterable[Record]) -> Iterator[tuple[tuple[object, ...], Record]]:
    """What finds the same row in another return. A line is known by its keys, and not by its number."""
    seen: Counter[tuple[object, ...]] = Counter()
    for record in records:
        keys = (record.texts.get(key.code) for key in record.table.keys if not key.numbers_lines)
        identity = (
            base_of(record.table.template),
            record.table.number if record.table.keys else "",
            record.sheet,
            *(keys if record.table.keys else (record.row,)),
        )
        seen[identity] += 1
        yield (*identity, seen[identity]), record


def differences(before: Iterable[Record], after: Iterable[Record]) -> Iterator[Difference]:
    """Between two returns whose lines have the same names."""
    earlier = {(one.table.code, one.sheet, one.row): one for one in before}
    for record in after:
        other = earlier.pop((record.table.code, record.sheet, record.row), None)
        yield from _changes(record, other.texts if other else {}, record.texts)
    for record in earlier.values():
        yield from _changes(record, record.texts, {})


def _changes(record: Record, before: dict[str, str], after: dict[str, str]) -> Iterator[Difference]:
    if before != after:
        counters = {key.code for key in record.table.keys if key.numbers_lines}
        for column in {**before, **after}:
            if before.get(column) != after.get(column) and column not in counters:
                yield Difference(record.address(column), before.get(column, ""), after.get(column, ""))
