"""A chart exhibit as an Excel chart over the table of its values."""

import math
from itertools import pairwise
from typing import Any

from openpyxl.chart import AreaChart, BarChart, LineChart, Reference, ScatterChart
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.worksheet.worksheet import Worksheet

from app.language import _
from app.model.exhibits import ChartExhibit
from app.writers import chart_geometry as geometry
from app.writers.workbook import cells

CHART_ROWS = 20
_FORMATS = {"amount": "#,##0", "factor": "0.000", "number": "0.00", "integer": "0"}
_BAND_SHADES = ("C7E0EE", "9BC8E1", "79B5D7")  # the first colour, laid once, twice and thrice


def add_chart(sheet: Worksheet, exhibit: ChartExhibit, header_row: int, anchor_row: int) -> None:
    columns = {column.key: number for number, column in enumerate(exhibit.as_table().columns, start=1)}

    def column(number: int) -> Reference:
        return Reference(sheet, min_col=number, min_row=header_row + 1, max_row=header_row + len(exhibit.x))

    bars: Any = AreaChart() if exhibit.layout == "fan" else BarChart()
    is_scatter = exhibit.layout == "scatter" and not exhibit.is_categorical
    lines: Any = ScatterChart(scatterStyle="lineMarker") if is_scatter else LineChart()
    if exhibit.horizontal:
        bars.type, bars.x_axis.scaling.orientation = "bar", "maxMin"
    if exhibit.layout == "fan":
        _add_bands(sheet, exhibit, bars, header_row, len(columns) + 2)
    elif exhibit.layout != "grouped":
        bars.grouping, bars.overlap = "stacked", 100
    if exhibit.layout == "floating":
        _add_floating_bars(sheet, exhibit, bars, header_row, len(columns) + 2)
    else:
        for index, one in enumerate(exhibit.series):
            if exhibit.layout == "fan" and one.style == "band":
                continue
            for key in [name for name in (f"{one.key}.from", one.key) if name in columns]:
                drawn = SeriesFactory(column(columns[key]), column(1) if is_scatter else None, title=one.label)
                _style(drawn, one.style, geometry.colour(exhibit, index) or "262626")
                (bars if one.style == "bar" else lines).append(drawn)

    chart = bars if bars.series else lines
    for part in () if is_scatter else (bars, lines):
        part.set_categories(column(1))
    if bars.series and lines.series:
        chart += lines
    chart.x_axis.title, chart.y_axis.title = exhibit.x_title, exhibit.y_title
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete, axis.title.overlay = False, False
    if exhibit.logarithmic:
        starts = (geometry.position_range(exhibit)[0], geometry.value_range(exhibit)[0])
        for axis, start in zip((chart.x_axis, chart.y_axis), starts, strict=True):
            axis.scaling.logBase, axis.scaling.min, axis.crosses = 10, 10.0 ** math.floor(start), "min"
    chart.x_axis.tickLblPos = "low"
    chart.y_axis.number_format = _FORMATS.get(exhibit.y_kind, "0.0 %")
    if exhibit.layout == "floating" or len(exhibit.series) == 1:
        chart.legend = None
    chart.width, chart.height = 22, 9.5
    sheet.add_chart(chart, f"A{anchor_row}")


def _add_floating_bars(sheet: Worksheet, exhibit: ChartExhibit, bars: Any, header_row: int, first: int) -> None:
    """Excel stacks heights, so a falling bar stands on a hidden one that reaches its lower end."""
    ends = [
        next(
            (one.base[index] or 0, value)
            for one in exhibit.series
            if one.base and (value := one.values[index]) is not None
        )
        for index in range(len(exhibit.x))
    ]
    hidden: list[float | None] = [min(base, base + value) for base, value in ends]
    heights = [[None if value is None else abs(value) for value in one.values] for one in exhibit.series]
    cells.put(sheet, header_row, first, _("For the chart"), font=cells.NOTE)
    for offset, values in enumerate([hidden, *heights]):
        for number, value in enumerate(values, start=header_row + 1):
            cells.put(sheet, number, first + offset, value, font=cells.NOTE, number_format="#,##0")
        drawn = SeriesFactory(Reference(sheet, first + offset, header_row + 1, max_row=header_row + len(values)))
        if offset:
            _style(drawn, "bar", geometry.colour(exhibit, offset - 1) or "")
        else:
            drawn.graphicalProperties.noFill = True
        bars.append(drawn)


def _add_bands(sheet: Worksheet, exhibit: ChartExhibit, areas: Any, header_row: int, first: int) -> None:
    """The slices between nested bands are stacked on a hidden area. The legend names only the lower ones."""
    bands = [one for one in exhibit.series if one.style == "band"]
    edges = [*(geometry.numbers(one.base) for one in bands), *(geometry.numbers(one.values) for one in reversed(bands))]
    areas.grouping = "stacked"
    cells.put(sheet, header_row, first, _("For the chart"), font=cells.NOTE)
    for offset, values in enumerate([edges[0], *(upper - lower for lower, upper in pairwise(edges))]):
        for number, value in enumerate(values.tolist(), start=header_row + 1):
            cells.put(sheet, number, first + offset, value, font=cells.NOTE)
        depth = min(offset, len(edges) - offset) - 1
        place = Reference(sheet, first + offset, header_row + 1, max_row=header_row + len(values))
        drawn = SeriesFactory(place, title=bands[depth].label)
        drawn.graphicalProperties.line.noFill = True
        if offset:
            drawn.graphicalProperties.solidFill = _BAND_SHADES[depth]
        else:
            drawn.graphicalProperties.noFill = True
        areas.append(drawn)
    areas.legend.legendEntry = [LegendEntry(index, True) for index in (0, *range(len(bands) + 1, len(edges)))]


def _style(drawn: Any, style: str, shade: str) -> None:
    if style == "bar":
        drawn.graphicalProperties.solidFill, drawn.invertIfNegative = shade, False
        return
    line = drawn.graphicalProperties.line
    drawn.smooth = False
    if style in ("points", "crosses"):
        line.noFill = True
        drawn.marker.symbol = "circle" if style == "points" else "x"
        drawn.marker.graphicalProperties.line.solidFill = shade
        drawn.marker.graphicalProperties.solidFill = shade if style == "points" else None
    else:
        line.solidFill, line.width, drawn.marker.symbol = shade, 20000, "none"
        line.dashStyle = {"dashed": "dash", "band": "sysDot"}.get(style, "solid")
