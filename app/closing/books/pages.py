"""The topic of the books, in the Capital step."""

from app.closing.books.inputs import ACCOUNT_MAPPING, SHARING_KEYS
from app.language import N_
from app.model.pages import Page

TOPIC = {
    N_("Reconciliation"): Page(
        ("reconciliation",),
        empty=N_(
            "Drop your trial balance or your ledger (FEC) on the window. This page then needs a complete closing."
        ),
    ),
    N_("To own funds"): Page(("reconciliation.own_funds",)),
    N_("Headings"): Page(("books.accounts",)),
    N_("By segment"): Page(("books.by_segment",)),
    N_("Settings"): Page(tables=(ACCOUNT_MAPPING, SHARING_KEYS)),
}
