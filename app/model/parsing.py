"""Numbers, dates and names as people type them."""

import math
import re
import unicodedata
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from app.language import _
from app.model.errors import InputError

Cell = str | float | int | bool | date | None

_DASHES = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-"))
_CURRENCY = re.compile(r"[€$£]|euros?|eur", re.IGNORECASE)
_NUMBERS = {
    mark: re.compile(
        rf"(?:[1-9]\d{{0,2}}(?:[ '’{group}]\d{{3}})+|\d+|(?={re.escape(mark)}\d))"
        rf"(?:{re.escape(mark)}\d*)?(?:[eE][-+]?\d{{1,3}})?"
    )
    for mark, group in ((".", ","), (",", "."))
}
_PLAIN = {mark: re.compile(rf"-?[0-9]+(?:[{mark}][0-9]+)?") for mark in ".,"}
_EXCEL_EPOCH = date(1899, 12, 30)
_MONTHS = (
    "january janvier",
    "february fevrier",
    "march mars",
    "april avril",
    "may mai",
    "june juin",
    "july juillet",
    "august aout",
    "september septembre",
    "october octobre",
    "november novembre",
    "december decembre",
)


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """A name without case, accents or punctuation, for matching. N+1 stays apart from N-1."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("+", " plus "))
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_dash(cell: Cell) -> bool:
    """As accounting formats show a zero, and as people mark an empty cell."""
    return isinstance(cell, str) and _CURRENCY.sub("", cell.translate(_DASHES)).strip() in ("-", "--")


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return unicodedata.normalize("NFC", str(cell).strip())


def number_in(text: str, mark: str) -> float | None:
    """The number that `text` spells with this decimal mark, or None."""
    if _PLAIN[mark].fullmatch(text):
        return float(text.replace(",", "."))
    body = " ".join(_CURRENCY.sub("", text.translate(_DASHES)).split())
    bracketed = body.startswith("(") and body.endswith(")")
    body = body[1:-1].strip() if bracketed else body
    percent = body.endswith("%")
    body = body.removesuffix("%").strip()
    negative = bracketed or body.startswith("-") or body.endswith("-")
    if not bracketed:
        body = (body[1:] if body.startswith(("-", "+")) else body.removesuffix("-")).strip()
    if not _NUMBERS[mark].fullmatch(body):
        return None
    digits = re.sub(rf"[^\deE+\-{re.escape(mark)}]", "", body).replace(mark, ".")
    # Decimal keeps "8.3 %" equal to 0.083 to the last bit.
    value = float(Decimal(digits).scaleb(-2)) if percent else float(digits)
    return -value if negative else value


def parse_number(cell: Cell, mark: str | None = None) -> float:
    """Without a decimal mark, either is taken as long as the two do not give different numbers."""
    readings: set[float | None] = set()
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        readings = {float(cell)}
    elif isinstance(cell, str):
        readings = {number_in(cell, candidate) for candidate in mark or ".,"}
    numbers = [number for number in readings if number is not None and math.isfinite(number)]
    if not numbers:
        raise InputError(_("“{text}” is not a number. Correct it or empty the cell.").format(text=cell_text(cell)[:60]))
    if len(numbers) > 1:
        raise InputError(
            _("“{text}” could be a decimal or thousands. Add a decimal digit, or remove the separator.").format(
                text=cell
            )
        )
    return numbers[0]


def month_named(word: str) -> int | None:
    """From an English or French name or its abbreviation."""
    start = fold(word)
    months = [month for month, names in enumerate(_MONTHS, 1) if any(name.startswith(start) for name in names.split())]
    return months[0] if len(months) == 1 and len(start) >= 3 else None


def parse_date(cell: Cell, month_first: bool = False) -> date:
    """ISO, day first, with the month's name, or Excel's day number."""
    if isinstance(cell, datetime):
        return cell.date()
    if isinstance(cell, date):
        return cell
    text = re.sub(r"(?:,?\s+|[T:])\d\d?[:h]\d\d.*$", "", cell_text(cell))
    if serial := re.fullmatch(r"([1-7]\d{4})(?:[.,]\d*)?", text):
        return _EXCEL_EPOCH + timedelta(days=int(serial[1]))
    try:
        return date(*_year_month_day(text, month_first))
    except (ValueError, OverflowError):
        message = _("“{text}” is not a date. Write it as 31/12/2026 or 2026-12-31.")
        raise InputError(message.format(text=text[:60])) from None


def _year_month_day(text: str, month_first: bool) -> tuple[int, int, int]:
    if compact := re.fullmatch(r"((?:19|20|21)\d\d)([01]\d)(\d\d)|(\d\d)(\d\d)(\d{4})", text):
        parts = [part for part in compact.groups() if part]
    else:
        parts = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(?:er|st|nd|rd|th)\b", "", fold(text)))
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first.isalpha() or (month_first and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) not in (2, 4) or len(day) > 2 or (month.isdigit() and len(month) > 2):
        raise ValueError(text)
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    return century + int(year), int(month) if month.isdigit() else month_named(month) or 0, int(day)
