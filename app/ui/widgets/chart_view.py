"""A chart on screen, with its title and its menu."""

from functools import cached_property
from typing import ClassVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from app.language import _
from app.model.exhibits import ChartExhibit
from app.ui.dialogs import tooltip
from app.ui.widgets.basics import column, holder, label
from app.ui.widgets.chart import Chart
from app.ui.widgets.chart_files import FORMATS, save_chart

_TURN_MS = 10


class ChartView(QWidget):
    """Charts are slow to draw, so they take turns, and the window answers between two."""

    _waiting: ClassVar[list["ChartView"]] = []

    def __init__(self) -> None:
        super().__init__()
        self.exhibit: ChartExhibit | None = None
        self._title, self._frame = label(role="strong"), column()
        column(self._title, (holder(self._frame), 1), parent=self, spacing=4)
        self.setMinimumHeight(190)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # for its menu
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for suffix, kind in FORMATS.items():
            text = _("Save as {format}…").format(format=_(kind))
            self.addAction(text).triggered.connect(lambda _checked=False, suffix=suffix: self.save(suffix))

    @cached_property
    def chart(self) -> Chart:
        chart = Chart()
        chart.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        chart.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._frame.addWidget(chart)
        return chart

    def show_exhibit(self, exhibit: ChartExhibit) -> None:
        self.exhibit = exhibit
        self._title.setText(exhibit.title)
        self.setAccessibleName(exhibit.title)
        self.setToolTip(tooltip(exhibit.note))
        if not self._waiting:
            QTimer.singleShot(_TURN_MS, self._draw_next)
        if self not in self._waiting:
            self._waiting.append(self)

    def save(self, suffix: str) -> None:
        if self.exhibit:
            save_chart(self, self.exhibit, suffix)

    @classmethod
    def draw_all(cls) -> None:
        while cls._waiting:
            cls._draw_next()

    @staticmethod
    def _draw_next() -> None:
        waiting = ChartView._waiting
        try:
            if waiting and isValid(view := waiting.pop(0)) and view.exhibit:
                view.chart.show_exhibit(view.exhibit)
        finally:
            if waiting:
                QTimer.singleShot(_TURN_MS, ChartView._draw_next)
