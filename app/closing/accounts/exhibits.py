"""The exhibits of the balance sheet, loss absorption, own funds and coverage."""

from collections.abc import Iterator

from app.closing.accounts.calculate.absorption import ABSORPTION, Absorption
from app.closing.accounts.calculate.balance_sheet import BALANCE_SHEET, EXCESS, BalanceSheet
from app.closing.accounts.calculate.own_funds import Solvency
from app.closing.accounts.figures import ACTIVITIES, ELIGIBLE, ELIGIBLE_FOR_MCR, NOTIONAL_MCR, OWN_FUNDS, RESERVE
from app.closing.accounts.items import ASSETS, FUND_ITEMS, ITEMS, SIDES, TIERS
from app.engine.capital.own_funds import TieredFunds, Tiers
from app.language import N_, _
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, waterfall

_SOURCES = {
    "nil": "",
    "assets": N_("Asset list"),
    "statutory": N_("Statutory value"),
    "entered": N_("entered"),
    "books": N_("Books"),
    **dict.fromkeys(("provisions", "recoverables", "tax"), N_("computed")),
}
# The steps from statutory equity, by the source of an item's value. Anything else is under `other`.
_STEPS = {
    "assets": N_("Investments"),
    "provisions": N_("Best estimate"),
    "risk_margin": N_("Risk margin"),
    "recoverables": N_("Recoverables"),
    "other": N_("Other items"),
    "tax": N_("Deferred taxes"),
}


def own_funds_exhibits(
    sheet: BalanceSheet, absorption: Absorption, solvency: Solvency | None, unit: str
) -> list[Exhibit]:
    """There is no `solvency` to show while a risk is stopped."""
    exhibits: list[Exhibit] = [_balance_sheet(sheet, unit), _revaluation(sheet, unit)] if sheet else []
    if solvency is None:
        return exhibits
    if absorption.figures:
        exhibits.append(_absorption(absorption, unit))
    if solvency.funds and not solvency.funds.entered:
        exhibits.append(_own_funds(sheet, solvency.funds, solvency, unit))
    if solvency.notional:
        exhibits.append(_notional(solvency, unit))
    return exhibits


def _balance_sheet(sheet: BalanceSheet, unit: str) -> TableExhibit:
    def line(key: str, label: str, statutory: float, value: float, source: str = "") -> Row:
        origin = (Term(source, _(_SOURCES[source])), ITEMS[key].row) if source else (None, None)
        cells = (Term(key, _(label)), statutory, value, value - statutory, *origin)
        return row(*cells, strong=not source, indent=int(bool(source)), figure=f"balance_sheet.{key}")

    rows = []
    for key, side, label in SIDES:
        entries = [(item, entry) for item, entry in sheet.entries.items() if item in side]
        rows += [line(item, side[item].label, one.statutory, one.solvency, one.source) for item, one in entries]
        rows.append(line(key, label, sheet.total(side, "statutory"), sheet.total(side)))
    rows.append(line("excess", EXCESS, sheet.excess("statutory"), sheet.excess()))
    columns = [
        Column("item", _("Item"), "text"),
        Column("statutory", _("Statutory value")),
        Column("solvency", _("Solvency II value")),
        Column("difference", _("Difference")),
        Column("source", _("Source"), "text"),
        Column("template_row", "S.02.01", "text"),
    ]
    return TableExhibit("balance_sheet", in_unit(_(BALANCE_SHEET), unit), columns, rows)


def _revaluation(sheet: BalanceSheet, unit: str) -> ChartExhibit:
    changes = dict.fromkeys(_STEPS, 0.0)
    for item, entry in sheet.entries.items():
        change = (entry.solvency - entry.risk_margin - entry.statutory) * (1 if item in ASSETS else -1)
        changes[entry.source if entry.source in changes else "other"] += change
        changes["risk_margin"] -= entry.risk_margin
    steps: list[tuple[Term, float | None]] = [
        (Term("statutory", _("Statutory equity")), sheet.excess("statutory")),
        *((Term(key, _(_STEPS[key])), change) for key, change in changes.items() if change),
        (Term("excess", _("Net assets")), None),
    ]
    title = _("From statutory equity to Solvency II")
    return waterfall("balance_sheet.revaluation", title, steps, _("Item"), in_unit(_("Amount"), unit))


def _absorption(absorption: Absorption, unit: str) -> TableExhibit:
    rows = [
        row(Term(one.name, _(one.labels[-1])), one.value, strong=True, figure=one.name) for one in absorption.figures
    ]
    if taxes := absorption.taxes:
        rows += [
            row(Term(key, label), amount, indent=1)
            for key, label, amount in (
                ("loss", _("Loss before tax"), taxes.loss),
                ("maximum", _("Tax on that loss"), taxes.maximum),
                ("by_reversal", _("Justified by the deferred tax liability"), taxes.by_reversal),
                ("by_future_profits", _("Justified by future profits"), taxes.by_future_profits),
            )
        ]
    columns = [Column("item", _("Item"), "text"), Column("amount", _("Amount"))]
    return TableExhibit("scr.adjustment", in_unit(_(ABSORPTION), unit), columns, rows)


def _own_funds(sheet: BalanceSheet, funds: TieredFunds, solvency: Solvency, unit: str) -> TableExhibit:
    def line(key: str, label: str, tiers: Tiers, figure: str = "", strong: bool = False) -> Row:
        cells = (Term(key, _(label)), tiers.total, *(amount or None for amount in tiers))
        return row(*cells, strong=strong, indent=int(not strong), figure=figure)

    def items(*natures: str, sign: float = 1) -> Iterator[Row]:
        chosen = (key for key in funds.items if FUND_ITEMS[key].nature in natures)
        return (line(key, FUND_ITEMS[key].label, funds.items[key].times(sign)) for key in chosen)

    def single(name: str, label: str, amount: float, is_ratio: bool = False) -> Row:
        kind = "percent" if is_ratio else None
        return row(Term(name, _(label)), amount, *[None] * len(TIERS), strong=is_ratio, kind=kind, figure=name)

    def covering(key: str, label: str, amount: float, requirement: float) -> list[Row]:
        return [single(f"coverage.{key}", label, amount / requirement, True)] if requirement else []

    reserve, tax_asset = Tiers(funds.reconciliation_reserve or 0), Tiers(tier3=funds.net_tax_asset)
    rows = [
        single("balance_sheet.excess", EXCESS, sheet.excess()),
        *items("equity", "debt"),
        line("reconciliation_reserve", RESERVE, reserve, "own_funds.reconciliation_reserve"),
        *([line("net_tax_asset", N_("Net deferred tax asset"), tax_asset)] if funds.net_tax_asset else []),
        *items("deduction", sign=-1),
        line("basic", N_("Basic own funds"), funds.basic, strong=True),
        *items("ancillary"),
        line("available", N_("Available own funds"), funds.basic.plus(funds.ancillary), "own_funds.available", True),
        line("eligible", ELIGIBLE, funds.for_scr, "own_funds.eligible", True),
        single("scr.total", N_("SCR"), solvency.scr),
        *covering("scr", N_("SCR coverage"), funds.for_scr.total, solvency.scr),
        line("eligible_mcr", ELIGIBLE_FOR_MCR, funds.for_mcr, "own_funds.eligible_mcr", True),
        single("mcr", N_("MCR"), solvency.mcr),
        *covering("mcr", N_("MCR coverage"), funds.for_mcr.total, solvency.mcr),
    ]
    columns = [Column("item", _("Item"), "text"), Column("total", _("Total"))]
    columns += [Column(tier, _(label)) for tier, label in TIERS.items()]
    note = _("Own shares, foreseeable distributions and ring-fenced items are taken off the reconciliation reserve.")
    deducted = any(FUND_ITEMS[key].nature == "reserve" for key in funds.items)
    return TableExhibit("own_funds", in_unit(_(OWN_FUNDS), unit), columns, rows, note if deducted else "")


def _notional(solvency: Solvency, unit: str) -> TableExhibit:
    rows = []
    for activity, one in solvency.notional.items():
        funds = solvency.notional_funds.get(activity)
        coverage = funds / one.amount if funds is not None and one.amount else None
        bounds = (one.corridor_floor, one.corridor_cap, one.absolute_floor)
        cells = (one.linear, one.scr, *bounds, one.amount, funds, coverage)
        rows.append(row(Term(activity, _(ACTIVITIES[activity])), *cells, figure=f"mcr.notional.{activity}"))
    columns = [
        Column("activity", _("Activity"), "text"),
        Column("linear", _("Linear MCR")),
        Column("scr", _("Notional SCR")),
        Column("corridor_floor", _("Floor of the corridor")),
        Column("corridor_cap", _("Cap of the corridor")),
        Column("absolute_floor", _("Absolute floor")),
        Column("mcr", _(NOTIONAL_MCR)),
        Column("own_funds", _(ELIGIBLE)),
        Column("coverage", _("MCR coverage"), "percent"),
    ]
    return TableExhibit("mcr.notional", in_unit(_(NOTIONAL_MCR), unit), columns, rows)
