"""A chart on screen with its menu, which saves it as a PNG image or a vector PDF, on white whatever the theme."""

from functools import cached_property
from typing import ClassVar

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt, QTimer
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication, QWidget
from shiboken6 import isValid

from app.files.exported.writing import write_one
from app.language import N_, _
from app.model.exhibits import ChartExhibit
from app.ui.dialogs import pick_target, reporting, tell, tooltip
from app.ui.widgets.basics import column, holder, label
from app.ui.widgets.chart import Chart
from app.ui.workers import wait_for

_TURN_MS = 10
FORMATS = {"png": N_("PNG image"), "pdf": N_("PDF document")}
_WIDTH, _HEIGHT, _SHARPNESS = 960, 540, 2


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


def save_chart(parent: QWidget, exhibit: ChartExhibit, suffix: str) -> None:
    with reporting(parent):
        path = pick_target(parent, _("Save the chart"), f"{exhibit.title}.{suffix}", _(FORMATS[suffix]))
        drawn = draw(exhibit, suffix)
        if kept := wait_for(parent, _("Saving…"), lambda _progress: write_one(path, encoded(drawn)), cancellable=False):
            tell(parent, str(kept))


def draw(exhibit: ChartExhibit, suffix: str) -> QImage | bytes:
    """Widgets draw in the interface thread only; `encoded` does the rest, in any thread."""
    if suffix == "png":
        image = QImage(_SHARPNESS * _WIDTH, _SHARPNESS * _HEIGHT, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_SHARPNESS)
        image.fill(Qt.GlobalColor.white)
        _paint(exhibit, image)
        return image
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    # At the screen's resolution, text takes the room that the layout gave it.
    resolution = round(QApplication.primaryScreen().logicalDotsPerInch())
    writer.setResolution(resolution)
    size = QSizeF(_WIDTH / resolution, _HEIGHT / resolution)
    writer.setPageSize(QPageSize(size, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(exhibit.title)
    _paint(exhibit, writer)
    return bytes(buffer.data().data())


def encoded(drawn: QImage | bytes) -> bytes:
    if isinstance(drawn, bytes):
        return drawn
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    drawn.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _paint(exhibit: ChartExhibit, device: QPaintDevice) -> None:
    chart = Chart(on_paper=True)
    chart.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    chart.resize(_WIDTH, _HEIGHT)
    chart.show_exhibit(exhibit)
    chart.show()
    chart.grab()  # the axes measure their labels on a first painting
    chart.plotItem.layout.activate()
    for item in chart.scene().items():
        if hasattr(item, "setExportMode"):
            item.setExportMode(True, {"antialias": True})
    painter = QPainter(device)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    chart.scene().render(painter, QRectF(0, 0, _WIDTH, _HEIGHT), chart.sceneRect())
    painter.end()
    chart.hide()
    chart.deleteLater()
