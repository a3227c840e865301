"""Where the bars and the ticks of a chart go, and in which colours, for the window and the exports alike."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.engine.arrays import Amounts
from app.model.display import amount_decimals, show_number, show_percent
from app.model.exhibits import ChartExhibit, Kind

# After Okabe and Ito's set for colour-blind readers.
_COLOURS = ("0072B2", "E69F00", "009E73", "CC79A7", "56B4E9", "D55E00", "8C7AC9", "B5A800", "7F5539", "5C8A8A")
# Neither red nor green: a rise is bad in an SCR, and good in a coverage ratio.
_BY_MEANING = {"increase": "E69F00", "decrease": "56B4E9", "diversification": "A6A6A6", "pattern": "808080"}
_LEVELS = {"target_level": "8C7AC9", "required_level": "D55E00"}  # the same over a fan as among lines


@dataclass(frozen=True, eq=False)
class Bars:
    """The known values of one series."""

    index: int
    centres: Amounts
    bases: Amounts
    heights: Amounts
    width: float
    labels: list[str]  # one for each bar, or none


def numbers(values: Sequence[float | None] | None) -> Amounts:
    return np.array(values or (), dtype=float)


def placed(chart: ChartExhibit, values: Sequence[Any] | None) -> Amounts:
    """Where the values stand along their axis."""
    found = numbers(values)
    return np.log10(np.where(found > 0, found, np.nan)) if chart.logarithmic else found


def positions(chart: ChartExhibit) -> Amounts:
    return np.arange(len(chart.x), dtype=float) if chart.is_categorical else placed(chart, chart.x)


def slot(chart: ChartExhibit) -> float:
    """The room between two neighbours."""
    gaps = np.diff(np.unique(positions(chart)))
    return float(gaps.min()) if len(gaps) else 1.0


def bars(chart: ChartExhibit) -> Iterator[Bars]:
    chosen = [(index, one) for index, one in enumerate(chart.series) if one.style == "bar"]
    x, side_by_side = positions(chart), len(chosen) if chart.layout == "grouped" else 1
    width = (0.72 if len(x) < 30 else 0.9) * slot(chart) / max(side_by_side, 1)
    largest = max((abs(value) for _index, one in chosen for value in one.values if value), default=0)
    is_labelled = chart.is_categorical and chart.layout != "stacked"
    above, below = np.zeros((2, len(x)))
    for rank, (index, one) in enumerate(chosen):
        heights = numbers(one.values)
        bases = np.zeros(len(x)) if one.base is None else numbers(one.base)
        if chart.layout == "stacked":
            bases = np.where(heights >= 0, above, below)
            above, below = above + np.fmax(heights, 0), below + np.fmin(heights, 0)
        centres = x + (rank - (side_by_side - 1) / 2) * width * (side_by_side > 1)
        known, sign = ~np.isnan(heights), "+" if one.key == "increase" else ""
        labels = [sign + _value_text(height, chart.y_kind, largest) for height in heights[known] if is_labelled]
        yield Bars(index, centres[known], bases[known], heights[known], width, labels)


def position_range(chart: ChartExhibit) -> tuple[float, float]:
    x, room = positions(chart), 0.6 * slot(chart)
    x = x[~np.isnan(x)]
    if chart.layout == "scatter" and len(x):
        room = 0.03 * float(np.ptp(x)) or room
    return (float(x.min()) - room, float(x.max()) + room) if len(x) else (0.0, 1.0)


def value_range(chart: ChartExhibit) -> tuple[float, float]:
    reach = [end for one in bars(chart) for end in (one.bases, one.bases + one.heights)]
    reach += [placed(chart, values) for one in chart.series if one.style != "bar" for values in (one.values, one.base)]
    values = np.concatenate([*reach, []])
    known = values[~np.isnan(values)]
    return (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)


def label_step(chart: ChartExhibit, digits: float) -> int:
    """Where years would touch in an axis so many digits wide, only one in so many is named."""
    names = [str(name) for name in chart.x]
    return int(np.ceil(sum(len(name) + 1 for name in names) / max(digits, 1))) if all(map(str.isdigit, names)) else 1


def tick_spacing(span: float, count: float, whole_numbers: bool = False) -> float:
    """1, 2 or 5 times a power of ten, for at most this many ticks."""
    wanted = (abs(span) or 1.0) / max(count, 2)
    power = 10.0 ** math.floor(math.log10(wanted))
    spacing = next(power * multiple for multiple in (1, 2, 5, 10, 20) if power * multiple >= wanted)
    return max(spacing, 1) if whole_numbers else spacing


def tick_text(value: float, spacing: float, kind: Kind = "amount") -> str:
    """Grouped, in the user's language, and never 4e+06."""
    percent = kind in ("percent", "rate")
    decimals = max(0, math.ceil(-math.log10(spacing * (100 if percent else 1)) - 1e-9))
    return (show_percent if percent else show_number)(value, decimals)


def logarithmic_ticks(low: float, high: float, count: float, kind: Kind = "amount") -> list[tuple[float, str]]:
    """At most about so many round values between two logarithms: where each stands, and its text."""
    powers = range(math.floor(low), math.floor(high) + 1)
    for multiples in ((1, 2, 3, 4, 5, 6, 7, 8, 9), (1, 2, 3, 5), (1, 2, 5), (1, 3), (1,)):
        values = [(multiple * 10.0**power, 10.0**power) for power in powers for multiple in multiples]
        values = [pair for pair in values if low <= math.log10(pair[0]) <= high]
        if len(multiples) == 1 or math.log10(10 / multiples[-1]) >= (high - low) / max(count, 2):
            break
    if len(values) < 3 and high - low < 1:
        spacing = tick_spacing(10**high - 10**low, count / 1.5)
        steps = range(math.ceil(10**low / spacing), int(10**high / spacing) + 1)
        values = [(spacing * step, spacing) for step in steps]
    every = math.ceil(len(values) / max(count, 2)) or 1
    return [(math.log10(value), tick_text(value, spacing, kind)) for value, spacing in values[::every]]


def _value_text(value: float, kind: Kind, largest: float) -> str:
    decimals = 0 if kind == "integer" else amount_decimals(largest)
    return show_percent(value) if kind == "percent" else show_number(value, decimals)


def colour(chart: ChartExhibit, index: int) -> str | None:
    """None for a line drawn over bars or bands, which takes the colour of the text."""
    one = chart.series[index]
    if one.key in _LEVELS:
        return _LEVELS[one.key]
    if one.style == "band":
        return _COLOURS[0]
    if one.style != "bar" and any(other.style in ("bar", "band") for other in chart.series):
        return None
    return _BY_MEANING.get(one.key, _COLOURS[index % len(_COLOURS)])
