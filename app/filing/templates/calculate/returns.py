"""The sets of templates that are filed together, as `resources/templates` lists them."""

from dataclasses import dataclass
from datetime import date
from functools import cache

from app.filing.templates.calculate.data_model import data_model, read_resource
from app.filing.templates.calculate.layouts import layout

ANNUAL, QUARTERLY = "ars", "qrs"
GENERAL = "S.01.02.01"
ANSWER_COLUMN = "C0010"


@dataclass(frozen=True)
class ReturnKind:
    module: str
    label: str  # untranslated
    period: str
    content: str  # the template that says which of the others are reported

    @property
    def is_annual(self) -> bool:
        return self.period == "annual"

    def rows(self, version: str) -> dict[str, str]:
        """The row of `content` that answers for each template."""
        slots = layout(self.content, version).slots
        return {slot.row.labels[-1].split()[0]: row for (row, _column), slot in slots.items()}

    def bases(self, version: str) -> set[str]:
        """The templates that are filled in order to make it."""
        return {base_of(code) for code in data_model(version).in_module(self.module)}


@cache
def return_kinds() -> dict[str, ReturnKind]:
    return {line["module"]: ReturnKind(**line) for line in read_resource("returns.csv")}


def usual_module(day: date) -> str:
    return QUARTERLY if (day.month, day.day) in ((3, 31), (6, 30), (9, 30)) else ANNUAL


def base_of(template: str) -> str:
    """A quarterly or an ECB variant repeats the cells of an annual template, under the same codes."""
    return _variants().get(template, template)


def family_of(template: str) -> str:
    """S.02.01 for each of the balance sheet's variants."""
    return base_of(template).rpartition(".")[0]


@cache
def due_rules() -> dict[str, dict[str, str]]:
    return {line["template"]: line for line in read_resource("due.csv")}


@cache
def _variants() -> dict[str, str]:
    return {line["template"]: line["base"] for line in read_resource("variants.csv")}
