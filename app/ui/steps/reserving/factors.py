"""The link ratios and, fixed under them, the averages that she picks each factor from."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.closing.reserving.entries import is_on_offer
from app.language import _
from app.model.exhibits import Column, Row, TableExhibit, Term
from app.ui.session import Session
from app.ui.steps.reserving.typed_table import Entries, TypedTable
from app.ui.widgets.grid import Grid, Index

Picked = Callable[[Row, dict[int, Column]], None]
_FEWEST_ROWS = 3  # of ratios in sight


class FactorsTable(TypedTable):
    """Two grids on one table, which scroll sideways together."""

    def __init__(self, session: Session, entries: Entries, picked: Picked) -> None:
        super().__init__(session, entries)
        self._picked = picked
        self.averages = Grid(self.model)
        self.averages.setShowGrid(False)
        self.averages.setAccessibleName(_("Averages and factors"))
        self.averages.horizontalHeader().hide()
        self.prepare(self.averages)
        self.lines.insertWidget(self.lines.indexOf(self.grid) + 1, self.averages)
        self.lines.addStretch()
        self.lines.setStretchFactor(self.grid, 100)
        self.grid.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for grid, other in ((self.grid, self.averages), (self.averages, self.grid)):
            grid.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # so that both are as wide
            grid.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
        self.grid.horizontalHeader().sectionResized.connect(self._follow_width)
        self.averages.clicked.connect(self._clicked)
        self.averages.verticalHeader().sectionClicked.connect(self.pick_row)
        pick = self.averages.add_action(_("Take this factor"), lambda: self._pick(self.averages.currentIndex()))
        pick.setShortcut(Qt.Key.Key_Space)
        self.averages.add_action(_("Take the whole row"), lambda: self.pick_row(self.averages.currentIndex().row()))

    def show_exhibit(self, exhibit: TableExhibit) -> None:
        super().show_exhibit(exhibit)
        below = [isinstance(row.cells[0], Term) for row in exhibit.rows]
        for index, is_below in enumerate(below):
            self.grid.setRowHidden(index, is_below)
            self.averages.setRowHidden(index, not is_below)
        self.averages.setColumnHidden(0, True)
        for index in range(1, len(exhibit.columns)):
            self.averages.setColumnWidth(index, self.grid.columnWidth(index))
        labels = max(self.fontMetrics().horizontalAdvance(str(row.cells[0])) for row in exhibit.rows)
        for grid in (self.grid, self.averages):
            grid.verticalHeader().setFixedWidth(labels + 20)
        line, header = self.grid.verticalHeader().defaultSectionSize(), self.grid.horizontalHeader().sizeHint().height()
        self.averages.setFixedHeight(line * sum(below) + self.averages.horizontalScrollBar().sizeHint().height() + 4)
        self.grid.setMaximumHeight(line * below.count(False) + header + 4)
        self.grid.setMinimumHeight(line * min(below.count(False), _FEWEST_ROWS) + header + 4)
        if any(map(is_on_offer, exhibit.rows)):
            self.say(_("Click a ratio to strike it out, an average to take it, or its name for all steps. Or type."))
            self.grid.setToolTip(exhibit.note)

    def pick_row(self, index: int) -> None:
        exhibit = self.model.exhibit
        if index >= 0 and is_on_offer(exhibit.rows[index]):
            self.averages.clearSelection()
            self._picked(exhibit.rows[index], dict(list(enumerate(exhibit.columns))[1:]))

    def _follow_width(self, column: int, _old: int, width: int) -> None:
        self.averages.setColumnWidth(column, width)

    def _clicked(self, index: Index) -> None:
        # With Shift or Control she is selecting cells to copy.
        is_plain = QApplication.keyboardModifiers() == Qt.KeyboardModifier.NoModifier
        if is_plain and len(self.averages.selectionModel().selectedIndexes()) <= 1:
            self._pick(index)

    def _pick(self, index: Index) -> None:
        exhibit = self.model.exhibit
        if index.isValid() and is_on_offer(exhibit.rows[index.row()]):
            column = exhibit.columns[index.column()]
            self.averages.clearSelection()
            self._picked(exhibit.rows[index.row()], {index.column(): column})
            self.subject_chosen.emit(column.key if column.key == "tail" else f"step.{column.key}")
