"""Case reserves that are kept beside the payments, and the incurred claims that the two make."""

import re
from dataclasses import replace

from app.files.messages import ReadingNotices
from app.files.reading import Reading
from app.files.sheets.cells import is_number, is_words
from app.files.sheets.sheet import Sheet, chosen_range
from app.files.tables.columns import filled
from app.files.triangles.entries import is_long
from app.files.triangles.shapes import accumulated, restated
from app.language import _
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.tables import TriangleTable

_RESERVES = re.compile(
    r"\b(?:psap|rap|case reserves?|outstanding|provisions? dossiers?|(?:sinistres|restes?) a payer)\b"
)
_OTHER_AMOUNTS = re.compile(r"\b(?:charges?|incurred|reported|plus|paid|payes|regles|reglements|paiements)\b")
_TITLE_ROWS = 4


def named_as_reserves(sheet: Sheet, reading: Reading) -> str:
    """The words by which a grid's title, else its sheet or its file, says that it holds case reserves alone."""
    if is_long(sheet, reading):
        return ""
    start = chosen[0].start if (chosen := chosen_range(reading)) else 0
    rows = range(start, len(sheet.cells))
    top = next((row for row in rows if sum(map(is_number, sheet.cells[row])) > 1), start)
    cells = (cell for row in sheet.cells[max(top - _TITLE_ROWS, 0) : top + 1] for cell in filled(row).values())
    for texts in ([str(cell) for cell in cells if is_words(cell)], [sheet.name], [sheet.file]):
        if any(_OTHER_AMOUNTS.search(fold(text)) for text in texts):
            break
        if found := [text for text in texts if _RESERVES.search(fold(text))]:
            return " ".join(found[0].split())[:60]
    return ""


def holds_reserves(sheet: Sheet, kind: str, reading: Reading) -> bool:
    """Whether a sheet that is given for incurred claims holds case reserves. It asks if its headings say so."""
    stated, words = reading.option("incurred_as"), named_as_reserves(sheet, reading)
    if words and kind == "paid":
        reading.note(ReadingNotices.reserves_as_payments, words=words)
    if words and kind == "incurred" and stated is None:
        text = _("The headings say “{words}”. Say whether the payments are included.").format(words=words)
        raise reading.question("incurred_as", text)
    return kind == "incurred" and stated == "case_reserves"


def incurred_from(
    paid: TriangleTable | None, reserves: TriangleTable, form: str | None, reading: Reading
) -> TriangleTable:
    """In the `form` of the payments. A reserve is a balance whatever that is, and an empty one is zero."""
    if paid is None:
        raise InputError(_("Case reserves are added to the paid triangle. Give that one first."), reading.place)
    balances = dict(zip(reserves.origins, reserves.amounts, strict=True))
    payments = accumulated(paid) if form == "incremental" else paid
    rows = []
    for origin, amounts in zip(paid.origins, payments.amounts, strict=True):
        own = [*balances.pop(origin, ()), *[None] * len(amounts)]
        cells = zip(amounts, own, strict=False)
        rows.append(tuple(None if amount is None else amount + (reserve or 0.0) for amount, reserve in cells))
    if balances or _last_diagonal(reserves, paid) != _last_diagonal(payments, paid):
        text = _("The case reserves and the payments do not have the same origins and last diagonal. Check both.")
        raise InputError(text, reading.place)
    reading.note(ReadingNotices.incurred_from_reserves)
    incurred = replace(paid, amounts=tuple(rows), file=reserves.file)
    return restated(incurred, "incremental") if form == "incremental" else incurred


def _last_diagonal(triangle: TriangleTable, paid: TriangleTable) -> list[int]:
    """The known cells of the newest origin of the payments, which has had no time to run off."""
    own = dict(zip(triangle.origins, triangle.amounts, strict=True)).get(paid.origins[-1], ())
    return [column for column, cell in enumerate(own) if cell is not None][-1:]
