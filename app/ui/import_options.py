"""The choices that say how a sheet is read: its columns, and the options that apply to its table."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QCompleter, QFormLayout, QLineEdit, QWidget

from app.catalogue import CATALOGUE
from app.files.columns import NO_COLUMN
from app.files.eiopa import currencies, is_eiopa
from app.files.habits import column_choices
from app.files.importing import Layout, Sheet, Target
from app.files.mortality import MORTALITY
from app.files.options import READING_OPTIONS, Options
from app.files.ranges import column_letter
from app.language import _
from app.model.errors import InputError
from app.model.fields import Amount, Day, Rate, Value
from app.studies.mortality.inputs import MEMBERS
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, label
from app.ui.widgets.forms import ComboBox, Form

_OF_A_LISTING = ("grain", "cut_off", "large_claims", "case_reserves", "empty_reserves", "date_order")
_OF_EIOPA = ("currency", "volatility_adjustment")
_SHOWN = (
    "range",
    "amounts_in",
    "observed_from",
    *_OF_A_LISTING,
    "amounts",
    "unknown_half",
    "earlier_years",
    "sex",
    "decimal",
    "rates",
    *_OF_EIOPA,
    "encoding",
)


class ReadingChoices(QWidget):
    changed = Signal(str, object)  # an option, and its text or None

    def __init__(self) -> None:
        super().__init__()
        # With no default, `amounts` offers Automatic, under which a doubt is asked.
        fields = {**READING_OPTIONS, "amounts": replace(READING_OPTIONS["amounts"], default=None)}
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
                values[key] = READING_OPTIONS[key].parse(options[key], ".")
        self.form.show_values(values)
        self.form.show_only(_options_of(sheet, target, layout))
        # Only the start of a long file has been seen.
        found = layout.range.rstrip("0123456789") if sheet.rest else layout.range
        self.form.editors["range"].setProperty("placeholderText", found)
        if target.table == "curve" and is_eiopa(sheet):
            self._currencies.setStringList(currencies(sheet))
        self._show_columns(sheet, layout)

    def _change(self, key: str, value: Value | None) -> None:
        text = None if value is None else READING_OPTIONS[key].store(value)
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


def _options_of(sheet: Sheet, target: Target, layout: Layout) -> Iterable[str]:
    if target.table == "curve" and is_eiopa(sheet):
        return _OF_EIOPA
    if target.table == MEMBERS.name:
        return ["range", "observed_from", "cut_off", "date_order", *(["encoding"] if sheet.encoding else [])]
    keys = ["range", "decimal", *(["encoding"] if sheet.encoding else [])]
    keys += _OF_A_LISTING if target.table == "claims" else ()
    keys += ("amounts_in", "amounts", "unknown_half", "earlier_years") if target.table in CATALOGUE.triangles else ()
    keys += ("sex",) if target.table == MORTALITY else ()
    kinds = {"amounts_in": Amount, "rates": Rate, "date_order": Day}
    keys += [key for key, kind in kinds.items() if any(isinstance(field, kind) for field in layout.fields)]
    return keys
