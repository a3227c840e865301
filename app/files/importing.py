"""Users' files into a closing: a whole folder or workbook, one sheet, or a triangle or table on its own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType

from app.engine.notices import Notice
from app.files.columns import Layout
from app.files.construction import with_site_claims, with_site_years
from app.files.crossed import CROSSED, crossed_layout, crossed_table
from app.files.delimited import FALLBACK_ENCODING
from app.files.eiopa import eiopa_curve, eiopa_layout, is_eiopa
from app.files.folders import Found, check_single, find_tables, given_twice
from app.files.limits import check_segments
from app.files.members import with_members
from app.files.messages import ReadingNotices
from app.files.mortality import MORTALITY, generations_layout, mortality_from
from app.files.options import NO_OPTIONS, Options, split_option
from app.files.plans import PLANS, plan_layout, plan_table
from app.files.ranges import within_range
from app.files.reading import Progress, Reading, unwatched, year_closed
from app.files.segments import known_name, with_choices_kept, with_known_names, with_listing, with_triangles
from app.files.shapes import restated
from app.files.sheets import Sheet, clipboard_sheet, read_sheets, whole_sheet
from app.files.tables import is_listing, listing_layout, settings_from, table_from, table_layout
from app.files.targets import DECLARATIONS, LISTINGS, Target, named_target, recognise, sheet_for
from app.files.treaty import GRIDS, grid_layout, grid_table, with_other_portfolios
from app.files.triangles import Triangles, check_form, triangle_layout, triangles_from
from app.files.units import in_closing_unit
from app.files.wide import find_blocks
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.parsing import fold
from app.model.tables import Declaration, Table, TriangleTable
from app.studies.mortality.inputs import MEMBERS
from app.wiring import wired

__all__ = [
    "Imported",
    "Layout",
    "Options",
    "Sheet",
    "Target",
    "clipboard_sheet",
    "import_file",
    "import_sheet",
    "read_closing",
    "read_sheets",
    "read_table",
    "read_triangle",
    "recognise",
    "understand",
]

Files = Mapping[str, Path]  # by table

_UNDESCRIBED = {"curve_date": None, "curve_source": None}
_OF_ONE_FILE = ("sheet", "range")


@dataclass(frozen=True)
class Imported:
    closing: Closing
    notices: tuple[Notice, ...]


def read_closing(
    path: Path | str,
    options: Options = NO_OPTIONS,
    progress: Progress = unwatched,
    files: Files = MappingProxyType({}),
    start: Closing | None = None,
    onto: Closing | None = None,
) -> Imported:
    """`files` replace the tables of the same name. The settings of `start` stand over those that are read.

    Whatever `onto` holds stays, unless the files give it anew.
    """
    path = Path(path)
    whole = Reading(options, Place(path.name), progress=progress)
    found, others = find_tables(path, whole)
    if not found:
        text = _("No table of a closing was found. Name the sheets or files settings, segments, paid.<segment>…")
        raise InputError(text, whole.place)
    found = [pair for pair in found if pair[1].table not in files]
    found += [(_chosen(file, Target(name), whole)[0], Target(name)) for name, file in files.items()]
    check_single(found)
    closing = onto or Closing(wired())
    order = ["settings", "segments", *closing.catalogue.tables, MEMBERS.name, *LISTINGS, *closing.catalogue.triangles]
    sources: dict[tuple[str, str], Sheet] = {}
    held = {*closing.tables, *map(".".join, closing.triangles), *(["settings"] if closing.settings else [])}
    for sheet, target in sorted(found, key=lambda pair: order.index(pair[1].table)):
        reading = replace(whole, options=options, place=Place(sheet.file, target.name), scope=target.name)
        if sheet.is_empty and not sheet.workbook:
            raise InputError(_("The file is empty. Export it again, or remove it."), reading.place)
        if target.table == "settings" and not sheet.is_empty:
            options = {**settings_from(_prepared(sheet, reading), reading)[1], **options}
        if target.table == "curve" and "curve" in files:
            closing = closing.with_settings(_UNDESCRIBED)
        before = closing = closing.with_settings(start.settings) if start else closing
        closing = closing if sheet.is_empty else _imported(closing, sheet, target, reading)
        if (
            target.table in closing.catalogue.tables
            and not closing.table(target.table).rows
            and target.table in before.tables
        ):
            closing = before  # a sheet of the blank workbook that she left as it was
        for key, triangle in closing.triangles.items():
            if triangle is not before.triangles.get(key) and sources.setdefault(key, sheet) is not sheet:
                raise given_twice(sources[key], sheet, ".".join(key))
        if closing == before and target.name not in held and (not sheet.workbook or target.segment in closing.segments):
            reading.note(ReadingNotices.table_empty)
    _check_scopes(options, found, closing)
    for sheet in others:
        _note_unread(sheet, closing, replace(whole, place=Place(sheet.file)))
    return Imported(closing, tuple(whole.notices))


def _check_scopes(options: Options, found: Found, closing: Closing) -> None:
    """An option that reaches no table is a slip, and one range for every table would cut some short."""
    names = [*(name for _sheet, target in found for name in (target.name, target.table)), *closing.segments]
    known = set(map(fold, (*names, *map(".".join, closing.triangles), *DECLARATIONS, *closing.catalogue.triangles)))
    for key in options:
        scope, option = split_option(key) or ("", "")
        if (scope and fold(scope) not in known) or (not scope and option == "range"):
            text = _("The option {key} names no table of this closing. Write it as <table>.{option}.")
            raise InputError(text.format(key=key, option=option))


def _note_unread(sheet: Sheet, closing: Closing, reading: Reading) -> None:
    lacking = [name for name in closing.segments if ("paid", name) not in closing.triangles]
    named = [name for name in lacking if f" {fold(name)} " in f" {fold(sheet.name)} "]
    if named and find_blocks(sheet):
        text = _("“{sheet}” holds a triangle, but does not say of what. Name it paid.{name} or incurred.{name}.")
        raise InputError(text.format(sheet=sheet.name, name=named[0]), reading.place)
    reading.note(ReadingNotices.sheet_not_recognised, sheet=sheet.name)


def import_sheet(
    closing: Closing, sheet: Sheet, target: Target, options: Options = NO_OPTIONS, progress: Progress = unwatched
) -> Imported:
    reading = Reading(options, Place(sheet.file, target.name), progress=progress)
    return _one_table(closing, sheet, target, reading)


def import_file(closing: Closing, path: Path, target: Target, options: Options = NO_OPTIONS) -> Imported:
    sheet, reading = _chosen(path, target, Reading(options, Place()))
    return _one_table(closing, sheet, target, reading)


def _one_table(closing: Closing, sheet: Sheet, target: Target, reading: Reading) -> Imported:
    after = with_other_portfolios(closing, _imported(closing, sheet, target, reading), target.table, reading)
    return Imported(after, tuple(reading.notices))


def understand(sheet: Sheet, target: Target, options: Options = NO_OPTIONS, year: int | None = None) -> Layout:
    reading = Reading(options, Place(sheet.file, target.name), year=year)
    if target.table == "curve" and is_eiopa(sheet):
        return eiopa_layout(sheet, reading)
    sheet = within_range(sheet, reading)
    if target.table in wired().triangles:
        return triangle_layout(sheet, reading)
    if target.table in ("claims", MEMBERS.name):
        return listing_layout(sheet, reading, DECLARATIONS[target.table])
    if target.table == MORTALITY and (layout := generations_layout(sheet)):
        return layout
    grid = crossed_layout(sheet, target.table) or grid_layout(sheet, target.table, reading)
    grid = grid or plan_layout(sheet, target.table, reading)
    return grid or table_layout(sheet, DECLARATIONS[target.table].columns, reading)


def read_triangle(path: Path | str, options: Options = NO_OPTIONS) -> tuple[TriangleTable, tuple[Notice, ...]]:
    """From a grid, a long table or a claims listing."""
    reading = Reading(options, Place(Path(path).name))
    if reading.stated("amounts_in"):
        raise InputError(_("A triangle on its own keeps its unit. Remove the option amounts_in."), reading.place)
    kind, form = reading.option_or_default("triangle"), reading.option("amounts")
    sheet = sheet_for(read_sheets(path, options), Target(kind, reading.option("segment") or ""), reading)
    if listed := is_listing(within_range(sheet, reading), reading):
        closing = with_listing(Closing(wired()), _prepared(sheet, reading, streamed=True), sheet.name, reading, kind)
        found: Triangles = dict(closing.triangles)
    else:
        named = named_target(sheet)
        own = named.table if named and named.table in wired().triangles and sheet.workbook else kind
        found = triangles_from(_prepared(sheet, reading), own, reading, lambda _segment: form)
    if not found:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    kinds = list(dict.fromkeys(name for name, _segment in found))
    if kind not in kinds and reading.stated("triangle"):
        raise InputError(_("The file does not give this triangle. Check the option triangle."), reading.place)
    kind = kind if kind in kinds else kinds[0]
    if len(kinds) > 1 and not reading.stated("triangle"):
        reading.note(ReadingNotices.paid_taken)
    segments = [segment for name, segment in found if name == kind]
    text = _("The file holds several segments. Choose one.")
    triangle = found[kind, "" if segments == [""] else reading.choice("segment", segments, text)]
    if not listed:
        check_form(triangle, form, reading)
    elif form == "incremental":
        triangle = restated(triangle, form)
    return triangle, tuple(reading.notices)


def read_table(
    path: Path | str, declaration: Declaration, options: Options = NO_OPTIONS
) -> tuple[Table, tuple[Notice, ...]]:
    """A file that goes with another. Its sheet and range are those named after it, such as `curve.sheet`."""
    sheet, reading = _chosen(Path(path), Target(declaration.name), Reading(options, Place()), declaration)
    if declaration.name == "curve" and is_eiopa(sheet):
        table = eiopa_curve(sheet, reading).table
    else:
        table = table_from(_prepared(sheet, reading), declaration, reading)
    return table, tuple(reading.notices)


def _chosen(
    path: Path, target: Target, whole: Reading, declaration: Declaration | None = None
) -> tuple[Sheet, Reading]:
    options = {key: text for key, text in whole.options.items() if key not in _OF_ONE_FILE}
    reading = replace(whole, options=options, place=Place(path.name, target.name), scope=target.name)
    return sheet_for(read_sheets(path, options, reading.progress), target, reading, declaration), reading


def _prepared(sheet: Sheet, reading: Reading, streamed: bool = False) -> Sheet:
    sheet = sheet if streamed else whole_sheet(sheet, reading)
    if sheet.encoding == FALLBACK_ENCODING and not reading.stated("encoding"):
        reading.note(ReadingNotices.encoding_assumed)
    return within_range(sheet, reading)


def _imported(closing: Closing, sheet: Sheet, target: Target, reading: Reading) -> Closing:
    reading = replace(reading, year=year_closed(closing))
    return in_closing_unit(closing, _with_sheet(closing, sheet, target, reading), target.table, reading)


def _with_sheet(closing: Closing, sheet: Sheet, target: Target, reading: Reading) -> Closing:
    if target.table == "curve" and is_eiopa(sheet):
        curve = eiopa_curve(sheet, reading)
        return closing.with_table(curve.table).with_settings({"curve_date": curve.day, "curve_source": curve.source})
    if target.table == "claims":
        closing = with_listing(closing, _prepared(sheet, reading, streamed=True), target.segment, reading)
    elif target.table == MEMBERS.name:
        closing = with_members(closing, _prepared(sheet, reading, streamed=True), reading)
    elif target.table == "site_claims":
        closing = with_site_claims(closing, _prepared(sheet, reading), target.segment, reading)
    elif target.table == "site_years":
        closing = with_site_years(closing, _prepared(sheet, reading), target.segment, reading)
    elif target.table == "settings":
        closing = closing.with_settings(settings_from(_prepared(sheet, reading), reading)[0])
    elif target.table == MORTALITY:
        closing = closing.with_table(mortality_from(_prepared(sheet, reading), closing.table(MORTALITY), reading))
    elif target.table in CROSSED and (layout := crossed_layout(grid := _prepared(sheet, reading), target.table)):
        closing = closing.with_table(crossed_table(grid, layout, target.table, reading))
    elif target.table in GRIDS and (layout := grid_layout(grid := _prepared(sheet, reading), target.table, reading)):
        closing = closing.with_table(grid_table(grid, layout, target.table, reading))
    elif target.table in PLANS and (layout := plan_layout(grid := _prepared(sheet, reading), target.table, reading)):
        table = plan_table(grid, layout, target.table, reading, set(map(fold, closing.segments)))
        closing = closing.with_table(with_known_names(closing, table))
    elif target.table in closing.catalogue.tables:
        names = set(map(fold, closing.segments))
        table = table_from(_prepared(sheet, reading), closing.catalogue.tables[target.table], reading, names)
        if target.table == "curve" and closing.table("curve").rows:  # what was said of the old curve goes with it
            closing = closing.with_settings(_UNDESCRIBED)
        table = with_known_names(closing, table)
        if target.table == "segments":
            given = table_layout(
                _prepared(sheet, reading), closing.catalogue.tables["segments"].columns, reading
            ).columns
            table = with_choices_kept(closing, table, given, reading)
        closing = closing.with_table(table)
    else:
        segment = known_name(closing, target.segment)
        closing = with_triangles(closing, _prepared(sheet, reading), target.table, segment, reading)
    check_segments(len({*closing.segments, *(segment for _kind, segment in closing.triangles)}), reading.place)
    return closing
