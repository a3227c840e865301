"""What the names and the titles of a sheet suggest: its date, its kind of triangle, its segment."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from itertools import takewhile
from pathlib import PurePath

from app.files.sheets.cells import is_words
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import filled, top_rows
from app.model.errors import InputError
from app.model.parsing import cell_text, fold, parse_date

NOT_CLAIMS = "other"  # as a kind of triangle: premiums or ratios, which develop as claims do

_MOST_TITLES = 6
_DAY = re.compile(r"(?<!\d)(?:\d\d?[-/._ ](?:\d\d|[^\W\d_]{3,9}\.?)[-/._ ]\d{4}|\d{4}[-_]\d\d[-_]\d\d|\d{8})(?!\d)")
_PERIOD = re.compile(
    r"(?:19|20)\d\d(?:[01]\d(?:\d\d)?)?|\d{4}(?:19|20)\d\d|(?:20\d\d)?[tq][1-4](?:20\d\d)?|[1-4]t(?:20\d\d)?|v\d+"
)
# The first that is found prevails: “nombre de sinistres réglés” is a count, and “paiements et provisions” a charge.
_KINDS = {
    NOT_CLAIMS: r"(?<!et )(?:cotisations?|primes?|premiums?)|ratios?|facteurs?|factors?|coefficients?|cedes?|ceded",
    "counts": r"nombres?|nb|counts?|numbers?",
    "recoveries": r"(?<!de )(?<!of )(?:recours|recoveries|salvage)",
    "incurred": r"incurred|reported|charges?|psap|provisions?|case reserves?|outstanding",
    "paid": r"paid|payments?|reglements?|paiements?|payee?s?|reglee?s?|versee?s?|prestations|remboursements?|cadences?",
}
_FILLER = re.compile(
    r"triangles?|(?:feuil|feuille|sheet|tableau|table|classeur|book)\d*|sinistres?|claims?|loss(?:es)?|donnees|data"
    r"|cumul\w*|increment\w*|liquidation|extraction|export|listing|bruts?|gross|de|des|du|d|au|of|par|en"
)


def titles(sheet: Sheet) -> list[str]:
    """The lone texts above the table."""
    rows = (list(filled(sheet.cells[row]).values()) for row in top_rows(sheet, _MOST_TITLES))
    above = takewhile(lambda cells: len(cells) < 3, rows)
    return [" ".join(map(cell_text, cells)) for cells in above if is_words(cells[0])]


def clues(sheet: Sheet) -> tuple[str, str, str]:
    """From the nearest to the farthest: the sheet's name, its titles, the file's name."""
    return sheet.name if sheet.workbook else "", " | ".join(titles(sheet)), PurePath(sheet.file).stem


def closing_date(sheet: Sheet) -> date | None:
    """The latest end of a quarter that it names. Any other day is rather that of a meeting or of the export."""
    for text in clues(sheet):
        days = []
        for written in _DAY.findall(text):
            with suppress(InputError):
                days.append(parse_date(written))
        if ends := [day for day in days if day.year < date.max.year and _ends_a_quarter(day)]:
            return max(ends)
    return None


def _ends_a_quarter(day: date) -> bool:
    return day.month % 3 == 0 and (day + timedelta(days=1)).day == 1


def triangle_kind(sheet: Sheet) -> str | None:
    for text in map(fold, clues(sheet)):
        for kind, words in _KINDS.items():
            if re.search(rf"\b(?:{words})\b", text):
                return kind
    return None


def segment_named(sheet: Sheet, names: Iterable[str]) -> str:
    """The one of `names` that the sheet bears. “Santé collective” prevails over “Santé”."""
    folded = {f" {fold(name)} ": name for name in names if fold(name)}
    for text in clues(sheet):
        found = [one for one in folded if one in f" {fold(text)} "]
        whole = [one for one in found if not any(one != other and one in other for other in found)]
        if len(whole) == 1:
            return folded[whole[0]]
    return ""


def own_name(sheet: Sheet) -> str:
    """What is left of its name, or of its file's, without the dates and the words that any triangle may bear."""
    name, _titles, stem = clues(sheet)
    for text in (name, stem):
        words = [word for word in re.findall(r"[^\W_]+", _DAY.sub(" ", text)) if not _is_common(fold(word))]
        if words:
            return " ".join(words)
    return ""


def _is_common(word: str) -> bool:
    kinds = (words for kind, words in _KINDS.items() if kind != NOT_CLAIMS)
    return bool(_PERIOD.fullmatch(word) or _FILLER.fullmatch(word) or any(re.fullmatch(one, word) for one in kinds))


def undated(name: str) -> list[str]:
    """The words of a name that stay from one closing to the next."""
    return [word for word in fold(_DAY.sub(" ", name)).split() if not _PERIOD.fullmatch(word)]
