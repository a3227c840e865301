"""The trial balance, her mapping of its accounts, and her keys for sharing them."""

import re
from dataclasses import replace

from app.closing.books.headings import EXPENSES, HEADINGS
from app.language import N_
from app.model.fields import Amount, Choice, Day, Field, Number, Value
from app.model.needs import ACCOUNTANT, Need
from app.model.parsing import Cell, cell_text
from app.model.tables import SEGMENT, Declaration


def account_number(text: str) -> str:
    """Without the spaces and dots that some programs put in it, nor the star that ends a prefix."""
    return re.sub(r"[\s.*]", "", re.sub(r"^(\d+)[.,]0$", r"\1", text)).upper()


class AccountNumber(Field):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        return account_number(cell_text(cell))


_LABEL = Field("label", N_("Account name"), N_("As in the books."), aliases=("intitulé", "libellé"))

TRIAL_BALANCE = Declaration(
    "trial_balance",
    N_("Trial balance"),
    N_("The balance of each account, from a trial balance or a ledger (FEC). It gives the statutory balance sheet."),
    (
        AccountNumber("account", N_("Account"), N_("Its number."), required=True),
        _LABEL,
        Amount("debit", N_("Debit balance"), N_("At the valuation date."), default=0.0),
        Amount("credit", N_("Credit balance"), N_("At the valuation date."), default=0.0),
    ),
    ("account",),
    aliases=("balance", "balance générale", "balance comptable", "balance des comptes", "FEC", "grand livre"),
    need=Need("accounts", ACCOUNTANT, instead=("balance_sheet", "own_funds")),
    quarterly=True,
)
ACCOUNT_MAPPING = Declaration(
    "account_mapping",
    N_("Mapping of accounts"),
    N_("Only where the chart of accounts is not enough. Your rows come first, and the longest prefix wins."),
    (
        AccountNumber("prefix", N_("Prefix"), N_("An account's number, or its first digits."), required=True),
        _LABEL,
        Choice(
            "heading",
            N_("Heading"),
            N_("What these accounts hold. Blank keeps that of the chart of accounts."),
            options={key: one.label for key, one in HEADINGS.items()},
        ),
        replace(SEGMENT, required=False, help=N_("For accounts that belong to one segment.")),
        Field("sharing_key", N_("Sharing key"), N_("For accounts that are shared: the name of one of your keys.")),
    ),
    ("prefix",),
    step="capital",
    on_roll="kept",
)
SHARING_KEYS = Declaration(
    "sharing_keys",
    N_("Sharing keys"),
    N_("Each row gives a weight to one segment or to one purpose. A key may share in both ways."),
    (
        Field("sharing_key", N_("Sharing key"), N_("Its name. Blank is the key of all expenses that name none.")),
        replace(SEGMENT, required=False, help=N_("To share between segments, and so between lines.")),
        Choice(
            "purpose",
            N_("Purpose"),
            N_("To share expenses between purposes."),
            options={key: one.label for key, one in EXPENSES.items()},
        ),
        Number("weight", N_("Weight"), N_("On any scale: staff, claims handled, percent."), required=True, minimum=0),
    ),
    ("sharing_key", "segment", "purpose"),
    aliases=("clés de répartition",),
    step="capital",
    on_roll="kept",
)
BOOKS_DATE = Day(
    "books_date",
    N_("Date of the books"),
    N_("From the title of the trial balance, or the last entry of the ledger."),
    listed="if_set",
)
INPUTS = (ACCOUNT_MAPPING, SHARING_KEYS, TRIAL_BALANCE, BOOKS_DATE)
