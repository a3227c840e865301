"""EIOPA's data point model, under `resources/templates/model`: what each cell is, and which answers it takes."""

import csv
import gzip
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from app.bundled import RESOURCES

FOLDER = RESOURCES / "templates"


class Answer(NamedTuple):
    number: str  # as the instructions write it; blank for a country or a currency
    member: str
    label: str
    is_default: bool

    @property
    def names(self) -> tuple[str, ...]:
        """A label such as `3X - Unlisted equity` is known by its beginning too."""
        return self.label.partition(" - ")[0], self.label, self.member.partition(":")[2], self.member

    @property
    def code(self) -> str:
        return self.number or self.member.partition(":")[2]


@dataclass(frozen=True, eq=False)
class ClosedList:
    answers: list[Answer] = field(default_factory=list)

    @cached_property
    def _by_name(self) -> dict[str, Answer]:
        names = [(name, one) for one in self.answers for name in one.names]
        return {name.casefold(): one for name, one in (*names, *((one.code, one) for one in reversed(self.answers)))}

    def find(self, text: str) -> Answer | None:
        """By its number, its code or its label."""
        return self._by_name.get(text.strip().casefold())


class DataPoint(NamedTuple):
    row: str  # blank in an open table
    column: str
    metric: str
    type: str
    dimensions: str
    answers: ClosedList | None
    row_label: str
    column_label: str


class OpenAxis(NamedTuple):
    """The header of a sheet, or a key of an open table."""

    code: str
    label: str
    dimension: str
    element: str  # blank where the value comes from a list
    optional: bool
    answers: ClosedList | None

    @property
    def numbers_lines(self) -> bool:
        return self.label.startswith("Line identif")


@dataclass(frozen=True, eq=False)
class ModelTable:
    code: str
    title: str
    indicator: str
    modules: tuple[str, ...]
    points: list[DataPoint] = field(default_factory=list)
    headers: list[OpenAxis] = field(default_factory=list)
    keys: list[OpenAxis] = field(default_factory=list)

    @property
    def template(self) -> str:
        return self.code.rpartition(".")[0]

    @property
    def number(self) -> str:
        return self.code.rpartition(".")[2]


@dataclass(frozen=True, eq=False)
class DataModel:
    version: str
    templates: dict[str, list[ModelTable]]
    titles: dict[str, str]  # by template
    entry_points: dict[str, str]  # by module
    namespaces: dict[str, str]

    def in_module(self, module: str) -> dict[str, str]:
        """The filing indicator of each template of a return."""
        return {code: tables[0].indicator for code, tables in self.templates.items() if module in tables[0].modules}


@cache
def data_model(version: str) -> DataModel:
    def lines(name: str) -> list[dict[str, str]]:
        return read_resource(f"model/{version}/{name}")

    lists: dict[str, ClosedList] = defaultdict(ClosedList)
    for line in lines("closed_lists.csv.gz"):
        answer = Answer(line["number"], line["member"], line["label"], line["is_default"] == "1")
        lists[line["closed_list"]].answers.append(answer)
    tables, templates, titles = {}, defaultdict(list), dict[str, str]()
    for line in lines("tables.csv"):
        table = ModelTable(line["table"], line["label"], line["filing_indicator"], tuple(line["modules"].split()))
        tables[table.code] = table
        templates[table.template].append(table)
        titles.setdefault(table.template, line["title"] or table.title)
    for line in lines("cells.csv.gz"):
        signature = (line["metric"], line["type"], line["dimensions"], lists.get(line["closed_list"]))
        point = DataPoint(line["row"], line["column"], *signature, line["row_label"], line["column_label"])
        tables[line["table"]].points.append(point)
    for line in sorted(lines("open_axes.csv"), key=lambda line: line["code"]):
        names = (line["code"], line["label"], line["dimension"], line["typed_element"])
        axis, table = OpenAxis(*names, line["optional"] == "1", lists.get(line["closed_list"])), tables[line["table"]]
        (table.headers if line["orientation"] == "Z" else table.keys).append(axis)
    entry_points = {line["module"]: line["schema_ref"] for line in lines("modules.csv")}
    namespaces = {line["prefix"]: line["uri"] for line in lines("namespaces.csv")}
    return DataModel(version, dict(templates), titles, entry_points, namespaces)


def read_resource(name: str) -> list[dict[str, str]]:
    content = (FOLDER / name).read_bytes()
    text = (gzip.decompress(content) if name.endswith(".gz") else content).decode()
    return list(csv.DictReader(text.splitlines(keepends=True)))
