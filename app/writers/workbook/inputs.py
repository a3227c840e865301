"""The input workbook: blank with its help, or holding a closing's inputs. Margelle reads it back."""

from collections.abc import Iterator, Sequence

from app.language import _
from app.model.closing import Closing
from app.model.editing import blank_triangle
from app.model.feature import studies_of, study_of
from app.model.fields import Choice, Day, Field, Number, Rate, Value
from app.model.tables import SETTINGS_TABLE, TRIANGLE_HELP, Declaration, Table, TriangleTable
from app.writers.workbook import cells
from app.writers.workbook.cells import Sheet, Style, Workbook

_SPARE_ROWS = 200
_LONGEST_LIST = 255  # characters in one of Excel's drop-down lists
_WRAPPED = {"text_wrap": True, "valign": "top"}
_RATE, _TEXT = Style(num_format="0.0## %"), Style(num_format="@")
_COMMENT = {"author": "Margelle", "width": 320, "height": 130}


def input_workbook(closing: Closing) -> bytes:
    workbook, catalogue = Workbook(is_export=False), closing.catalogue
    # A plain closing is not buried under the sheets of studies that it has not started.
    absent = [one for one in studies_of(catalogue).values() if not one.in_blank_workbook and not one.is_in(closing)]
    tables = [one for one in catalogue.tables.values() if study_of(catalogue, one.name) not in absent]
    prefixes = tuple(f"{study.name}." for study in absent)
    fields = [
        field for key, field in catalogue.settings.items() if key in closing.settings or not key.startswith(prefixes)
    ]
    _help(workbook.add_sheet(_("Help")), tables)
    _settings(workbook.add_sheet("settings"), closing, fields)
    for declaration in tables:
        _table(workbook.add_sheet(declaration.name), closing[declaration])
    triangles = closing.triangles or {("paid", _("my segment")): blank_triangle(closing)}
    for (kind, segment), triangle in triangles.items():
        _triangle(workbook, f"{kind}.{segment}", triangle)
    return workbook.as_bytes()


def default_text(field: Field) -> str:
    return _("required") if field.required else "" if field.default is None else field.store(field.default)


def _help_rows(tables: Sequence[Declaration]) -> Iterator[tuple[Sequence[str], bool]]:
    for declaration in (SETTINGS_TABLE, *tables):
        yield (declaration.name, _(declaration.label), _(declaration.help)), True
        for field in () if declaration is SETTINGS_TABLE else declaration.columns:
            yield (field.key, _(field.label), _(field.help), field.expects(), default_text(field)), False
    triangles = _("One sheet for each triangle, named after its segment: paid.Motor, incurred.Motor.")
    yield ("paid.…", _("Triangles"), f"{triangles} {_(TRIANGLE_HELP)}"), True


def _help(sheet: Sheet, tables: Sequence[Declaration]) -> None:
    sheet.put(1, 1, _("Margelle input workbook"), cells.TITLE)
    text = _("Fill in the sheets that you need, then import this file. A blank cell takes its default.")
    sheet.put(2, 1, text)
    _headers(sheet, 4, [_("Sheet or column"), _("Name"), _("Meaning"), _("Values"), _("Default")], [24, 30, 80, 40, 14])
    for number, (texts, is_table) in enumerate(_help_rows(tables), start=5):
        style = (cells.RULED if is_table else cells.PLAIN).but(**_WRAPPED)
        for column, text in enumerate(texts, start=1):
            sheet.put(number, column, text, style)


def _settings(sheet: Sheet, closing: Closing, fields: Sequence[Field]) -> None:
    notes = [f"# {title}" for title in (_("Name"), _("Meaning"), _("Values"), _("Default"))]
    _headers(sheet, 1, ["key", "value", *notes], [36, 30, 32, 80, 34, 14])
    for number, field in enumerate(fields, start=2):
        sheet.put(number, 1, field.key)
        _value(sheet, number, 2, field, closing.settings.get(field.key))
        _offer_choices(sheet, field, 2, number, number)
        for column, text in enumerate((_(field.label), _(field.help), field.expects(), default_text(field)), start=3):
            sheet.put(number, column, text, cells.NOTE.but(**_WRAPPED))


def _table(sheet: Sheet, table: Table) -> None:
    fields = table.declaration.columns
    _headers(sheet, 1, [field.key for field in fields])
    for column, field in enumerate(fields, start=1):
        sheet.native.write_comment(0, column - 1, f"{_(field.label)}\n{_(field.help)}", _COMMENT)
        _offer_choices(sheet, field, column, 2, len(table.rows) + _SPARE_ROWS)
        # Outside a column of text, Excel reads an exclusion such as 2023:1 as a time.
        sheet.set_width(
            column, max(16, len(field.key) + 4), cells.PLAIN if isinstance(field, Number | Choice) else _TEXT
        )
        for number, row in enumerate(table.rows, start=2):
            if field.key in row:
                _value(sheet, number, column, field, row[field.key])


def _triangle(workbook: Workbook, name: str, triangle: TriangleTable) -> None:
    sheet = workbook.add_sheet(name)
    top = 1
    if sheet.name != name:
        sheet.put(1, 1, name, cells.TITLE)
        top = 2
    _headers(sheet, top, ["origin", *triangle.developments], [12] * (len(triangle.developments) + 1))
    for number, (origin, amounts) in enumerate(zip(triangle.origins, triangle.amounts, strict=True), start=top + 1):
        sheet.put(number, 1, origin, cells.STRONG)
        for column, amount in enumerate(amounts, start=2):
            sheet.put(number, column, amount)


def _headers(sheet: Sheet, row: int, titles: Sequence[str], widths: Sequence[int] = ()) -> None:
    for column, title in enumerate(titles, start=1):
        sheet.put_header(row, column, title)
    sheet.set_widths(widths)
    sheet.freeze(row)


def _value(sheet: Sheet, row: int, column: int, field: Field, value: Value | None) -> None:
    style = _RATE if isinstance(field, Rate) else cells.PLAIN
    is_native = value is None or isinstance(field, Number | Day)
    sheet.put(row, column, value if is_native else field.store(value), style)


def _offer_choices(sheet: Sheet, field: Field, column: int, first: int, last: int) -> None:
    if isinstance(field, Choice) and len(listed := ",".join(map(field.store, field.options))) <= _LONGEST_LIST:
        # A label or a synonym is read too, so Excel must not refuse what is outside the list.
        offer = {"validate": "list", "source": listed.split(","), "show_error": False}
        sheet.native.data_validation(first - 1, column - 1, last - 1, column - 1, offer)
