"""From a postcode, a département or a country to the region and zone of Annex IX, and the zones' tables."""

import re
from functools import cache, lru_cache

import numpy as np

from app.bundled import RESOURCES
from app.engine.arrays import Amounts
from app.engine.capital.catastrophe.natural import FRANCE, Annexes
from app.model.parsing import fold

FRENCH_ZONES = 95
UNPLACED = (FRANCE, 0)
_CORSICA, _MONACO, _ANDORRA = 20, 6, 9

# The longest beginning wins: Saint Martin and Saint Barthélemy have postcodes of Guadeloupe.
_OVERSEAS = {
    **dict.fromkeys(("97150", "9705", "978"), "MF"),
    **dict.fromkeys(("97133", "9709", "977"), "BL"),
    **dict.fromkeys(("974", "9774", "9777", "9778", "9780", "9781", "9782", "9783", "9784", "9785", "9786"), "RE"),
    **{"97801": "MF", "971": "GP", "972": "MQ", "973": "GF", "975": "PM", "976": "YT"},
    **{"984": "TF", "986": "WF", "987": "PF", "988": "NC"},
}
_NAMES = {
    **{"france": FRANCE, "guadeloupe": "GP", "martinique": "MQ", "saint martin": "MF", "guyane": "GF", "mayotte": "YT"},
    **{"reunion": "RE", "la reunion": "RE", "monaco": "MC", "andorre": "AD", "andorra": "AD", "belgique": "BE"},
    **{"luxembourg": "LU", "suisse": "CH", "allemagne": "DE", "italie": "IT", "espagne": "ES"},
    **{"uk": "GB", "el": "GR", "li": "CH"},
}


def country(text: str) -> str | None:
    name = fold(text)
    return _NAMES.get(name) or (name.upper() if re.fullmatch(r"[a-z]{2}", name) else None)


@lru_cache(maxsize=50_000)
def locate(text: str) -> tuple[str, int]:
    """The region and the zone. Zone 0 is unknown, and is the only one outside mainland France."""
    if code := country(text):
        return {"MC": (FRANCE, _MONACO), "AD": (FRANCE, _ANDORRA)}.get(code, (code, 0))
    # A label may follow the code, as in “33 Gironde”, and a space may split it, as in “33 000”.
    match = re.fullmatch(r"(?:fr? ?)?(0?2[ab](?:\d{3})?|\d\d? \d{3}|\d+|ad ?\d{3})(?: \D.*)?", fold(text))
    if not match:
        return (FRANCE, _CORSICA) if fold(text) in ("corse", "corsica") else UNPLACED
    code = match[1].replace(" ", "")
    if not code.isdigit():
        return FRANCE, _ANDORRA if code.startswith("ad") else _CORSICA
    if len(code) in (3, 5):
        if start := max((start for start in _OVERSEAS if code.startswith(start)), key=len, default=None):
            return _OVERSEAS[start], 0
        if code.startswith("980"):
            return FRANCE, _MONACO
    # Excel drops the zero of 01000, and some systems pad a département to three digits.
    zone = int(code) // 1000 if len(code) in (4, 5) else int(code)
    return (FRANCE, zone) if len(code) <= 5 and 1 <= zone <= FRENCH_ZONES else UNPLACED


@cache
def _french_zones(peril: str) -> tuple[Amounts, Amounts]:
    table = np.loadtxt(RESOURCES / "catastrophe" / f"france_{peril}.csv", delimiter=",", skiprows=1, encoding="utf-8")
    return table[:, 1], table[:, 2:]


@cache
def _region_pairs(peril: str) -> dict[tuple[str, str], float]:
    text = (RESOURCES / "catastrophe" / f"regions_{peril}.csv").read_text(encoding="utf-8")
    (_corner, *codes), *rows = (line.split(",") for line in text.split())
    return {(row[0], code): float(cell) for row in rows for code, cell in zip(codes, row[1:], strict=True)}


def _regions(peril: str, codes: list[str]) -> Amounts:
    """A region that the annex does not list is independent of the others."""
    pairs = _region_pairs(peril) if len(codes) > 1 else {}
    return np.array([[pairs.get((first, second), float(first == second)) for second in codes] for first in codes])


ANNEXES = Annexes(_french_zones, _regions)
