"""An editable grid over one input table or triangle."""

import csv
import io
from collections.abc import Sequence

from PySide6.QtCore import QAbstractItemModel, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from app.catalogue import CATALOGUE
from app.language import _
from app.model.display import from_text
from app.model.fields import Choice
from app.ui.session import Session
from app.ui.widgets.basics import ErrorLine, button, column, label, line
from app.ui.widgets.forms import ComboBox, choice_box, editable_text
from app.ui.widgets.grid import Grid, Index
from app.ui.widgets.input_models import ColumnsModel, InputModel, SegmentModel, TableModel, TriangleModel


class _Delegate(QStyledItemDelegate):
    """Offers a list where the column is a choice."""

    def __init__(self, model: InputModel) -> None:
        super().__init__(model)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.field(index.column())
        if not isinstance(field, Choice):
            return super().createEditor(parent, option, index)
        box = choice_box(field, "")
        box.setParent(parent)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, ComboBox):
            value = self._model.value(index.row(), index.column())
            editor.choose(self._model.field(index.column()).default if value is None else value)
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, ComboBox):
            model.setData(index, editable_text(self._model.field(index.column()), editor.value))
        else:
            super().setModelData(editor, model, index)


class Editor(QWidget):
    def __init__(
        self, session: Session, table: str, segment: str = "", by_segment: bool = False, columns: Sequence[str] = ()
    ) -> None:
        """`segment` is that of a triangle. `by_segment`, it shows the rows of the one given to `show_segment`."""
        super().__init__()
        self._session = session
        declared = CATALOGUE.triangles.get(table) or CATALOGUE.tables[table]
        self.source = f"{table}.{segment}" if segment else table
        self.model: InputModel
        if table in CATALOGUE.triangles:
            self.model = TriangleModel(table, segment, session.edit)
        elif columns:
            self.model = ColumnsModel(table, session.edit, columns)
        else:
            self.model = (SegmentModel if by_segment else TableModel)(table, session.edit)
        self.grid = Grid(self.model)
        self.grid.setObjectName(f"grid.{table}")
        self.grid.setAccessibleName(_(declared.label))
        self.grid.setItemDelegate(_Delegate(self.model))
        self.grid.add_action(_("Paste"), self.paste, QKeySequence.StandardKey.Paste)
        self.grid.add_action(_("Clear"), self.clear, QKeySequence.StandardKey.Delete)
        self.grid.add_action(_("Delete rows"), self.delete_rows)
        self.grid.horizontalScrollBar().valueChanged.connect(self._name_rows)
        self.error = ErrorLine()
        self.model.refused.connect(self.error.say)
        header = line((label(_(declared.help), "note"), 1), button(_("Delete rows"), self.delete_rows, "delete_rows"))
        column(header, (self.grid, 1), self.error, parent=self)
        session.edited.connect(self._refresh)
        self._refresh()

    def show_segment(self, segment: str | None) -> None:
        self.setEnabled(segment is not None)
        if isinstance(self.model, SegmentModel) and segment != self.model.segment:
            self.model.segment = segment
            self.error.say("")
            self._refresh()

    def select(self, row: int | None, column: str) -> None:
        """The row is counted from 1 in the whole table. A column is named by its key, or in a triangle by its title."""
        model = self.model
        self.grid.setFocus()
        if isinstance(model, SegmentModel) and row:
            earlier = self._session.closing.table(self.source).rows[:row]
            row = sum(one.get("segment") == model.segment for one in earlier)
        named = (index for index, title in enumerate(model.titles) if column in (title, model.field(index).key))
        if row or column:
            cell = model.index(min(row or 1, model.height) - 1, next(named, 0))
            self.grid.setCurrentIndex(cell)
            QTimer.singleShot(0, self, lambda: self.grid.scrollTo(self.grid.currentIndex()))  # once it is laid out

    def paste(self) -> None:
        rows = list(csv.reader(io.StringIO(QApplication.clipboard().text(), newline=""), delimiter="\t"))
        selected = self.grid.selectionModel().selectedIndexes()
        top = min((index.row() for index in selected), default=0)
        left = min((index.column() for index in selected), default=0)
        texts = {
            (top + r, left + c): from_text(text) for r, row in enumerate(rows) for c, text in enumerate(row or [""])
        }
        if len(texts) == 1:
            texts |= {(index.row(), index.column()): texts[top, left] for index in selected}
        if texts and not self.model.enter(texts):
            hint = _("To paste a table with its headers, use “Paste a table” in the Data step.")
            self.error.say(f"{self.error.text()} {hint}" if len(rows) > 1 else self.error.text())

    def clear(self) -> None:
        if texts := {(index.row(), index.column()): "" for index in self.grid.selectionModel().selectedIndexes()}:
            self.model.enter(texts)

    def delete_rows(self) -> None:
        self.model.delete({index.row() for index in self.grid.selectionModel().selectedIndexes()})

    def _name_rows(self, scrolled: int) -> None:
        self.model.name_rows(scrolled > self.grid.columnWidth(0) / 2)
        self.grid.updateGeometries()

    def _refresh(self) -> None:
        current = self.grid.currentIndex()
        row, column = current.row(), current.column()
        self.model.show(self._session.closing)
        self.grid.fit_columns()
        if row >= 0 and not self.grid.currentIndex().isValid():
            self.grid.setCurrentIndex(self.model.index(min(row, self.model.height - 1), column))
