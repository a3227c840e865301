"""The balances of a trial balance, without its titles, subtotals and repeated headers."""

import re
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass

from app.closing.books.inputs import account_number
from app.closing.books.messages import BooksNotices
from app.closing.books.readers.layout import BooksLayout
from app.engine.books import rounding_allowance
from app.files.reading import Reading, located, some
from app.files.sheets.cells import check_cell, find_decimal_mark, is_not_available, is_number, is_total
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import check_row_length, filled, note_scale
from app.language import _
from app.model.errors import InputError, Place
from app.model.parsing import Cell, cell_text, fold, is_blank, is_dash, parse_number

SIDES = {
    **dict.fromkeys(("d", "db", "dr", "debit", "debiteur", "sd", "plus 1", "1"), 1),
    **dict.fromkeys(("c", "cr", "credit", "crediteur", "sc"), -1),
}
_ACCOUNT = re.compile(r"(\d+(?:[ .\xa0\u202f]\d+\b)*[\w.*/]*(?:-\d+\b)*)(?:\s*[-–:]\s*|\s+|$)(.*)", re.DOTALL)
_SUFFIX = re.compile(r"(.*[\d€])\s*(D|C|DB|DR|CR)", re.IGNORECASE)
_SUMMARY = re.compile(r"\b(?:tota\w+|classes?|resultat|benefice|perte|excedent|deficit|soldes?|report\w*|comptes de)\b")


@dataclass
class Balance:
    label: str
    amount: float  # a debit is positive
    line: int


def side_of(text: str) -> int:
    """1 for a debit, -1 for a credit, 0 for anything else."""
    return -1 if text.strip() == "-1" else SIDES.get(fold(text), 0)


def account_in(cell: Cell) -> tuple[str, str]:
    """The number, and the name if the same cell holds it. A code of letters alone is an account too."""
    text = cell_text(cell)
    if re.fullmatch(r"\d{1,3}(?:,\d{3})+", text):  # a spreadsheet took it for an amount
        return text.replace(",", ""), ""
    if found := _ACCOUNT.fullmatch(text):
        return ("", "") if is_total(found[2]) else (account_number(found[1]), found[2])
    return (text, "") if re.fullmatch(r"[A-Z][A-Z\d_]+", text) and not _SUMMARY.search(fold(text)) else ("", "")


def read_balances(sheet: Sheet, layout: BooksLayout, reading: Reading) -> dict[str, Balance]:
    header = layout.header_row or 0
    sets = [{key: layout.columns[key] for key in ("debit", "credit", "balance") if key in layout.columns}]
    sets += [dict(layout.opening)] if layout.opening else []
    columns = [column for own in sets for column in own.values()]
    accounts, unread = {}, []
    for row in layout.rows:
        check_cell(cell := sheet.cell(row, layout.columns["account"]), layout.place(reading, row, "account"))
        if (account := account_in(cell))[0] and sheet.cells[row] != sheet.cells[header]:
            check_row_length(sheet, header, row, reading)
            accounts[row] = account
        elif any(is_number(sheet.cell(row, column)) for column in columns):
            words = " ".join(fold(one) for one in filled(sheet.cells[row]).values() if isinstance(one, str))
            unread += [str(row + 1)] if re.search("[a-z]", words) and not _SUMMARY.search(words) else []

    if unread and not accounts:
        text = _("No row has an account number. Check this column, and export it as text.")
        raise InputError(text, layout.place(reading, int(unread[0]) - 1, "account"))

    def place(row: int, column: int) -> Place:
        return reading.place.at(row + 1, layout.heading(column))

    cells = ((_unsigned(sheet.cell(row, column))[0], place(row, column)) for row in accounts for column in columns)
    mark = find_decimal_mark(cells, reading, sheet.separator)
    found: list[tuple[str, Balance]] = []
    for row, (number, name) in accounts.items():
        amount = 0.0
        for rank, own in enumerate(sets):
            for key, column in own.items():
                value = _amount(sheet.cell(row, column), mark, place(row, column), key)
                if key == "balance" and value and "side" in layout.columns and not rank:
                    value = _sided(value, sheet.cell(row, layout.columns["side"]), layout.place(reading, row, "side"))
                amount += value
        label = cell_text(sheet.cell(row, layout.columns["label"])) if "label" in layout.columns else ""
        if not is_total(label) or len(number) > 4:
            found.append((number, Balance(" ".join((label or name).split()), amount, row + 1)))
    if unread:
        reading.note(BooksNotices.amounts_without_account, rows=some(unread))
    if len(layout.headers) > len(layout.columns) or layout.opening:
        reading.note(BooksNotices.balance_columns, columns=tuple(map(layout.heading, sorted(columns))))
    note_scale(sheet, header, reading)
    balances = _without_subtotals(found, reading)
    if "balance" in layout.columns and "side" not in layout.columns and _are_credits_positive(balances):
        reading.note(BooksNotices.credits_positive)
        return {number: Balance(one.label, -one.amount, one.line) for number, one in balances.items()}
    return balances


def _unsigned(cell: Cell) -> tuple[Cell, int]:
    found = _SUFFIX.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return (found[1], side_of(found[2])) if found else (cell, 1)


def _amount(cell: Cell, mark: str | None, place: Place, key: str) -> float:
    check_cell(cell, place)
    if is_blank(cell) or is_dash(cell) or is_not_available(cell):
        return 0.0
    cell, sign = _unsigned(cell)
    with located(place):
        return parse_number(cell, mark) * {"debit": 1, "credit": -1, "balance": sign}[key]


def _sided(amount: float, cell: Cell, place: Place) -> float:
    if not (side := side_of(cell_text(cell))):
        raise no_side(cell_text(cell), place)
    return side * abs(amount)


def no_side(text: str, place: Place) -> InputError:
    message = _("“{text}” is not known here. Expected: {expected}.")
    return InputError(message.format(text=text[:60], expected="D, C"), place)


def _without_subtotals(rows: list[tuple[str, Balance]], reading: Reading) -> dict[str, Balance]:
    """Rows of one account add up. A row that equals the sum of the accounts which it begins is their subtotal."""
    found: dict[str, Balance] = {}
    for number, balance in rows:
        if number in found:
            found[number].amount += balance.amount
        else:
            found[number] = balance
    numbers, subtotals = sorted(found), []
    for number in sorted(numbers, key=len, reverse=True):
        following = numbers[bisect_left(numbers, number) + 1 : bisect_left(numbers, number + "\uffff")]
        parts = [found[one].amount for one in following if one in found]
        amounts = [*parts, -found[number].amount]
        if parts and (not amounts[-1] or abs(sum(amounts)) <= rounding_allowance(amounts)):
            subtotals.append(number)
            del found[number]
    if subtotals:
        reading.note(BooksNotices.subtotals_left_out, accounts=some(sorted(subtotals)))
    return found


def _are_credits_positive(balances: Mapping[str, Balance]) -> bool:
    """Premiums and provisions are credits in any insurer's books, and investments are debits."""

    def total(*prefixes: str) -> float:
        return sum(one.amount for number, one in balances.items() if number.startswith(prefixes))

    return total("70", "3") > 0 and total("2", "5", "6") < 0
