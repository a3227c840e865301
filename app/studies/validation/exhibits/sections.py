"""Every exhibit of one triangle's validation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from app.language import _
from app.model.exhibits import Column, Exhibit, Section, TableExhibit, row
from app.studies.validation.calculate import Validation
from app.studies.validation.exhibits.assumptions import assumption_tables, linearity_plot, residual_plots, step_term
from app.studies.validation.exhibits.outcomes import (
    back_test_table,
    influence_chart,
    influence_table,
    ranges_table,
    stability_exhibits,
)
from app.studies.validation.exhibits.verdicts import for_terminal, verdict_line, verdicts_table
from app.studies.validation.messages import ValidationNotices


@dataclass(frozen=True, eq=False)
class ValidationSection(Section):
    """It carries its study, from which the window draws the plots that she asks for."""

    validation: Validation

    def line(self) -> str:
        return verdict_line(self.validation)

    def steps(self) -> dict[int, str]:
        return {one.step: step_term(one.step).label for one in self.validation.assumptions.regressions}

    def plots(self, step: int | None, unit: str) -> Iterator[Exhibit]:
        found = self.validation.assumptions
        yield from (linearity_plot(found, one, unit) for one in found.regressions if one.step == step)
        yield from residual_plots(found.links, unit)
        if self.validation.influences:
            yield influence_chart(self.validation, unit)


def validation_sections(validations: Mapping[str, Validation], unit: str) -> Iterator[ValidationSection]:
    """Named `validation.<segment>`, with exhibits named `validation.<exhibit>.<segment>`."""
    for segment, validation in validations.items():
        exhibits = validation_exhibits(validation, unit)
        if rows := [row(ValidationNotices.describe(item)) for item in validation.notices]:
            exhibits.insert(1, TableExhibit("notices", _("Notices"), [Column("text", _("Notice"), "text")], rows))
        named = [replace(one, name=f"validation.{one.name}.{segment}") for one in exhibits]
        yield ValidationSection(f"validation.{segment}", f"{_('Validation')} · {segment}", named, validation)


def validation_exhibits(validation: Validation, unit: str) -> list[Exhibit]:
    tables = (table(validation, unit) for table in (ranges_table, back_test_table, influence_table))
    every = (verdicts_table(validation), *tables, *assumption_tables(validation))
    exhibits: list[Exhibit] = [one for one in every if one.rows]
    if validation.stability:
        exhibits += stability_exhibits(validation.stability, validation.confidence, unit)
    return exhibits


def terminal_tables(validation: Validation) -> list[TableExhibit]:
    tables = {one.name: one for one in validation_exhibits(validation, "") if isinstance(one, TableExhibit)}
    shown = ("ranges", "back_test", "influence", "process", "scaling")
    return [for_terminal(tables["verdicts"]), *(tables[name] for name in shown if name in tables)]


def every_exhibit(validation: Validation) -> list[Exhibit]:
    """With the plots, which the window draws only on request."""
    found = validation.assumptions
    lines = (replace(linearity_plot(found, one, ""), name=f"linearity.{one.step}") for one in found.regressions)
    return [*validation_exhibits(validation, ""), *residual_plots(found.links, ""), *lines]
