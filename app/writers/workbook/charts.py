"""A chart exhibit as an Excel chart over the table of its values."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from xlsxwriter.utility import xl_range_abs

from app.language import _
from app.model.exhibits import ChartExhibit
from app.writers import chart_geometry as geometry
from app.writers.workbook.cells import NOTE, Sheet

CHART_ROWS = 20
_SIZE = {"width": 831, "height": 359}  # pixels
_FORMATS = {"amount": "#,##0", "factor": "0.000", "number": "0.00", "integer": "0"}
_BAND_SHADES = ("#C7E0EE", "#9BC8E1", "#79B5D7")  # the first colour, laid once, twice and thrice
_NONE = {"none": True}

Options = dict[str, Any]  # XlsxWriter's, of a series or an axis


class _Source:
    """The cells under a chart. A series carries their values too, which Protected View shows."""

    def __init__(self, sheet: Sheet, exhibit: ChartExhibit, header_row: int) -> None:
        self._sheet, self._header_row, self._table = sheet, header_row, exhibit.as_table()
        self.keys = [column.key for column in self._table.columns]
        self._spare = len(self.keys) + 2
        self._positions = [str(one) for one in exhibit.x] if exhibit.is_categorical else list(exhibit.x)

    def column(self, key: str) -> Options:
        index = self.keys.index(key)
        name = {"name": self._cells(index + 1, header=True), "name_data": [self._table.columns[index].title]}
        return self._series(index + 1, [row.cells[index] for row in self._table.rows]) | name

    def added(self, values: Sequence[float | None], label: str = "") -> Options:
        """A column that only the chart needs, beside the table."""
        sheet, column = self._sheet, self._spare
        title = label or _("For the chart")
        sheet.put(self._header_row, column, title, NOTE.but(text_wrap=True))
        known = [value if value == value else None for value in values]
        for number, value in enumerate(known, start=self._header_row + 1):
            sheet.put(number, column, value, NOTE.but(num_format="#,##0.00"))
        self._spare += 1
        return self._series(column, known) | {"name": self._cells(column, header=True), "name_data": [title]}

    def _series(self, column: int, values: Sequence[Any]) -> Options:
        positions = {"categories": self._cells(1), "categories_data": self._positions}
        return {"values": self._cells(column), "values_data": values, **positions}

    def _cells(self, column: int, header: bool = False) -> str:
        top = self._header_row
        first, last = (top - 1, top - 1) if header else (top, top + len(self._positions) - 1)
        return f"={self._sheet.reference}!{xl_range_abs(first, column - 1, last, column - 1)}"


def add_chart(sheet: Sheet, exhibit: ChartExhibit, header_row: int, anchor_row: int) -> None:
    if not len(exhibit.x) or not exhibit.series:
        return
    source, layout = _Source(sheet, exhibit, header_row), exhibit.layout
    bars = list(
        _bands(source, exhibit) if layout == "fan" else _floating(source, exhibit) if layout == "floating" else ()
    )
    unnamed = [0, *range(len(bars) // 2 + 1, len(bars))] if layout == "fan" and bars else []
    lines: list[Options] = []
    for index, one in enumerate(() if layout == "floating" else exhibit.series):
        if layout != "fan" or one.style != "band":
            look = _look(one.style, geometry.colour(exhibit, index) or "262626")
            drawn = [source.column(key) | look for key in (f"{one.key}.from", one.key) if key in source.keys]
            (bars if one.style == "bar" else lines).extend(drawn)

    is_scatter = layout == "scatter" and not exhibit.is_categorical
    bar_kind = {"type": "area" if layout == "fan" else "bar" if exhibit.horizontal else "column"}
    bar_kind |= {} if layout == "grouped" else {"subtype": "stacked"}
    line_kind = {"type": "scatter", "subtype": "straight_with_markers"} if is_scatter else {"type": "line"}
    chart, *others = (_chart(sheet, kind, drawn) for kind, drawn in ((bar_kind, bars), (line_kind, lines)) if drawn)
    if others:
        chart.combine(others[0])
    positions, values = _axes(exhibit)
    # XlsxWriter's x axis is the one across the page, whatever it holds.
    is_turned = exhibit.horizontal and bool(bars)
    chart.set_x_axis(values if is_turned else positions)
    chart.set_y_axis(positions | {"reverse": True, "crossing": "max"} if is_turned else values)
    has_legend = layout != "floating" and len(exhibit.series) > 1
    chart.set_legend({"position": "right", "delete_series": unnamed} if has_legend else _NONE)
    chart.set_title(_NONE)
    chart.set_size(_SIZE)
    _keep_off_the_plot(chart)
    sheet.native.insert_chart(anchor_row - 1, 0, chart, {"description": exhibit.title, "object_position": 2})


def _chart(sheet: Sheet, kind: dict[str, str], series: list[Options]) -> Any:
    chart = sheet.workbook.native.add_chart(kind)
    for one in series:
        chart.add_series(one)
    return chart


def _axes(exhibit: ChartExhibit) -> tuple[Options, Options]:
    positions: Options = {"name": _literal(exhibit.x_title), "label_position": "low"}
    values: Options = {"name": _literal(exhibit.y_title), "num_format": _FORMATS.get(exhibit.y_kind, "0.0 %")}
    values["major_gridlines"] = {"visible": True, "line": {"color": "#D9D9D9"}}
    if exhibit.logarithmic:
        starts = (geometry.position_range(exhibit)[0], geometry.value_range(exhibit)[0])
        for axis, start in zip((positions, values), starts, strict=True):
            axis |= {"log_base": 10, "min": 10.0 ** math.floor(start), "crossing": "min"}
    return positions, values


def _literal(title: str) -> str:
    """XlsxWriter takes a title such as `Motor!A1` for a reference to a cell."""
    return title.replace("!", "!\N{ZERO WIDTH SPACE}")


def _keep_off_the_plot(chart: Any) -> None:
    """XlsxWriter leaves `overlay` out of a legend or a title, and the standard then lets it cover the data."""
    write_layout = chart._write_layout

    def with_overlay(layout: object, part: str) -> None:
        write_layout(layout, part)
        if part != "plot":
            chart._xml_empty_tag("c:overlay", [("val", 0)])

    chart._write_layout = with_overlay


def _floating(source: _Source, exhibit: ChartExhibit) -> Iterator[Options]:
    """Excel stacks heights, so a falling bar stands on a hidden one that reaches its lower end."""
    ends = [
        next(
            (one.base[index] or 0, value)
            for one in exhibit.series
            if one.base and (value := one.values[index]) is not None
        )
        for index in range(len(exhibit.x))
    ]
    yield source.added([min(base, base + value) for base, value in ends]) | {"fill": _NONE, "border": _NONE}
    for index, one in enumerate(exhibit.series):
        heights = [None if value is None else abs(value) for value in one.values]
        yield source.added(heights, one.label) | _look("bar", geometry.colour(exhibit, index) or "262626")


def _bands(source: _Source, exhibit: ChartExhibit) -> Iterator[Options]:
    """The slices between nested bands are stacked on a hidden area. The legend names only the lower ones."""
    bands = [one for one in exhibit.series if one.style == "band"]
    edges = [*(geometry.numbers(one.base) for one in bands), *(geometry.numbers(one.values) for one in reversed(bands))]
    if bands:
        yield source.added(edges[0].tolist()) | {"fill": _NONE, "border": _NONE}
    for offset, (lower, upper) in enumerate(pairwise(edges), start=1):
        depth = min(offset, len(edges) - offset) - 1
        look = {"fill": {"color": _BAND_SHADES[depth]}, "border": _NONE}
        yield source.added((upper - lower).tolist(), bands[depth].label) | look


def _look(style: str, shade: str) -> Options:
    colour = {"color": f"#{shade}"}
    if style == "bar":
        return {"fill": colour}
    if style in ("points", "crosses"):
        shape = {"type": "circle", "fill": colour} if style == "points" else {"type": "x", "fill": _NONE}
        return {"line": _NONE, "marker": {**shape, "border": colour, "size": 5}}
    dash = {"dashed": "dash", "band": "round_dot"}.get(style, "solid")
    return {"line": {**colour, "width": 1.5, "dash_type": dash}, "marker": {"type": "none"}}
