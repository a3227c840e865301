"""Users' files into a closing: a whole folder or workbook, one sheet, or a table on its own."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from types import MappingProxyType
from typing import Any

from app.engine.notices import Notice
from app.files.adding import added
from app.files.limits import check_segments
from app.files.messages import ReadingNotices
from app.files.options import NO_OPTIONS, Options, split_option
from app.files.reader import SETTINGS_READER, Reader, readers
from app.files.reading import Progress, Reading, unwatched, year_closed
from app.files.recognition.folders import Found, check_single, find_tables, gathered_files, given_twice
from app.files.recognition.targets import Target, sheet_for
from app.files.sheets.sheet import Sheet, read_many, read_sheets
from app.files.tables.columns import NO_COLUMN
from app.files.triangles.wide import find_blocks
from app.language import _
from app.model.catalogue import Catalogue
from app.model.closing import UNIT, Closing
from app.model.errors import InputError, Place
from app.model.fields import Amount
from app.model.parsing import fold
from app.model.tables import Declaration, Table

Files = Mapping[str, Path]  # by table

_EUROS = {"euros": 1, "thousands": 1000, "millions": 1_000_000}
PREVIOUS_FOLDER = "previous"  # within a closing's folder: the closing that it is compared with
_OF_ONE_FILE = ("sheet", "range")


@dataclass(frozen=True)
class Imported:
    closing: Closing
    notices: tuple[Notice, ...]


def read_closing(
    catalogue: Catalogue,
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
    whole = Reading(catalogue, options, Place(path.name), progress=progress)
    found, others = find_tables(path, whole)
    gathered = gathered_files(path, catalogue)
    if not found and not gathered:
        text = _("No table of a closing was found. Name the sheets or files settings, segments, paid.<segment>…")
        raise InputError(text, whole.place)
    found = [pair for pair in found if pair[1].table not in files]
    found += [(_chosen(file, Target(name), whole)[0], Target(name)) for name, file in files.items()]
    check_single(catalogue, found)
    parts = [
        pair for pair in found if (reader := readers(catalogue)[pair[1].table]).folder and reader.recognises(pair[0])
    ]
    found = [pair for pair in found if not any(pair is part for part in parts)]
    if any(target.table == "incurred" for _sheet, target in found):  # so they are not made from case reserves too
        options = {"paid.column.case_reserve": NO_COLUMN, **options}
    closing = onto or Closing(catalogue)
    order = ["settings", "segments", *readers(catalogue)]
    sources: dict[tuple[str, str], Sheet] = {}
    held = {*closing.tables, *map(".".join, closing.triangles), *(["settings"] if closing.settings else [])}
    for sheet, target in sorted(found, key=lambda pair: order.index(pair[1].table)):
        reading = replace(whole, options=options, place=Place(sheet.file, target.name), scope=target.name)
        if sheet.is_empty and not sheet.workbook:
            raise InputError(_("The file is empty. Export it again, or remove it."), reading.place)
        if target.table == "settings" and not sheet.is_empty:
            options = {**SETTINGS_READER.values_and_options(sheet, reading)[1], **options}
        if target.table in files:
            closing = readers(catalogue)[target.table].undescribed(closing)
        before = closing = closing.with_settings(start.settings) if start else closing
        closing = closing if sheet.is_empty else _imported(closing, sheet, target, reading)
        if target.table in before.tables and target.table not in closing.tables:
            closing = before  # a sheet of the blank workbook that she left as it was
        for key, triangle in closing.triangles.items():
            if triangle is not before.triangles.get(key) and sources.setdefault(key, sheet) is not sheet:
                raise given_twice(sources[key], sheet, ".".join(key))
        if closing == before and target.name not in held and (not sheet.workbook or target.segment in closing.segments):
            reading.note(ReadingNotices.table_empty)
    for name in {*gathered, *(target.table for _sheet, target in parts)}:
        reading = replace(whole, options=options, place=Place(path.name, name), scope=name)
        held_sheets = (sheet for sheet, target in parts if target.table == name)
        sheets = chain(held_sheets, _parts_in(gathered.get(name, ()), name, reading))
        closing = readers(catalogue)[name].read_parts(closing, sheets, reading)
    _check_scopes(options, found, closing)
    for sheet in others:
        _note_unread(sheet, closing, replace(whole, place=Place(sheet.file)))
    return Imported(_with_previous(closing, path / PREVIOUS_FOLDER, whole), tuple(whole.notices))


def _with_previous(closing: Closing, folder: Path, reading: Reading) -> Closing:
    """This year's figures do not rest on last year's, so a fault there does not stop them."""
    if not folder.is_dir():
        return closing
    try:
        previous = read_closing(closing.catalogue, folder).closing
    except InputError as error:
        reading.note(ReadingNotices.previous_not_read, reason=str(error))
        return closing
    return replace(closing, previous=replace(previous, previous=None))


def _check_scopes(options: Options, found: Found, closing: Closing) -> None:
    """An option that reaches no table is a slip, and one range for every table would cut some short."""
    names = [*(name for _sheet, target in found for name in (target.name, target.table)), *closing.segments]
    known = set(map(fold, (*names, *map(".".join, closing.triangles), *readers(closing.catalogue))))
    for key in options:
        scope, option = split_option(key)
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
    reading = Reading(closing.catalogue, options, Place(sheet.file, target.name), progress=progress)
    return _one_table(closing, sheet, target, reading)


def import_file(closing: Closing, path: Path, target: Target, options: Options = NO_OPTIONS) -> Imported:
    sheet, reading = _chosen(path, target, Reading(closing.catalogue, options, Place()))
    return _one_table(closing, sheet, target, reading)


def read_items(before: Closing, after: Closing, target: Target) -> list[str]:
    """What an import has filled: its table, or each `<kind>.<segment>`."""
    reader = readers(after.catalogue)[target.table]
    items = [".".join(key) for key, one in after.triangles.items() if one is not before.triangles.get(key)]
    tables = (reader.fills, *(after.tables.keys() & reader.may_fill))
    return [*items, *(one for one in tables if one in after.tables and after.tables[one] is not before.tables.get(one))]


def with_files(closing: Closing, paths: Mapping[str, Sequence[Path]], keeps: bool = False) -> Closing:
    """By table or triangle: the files to refresh it from. If it `keeps` the earlier ones, these are added to them."""
    files = dict(closing.imports.files)
    for item, own in paths.items():
        earlier = files.get(item, ()) if keeps else ()
        files[item] = tuple(dict.fromkeys((*earlier, *(str(path.absolute()) for path in own))))
    return replace(closing, imports=replace(closing.imports, files={item: own for item, own in files.items() if own}))


def _parts_in(paths: Sequence[Path], table: str, reading: Reading) -> Iterator[Sheet | InputError]:
    """Only one file is held in memory at a time."""
    reader = readers(reading.catalogue)[table]
    for path, sheets in read_many(paths, reading.options, reading.progress):
        own = [] if isinstance(sheets, InputError) else [sheet for sheet in sheets if reader.recognises(sheet)]
        yield from own
        if not own:
            text = _("Its columns are not those of “{table}”.").format(table=_(reader.declaration.label))
            yield sheets if isinstance(sheets, InputError) else InputError(text, Place(path.name))


def _one_table(closing: Closing, sheet: Sheet, target: Target, reading: Reading) -> Imported:
    reading = replace(reading, year=year_closed(closing))
    after = _imported(closing, sheet, target, reading)
    reader = readers(closing.catalogue)[target.table]
    after = reader.with_other_tables(reader.merged(closing, after, reading), sheet, reading)
    if reading.option("existing") == "add" and not reader.folder:
        after = added(closing, after, reader.fills, reading)
    return Imported(after, tuple(reading.notices))


def read_table(
    catalogue: Catalogue, path: Path | str, declaration: Declaration, options: Options = NO_OPTIONS
) -> tuple[Table, tuple[Notice, ...]]:
    """A file that goes with another. Its sheet and range are those named after it, such as `curve.sheet`."""
    reader = replace(readers(catalogue).get(declaration.name) or Reader(declaration), declaration=declaration)
    sheet, reading = _chosen(Path(path), Target(declaration.name), Reading(catalogue, options, Place()), reader)
    return reader.table(Closing(catalogue), sheet, reading), tuple(reading.notices)


def _chosen(path: Path, target: Target, whole: Reading, reader: Reader | None = None) -> tuple[Sheet, Reading]:
    options = {key: text for key, text in whole.options.items() if key not in _OF_ONE_FILE}
    reading = replace(whole, options=options, place=Place(path.name, target.name), scope=target.name)
    return sheet_for(read_sheets(path, options, reading.progress), target, reading, reader), reading


def _imported(closing: Closing, sheet: Sheet, target: Target, reading: Reading) -> Closing:
    reading = replace(reading, year=year_closed(closing))
    after = readers(closing.catalogue)[target.table].read(closing, sheet, target.segment, reading)
    check_segments(len({*after.segments, *(segment for _kind, segment in after.triangles)}), reading.place)
    after = _in_closing_unit(closing, after, target.table, reading)
    if second := readers(closing.catalogue)[target.table].also_fills(reading):
        after = _one_table(after, sheet, replace(target, table=second), reading).closing
    return after


def unit_of_file(closing: Closing, reading: Reading) -> float:
    """In euros."""
    return float(_EUROS.get(reading.option("amounts_in"), closing[UNIT]))


def _in_closing_unit(before: Closing, after: Closing, table: str, reading: Reading) -> Closing:
    """Converts what one import added. Nothing is converted unless the option says what the file's unit is."""
    own, unit = unit_of_file(after, reading), after[UNIT]
    if own == unit:
        return after

    def converted(amount: Any) -> Any:
        return amount and amount * own / unit

    closing = after
    columns = closing.catalogue.tables[table].columns if table in closing.catalogue.tables else ()
    if keys := {one.key for one in columns if isinstance(one, Amount)}:
        earlier = set(map(id, before.table(table).rows))  # a reader may keep those of other segments
        rows = (
            row if id(row) in earlier else {**row, **{key: converted(row[key]) for key in keys & row.keys()}}
            for row in after.table(table).rows
        )
        closing = closing.with_table(replace(after.table(table), rows=tuple(rows)))
    for key, triangle in after.triangles.items():
        reader = readers(closing.catalogue).get(key[0])
        if triangle is not before.triangles.get(key) and not (reader and reader.reads_counts):
            amounts = tuple(tuple(map(converted, row)) for row in triangle.amounts)
            closing = closing.with_triangle(*key, replace(triangle, amounts=amounts))
    if closing is not after:
        reading.note(ReadingNotices.unit_converted, factor=own / unit)
    return closing
