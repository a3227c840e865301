"""The lines of the asset list that belong to counterparty default risk."""

from collections.abc import Iterator, Sequence

from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.counterparties.messages import CounterpartyNotices
from app.closing.investments.inputs.asset_list import AssetLine, AssetList, asset_list
from app.closing.investments.inputs.treatment import DEFAULT_MODULE
from app.engine.capital.market.portfolio import UNRATED
from app.engine.counterparty_default import CASH, Counterparty
from app.engine.notices import Notice
from app.model.closing import Closing
from app.model.parsing import fold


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
        kept.append(Counterparty(spellings.setdefault(fold(name), name), line.treated.treatment, step, holding.value))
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
    return [Counterparty(**row) for row in closing[COUNTERPARTY_LIST].filled()]
