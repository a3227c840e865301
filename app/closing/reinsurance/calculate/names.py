"""Several names in one cell."""

import re
from collections.abc import Iterable

from app.model.parsing import fold

_SEPARATOR = "[+;,]"


def listed(text: str, known: Iterable[str]) -> list[str]:
    """The names in a cell, with + , or ; between them. A known name stays whole, even if it holds one of those.

    The reading that leaves the fewest names unknown wins, then the one with the fewest names.
    """
    names = {_spelling(name) for name in known}
    pieces = re.split(f"({_SEPARATOR})", text)
    readings: list[tuple[int, int, list[str]]] = [(0, 0, [])]  # of the first so many words
    for last in range(len(pieces) // 2 + 1):
        found = []
        for first, (unknown, count, before) in enumerate(readings):
            name = "".join(pieces[2 * first : 2 * last + 1]).strip()
            if (is_known := _spelling(name) in names) or first == last:
                found.append((unknown + bool(name and not is_known), count + 1, [*before, name]))
        readings.append(min(found, key=lambda reading: reading[:2]))
    return [name for name in readings[-1][2] if name]


def _spelling(name: str) -> tuple[str, ...]:
    """Folded, but with its separators: “Auto, MRH” is not “Auto MRH”."""
    pieces = re.split(f"({_SEPARATOR})", name)
    return tuple(piece if index % 2 else fold(piece) for index, piece in enumerate(pieces))
