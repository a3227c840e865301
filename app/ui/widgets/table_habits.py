"""What some tables do besides showing an exhibit: strike out a link ratio, or wrap their sentences."""

from collections.abc import Callable

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtWidgets import QHeaderView, QWidget

from app.language import _
from app.ui.widgets.grid import Index
from app.ui.widgets.table import TableView

_PADDING = 16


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
    action = grid.add_action(_("Strike out or restore"), lambda: strike(grid.currentIndex()))
    action.setShortcut(Qt.Key.Key_Space)
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)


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
