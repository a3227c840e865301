"""What each account was taken for, and the year's accounts by segment."""

from collections.abc import Iterator, Sequence

from app.closing.books.calculate.books import Books
from app.closing.books.calculate.sharing import SharedAccounts
from app.closing.books.headings import EXPENSES, UNKNOWN
from app.closing.books.mapping import Account
from app.language import N_, _
from app.model.exhibits import Column, Exhibit, Section, TableExhibit, Term, in_unit, row, total
from app.model.results import Results

_SOURCES = {"chart": N_("Its number"), "name": N_("Its name"), "own": N_("Your mapping"), "none": ""}
_AMOUNTS = {
    "written": N_("Written premiums"),
    "earned": N_("Earned premiums"),
    "earned_ceded": N_("Earned premiums, ceded"),
    "paid": N_("Paid claims"),
    "claims": N_("Claims incurred"),
    "claims_ceded": N_("Claims incurred, ceded"),
    **{key: one.label for key, one in EXPENSES.items()},
    "commissions": N_("Reinsurance commissions"),
}
_RATIOS = {"expense_ratio": N_("Expense ratio"), "claims_expense_ratio": N_("Claims expense ratio")}


def books_exhibits(results: Results) -> Iterator[Section]:
    if books := results.get(Books):
        exhibits: list[Exhibit] = [accounts_table(books.accounts, results.unit)]
        if books.shared.has_result:
            exhibits.append(_by_segment(books.shared, results.unit))
        yield Section("books", _("Books"), exhibits)


def accounts_table(accounts: Sequence[Account], unit: str) -> TableExhibit:
    rows = []
    for one in sorted(accounts, key=lambda one: one.heading != UNKNOWN):
        heading, source = Term(one.heading, _(one.kind.label)), _SOURCES[one.source]
        cells = (one.title, heading, one.balance, Term(one.source, source and _(source)), one.segment or None)
        rows.append(row(*cells, strong=one.heading == UNKNOWN))
    columns = [
        Column("account", _("Account"), "text"),
        Column("heading", _("Heading"), "text"),
        Column("balance", _("Debit less credit")),
        Column("source", _("Classed by"), "text"),
        Column("segment", _("Segment"), "text"),
    ]
    return TableExhibit("books.accounts", in_unit(_("Accounts and their headings"), unit), columns, rows)


def _by_segment(shared: SharedAccounts, unit: str) -> TableExhibit:
    names = [one.name for one in shared.segments]
    rows = [
        row(Term(key, _(label)), *(shared.amount(key, [name]) for name in names), shared.amount(key, names))
        for key, label in _AMOUNTS.items()
    ]
    ratios = [shared.ratios(name) for name in names]
    for key, label in _RATIOS.items():
        rows.append(row(Term(key, _(label)), *(one.get(key) for one in ratios), None, kind="percent", strong=True))
    columns = [
        Column("item", _("Item"), "text"),
        *(Column(name, name) for name in names),
        Column("total", str(total())),
    ]
    note = _(
        "The expense ratio holds acquisition, administration and overheads. A ratio that was typed is used instead."
    )
    return TableExhibit("books.by_segment", in_unit(_("The year's accounts by segment"), unit), columns, rows, note)
