"""What a step has to say: problems, then warnings, then notes."""

from collections.abc import Iterable

from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle

from app.closing.errors import InputError
from app.closing.messages import describe, is_warning
from app.engine.notices import Notice
from app.language import _
from app.ui import theme

_MOST_LINES = 4
_MOST_NOTICES = 300


class NoticeList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setAccessibleName(_("Notices"))
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.hide()

    def show_notices(self, problems: Iterable[InputError], notices: Iterable[Notice]) -> None:
        icons = QStyle.StandardPixmap
        ordered = sorted(notices, key=lambda item: not is_warning(item))
        entries = [(icons.SP_MessageBoxCritical, problem.for_window()) for problem in problems]
        entries += [
            (icons.SP_MessageBoxWarning if is_warning(item) else icons.SP_MessageBoxInformation, describe(item))
            for item in ordered[:_MOST_NOTICES]
        ]
        if len(ordered) > _MOST_NOTICES:
            entries.append((icons.SP_MessageBoxInformation, _("The results workbook lists the other notices.")))
        self.clear()
        for icon, text in entries:
            item = QListWidgetItem(self.style().standardIcon(icon), text, self)
            if icon == icons.SP_MessageBoxInformation:
                item.setForeground(theme.muted())
        metrics = self.fontMetrics()
        width = max(self.parentWidget().width() - 90, 400) if self.parentWidget() else 800  # type: ignore[union-attr]
        lines = sum(1 + metrics.horizontalAdvance(text) // width for _icon, text in entries[:_MOST_LINES])
        self.setFixedHeight(min(lines, _MOST_LINES) * (metrics.height() + 3) + 8)
        self.setVisible(bool(entries))
