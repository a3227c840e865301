"""A chart exhibit, drawn with pyqtgraph."""

import html
import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontMetrics, QPalette, QResizeEvent

from app.closing.display import amount_decimals, show_number, show_percent
from app.engine.arrays import Amounts
from app.reports.exhibits import ChartExhibit, Kind, Series
from app.reports.palette import colour
from app.ui import theme
from app.ui.widgets.grid import two_lines

_LEGEND_ENTRIES = 16
_LEGEND_ROW = 20


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """Grouped numbers in the user's language, never 4e+06."""

    kind: Kind = "amount"
    whole_numbers = False

    def tickSpacing(self, minVal: float, maxVal: float, size: float) -> Any:
        span = abs(maxVal - minVal) or 1.0
        wanted = span / max(size / (80 if self.orientation == "bottom" else 42), 2)
        power = 10 ** math.floor(math.log10(wanted))
        spacing = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= wanted)
        return [(max(spacing, 1) if self.whole_numbers else spacing, 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        percent = self.kind in ("percent", "rate")
        decimals = max(0, math.ceil(-math.log10(spacing * (100 if percent else 1)) - 1e-9))
        return [(show_percent if percent else show_number)(value, decimals) for value in values]


class Chart(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self, on_paper: bool = False) -> None:
        self.exhibit: ChartExhibit | None = None
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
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
        x = np.arange(len(exhibit.x), dtype=float) if exhibit.is_categorical else np.array(exhibit.x, dtype=float)
        slot = float(np.diff(x).min()) if len(x) > 1 else 1.0
        drawn, reach = self._draw_bars(exhibit, x, slot)
        for index, one in enumerate(exhibit.series):
            if one.style != "bar":
                drawn[index] = self._draw_line(one, x, self._colour(exhibit, index))
                reach += [_numbers(one.values), _numbers(one.base or ())]
        self._entries = [(drawn[index], one.label) for index, one in enumerate(exhibit.series)][:_LEGEND_ENTRIES]
        if len(exhibit.series) == 1 or exhibit.layout == "floating":
            self._entries = []
        known = np.concatenate(reach)
        known = known[~np.isnan(known)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
        self._reach = low, high
        self.setRange(xRange=(x[0] - 0.6 * slot, x[-1] + 0.6 * slot) if len(x) else (0, 1), padding=0)
        self._lay_out()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def _colour(self, exhibit: ChartExhibit, index: int) -> QColor:
        shade = colour(exhibit, index)
        return QColor(f"#{shade}") if shade else self._ink

    def _style_axes(self, exhibit: ChartExhibit) -> None:
        for side, title in (("left", exhibit.y_title), ("bottom", exhibit.x_title)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.tint(self._ink, 0.5))
            axis.setTextPen(self._ink)
            axis.setLabel(html.escape(title), color=self._ink.name())
            axis.setStyle(tickLength=3, hideOverlappingLabels=False, textFillLimits=[(0, 10)])
        left, bottom = self.getAxis("left"), self.getAxis("bottom")
        left.kind, bottom.whole_numbers = exhibit.y_kind, all(isinstance(position, int) for position in exhibit.x)
        left.setGrid(50)
        if self._on_paper:
            self.setTitle(html.escape(exhibit.title), color=self._ink.name(), size="13pt", bold=True)

    def _draw_bars(self, exhibit: ChartExhibit, x: Amounts, slot: float) -> tuple[dict[int, Any], list[Amounts]]:
        bars = [(index, one) for index, one in enumerate(exhibit.series) if one.style == "bar"]
        side_by_side = len(bars) if exhibit.layout == "grouped" else 1
        width = (0.72 if len(x) < 30 else 0.9) * slot / max(side_by_side, 1)
        largest = max((abs(value) for _index, one in bars for value in one.values if value), default=0)
        above, below = np.zeros((2, len(x)))
        drawn, reach = {}, []
        for rank, (index, one) in enumerate(bars):
            heights = _numbers(one.values)
            base = np.zeros(len(x)) if one.base is None else _numbers(one.base)
            if exhibit.layout == "stacked":
                base = np.where(heights >= 0, above, below)
                above, below = above + np.fmax(heights, 0), below + np.fmin(heights, 0)
            centres = x + (rank - (side_by_side - 1) / 2) * width * (side_by_side > 1)
            shown = ~np.isnan(heights)
            drawn[index] = pg.BarGraphItem(
                x=centres,
                y0=base,
                height=np.nan_to_num(heights),
                width=width,
                brush=self._colour(exhibit, index),
                pen=pg.mkPen(None),
            )
            self.addItem(drawn[index])
            reach += [base[shown], (base + heights)[shown]]
            if exhibit.is_categorical and exhibit.layout != "stacked":
                for centre, start, height in zip(centres[shown], base[shown], heights[shown], strict=True):
                    sign = "+" if one.key == "increase" else ""
                    value = (
                        show_percent(height)
                        if exhibit.y_kind == "percent"
                        else show_number(height, amount_decimals(largest))
                    )
                    text = pg.TextItem(sign + value, self._ink, anchor=(0.5, 0.95))
                    text.setPos(centre, max(start, start + height))
                    self.addItem(text)
        return drawn, reach

    def _draw_line(self, one: Series, x: Amounts, shade: QColor) -> Any:
        values = _numbers(one.values)
        if one.style == "band":
            edges = [pg.PlotCurveItem(x, edge) for edge in (_numbers(one.base or ()), values)]
            self.addItem(pg.FillBetweenItem(*edges, brush=theme.tint(shade, 0.22)))
            return pg.BarGraphItem(x=[0], height=[0], width=0, brush=theme.tint(shade, 0.3))
        if one.style in ("points", "crosses"):
            shown, symbol = ~np.isnan(values), "o" if one.style == "points" else "x"
            item = pg.ScatterPlotItem(x[shown], values[shown], symbol=symbol, size=9, brush=shade, pen=None)
        else:
            dashes = Qt.PenStyle.DashLine if one.style == "dashed" else Qt.PenStyle.SolidLine
            item = pg.PlotCurveItem(
                x, values, pen=pg.mkPen(shade, width=2, style=dashes), connect="finite", antialias=True
            )
        self.addItem(item)
        return item

    def _lay_out(self) -> None:
        """Fit the legend and the names of the categories to the width."""
        if self.exhibit is None:
            return
        metrics, bottom = QFontMetrics(self.font()), self.getAxis("bottom")
        low, high = self._reach
        # One line of text above the highest bar, whatever the chart's height.
        room = ((high - low) or abs(high) or 1.0) * 1.4 * metrics.height() / max(self.height() - 110, 60)
        self.setRange(yRange=(low - 0.4 * room, high + room), padding=0)
        widest = max((metrics.horizontalAdvance(text) for _item, text in self._entries), default=0) + 42
        # Under a low chart, a legend of several rows would take the room of the bars.
        beside = 3 * widest < self.width() < len(self._entries) * widest and self.width() > 1.7 * self.height()
        beside = beside and _LEGEND_ROW * len(self._entries) < self.height()
        self._place_legend(beside)
        columns = 1 if beside else max(1, min(len(self._entries), (self.width() - 20) // widest))
        self._fit_title(metrics)
        if (columns, len(self._entries)) != (self._legend.columnCount, len(self._legend.items)):
            self._legend.clear()
            self._legend.setColumnCount(columns)
            self._legend.setLabelTextColor(self._ink)
            for item, text in self._entries:
                self._legend.addItem(item, html.escape(text))
                self._legend.items[-1][0].setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._legend.setMaximumWidth(columns * widest)
        self._legend.setMaximumHeight(_LEGEND_ROW * math.ceil(len(self._entries) / columns))
        if not self.exhibit.is_categorical:
            bottom.setTicks(None)
            bottom.setHeight(2 * metrics.height() + 10)
            return
        letters = max(
            6, int((self.width() - 90 - beside * widest) / len(self.exhibit.x) / metrics.averageCharWidth()) - 1
        )
        names = [textwrap.wrap(str(name), letters, break_long_words=False) for name in self.exhibit.x]
        bottom.setTicks([[(index, "\n".join(lines)) for index, lines in enumerate(names)]])
        bottom.setHeight((max(map(len, names)) + 1) * metrics.height() + 14)

    def _place_legend(self, beside: bool) -> None:
        if beside == self._legend_beside:
            return
        if self._legend_beside is not None:
            self.plotItem.layout.removeItem(self._legend)
        self._legend_beside = beside
        cell = (2, 3, 2, 1) if beside else (4, 0, 1, 3)
        self.plotItem.layout.addItem(self._legend, *cell, Qt.AlignmentFlag.AlignCenter)

    def _fit_title(self, metrics: QFontMetrics) -> None:
        """A vertical title that is longer than its axis takes two lines."""
        assert self.exhibit is not None
        title, left = self.exhibit.y_title, self.getAxis("left")
        lines = (two_lines(title) if metrics.horizontalAdvance(title) > self.height() - 90 else title).split("\n")
        left.setLabel("<center>" + "<br>".join(map(html.escape, lines)) + "</center>", color=self._ink.name())
        ticks = left.tickStrings(left.range, 1, left.tickSpacing(*left.range, self.height() - 60)[0][0])
        left.setWidth(max(map(metrics.horizontalAdvance, ticks)) + len(lines) * metrics.height() + 16)


def _numbers(values: Sequence[float | None]) -> Amounts:
    return np.array(values, dtype=float)
