"""A table exhibit on screen."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from app.language import _
from app.model.display import as_text, show_exactly
from app.model.exhibits import TableExhibit
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, label
from app.ui.widgets.grid import COPY_ROLE, LEFT, RIGHT, Grid, GridModel, Index, Role, two_lines

_INDENT = "\N{EM SPACE}"
_LONG_TEXT = 40


class ExhibitModel(GridModel):
    exhibit = TableExhibit("", "", [], [])

    def heading(self, column: int, role: int) -> Any:
        if role == Role.TextAlignmentRole:
            return LEFT if self.exhibit.columns[column].kind == "text" else RIGHT
        return two_lines(self.titles[column]) if role == Role.DisplayRole else None

    def cell(self, row: int, column: int, role: int) -> Any:
        answer = _ANSWERS.get(role)
        return answer(self.exhibit, self.exhibit.rows[row], column) if answer else None


def _font(exhibit: TableExhibit, row: Any, column: int) -> QFont | None:
    if not row.strong and column not in row.struck:
        return None
    font = QFont()
    font.setBold(row.strong)
    font.setStrikeOut(column in row.struck)
    return font


def _colour(exhibit: TableExhibit, row: Any, column: int) -> Any:
    """A figure that explains itself looks like a link."""
    if column in row.struck:
        return theme.muted()
    return theme.accent() if row.figure_at(column) and exhibit.columns[column].kind != "text" else None


def _background(exhibit: TableExhibit, row: Any, column: int) -> Any:
    if heat := row.heat.get(column):
        return theme.tint(theme.warning() if heat > 0 else theme.accent(), 0.4 * min(abs(heat), 1))
    return theme.tint(theme.accent(), 0.08) if row.strong else None


def _copied(exhibit: TableExhibit, row: Any, column: int) -> str:
    cell = row.cells[column]
    return show_exactly(cell, grouped=False) if isinstance(cell, int | float) else as_text(exhibit.text(row, column))


_ANSWERS: dict[int, Any] = {
    Role.DisplayRole: lambda exhibit, row, column: _INDENT * row.indent * (not column) + exhibit.text(row, column),
    Role.TextAlignmentRole: lambda exhibit, row, column: LEFT if exhibit.columns[column].kind == "text" else RIGHT,
    Role.ForegroundRole: _colour,
    Role.ToolTipRole: lambda exhibit, row, column: (
        tooltip(t) if len(t := exhibit.text(row, column)) > _LONG_TEXT else None
    ),
    Role.FontRole: _font,
    Role.BackgroundRole: _background,
    COPY_ROLE: _copied,
}


class TableView(QWidget):
    figure_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.model = ExhibitModel()
        self.grid = Grid(self.model)
        self.grid.verticalHeader().hide()
        self.grid.setShowGrid(False)
        self.grid.setAlternatingRowColors(True)
        self.grid.setMouseTracking(True)
        self.grid.entered.connect(self._point)
        self.grid.clicked.connect(self._click)
        self.grid.add_action(_("Explain this figure"), lambda: self._choose(self.grid.currentIndex()))
        explain = self.grid.actions()[-1]
        explain.setShortcuts([QKeySequence("Return"), QKeySequence("Enter")])
        explain.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._explain = explain
        self._title, self._note = label(role="strong"), label(role="note")
        column(self._title, (self.grid, 1), self._note, parent=self, spacing=4)

    def show_exhibit(self, exhibit: TableExhibit) -> None:
        self.model.exhibit = exhibit
        self.model.reshape([one.title for one in exhibit.columns], len(exhibit.rows))
        self.grid.fit_columns()
        self.grid.setAccessibleName(exhibit.title)
        self._explain.setVisible(any(row.figure or row.figures for row in exhibit.rows))
        self._title.setText(exhibit.title)
        self._note.setText(exhibit.note)
        self._note.setVisible(bool(exhibit.note))

    def _figure(self, index: Index) -> str:
        return self.model.exhibit.rows[index.row()].figure_at(index.column()) if index.isValid() else ""

    def _point(self, index: Index) -> None:
        shape = Qt.CursorShape.PointingHandCursor if self._figure(index) else Qt.CursorShape.ArrowCursor
        self.grid.viewport().setCursor(shape)

    def _click(self, index: Index) -> None:
        # With Shift or Control she is selecting cells to copy.
        if QApplication.keyboardModifiers() == Qt.KeyboardModifier.NoModifier:
            self._choose(index)

    def _choose(self, index: Index) -> None:
        if figure := self._figure(index):
            self.figure_chosen.emit(figure)
