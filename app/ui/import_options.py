"""The choices that say how a sheet is read: its columns, and the options that apply to its table."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QCompleter, QFormLayout, QLineEdit, QWidget

from app.catalogue import CATALOGUE
from app.closing.curve.inputs import CURVE
from app.closing.curve.readers import currencies
from app.files.options import Options
from app.files.reader import readers, reading_options
from app.files.recognition.habits import column_choices
from app.files.recognition.targets import Target
from app.files.sheets.sheet import Sheet, column_letter
from app.files.tables.columns import NO_COLUMN, Layout
from app.language import _
from app.model.errors import InputError
from app.model.fields import Value
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, label
from app.ui.widgets.forms import ComboBox, Form

_OPTIONS = reading_options(CATALOGUE)
_OF_READERS = (key for one in readers(CATALOGUE).values() for key in one.shown)
_OF_THE_CURVE = (option.key for option in readers(CATALOGUE)[CURVE.name].options)
_SHOWN = dict.fromkeys(("range", "amounts_in", *_OF_READERS, "decimal", "rates", *_OF_THE_CURVE, "encoding"))


class ReadingChoices(QWidget):
    changed = Signal(str, object)  # an option, and its text or None

    def __init__(self) -> None:
        super().__init__()
        # With no default, `amounts` offers Automatic, under which a doubt is asked.
        fields = {**_OPTIONS, "amounts": replace(_OPTIONS["amounts"], default=None)}
        self.form = Form(fields[key] for key in _SHOWN)
        self.form.changed.connect(self._change)
        self._currencies = QStringListModel(self)
        if isinstance(editor := self.form.editors["currency"], QLineEdit):
            editor.setCompleter(
                QCompleter(self._currencies, editor, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
            )
        self.columns: dict[str, ComboBox] = {}
        self._title = label(_("Columns"), "strong")
        self._rows = QFormLayout()
        self._rows.setVerticalSpacing(4)
        self._rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        column(self._title, self._rows, label(_("Options"), "strong"), self.form, parent=self)

    def show_choices(self, sheet: Sheet, target: Target, options: Options, layout: Layout) -> None:
        values = {}
        for key in options.keys() & set(_SHOWN):
            with suppress(InputError):
                values[key] = _OPTIONS[key].parse(options[key], ".")
        self.form.show_values(values)
        self.form.show_only(readers(CATALOGUE)[target.table].offered(sheet, layout))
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
            self.columns = {field.key: ComboBox() for field in layout.fields}
            for field in layout.fields:
                box = self.columns[field.key]
                box.setToolTip(tooltip(_(field.help)))
                box.setAccessibleName(_(field.label))
                box.activated.connect(lambda _index, key=field.key: self._map(key))
                self._rows.addRow(label(_(field.label), wrap=False), box)
        choices = column_choices(sheet, layout)
        offered = {column_letter(index): f"{column_letter(index)} · {text[:40]}" for index, text in choices.items()}
        for key, box in self.columns.items():
            box.offer({NO_COLUMN: "—", **offered})
            box.choose(column_letter(layout.columns[key]) if key in layout.columns else NO_COLUMN)

    def _map(self, key: str) -> None:
        self.changed.emit(f"column.{key}", self.columns[key].value)
