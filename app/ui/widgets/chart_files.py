"""Any chart as a PNG image or a vector PDF, on white whatever the theme."""

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication, QWidget

from app.files.saving import write_file
from app.language import N_, _
from app.model.exhibits import ChartExhibit
from app.ui.dialogs import pick_target, reporting
from app.ui.widgets.chart import Chart
from app.ui.workers import wait_for

FORMATS = {"png": N_("PNG image"), "pdf": N_("PDF document")}
_WIDTH, _HEIGHT, _SHARPNESS = 960, 540, 2


def save_chart(parent: QWidget, exhibit: ChartExhibit, suffix: str) -> None:
    with reporting(parent):
        path = pick_target(parent, _("Save the chart"), f"{exhibit.title}.{suffix}", _(FORMATS[suffix]))
        drawn = draw(exhibit, suffix)
        wait_for(parent, _("Saving…"), lambda _progress: write_file(path, encoded(drawn)), cancellable=False)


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
