"""A chart exhibit, drawn with pyqtgraph."""

import html
import math
import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontMetrics, QPalette, QResizeEvent

from app.engine.arrays import Amounts
from app.model.exhibits import ChartExhibit, Kind, Series
from app.ui import theme
from app.ui.widgets.grid import two_lines
from app.writers import chart_geometry as geometry

_LEGEND_ENTRIES = 16
_LEGEND_ROW = 20
_BAND = 0.22


class _NumberAxis(pg.AxisItem):  # type: ignore[misc]
    """Grouped numbers in the user's language, never 4e+06."""

    kind: Kind = "amount"
    whole_numbers = False
    logarithmic = False

    def _count(self, size: float) -> float:
        return size / (80 if self.orientation == "bottom" else 42)

    def tickSpacing(self, minVal: float, maxVal: float, size: float) -> Any:
        return [(geometry.tick_spacing(maxVal - minVal, self._count(size), self.whole_numbers), 0)]

    def tickValues(self, minVal: float, maxVal: float, size: float) -> Any:
        if not self.logarithmic:
            return super().tickValues(minVal, maxVal, size)
        self._texts = dict(geometry.logarithmic_ticks(minVal, maxVal, self._count(size), self.kind))
        return [(1, list(self._texts))]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self.logarithmic:
            return [self._texts[value] for value in values]
        return [geometry.tick_text(value, spacing, self.kind) for value in values]


class Chart(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self, on_paper: bool = False) -> None:
        self.exhibit: ChartExhibit | None = None
        super().__init__(axisItems={side: _NumberAxis(side) for side in ("left", "bottom")}, enableMenu=False)
        self._on_paper = on_paper
        self.setAntialiasing(True)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self._legend = pg.LegendItem(horSpacing=4, verSpacing=-2, frame=False)
        self._legend.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._legend.layout.setContentsMargins(4, 0, 0, 0)
        self._legend_beside: bool | None = None
        self.plotItem.vb.setZValue(1)  # over the grid lines
        self.plotItem.layout.setContentsMargins(6, 6, 14, 2)

    def show_exhibit(self, exhibit: ChartExhibit) -> None:
        self.exhibit = exhibit
        self._ink = QColor("#1A1A1A") if self._on_paper else self.palette().color(QPalette.ColorRole.Text)
        self.setBackground("w" if self._on_paper else self.palette().color(QPalette.ColorRole.Base))
        self.setAccessibleName(exhibit.title)
        self.plotItem.clear()
        self._legend.clear()
        self._style_axes(exhibit)
        drawn = {one.index: self._draw_bars(exhibit, one) for one in geometry.bars(exhibit)}
        for index, one in enumerate(exhibit.series):
            if one.style != "bar":
                draw = partial(self._draw_band, depth=index + 1) if one.style == "band" else self._draw_line
                drawn[index] = draw(exhibit, one, geometry.positions(exhibit), self._colour(exhibit, index))
        self._entries = [(drawn[index], one.label) for index, one in enumerate(exhibit.series)][:_LEGEND_ENTRIES]
        if len(exhibit.series) == 1 or exhibit.layout == "floating":
            self._entries = []
        self._reach = geometry.value_range(exhibit)
        self.invertY(exhibit.horizontal)
        self.setRange(**{"yRange" if exhibit.horizontal else "xRange": geometry.position_range(exhibit)}, padding=0)
        self._lay_out()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def _colour(self, exhibit: ChartExhibit, index: int) -> QColor:
        shade = geometry.colour(exhibit, index)
        return QColor(f"#{shade}") if shade else self._ink

    def _style_axes(self, exhibit: ChartExhibit) -> None:
        values, positions = self._axes()
        for axis, title in ((values, exhibit.y_title), (positions, exhibit.x_title)):
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.tint(self._ink, 0.5))
            axis.setTextPen(self._ink)
            axis.setLabel(html.escape(title), color=self._ink.name())
            axis.setStyle(tickLength=3, hideOverlappingLabels=False, textFillLimits=[(0, 10)])
            axis.setTicks(None)
            axis.setGrid(50 if axis is values else False)
            axis.kind = exhibit.y_kind if axis is values else "amount"
            axis.logarithmic = exhibit.logarithmic
            axis.whole_numbers = axis is positions and all(isinstance(position, int) for position in exhibit.x)
        if self._on_paper:
            self.setTitle(html.escape(exhibit.title), color=self._ink.name(), size="13pt", bold=True)

    def _axes(self) -> tuple[Any, Any]:
        """That of the values, then that of the positions."""
        left, bottom = self.getAxis("left"), self.getAxis("bottom")
        return (bottom, left) if self.exhibit and self.exhibit.horizontal else (left, bottom)

    def _draw_bars(self, exhibit: ChartExhibit, bars: geometry.Bars) -> Any:
        names = ("y", "x0", "width", "height") if exhibit.horizontal else ("x", "y0", "height", "width")
        # pyqtgraph cannot bound an empty set of bars.
        parts = (bars.centres, bars.bases, bars.heights) if len(bars.heights) else ([0.0],) * 3
        shape = dict(zip(names, (*parts, bars.width), strict=True))
        item = pg.BarGraphItem(**shape, brush=self._colour(exhibit, bars.index), pen=pg.mkPen(None))
        self.addItem(item)
        for words, centre, base, height in zip(bars.labels, bars.centres, bars.bases, bars.heights, strict=False):
            text = pg.TextItem(words, self._ink, anchor=(float(height < 0), 0.5) if exhibit.horizontal else (0.5, 0.95))
            text.setPos(*((base + height, centre) if exhibit.horizontal else (centre, max(base, base + height))))
            self.addItem(text)
        return item

    def _draw_band(self, exhibit: ChartExhibit, one: Series, x: Amounts, shade: QColor, depth: int) -> Any:
        """Bands lie one on another, widest first, so the legend shows each as dark as it ends up."""
        edges = [pg.PlotCurveItem(x, geometry.placed(exhibit, edge)) for edge in (one.base, one.values)]
        self.addItem(pg.FillBetweenItem(*edges, brush=theme.tint(shade, _BAND)))
        brush = theme.tint(shade, 1 - (1 - _BAND) ** depth)
        return pg.BarGraphItem(x=[0], height=[0], width=0, brush=brush, pen=pg.mkPen(None))

    def _draw_line(self, exhibit: ChartExhibit, one: Series, x: Amounts, shade: QColor) -> Any:
        values = geometry.placed(exhibit, one.values)
        if one.style in ("points", "crosses"):
            shown, symbol = ~np.isnan(x + values), "o" if one.style == "points" else "x"
            item = pg.ScatterPlotItem(x[shown], values[shown], symbol=symbol, size=9, brush=shade, pen=None)
        else:
            dashes = Qt.PenStyle.DashLine if one.style == "dashed" else Qt.PenStyle.SolidLine
            item = pg.PlotCurveItem(
                x, values, pen=pg.mkPen(shade, width=2, style=dashes), connect="finite", antialias=True
            )
        self.addItem(item)
        return item

    def _lay_out(self) -> None:
        """Fit the legend, the axes and the names of the categories to the size."""
        if self.exhibit is None:
            return
        metrics = QFontMetrics(self.font())
        widest = max((metrics.horizontalAdvance(text) for _item, text in self._entries), default=0) + 42
        # Under a low chart, a legend of several rows would take the room of the bars.
        beside = 3 * widest < self.width() < len(self._entries) * widest and self.width() > 1.7 * self.height()
        beside = beside and _LEGEND_ROW * len(self._entries) < self.height()
        self._place_legend(beside)
        columns = 1 if beside else max(1, min(len(self._entries), (self.width() - 20) // widest))
        if (columns, len(self._entries)) != (self._legend.columnCount, len(self._legend.items)):
            self._legend.clear()
            self._legend.setColumnCount(columns)
            self._legend.setLabelTextColor(self._ink)
            for item, text in self._entries:
                self._legend.addItem(item, html.escape(text))
                self._legend.items[-1][0].setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._legend.setMaximumWidth(columns * widest)
        self._legend.setMaximumHeight(_LEGEND_ROW * math.ceil(len(self._entries) / columns))
        if self.exhibit.horizontal:
            self._fit_horizontal(self.exhibit, metrics)
        else:
            self._fit_values(self.exhibit, metrics)
            self._fit_positions(self.exhibit, metrics, self.width() - 90 - beside * widest)

    def _place_legend(self, beside: bool) -> None:
        if beside == self._legend_beside:
            return
        if self._legend_beside is not None:
            self.plotItem.layout.removeItem(self._legend)
        self._legend_beside = beside
        cell = (2, 3, 2, 1) if beside else (4, 0, 1, 3)
        self.plotItem.layout.addItem(self._legend, *cell, Qt.AlignmentFlag.AlignCenter)

    def _fit_values(self, exhibit: ChartExhibit, metrics: QFontMetrics) -> None:
        (low, high), left = self._reach, self.getAxis("left")
        # One line of text above the highest bar, whatever the chart's height.
        room = ((high - low) or abs(high) or 1.0) * 1.4 * metrics.height() / max(self.height() - 110, 60)
        self.setRange(yRange=(low - 0.4 * room, high + room), padding=0)
        is_long = metrics.horizontalAdvance(exhibit.y_title) > self.height() - 90
        lines = (two_lines(exhibit.y_title) if is_long else exhibit.y_title).split("\n")
        left.setLabel("<center>" + "<br>".join(map(html.escape, lines)) + "</center>", color=self._ink.name())
        spacing, values = left.tickValues(*left.range, self.height() - 60)[0]
        ticks = left.tickStrings(values if exhibit.logarithmic else left.range, 1, spacing)
        left.setWidth(max(map(metrics.horizontalAdvance, ticks), default=0) + len(lines) * metrics.height() + 16)

    def _fit_positions(self, exhibit: ChartExhibit, metrics: QFontMetrics, width: int) -> None:
        bottom, lines = self.getAxis("bottom"), 1
        if exhibit.is_categorical:
            letters = max(6, int(width / len(exhibit.x) / metrics.averageCharWidth()) - 1)
            names = [textwrap.wrap(str(name), letters, break_long_words=False) for name in exhibit.x]
            step = geometry.label_step(exhibit, width / metrics.horizontalAdvance("0"))
            bottom.setTicks([[(index, "\n".join(name)) for index, name in enumerate(names)][::step]])
            lines = max(map(len, names))
        bottom.setHeight((lines + 1) * metrics.height() + 14)

    def _fit_horizontal(self, exhibit: ChartExhibit, metrics: QFontMetrics) -> None:
        (low, high), left, names = self._reach, self.getAxis("left"), [str(name) for name in exhibit.x]
        margin = max(map(metrics.horizontalAdvance, names), default=0) + metrics.height() + 20
        # In a narrow chart, the number at the end of the longest bar needs more than the usual room.
        number = metrics.horizontalAdvance(f"{max(abs(low), abs(high)):,.0f}") + 16
        span, width = (high - low) or 1.0, self.width() - margin - 20
        room = span * max(0.15, number / max(width - number * (1 + (low < 0)), number / 2))
        self.setRange(xRange=(low - (room if low < 0 else 0.03 * span), high + room), padding=0)
        left.setTicks([list(enumerate(names))])
        left.setWidth(margin)
        self.getAxis("bottom").setHeight(2 * metrics.height() + 14)
