"""The SCR as a tree of cards: the total, its three parts, and the modules with what lies under them."""

from collections.abc import Iterator, Mapping, Sequence

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QFrame, QLayout, QScrollArea, QSizePolicy, QWidget

from app.engine.capital.aggregation import BRANCHES
from app.language import _
from app.model.exhibits import Exhibit, Row, TableExhibit, Term
from app.ui import theme
from app.ui.widgets.basics import column, label, line

_MODULE_DEPTH = 2
_GAP = 16


class _TreeRow(QFrame):
    """A row of the tree, which opens its figure on a click or on Enter."""

    chosen = Signal(str)

    def __init__(self, table: TableExhibit, row: Row, leads: bool, indent: int) -> None:
        super().__init__()
        self.figure = row.figure
        source = row.cells[2]
        remark = str(source) if isinstance(source, Term) and source.key in ("entered", "stopped") else ""
        name = label(str(row.cells[0]), "strong" if leads else "" if row.figure else "note")
        amount = label(table.text(row, 1) or "–", "figure" if leads else "" if row.figure else "note", wrap=False)
        name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        marks = [label(remark, "error", wrap=False)] if remark else []
        if leads:
            column(name, line(amount, None, *marks), parent=self, margin=4, spacing=0)
        else:
            column(line((name, 1), amount, spacing=4), *marks, parent=self, margin=(4 + 8 * indent, 2, 4, 2), spacing=0)
        self.setAccessibleName(f"{name.text()} {amount.text()} {remark}")
        if self.figure:
            self.setObjectName(self.figure)
            self.setProperty("role", "entry")
            self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.setCursor(Qt.CursorShape.PointingHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.figure and event.button() == Qt.MouseButton.LeftButton:
            self.chosen.emit(self.figure)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.chosen.emit(self.figure)
        else:
            super().keyPressEvent(event)


class _Canvas(QWidget):
    chosen = Signal(str)

    def __init__(self, table: TableExhibit) -> None:
        super().__init__()
        self._table = table
        total, *others = table.rows
        (basic, *under_basic), *added = _branches(others, 1)
        branches = list(_branches(under_basic, _MODULE_DEPTH))
        # Diversification and intangibles are no modules: they stand in the card of the basic SCR.
        modules = branches[: len(BRANCHES["basic"])]
        top = self._card([total])
        middle = [self._card([basic, *(rows[0] for rows in branches[len(modules) :])]), *map(self._card, added)]
        bottom = [self._card(rows) for rows in modules]
        self._links = [*((top, card) for card in middle), *((middle[0], card) for card in bottom)]
        note = label(_("Click a figure to see where it comes from."), "note")
        top.setMinimumWidth(220)
        first = line((label(table.title, "strong"), 1), top, (note, 1))
        note.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        column(first, _level(middle), _level(bottom), None, parent=self, margin=6, spacing=_GAP)

    def _card(self, rows: Sequence[Row]) -> QFrame:
        card = QFrame()
        card.setProperty("role", "card")
        entries = [_TreeRow(self._table, row, row is rows[0], row.indent - rows[0].indent - 1) for row in rows]
        for entry in entries:
            entry.chosen.connect(self.chosen)
        column(*entries, None, parent=card, margin=3, spacing=0)
        return card

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setPen(QPen(theme.muted(), 1))
        for parent, child in self._links:
            painter.drawPolyline(_elbow(parent.geometry(), child.geometry()))


def _branches(rows: Sequence[Row], depth: int) -> Iterator[Sequence[Row]]:
    """Each row of this depth, with the rows under it."""
    starts = [index for index, row in enumerate(rows) if row.indent == depth]
    return (rows[start:end] for start, end in zip(starts, [*starts[1:], len(rows)], strict=False))


def _level(cards: Sequence[QFrame]) -> QLayout:
    return line(*((card, 1) for card in cards), spacing=6)


def _elbow(above: QRect, below: QRect) -> list[QPoint]:
    start, end, level = above.center().x(), below.center().x(), below.top() - _GAP // 2
    return [QPoint(start, above.bottom()), QPoint(start, level), QPoint(end, level), QPoint(end, below.top())]


class ScrTree(QScrollArea):
    figure_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self._shown: Exhibit | None = None

    def show_exhibits(self, exhibits: Mapping[str, Exhibit]) -> None:
        table = exhibits.get("scr")
        if table is self._shown:
            return
        self._shown = table
        if isinstance(table, TableExhibit):
            canvas = _Canvas(table)
            canvas.chosen.connect(self.figure_chosen)
            self.setWidget(canvas)
        else:
            self.setWidget(QWidget())
