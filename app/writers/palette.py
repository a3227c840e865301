"""Chart colours for the window and the workbook, after Okabe and Ito's set for colour-blind readers."""

from app.model.exhibits import ChartExhibit

_COLOURS = ("0072B2", "E69F00", "009E73", "CC79A7", "56B4E9", "D55E00", "8C7AC9", "B5A800", "7F5539", "5C8A8A")
# Neither red nor green: a rise is bad in an SCR, and good in a coverage ratio.
_BY_MEANING = {"increase": "E69F00", "decrease": "56B4E9", "diversification": "A6A6A6", "pattern": "808080"}
_LEVELS = {"target_level": "8C7AC9", "required_level": "D55E00"}  # the same over a fan as among lines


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
