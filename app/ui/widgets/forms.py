"""Editors made from the declaration of a field."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from app.catalogue import CATALOGUE
from app.language import _
from app.model.display import decimal_mark
from app.model.errors import InputError
from app.model.fields import Choice, Day, Field, Flag, Number, Paragraph, Value
from app.model.pages import Key, name_of
from app.model.percentages import with_percent_signs
from app.ui.dialogs import tooltip
from app.ui.session import Session
from app.ui.widgets.basics import ErrorLine, column, label


def parse_typed(field: Field, text: str) -> Value | None:
    """A French keypad may give a point, so 1.234 is refused there rather than read as a thousand."""
    if isinstance(field, Number) and field.is_small:
        return field.parse(text, "," if "," in text else ".")
    mark = decimal_mark()
    if mark in text or (mark == "." == QLocale.system().decimalPoint()):
        try:
            return field.parse(text, mark)
        except InputError:
            pass
    return field.parse(text)


def editable_text(field: Field, value: Value | None) -> str:
    if value is None:
        return ""
    text = field.show(value)
    return text.replace(",", "") if isinstance(field, Number) and decimal_mark() == "." else text


class ComboBox(QComboBox):
    """Ignores the wheel: scrolling a page must not change an assumption."""

    def __init__(
        self, options: Mapping[Any, str] | None = None, name: str = "", chosen: Callable[[], object] | None = None
    ) -> None:
        """`chosen` is called when she picks an item."""
        super().__init__()
        if chosen:
            self.activated.connect(chosen)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.values: list[Any] = []
        self.offer(options or {})

    def offer(self, options: Mapping[Any, str]) -> None:
        """Keeps the current value if it is still on offer."""
        if list(options) != self.values or list(options.values()) != [self.itemText(i) for i in range(self.count())]:
            current, self.values = self.value, list(options)
            self.clear()
            self.addItems(list(options.values()))
            self.choose(current if current in options else next(iter(options), None))

    @property
    def value(self) -> Any:
        return self.values[self.currentIndex()] if self.values and self.currentIndex() >= 0 else None

    def choose(self, value: Any) -> None:
        self.setCurrentIndex(self.values.index(value) if value in self.values else -1)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def choice_box(field: Choice, blank: str) -> ComboBox:
    options = {value: field.show(value) for value in field.options}
    return ComboBox({None: blank, **options} if field.default is None else options)


class ParagraphEdit(QPlainTextEdit):
    left = Signal()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.left.emit()


class FieldsForm(QWidget):
    """A value that cannot be read is refused under its editor, and the closing keeps the old one."""

    changed = Signal(str, object)

    def __init__(self, fields: Iterable[Field], with_help: bool = False, stacked: bool = False) -> None:
        super().__init__()
        self._fields = {field.key: field for field in fields}
        self._values: Mapping[str, Any] = {}
        self.editors: dict[str, QWidget] = {}
        self.error = ErrorLine()
        self._rows = QFormLayout(verticalSpacing=5)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        policies = QFormLayout.RowWrapPolicy
        self._rows.setRowWrapPolicy(policies.WrapAllRows if stacked else policies.WrapLongRows)
        column(self._rows, self.error, parent=self)
        for field in self._fields.values():
            editor = self.editors[field.key] = self._editor(field)
            editor.setObjectName(field.key)
            editor.setAccessibleName(_(field.label))
            editor.setToolTip(tooltip(_(field.help)))
            if isinstance(field, Flag):
                self._rows.addRow(editor)
            else:
                self._rows.addRow(label(_(field.label), wrap=False), editor)
            if with_help:
                note = label(_(field.help), "note")
                note.setContentsMargins(0, 0, 0, 8)
                note.setAlignment(Qt.AlignmentFlag.AlignTop)
                self._rows.addRow(note)

    def show_values(self, values: Mapping[str, Any]) -> None:
        """An editor whose value is unchanged is left alone, as she may be typing in it."""
        for key, field in self._fields.items():
            if key not in values or values[key] != self._values.get(key):
                self._show(field, values.get(key), force=values.get(key) != self._values.get(key))
        self._values = values

    def show_only(self, keys: Iterable[str]) -> None:
        shown = set(keys)
        for key, editor in self.editors.items():
            self._rows.setRowVisible(editor, key in shown)

    def reveal(self, key: str) -> None:
        editor, around = self.editors[key], self.parentWidget()
        editor.setFocus()
        while around and not isinstance(around, QScrollArea):
            around = around.parentWidget()
        if isinstance(around, QScrollArea):
            QTimer.singleShot(0, around, partial(around.ensureWidgetVisible, editor))  # once it is laid out

    def offer(self, key: str, names: Iterable[str], blank: str) -> None:
        """Turns a text into a list of the names that the data hold. A value that is not among them stays in sight."""
        if not isinstance(box := self.editors[key], ComboBox):
            typed, box = box, ComboBox(name=box.accessibleName())
            box.setObjectName(key)
            box.setToolTip(typed.toolTip())
            box.activated.connect(lambda: self.changed.emit(key, box.value))
            self._rows.replaceWidget(typed, box)
            typed.hide()
            typed.deleteLater()
            self.editors[key] = box
        value = self._values.get(key)
        box.offer({None: blank, **{name: name for name in (*names, value) if name}})
        box.choose(value)

    def _show(self, field: Field, value: Value | None, force: bool = True) -> None:
        editor, effective = self.editors[field.key], field.default if value is None else value
        if isinstance(editor, QCheckBox):
            editor.setChecked(bool(effective))
        elif isinstance(editor, ComboBox):
            editor.choose(effective)
        elif isinstance(editor, QPlainTextEdit) and force:
            editor.setPlainText(str(value or ""))
        elif isinstance(editor, QLineEdit) and (force or not editor.isModified()):
            editor.setText(editable_text(field, value))
            editor.setCursorPosition(0)

    def _editor(self, field: Field) -> QWidget:
        if isinstance(field, Flag):
            box = QCheckBox(_(field.label))
            box.clicked.connect(lambda checked: self.changed.emit(field.key, checked))
            return box
        if isinstance(field, Choice):
            choices = choice_box(field, _("Automatic"))
            choices.activated.connect(lambda: self.changed.emit(field.key, choices.value))
            return choices
        if isinstance(field, Paragraph):
            paragraph = ParagraphEdit(tabChangesFocus=True)
            paragraph.left.connect(lambda: self.changed.emit(field.key, field.parse(paragraph.toPlainText())))
            return paragraph
        text = QLineEdit()
        text.setPlaceholderText(_("dd/mm/yyyy") if isinstance(field, Day) else editable_text(field, field.default))
        text.editingFinished.connect(lambda: self._typed(field, text))
        return text

    def _typed(self, field: Field, editor: QLineEdit) -> None:
        text = editor.text()
        if text == editable_text(field, self._values.get(field.key)):
            return
        self._show(field, self._values.get(field.key))
        try:
            value = parse_typed(field, *with_percent_signs(field, [text]))
        except InputError as error:
            self.error.say(_("{place}: {text}").format(place=_(field.label), text=error.text))
        else:
            self.error.hide()
            self.changed.emit(field.key, value)


class SettingsForm(FieldsForm):
    def __init__(self, session: Session, keys: Iterable[Key], with_help: bool = False, stacked: bool = False) -> None:
        super().__init__((CATALOGUE.settings[name_of(key)] for key in keys), with_help, stacked)
        self.changed.connect(lambda key, value: session.edit(session.closing.with_settings({key: value})))
        self._session = session
        session.edited.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.show_values(self._session.closing.settings)
