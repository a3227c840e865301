"""The wording of the notices on the books."""

from app.closing.accounts.inputs import STATUTORY_BALANCE_SHEET
from app.language import _
from app.model.messages import Notices, information, warning


class BooksNotices(Notices):
    step = "capital"
    formats = {"item": STATUTORY_BALANCE_SHEET.column("item").show, "label": _}

    balance_columns = information("{source}: the balances were read from these columns: {columns}.", "data")
    subtotals_left_out = information(
        "{source}: these rows add up other accounts, and were left out: {accounts}.", "data"
    )
    credits_positive = information(
        "{source}: positive balances were read as credits, as premiums are positive.", "data"
    )
    ledger_read = information("{source}: {lines} entry lines from {first} to {last} give {count} accounts.", "data")
    ledger_cut_off = warning("{source}: {lines} entry lines are dated after {day}, and were left out.", "data")
    ledger_of_several_years = warning(
        "{source}: income and charges run from {first} to {last}, so they are those of more than one year.", "data"
    )
    amounts_without_account = warning(
        "{source}: these rows have amounts but no account, and were not read: {rows}.", "data"
    )

    accounts_read_by_name = information(
        "These accounts are classed by their name, and not by their number: {accounts}."
    )
    accrued_counted_once = information(
        "Accrued interest of {amount:amount} in the books counts once, within the values of the asset list."
    )
    expenses_shared_by_default = information(
        "Where no key applies, expenses are shared between segments by premiums, and claims management by claims paid."
    )
    taken_from_books = information("“{column:label}” is blank, and is taken from the books, for: {names}.")
    typed_ratio_differs = information(
        "“{column:label}” is used as typed, though it is more than a point away from that of the books, for: {names}."
    )
    subordinated_as_debt = information(
        "Subordinated liabilities of {amount:amount} count as debt, since the own-fund items do not list them."
    )
    accounts_unknown = warning(
        "These accounts, of {amount:amount} in all, have no heading in the mapping: {accounts}. "
        "Meanwhile an asset among them counts for nothing, and a liability counts in full."
    )
    accounts_without_segment = warning(
        "The closing has no segment for the activity of these accounts, so S.05.01 lacks them: {accounts}."
    )
    books_date_differs = warning("The books stop on {day}, which is not the valuation date.")
    books_without_equity = warning("The books hold no equity. Their opening balances are probably missing.")
    books_closed = warning("The books hold no income or charges, so they give no premiums, claims or expenses.")
    sharing_key_unused = warning("The sharing key “{name}” is not used: the mapping gives it to no technical account.")
    booked_value_unusable = warning("The books give “{column:label}” a value that is out of range, so it stays blank.")
    typed_sheet_differs = warning(
        "The typed balance sheet is used, though it differs from the books for: {items:item}. "
        "The largest gap is {amount:amount}, on “{item:item}”."
    )
    typed_funds_differ = warning("An own-fund item is used as typed, {typed:amount}. The books give {booked:amount}.")
    outside_unbalanced = warning(
        "The accounts that are mapped outside the balance sheet leave a gap of {amount:amount}. Give them a heading."
    )
