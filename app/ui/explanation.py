"""Where a figure comes from: its formula, its article and the figures beneath it."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from app.closing.display import show_article
from app.closing.figures import Figure
from app.language import _
from app.reports.sections import figure_text, parts_table
from app.ui.widgets.basics import button, column, label, line
from app.ui.widgets.table import TableView


class Explanation(QDialog):
    def __init__(self, parent: QWidget, figures: Mapping[str, Figure], name: str, unit: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("Where this figure comes from"))
        self.resize(600, 420)
        self._figures, self._unit = figures, unit
        self._trail: list[str] = []
        self.title, self.value, self._formula = label(role="title"), label(role="figure"), label()
        self.parts = TableView()
        self.parts.figure_chosen.connect(self._open)
        self._back = button(_("Back"), self._go_back)
        buttons = line(self._back, None, button(_("Close"), self.close))
        column(self.title, self.value, self._formula, (self.parts, 100), None, buttons, parent=self, margin=14)
        self._open(name)

    def _open(self, name: str) -> None:
        self._trail.append(name)
        figure = self._figures[name]
        self.title.setText(figure.label)
        self.value.setText(figure_text(figure, self._unit))
        self._formula.setText(f"{_(figure.formula)}\n{show_article(figure.article)}")
        self.parts.show_exhibit(parts_table(figure, self._figures, self._unit))
        self.parts.setVisible(bool(figure.parts))
        self._back.setEnabled(len(self._trail) > 1)

    def _go_back(self) -> None:
        self._trail.pop()
        self._open(self._trail.pop())
