"""S.02.01, the balance sheet; S.23.01, own funds; S.05.01, the year's premiums, claims and expenses by line."""

from collections.abc import Iterable, Mapping
from typing import Any

from app.closing.accounts.calculate.balance_sheet import SOURCES
from app.closing.accounts.inputs import OWN_FUND_ITEMS, STATUTORY_BALANCE_SHEET
from app.closing.accounts.items import FUND_ITEMS, ITEMS, TIERS
from app.closing.books.inputs import TRIAL_BALANCE
from app.closing.provisions.inputs import PREMIUMS
from app.closing.undertaking.lines import LINES
from app.engine.capital.own_funds import TieredFunds, Tiers
from app.filing.templates.calculate.forms import NOT_APPLIED, NOT_COMPUTED, Form, TemplateCell, known, unknown
from app.filing.templates.calculate.provisions import gross_estimate, recoverables, risk_margin
from app.filing.templates.calculate.sources import NON_LIFE_LINES, FilingSources, column_code, merged_line, row_code
from app.filing.templates.inputs import YEAR_ACCOUNTS
from app.language import N_
from app.model.closing import rows_of

_NO_SHEET = N_("The closing has no balance sheet. Enter it in the Capital step.")
_ABSENT = N_("The balance sheet has no such item.")
_BUSINESSES = {
    "non_life": ((*range(4, 13), *range(16, 25), 26, 27, 28), "R0530", "R0540", "R0550"),
    "health": ((1, 2, 3, 13, 14, 15, 25), "R0570", "R0580", "R0590"),
    "health_slt": ((29, 33, 35), "R0620", "R0630", "R0640"),
    "life": ((30, 32, 34, 36), "R0660", "R0670", "R0680"),
    "unit_linked": ((31,), "R0700", "R0710", "R0720"),
}
_TIERS = dict(zip(TIERS, ("C0020", "C0030", "C0040", "C0050"), strict=True))
_MISSING = N_("Enter it in the accounts by line.")
_FROM_BOOKS = N_("From these accounts of the books, by the mapping and the sharing keys.")
_ENTERED = N_("As entered in the accounts by line.")
# The columns of the accounts, gross and ceded, and the first row that they fill in non-life and in life.
_BLOCKS = (
    ("written", "written_ceded", 110, 1410),
    ("earned", "earned_ceded", 210, 1510),
    ("claims", "claims_ceded", 310, 1610),
    ("administration", "", 610, 1910),
    ("investment", "", 710, 2010),
    ("claims_management", "", 810, 2110),
    ("acquisition", "commissions", 910, 2210),
    ("overheads", "", 1010, 2310),
)
_IN_PREMIUMS = {"written": "written", "earned": "last"}


def balance_sheet(sources: FilingSources) -> Form:
    form, sheet = sources.form("S.02.01.01"), sources.assessment.sheet
    closing = sources.assessment.closing  # with what the books add to it
    missing = unknown(NOT_COMPUTED if closing[STATUTORY_BALANCE_SHEET].rows else _NO_SHEET)
    nothing = known(0, _ABSENT) if sheet else missing
    for key, item in ITEMS.items():
        form.fill(item.row, "C0010 C0020", nothing)
        if entry := sheet.entries.get(key):
            form.put(item.row, "C0010", known(entry.solvency, SOURCES[entry.source], f"balance_sheet.{key}"))
            rows = closing.traced({"balance_sheet": entry.rows.get("balance_sheet", ())})
            how = _FROM_BOOKS if rows.get(TRIAL_BALANCE.name) else SOURCES["entered"]
            form.put(item.row, "C0020", known(entry.statutory, how, rows=rows))
    for business, (lines, whole, estimate, margin) in _BUSINESSES.items():
        members = sources.in_lines(lines)
        form.put(whole, "C0010", known(0, NOT_APPLIED))
        form.put(estimate, "C0010", gross_estimate(sources, members))
        form.put(margin, "C0010", risk_margin(sources, members))
        form.put(ITEMS[f"recoverables.{business}"].row, "C0010", recoverables(sources, members))
    form.fill("R0390 R0400 R0240..R0260 R0860 R0870", "C0010 C0020", nothing)
    if sheet:
        _details(form, sources)
    for row, name in (("R0500", "assets"), ("R0900", "liabilities"), ("R1000", "excess")):
        form.put(row, "C0010", sources.figure(f"balance_sheet.{name}", missing.how))
    form.add_up()
    return form


def _details(form: Form, sources: FilingSources) -> None:
    items = sources.closing[OWN_FUND_ITEMS].filled()
    for column in ("C0010", "C0020"):
        if form.number("R0230", column):
            form.fill("R0240..R0260", column, unknown(N_("Margelle does not know to whom the loans were made.")))
        if any(row["item"] == "own_shares" for row in items):
            form.put("R0390", column, unknown(N_("Margelle does not know which own shares are held directly.")))
    rows = tuple(index for index, row in enumerate(items) if row["item"] == "subordinated_liabilities")
    counted, owed = sum(items[index]["amount"] for index in rows), form.number("R0850", "C0010") or 0.0
    # The accounts follow only where all of the debt, or none of it, counts.
    share = 0.0 if not counted else 1.0 if abs(counted - owed) <= 1e-9 * owed else None
    booked = form.number("R0850", "C0020") or 0.0
    how = N_("Subordinated liabilities, split by the table of own-fund items.")
    why = N_("Only a part of the debt counts as own funds, and Margelle does not know its statutory value.")
    for row, column, value in (
        ("R0870", "C0010", counted),
        ("R0860", "C0010", owed - counted),
        ("R0870", "C0020", None if share is None else share * booked),
        ("R0860", "C0020", None if share is None else (1 - share) * booked),
    ):
        figure = "balance_sheet.subordinated_liabilities"
        form.put(row, column, known(value, how, figure, why=why, rows={OWN_FUND_ITEMS.name: rows}))


def own_funds(sources: FilingSources, life_profits: TemplateCell | None, non_life_profits: TemplateCell | None) -> Form:
    form, funds = sources.form("S.23.01.01"), sources.assessment.solvency.funds
    why = N_("Own funds were entered as one amount, so Margelle does not know their items.") if funds else _NO_SHEET
    if funds and not funds.entered:
        _items(form, sources, funds)
        why = NOT_COMPUTED
    else:
        form.fill("R0010..R0760", "C0010..C0060", unknown(why))
    for row, key in (("R0540", "eligible"), ("R0550", "eligible_mcr")):
        form.put(row, "C0010", sources.figure(f"own_funds.{key}", why))
        for tier, column in _TIERS.items():
            form.put(row, column, sources.figure(f"own_funds.{key}.{tier}", why))
    for row, name in (("R0580", "scr.total"), ("R0600", "mcr"), ("R0620", "coverage.scr"), ("R0640", "coverage.mcr")):
        form.put(row, "C0010", sources.figure(name, NOT_COMPUTED if funds else why))
    for row, profits in (("R0770", life_profits), ("R0780", non_life_profits)):
        form.put(row, "C0060", profits or known(0, N_("The closing has no such business.")))
    form.add_up()
    return form


def _items(form: Form, sources: FilingSources, funds: TieredFunds) -> None:
    closing = sources.assessment.closing
    table = closing[OWN_FUND_ITEMS].rows

    def by_tier(row: str, tiers: Tiers, how: str, *figures: str, item: str = "") -> None:
        rows = {OWN_FUND_ITEMS.name: tuple(index for index, one in enumerate(table) if one["item"] == item)}
        rows = closing.traced(rows)
        how = _FROM_BOOKS if rows.get(TRIAL_BALANCE.name) else how
        for column, amount in zip(("C0010", *_TIERS.values()), (tiers.total, *tiers), strict=True):
            form.put(row, column, known(amount, how, *figures, rows=rows))
        form.put(row, "C0060", known(tiers.total, how, *figures, rows=rows))

    form.fill("R0010..R0220 R0300..R0390 R0710..R0740", "C0010..C0060", known(0, N_("No such item was entered.")))
    form.fill("R0230", "C0010..C0050", known(0, NOT_APPLIED))
    for key, tiers in funds.items.items():
        by_tier(FUND_ITEMS[key].row, tiers, N_("As entered in the table of own-fund items."), item=key)
    reserve = sources.figure("own_funds.reconciliation_reserve")
    form.fill("R0130 R0760", "C0010 C0020 C0060", reserve)
    how, taxes = N_("Deferred tax assets less liabilities, and at least 0."), ("assets", "liabilities")
    by_tier("R0160", Tiers(tier3=funds.net_tax_asset), how, *(f"balance_sheet.deferred_tax_{side}" for side in taxes))
    available = [f"own_funds.{tier}" for tier in TIERS]
    by_tier("R0290", funds.basic, N_("The basic items of this tier, less deductions."), *available)
    by_tier("R0500", funds.basic.plus(funds.ancillary), N_("Basic and ancillary own funds."), *available)
    by_tier("R0510", funds.basic._replace(tier3=0.0), N_("Basic own funds of tiers 1 and 2."), *available)
    form.put("R0700", "C0060", sources.figure("balance_sheet.excess"))
    apart = form.layout.codes("R0010..R0110 R0160 R0180")
    form.put("R0730", "C0060", form.total(tuple((1, (row, "C0010")) for row in apart)))


def premiums_claims_expenses(sources: FilingSources) -> Form:
    form, table = sources.form("S.05.01.01"), sources.closing[YEAR_ACCOUNTS].filled()
    lines = sorted({*sources.undertaking.lines, *(row["lob"] for row in table)})

    def amount(key: str, numbers: Iterable[int]) -> TemplateCell:
        parts = [_amount(sources, table, key, number) for number in numbers]
        if any(part.number is None for part in parts):
            return unknown(_MISSING)
        tables = (YEAR_ACCOUNTS.name, PREMIUMS.name, TRIAL_BALANCE.name)
        rows = {name: tuple(sorted({row for one in parts for row in one.rows.get(name, ())})) for name in tables}
        return known(sum(part.number or 0.0 for part in parts), parts[0].how, rows=rows)

    for line in lines:
        life = LINES[line].is_life
        together = [other for other in lines if merged_line(other) == merged_line(line)]
        column = column_code(210 + 10 * (line - 29) if life else 10 + 10 * NON_LIFE_LINES.index(merged_line(line)))
        accepted = 0 if life else 10 * ((line - 1) // 12)
        for gross, ceded, non_life_row, life_row in _BLOCKS:
            first = life_row if life else non_life_row
            form.put(row_code(first + accepted), column, amount(gross, [line]))
            share = amount(ceded, together) if ceded else known(0, N_("Commissions stand under acquisition expenses."))
            form.put(row_code(first + (10 if life else 30)), column, share)
        form.put("R2700", column, amount("surrenders", [line]))
    for row, column, life in (("R1210", "C0200", False), ("R2510", "C0300", True)):
        if own := [line for line in lines if LINES[line].is_life == life]:
            form.put(row, column, amount("other", own))
    form.add_up()
    return form


def _amount(sources: FilingSources, table: list[dict[str, Any]], key: str, line: int) -> TemplateCell:
    for index, row in enumerate(table):
        if row["lob"] == line and row[key] is not None:
            return known(row[key], _ENTERED, rows={YEAR_ACCOUNTS.name: (index,)})
    names = sources.names(sources.in_lines([line]))
    if names and sources.books and sources.books.shared.has_result:
        shared = sources.books.shared
        accounts = tuple(one.account.row for one in shared.in_column(key, names))
        return known(shared.amount(key, names), _FROM_BOOKS, rows={TRIAL_BALANCE.name: accounts})
    rows = rows_of(sources.closing, [PREMIUMS.name], names)
    given: list[Mapping[str, Any]] = [sources.closing[PREMIUMS].rows[i] for i in rows.get(PREMIUMS.name, ())]
    if given and key in _IN_PREMIUMS and all(_IN_PREMIUMS[key] in row for row in given):
        return known(sum(row[_IN_PREMIUMS[key]] for row in given), N_("From the table of premiums."), rows=rows)
    return unknown(_MISSING)
