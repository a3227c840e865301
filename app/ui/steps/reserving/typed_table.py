"""A table of results in which some cells are inputs: she types, pastes or deletes in place."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeySequence, QPainter
from PySide6.QtWidgets import QApplication, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from app.closing.reserving.entries import Entry
from app.language import _
from app.model.errors import InputError
from app.model.exhibits import Column, Row, TableExhibit
from app.model.percentages import with_percent_signs
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.session import Session
from app.ui.widgets.basics import ErrorLine
from app.ui.widgets.forms import editable_text, parse_typed
from app.ui.widgets.grid import LEFT, Grid, Index, Role, styled
from app.ui.widgets.table import ExhibitModel, TableView

Entries = Callable[[Row, Column], Entry | None]
_MARK_ROLE = Role.UserRole + 1
_GAP = 4


class _TypedModel(ExhibitModel):
    """Its first column stands in the row header, which stays in view."""

    typed = Signal(int, int, str)

    def __init__(self, entries: Entries) -> None:
        super().__init__()
        self._entries = entries

    def entry(self, row: int, column: int) -> Entry | None:
        return self._entries(self.exhibit.rows[row], self.exhibit.columns[column])

    def row_title(self, row: int) -> str:
        return self.exhibit.text(self.exhibit.rows[row], 0) if row < len(self.exhibit.rows) else ""

    def heading(self, column: int, role: int) -> Any:
        if role == Role.DisplayRole and " · " in self.titles[column]:
            return self.titles[column].replace(" · ", "\n")
        return super().heading(column, role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return (
            flags | Qt.ItemFlag.ItemIsEditable if index.isValid() and self.entry(index.row(), index.column()) else flags
        )

    def cell(self, row: int, column: int, role: int) -> Any:
        mark = self.exhibit.rows[row].marks.get(column)
        if role == _MARK_ROLE:
            return mark
        if role == Role.BackgroundRole and mark:
            return theme.tint(theme.accent(), 0.2)
        if role == Role.ToolTipRole and (entry := self.entry(row, column)):
            return tooltip(_("Type here: {what}").format(what=_(entry.field.label)))
        if role == Role.EditRole and (entry := self.entry(row, column)):
            value = self.exhibit.rows[row].cells[column]
            if entry.is_weight:
                return mark or ""
            return editable_text(entry.field, round(value, 6)) if isinstance(value, int | float) else ""
        return super().cell(row, column, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.typed.emit(index.row(), index.column(), str(value))
        return True


class _Cells(QStyledItemDelegate):
    """Draws a frame round what she can type in, and a mark at the left of what is chosen."""

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        super().paint(painter, option, index)
        model: Any = index.model()
        painter.save()
        if (entry := model.entry(index.row(), index.column())) and not entry.is_weight:
            painter.setPen(theme.tint(theme.muted(), 0.5))
            painter.drawRect(option.rect.adjusted(1, 1, -2, -2))
        if mark := index.data(_MARK_ROLE):
            # A gap, so that the mark is not read with the number at its left.
            painter.fillRect(option.rect.adjusted(0, 0, _GAP - option.rect.width(), 0), option.palette.base())
            painter.setFont(styled(bold=True))
            painter.setPen(option.palette.text().color())
            painter.drawText(option.rect.adjusted(_GAP + 2, 0, 0, 0), LEFT, mark)
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return QLineEdit(parent, alignment=Qt.AlignmentFlag.AlignRight)

    def setEditorData(self, editor: Any, index: Index) -> None:
        # The results of her last entry may arrive while she types the next.
        if not editor.isModified():
            editor.setText(index.data(Role.EditRole))
            editor.selectAll()

    def setModelData(self, editor: Any, model: Any, index: Index) -> None:
        if editor.isModified():
            editor.setModified(False)
            model.setData(index, editor.text())


class TypedTable(TableView):
    subject_chosen = Signal(str)  # she has come to a cell that a comment can be about

    def __init__(self, session: Session, entries: Entries) -> None:
        self.typed = _TypedModel(entries)
        super().__init__(self.typed)
        self._session = session
        self.error = ErrorLine()
        self.lines.addWidget(self.error)
        self.typed.typed.connect(lambda row, column, text: self.enter([(row, column, text)]))
        self.prepare(self.grid)
        self._shows_the_end = True
        self.grid.verticalScrollBar().rangeChanged.connect(self._keep_to_the_end)
        self.grid.verticalScrollBar().actionTriggered.connect(self._let_go)
        self.grid.selectionModel().selectionChanged.connect(self._let_go)

    def prepare(self, grid: Grid) -> None:
        grid.setItemDelegate(_Cells(grid))
        grid.verticalHeader().show()
        triggers = Grid.EditTrigger
        grid.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        grid.add_action(_("Paste"), lambda: self._paste(grid), QKeySequence.StandardKey.Paste)
        grid.add_action(_("Clear the entry"), lambda: self._clear(grid), QKeySequence.StandardKey.Delete)
        grid.selectionModel().currentChanged.connect(self._announce)

    def show_exhibit(self, exhibit: TableExhibit) -> None:
        labels = [row.cells[0] for row in self.model.exhibit.rows]
        super().show_exhibit(exhibit)
        self.grid.setColumnHidden(0, True)
        metrics, bold, widths = self.grid.fontMetrics(), QFontMetrics(styled(bold=True)), dict[int, int]()
        for row in exhibit.rows:
            for column, mark in row.marks.items():
                needed = bold.horizontalAdvance(mark) + metrics.horizontalAdvance(exhibit.text(row, column))
                needed += 6 * _GAP
                widths[column] = max(widths.get(column, self.grid.columnWidth(column)), needed)
        for column, width in widths.items():
            self.grid.setColumnWidth(column, width)
        if labels != [row.cells[0] for row in exhibit.rows]:
            self.model.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(exhibit.rows) - 1)
            self.error.hide()
            self._shows_the_end = True
            self._keep_to_the_end()

    def _keep_to_the_end(self) -> None:
        """The latest origins and the total stay in sight, until she scrolls or chooses a cell."""
        if self._shows_the_end:
            self.grid.verticalScrollBar().setValue(self.grid.verticalScrollBar().maximum())

    def _let_go(self) -> None:
        self._shows_the_end = False

    def enter(self, cells: Iterable[tuple[int, int, str]]) -> None:
        """All in one edit, or none of them."""
        closing = self._session.closing
        entries = [(entry, column, text) for row, column, text in cells if (entry := self.typed.entry(row, column))]
        try:
            for column in dict.fromkeys(column for _entry, column, _text in entries):
                own, texts = zip(*((entry, text) for entry, at, text in entries if at == column), strict=True)
                for entry, text in zip(own, with_percent_signs(own[0].field, texts), strict=True):
                    closing = entry.edit(closing, parse_typed(entry.field, text))
        except InputError as error:
            self.error.say(error.text)
        else:
            self.error.hide()
            self._session.edit(closing)

    def _clear(self, grid: Grid) -> None:
        self.enter((index.row(), index.column(), "") for index in grid.selectionModel().selectedIndexes())

    def _paste(self, grid: Grid) -> None:
        start, lines = grid.currentIndex(), [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
        if not start.isValid():
            return
        columns = [one for one in range(start.column(), len(self.model.titles)) if not grid.isColumnHidden(one)]
        rows = range(start.row(), self.model.height)
        cells = [
            (row, column, text)
            for row, line in zip(rows, lines, strict=False)
            for column, text in zip(columns, line, strict=False)
        ]
        if len(cells) < sum(map(len, lines)) or not all(self.typed.entry(*cell[:2]) for cell in cells if cell[2]):
            self.error.say(
                _("Some of what is pasted falls outside the cells that you can type in. Nothing is changed.")
            )
        else:
            self.enter(cells)

    def _click(self, index: Index) -> None:
        """A click on a cell that she types in selects it. Its menu still explains it."""
        if not self.typed.entry(index.row(), index.column()):
            super()._click(index)

    def _announce(self, index: Index) -> None:
        if index.isValid() and (entry := self.typed.entry(index.row(), index.column())) and entry.subject:
            self.subject_chosen.emit(entry.subject)
