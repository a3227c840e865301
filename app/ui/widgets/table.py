"""A table exhibit on screen, and what some tables do besides: strike out a link ratio, or wrap their sentences."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QWidget

from app.language import _
from app.model.display import as_text, show_exactly
from app.model.exhibits import TableExhibit
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, label
from app.ui.widgets.grid import COPY_ROLE, LEFT, RIGHT, Grid, GridModel, Index, Role, styled, two_lines

_PADDING = 16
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
    return styled(row.strong, struck=column in row.struck) if row.strong or column in row.struck else None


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

    def __init__(self, model: ExhibitModel | None = None) -> None:
        super().__init__()
        self.model = model or ExhibitModel()
        self.grid = Grid(self.model)
        self.grid.verticalHeader().hide()
        self.grid.setShowGrid(False)
        self.grid.setAlternatingRowColors(True)
        self.grid.setMouseTracking(True)
        self.grid.entered.connect(self._point)
        self.grid.clicked.connect(self._click)
        self._explain = self.grid.add_action(_("Explain this figure"), lambda: self._choose(self.grid.currentIndex()))
        self._explain.setShortcuts([QKeySequence("Return"), QKeySequence("Enter")])
        self._title, self._note = label(role="strong"), label(role="note")
        self.lines = column(self._title, (self.grid, 1), self._note, parent=self, spacing=4)

    def show_exhibit(self, exhibit: TableExhibit) -> None:
        self.model.exhibit = exhibit
        self.model.reshape([one.title for one in exhibit.columns], len(exhibit.rows))
        self.grid.fit_columns()
        self.grid.setAccessibleName(exhibit.title)
        self._explain.setVisible(any(row.figure or row.figures for row in exhibit.rows))
        self._title.setText(exhibit.title)
        self.say(exhibit.note)

    def say(self, note: str) -> None:
        self._note.setText(note)
        self._note.setVisible(bool(note))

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


def ratio_at(view: TableView, index: Index) -> tuple[str, int] | None:
    """The origin and the step of the link ratio in this cell."""
    if not index.isValid() or not index.column():
        return None
    cells = view.model.exhibit.rows[index.row()].cells
    return (cells[0], index.column()) if isinstance(cells[0], str) and cells[index.column()] is not None else None


def strike_on_click(view: TableView, toggle: Callable[[str, int], None], deselects: bool = False) -> None:
    grid = view.grid

    def strike(index: Index) -> None:
        if ratio := ratio_at(view, index):
            toggle(*ratio)

    def clicked(index: Index) -> None:
        """A click that extends the selection is for copying."""
        if len(grid.selectionModel().selectedIndexes()) <= 1 and ratio_at(view, index):
            if deselects:
                grid.clearSelection()
            strike(index)

    grid.clicked.connect(clicked)
    grid.add_action(_("Strike out or restore"), lambda: strike(grid.currentIndex())).setShortcut(Qt.Key.Key_Space)


def wrap_prose(_name: str, view: QWidget) -> None:
    """The last column is a sentence or two, which must be read whole."""
    if not isinstance(view, TableView):
        return
    grid, model, header = view.grid, view.model, view.grid.horizontalHeader()

    def fit_rows() -> None:
        """Qt's own fitting asks the model for every role of every cell, at each change of width."""
        if not (count := header.count()):
            return
        if header.sectionResizeMode(count - 1) != QHeaderView.ResizeMode.Stretch:
            header.setSectionResizeMode(count - 1, QHeaderView.ResizeMode.Stretch)
        room = QRect(0, 0, grid.columnWidth(count - 1) - _PADDING, 0)
        for number, row in enumerate(model.exhibit.rows):
            lines = grid.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, str(row.cells[-1] or " "))
            grid.setRowHeight(number, lines.height() + _PADDING // 2)

    grid.setWordWrap(True)
    timer = QTimer(view, singleShot=True)
    timer.timeout.connect(fit_rows)
    for changed in (header.sectionResized, model.modelReset, model.dataChanged):
        changed.connect(lambda *_arguments: timer.start(0))
