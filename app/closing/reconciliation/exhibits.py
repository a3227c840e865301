"""The page that reconciles the closing to the books, and statutory equity to own funds."""

from collections import defaultdict
from collections.abc import Iterator

from app.closing.accounts.calculate.balance_sheet import EXCESS, BalanceSheet
from app.closing.accounts.figures import ELIGIBLE
from app.closing.accounts.items import ASSETS, ITEMS
from app.closing.books.calculate.books import Books
from app.closing.reconciliation.calculate import RECONCILIATION, TOLERANCE, Reconciliation
from app.closing.solvency.valuation import Valuation
from app.engine.capital.own_funds import TieredFunds
from app.language import N_, _
from app.model.display import show_percent
from app.model.exhibits import Column, Exhibit, Row, Section, TableExhibit, Term, in_unit, row
from app.model.results import Results

_BASES = {
    "cost": N_("Asset list, at cost"),
    "market": N_("Asset list, at market value"),
    "value": N_("Asset list"),
    "premiums": N_("Premiums"),
    "triangles": N_("Triangles"),
    "some_triangles": N_("Triangles of some segments"),
    "estimate": N_("Best estimate"),
}
_VERDICTS = {True: ("agrees", N_("Agrees")), False: ("differs", N_("To explain")), None: ("other", N_("Another basis"))}
_STEPS = {
    "assets": N_("Investments at market value, with their accrued interest"),
    "accrued": N_("Accrued interest of the books, counted once"),
    "nil": N_("Items with no Solvency II value"),
    "provisions": N_("From statutory provisions to the best estimate"),
    "risk_margin": N_("Risk margin"),
    "recoverables": N_("Recoverables"),
    "other": N_("Other items"),
    "tax": N_("Deferred taxes"),
}
_NOISE = 1e-9


def reconciliation_exhibits(results: Results) -> Iterator[Section]:
    if reconciliation := results.get(Reconciliation):
        assessment = results[Valuation].assessment
        exhibits: list[Exhibit] = [_comparisons(reconciliation, results.unit)]
        if assessment.sheet:
            funds = None if assessment.stopped else assessment.solvency.funds
            exhibits.append(_to_own_funds(results, assessment.sheet, funds))
        yield Section("books", _("Books"), exhibits)


def _comparisons(reconciliation: Reconciliation, unit: str) -> TableExhibit:
    rows = []
    for one in reconciliation.comparisons:
        agrees = reconciliation.agrees(one)
        verdict, label = _VERDICTS[agrees], " · ".join(filter(None, (_(one.label), one.segment)))
        cells = (
            one.booked,
            one.closing,
            one.gap,
            Term(verdict[0], _(verdict[1])),
            Term(one.basis, _(_BASES[one.basis])),
        )
        rows.append(row(Term(one.key, label), *cells, strong=agrees is False, figure=one.figure))
    columns = [
        Column("item", _("Item"), "text"),
        Column("books", _("Books")),
        Column("closing", _("Closing")),
        Column("gap", _("Difference")),
        Column("verdict", _("Within {share}").format(share=show_percent(TOLERANCE, 0)), "text"),
        Column("source", _("Source"), "text"),
    ]
    return TableExhibit("reconciliation", in_unit(_(RECONCILIATION), unit), columns, rows)


def _changes(sheet: BalanceSheet, books: Books) -> dict[str, float]:
    """What each step adds to statutory equity."""
    changes: dict[str, float] = defaultdict(float)
    for item, entry in sheet.entries.items():
        step = {"provisions": "provisions", "recoverables": "recoverables"}.get(item.partition(".")[0])
        step = step or ("provisions" if item == "other_technical_provisions" else entry.source)
        step = "assets" if ITEMS[item].valuation == "investment" else step
        change = (entry.solvency - entry.risk_margin - entry.statutory) * (1 if item in ASSETS else -1)
        if entry.source == "books":
            nil = (one for one in books.entries if one.item == item and one.is_nil)
            accrued = sum(one.amount for one in nil if one.account.heading == "accrued_interest")
            changes["accrued"] -= accrued
            step, change = "nil", change + accrued
        changes[step if step in _STEPS else "other"] += change
        changes["risk_margin"] -= entry.risk_margin
    return changes


def _to_own_funds(results: Results, sheet: BalanceSheet, funds: TieredFunds | None) -> TableExhibit:
    equity, changes = results.known_figures["statutory.equity"], _changes(sheet, results[Books])
    least = _NOISE * abs(sheet.total(ASSETS))

    def steps(*given: tuple[str, str, float]) -> Iterator[Row]:
        return (row(Term(key, _(label)), amount, indent=1) for key, label, amount in given if abs(amount) > least)

    rows = [
        row(Term("statutory", _("Statutory equity")), equity.value, strong=True, figure=equity.name),
        *steps(("typed", N_("Typed amounts, and rounding"), sheet.excess("statutory") - equity.value)),
        *steps(*((key, label, changes[key]) for key, label in _STEPS.items())),
        row(Term("excess", _(EXCESS)), sheet.excess(), strong=True, figure="balance_sheet.excess"),
    ]
    if funds:
        limited = funds.for_scr.total - funds.basic.total - funds.ancillary.total
        basic = N_("Own funds entered as one amount") if funds.entered else N_("Subordinated debt, less deductions")
        rows += steps(
            ("basic", basic, funds.basic.total - sheet.excess()),
            ("ancillary", N_("Ancillary own funds"), funds.ancillary.total),
            ("limits", N_("Over the tier limits"), limited),
        )
        rows.append(row(Term("eligible", _(ELIGIBLE)), funds.for_scr.total, strong=True, figure="own_funds.eligible"))
    columns = [Column("item", _("Item"), "text"), Column("amount", _("Amount"))]
    title = in_unit(_("From statutory equity to own funds"), results.unit)
    return TableExhibit("reconciliation.own_funds", title, columns, rows)
