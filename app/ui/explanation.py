"""Where a figure comes from: its formula, its article, and all that lies beneath it."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from app.language import _
from app.model.closing import UNIT
from app.model.display import show_article
from app.model.exhibits import Exhibit, unit_name
from app.model.explanation import INPUT, explanation, input_table
from app.model.figures import Figure
from app.model.results import Results
from app.model.summaries import figure_text
from app.ui.widgets.basics import button, column, label, line
from app.ui.widgets.exhibit_views import ExhibitTabs


class Explanation(QDialog):
    def __init__(self, parent: QWidget, results: Results, exhibits: Mapping[str, Exhibit], name: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("Where this figure comes from"))
        self.resize(940, 580)
        self._results, self._exhibits = results, exhibits
        self._unit = unit_name(results.closing[UNIT])
        self._trail: list[Figure] = []
        self.title, self.value = label(role="title"), label(role="figure", wrap=False)
        self.formula, self._source = label(), label(role="note")
        self._source.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.tabs = ExhibitTabs({})
        self._back = button(_("Back"), self._go_back)
        buttons = line(self._back, None, button(_("Close"), self.close))
        heading = line((self.title, 1), self.value)
        self._layout = column(heading, self.formula, self._source, (self.tabs, 1), buttons, parent=self, margin=14)
        self._open(name)

    def _open(self, name: str) -> None:
        """A figure, or one of the inputs of the figure on show, in a first tab."""
        opened = [input_table(self._results.closing, name.removeprefix(INPUT))] if name.startswith(INPUT) else []
        if not opened:
            above = self._trail[-1] if self._trail else None
            found = self._results.figure(name) or (above and above.opens and above.opens(name))
            if not found or found is above:
                return
            self._trail.append(found)
        self._show(self._trail[-1], opened)

    def _show(self, figure: Figure, opened: Sequence[Exhibit] = ()) -> None:
        self.title.setText(figure.label)
        self.value.setText(figure_text(figure, self._unit))
        self.formula.setText(_(figure.formula))
        self._source.setText(" · ".join(filter(None, (show_article(figure.article), figure.name))))
        beneath = {one.name: one for one in (*opened, *explanation(figure, self._results, self._exhibits), *opened)}
        tabs = ExhibitTabs({one.title.removesuffix(f" ({self._unit})"): [key] for key, one in beneath.items()})
        tabs.figure_chosen.connect(self._open)
        tabs.show_exhibits(beneath)
        self._layout.replaceWidget(self.tabs, tabs)
        self.tabs.hide()
        self.tabs.deleteLater()
        self.tabs = tabs
        self._back.setEnabled(len(self._trail) > 1)

    def _go_back(self) -> None:
        self._trail.pop()
        self._show(self._trail[-1])
