"""An XBRL instance, from Margelle or from another tool, as the rows of its templates."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat

from app.files.limits import LARGEST_UNPACKED, check_size
from app.filing.templates.calculate.data_model import DataModel, DataPoint, ModelTable, OpenAxis, data_model
from app.filing.templates.calculate.layouts import version_at, versions
from app.filing.templates.calculate.records import Record, Return
from app.filing.templates.calculate.returns import return_kinds
from app.filing.templates.calculate.values import decimal_text, sheet_name
from app.filing.xbrl.names import CURRENCIES, DIMENSIONS, INDICATORS, INSTANCE, LINK, LINKBASE
from app.language import _
from app.model.errors import InputError, Place

_NUMBERS = {"monetary": 2, "integer": 0, "percent": 12, "decimal": 12}  # with their decimals


class Instance(NamedTuple):
    filed: Return
    unplaced: int  # facts that no cell of this version holds


@dataclass
class _Document:
    """Each name has the prefix that EIOPA gives it, whatever the file's own."""

    entry_point: str = ""
    entities: set[str] = field(default_factory=set)
    days: set[str] = field(default_factory=set)
    currencies: set[str] = field(default_factory=set)
    indicators: set[str] = field(default_factory=set)
    contexts: dict[str, dict[str, str]] = field(default_factory=dict)
    facts: list[tuple[str, str, str]] = field(default_factory=list)  # metric, context, text


class _Parser:
    def __init__(self) -> None:
        self.document = _Document()
        self._usual = {uri: prefix for one in versions() for prefix, uri in data_model(one).namespaces.items()}
        self._declared: dict[str, list[str]] = defaultdict(list)
        self._open: list[dict[str, str]] = []
        self._texts: list[str] = []
        self._members: dict[str, str] = {}
        self._typed = ""

    def parse(self, path: Path) -> _Document:
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._refuse  # an instance has none, and its entities could be endless
        parser.StartNamespaceDeclHandler = lambda prefix, uri: self._declared[prefix or ""].append(uri)
        parser.EndNamespaceDeclHandler = lambda prefix: self._declared[prefix or ""].pop()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._texts.append
        with path.open("rb") as file:
            parser.ParseFile(file)
        return self.document

    def _refuse(self, *_details: object) -> None:
        raise ValueError

    def _uri(self, name: str) -> str:
        return "".join(self._declared.get(name.rpartition(":")[0], [])[-1:])

    def _name(self, name: str) -> str:
        prefix = self._usual.get(self._uri(name))
        return f"{prefix}:{name.rpartition(':')[2]}" if prefix else name

    def _start(self, _name: str, attributes: dict[str, str]) -> None:
        self._open.append(attributes)
        self._texts.clear()

    def _end(self, name: str) -> None:
        (uri, _space, local), attributes, document = name.rpartition(" "), self._open.pop(), self.document
        text = "".join(self._texts).strip()
        self._texts.clear()
        if uri == INDICATORS:
            if local == "filingIndicator" and attributes.get(f"{INDICATORS} filed", "true") in ("true", "1"):
                document.indicators.add(text)
        elif "contextRef" in attributes:
            if text:
                value = self._name(text) if local.startswith("e") else text
                document.facts.append((f"{self._usual.get(uri)}:{local}", attributes["contextRef"], value))
        elif uri == DIMENSIONS:
            value = self._name(text) if local == "explicitMember" else self._typed
            self._members[self._name(attributes["dimension"])] = value
        elif uri == INSTANCE:
            self._end_own(local, attributes, text)
        elif (uri, local) == (LINKBASE, "schemaRef"):
            document.entry_point = attributes[f"{LINK} href"]
        else:
            self._typed = text

    def _end_own(self, local: str, attributes: dict[str, str], text: str) -> None:
        if local == "context":
            self.document.contexts[attributes["id"]], self._members = self._members, {}
        elif local == "identifier":
            self.document.entities.add(text)
        elif local == "instant":
            self.document.days.add(text[:10])
        elif local == "measure" and self._uri(text) == CURRENCIES:
            self.document.currencies.add(text.rpartition(":")[2])


def read_xbrl(path: Path) -> Instance:
    place = Place(path.name)
    if not path.is_file():
        raise InputError(_("There is no such file. Check its name and its folder."), Place(str(path)))
    check_size(path.stat().st_size, LARGEST_UNPACKED, place)
    try:
        return _instance(_Parser().parse(path), place)
    except PermissionError:
        raise InputError(_("You are not allowed to read this file. Ask for access, or copy it."), place) from None
    except (expat.ExpatError, ValueError, LookupError, OSError):
        raise InputError(_("This file is damaged, or is not an XBRL return."), place) from None


def _instance(document: _Document, place: Place) -> Instance:
    (day,), (lei,) = map(date.fromisoformat, document.days), document.entities
    module = re.sub(r".*/|\.xsd$", "", document.entry_point)
    if module not in return_kinds():
        raise InputError(_("This is not the annual or the quarterly return of a single undertaking."), place)
    if others := document.currencies - {"EUR"}:
        raise InputError(
            _("This return has amounts in {currency}, and not only euros.").format(currency=min(others)), place
        )
    same = (one for one in versions() if document.entry_point in data_model(one).entry_points.values())
    model = data_model(next(same, version_at(day)))
    rows, unplaced = _Rows(model, module, document.indicators), 0
    for metric, context, text in document.facts:
        unplaced += not rows.place(metric, document.contexts[context], text, place)
    records = list(rows.records())
    return Instance(Return(model.version, module, day, lei, frozenset(document.indicators), lambda: records), unplaced)


class _Rows:
    def __init__(self, model: DataModel, module: str, indicators: set[str]) -> None:
        # By metric, then by the open dimensions of its tables, then by its fixed ones.
        self._cells: dict[str, dict[frozenset[str], dict[frozenset[str], list[tuple[ModelTable, DataPoint]]]]] = {}
        self._rows: dict[tuple[ModelTable, str, str | tuple[str, ...]], dict[str, str]] = {}
        reported = (code for code, indicator in model.in_module(module).items() if indicator in indicators)
        for table in (table for code in reported for table in model.templates[code]):
            axes = frozenset(axis.dimension for axis in (*table.headers, *table.keys))
            for point in table.points:
                by_fixed = self._cells.setdefault(point.metric, {}).setdefault(axes, {})
                by_fixed.setdefault(frozenset(point.dimensions.split()), []).append((table, point))

    def place(self, metric: str, members: dict[str, str], text: str, place: Place) -> bool:
        is_placed = False
        for axes, by_fixed in self._cells.get(metric, {}).items():
            fixed = frozenset(f"{name}={member}" for name, member in members.items() if name not in axes)
            for table, point in by_fixed.get(fixed, ()):
                headers, keys = _given(table.headers, members), _given(table.keys, members)
                if headers is None or keys is None or (value := _value(point, text)) is None:
                    continue
                row = tuple(keys.get(key, "") for key in table.keys) or point.row
                texts = self._rows.setdefault((table, sheet_name(headers), row), {k.code: v for k, v in keys.items()})
                column = point.row + point.column if table.keys else point.column
                if texts.setdefault(column, value) != value:
                    problem = _("The file gives two values for {cell}.")
                    raise InputError(problem.format(cell=f"{table.code} {point.row} {point.column}"), place)
                is_placed = True
        return is_placed

    def records(self) -> Iterator[Record]:
        counts: dict[tuple[ModelTable, str], int] = defaultdict(int)
        for (table, sheet, row), texts in self._rows.items():
            counts[table, sheet] += 1
            yield Record(table, sheet, row if isinstance(row, str) else f"{table.number}:{counts[table, sheet]}", texts)


def _given(axes: list[OpenAxis], members: dict[str, str]) -> dict[OpenAxis, str] | None:
    """None where the context lacks one that is needed, or has a member that the table does not offer."""
    found = {}
    for axis in axes:
        if text := members.get(axis.dimension):
            if axis.answers and (answer := axis.answers.find(text)) is None:
                return None
            found[axis] = answer.code if axis.answers and answer else text
        elif not axis.optional:
            return None
    return found


def _value(point: DataPoint, text: str) -> str | None:
    if point.answers:
        return answer.code if (answer := point.answers.find(text)) else None
    return decimal_text(float(text), _NUMBERS[point.type]) if point.type in _NUMBERS else text
