"""The panes of an import's preview: how the sheet is read, its cells as they are, and what was understood of them."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QCompleter, QFormLayout, QLineEdit, QWidget

from app.catalogue import CATALOGUE
from app.closing.curve.inputs import CURVE
from app.closing.curve.readers import currencies
from app.closing.quality.exhibits import listing_exhibits
from app.files.importing import Imported
from app.files.options import Options
from app.files.reader import readers, reading_options
from app.files.recognition.habits import column_choices
from app.files.recognition.targets import Target
from app.files.sheets.cells import is_number
from app.files.sheets.sheet import Sheet, column_letter
from app.files.tables.columns import NO_COLUMN, Layout
from app.language import _
from app.model.closing import Closing
from app.model.display import as_text, show_date, show_exactly
from app.model.errors import InputError
from app.model.exhibits import Column, Exhibit, TableExhibit, row
from app.model.fields import Number, Value
from app.model.parsing import Cell, cell_text
from app.model.tables import SETTINGS_TABLE, Table, TriangleTable
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, label
from app.ui.widgets.forms import ComboBox, FieldsForm
from app.ui.widgets.grid import COPY_ROLE, LEFT, RIGHT, GridModel, Role

_ROWS = 2000
_COLUMNS = 700
_TRIANGLES = 24
_OPTIONS = reading_options(CATALOGUE)
_OF_READERS = (key for one in readers(CATALOGUE).values() for key in one.shown)
_OF_THE_CURVE = (option.key for option in readers(CATALOGUE)[CURVE.name].options)
_SHOWN = dict.fromkeys(
    ("existing", "range", "amounts_in", *_OF_READERS, "decimal", "rates", *_OF_THE_CURVE, "encoding", "hidden_rows")
)


class ReadingChoices(QWidget):
    changed = Signal(str, object)  # an option, and its text or None

    def __init__(self) -> None:
        super().__init__()
        # With no default, `amounts` offers Automatic, under which a doubt is asked.
        fields = {**_OPTIONS, "amounts": replace(_OPTIONS["amounts"], default=None)}
        self.form = FieldsForm(fields[key] for key in _SHOWN)
        self.form.changed.connect(self._change)
        self._currencies = QStringListModel(self)
        if isinstance(editor := self.form.editors["currency"], QLineEdit):
            editor.setCompleter(
                QCompleter(self._currencies, editor, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
            )
        self.columns: dict[str, ComboBox] = {}
        self._table, self._offered = "", set[str]()
        self._title = label(_("Columns"), "strong")
        self._rows = QFormLayout(verticalSpacing=4, rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapLongRows)
        column(self._title, self._rows, label(_("Options"), "strong"), self.form, parent=self)

    def show_choices(self, sheet: Sheet, target: Target, options: Options, layout: Layout) -> None:
        values = {}
        for key in options.keys() & set(_SHOWN):
            with suppress(InputError):
                values[key] = _OPTIONS[key].parse(options[key], ".")
        self.form.show_values(values)
        reader = readers(CATALOGUE).get(target.table)
        # An option that was offered for this table keeps its row, whatever she answers.
        self._offered = self._offered if target.table == self._table else set()
        if reader:
            can_add = not reader.folder and target.table not in (CURVE.name, SETTINGS_TABLE.name)
            self._offered |= {*reader.offered(sheet, layout), *(["existing"] if can_add else [])}
        self._table = target.table
        self.form.show_only(self._offered)
        # Only the start of a long file has been seen.
        found = layout.range.rstrip("0123456789") if sheet.rest else layout.range
        self.form.editors["range"].setProperty("placeholderText", found)
        self._currencies.setStringList(currencies(sheet) if target.table == CURVE.name else [])
        self._show_columns(sheet, layout)

    def _change(self, key: str, value: Value | None) -> None:
        text = None if value is None else _OPTIONS[key].store(value)
        # 1.234 would be asked about.
        self.changed.emit(key, f"{value:f}" if isinstance(value, float) else text)

    def _show_columns(self, sheet: Sheet, layout: Layout) -> None:
        self._title.setVisible(bool(layout.fields))
        if list(self.columns) != [field.key for field in layout.fields]:
            while self._rows.rowCount():
                self._rows.removeRow(0)
            self.columns = {}
            for field in layout.fields:
                box = self.columns[field.key] = ComboBox(name=_(field.label))
                box.setToolTip(tooltip(_(field.help)))
                box.activated.connect(lambda _index, key=field.key: self._map(key))
                self._rows.addRow(label(_(field.label), wrap=False), box)
        choices = column_choices(sheet, layout)
        offered = {column_letter(index): f"{column_letter(index)} · {text[:40]}" for index, text in choices.items()}
        for key, box in self.columns.items():
            box.offer({NO_COLUMN: "—", **offered})
            box.choose(column_letter(layout.columns[key]) if key in layout.columns else NO_COLUMN)

    def _map(self, key: str) -> None:
        self.changed.emit(f"column.{key}", self.columns[key].value)


class RawCells(GridModel):
    """The header is tinted, and so are the cells that are read. The others are grey."""

    def __init__(self) -> None:
        super().__init__()
        self._sheet = Sheet("", "", [])
        self.show_layout(Layout())

    def show_sheet(self, sheet: Sheet) -> None:
        self._sheet = sheet
        width = min(max(map(len, sheet.cells[:_ROWS]), default=0), _COLUMNS)
        self.reshape([column_letter(column) for column in range(width)], min(len(sheet.cells), _ROWS))

    def show_layout(self, layout: Layout) -> None:
        self._header, self._rows = layout.header_row, set(layout.rows[:_ROWS])
        self._columns = {*layout.columns.values(), *layout.periods}
        self.reshape(self.titles, self.height)

    def cell(self, row: int, column: int, role: int) -> Any:
        if role in (Role.DisplayRole, COPY_ROLE):
            text = _shown(self._sheet.cell(row, column))
            return text[:200] if role == Role.DisplayRole else as_text(text) if not is_number(text) else text
        if role == Role.TextAlignmentRole:
            return RIGHT if is_number(self._sheet.cell(row, column)) else LEFT
        is_read = column in self._columns and (row in self._rows or row == self._header)
        if role == Role.BackgroundRole and is_read:
            return theme.tint(theme.accent(), 0.3 if row == self._header else 0.1)
        return theme.muted() if role == Role.ForegroundRole and not is_read else None


def _shown(cell: Cell) -> str:
    """A workbook's numbers and dates, as her spreadsheet would show them."""
    if isinstance(cell, float):
        return show_exactly(cell, grouped=False)
    return show_date(cell) if isinstance(cell, date) else cell_text(cell)


def understood(before: Closing, imported: Imported, target: Target) -> list[Exhibit]:
    closing = imported.closing
    if target.table == SETTINGS_TABLE.name:
        rows = [
            row(_(CATALOGUE.settings[key].label), CATALOGUE.settings[key].show(value))
            for key, value in closing.settings.items()
        ]
        columns = [Column("key", _("Setting"), "text"), Column("value", _("Value"), "text")]
        return [TableExhibit("settings", _("Settings"), columns, rows)]
    reader = readers(CATALOGUE)[target.table]
    if reader.fills in CATALOGUE.tables:
        return [*reader.preview(closing), _table(closing.table(reader.fills))]
    new = [(key, one) for key, one in closing.triangles.items() if one is not before.triangles.get(key)]
    return [*listing_exhibits(imported.notices), *(_triangle(*key, one) for key, one in new[:_TRIANGLES])]


def _table(table: Table) -> TableExhibit:
    declaration = table.declaration
    fields = [field for field in declaration.columns if any(field.key in cells for cells in table.rows)]
    columns = [Column(field.key, _(field.label), "exact" if isinstance(field, Number) else "text") for field in fields]
    rows = [
        row(*(field.show(cells[field.key]) if field.key in cells else None for field in fields))
        for cells in table.rows[:_ROWS]
    ]
    note = _("Only the first {count} are listed.").format(count=_ROWS) if len(table.rows) > _ROWS else ""
    return TableExhibit(table.name, f"{_(declaration.label)} ({len(table.rows)})", columns, rows, note)


def _triangle(kind: str, segment: str, triangle: TriangleTable) -> TableExhibit:
    columns = [Column("origin", _("Origin"), "text"), *(Column(age, age, "exact") for age in triangle.developments)]
    rows = [row(origin, *amounts) for origin, amounts in zip(triangle.origins, triangle.amounts, strict=True)]
    return TableExhibit(f"{kind}.{segment}", f"{segment} · {_(CATALOGUE.triangles[kind].label)}", columns, rows)
