"""Choosing a figure to cite in a report, by a few words of its name."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QListWidgetItem, QWidget

from app.filing.documents.facts import Facts
from app.language import _
from app.model.parsing import fold
from app.model.summaries import HEADLINES
from app.ui.widgets.basics import column, label, list_box

_NAME = Qt.ItemDataRole.UserRole


def _is_headline(name: str) -> bool:
    prefix, _dot, rest = name.partition(".")
    return (rest if prefix in ("previous", "change", "2027") else name) in HEADLINES


class CitationDialog(QDialog):
    def __init__(self, parent: QWidget, facts: Facts) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Cite a figure"))
        self.search = QLineEdit(placeholderText=_("A few words of its name"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.textChanged.connect(self._filter)
        self.figures = list_box(self.windowTitle())
        for name, title in sorted(facts.citations().items(), key=lambda item: not _is_headline(item[0])):
            item = QListWidgetItem(_("{place}: {text}").format(place=title, text=facts.text_of(name)))
            item.setData(_NAME, name)
            self.figures.addItem(item)
        self.figures.setCurrentRow(0)
        self.figures.itemDoubleClicked.connect(self.accept)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        note = label(_("Your text holds its name in braces, and the document shows its current value."), "note")
        column(self.search, (self.figures, 1), note, buttons, parent=self, margin=12)
        self.resize(760, 480)

    @property
    def chosen(self) -> str:
        item = self.figures.currentItem()
        return str(item.data(_NAME)) if item and not item.isHidden() else ""

    def _filter(self, text: str) -> None:
        words, items = [fold(word) for word in text.split()], list(map(self.figures.item, range(self.figures.count())))
        for item in items:
            item.setHidden(not all(word in fold(item.text()) for word in words))
        if first := next((item for item in items if not item.isHidden()), None):
            self.figures.setCurrentItem(first)
