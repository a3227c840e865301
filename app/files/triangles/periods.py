"""Placing a triangle's cells in time, from their origins and development periods as they are written."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from itertools import pairwise
from math import gcd

from app.files.limits import check_periods
from app.files.messages import ReadingNotices
from app.files.reading import Reading, located
from app.files.sheets.cells import check_cell
from app.files.sheets.labels import age_of, financial_year, is_dated, normalised, period_of
from app.files.triangles.entries import TriangleCell
from app.language import _
from app.model.display import show_date
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, is_blank
from app.model.periods import development_ages, month_of, origin_label, origin_period, place_origins

Periods = Mapping[Cell, str | date]  # by the label as it is written

_LONGER = (3, 6, 12)  # than a month


def origins_of(entries: list[TriangleCell], reading: Reading) -> dict[Cell, str]:
    """The label of each origin as it was written, oldest first."""
    periods = _periods({entry.origin for entry in entries})
    places = {entry.origin: entry.place for entry in reversed(entries)}
    for cell in dict.fromkeys(entry.origin for entry in entries):
        check_cell(cell, place := replace(places[cell], column="origin"))
        if cell not in periods:
            text = _("“{label}” is not an origin. Write it as 2023, 2023Q1 or 2023-01.")
            raise InputError(text.format(label=cell_text(cell)[:60]), place)
    periods = {cell: periods[cell] for cell in reversed(places)}
    plain = normalised(list(periods.values()))
    labels = {cell: plain[period] for cell, period in periods.items()}
    labels = _as_longer_periods(periods, entries) or labels
    first = min(periods, key=lambda cell: labels[cell])
    if isinstance(periods[first], date):
        reading.note(ReadingNotices.origins_from_dates, day=periods[first], origin=labels[first])
    elif labels[first] != periods[first] or (financial_year(first) == labels[first]):
        reading.note(ReadingNotices.origins_renamed, label=cell_text(first), origin=labels[first])
    with located(reading.place.at(column="origin")):
        placed = place_origins(list(labels.values()))
    check_periods((max(placed.starts) - min(placed.starts)) // (placed.months or 1) + 1, reading.place)
    starts = dict(zip(labels, placed.starts, strict=True))
    return {cell: labels[cell] for cell in sorted(labels, key=starts.__getitem__)}


def _periods(cells: Collection[Cell]) -> dict[Cell, str | date]:
    """Of those that name one. 2011/12 is a year among its like, and 2015-2016 is none among plain years."""
    years = {cell: year for cell in cells if (year := financial_year(cell))}
    if len(years) == len(cells) > 1:
        return dict(years)
    periods = {cell: period for cell in cells if (period := period_of(cell)) is not None}
    return {cell: period for cell, period in periods.items() if period != years.get(cell) or len(cells) == 1}


def _month(period: str | date) -> int | None:
    """That of a date, or of a label such as 202503."""
    if isinstance(period, date):
        return month_of(period)
    start, months = origin_period(period) or (0, 0)
    return start if months == 1 else None


def _months(periods: Periods) -> list[int]:
    """Empty unless each is a date or a month."""
    months = [month for period in periods.values() if (month := _month(period)) is not None]
    return months if len(months) == len(periods) else []


def _spacing(months: list[int]) -> int:
    return gcd(*(month - months[0] for month in months))


def _as_longer_periods(origins: Periods, entries: list[TriangleCell]) -> dict[Cell, str] | None:
    """Origins three, six or twelve months apart are periods of that length, named by a month or a day of theirs."""
    months, written = _months(origins), {entry.development for entry in entries}
    length = _spacing(months)
    if length not in _LONGER:
        return None
    valuations = _periods(written)
    valued = _months(valuations) if len(valuations) == len(written) else []
    if not all(isinstance(period, date) for period in origins.values()):
        ages = sorted(age.number for cell in written if (age := age_of(cell)))
        monthly = _spacing(valued) % 3 if valued else _spacing(ages) == 1 and len(ages) > 2 * len(months)
        if monthly or (len(months) < 3 and not valued):
            return None
    offset = 0
    if valued and months[0] % length:
        sample = next(iter(origins.values()))
        is_start = isinstance(sample, date) and sample.day < 28
        # Only its valuations show a financial year: it is first valued when it is named, or when its successor starts.
        if min(valued) == min(months) and not is_start:
            offset = (months[0] + 1) % length
        elif min(valued) == min(months) + length - 1 and (is_start or (months[0] + 1) % length):
            offset = months[0] % length
    starts = (month - (month - offset) % length for month in months)
    return {cell: origin_label(start, length) for cell, start in zip(origins, starts, strict=True)}


def developments_of(
    entries: list[TriangleCell], origins: dict[Cell, str], long: bool, reading: Reading
) -> tuple[tuple[str, ...], list[int]]:
    """The labels of the columns, and the column of each entry: negative if it precedes its origin."""
    written = {entry.development: entry.place for entry in entries}
    periods = _periods(written)
    if all(is_dated(periods.get(cell)) for cell in written) and all(map(is_dated, origins.values())):
        return _from_calendar(entries, origins, periods, reading)
    numbers = {}
    for cell, place in written.items():
        check_cell(cell, place)
        if (age := age_of(cell)) is None:
            text = _("“{label}” is not a development period. Write them as 1, 2, 3, or in months: 12, 24, 36.")
            raise InputError(text.format(label=cell_text(cell)[:60]), replace(place, column="development"))
        numbers[cell] = age.number
    ages = sorted(set(numbers.values()))
    if long and (step := gcd(*(age - ages[0] for age in ages))):
        # A long file has no row for a period in which nothing happened.
        ages = list(range(ages[0], ages[-1] + 1, step))
    check_periods(len(ages), reading.place)
    labels = tuple(map(str, ages))
    with located(reading.place):
        development_ages(labels)
    columns = {age: column for column, age in enumerate(ages)}
    return labels, [columns[numbers[entry.development]] for entry in entries]


def _from_calendar(
    entries: list[TriangleCell], origins: dict[Cell, str], periods: Periods, reading: Reading
) -> tuple[tuple[str, ...], list[int]]:
    spans = {cell: origin_period(label) or (0, 0) for cell, label in origins.items()}
    first_start, origin_months = next(iter(spans.values()))
    labels = normalised(list(periods.values()))
    ends = {}
    for cell, period in periods.items():
        ends[cell] = sum(origin_period(labels[period]) or ())
        if isinstance(period, date) and period.day >= 28:  # a closing day
            ends[cell] = month_of(period) + 1
    valued = _months(periods)
    if valued and not any(isinstance(period, date) for period in periods.values()) and set(origins) & set(periods):
        length = gcd(_spacing(valued), origin_months)
        if (valued[0] - first_start) % length == 0:  # named by their first month, as the origins are
            ends = {cell: month + length for cell, month in zip(periods, valued, strict=True)}
    _check_regular(ends, reading)
    step = gcd(origin_months, *(end - min(ends.values()) for end in ends.values()))
    ages = [ends[entry.development] - spans[entry.origin][0] for entry in entries]
    first = (ages[0] - 1) % step + 1
    if first < step and all(is_blank(entry.amount) for entry, age in zip(entries, ages, strict=True) if age == first):
        first += step  # a year is first valued on the 31 March after it
    columns = [(age - first) // step for age in ages]
    check_periods(max(columns) + 1, reading.place)
    reading.note(ReadingNotices.calendar_columns)
    start, stride = (1, 1) if first == step == origin_months else (first, step)
    developments = tuple(str(start + stride * column) for column in range(max(*columns, 0) + 1))
    with located(reading.place):
        development_ages(developments)
    return developments, columns


def _check_regular(ends: Mapping[Cell, int], reading: Reading) -> None:
    """A diagonal of six months after yearly ones has no link ratio like it, and no factor can project it."""
    cells = {end: cell for cell, end in ends.items()}
    gaps = {later: later - earlier for earlier, later in pairwise(sorted(cells))}
    usual, *others = [*gaps.values()] or [0]
    if usual not in _LONGER or (len(others) > 1 and others[0] != usual):
        return
    if odd := next((end for end, gap in gaps.items() if gap % usual), None):
        text = _(
            "The valuation “{label}” comes {months} months after the one before, and the earlier ones are {usual} "
            "months apart. Give every diagonal at the same time of year, or move this one to the table of the "
            "part-year diagonal."
        )
        label = show_date(cell) if isinstance(cell := cells[odd], date) else cell_text(cell)
        raise InputError(text.format(label=label, months=gaps[odd], usual=usual), reading.place)
