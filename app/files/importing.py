"""Users' files into a closing: a whole folder or workbook, one sheet, or a triangle or table on its own."""

from dataclasses import dataclass
from pathlib import Path

from app.closing.declaration import Declaration
from app.closing.document import TRIANGLE_KINDS, Closing, Table, TriangleTable
from app.closing.errors import InputError, Place
from app.closing.parsing import fold
from app.closing.reading_options import NO_OPTIONS, Options
from app.closing.tables import TABLES
from app.engine.notices import Notice, notice
from app.files.columns import Layout
from app.files.ranges import within_range
from app.files.reading import Reading
from app.files.segments import known_name, stated_form, with_known_names, with_triangle
from app.files.sheets import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, Sheet, clipboard_sheet, opening, read_sheets
from app.files.tables import settings_from, table_from, table_layout
from app.files.targets import DECLARATIONS, Target, named_target, recognise
from app.files.triangles import check_form, triangle_layout, triangles_from
from app.language import _

__all__ = [
    "Imported",
    "Layout",
    "Options",
    "Sheet",
    "Target",
    "clipboard_sheet",
    "import_sheet",
    "read_closing",
    "read_sheets",
    "read_table",
    "read_triangle",
    "recognise",
    "understand",
]


@dataclass(frozen=True)
class Imported:
    closing: Closing
    notices: tuple[Notice, ...]


def read_closing(path: Path | str, options: Options = NO_OPTIONS) -> Imported:
    path = Path(path)
    notices: list[Notice] = []
    found = []
    for sheet in _folder_sheets(path, options) if path.is_dir() else read_sheets(path, options):
        if target := named_target(sheet):
            found.append((sheet, target))
        elif fold(sheet.name) not in ("help", "aide") and not sheet.is_empty:
            notices.append(notice("sheet_not_recognised", source=sheet.file, sheet=sheet.name))
    if not found:
        raise InputError(
            _("No table of a closing was found. Name the sheets or files settings, segments, paid.<segment>…"),
            Place(path.name),
        )
    closing = Closing()
    order = ["settings", *TABLES, *TRIANGLE_KINDS]
    for sheet, target in sorted(found, key=lambda pair: order.index(pair[1].table)):
        reading = Reading(options, Place(sheet.file, target.name), target.name, notices)
        if target.table == "settings":
            options = {**settings_from(_prepared(sheet, reading), reading)[1], **options}
        closing = _imported(closing, sheet, target, reading)
    return Imported(closing, tuple(notices))


def _folder_sheets(folder: Path, options: Options) -> list[Sheet]:
    with opening(Place(folder.name)):
        paths = sorted(folder.iterdir())
    return [
        sheet
        for path in paths
        if path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)
        for sheet in read_sheets(path, options)
    ]


def import_sheet(closing: Closing, sheet: Sheet, target: Target, options: Options = NO_OPTIONS) -> Imported:
    reading = Reading(options, Place(sheet.file, target.name))
    return Imported(_imported(closing, sheet, target, reading), tuple(reading.notices))


def understand(sheet: Sheet, target: Target, options: Options = NO_OPTIONS) -> Layout:
    reading = Reading(options, Place(sheet.file, target.name))
    sheet = within_range(sheet, reading)
    if target.table in TRIANGLE_KINDS:
        return triangle_layout(sheet, reading)
    return table_layout(sheet, DECLARATIONS[target.table].columns, reading)


def _prepared(sheet: Sheet, reading: Reading) -> Sheet:
    return within_range(sheet, reading)


def _imported(closing: Closing, sheet: Sheet, target: Target, reading: Reading) -> Closing:
    sheet = _prepared(sheet, reading)
    if target.table == "settings":
        return closing.with_settings(settings_from(sheet, reading)[0])
    if target.table in TABLES:
        return closing.with_table(with_known_names(closing, table_from(sheet, TABLES[target.table], reading)))
    before = closing

    def form(segment: str) -> str | None:
        return reading.option("amounts") or stated_form(before, known_name(before, segment or target.segment))

    for (kind, segment), triangle in triangles_from(sheet, target.table, reading, form).items():
        check_form(triangle, form(segment), reading)
        closing = with_triangle(
            closing, (kind, known_name(closing, segment or target.segment)), triangle, form(segment), reading
        )
    return closing


def read_triangle(path: Path | str, options: Options = NO_OPTIONS) -> tuple[TriangleTable, tuple[Notice, ...]]:
    sheet = read_sheets(path, options)[0]
    reading = Reading(options, Place(sheet.file))
    found = triangles_from(_prepared(sheet, reading), "paid", reading, lambda _segment: reading.option("amounts"))
    if not found:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    triangle = next(iter(found.values()))
    check_form(triangle, reading.option("amounts"), reading)
    return triangle, tuple(reading.notices)


def read_table(
    path: Path | str, declaration: Declaration, options: Options = NO_OPTIONS
) -> tuple[Table, tuple[Notice, ...]]:
    sheet = read_sheets(path, options)[0]
    reading = Reading(options, Place(sheet.file, declaration.name), declaration.name)
    return table_from(_prepared(sheet, reading), declaration, reading), tuple(reading.notices)
