"""Numbers, dates and names as people type them."""

import math
import re
import unicodedata
from datetime import date, datetime, timedelta
from decimal import Decimal

from app.closing.errors import InputError
from app.language import _

Cell = str | float | int | bool | date | None

_DASHES = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}", "-"))
_CURRENCY = re.compile(r"[€$£]|euros?|eur", re.IGNORECASE)
_NUMBERS = {
    mark: re.compile(
        rf"(?:[1-9]\d{{0,2}}(?:[ '’{group}]\d{{3}})+|\d+|(?={re.escape(mark)}\d))"
        rf"(?:{re.escape(mark)}\d*)?(?:[eE][-+]?\d{{1,3}})?"
    )
    for mark, group in ((".", ","), (",", "."))
}
_EXCEL_EPOCH = date(1899, 12, 30)


def fold(text: str) -> str:
    """A name without case, accents or punctuation, for matching. N+1 stays apart from N-1."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("+", " plus "))
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return unicodedata.normalize("NFC", str(cell).strip())


def number_in(text: str, mark: str) -> float | None:
    """The number that `text` spells with this decimal mark, or None."""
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


def parse_date(cell: Cell) -> date:
    """ISO, day first, or Excel's day number."""
    if isinstance(cell, datetime):
        return cell.date()
    if isinstance(cell, date):
        return cell
    text = re.sub(r"[ T]\d\d?:\d\d.*$", "", cell_text(cell))
    if re.fullmatch(r"[2-7]\d{4}", text):
        return _EXCEL_EPOCH + timedelta(days=int(text))
    for layout in ("%Y-%m-%d", "%d-%m-%Y", "%d-%m-%y", *(["%Y%m%d"] if len(text) == 8 else [])):
        try:
            return datetime.strptime(re.sub(r"[/.]", "-", text), layout).date()
        except ValueError:
            continue
    raise InputError(_("“{text}” is not a date. Write it as 31/12/2026 or 2026-12-31.").format(text=text[:60]))
