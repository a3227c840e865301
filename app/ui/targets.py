"""Choosing the table, or the segment's triangle, that data go into."""

from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QWidget

from app.catalogue import CATALOGUE
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.undertaking.lines import LINE_OF_BUSINESS
from app.files.reader import declarations, known_name, readers
from app.files.recognition.targets import Target
from app.language import _
from app.model.closing import Closing
from app.model.tables import SEGMENT
from app.ui.dialogs import confirm
from app.ui.widgets.basics import column
from app.ui.widgets.forms import ComboBox, choice_box


def table_labels() -> dict[str, str]:
    """Of all that a sheet can be taken for."""
    names = (*CATALOGUE.triangles, "claims", *declarations(CATALOGUE))
    return {name: _(readers(CATALOGUE)[name].declaration.label) for name in names}


class TargetChooser(QWidget):
    """A segment that does not exist yet is created, with its line of business."""

    changed = Signal()

    def __init__(self, closing: Closing, tables: Iterable[str]) -> None:
        super().__init__()
        self._closing, self._was_new = closing, False
        self.table = ComboBox({name: _(readers(CATALOGUE)[name].declaration.label) for name in tables})
        self.table.setPlaceholderText(_("Unknown"))
        self.segment = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.segment.setCompleter(None)  # type: ignore[arg-type]
        self.segment.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.segment.addItems(list(dict.fromkeys((*closing.segments, *(name for _kind, name in closing.triangles)))))
        self.segment.setCurrentText("")
        self.line = choice_box(LINE_OF_BUSINESS, "")
        self._rows = QFormLayout(self, rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapLongRows)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.addRow(_("Table"), self.table)
        self._rows.addRow(_("Segment"), self.segment)
        self._rows.addRow(_("Line of business"), self.line)
        for signal in (self.table.activated, self.segment.currentTextChanged, self.line.activated):
            signal.connect(self._update)
        self._update()

    @property
    def target(self) -> Target:
        name = str(SEGMENT.parse(self.segment.currentText()) or "") if self._has_segment() else ""
        return Target(self.table.value or "", known_name(self._closing, name))

    def choose(self, target: Target) -> None:
        self.table.choose(target.table)
        self.segment.setCurrentText(target.segment)
        self._update()

    def prepared(self) -> Closing:
        """The closing, with the new segment if there is one."""
        if not self._is_new():
            return self._closing
        return self._closing.with_row(SEGMENTS, {"segment": self.target.segment}, {"lob": self.line.value})

    def _has_segment(self) -> bool:
        return bool(self.table.value) and readers(CATALOGUE)[self.table.value].of_a_segment

    def _is_new(self) -> bool:
        return bool(self.target.segment) and self.target.segment not in self._closing.segments

    def _update(self) -> None:
        self._rows.setRowVisible(self.segment, self._has_segment())
        # Its row keeps its place, so that the rows beneath do not move as she types a name.
        self._rows.setRowVisible(self.line, self._has_segment())
        self.line.setEnabled(self._is_new())
        if self.target.segment in self._closing.segments:
            self.line.choose(self._closing.segment(self.target.segment).get("lob"))
        elif not self._was_new:
            self.line.choose(None)
        self._was_new = self._is_new()
        self.changed.emit()


def choose_triangle(parent: QWidget, closing: Closing) -> tuple[Closing, Target]:
    dialog = QDialog(parent)
    dialog.setWindowTitle(_("New triangle"))
    dialog.setMinimumSize(460, 170)
    chooser = TargetChooser(closing, CATALOGUE.triangles)
    confirm(dialog, column(chooser, None, margin=12), chooser.changed, lambda: chooser.target.segment)
    return chooser.prepared(), chooser.target
