"""What an auditor needs beside the formulas: the inputs, and the notes on how the closing was made."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from app.files.project import project_bytes
from app.language import _
from app.model.closing import Closing
from app.model.display import show_date
from app.model.exhibits import Column, Exhibit, Section, TableExhibit, row
from app.model.feature import without_following
from app.model.fields import Number
from app.model.records import Imports
from app.model.results import Results
from app.model.summaries import signature
from app.model.tables import Table
from app.writers.workbook.results import results_workbook

_LONGEST = 300  # rows: a longer table is data, and stands among the inputs


def audit_inputs(closing: Closing) -> bytes:
    """As a project holds them, without the rows that are about people, nor where her files lie."""
    return project_bytes(_impersonal(closing))


def _impersonal(closing: Closing) -> Closing:
    tables = {name: one for name, one in closing.tables.items() if not one.declaration.is_personal}
    return replace(
        closing, tables=tables, previous=closing.previous and _impersonal(closing.previous), imports=Imports()
    )


def audit_notes(results: Results, sections: Mapping[str, Section]) -> bytes:
    exhibits = {one.name: one for section in sections.values() for one in section.exhibits}

    def held(*names: str) -> list[Exhibit]:
        return [exhibits[name] for name in names if name in exhibits]

    def of_section(name: str) -> list[Exhibit]:
        return list(sections[name].exhibits) if name in sections else []

    assumptions = [*of_section("assumptions"), *_choices(results.closing), *held("parameters")]
    notes = (
        Section("assumptions", _("Assumptions"), assumptions),
        Section("reconciliations", _("Reconciliations"), [*of_section("books"), *held("best_estimate.bridge")]),
        Section("warnings", _("Warnings"), [_warnings(results)]),
        Section("records", _("Journal"), [*of_section("records"), *_left_out(results.closing)]),
    )
    return results_workbook((one for one in notes if one.exhibits), signature(results))


def _choices(closing: Closing) -> Iterator[TableExhibit]:
    """The tables that a roll-forward keeps are her choices; the premiums hold the expected ratios."""
    for table in without_following(closing).tables.values():
        declared = table.declaration
        if declared.in_lock and declared.on_roll != "renewed" and not declared.is_personal:
            yield from [_as_exhibit(table)] if len(table.rows) <= _LONGEST else ()


def _as_exhibit(table: Table) -> TableExhibit:
    fields = [one for one in table.declaration.columns if any(one.key in given for given in table.rows)]
    columns = [Column(one.key, _(one.label), "exact" if isinstance(one, Number) else "text") for one in fields]
    rows = [
        row(*(value if isinstance(value := given.get(one.key), float | None) else one.show(value) for one in fields))
        for given in table.rows
    ]
    return TableExhibit(table.name, _(table.declaration.label), columns, rows)


def _warnings(results: Results) -> TableExhibit:
    describe = results.closing.catalogue.describe
    rows = [row(describe(one.notice), one.reason, one.who, one.day and show_date(one.day)) for one in results.accepted]
    rows += [row(describe(one), _("Not explained"), None, None, strong=True) for one in results.unexplained]
    titles = {"warning": _("Warning"), "reason": _("Reason"), "who": _("Accepted by"), "day": _("Accepted on")}
    columns = [Column(key, title, "text") for key, title in titles.items()]
    return TableExhibit("warnings", _("Warnings"), columns, rows, "" if rows else _("There is no warning."))


def _left_out(closing: Closing) -> Iterator[TableExhibit]:
    personal = (one for one in closing.tables.values() if one.declaration.is_personal)
    if rows := [row(_(one.declaration.label), len(one.rows)) for one in personal]:
        columns = [Column("table", _("Table"), "text"), Column("rows", _("Rows"), "integer")]
        note = _("They are about people. The audit workbook has their cash flows, and a sample without identities.")
        yield TableExhibit("left_out", _("Left out of the inputs"), columns, rows, note)
