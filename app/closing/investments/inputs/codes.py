"""Ratings, countries and currencies, as asset managers write them."""

import re
import tomllib
from functools import cache, lru_cache
from typing import Any

from app.bundled import RESOURCES
from app.engine.capital.market.portfolio import UNRATED
from app.model.parsing import fold

WORST_STEP = 6
EURO = "EUR"
CENTRAL_GOVERNMENT = ("11", "15", "17")  # categories of the CIC

_CURRENCY_NAMES = {
    **dict.fromkeys(("€", "EURO", "EUROS"), EURO),
    **dict.fromkeys(("$", "US$", "$US", "DOLLAR", "DOLLARS"), "USD"),
    **dict.fromkeys(("£", "GBX"), "GBP"),
}

# A provisional, unsolicited or structured rating, or one under watch, is the same rating.
_QUALIFIERS = re.compile(r"\((?:P|SF|U|EXP)\)|\*.*|(?<=[-+\dABC])(?:U|SF|PI)$")
_NOTCH = re.compile(r"(?:[-+123]|\(?(?:HIGH|LOW|H|L)\)?)$")


@cache
def _lists() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "rules" / "classification.toml").read_text(encoding="utf-8"))


@cache
def _steps(scale: str) -> dict[str, int]:
    return {rating: int(step) for step, ratings in _lists()[scale].items() for rating in ratings}


@lru_cache(maxsize=4096)
def credit_step(*cells: str | None) -> int | None:
    """Article 4(4): of two ratings the worse, of more the second best. None if one of them is not understood."""
    steps = []
    for cell in cells:
        text = "".join((cell or "").upper().translate(str.maketrans("É–−", "E--")).split())
        for rating in re.split(r"[/;|]", re.sub(r"\bN/[AR]\b|/\*", "*" if "/*" in text else "NR", text)):
            rating = _QUALIFIERS.sub("", rating)
            if rating and rating not in _lists()["unrated"]:
                step = _steps("short_term").get(rating, _steps("long_term").get(_NOTCH.sub("", rating)))
                if step is None:
                    return None
                steps.append(step)
    return sorted(steps)[:2][-1] if steps else UNRATED


@lru_cache(maxsize=4096)
def split_cic(cell: str) -> tuple[str, str]:
    """The country of listing, which may be left out, and the category. Both are empty for what is no CIC."""
    match = re.fullmatch(r"([A-Z]{2})?([0-9A-F][0-9])", re.sub(r"[\s#]", "", cell).upper())
    return (match[1] or "", match[2]) if match else ("", "")


@lru_cache(maxsize=4096)
def asset_code(cell: str) -> str:
    """Without the type of code that the templates put before an ISIN."""
    return re.sub(r"(?i)^ISIN ?[/:] ?", "", cell.strip()).upper()


@lru_cache(maxsize=4096)
def currency_code(cell: str) -> str:
    code = cell.strip().upper()
    return _CURRENCY_NAMES.get(code, code)


@cache
def own_currencies(country: str) -> frozenset[str]:
    """Of a state of the EEA, and of no other."""
    return frozenset(currency for currency, states in _lists()["eea"].items() if country in states)


def is_developed_market(country: str) -> bool:
    return bool(own_currencies(country)) or country in _lists()["oecd"]


@cache
def _countries() -> dict[str, str]:
    return {fold(name): code for code, names in _lists()["countries"].items() for name in names}


def issuer_country(country: str | None, code: str | None) -> str:
    """As given, or from an ISIN. Codes that start with X are international."""
    if country:
        return _countries().get(fold(country), country.upper() if re.fullmatch("[A-Za-z]{2}", country) else "")
    return code[:2] if code and re.fullmatch(r"[A-WYZ][A-Z][0-9A-Z]{9}\d", code) else ""


def is_listing_centre(country: str) -> bool:
    return country in _lists()["listing_centres"]


def lists_authorities(country: str) -> bool:
    """Whether some of this state's regions and local authorities count as the state itself."""
    return country in _lists()["authorities"]


def mentions(text: str, words: str) -> bool:
    """Whether the text holds one of the words of this list of `classification.toml`."""
    padded = f" {fold(text)} "
    return any(word in padded for word in _words(words))


@cache
def _words(path: str) -> tuple[str, ...]:
    name, _dot, country = path.partition(".")
    return tuple(f" {fold(word)} " for word in (_lists()[name].get(country, ()) if country else _lists()[name]))
