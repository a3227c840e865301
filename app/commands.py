"""The commands that need no display."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from app.closing.checks import refuse_contradictions
from app.closing.document import Closing
from app.closing.errors import InputError, Place
from app.closing.messages import describe, is_warning
from app.closing.overrides import read_overrides, with_overrides
from app.closing.reading_options import is_reading_option
from app.closing.run import run_closing
from app.engine.notices import Notice
from app.files.examples import write_example
from app.files.importing import read_closing, read_triangle
from app.files.project import SUFFIX, open_project, save_project
from app.files.saving import make_folder, write_file
from app.language import _
from app.reports.exhibits import TableExhibit
from app.reports.exports import EXPORTS, inputs_export, json_export
from app.reports.plain import as_json, as_lines
from app.reports.sections import figures_table, heading, sections


def run(options: Namespace) -> None:
    closing, notices = _load(options.closing, options.set)
    outcome = run_closing(closing).with_notices(notices)
    results = outcome.complete()
    exhibits = sections(outcome)
    if options.out:
        make_folder(options.out)
        for name, export in EXPORTS.items():
            write_file(options.out / name, export(outcome, exhibits))
    if options.json:
        print(json_export(outcome, exhibits).decode())
    else:
        summary = exhibits["summary"].exhibits[0]
        assert isinstance(summary, TableExhibit)
        print(heading(closing, results), as_lines(summary), sep="\n\n")
    _report(outcome.notices, options.json)


def reserve(options: Namespace) -> None:
    from app.closing.figures import Figure
    from app.closing.reserving import reserve_triangle
    from app.closing.reserving_choices import RESERVING_CHOICES
    from app.reports.reserving import reserving_exhibits

    reading, others = _split(options.set)
    choices = read_overrides(others, {field.key: field for field in RESERVING_CHOICES})
    table, notices = read_triangle(options.triangle, reading)
    row = {field.key: field.default for field in RESERVING_CHOICES} | choices
    reserving = reserve_triangle(table, row, Place(options.triangle.name))
    values = {"reserve": reserving.reserves.sum(), "ultimate": reserving.ultimates.sum()}
    if reserving.error:
        values["standard_error"] = reserving.error.total
    figures = {name: Figure(name, float(value), (name,)) for name, value in values.items()}
    exhibits = reserving_exhibits(reserving)
    notices = (*notices, *reserving.notices)
    print(as_json(figures, exhibits, notices) if options.json else as_lines(figures_table(figures, "")))
    _report(notices, options.json)


def example(options: Namespace) -> None:
    write_example(options.folder, options.name)


def template(options: Namespace) -> None:
    if options.workbook.exists():
        raise InputError(_("This file exists already. Choose another name."), Place(str(options.workbook)))
    write_file(options.workbook, inputs_export(Closing()))


def pack(options: Namespace) -> None:
    if options.project.suffix.lower() != SUFFIX:
        raise InputError(_("A project's name ends in .margelle. Choose another name."), Place(str(options.project)))
    closing, notices = _load(options.closing, options.set)
    refuse_contradictions(closing)
    save_project(closing, options.project)
    _report(notices)


def _split(assignments: list[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The `--set` options that say how to read a file, and those that change what was read. `amounts` is both."""
    reading, others = {}, {}
    for assignment in assignments:
        key, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(_("Write the setting as key=value."), Place(f"--set {assignment}"))
        if is_reading_option(key):
            reading[key] = value
        if key == "amounts" or not is_reading_option(key):
            others[key] = value
    return reading, others


def _load(path: Path, assignments: list[str]) -> tuple[Closing, tuple[Notice, ...]]:
    reading, others = _split(assignments)
    if path.suffix.lower() == SUFFIX:
        return with_overrides(open_project(path), reading | others), ()
    imported = read_closing(path, reading)
    others.pop("amounts", None)
    return with_overrides(imported.closing, others), imported.notices


def _report(notices: Iterable[Notice], warnings_only: bool = False) -> None:
    sys.stdout.flush()
    for item in sorted(notices, key=is_warning):
        if is_warning(item) or not warnings_only:
            level = _("Warning") if is_warning(item) else _("Note")
            print(_("{place}: {text}").format(place=level, text=describe(item)), file=sys.stderr)
