"""The exposures to default: those of their own table, of the asset list and of the balance sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.closing.accounts.calculate.balance_sheet import listed_values
from app.closing.accounts.inputs import STATUTORY_BALANCE_SHEET
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.counterparties.messages import CounterpartyNotices
from app.closing.investments.inputs.asset_list import AssetLine, AssetList, asset_list
from app.closing.investments.inputs.treatment import DEFAULT_MODULE
from app.closing.reinsurance.inputs import PANELS
from app.engine.capital.market.portfolio import UNRATED
from app.engine.counterparty_default import CASH, Counterparty
from app.engine.notices import Notice
from app.language import _
from app.model.closing import Closing
from app.model.parsing import fold

_ROUNDING = 0.001  # of an item of the balance sheet


def with_asset_counterparties(closing: Closing, listed: Sequence[Counterparty]) -> list[Counterparty]:
    """Those of the `counterparties` table, less the accounts that the asset list has too, then the list's own."""
    assets = asset_list(closing)
    if assets is None:
        return list(listed)
    accounts = _accounts(assets)
    kept = [one for one in listed if (one.kind, fold(one.name)) not in accounts]
    # The default module adds up the exposures that bear the same name.
    spellings = {fold(one.name): one.name for one in kept}
    for line in default_lines(assets):
        holding, name = line.treated.holding, assets.rows[line.row]["group"] or line.issuer
        step = None if holding.step == UNRATED else holding.step
        one = Counterparty(spellings.setdefault(fold(name), name), line.treated.treatment, step, holding.value)
        if (standing := holding.standing) and standing.status != one.kind:
            status = None if standing.status == "insurer" else standing.status
            one = replace(one, status=status, solvency_ratio=standing.solvency_ratio)
        kept.append(one)
    return kept


def default_lines(assets: AssetList) -> list[AssetLine]:
    """An overdraft is a debt, and no exposure."""
    return [one for one in assets.lines if one.treated.treatment in DEFAULT_MODULE and one.treated.holding.value > 0]


def counterparty_notices(closing: Closing, assets: AssetList) -> Iterator[Notice]:
    accounts = _accounts(assets)
    kinds = {kind for kind, _name in accounts}
    listed = [(row["kind"], row["name"]) for row in closing[COUNTERPARTY_LIST].filled() if row["kind"] in kinds]
    if lines := default_lines(assets):
        yield CounterpartyNotices.assets_in_default_module(amount=sum(line.treated.holding.value for line in lines))
    if names := tuple(name for kind, name in listed if (kind, fold(name)) in accounts):
        yield CounterpartyNotices.banks_listed_twice(names=names)
    if names := tuple(name for kind, name in listed if (kind, fold(name)) not in accounts):
        yield CounterpartyNotices.banks_in_both_tables(names=names)


def _accounts(assets: AssetList) -> set[tuple[str, str]]:
    """Every name of the cash that is held directly. A fund's cash is not the undertaking's own account."""
    return {
        (line.treated.treatment, fold(assets.rows[line.row][column]))
        for line in default_lines(assets)
        if line.treated.treatment in CASH and line.row not in assets.funds.parents
        for column in ("name", "issuer", "group")
        if assets.rows[line.row][column]
    }


def read_counterparties(closing: Closing) -> list[Counterparty]:
    named, found = {fold(row["reinsurer"]) for row in closing[PANELS].filled()}, []
    for row in closing[COUNTERPARTY_LIST].filled():
        on_panel = bool(named) and row["kind"] == "reinsurer" and fold(row["name"]) in named
        found.append(Counterparty(**row, on_panel=on_panel))
        if on_panel:
            named.remove(fold(row["name"]))  # a second row of that name holds other debts
    return found


def unlisted_debtors(closing: Closing) -> tuple[list[Counterparty], list[Notice]]:
    """What the balance sheet says is owed to the undertaking, and no table of exposures lists. It never counts as 0."""
    rows, assets = closing[STATUTORY_BALANCE_SHEET].filled(), asset_list(closing)
    listed = read_counterparties(closing)
    from_assets = listed_values(assets) if assets and rows else {}

    def held(*items: str) -> float:
        own = (row for row in rows if row["item"] in items and row["item"] not in from_assets)
        return float(sum(row["statutory"] if row["solvency"] is None else row["solvency"] for row in own))

    def exposed(*kinds: str) -> float:
        return sum(one.exposure for one in listed if one.kind in kinds)

    # Without a share, a reinsurer's exposure is its recoverables and its other debts together.
    reinsurers_debts = min(held("reinsurance_receivables"), exposed("reinsurer"))
    receivables = held("insurance_receivables", "reinsurance_receivables", "other_receivables") - reinsurers_debts
    debtors, notices = [], []
    for kind, message, name, amount in (
        ("bank", CounterpartyNotices.bank_not_listed, _("Banks not listed"), held("cash")),
        ("deposit", CounterpartyNotices.deposit_not_listed, _("Cedants not listed"), held("deposits_to_cedants")),
        ("receivable", CounterpartyNotices.receivable_not_listed, _("Debtors not listed"), receivables),
    ):
        unlisted = amount - (exposed(kind, "overdue") if kind == "receivable" else exposed(kind))
        if unlisted > _ROUNDING * abs(amount):
            debtors.append(Counterparty(name, kind, None, unlisted))
            notices.append(message(amount=unlisted))
    if held("contingent_liabilities") and not any(one.kind == "guarantee" for one in listed):
        notices.append(CounterpartyNotices.guarantees_possible().at(COUNTERPARTY_LIST.name))
    return debtors, notices
