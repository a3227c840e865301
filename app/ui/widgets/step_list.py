"""The rows of the list of steps, with a caption above the studies."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListWidget, QStyledItemDelegate, QStyleOptionViewItem

from app.language import _
from app.ui import theme
from app.ui.widgets.grid import Index


class CaptionedSteps(QStyledItemDelegate):
    """The caption is part of the first study's row, so that every row is a step."""

    def __init__(self, steps: QListWidget, first_study: int) -> None:
        super().__init__(steps)
        self._first = first_study
        self._line = steps.fontMetrics().height()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        lines = 1 if index.row() > self._first else 2.6 if index.row() == self._first else 2.4
        return QSize(super().sizeHint(option, index).width(), round(lines * self._line) + 10)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if index.row() == self._first:
            area: QRect = option.rect  # type: ignore[attr-defined]  # PySide's stubs lack it
            caption = area.adjusted(12, 0, 0, -self._line - 12)
            painter.save()
            painter.setPen(theme.muted())
            painter.drawText(caption, Qt.AlignmentFlag.AlignBottom, _("Studies").upper())
            painter.restore()
            option = QStyleOptionViewItem(option)
            option.rect = area.adjusted(0, area.height() - self._line - 10, 0, 0)  # type: ignore[attr-defined]
        super().paint(painter, option, index)
