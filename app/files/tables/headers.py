"""Which of a row's headers name a column."""

import re
from collections.abc import Mapping
from difflib import SequenceMatcher
from functools import cache, lru_cache

from app.files.sheets.cells import is_error
from app.language import in_every_language
from app.model.fields import Field, Rate
from app.model.parsing import fold

OWN_NAME, ALIAS, LOOSE, UNNAMED = range(4)

_UNIT = re.compile(r"\s*(?:\(.*\)|\[.*\]|(?:\b(?:en|in) )?(?:%|\b[kKM]?(?:EUR|eur|euros?)|[kKM]?€)|\*+)\s*$")
_PLAIN_UNIT = re.compile(r"(?:(?:en|in|d|of|[km]|[km]?eur|[km]?euros?|milliers|millions|thousands|000|\d)\b ?)*")
_SMALL_WORDS = {"de", "du", "des", "d", "la", "le", "l", "of", "the"}
_ALIKE = 0.85
YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_SHARE = re.compile(r"\s*(?:en )?%\s*\w")


def is_help(header: str) -> bool:
    return header.startswith("#") and not is_error(header)


def from_year(header: str, year: int | None) -> str:
    """In the closing of 2026, “Cotisations 2025” is “Cotisations N-1”."""
    return YEAR.sub(lambda found: f"N{int(found[0]) - year:+d}".removesuffix("+0"), header) if year else header


def _bare(name: str) -> str:
    """Without small words, plurals or spaces."""
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name)).split()
    return "".join(word.removesuffix("s") if len(word) > 3 else word for word in words if word not in _SMALL_WORDS)


@cache
def _bare_names(column: Field) -> set[str]:
    names = (column.key, *column.aliases, *in_every_language(column.label), *column.loose_names)
    return set(map(_bare, names)) - {""}


@lru_cache(maxsize=4096)
def _forms(header: str) -> tuple[str, str]:
    return fold(header), _bare(_UNIT.sub("", header))


@lru_cache(maxsize=65536)
def closeness(column: Field, header: str) -> int:
    if is_help(header) or len(header) > 100:
        return UNNAMED
    if _SHARE.match(header) and not isinstance(column, Rate):  # “% actif” is no asset, nor “% nominal” a nominal
        return UNNAMED
    folded, bare = _forms(header)
    if type(column) is Field and folded == fold(column.key):
        return OWN_NAME  # “segment” wins over “branche”, whereas two columns of amounts leave a doubt
    return ALIAS if column.is_named(header) else LOOSE if {bare, _bare(header)} & _bare_names(column) else UNNAMED


def is_qualified(column: Field, header: str) -> bool:
    """It names the column only without its brackets, and they hold more than a unit: “Premiums (net)”."""
    inside = re.search(r"[(\[](.*)[)\]]", header)
    if not inside or closeness(column, header) != LOOSE or _bare(header) in _bare_names(column):
        return False
    return not _PLAIN_UNIT.fullmatch(fold(inside[1]))


def columns_named(column: Field, headers: Mapping[int, str], degree: int) -> list[int]:
    return [index for index, header in headers.items() if closeness(column, header) == degree]


def is_misspelt(column: Field, header: str) -> bool:
    """N-2 is no misspelling of N-1."""
    bare = _forms(header)[1]
    alike = (name for name in _bare_names(column) if re.findall(r"\d", name) == re.findall(r"\d", bare))
    return any(SequenceMatcher(None, name, bare).ratio() >= _ALIKE for name in alike)
