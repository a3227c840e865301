"""A chart exhibit as shapes and labels, in points, which Typst draws as vectors."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from app.model.exhibits import ChartExhibit, Kind
from app.writers import chart_geometry as geometry

Shape = dict[str, Any]

WIDTH, HEIGHT = 480.0, 150.0
_LETTER = 3.9  # the width of a digit at the size of the labels
_INK, _GRID = "222222", "DDDDDD"
_HEADROOM = 0.09  # of the range, for the labels on the bars
_MOST_LABELS = 14


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return round(self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start), 2)

    def ticks(self, chart: ChartExhibit, kind: Kind, whole_numbers: bool = False) -> list[tuple[float, str]]:
        count = min(abs(self.end - self.start) / 22, 9)
        if chart.logarithmic:
            return geometry.logarithmic_ticks(self.low, self.high, count, kind)
        spacing = geometry.tick_spacing(self.high - self.low, count, whole_numbers)
        ticks = spacing * np.arange(np.ceil(self.low / spacing), np.floor(self.high / spacing) + 1)
        return [(tick, geometry.tick_text(tick, spacing, kind)) for tick in ticks]


@dataclass(frozen=True)
class _Frame:
    position: _Axis
    value: _Axis
    horizontal: bool

    def at(self, position: float, value: float) -> tuple[float, float]:
        along, across = self.position(float(position)), self.value(float(value))
        return (across, along) if self.horizontal else (along, across)


def chart_block(chart: ChartExhibit) -> dict[str, Any]:
    frame = _frame(chart)
    legend = [
        {"label": one.label, "colour": geometry.colour(chart, index) or _INK, "style": one.style, "depth": index + 1}
        for index, one in enumerate(chart.series)
    ]
    below, beside = (chart.y_title, "") if chart.horizontal else (chart.x_title, chart.y_title)
    return {
        "kind": "chart",
        "title": chart.title,
        "size": [WIDTH, HEIGHT + (26 if chart.is_categorical and not chart.horizontal else 12)],
        "shapes": [*_axes(chart, frame), *_bands(chart, frame), *_bars(chart, frame), *_lines(chart, frame)],
        "below": below,
        "beside": beside,
        "legend": legend if len(legend) > 1 and chart.layout != "floating" else [],
        "note": chart.note,
    }


def _frame(chart: ChartExhibit) -> _Frame:
    low, high = geometry.value_range(chart)
    room = _HEADROOM * (high - low or abs(high) or 1) * (1 + chart.horizontal)
    low, high = (low - room if low or chart.logarithmic else 0.0), high + room
    first, last = geometry.position_range(chart)
    if chart.horizontal:
        left = min(_LETTER * max(len(str(name)) for name in chart.x) + 12, WIDTH / 3)
        return _Frame(_Axis(first, last, 0, HEIGHT), _Axis(low, high, left, WIDTH - 10), True)
    value = _Axis(low, high, HEIGHT, 2)
    left = _LETTER * max((len(text) for _tick, text in value.ticks(chart, chart.y_kind)), default=0) + 8
    return _Frame(_Axis(first, last, left, WIDTH - 4), value, False)


def _label(text: str, point: tuple[float, float], side: str, width: float = 80) -> Shape:
    """`side` is where the text stands, seen from the point."""
    return {"shape": "label", "text": text, "at": point, "side": side, "width": round(width, 2)}


def _line(points: list[tuple[float, float]], ink: str, thickness: float, dashed: bool = False) -> Shape:
    return {"shape": "line", "points": points, "colour": ink, "thickness": thickness, "dashed": dashed}


def _axes(chart: ChartExhibit, frame: _Frame) -> Iterator[Shape]:
    position = frame.position
    edge = position.high if chart.horizontal else position.low
    for tick, text in frame.value.ticks(chart, chart.y_kind):
        ink = _GRID if tick or chart.logarithmic else _INK
        yield _line([frame.at(position.low, tick), frame.at(position.high, tick)], ink, 0.4)
        yield _label(text, frame.at(edge, tick), "below" if chart.horizontal else "left")
    if chart.is_categorical:
        every = -(-len(chart.x) // _MOST_LABELS)
        width = frame.value.start if chart.horizontal else every * abs(position(1) - position(0)) - 2
        for index in range(0, len(chart.x), every):
            point = frame.at(index, frame.value.low)
            yield _label(str(chart.x[index]), point, "left" if chart.horizontal else "below", width)
        return
    for tick, text in position.ticks(chart, "amount", all(float(x).is_integer() for x in geometry.positions(chart))):
        yield _label(text, frame.at(tick, frame.value.low), "below")


def _bars(chart: ChartExhibit, frame: _Frame) -> Iterator[Shape]:
    for bars in geometry.bars(chart):
        ink, half = geometry.colour(chart, bars.index), bars.width / 2
        for index, (centre, base, height) in enumerate(zip(bars.centres, bars.bases, bars.heights, strict=True)):
            ends = ((-half, 0), (half, 0), (half, height), (-half, height))
            if height:
                yield {"shape": "area", "points": [frame.at(centre + x, base + y) for x, y in ends], "colour": ink}
            if bars.labels:
                side = (("below", "above"), ("left", "right"))[chart.horizontal][int(height >= 0)]
                yield _label(bars.labels[index], frame.at(centre, base + height), side)


def _bands(chart: ChartExhibit, frame: _Frame) -> Iterator[Shape]:
    for index, one in enumerate(chart.series):
        if one.style == "band" and one.base is not None:
            edges = list(zip(geometry.positions(chart), one.base, one.values, strict=True))
            known = [(x, low, high) for x, low, high in edges if low is not None and high is not None]
            points = [frame.at(x, high) for x, _low, high in known] + [frame.at(x, low) for x, low, _ in known[::-1]]
            yield {"shape": "area", "points": points, "colour": f"{geometry.colour(chart, index)}38"}


def _lines(chart: ChartExhibit, frame: _Frame) -> Iterator[Shape]:
    for index, one in enumerate(chart.series):
        if one.style in ("bar", "band"):
            continue
        ink = geometry.colour(chart, index) or _INK
        pairs = zip(geometry.positions(chart), geometry.placed(chart, one.values), strict=True)
        for is_gap, run in groupby(pairs, key=lambda pair: bool(np.isnan(pair).any())):
            points = [] if is_gap else [frame.at(x, y) for x, y in run]
            if one.style in ("points", "crosses") or len(points) == 1:
                for at in points:
                    yield {"shape": "dot", "at": at, "colour": ink, "hollow": one.style == "crosses"}
            elif points:
                yield _line(points, ink, 1.1, one.style == "dashed")
