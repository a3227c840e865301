"""What a step has to say: problems, then warnings, then notes."""

from collections.abc import Iterable
from itertools import accumulate

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.language import _
from app.model.errors import InputError
from app.ui import theme

_MOST_LINES = 4
_MOST_LINES_OF_NOTES = 3
_MOST_NOTICES = 300


class NoticeList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self._is_urgent = False
        self.setWordWrap(True)
        self.setIconSize(QSize(16, 16))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(_("Notices"))
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.hide()

    def show_notices(self, problems: Iterable[InputError], notices: Iterable[Notice]) -> None:
        icons = QStyle.StandardPixmap
        ordered = sorted(notices, key=lambda item: not CATALOGUE.is_warning(item))
        entries = [(icons.SP_MessageBoxCritical, CATALOGUE.for_window(problem)) for problem in problems]
        for notice in ordered[:_MOST_NOTICES]:
            icon = icons.SP_MessageBoxWarning if CATALOGUE.is_warning(notice) else icons.SP_MessageBoxInformation
            entries.append((icon, CATALOGUE.describe(notice)))
        if len(ordered) > _MOST_NOTICES:
            entries.append((icons.SP_MessageBoxInformation, _("The results workbook lists the other notices.")))
        self._is_urgent = any(icon != icons.SP_MessageBoxInformation for icon, _text in entries)
        self.clear()
        for icon, text in entries:
            item = QListWidgetItem(self.style().standardIcon(icon), text, self)
            if icon == icons.SP_MessageBoxInformation:
                item.setForeground(theme.muted())
        self.setVisible(bool(entries))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """Whole notices, up to a few lines; more when there is something to act on. The others scroll."""
        line = self.fontMetrics().height() + 3
        room = line * (_MOST_LINES if self._is_urgent else _MOST_LINES_OF_NOTES)
        self.doItemsLayout()
        heights = (self.visualItemRect(self.item(row)).height() for row in range(min(self.count(), _MOST_LINES + 1)))
        ends = list(accumulate(heights)) or [0]
        height = max((end for end in ends if end <= room), default=min(ends[0], 2 * room))
        # A scroll bar needs some height to show that there is more.
        self.setFixedHeight(max(height, 2 * line * (height < ends[-1])) + 2 * self.frameWidth())
