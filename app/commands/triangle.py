"""The commands that work on one triangle."""

import re
from argparse import Namespace
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from app.catalogue import CATALOGUE
from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE, TIMING
from app.closing.quality.alone import triangle_notices
from app.closing.quality.review.curve import curve_doubts
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.reserved import ReservedTriangle, sampling_of, with_simulation
from app.closing.reserving.calculate.triangle import reserve_triangle
from app.closing.reserving.calculate.volatilities import VOLATILITY_METHODS, measure_volatilities
from app.closing.reserving.exhibits.reserves import summary_exhibits, triangle_exhibits
from app.closing.reserving.figures import triangle_figures
from app.closing.reserving.inputs.choices import CHOICES, PROPOSED, THREADS
from app.closing.reserving.inputs.tables import COUNT_KINDS, RESERVING_TABLES, for_one_triangle
from app.closing.reserving.messages import ReservingNotices
from app.closing.reserving.readers import lone_triangles
from app.closing.reserving.triangle_study import TriangleStudy
from app.closing.rules.inputs import RULE_SET
from app.closing.rules.rule_sets import load_rules
from app.closing.undertaking.lines import LINE_OF_BUSINESS, LINES
from app.commands.terminal import as_lines, report, split_settings
from app.engine.curves.curve import Curve, Discounting
from app.engine.notices import Notice
from app.files.claims import CLAIMS_KINDS
from app.files.importing import read_table
from app.files.reading import Reading
from app.language import N_, _
from app.model.checks import table_problems
from app.model.errors import Ambiguity, InputError, Place
from app.model.fields import Field, Flag
from app.model.overrides import read_overrides
from app.model.simulator import Simulator
from app.model.tables import Table, TriangleTable
from app.writers.json import as_json

_FILES = (*(declaration.name for declaration in RESERVING_TABLES), *CLAIMS_KINDS, *COUNT_KINDS, "curve")
_OWN_SETTINGS = (
    THREADS,
    LINE_OF_BUSINESS,
    replace(RULE_SET, default="2019"),
    TIMING,
    Flag("yearly", N_("Yearly reserving"), N_("Reserves again at each year-end of every simulation."), default=True),
    *(Field(name, name, "") for name in _FILES),
)
_SETTINGS = {**CHOICES, **{field.key: field for field in _OWN_SETTINGS}}


def reserve(options: Namespace) -> None:
    reserved, notices = _reserved(options, _SETTINGS)
    notices += _left_out(reserved)
    if options.json:
        print(as_json(CATALOGUE, triangle_figures(reserved), triangle_exhibits(reserved), notices))
    else:
        print(*map(as_lines, summary_exhibits(reserved)), sep="\n\n")
    report(notices, options.json)


def validate(options: Namespace) -> None:
    (study,) = CATALOGUE.provided(TriangleStudy)
    reserved, notices = _reserved(options, {field.key: field for field in study.settings} | _SETTINGS)
    found = study.run(reserved)
    notices += [*(_left_out(reserved) if reserved.discounting else ()), *found.notices]
    if options.json:
        print(as_json(CATALOGUE, triangle_figures(reserved) | found.figures, found.exhibits, notices))
    else:
        print(*map(as_lines, found.summary), sep="\n\n")
    report(notices, options.json)


def _reserved(options: Namespace, settings: Mapping[str, Field]) -> tuple[ReservedTriangle, list[Notice]]:
    reading, others = split_settings(options.set)
    given = {key: value for key, value in read_overrides(others, settings).items() if value is not None}
    row: dict[str, Any] = {key: field.default for key, field in settings.items()} | given
    notices: list[Notice] = []
    inputs = _read_inputs(options.triangle, row, given, reading, notices)
    curve, adjusted = _read_curves(row["curve"], reading, notices) if row["curve"] else (None, None)

    reserving, found = reserve_triangle(inputs)
    found += triangle_notices(inputs, reserving, is_incurred=ReservingNotices.incurred_alone() in notices)
    rules = load_rules(row[RULE_SET.key])
    reserved = ReservedTriangle(
        inputs,
        reserving,
        rules,
        Discounting(curve, 1, row[TIMING.key] == "mid") if curve else None,
        LINES.get(row[LINE_OF_BUSINESS.key]),
        measure_volatilities(inputs, reserving.triangle, rules),
        sampling_of(row, row["yearly"]),
        adjusted_curve=adjusted,
    )
    reserved = with_simulation(Simulator({}, lambda _fraction: None), reserved, (), row[THREADS.key])
    return reserved, [*notices, *found, *reserved.simulation_notices]


def _read_inputs(
    path: Path, row: dict[str, Any], given: Mapping[str, Any], reading: Mapping[str, str], notices: list[Notice]
) -> TriangleInputs:
    """With `paid=FILE`, the command's own triangle is the incurred one; with `incurred=FILE`, the paid one."""
    if row["paid"] and row["incurred"]:
        raise InputError(_("Give the other triangle as paid or as incurred, not both."), Place("--set paid"))
    other = next((kind for kind in CLAIMS_KINDS if row[kind]), None)
    if other:
        paths = dict.fromkeys(CLAIMS_KINDS, path) | {other: Path(row[other])}
        triangles: dict[str, TriangleTable] = {}
        for kind, file in paths.items():
            options = _options_of(kind, reading, "amounts", "incurred_as") if kind == other else _own(kind, reading)
            own = Reading(CATALOGUE, options, Place(file.name), kind if kind == other else "", notices)
            (triangles[kind],) = lone_triangles(file, own, paid=triangles.get("paid")).values()
        row["basis"] = given.get("basis", "paid" if row["model"] == PROPOSED else "incurred")
    else:
        own = Reading(CATALOGUE, _own("paid", reading), Place(Path(path).name), notices=notices)
        triangles = lone_triangles(path, own, with_incurred=row["basis"] == "incurred" or row["model"] == PROPOSED)
        if len(triangles) == 1:
            triangles = {"paid": next(iter(triangles.values()))}
            if row["basis"] == "incurred":
                row["basis"] = "paid"
                notices.append(ReservingNotices.incurred_alone())
    for kind in (kind for kind in COUNT_KINDS if row[kind]):
        own = Reading(CATALOGUE, _options_of(kind, reading, "amounts"), Place(Path(row[kind]).name), kind, notices)
        (triangles[kind],) = lone_triangles(Path(row[kind]), own).values()

    tables = {}
    for declaration in RESERVING_TABLES:
        if file := row[name := declaration.name]:
            table, found = read_table(CATALOGUE, file, for_one_triangle(declaration), _options_of(name, reading))
            tables[name] = _checked(_of_one_segment(table, reading.get("segment")))
            notices += found
    return TriangleInputs(row, tables, triangles)


def _options_of(name: str, reading: Mapping[str, str], *shared: str) -> dict[str, str]:
    """A bare option, such as `sheet`, is the triangle's. `exposure.sheet` is for that file."""
    general = ("decimal", "encoding", "rates", "currency", "volatility_adjustment", "date_order", "segment", *shared)
    prefixes = ("rates.", f"{name}.")
    return _own(name, {key: text for key, text in reading.items() if key in general or key.startswith(prefixes)})


def _own(name: str, reading: Mapping[str, str]) -> dict[str, str]:
    """The options, with those that are written `<name>.<option>` standing over the bare ones."""
    own = {key.removeprefix(f"{name}."): text for key, text in reading.items() if key.startswith(f"{name}.")}
    return {**reading, **own}


def _of_one_segment(table: Table, wanted: str | None) -> Table:
    names = list(dict.fromkeys(str(row["segment"]) for row in table.rows if "segment" in row))
    if len(names) > 1 and wanted not in names:
        text = _("The file holds several segments. Choose one.")
        raise Ambiguity(text, table.place(), "segment", {name: name for name in names})
    kept = [index for index, row in enumerate(table.rows) if len(names) < 2 or row.get("segment") == wanted]
    rows = tuple({**table.rows[index], "segment": ""} for index in kept)
    return Table(table.declaration, rows, table.file, tuple(table.lines[index] for index in kept))


def _checked(table: Table) -> Table:
    for problem in table_problems(table):
        raise problem
    return table


def _read_curves(text: str, reading: Mapping[str, str], notices: list[Notice]) -> tuple[Curve, Curve | None]:
    """The basic one, and the one with the volatility adjustment if it is given."""
    if re.fullmatch(r"[-+]?[\d.,]+(?:e-?\d+)?\s*%?", text):
        # A rate is below 1, so its comma can only be a decimal mark.
        try:
            return Curve.flat(float(str(CURVE.column("rate").parse(text.replace(",", "."), ".")))), None
        except InputError as error:
            raise InputError(error.text, Place("--set curve")) from None
    table, found = read_table(CATALOGUE, text, CURVE, _options_of("curve", reading))
    notices += [*found, *(doubt.notice for doubt in curve_doubts(table))]
    if curve := read_curve(_checked(table)):
        return curve, read_curve(table, "adjusted_rate")
    raise InputError(_("The risk-free curve is missing. Import it, or type its rates."), table.place())


def _left_out(reserved: ReservedTriangle) -> list[Notice]:
    """Why a figure that was half asked for is not there."""
    notices = []
    if (reserved.discounting or reserved.simulation) and "full" not in reserved.margins:
        notices.append(ReservingNotices.margin_needs_more())
    if reserved.best_estimate is not None and reserved.best_estimate <= 0:
        notices.append(ReservingNotices.margin_needs_positive())
    if reserved.discounting and len(maturities := reserved.discounting.curve.maturities) > 1:
        beyond = len(reserved.reserving.payments) - 0.5 * reserved.discounting.mid_year > maturities[-1]
        if beyond:
            notices.append(ReservingNotices.curve_extended(maturity=float(maturities[-1])))
    for method, found in reserved.volatilities.items():
        if isinstance(found, Notice) and (method != "reserve.method_2" or reserved.line):
            name, reason = _(VOLATILITY_METHODS[method]), ReservingNotices.describe(found)
            notices.append(ReservingNotices.volatility_left_out(name=name, reason=reason))
    return notices
