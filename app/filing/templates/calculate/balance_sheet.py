"""S.02.01, the balance sheet, and S.23.01, own funds."""

from app.closing.accounts.calculate.balance_sheet import SOURCES
from app.closing.accounts.inputs import OWN_FUND_ITEMS, STATUTORY_BALANCE_SHEET
from app.closing.accounts.items import FUND_ITEMS, ITEMS, TIERS
from app.engine.capital.own_funds import TieredFunds, Tiers
from app.filing.templates.calculate.forms import (
    NOT_APPLIED,
    NOT_COMPUTED,
    Form,
    TemplateCell,
    from_figure,
    known,
    unknown,
)
from app.filing.templates.calculate.provisions import gross_estimate, recoverables, risk_margin
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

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


def balance_sheet(sources: FilingSources) -> Form:
    form, sheet = sources.form("S.02.01.01"), sources.assessment.sheet
    missing = unknown(NOT_COMPUTED if sources.closing[STATUTORY_BALANCE_SHEET].rows else _NO_SHEET)
    nothing = known(0, _ABSENT) if sheet else missing
    for key, item in ITEMS.items():
        form.fill(item.row, "C0010 C0020", nothing)
        if entry := sheet.entries.get(key):
            form.put(item.row, "C0010", known(entry.solvency, SOURCES[entry.source], f"balance_sheet.{key}"))
            rows = {"balance_sheet": entry.rows.get("balance_sheet", ())}
            form.put(item.row, "C0020", known(entry.statutory, SOURCES["entered"], rows=rows))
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
        form.put(row, "C0010", from_figure(sources.figures, f"balance_sheet.{name}", missing.how))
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
        form.put(row, column, known(value, how, figure, why=why, rows={"own_fund_items": rows}))


def own_funds(sources: FilingSources, life_profits: TemplateCell | None, non_life_profits: TemplateCell | None) -> Form:
    form, funds, figures = sources.form("S.23.01.01"), sources.assessment.solvency.funds, sources.figures
    why = N_("Own funds were entered as one amount, so Margelle does not know their items.") if funds else _NO_SHEET
    if funds and not funds.entered:
        _items(form, sources, funds)
        why = NOT_COMPUTED
    else:
        form.fill("R0010..R0760", "C0010..C0060", unknown(why))
    for row, key in (("R0540", "eligible"), ("R0550", "eligible_mcr")):
        form.put(row, "C0010", from_figure(figures, f"own_funds.{key}", why))
        for tier, column in _TIERS.items():
            form.put(row, column, from_figure(figures, f"own_funds.{key}.{tier}", why))
    for row, name in (("R0580", "scr.total"), ("R0600", "mcr"), ("R0620", "coverage.scr"), ("R0640", "coverage.mcr")):
        form.put(row, "C0010", from_figure(figures, name, NOT_COMPUTED if funds else why))
    for row, profits in (("R0770", life_profits), ("R0780", non_life_profits)):
        form.put(row, "C0060", profits or known(0, N_("The closing has no such business.")))
    form.add_up()
    return form


def _items(form: Form, sources: FilingSources, funds: TieredFunds) -> None:
    table = sources.closing[OWN_FUND_ITEMS].rows

    def by_tier(row: str, tiers: Tiers, how: str, *figures: str, item: str = "") -> None:
        rows = {"own_fund_items": tuple(index for index, one in enumerate(table) if one["item"] == item)}
        for column, amount in zip(("C0010", *_TIERS.values()), (tiers.total, *tiers), strict=True):
            form.put(row, column, known(amount, how, *figures, rows=rows))
        form.put(row, "C0060", known(tiers.total, how, *figures, rows=rows))

    form.fill("R0010..R0220 R0300..R0390 R0710..R0740", "C0010..C0060", known(0, N_("No such item was entered.")))
    form.fill("R0230", "C0010..C0050", known(0, NOT_APPLIED))
    for key, tiers in funds.items.items():
        by_tier(FUND_ITEMS[key].row, tiers, N_("As entered in the table of own-fund items."), item=key)
    reserve = from_figure(sources.figures, "own_funds.reconciliation_reserve")
    form.fill("R0130 R0760", "C0010 C0020 C0060", reserve)
    how, taxes = N_("Deferred tax assets less liabilities, and at least 0."), ("assets", "liabilities")
    by_tier("R0160", Tiers(tier3=funds.net_tax_asset), how, *(f"balance_sheet.deferred_tax_{side}" for side in taxes))
    available = [f"own_funds.{tier}" for tier in TIERS]
    by_tier("R0290", funds.basic, N_("The basic items of this tier, less deductions."), *available)
    by_tier("R0500", funds.basic.plus(funds.ancillary), N_("Basic and ancillary own funds."), *available)
    by_tier("R0510", funds.basic._replace(tier3=0.0), N_("Basic own funds of tiers 1 and 2."), *available)
    form.put("R0700", "C0060", from_figure(sources.figures, "balance_sheet.excess"))
    apart = form.layout.codes("R0010..R0110 R0160 R0180")
    form.put("R0730", "C0060", form.total(tuple((1, (row, "C0010")) for row in apart)))
