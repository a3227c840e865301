"""What the templates are filled from, and the blank forms that they are filled into."""

from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from app.closing.accounts.inputs import FUTURE_DISCRETIONARY_BENEFITS
from app.closing.books.calculate.books import Books
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.solvency.valuation import Valuation
from app.engine.arrays import Amounts, Mask
from app.engine.capital.aggregation import beneath
from app.engine.provisions.dated import DatedFlows
from app.filing.templates.calculate.forms import NOT_COMPUTED, Form, TemplateCell, known, unknown
from app.filing.templates.calculate.layouts import Position, layout
from app.language import N_
from app.model.results import Results

TypedCells = Mapping[tuple[str, str], Mapping[Position, TemplateCell]]  # by template and sheet

UNDER_ENTERED = N_("The charge was entered, so Margelle does not know its detail.")

# The templates' order. A direct line shares its column with its proportional reinsurance.
NON_LIFE_LINES = (*range(1, 13), *range(25, 29))


def merged_line(number: int) -> int:
    return number - 12 if 13 <= number <= 24 else number


def column_code(number: int) -> str:
    return f"C{number:04}"


def row_code(number: int) -> str:
    return f"R{number:04}"


class FilingSources:
    def __init__(self, results: Results, version: str = "", typed: TypedCells | None = None) -> None:
        self.closing, self.version, self.typed = results.closing, version, typed or {}
        self.assessment, self.figures = results[Valuation].assessment, results[Valuation].figures
        self.undertaking, self.reservings = self.assessment.undertaking, results[ReservedSegments].reservings
        self.books = results.get(Books)
        self.results = results
        self.filled: list[Form] = []  # so far

    def find(self, template: str, sheet: str = "") -> Form | None:
        return next((form for form in self.filled if (form.layout.code, form.sheet) == (template, sheet)), None)

    def form(self, template: str, sheet: str = "") -> Form:
        return Form(layout(template, self.version), sheet, entries=dict(self.typed.get((template, sheet), {})))

    def figure(self, name: str, why: str = NOT_COMPUTED) -> TemplateCell:
        return known(found.value, found.formula, name) if (found := self.figures.get(name)) else unknown(why)

    def in_lines(self, numbers: Iterable[int]) -> Mask:
        return np.isin([segment.line.number for segment in self.undertaking.segments], list(numbers))

    @cached_property
    def non_life(self) -> dict[int, Mask]:
        """The segments of each line that is written, with its proportional reinsurance."""
        numbers = np.array([merged_line(segment.line.number) for segment in self.undertaking.segments])
        return {line: numbers == line for line in NON_LIFE_LINES if line in numbers}

    def names(self, members: Mask) -> list[str]:
        return [self.undertaking.segments[index].name for index in np.flatnonzero(members).tolist()]

    def parts(self, members: Mask, *kinds: str) -> list[str]:
        """The figures of these segments' best estimates."""
        names = (f"best_estimate.{kind}.segment.{name}" for kind in kinds for name in self.names(members))
        return [name for name in names if name in self.figures]

    def margin(self, members: Mask) -> float | None:
        """Of the lines of these segments."""
        if (margin := self.assessment.margin) is None:
            return None
        return float(margin.by_line[self.undertaking.line_members[members].any(axis=0)].sum())

    def present_values(self, flows: DatedFlows) -> Amounts:
        """On the curve of the best estimate."""
        return np.asarray(flows.present(self.undertaking.valuation_discounting).sum(axis=-1))

    @cached_property
    def _under_entered(self) -> set[str]:
        entered = self.undertaking.entered
        return {risk for module in entered for risk in beneath(module)} - set(entered)

    def charge(self, risk: str) -> TemplateCell:
        """What Margelle computed beneath an entered module would not add up to it, so it stays out."""
        return unknown(UNDER_ENTERED) if risk in self._under_entered else self.figure(f"scr.{risk}")

    def no_detail(self, risk: str) -> TemplateCell | None:
        """Why the workings of this charge are unknown; None if Margelle has them."""
        if risk in self.undertaking.entered:
            return unknown(UNDER_ENTERED)
        return charge if (charge := self.charge(risk)).value is None else None

    def net(self, gross: TemplateCell | None) -> TemplateCell | None:
        """After the loss absorption of provisions."""
        absorbs = self.closing[FUTURE_DISCRETIONARY_BENEFITS] and self.in_lines([30]).any()
        if gross and gross.value and (absorbs or self.assessment.absorption.charges.get("adjustment.provisions")):
            return unknown(N_("Provisions absorb losses, and Margelle does not know how much for each risk."))
        return gross
