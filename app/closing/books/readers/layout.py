"""Which columns of a sheet hold the accounts and their balances, or the entries of a ledger."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from app.closing.books.inputs import TRIAL_BALANCE
from app.files.reading import Reading
from app.files.sheets.cells import is_number
from app.files.sheets.sheet import Sheet, column_index, column_letter
from app.files.tables.columns import NO_COLUMN, Layout, headers_of, top_rows
from app.files.tables.headers import is_help
from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import Amount, Day, Field
from app.model.parsing import cell_text, fold, parse_date

FIELDS = (
    *TRIAL_BALANCE.columns,
    Amount("balance", N_("Signed balance"), N_("In place of the debit and the credit.")),
    Field("side", N_("Side"), N_("D or C, where one column holds both.")),
    Day("entry_date", N_("Date of the entry"), N_("Only in a ledger.")),
)

_NUMBER = r"(?:n|no|num|numero|code|number|nb|id)"
_ACCOUNT = r"(?:comptes?|cpte?|accounts?|acct)(?: (?:general|generaux|comptable|gl))?"
_NAME = r"(?:intitules?|libelles?|lib|designation|nom|label|name|description|title)"
_NUMBERED = rf"(?:{_NUMBER} ?(?:d[eu] )?)?(?:gl )?{_ACCOUNT}(?: ?{_NUMBER})?"
# Each column's patterns, the most telling first.
_NAMES = {
    "account": (_NUMBERED, rf"{_NUMBERED} (?:et )?{_NAME}", _NUMBER),
    "label": (rf"{_NAME} ?(?:d[eu]s? )?{_ACCOUNT}|{_ACCOUNT} ?{_NAME}", _NAME),
    "side": (r"sens(?: du)?(?: solde)?|d c|dc|side|dr cr",),
    "entry_date": (r"ecriture ?date|date (?:d |de l )?ecriture|date comptable|(?:entry|posting) date", "date"),
}
_SIDES = {
    "debit": re.compile(r"\b(?:debits?|debiteurs?|deb|dr)\b|^(?:solde )?d$"),
    "credit": re.compile(r"\b(?:credits?|crediteurs?|cred|cr)\b|^(?:solde )?c$"),
}
_SIGNED = re.compile(r"\b(?:soldes?|balance|montant|amount|net)\b|^(?:exercice )?(?:n|(?:\d\d \d\d )?20\d\d)$")
_FOREIGN = re.compile(r"devise|currency|variation|ecart|budget|\bn [12]\b|precedent|previous|prior")
_STAGES = {
    "opening": re.compile(
        r"nouveau|ouverture|initia|debut|anterieur|\breports?\b|opening|\b(?:an|ran)\b|\b0?1 0?1 20\d\d"
    ),
    "closing": re.compile(r"solde|balance|closing|cloture|\bfin(?:al)?\b"),
    "movement": re.compile(r"mouvement|\bmvts?\b|period|movement"),
    "total": re.compile(r"cumul|tota"),
}
_DATE = r"\d\d?[/.-]\d\d?[/.-]\d{2,4}|\d{4}-\d\d-\d\d|\d\d? [^\W\d]+ \d{4}"

AmountColumns = Mapping[str, int]  # debit and credit, or balance


@dataclass(frozen=True)
class BooksLayout(Layout):
    opening: AmountColumns | None = None  # to add, where the file gives movements and no closing balance
    rivals: tuple[int, ...] = ()  # columns that could as well be the balance

    @property
    def is_ledger(self) -> bool:
        return "entry_date" in self.columns

    @property
    def is_complete(self) -> bool:
        return "account" in self.columns and ("balance" in self.columns or {"debit", "credit"} <= self.columns.keys())


def _folded(header: str) -> str:
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header.replace("°", " ").replace("º", " ")))


def find_layout(sheet: Sheet, reading: Reading) -> BooksLayout:
    """The first row that names an account and its amounts, or else the best attempt. It never fails."""
    best = BooksLayout(fields=FIELDS)
    for row in top_rows(sheet):
        headers = headers_of(sheet, row)
        if len(headers) < 2 or sum(map(is_number, headers.values())) > 2:
            continue
        below = headers_of(sheet, row + 1) if row + 1 < len(sheet.cells) else {}
        is_double = sum(bool(_side(_folded(text))) for text in below.values()) > 1
        if is_double and not any(map(is_number, below.values())):
            layout = _layout(sheet, row + 1, _joined(headers, below), reading)
        else:
            layout = _layout(sheet, row, headers, reading)
        if layout.is_complete:
            return layout
        if best.header_row is None or len(layout.columns) > len(best.columns):
            best = layout
    return best


def _side(words: str) -> str:
    named = [side for side, pattern in _SIDES.items() if pattern.search(words)]
    return named[0] if len(named) == 1 else ""


def _joined(above: Mapping[int, str], below: Mapping[int, str]) -> dict[int, str]:
    """A merged cell such as Solde stands over both Débit and Crédit."""
    joined = {}
    for column in sorted(above.keys() | below.keys()):
        is_second = _side(_folded(below.get(column, ""))) == "credit" and column not in above
        over = above.get(column - 1, "") if is_second else above.get(column, "")
        is_title = column in below and not _side(_folded(below[column])) and len(over.split()) > 2
        joined[column] = below[column] if is_title else f"{over} {below.get(column, '')}".strip()
    return joined


def _layout(sheet: Sheet, row: int, headers: Mapping[int, str], reading: Reading) -> BooksLayout:
    words = {column: _folded(text) for column, text in headers.items() if not is_help(text)}
    columns: dict[str, int] = {}
    for key, patterns in _NAMES.items():
        named = (column for one in patterns for column in words if re.fullmatch(one, words[column]))
        columns |= {key: column} if (column := next(named, None)) is not None else {}
    sets: dict[tuple[str, str, bool], dict[str, int]] = {}  # by stage, year, and whether it is one signed column
    rivals = []
    for column, text in words.items():
        side = _side(text) or ("balance" if _SIGNED.search(text) else "")
        if side and column not in columns.values() and not _FOREIGN.search(text):
            stage = next((name for name, pattern in _STAGES.items() if pattern.search(text)), "")
            year = "".join(re.findall(r"\b20\d\d\b", text)[-1:])
            if sets.setdefault((stage, year, side == "balance"), {}).setdefault(side, column) != column:
                rivals.append(column)
    whole = {key: own for key, own in sets.items() if len(own) == (1 if key[2] else 2)}
    is_ledger = "entry_date" in columns
    order = ("", "movement", "total") if is_ledger else ("closing", "total", "", "movement")
    has_pair = any(not is_signed and stage != "opening" for stage, _year, is_signed in whole)
    if has_pair and "side" not in columns:  # beside debits and credits, a balance may come without its sign
        whole = {key: own for key, own in whole.items() if not key[2] or _is_signed(sheet, row, own["balance"])}
    years = {year for _stage, year, _is_signed in whole}
    latest = str(reading.year) if str(reading.year) in years else max(years, default="")
    # Beside columns without a year, a dated one may be the year before.
    kept = {""} if "" in years and reading.year and latest < str(reading.year) else {"", latest}
    current = (key for key in whole if key[0] in order and key[1] in kept)
    ranked = sorted(current, key=lambda key: (order.index(key[0]), bool(key[1]), key[2]))
    opening = None
    if ranked:
        columns |= whole[ranked[0]]
        if ranked[0][0] in ("", "movement") and not is_ledger:
            opening = next((own for key, own in whole.items() if key[0] == "opening"), None)
        rivals = [one for one in rivals if words[one] in (words[own] for own in whole[ranked[0]].values())]
    stated = {one.key: name for one in FIELDS if (name := reading.stated(f"column.{one.key}")) is not None}
    if given := {key for key in ("debit", "credit", "balance") if stated.get(key, NO_COLUMN) != NO_COLUMN}:
        others = ("debit", "credit") if "balance" in given else ("balance",)
        columns, opening, rivals = {key: one for key, one in columns.items() if key not in others}, None, []
        if "debit" in given and "credit" not in stated and re.fullmatch(r"[A-Z]{1,2}", stated["debit"]):
            beside = column_index(stated["debit"]) + 1
            columns |= {"credit": beside} if _side(words.get(beside, "")) == "credit" else {}
    for key, text in stated.items():
        columns.pop(key, None)
        found = [column for column, header in headers.items() if fold(header) == fold(text)]
        if found or re.fullmatch(r"[A-Z]{1,2}", text):
            columns[key] = found[0] if found else column_index(text)
    rows = tuple(range(row + 1, len(sheet.cells)))
    layout = BooksLayout(row, headers, columns, rows, FIELDS, opening=opening)
    return replace(layout, rivals=tuple(rivals) if ranked else ())


def _is_signed(sheet: Sheet, header_row: int, column: int) -> bool:
    cells = (cell_text(sheet.cell(row, column)) for row in range(header_row + 1, len(sheet.cells)))
    return any(re.search(r"[-−(]\s*\d|\d\s*(?:-|C|CR)$", text) for text in cells)


def check_layout(layout: BooksLayout, reading: Reading) -> None:
    place = reading.place.at((layout.header_row or 0) + 1)
    if not layout.is_complete:
        text = _(
            "No row of headers names the accounts and their amounts. "
            "The books need a column of accounts, with debits and credits or with a signed balance."
        )
        raise InputError(text, place)
    if layout.rivals:
        key = "balance" if "balance" in layout.columns else "debit"
        found = [layout.columns[key], *(one for one in layout.rivals if layout.heading(one) == layout.title(key))]
        answers = {column_letter(one): f"{column_letter(one)} · {layout.heading(one)}" for one in found}
        text = _("Several columns could be “{name}”. Choose one.").format(name=_("Closing balance"))
        raise reading.question(f"column.{key}", text, place, answers)


def title_date(sheet: Sheet, layout: BooksLayout) -> date | None:
    """The date at which the balance was drawn up, which is not that of its printing."""
    texts = [layout.heading(column) for column in layout.columns.values()]
    texts += [" ".join(headers_of(sheet, row).values()) for row in range(layout.header_row or 0)]
    for text in texts:
        for written in reversed(re.findall(rf"\b(?:au|at|to|of) *:? *({_DATE})", text, re.IGNORECASE)):
            try:
                return parse_date(written)
            except InputError:
                continue
    return None
