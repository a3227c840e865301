"""The marks of steps, inputs and notices. Each has a shape as well as a colour."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QApplication

from app.ui import theme

_TICK = ((19, 33, 28, 42), (28, 42, 45, 23))
_MARKS = {
    "done": ("#2E8B57", _TICK),
    "accepted": ("#7C878E", _TICK),
    "attention": ("#D97706", ((32, 17, 32, 35), (32, 46, 32, 47))),
    "blocked": ("#C0392B", ((22, 22, 42, 42), (42, 22, 22, 42))),
    "note": ("#7C9DB0", ((32, 18, 32, 19), (32, 30, 32, 47))),
}


def state_icon(state: str) -> QIcon:
    """A state without a mark is a ring, which is dotted for what is `optional`."""
    return _drawn(state, QApplication.palette().base().color().name(), theme.muted().name())


@cache
def _drawn(state: str, background: str, ring: str) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    painter = QPainter(pixmap)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    fill, strokes = _MARKS.get(state, (background, ()))
    style = Qt.PenStyle.DotLine if state == "optional" else Qt.PenStyle.SolidLine
    painter.setPen(QPen(QColor("white" if strokes else ring), 5, style))
    painter.setBrush(QColor(fill))
    painter.drawEllipse(4, 4, 56, 56)
    painter.setPen(QPen(QColor("white"), 8, c=Qt.PenCapStyle.RoundCap))
    for stroke in strokes:
        painter.drawLine(*stroke)
    painter.end()
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon
