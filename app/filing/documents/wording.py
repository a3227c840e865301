"""How every document rounds and words a number: thousands of euros, whole percents of coverage, and points."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import date

from babel.dates import format_date

from app.language import _, language
from app.model.display import show_number

NO_BREAK = "\N{NO-BREAK SPACE}"
UNIT = "k€"


def rounded(value: float) -> int:
    """Halves go away from zero, as in a spreadsheet."""
    return int(math.copysign(math.floor(abs(value) + 0.5), value))


def number(value: float, decimals: int = 0, signed: bool = False) -> str:
    value = rounded(value * 10**decimals) / 10**decimals
    sign = "\N{MINUS SIGN}" if value < 0 else "+" if signed and value > 0 else ""
    return sign + show_number(abs(value), decimals)


def money(thousands: float, signed: bool = False) -> str:
    return f"{number(thousands, signed=signed)}{NO_BREAK}{UNIT}"


def percent(ratio: float, decimals: int = 1, signed: bool = False) -> str:
    return f"{number(100 * ratio, decimals, signed)}{NO_BREAK}%"


def whole_percents(coverage: float) -> int:
    """A requirement that is not covered never reads 100 %."""
    return min(rounded(100 * coverage), 99) if coverage < 1 else rounded(100 * coverage)


def coverage(ratio: float) -> str:
    return f"{number(whole_percents(ratio))}{NO_BREAK}%"


def points(count: float, signed: bool = False) -> str:
    text = _("{count} point") if abs(rounded(count)) == 1 else _("{count} points")
    if rounded(count) == 0:
        return _("less than one point")
    return text.format(count=number(count, signed=signed)).replace(" ", NO_BREAK)


def elided(sentence: str) -> str:
    return re.sub(f"\\bde 1{NO_BREAK}point\\b", "d’un point", sentence) if language() == "fr" else sentence


def long_date(day: date) -> str:
    text = format_date(day, "d MMMM y", locale=language())
    is_first = day.day == 1 and language() == "fr"
    return (text.replace("1", "1er", 1) if is_first else text).replace(" ", NO_BREAK, 1)


def listed(items: Iterable[str]) -> str:
    *others, last = list(items) or [""]
    return _("{others} and {last}").format(others=", ".join(others), last=last) if others else last


def quoted(name: object) -> str:
    return _("“{name}”").format(name=name)


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def amount_against(now: float, before: float, when: str) -> str:
    """The clause that follows an amount. The change is that of the rounded amounts, which the reader can check."""
    change = rounded(now) - rounded(before)
    size = money(abs(change))
    if rounded(before) > 0 and now >= 0:
        size += f" ({percent(change / rounded(before), signed=True)})"
    return _against(money(before), when, size, change)


def coverage_against(now: float, before: float, when: str) -> str:
    change = whole_percents(now) - whole_percents(before)
    return _against(coverage(before), when, points(abs(change)), change)


def _against(before: str, when: str, size: str, change: float) -> str:
    if change > 0:
        text = _(", against {before} {when}, a rise of {size}")
    elif change < 0:
        text = _(", against {before} {when}, a fall of {size}")
    else:
        text = _(", the same as {when}")
    return text.format(before=before, when=when, size=size)


def explained(change: float, causes: Sequence[tuple[str, float]], in_points: bool = False) -> str:
    """The two main causes of a change, and the main one that worked against it. Each is a noun with its article."""
    largest = max((abs(size) for _name, size in causes), default=0)
    material = [(name, size) for name, size in causes if rounded(size) and abs(size) >= largest / 10]
    material.sort(key=lambda cause: -abs(cause[1]))

    def named(sign: float, most: int) -> str:
        show = points if in_points else money
        return listed([f"{name} ({show(size, signed=True)})" for name, size in material if size * sign > 0][:most])

    if not rounded(change):
        if not (named(1, 2) and named(-1, 2)):
            return ""
        text = _("This stability hides opposite effects: {rises} on one side, {falls} on the other.")
        return text.format(rises=named(1, 2), falls=named(-1, 2))
    main, opposite = named(change, 2), named(-change, 1)
    if not main:
        return ""
    text = _("The rise is mainly due to {causes}.") if change > 0 else _("The fall is mainly due to {causes}.")
    against = _("It is partly offset by {cause}.").format(cause=opposite) if opposite else ""
    return sentences(text.format(causes=main), against)
