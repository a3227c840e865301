"""The commands that work on one triangle."""

from argparse import Namespace

from app.closing.errors import Place
from app.closing.figures import Figure
from app.closing.overrides import read_overrides
from app.closing.reserving import reserve_triangle
from app.closing.reserving_choices import RESERVING_CHOICES
from app.commands.terminal import report, split_settings
from app.files.importing import read_triangle
from app.reports.plain import as_json, as_lines
from app.reports.reserving import reserving_exhibits
from app.reports.sections import figures_table


def reserve(options: Namespace) -> None:

    reading, others = split_settings(options.set)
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
    report(notices, options.json)
