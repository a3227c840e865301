"""What the labels of a triangle's origins and development periods mean in time."""

import calendar
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from math import gcd

from app.language import _
from app.model.errors import InputError

_YEAR = r"(?P<year>(?:19|20|21)\d\d)"
_ORIGIN_FORMS = (
    (12, _YEAR),
    (3, _YEAR + r"[-/ ]?[QT](?P<part>[1-4])"),
    (3, r"[QT](?P<part>[1-4])[-/ ]?" + _YEAR),
    (6, _YEAR + r"[-/ ]?[HS](?P<part>[12])"),
    (1, _YEAR + r"[-/M]?(?P<part>0[1-9]|1[0-2])"),
    (1, _YEAR + r"(?:[-/]|-?M)(?P<part>0?[1-9]|1[0-2])"),
    (1, r"(?P<part>0?[1-9]|1[0-2])[-/]" + _YEAR),
)


@dataclass(frozen=True)
class Origins:
    starts: tuple[int, ...]  # in months; 12 × year + month - 1 when `dated`
    months: int | None  # the length of an origin; None when they are only numbered
    dated: bool


def origin_period(label: str) -> tuple[int, int] | None:
    """The first month and the length of an origin such as 2023, 2023Q1, 2023-01 or 2022-07/2023-06."""
    if span := re.fullmatch(r"(\d{4}-\d\d)/(\d{4}-\d\d)", label.strip()):
        first, last = map(origin_period, span.groups())
        months = last[0] - first[0] + 1 if first and last else 0
        return (first[0], months) if first and months in (3, 6, 12) else None
    for months, form in _ORIGIN_FORMS:
        if match := re.fullmatch(form, label.strip(), re.IGNORECASE):
            return 12 * int(match["year"]) + months * (int(match.groupdict().get("part", 1)) - 1), months
    return None


def origin_label(start: int, months: int) -> str:
    """The reverse of `origin_period`."""
    if start % months:  # a financial year, or a part of one
        return f"{origin_label(start, 1)}/{origin_label(start + months - 1, 1)}"
    year, month = divmod(start, 12)
    return {12: f"{year}", 6: f"{year}H{month // 6 + 1}", 3: f"{year}Q{month // 3 + 1}", 1: f"{year}-{month + 1:02}"}[
        months
    ]


def month_of(day: date) -> int:
    return 12 * day.year + day.month - 1


def month_boundary(day: date) -> int:
    """The start of a month that is nearest to the day: 31 December and 1 January close the same year."""
    return month_of(day) + (day.day > 15)


def place_origins(labels: Sequence[str]) -> Origins:
    """Numbered origins come back with their numbers as `starts`."""
    periods = [period for label in labels if (period := origin_period(label))]
    if len(periods) == len(labels) and len({months for _start, months in periods}) == 1:
        return Origins(tuple(start for start, _months in periods), periods[0][1], dated=True)
    if not periods and all(re.fullmatch(r"-?\d{1,3}", label) for label in labels):
        return Origins(tuple(int(label) for label in labels), None, dated=False)
    first = origin_period(labels[0])
    odd = next(
        label
        for label in labels
        if ((origin_period(label) or (0, 0))[1] != first[1] if first else not re.fullmatch(r"-?\d{1,3}", label))
    )
    raise InputError(
        _("“{label}” is not an origin like the others. Write them all as 2023, 2023Q1 or 2023-01.").format(label=odd)
    )


def development_ages(labels: Sequence[str]) -> tuple[int, int] | None:
    """The first age and the step, in months, of columns labelled 12, 24, 36. None for 0, 1, 2 or 1, 2, 3."""
    if not all(re.fullmatch(r"\d{1,4}", label) for label in labels):
        raise InputError(_("Label the development periods 1, 2, 3, or in months: 12, 24, 36."))
    numbers = [int(label) for label in labels]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if steps <= {1} and numbers[0] in (0, 1):
        return None
    step = gcd(*steps) if steps else numbers[0]
    # Years that are valued each 31 March start at 15 months, whereas 24 shows that a column is missing.
    if len(steps) > 1 or min(steps, default=1) < 0 or step not in (3, 6, 12) or numbers[0] >= 2 * step:
        raise InputError(
            _("The development periods {labels} do not follow one another from the first. Give every column.").format(
                labels=", ".join(labels[:12])
            )
        )
    return numbers[0] or step, step


def years_later(day: date, years: int) -> date:
    is_leap_day = (day.month, day.day) == (2, 29) and not calendar.isleap(day.year + years)
    return date(day.year + years, day.month, 28 if is_leap_day else day.day)


def month_end(boundary: int) -> date:
    """The day before the start of this month."""
    return date(boundary // 12, boundary % 12 + 1, 1) - timedelta(days=1)


@dataclass(frozen=True)
class ClosingPeriod:
    """From 1 January to the valuation date. The financial year is the calendar's."""

    end: int  # as `month_boundary` gives it

    @property
    def year(self) -> int:
        return (self.end - 1) // 12

    @property
    def months(self) -> int:
        """Those that the accounts hold."""
        return self.end - 12 * self.year

    @property
    def is_year_end(self) -> bool:
        return self.months == 12

    @property
    def next_quarter_end(self) -> date:
        return month_end(self.end // 3 * 3 + 3)

    @property
    def next_year_end(self) -> date:
        return month_end(self.end // 12 * 12 + 12)


def is_quarter_end(day: date) -> bool:
    return day.month % 3 == 0 and day == month_end(month_boundary(day))
