"""A return as an XBRL instance. It is written as text, row by row, since it may hold a million facts."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from app import __version__
from app.files.packed import Packed
from app.filing.templates.calculate.data_model import DataPoint, ModelTable, OpenAxis, data_model
from app.filing.templates.calculate.forms import Address
from app.filing.templates.calculate.records import Record, Return
from app.filing.templates.calculate.returns import due_rules, family_of
from app.filing.templates.calculate.values import sheet_headers
from app.filing.xbrl.names import LEI_SCHEME, NAMESPACES
from app.language import _
from app.model.errors import InputError

_NO_LEI = "0" * 20  # in a draft
_UNITS = {"EUR": "iso4217:EUR", "pure": "xbrli:pure"}
_SPECIAL = re.compile("[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_CENT = 0.0101  # two sums of the same amounts may round apart

Members = tuple[tuple[str, str], ...]  # a dimension, with its element of the scenario


def _escaped(text: str) -> str:
    """What XML cannot hold becomes a space."""
    return _SPECIAL.sub(lambda found: _ESCAPES.get(found[0], " "), text)


class _Fact(NamedTuple):
    """How a cell is written."""

    point: DataPoint
    opening: str  # up to its context
    attributes: str
    closing: str
    is_shared: bool  # another cell may be the same fact


def _signature(table: ModelTable, point: DataPoint) -> tuple[object, ...]:
    """Cells that differ in it cannot be the same fact."""
    fixed = point.dimensions if any(key.element for key in table.keys) else ""
    return point.metric, frozenset(key.dimension for key in table.keys if key.element), fixed


class _Writer:
    def __init__(self, filed: Return) -> None:
        self.filed, self.model, self.out = filed, data_model(filed.version), Packed()
        self.prefixes = {"xbrli", "link", "xlink", "find"}
        self.units: set[str] = set()
        self._contexts: dict[object, str] = {}
        self._values: dict[tuple[str, str], tuple[str, Address]] = {}
        self._facts: dict[tuple[str, str, str], _Fact] = {}
        self._lines: dict[tuple[str, str], str] = {}  # by table and context
        self._members: dict[tuple[str, str], str] = {}
        tables = [
            table
            for code, indicator in self.model.in_module(filed.module).items()
            for table in self.model.templates[code]
            if indicator in filed.reported
        ]
        self._points = {(one.code, point.row, point.column): point for one in tables for point in one.points}
        self._counts = Counter(_signature(table, point) for table in tables for point in table.points)
        self._entity = (
            f'<xbrli:entity><xbrli:identifier scheme="{LEI_SCHEME}">{_escaped(filed.lei or _NO_LEI)}</xbrli:identifier>'
            f"</xbrli:entity><xbrli:period><xbrli:instant>{filed.day.isoformat()}</xbrli:instant></xbrli:period>"
        )

    def _named(self, name: str) -> str:
        self.prefixes.add(name.partition(":")[0])
        return name

    def _explicit(self, dimension: str, member: str) -> str:
        if (found := self._members.get((dimension, member))) is None:
            self.prefixes.add("xbrldi")
            found = f'<xbrldi:explicitMember dimension="{self._named(dimension)}">{self._named(member)}'
            found = self._members[dimension, member] = found + "</xbrldi:explicitMember>"
        return found

    def _member(self, axis: OpenAxis, text: str) -> str:
        """A default is never written, and an optional text that is absent is nil."""
        if axis.answers:
            answer = axis.answers.find(text) if text else None
            return "" if answer is None or answer.is_default else self._explicit(axis.dimension, answer.member)
        self.prefixes.update(("xbrldi",) if text else ("xbrldi", "xsi"))
        name = self._named(axis.element)
        element = f"<{name}>{_escaped(text)}</{name}>" if text else f'<{name} xsi:nil="true"/>'
        return f'<xbrldi:typedMember dimension="{self._named(axis.dimension)}">{element}</xbrldi:typedMember>'

    def context(self, fixed: str, members: Members, parts: list[str]) -> str:
        pairs = (pair.split("=") for pair in fixed.split())
        ordered = sorted((*members, *((name, self._explicit(name, member)) for name, member in pairs)))
        scenario = "".join(element for _dimension, element in ordered)
        # A digest stands for the text, which would take half as much memory as the file.
        key = hashlib.blake2b(scenario.encode(), digest_size=16).digest()
        if (name := self._contexts.get(key)) is None:
            name = self._contexts[key] = f"c{len(self._contexts)}"
            scenario = scenario and f"<xbrli:scenario>{scenario}</xbrli:scenario>"
            parts.append(f'<xbrli:context id="{name}">{self._entity}{scenario}</xbrli:context>\n')
        return name

    def _fact(self, table: ModelTable, row: str, column: str) -> _Fact:
        if table.keys:
            point = next(one for one in table.points if one.row + one.column == column)
        else:
            point = self._points[table.code, row, column]
        unit, decimals = "pure", "0" if point.type == "integer" else "4"
        if point.type == "monetary":
            unit, decimals = "EUR", due_rules().get(family_of(table.template), {}).get("decimals") or "0"
        attributes = '">'
        if point.type in ("monetary", "integer", "percent", "decimal"):
            self.units.add(unit)
            attributes = f'" unitRef="{unit}" decimals="{decimals}">'
        is_shared = not table.keys or self._counts[_signature(table, point)] > 1
        metric = self._named(point.metric)
        return _Fact(point, f'<{metric} contextRef="', attributes, f"</{metric}>\n", is_shared)

    def _is_repeated(self, fact: _Fact, context: str, text: str, address: Address) -> bool:
        other, there = self._values.setdefault((fact.point.metric, context), (text, address))
        if there is address:
            return False
        if other == text or (fact.point.type == "monetary" and abs(float(other) - float(text)) < _CENT):
            return True
        problem = _("{first} and {second} are one fact in XBRL, and they hold {one} and {other}. Make them equal.")
        raise InputError(problem.format(first=there, second=address, one=other[:60], other=text[:60]))

    def write(self, records: Iterable[Record]) -> None:
        for record in records:
            table, texts = record.table, dict(record.texts)
            if (headers := sheet_headers(table, record.sheet)) is None:
                raise InputError(f"{record.address('')}: {_('This template has no such sheet.')}")
            axes = [(one, headers.get(one, "")) for one in table.headers]
            axes += [(key, texts.pop(key.code, "")) for key in table.keys]
            if all(text or axis.optional for axis, text in axes):  # else it is a draft, and the gap is listed
                members = tuple((axis.dimension, self._member(axis, text)) for axis, text in axes)
                self._write_row(record, texts, members)

    def _write_row(self, record: Record, texts: dict[str, str], members: Members) -> None:
        table, parts, contexts = record.table, list[str](), dict[str, str]()
        row = "" if table.keys else record.row
        for column, text in texts.items():
            if (fact := self._facts.get((table.code, row, column))) is None:
                fact = self._facts[table.code, row, column] = self._fact(table, row, column)
            point = fact.point
            if (context := contexts.get(point.dimensions)) is None:
                context = contexts[point.dimensions] = self.context(point.dimensions, members, parts)
                self._refuse_same_line(record, context)
            if fact.is_shared and self._is_repeated(fact, context, text, record.address(column)):
                continue
            if point.answers and (answer := point.answers.find(text)):
                text = self._named(answer.member)
            elif point.type == "string":
                text = _escaped(text)
            parts.append(f"{fact.opening}{context}{fact.attributes}{text}{fact.closing}")
        self.out.write("".join(parts).encode())

    def _refuse_same_line(self, record: Record, context: str) -> None:
        if (
            record.table.keys
            and (other := self._lines.setdefault((record.table.code, context), record.row)) != record.row
        ):
            problem = _("Lines {first} and {second} of {template} have the same codes. Merge them, or correct one.")
            raise InputError(problem.format(first=other, second=record.row, template=record.table.template))

    def indicators(self) -> None:
        parts: list[str] = []
        context = self.context("", (), parts)
        parts.append("<find:fIndicators>\n")
        for code in sorted(set(self.model.in_module(self.filed.module).values())):
            filed = "" if code in self.filed.reported else ' find:filed="false"'
            parts.append(f'<find:filingIndicator contextRef="{context}"{filed}>{code}</find:filingIndicator>\n')
        self.out.write("".join((*parts, "</find:fIndicators>\n")).encode())

    def heading(self, created: datetime) -> bytes:
        known = NAMESPACES | self.model.namespaces
        prefixes = sorted(self.prefixes | {_UNITS[unit].partition(":")[0] for unit in self.units})
        lines = [
            '<?xml version="1.0" encoding="UTF-8"?>',
            f'<?instance-generator id="Margelle" version="{__version__}" creationdate="{created.isoformat()}"?>',
            "<xbrli:xbrl " + " ".join(f'xmlns:{prefix}="{known[prefix]}"' for prefix in prefixes) + ">",
            f'<link:schemaRef xlink:type="simple" xlink:href="{self.model.entry_points[self.filed.module]}"/>',
        ]
        for unit in sorted(self.units):
            lines.append(f'<xbrli:unit id="{unit}"><xbrli:measure>{_UNITS[unit]}</xbrli:measure></xbrli:unit>')
        return "\n".join((*lines, "")).encode()


def as_xbrl(filed: Return, created: datetime) -> Packed:
    writer = _Writer(filed)
    writer.indicators()
    writer.write(filed.records())
    writer.out.write(b"</xbrli:xbrl>\n")
    # Only the prefixes and the units that are used may be declared, so the heading is made last.
    writer.out.heading = writer.heading(created)
    return writer.out
