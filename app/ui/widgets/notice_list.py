"""What a step has to say, as a to-do list: what blocks, then warnings by their worth, then notes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.language import _
from app.model.acceptance import acceptance_of, can_be_accepted, ranked, with_reason
from app.model.closing import Closing
from app.model.display import show_number
from app.model.errors import Incomplete, InputError
from app.ui import theme
from app.ui.widgets.grid import Index, StyleOption
from app.ui.widgets.icons import state_icon

_MOST_LINES = 4
_MOST_LINES_OF_NOTES = 3
_MOST_NOTICES = 300
_LEFT, _GAP, _PADDING = 28, 14, 2  # pixels: before the text, between the links, above and below
_UNLIMITED = 16_777_215  # Qt's largest size


@dataclass(frozen=True)
class _Entry:
    subject: Notice | InputError | None
    state: str
    links: Mapping[str, str]  # their texts, by `worth`, `go` or `accept`


class NoticeList(QListWidget):
    """Given the closing, each row offers to go to its cell and to accept it. Enter and Space do the same."""

    place_wanted = Signal(object)
    acceptance_toggled = Signal(object)
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[_Entry] = []
        self.is_expanded = False
        self.setItemDelegate(_Rows(self))
        self.setMouseTracking(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(_("Notices"))
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.hide()

    def show_notices(
        self, problems: Iterable[InputError], notices: Iterable[Notice], closing: Closing | None = None
    ) -> None:
        ordered = ranked(closing or Closing(CATALOGUE), notices)
        go = {"go": _("Go there")} if closing else {}
        rows = [
            (
                _Entry(problem, "to_do" if isinstance(problem, Incomplete) else "blocked", go),
                CATALOGUE.for_window(problem),
            )
            for problem in problems
        ]
        for notice in ordered[:_MOST_NOTICES]:
            rows.append((_entry(notice, closing), with_reason(closing or Closing(CATALOGUE), notice)))
        if len(ordered) > _MOST_NOTICES:
            rows.append((_Entry(None, "note", {}), _("The results workbook lists the other notices.")))
        current = self.currentRow()
        self.clear()
        self.entries = [entry for entry, _text in rows]
        for _entry_of_row, text in rows:
            QListWidgetItem(text, self)
        if self.hasFocus():
            self.setCurrentRow(min(current, len(rows) - 1))
        self.setVisible(bool(rows))
        self._fit()
        self.changed.emit()

    def expand(self, is_expanded: bool) -> None:
        self.is_expanded = is_expanded
        self._fit()
        self.changed.emit()

    def follow(self, row: int, link: str) -> None:
        if 0 <= row < len(self.entries) and link in self.entries[row].links:
            (self.acceptance_toggled if link == "accept" else self.place_wanted).emit(self.entries[row].subject)

    def link_areas(self, row: int, area: QRect) -> dict[str, QRect]:
        """At the right of the row's first line. Each kind of link keeps its column."""
        found, right, metrics = {}, area.right() - _GAP // 2, self.fontMetrics()
        for link in ("accept", "go", "worth"):
            if texts := {one.links[link] for one in self.entries if link in one.links}:
                width = max(map(metrics.horizontalAdvance, texts)) + _GAP
                right -= width
                if link in self.entries[row].links:
                    found[link] = QRect(right, area.top() + _PADDING, width, metrics.height())
        return found

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_link = self._link_at(event.position().toPoint())[1]
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if is_link else Qt.CursorShape.ArrowCursor)
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self.follow(*self._link_at(event.position().toPoint()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.follow(self.currentRow(), "accept" if event.key() == Qt.Key.Key_Space else "go")
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _link_at(self, point: QPoint) -> tuple[int, str]:
        index = self.indexAt(point)
        areas = self.link_areas(index.row(), self.visualRect(index)) if index.isValid() else {}
        return index.row(), next((link for link, area in areas.items() if area.contains(point) and link != "worth"), "")

    def _fit(self) -> None:
        """Whole notices, up to a few lines; more when there is something to act on. The others scroll."""
        self.doItemsLayout()
        if self.is_expanded:
            self.setMinimumHeight(0)
            self.setMaximumHeight(_UNLIMITED)
            return
        line = self.fontMetrics().height() + 2 * _PADDING
        is_urgent = any(one.state not in ("note", "accepted") for one in self.entries)
        room = line * (_MOST_LINES if is_urgent else _MOST_LINES_OF_NOTES)
        heights = (self.visualItemRect(self.item(row)).height() for row in range(min(self.count(), _MOST_LINES + 1)))
        ends = list(accumulate(heights)) or [0]
        height = max((end for end in ends if end <= room), default=min(ends[0], 2 * room))
        # A scroll bar needs some height to show that there is more.
        self.setFixedHeight(max(height, (2 * line - 2 * _PADDING) * (height < ends[-1])) + 2 * self.frameWidth())


def _entry(notice: Notice, closing: Closing | None) -> _Entry:
    state = "blocked" if notice.blocks else "attention" if CATALOGUE.is_warning(notice) else "note"
    if closing is None:
        return _Entry(notice, state, {})
    links = {}
    if points := round(100 * abs(notice.worth)):
        links["worth"] = _("{count} pts of coverage").format(count=show_number(points, 0))
    if notice.where[0] or state != "note":
        links["go"] = _("Go there")
    if acceptance_of(closing, notice):
        state, links["accept"] = "accepted", _("Reopen")
    elif can_be_accepted(CATALOGUE, notice):
        links["accept"] = _("Accept…")
    return _Entry(notice, state, links)


class _Rows(QStyledItemDelegate):
    def __init__(self, notices: NoticeList) -> None:
        super().__init__(notices)
        self._notices = notices

    def sizeHint(self, option: StyleOption, index: Index) -> QSize:
        whole = QRect(0, 0, self._notices.viewport().width(), 0)
        text = self._notices.fontMetrics().boundingRect(
            self._text_area(index, whole), Qt.TextFlag.TextWordWrap, index.data()
        )
        return QSize(whole.width(), text.height() + (6 if self._notices.is_expanded else 2) * _PADDING)

    def paint(self, painter: QPainter, option: StyleOption, index: Index) -> None:
        entry, area = self._notices.entries[index.row()], option.rect
        painter.save()
        if option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus):
            painter.fillRect(area, theme.tint(theme.accent(), 0.1))
        state_icon(entry.state).paint(painter, QRect(area.left() + 6, area.top() + 1, 16, 16))
        painter.setPen(theme.muted() if entry.state in ("note", "accepted") else option.palette.text().color())
        painter.drawText(self._text_area(index, area), Qt.TextFlag.TextWordWrap, index.data())
        for link, place in self._notices.link_areas(index.row(), area).items():
            painter.setPen(theme.warning() if link == "worth" else theme.accent())
            painter.drawText(place, Qt.AlignmentFlag.AlignRight, entry.links[link])
        painter.restore()

    def _text_area(self, index: Index, area: QRect) -> QRect:
        links = self._notices.link_areas(index.row(), area).values()
        right = min((one.left() for one in links), default=area.right() - _GAP // 2)
        return QRect(area.left() + _LEFT, area.top() + _PADDING, max(right - area.left() - _LEFT, 100), area.height())
