"""The grid of every method's ultimate by origin, with its weights, and a chart of the origin that she is on."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from app.closing.reserving.exhibits.methods import STATISTICAL, method_of, origin_chart
from app.language import _
from app.model.exhibits import TableExhibit
from app.ui.session import Session
from app.ui.steps.reserving.typed_table import Entries, TypedTable
from app.ui.widgets.basics import column, holder, line
from app.ui.widgets.chart_view import ChartView

_SIDE_WIDTH = 360


class MethodsTable(TypedTable):
    def __init__(self, session: Session, entries: Entries, comment: QWidget) -> None:
        super().__init__(session, entries)
        self.chart = ChartView()
        self.statistical = QCheckBox(_("Show the statistical models too"))
        self.statistical.toggled.connect(self._show_methods)
        self.buttons = line(self.statistical, None)
        place = self.lines.indexOf(self.grid)
        self.lines.removeWidget(self.grid)
        side = holder(column((self.chart, 1), comment, spacing=2), width=_SIDE_WIDTH)
        self.lines.insertLayout(place, line((column((self.grid, 1), self.buttons, spacing=4), 1), side), 1)
        self.grid.selectionModel().currentRowChanged.connect(self._draw)
        whole = self.grid.add_action(_("Give this method the whole weight"), self._give_all)
        whole.setShortcut(Qt.Key.Key_Space)

    def show_exhibit(self, exhibit: TableExhibit) -> None:
        super().show_exhibit(exhibit)
        self.say(_("Type a weight on a method's ultimate, or your own under “Selected”. The model takes the rest."))
        self._show_methods()

    def _show_methods(self) -> None:
        exhibit = self.model.exhibit
        weighted = {index for row in exhibit.rows for index in row.marks}
        for index, one in enumerate(exhibit.columns):
            if method := method_of(one):
                is_hidden = method[0] in STATISTICAL and index not in weighted and not self.statistical.isChecked()
                self.grid.setColumnHidden(index, is_hidden)
        self._draw()

    def _draw(self) -> None:
        exhibit = self.model.exhibit
        methods = [index for index, one in enumerate(exhibit.columns) if method_of(one)]
        shown = [index for index in methods if not self.grid.isColumnHidden(index)]
        # With no cell chosen the row is -1, which is the total.
        self.chart.show_exhibit(
            origin_chart(exhibit, self.grid.currentIndex().row(), shown, self._session.results.unit)
        )

    def _give_all(self) -> None:
        chosen = self.grid.selectionModel().selectedIndexes()
        columns = self.model.exhibit.columns
        self.enter((one.row(), one.column(), "100 %") for one in chosen if method_of(columns[one.column()]))
