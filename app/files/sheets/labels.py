"""The labels of origins and development periods, as people write them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from math import gcd

from app.files.sheets.cells import is_total
from app.model.errors import InputError
from app.model.parsing import Cell, cell_text, fold, month_named, parse_date
from app.model.periods import month_of, origin_label, origin_period

_ORIGIN_WORDS = re.compile(
    r"^(?:(?:ay|uy|uw|fy|cy|accident|underwriting|year|origin|origine|annee|exercice|ex|survenance|surv|de|d)"
    r"(?![a-z]) ?)+"
)
_AGE = re.compile(
    r"(?P<before>(?:[a-z]+ ){0,3}?[a-z]*) ?(?:\d+ (?:a |to )?(?=[1-9]))?(?P<number>\d{1,4})(?: 0+)? ?"
    r"(?P<after>(?:e|er|ere|eme|st|nd|rd|th)? ?"
    r"(?:m|mo|mths?|months?|mois|y|yrs?|years?|ans?|annees?|trimestres?|quarters?)?)"
)
# 1T2025, 2e trimestre 2025, T1 25, S2 2025
_PART_OF_YEAR = re.compile(
    r"(?:(?P<before>[1-4])(?:er|e|eme|nd)? ?(?P<word>[tqsh]|trim|trimestre|sem|semestre) ?"
    r"|(?P<letter>[tqsh]|trim|trimestre|semestre) ?(?P<after>[1-4]) )(?P<year>\d\d|\d{4})"
)


@dataclass(frozen=True)
class Age:
    number: int
    words: str  # around the number: the same all along a header


def _label(cell: Cell) -> str:
    """A program that writes 2.023e+03 for a year writes its labels as it writes its amounts."""
    text = cell_text(cell)
    return cell_text(float(text.replace(",", "."))) if re.fullmatch(r"\d(?:[.,]\d+)?[eE]\+?\d\d?", text) else text


@lru_cache(maxsize=4096, typed=True)
def age_of(cell: Cell) -> Age | None:
    """The number in 0, 12 months, N+1 or dev_3."""
    text = re.sub(r"(?<=\d) ?(?:et |and )?(?:\+|plus)$", "", _label(cell))  # the last column is often left open
    if isinstance(cell, date | bool) or len(text) > 40 or re.search(r"^-|^N ?-|[.,]\d*[1-9]|\d[.,]000", text):
        return None
    name = fold(text)
    if re.fullmatch(r"(?:(?:annee|year|exercice|mois|month|trimestre|quarter) )?[nmtaqy]", name):
        return Age(0, f"{name} plus")
    match = _AGE.fullmatch(name)
    if not match or is_total(text):
        return None
    return Age(int(match["number"]), match["before"].strip())


@lru_cache(maxsize=4096, typed=True)
def period_of(cell: Cell) -> str | date | None:
    """A normalised origin, or a date whose period only its neighbours can tell."""
    if isinstance(cell, date):
        return cell
    text = re.sub(r"\s*(?:\*+|\([\da-z]\))$", "", _label(cell))
    if isinstance(cell, bool) or len(text) > 40 or re.match("[<>≤≥]", text):
        return None
    text = re.sub(r"^([12])[\s,.'’](\d{3})(?=$|[.,]0+$)", r"\1\2", text)
    text = re.sub(r"^(\d+)[.,]0+$", r"\1", text)
    if plain := origin_period(text):
        return origin_label(*plain)
    if relative := re.fullmatch(r"(?:N ?(?=-|$))?(-? ?\d{1,3})?", text):
        return str(int((relative[1] or "0").replace(" ", ""))) if text else None
    name = _ORIGIN_WORDS.sub("", fold(text))
    if re.fullmatch(r"\d{1,3}", name):
        return str(int(name)) if name != fold(text) else None
    if part := _PART_OF_YEAR.fullmatch(name):
        letter = "H" if (part["word"] or part["letter"]).startswith(("s", "h")) else "Q"
        name = f"{('20' + part['year'])[-4:]}{letter}{part['before'] or part['after']}"
    if period := origin_period(name.replace(" ", "-")):
        return origin_label(*period)
    if year := financial_year(text):
        return year
    if (named := re.fullmatch(r"([a-z]+) (\d\d|\d{4})", name)) and (month := month_named(named[1])):
        return date(int(named[2]) + (2000 if int(named[2]) < 100 else 0), month, 1)
    try:
        day = parse_date(text)
    except InputError:
        return None
    # An amount of five digits is a spreadsheet's day number too, but hardly one that starts or ends a quarter.
    following = min(day, date.max - timedelta(days=1)) + timedelta(days=1)
    edge = any(one.day == 1 and one.month % 3 == 1 for one in (day, following))
    return None if re.fullmatch(r"\d{5}(?:[.,]\d*)?", text) and not (edge and 1980 <= day.year <= 2060) else day


def financial_year(cell: Cell) -> str | None:
    """The year in which one such as 2020/21 or 2020-2021 ends."""
    years = re.fullmatch(r"((?:19|20)\d\d) (\d\d|\d{4})", _ORIGIN_WORDS.sub("", fold(cell_text(cell))))
    return str(int(years[1]) + 1) if years and str(int(years[1]) + 1).endswith(years[2]) else None


def is_dated(period: str | date | None) -> bool:
    return isinstance(period, date) or (period is not None and origin_period(period) is not None)


def normalised(periods: Collection[str | date]) -> dict[str | date, str]:
    """Dates stand for the years, quarters or months that their spacing shows."""
    days = [period for period in periods if isinstance(period, date)]
    spacing = gcd(12, *(month_of(day) - month_of(days[0]) for day in days))
    months = spacing if spacing in (3, 6, 12) else 1
    return {
        period: origin_label(month_of(period) // months * months, months) if isinstance(period, date) else period
        for period in periods
    }
