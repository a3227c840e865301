"""A trial balance or a ledger, known by what it holds, whatever it is called."""

from dataclasses import replace

from app.closing.books.checks import imbalance
from app.closing.books.exhibits import accounts_table
from app.closing.books.headings import HEADINGS, UNKNOWN
from app.closing.books.inputs import ACCOUNT_MAPPING, BOOKS_DATE, TRIAL_BALANCE
from app.closing.books.mapping import Account, mapped_accounts, suggested_headings
from app.closing.books.readers.balances import Balance, account_in, read_balances
from app.closing.books.readers.layout import check_layout, find_layout, title_date
from app.closing.books.readers.ledger import Ledger
from app.files.messages import ReadingNotices
from app.files.reader import Reader, Sign, prepared
from app.files.reading import UNSTATED, Reading, located
from app.files.sheets.sheet import Sheet, within_range
from app.files.tables.columns import Layout
from app.language import _
from app.model.closing import UNIT, VALUATION_DATE, Closing
from app.model.display import show_amount
from app.model.exhibits import Exhibit, unit_name
from app.model.parsing import fold
from app.model.tables import Row, Table

LATER = "later"  # as an answer: the account goes to the mapping with a blank heading
_MOST_ASKED = 3  # beyond that, the table of the mapping is quicker than questions
_SAMPLE = 300
_USUAL = {
    "asset": ("property_companies", "property", "participations", "bonds", "funds", "third_parties", "bank"),
    "liability": ("third_parties", "financial_liabilities", "other_provisions", "equity", "accruals"),
    "result": ("administration", "claims_paid", "premiums", "other_technical", "other_result"),
}


class TrialBalanceReader(Reader):
    sign, described_by = Sign.PUBLISHER, (BOOKS_DATE,)

    def recognises(self, sheet: Sheet) -> bool:
        layout = find_layout(sheet, UNSTATED)
        if not layout.is_complete:
            return False
        if layout.is_ledger and fold(layout.title("account")).replace(" ", "") == "comptenum":
            return True
        # A list of bank accounts has numbers and balances too, but not those of several classes.
        numbers = (account_in(sheet.cell(row, layout.columns["account"]))[0] for row in layout.rows[:_SAMPLE])
        classes = {one[0] for one in numbers if 2 <= len(one) <= 14} & set("1234567")
        return len(classes) > (1 if layout.is_ledger else 3)

    def could_hold(self, sheet: Sheet, reading: Reading) -> bool:
        return find_layout(sheet, reading).is_complete

    def layout(self, sheet: Sheet, reading: Reading) -> Layout:
        sheet = within_range(sheet, reading)
        layout = find_layout(sheet, reading)
        column = layout.columns.get("account", 0)
        return replace(layout, rows=tuple(row for row in layout.rows if account_in(sheet.cell(row, column))[0]))

    def offered(self, sheet: Sheet, layout: Layout) -> list[str]:
        keys = [key for key in super().offered(sheet, layout) if key != "date_order"]
        return [*keys, "cut_off", "date_order"] if "entry_date" in layout.columns else keys

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        is_ledger = find_layout(within_range(sheet, reading), reading).is_ledger
        sheet = prepared(sheet, reading, streamed=is_ledger)
        layout, unit = find_layout(sheet, reading), 1.0
        check_layout(layout, reading)
        if is_ledger:
            cut_off = reading.option("cut_off") or closing[VALUATION_DATE]
            balances, day = Ledger(sheet, layout, reading, cut_off).balances()
            if closing[UNIT] != 1 and not reading.stated("amounts_in"):  # a ledger is kept in euros
                unit = closing[UNIT]
                reading.note(ReadingNotices.unit_converted, factor=1 / unit)
        else:
            balances, day = read_balances(sheet, layout, reading), title_date(sheet, layout)
        if problem := imbalance([one.amount for one in balances.values()], reading.place):
            raise problem
        rows = tuple(_row(number, one, unit) for number, one in balances.items())
        table = Table(TRIAL_BALANCE, rows, sheet.file, tuple(one.line for one in balances.values()))
        closing = (self.undescribed(closing) if table.name in closing.tables else closing).with_table(table)
        return _with_answers(closing.with_settings({BOOKS_DATE: day} if day else {}), reading)

    def preview(self, closing: Closing) -> list[Exhibit]:
        return [accounts_table(mapped_accounts(closing), unit_name(closing[UNIT]))]


def _row(number: str, balance: Balance, unit: float) -> Row:
    amount = round(balance.amount / unit, 9)
    cells: Row = {"account": number, "label": balance.label, "debit" if amount > 0 else "credit": abs(amount)}
    return {key: value for key, value in cells.items() if value}


def _with_answers(closing: Closing, reading: Reading) -> Closing:
    """Each unknown account gets a row in her mapping, which holds her answer or waits for it."""
    waiting = {row.get("prefix") for row in closing[ACCOUNT_MAPPING].rows}
    unknown = [one for one in mapped_accounts(closing) if one.heading == UNKNOWN]
    new = [one for one in unknown if one.number not in waiting]
    for account in unknown:
        option = "means.account_" + fold(account.number).replace(" ", "_")
        answer = reading.stated(option)
        if answer is None and account in new and len(new) <= _MOST_ASKED:
            text = _("Account {account}, of {amount}, is not in the chart of accounts. What does it hold?")
            text = text.format(account=account.title, amount=show_amount(abs(account.balance)))
            raise reading.question(option, text, answers=_answers(account))
        with located(reading.place):
            heading = None if answer in (None, LATER) else ACCOUNT_MAPPING.column("heading").parse(answer)
        if heading or account.number not in waiting:
            cells = {"label": account.label or None, "heading": heading}
            closing = closing.with_row(ACCOUNT_MAPPING, {"prefix": account.number}, cells)
    return closing


def _answers(account: Account) -> dict[str, str]:
    """The likeliest first."""
    side = "result" if account.nature == "result" else "asset" if account.balance > 0 else "liability"
    suggested = [
        one for one in suggested_headings(account.label) if (HEADINGS[one].nature == "result") == (side == "result")
    ]
    answers = {key: _(HEADINGS[key].label) for key in (*suggested, *_USUAL[side])}
    return answers | {LATER: _("Something else: I will say in the mapping")}


READERS = (TrialBalanceReader(TRIAL_BALANCE),)
