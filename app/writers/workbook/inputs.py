"""The input workbook: blank with its help, or holding a closing's inputs. Margelle reads it back."""

from collections.abc import Iterator, Sequence

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from app.language import _
from app.model.closing import Closing
from app.model.editing import blank_triangle
from app.model.feature import studies_of, study_of
from app.model.fields import Choice, Day, Field, Number, Rate, Value
from app.model.tables import SETTINGS_TABLE, TRIANGLE_HELP, Declaration, Table, TriangleTable
from app.writers.workbook import cells

_SPARE_ROWS = 200
_LONGEST_LIST = 255  # characters in one of Excel's drop-down lists
_WRAPPED = Alignment(wrap_text=True, vertical="top")


def input_workbook(closing: Closing) -> bytes:
    workbook, catalogue = cells.new_workbook(), closing.catalogue
    # A plain closing is not buried under the sheets of studies that it has not started.
    absent = [one for one in studies_of(catalogue).values() if not one.in_blank_workbook and not one.is_in(closing)]
    tables = [one for one in catalogue.tables.values() if study_of(catalogue, one.name) not in absent]
    prefixes = tuple(f"{study.name}." for study in absent)
    fields = [
        field for key, field in catalogue.settings.items() if key in closing.settings or not key.startswith(prefixes)
    ]
    _help(cells.add_sheet(workbook, _("Help")), tables)
    _settings(cells.add_sheet(workbook, "settings"), closing, fields)
    for declaration in tables:
        _table(cells.add_sheet(workbook, declaration.name), closing[declaration])
    triangles = closing.triangles or {("paid", _("my segment")): blank_triangle(closing)}
    for (kind, segment), triangle in triangles.items():
        _triangle(workbook, f"{kind}.{segment}", triangle)
    return cells.as_bytes(workbook)


def default_text(field: Field) -> str:
    return _("required") if field.required else "" if field.default is None else field.store(field.default)


def _help_rows(tables: Sequence[Declaration]) -> Iterator[tuple[Sequence[str], bool]]:
    for declaration in (SETTINGS_TABLE, *tables):
        yield (declaration.name, _(declaration.label), _(declaration.help)), True
        for field in () if declaration is SETTINGS_TABLE else declaration.columns:
            yield (field.key, _(field.label), _(field.help), field.expects(), default_text(field)), False
    triangles = _("One sheet for each triangle, named after its segment: paid.Motor, incurred.Motor.")
    yield ("paid.…", _("Triangles"), f"{triangles} {_(TRIANGLE_HELP)}"), True


def _help(sheet: Worksheet, tables: Sequence[Declaration]) -> None:
    cells.put(sheet, 1, 1, _("Margelle input workbook"), font=cells.TITLE)
    text = _("Fill in the sheets that you need, then import this file. A blank cell takes its default.")
    cells.put(sheet, 2, 1, text)
    _headers(sheet, 4, [_("Sheet or column"), _("Name"), _("Meaning"), _("Values"), _("Default")], [24, 30, 80, 40, 14])
    for number, (texts, is_table) in enumerate(_help_rows(tables), start=5):
        style = {"font": cells.STRONG, "border": cells.RULE} if is_table else {}
        for column, text in enumerate(texts, start=1):
            cells.put(sheet, number, column, text, alignment=_WRAPPED, **style)


def _settings(sheet: Worksheet, closing: Closing, fields: Sequence[Field]) -> None:
    notes = [f"# {title}" for title in (_("Name"), _("Meaning"), _("Values"), _("Default"))]
    _headers(sheet, 1, ["key", "value", *notes], [36, 30, 32, 80, 34, 14])
    for number, field in enumerate(fields, start=2):
        cells.put(sheet, number, 1, field.key)
        _value(sheet, number, 2, field, closing.settings.get(field.key))
        _offer_choices(sheet, field, f"B{number}")
        for column, text in enumerate((_(field.label), _(field.help), field.expects(), default_text(field)), start=3):
            cells.put(sheet, number, column, text, font=cells.NOTE, alignment=_WRAPPED)


def _table(sheet: Worksheet, table: Table) -> None:
    fields = table.declaration.columns
    _headers(sheet, 1, [field.key for field in fields], [max(16, len(field.key) + 4) for field in fields])
    for column, field in enumerate(fields, start=1):
        letter = get_column_letter(column)
        sheet.cell(1, column).comment = Comment(f"{_(field.label)}\n{_(field.help)}", "Margelle", 130, 320)
        _offer_choices(sheet, field, f"{letter}2:{letter}{len(table.rows) + _SPARE_ROWS}")
        if not isinstance(field, Number | Choice):
            # Otherwise Excel reads an exclusion such as 2023:1 as a time.
            sheet.column_dimensions[letter].number_format = "@"
        for number, row in enumerate(table.rows, start=2):
            if field.key in row:
                _value(sheet, number, column, field, row[field.key])


def _triangle(workbook: Workbook, name: str, triangle: TriangleTable) -> None:
    sheet = cells.add_sheet(workbook, name)
    top = 1
    if sheet.title != name:
        cells.put(sheet, 1, 1, name, font=cells.TITLE)
        top = 2
    _headers(sheet, top, ["origin", *triangle.developments], [12] * (len(triangle.developments) + 1))
    for number, (origin, amounts) in enumerate(zip(triangle.origins, triangle.amounts, strict=True), start=top + 1):
        cells.put(sheet, number, 1, origin, font=cells.STRONG)
        for column, amount in enumerate(amounts, start=2):
            cells.put(sheet, number, column, amount)


def _headers(sheet: Worksheet, row: int, titles: Sequence[str], widths: Sequence[int]) -> None:
    for column, title in enumerate(titles, start=1):
        cells.put_header(sheet, row, column, title)
    cells.set_widths(sheet, widths)
    sheet.freeze_panes = f"A{row + 1}"


def _value(sheet: Worksheet, row: int, column: int, field: Field, value: Value | None) -> None:
    style = {"number_format": "0.0## %"} if isinstance(field, Rate) else {}
    is_native = value is None or isinstance(field, Number | Day)
    cells.put(sheet, row, column, value if is_native else field.store(value), **style)


def _offer_choices(sheet: Worksheet, field: Field, where: str) -> None:
    if isinstance(field, Choice) and len(listed := ",".join(map(field.store, field.options))) <= _LONGEST_LIST:
        validation = DataValidation(type="list", formula1=f'"{listed}"', allow_blank=True)
        validation.add(where)
        sheet.add_data_validation(validation)
