"""Labels, buttons and layouts, made in one line."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QLabel, QLayout, QListWidget, QPushButton, QScrollArea, QSizePolicy, QWidget

# A widget, a layout, either with its stretch, or None for a spring.
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
Margin = int | tuple[int, int, int, int]  # all round; or left, top, right and bottom


def label(text: str = "", role: str = "", wrap: bool = True) -> QLabel:
    """Always plain text, so that a user's name for a segment is never read as HTML."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


class ErrorLine(QLabel):
    """It takes no room while it has nothing to say."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", "error")
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


def button(text: str, action: Callable[[], object], name: str = "", role: str = "") -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setObjectName(name)
    widget.setProperty("role", role)
    widget.clicked.connect(lambda: action())
    return widget


def list_box(name: str, items: Sequence[str] = (), spacing: int = 0) -> QListWidget:
    widget = QListWidget()
    widget.setSpacing(spacing)
    widget.setAccessibleName(name)
    widget.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    widget.addItems(items)
    return widget


def column(*items: Item, parent: QWidget | None = None, margin: Margin = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QBoxLayout(QBoxLayout.Direction.TopToBottom), items, parent, margin, spacing)


def line(*items: Item, parent: QWidget | None = None, margin: Margin = 0, spacing: int = 8) -> QBoxLayout:
    return _filled(QBoxLayout(QBoxLayout.Direction.LeftToRight), items, parent, margin, spacing)


def holder(layout: QLayout, width: int = 0) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    if width:
        widget.setFixedWidth(width)
    return widget


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area


def side_panel(*items: Item, width: int, margin: int) -> QScrollArea:
    """One under the other, from the top. They scroll if they must."""
    area = scrolling(holder(column(*items, None, margin=margin)))
    area.setFixedWidth(width)
    return area


def _filled(
    layout: QBoxLayout, items: tuple[Item, ...], parent: QWidget | None, margin: Margin, spacing: int
) -> QBoxLayout:
    layout.setContentsMargins(*(margin if isinstance(margin, tuple) else (margin,) * 4))
    layout.setSpacing(spacing)
    if parent:
        parent.setLayout(layout)
    for item in items:
        content, stretch = item if isinstance(item, tuple) else (item, 0)
        if content is None:
            layout.addStretch(1)
        elif isinstance(content, QWidget):
            layout.addWidget(content, stretch)
        else:
            layout.addLayout(content, stretch)
    return layout


def spring() -> QWidget:
    """Keeps short tables at the top of the page, and gives way to a long one."""
    widget = QWidget()
    widget.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
    return widget
