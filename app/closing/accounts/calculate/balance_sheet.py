"""The balance sheet, from the statutory values to those of Solvency II (Articles 7 to 16)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from app.closing.accounts.inputs import FUTURE_TAXABLE_PROFITS, STATUTORY_BALANCE_SHEET, TAX_RATE
from app.closing.accounts.items import ASSETS, ITEMS, LIABILITIES, SIDES, STATUTORY_EQUITY, ItemName
from app.closing.accounts.messages import AccountsNotices
from app.closing.investments.inputs.asset_list import AssetList, asset_list
from app.closing.investments.inputs.codes import split_cic
from app.closing.undertaking.lines import LINES
from app.engine.capital.loss_absorption import net_deferred_tax
from app.engine.margin.risk_margin import Margin
from app.engine.notices import Notice
from app.engine.undertaking import Undertaking
from app.language import N_
from app.model.closing import Closing
from app.model.figures import SUM, Figure
from app.model.messages import Message
from app.model.recording import read_so_far, recorded, recording
from app.model.tables import Table

BALANCE_SHEET = N_("Balance sheet")
EXCESS = N_("Excess of assets over liabilities")
SOURCES = {
    "nil": N_("It has no value under Solvency II."),
    "assets": N_("The market values of the asset list."),
    "provisions": N_("The gross best estimate and the risk margin of these lines."),
    "recoverables": N_("The ceded best estimate of these lines, after the default adjustment."),
    "tax": N_("The tax rate × the net revaluation. An asset counts only as far as future profits can use it."),
    "entered": N_("As entered in the balance sheet."),
    "statutory": N_("Kept at its statutory value."),
    "books": N_("As in the books, less deferred amounts, unmapped assets and interest that the asset list holds."),
}
_TAXES = ("deferred_tax_assets", "deferred_tax_liabilities")
# Under these shares of its statutory value, an item has probably lost lines on its way to the asset list.
_LEAST_CASH, _LEAST_INVESTMENT = 0.99, 0.85
_BALANCED = 1e-4  # of total assets: the rounding of the accounts

# Where a line of the asset list goes: by the whole category of its CIC, or else by its first character.
_BY_CIC = {
    "1": "government_bonds",
    "2": "corporate_bonds",
    "3": "listed_equities",
    "4": "funds",
    "5": "structured_notes",
    "6": "collateralised_securities",
    **dict.fromkeys(("71", "72"), "cash"),
    "75": "deposits_to_cedants",
    "7": "deposits",
    "8": "loans",
    **dict.fromkeys(("93", "95", "96"), "own_use_property"),
    "9": "property",
    **dict.fromkeys("ABCDEF", "derivatives"),
}
_WHEN_NEGATIVE = {"cash": "bank_debts", "derivatives": "derivative_liabilities"}
_LISTED = {*_BY_CIC.values(), *_WHEN_NEGATIVE.values(), "other_investments", "participations", "unlisted_equities"}


@dataclass(frozen=True)
class BalanceSheetLine:
    statutory: float = 0.0
    tax_base: float = 0.0
    solvency: float = 0.0
    source: str = "nil"
    rows: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    risk_margin: float = 0.0  # included in `solvency`
    rests_on: frozenset[str] = frozenset()  # besides the figures beneath it


@dataclass(frozen=True, eq=False)
class BalanceSheet:
    """It has no entries where it cannot be drawn up, and is then false."""

    entries: Mapping[str, BalanceSheetLine] = field(default_factory=dict)  # by item, in the order of the template
    notices: tuple[Notice, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.entries)

    def total(self, side: Mapping[str, object], basis: str = "solvency") -> float:
        return float(sum(getattr(entry, basis) for item, entry in self.entries.items() if item in side))

    def excess(self, basis: str = "solvency") -> float:
        return self.total(ASSETS, basis) - self.total(LIABILITIES, basis)

    @property
    def revaluation(self) -> float:
        """What deferred taxes are due on."""
        before = BalanceSheet({item: entry for item, entry in self.entries.items() if item not in _TAXES})
        return before.excess() - before.excess("tax_base")

    @property
    def net_tax_liability(self) -> float:
        asset, liability = (self.entries.get(item, BalanceSheetLine()).solvency for item in _TAXES)
        return liability - asset

    @property
    def on_taxes(self) -> frozenset[str]:
        """The inputs that decide the deferred taxes, and so the side that they stand on."""
        return frozenset[str]().union(*(one.rests_on for item, one in self.entries.items() if item in _TAXES))

    @property
    def figures(self) -> tuple[Figure, ...]:
        return tuple(_figures(self)) if self else ()


def balance_sheet(closing: Closing, undertaking: Undertaking, margin: Margin | None) -> BalanceSheet:
    rows: dict[str, dict[int, Mapping[str, Any]]] = defaultdict(dict)
    with recording() as on_accounts:
        table = closing[STATUTORY_BALANCE_SHEET]
        for index, row in enumerate(table.filled()):
            rows[row["item"]][index] = row
    if not rows or margin is None:
        return BalanceSheet(notices=(AccountsNotices.balance_sheet_without_margin(),) if rows else ())
    with recording(on_accounts) as on_assets:
        assets = asset_list(closing)
    listed, technical = listed_values(assets) if assets else {}, _technical(undertaking, margin)
    entries, remarks = {}, defaultdict(list)
    for item in ITEMS:
        if item in rows or item in listed or item in technical:
            entry = _from_accounts(item, rows.get(item, {}), table)
            entry, remark = _valued(item, entry, listed if assets else None, technical)
            entries[item] = replace(entry, rests_on=frozenset(on_assets if item in _LISTED else on_accounts))
            remarks[remark].append(ItemName(item))
    notices = [code(items=tuple(items)) for code, items in remarks.items() if code]
    notices += _with_deferred_taxes(closing, entries)
    entries |= {item: replace(entries[item], rests_on=read_so_far()) for item in _TAXES if item in entries}
    sheet = BalanceSheet({item: entries[item] for item in ITEMS if item in entries})
    gap = sheet.excess("statutory") - sum(row["statutory"] for row in rows[STATUTORY_EQUITY].values())
    if not rows[STATUTORY_EQUITY]:
        notices.append(AccountsNotices.no_statutory_equity(amount=gap))
    elif abs(gap) > _BALANCED * abs(sheet.total(ASSETS, "statutory")):
        notices.append(AccountsNotices.accounts_do_not_balance(amount=gap))
    return replace(sheet, notices=tuple(notices))


def listed_values(assets: AssetList) -> dict[str, dict[int, float]]:
    """For each item, the value of each of its rows. A fund stands whole, and is not looked through."""
    found: dict[str, dict[int, float]] = defaultdict(dict)
    for index, row in enumerate(assets.rows):
        if index in assets.funds.parents:
            continue
        (listing, category), value = split_cic(row["cic"]), assets.funds.values[index]
        item = _BY_CIC.get(category) or _BY_CIC.get(category[:1], "other_investments")
        if row["treatment"] == "strategic":
            item = "participations"
        elif item == "listed_equities" and listing in ("XL", "XT"):
            item = "unlisted_equities"
        elif value < 0 and item in _WHEN_NEGATIVE:
            item, value = _WHEN_NEGATIVE[item], -value
        found[item][index] = value
    return dict(found)


def _from_accounts(item: str, rows: Mapping[int, Mapping[str, Any]], table: Table) -> BalanceSheetLine:
    carried = ITEMS[item].valuation not in ("entered", "tax")
    statutory = tax_base = solvency = 0.0
    for row in rows.values():
        statutory += row["statutory"]
        tax_base += row["statutory"] if row["tax_base"] is None else row["tax_base"]
        solvency += row["statutory"] * carried if row["solvency"] is None else row["solvency"]
    revalued = [index for index, row in rows.items() if row["solvency"] is not None]
    entered = any(map(table.is_typed, revalued))
    source = "entered" if entered else "books" if revalued else "statutory" if carried else "nil"
    return BalanceSheetLine(statutory, tax_base, solvency, source, {"balance_sheet": tuple(rows)} if rows else {})


def _valued(
    item: str,
    entry: BalanceSheetLine,
    listed: Mapping[str, Mapping[int, float]] | None,
    technical: Mapping[str, BalanceSheetLine],
) -> tuple[BalanceSheetLine, Message | None]:
    """The entry at its Solvency II value, and what the user should know about it."""
    valuation, entered = ITEMS[item].valuation, entry.source == "entered"
    ignored = AccountsNotices.solvency_value_ignored if entered else None
    nil = replace(entry, solvency=0.0, source="nil")
    if valuation == "nil":
        return nil, ignored if entry.solvency else None
    if valuation == "closing":
        if item not in technical:
            return nil, AccountsNotices.item_without_segments if entry.solvency else None
        return replace(technical[item], statutory=entry.statutory, tax_base=entry.tax_base, rows=entry.rows), ignored
    if listed and item in listed:
        value, rows = sum(listed[item].values()), {**entry.rows, "assets": tuple(listed[item])}
        if item in LIABILITIES and entry.solvency > value:
            return entry, None  # the accounts hold other debts besides the overdrafts of the list
        valued = replace(entry, solvency=value, source="assets", rows=rows)
        if not entered and value < (_LEAST_CASH if item == "cash" else _LEAST_INVESTMENT) * entry.statutory:
            return valued, AccountsNotices.item_partly_listed
        # The list may hold the building and not the equipment, and a gain on the one would hide the other.
        several = item == "own_use_property" and len(entry.rows.get("balance_sheet", ())) > len(listed[item])
        return valued, AccountsNotices.item_of_several_rows if several else ignored
    if valuation == "investment" and listed is not None and not entered:
        # The accounts may class it otherwise than its CIC does, and it would then count twice.
        return nil, AccountsNotices.item_not_in_asset_list if entry.statutory else None
    if entry.solvency and (valuation == "investment" or item in ("own_use_property", "unit_linked_assets")):
        if listed is not None:
            return entry, AccountsNotices.item_without_charge
        return entry, None if entered else AccountsNotices.item_at_book_value
    return entry, None


def _technical(undertaking: Undertaking, margin: Margin) -> dict[str, BalanceSheetLine]:
    estimate, found = undertaking.best_estimate, defaultdict[str, BalanceSheetLine](BalanceSheetLine)
    gross, recoverables = (undertaking.by_line(values[:, 0]) for values in (estimate.gross, estimate.recoverables))
    for position, number in enumerate(undertaking.lines):
        business, share = LINES[number].business, float(margin.by_line[position])
        for kind, amount, included in (
            ("provisions", float(gross[position]) + share, share),
            ("recoverables", float(recoverables[position]), 0.0),
        ):
            if amount or kind == "provisions":
                so_far = found[f"{kind}.{business}"]
                found[f"{kind}.{business}"] = BalanceSheetLine(
                    solvency=so_far.solvency + amount, source=kind, risk_margin=so_far.risk_margin + included
                )
    return dict(found)


def _with_deferred_taxes(closing: Closing, entries: dict[str, BalanceSheetLine]) -> list[Notice]:
    """Adds them to `entries`, net, unless the user gave her own."""
    if any(entries.get(item, BalanceSheetLine()).source == "entered" for item in _TAXES):
        return [AccountsNotices.deferred_taxes_entered()]
    if (rate := closing[TAX_RATE]) is None:
        return [AccountsNotices.no_tax_rate()]
    revaluation = BalanceSheet(entries).revaluation
    net = net_deferred_tax(revaluation, rate, closing[FUTURE_TAXABLE_PROFITS])
    item = _TAXES[net >= 0]
    entries[item] = replace(entries.get(item, BalanceSheetLine()), solvency=abs(net), source="tax")
    lost = net - rate * revaluation
    return [AccountsNotices.tax_asset_not_recognised(amount=lost)] if lost > 0 else []


@recorded
def _figures(sheet: BalanceSheet) -> Iterator[Figure]:
    def figure(key: str, value: float, label: str, article: str, formula: str, **more: Any) -> Figure:
        labels = (BALANCE_SHEET, label)
        return Figure(f"balance_sheet.{key}", value, labels, article, formula, workings=("balance_sheet",), **more)

    grounds = {  # by source: the article, and the figures beneath
        "provisions": ("Directive, Art. 77", ("best_estimate.gross", "risk_margin")),
        "recoverables": ("Art. 41", ("best_estimate.recoverables",)),
        "tax": ("Art. 15", ("balance_sheet.revaluation",)),
    }
    for item, entry in sheet.entries.items():
        article, parts = grounds.get(entry.source, ("Directive, Art. 75", ()))
        more = {"parts": parts, "entered": entry.source == "entered", "rows": entry.rows, "inputs": entry.rests_on}
        yield figure(item, entry.solvency, ITEMS[item].label, article, SOURCES[entry.source], **more)
    for key, side, label in SIDES:
        parts = tuple(f"balance_sheet.{item}" for item in sheet.entries if item in side)
        yield figure(key, sheet.total(side), label, "Directive, Art. 75", SUM, parts=parts, inputs=sheet.on_taxes)
    parts = ("balance_sheet.assets", "balance_sheet.liabilities")
    yield figure("excess", sheet.excess(), EXCESS, "Directive, Art. 88", N_("Assets less liabilities."), parts=parts)
    revalued = [item for item, one in sheet.entries.items() if one.solvency != one.tax_base and item not in _TAXES]
    parts = tuple(f"balance_sheet.{item}" for item in revalued)
    text = N_("Solvency II values less tax values, of the assets less those of the liabilities, before deferred taxes.")
    yield figure("revaluation", sheet.revaluation, N_("Net revaluation"), "Art. 15", text, parts=parts)
