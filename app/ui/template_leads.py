"""A list of remarks on a return. A click on one leads to its cell."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QWidget

from app.filing.templates import exhibits
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Address
from app.filing.templates.calculate.typed import Finding
from app.language import _
from app.model.display import as_text
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, label
from app.ui.widgets.grid import COPY_ROLE, Grid, GridModel, Index, Role

_WIDTHS = (215, 320)


class _Model(GridModel):
    filing: Filing
    findings: Sequence[Finding] = ()

    def cell(self, row: int, column: int, role: int) -> Any:
        if role == Role.ForegroundRole and column == 0:
            return theme.accent()
        if role not in (Role.DisplayRole, Role.ToolTipRole, COPY_ROLE):
            return None
        address, remark = self.findings[row]
        text = (str(address), exhibits.cell_label(self.filing, address), remark)[column]
        return tooltip(text) if role == Role.ToolTipRole else as_text(text) if role == COPY_ROLE else text


class Leads(QWidget):
    chosen = Signal(Address)

    def __init__(self, title: str, note: str, empty: str) -> None:
        super().__init__()
        self.title, self._texts = title, (note, empty)
        self.model, self.note = _Model(), label(role="note")
        self.grid = Grid(self.model)
        self.grid.setAccessibleName(title)
        self.grid.verticalHeader().hide()
        self.grid.clicked.connect(self._choose)
        self.grid.activated.connect(self._choose)
        column(self.note, (self.grid, 1), parent=self, margin=8)

    def show_exhibits(self, _exhibits: object) -> None:
        """It shows findings instead."""

    def show_findings(self, filing: Filing | None, findings: Sequence[Finding]) -> None:
        self.model.reshape([], 0)
        if filing:
            self.model.filing, self.model.findings = filing, findings
            self.model.reshape([_("Cell"), _("Label"), _("Remark")], len(findings))
            for index, width in enumerate(_WIDTHS):
                self.grid.setColumnWidth(index, width)
            self.grid.horizontalHeader().setSectionResizeMode(len(_WIDTHS), QHeaderView.ResizeMode.Stretch)
        self.note.setText(self._texts[not findings] if filing else _("Nothing to show yet."))

    def _choose(self, index: Index) -> None:
        self.chosen.emit(self.model.findings[index.row()].address)
