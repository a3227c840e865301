"""Numbers and dates as the user's language writes them."""

import re
from datetime import date

from app.language import _, language

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_FRENCH = str.maketrans({",": "\N{NO-BREAK SPACE}", ".": ","})


def decimal_mark() -> str:
    return "," if language() == "fr" else "."


def show_number(value: float, decimals: int = 0) -> str:
    return _localised(f"{value:z,.{decimals}f}")


def show_amount(value: float) -> str:
    return show_number(value, amount_decimals(value))


def amount_decimals(largest: float) -> int:
    """Whole units, unless the amounts are so small that this would hide them."""
    return 0 if abs(largest) >= 1000 or largest == 0 else 2


def show_percent(value: float, decimals: int = 1) -> str:
    return show_number(100 * value, decimals) + "\N{NO-BREAK SPACE}%"


def show_exactly(value: float, grouped: bool = True) -> str:
    """Every digit that was typed, without the noise of binary fractions."""
    text = f"{float(f'{value:.15g}'):{',' if grouped else ''}}".removesuffix(".0")
    return _localised(f"{value:.15f}".rstrip("0").rstrip(".") if "e-" in text else text)


def show_date(day: date) -> str:
    return f"{day:%d/%m/%Y}" if language() == "fr" else day.isoformat()


def as_text(text: str) -> str:
    """Users' text for a CSV file or the clipboard, marked so that a spreadsheet will not run it as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def from_text(text: str) -> str:
    """The inverse of `as_text`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _localised(text: str) -> str:
    return text.translate(_FRENCH) if language() == "fr" else text


def show_article(article: str) -> str:
    """A reference to Regulation 2015/35, or to the directive where it says so."""
    return article.replace("Annex", _("Annex"))
