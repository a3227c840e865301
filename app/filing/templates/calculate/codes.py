"""What an input's text becomes in an open table: an identifier, or an answer from a closed list."""

import re
from functools import cache

from app.closing.investments.inputs.codes import asset_code
from app.filing.templates.calculate.forms import LineValue, unknown
from app.filing.templates.calculate.layouts import Slot
from app.filing.templates.calculate.values import answer_of
from app.filing.templates.inputs import COUNTERPARTY_CODES, NO_CODE
from app.language import N_
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.parsing import fold

_NOT_AN_ANSWER = unknown(N_("What the input gives is not one of this column's answers. Correct it there."))
_TYPED_CODE = re.compile(r"(?:CUSIP|SEDOL|WKN|BT|BBGID|RIC|FIGI|OCANNA|CAU)/.+")
_ISIN = re.compile(r"[A-Z]{2}[0-9A-Z]{9}\d")
# By folded name. Moody's has several companies in the list, and only version 2.8.2 has the group.
_AGENCIES = {fold(name): "x179" for name in ("S&P", "SP", "Standard & Poor's")}
_AGENCIES |= {fold("Fitch"): "x190", fold("Moody's"): "x177", fold("Moodys"): "x177", fold("Moody's France"): "x150"}


class Answers:
    """Each text is looked up once, as a list of assets repeats it on thousands of lines."""

    def __init__(self, slots: dict[str, Slot]) -> None:
        self._slots = slots
        self.of, self.agency = cache(self._of), cache(self._agency)

    def _of(self, column: str, text: str | None) -> LineValue:
        if not text:
            return None
        try:
            return answer_of(self._slots[column], text).code
        except InputError:
            return _NOT_AN_ANSWER

    def _agency(self, column: str, name: str | None) -> LineValue:
        return self.of(column, _AGENCIES.get(fold(name), name) if name else None)


def asset_identifier(code: str) -> str:
    """With its type. What is not an ISIN, and names no type, is the undertaking's own code."""
    own = asset_code(code)
    if _ISIN.fullmatch(own):
        return f"ISIN/{own}"
    return code.strip() if _TYPED_CODE.fullmatch(code.strip()) else f"CAU/INST/{code.strip()}"


class EntityCodes:
    def __init__(self, closing: Closing) -> None:
        self.rows = {fold(row["name"]): row for row in closing[COUNTERPARTY_CODES].filled()}
        self.of = cache(self._of)

    def _of(self, name: str | None, given: str | None = None) -> str | None:
        """The code that is given beside a name, or else that of the counterparty codes."""
        code = given or self.rows.get(fold(name or ""), {}).get("lei")
        if not code:
            return None
        return (
            NO_CODE
            if fold(code) in ("none", "aucun", fold("no LEI"))
            else "LEI/" + code.strip().upper().removeprefix("LEI/")
        )
