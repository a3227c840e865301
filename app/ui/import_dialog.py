"""Importing one table."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from app.closing.document import Closing
from app.closing.tables import TABLES, TRIANGLE_LABELS
from app.files.importing import Imported, Sheet, import_sheet, recognise
from app.ui.dialogs import reporting
from app.ui.preferences import Preferences
from app.ui.targets import TargetChooser
from app.ui.widgets.basics import column


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, closing: Closing, sheets: list[Sheet], preferences: Preferences) -> None:
        super().__init__(parent)
        self.imported: Imported | None = None
        self._sheet = sheets[0]
        self.chooser = TargetChooser(closing, {name: table.label for name, table in TABLES.items()} | TRIANGLE_LABELS)
        if target := recognise(self._sheet):
            self.chooser.choose(target)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self._import)
        buttons.rejected.connect(self.reject)
        column(self.chooser, buttons, parent=self, margin=12)

    def _import(self) -> None:
        with reporting(self):
            self.imported = import_sheet(self.chooser.prepared(), self._sheet, self.chooser.target)
            self.accept()
