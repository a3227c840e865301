"""Each account in the balance sheet. An investment stands in the row where the asset list has it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from app.closing.accounts.calculate.balance_sheet import listed_values
from app.closing.accounts.items import ASSETS, STATUTORY_EQUITY
from app.closing.books.calculate.sharing import Share, SharedAccounts
from app.closing.books.headings import UNKNOWN
from app.closing.books.mapping import Account
from app.closing.investments.inputs.asset_list import AssetList
from app.closing.investments.inputs.codes import split_cic
from app.engine.books import shares
from app.model.parsing import fold

BONDS = ("government_bonds", "corporate_bonds", "structured_notes", "collateralised_securities")
COMPANIES = "property_companies"
# The kinds of line that a heading holds, then those that it takes if the list has none of them.
_HOLDS = {
    "bonds": (BONDS, ()),
    "bond_differences": (BONDS, ()),
    "equities": (("listed_equities", "unlisted_equities"), ("participations",)),
    "unlisted_equities": (("unlisted_equities",), ("participations", COMPANIES)),
    "participations": (("participations",), ("unlisted_equities", COMPANIES)),
    COMPANIES: ((COMPANIES,), ("property", "own_use_property")),
    "property": (("property",), (COMPANIES, "own_use_property")),
    "own_use_property": (("own_use_property",), ("property", COMPANIES)),
}
_COMPANY_NAME = re.compile(r"\b(?:sci|scpi|opci)\b")


class Holding(NamedTuple):
    """A line of the asset list that is held directly."""

    row: int
    item: str
    kind: str  # its item, unless it is a property company or equipment
    value: float  # without accrued interest
    accrued: float
    cost: float | None


class Entry(NamedTuple):
    """The part of an account that stands in one item. Liabilities and equity are positive."""

    account: Account
    item: str
    amount: float
    is_nil: bool = False


def holdings(assets: AssetList | None) -> list[Holding]:
    if assets is None:
        return []
    found = []
    for item, values in listed_values(assets).items():
        for index, value in values.items():
            row = assets.rows[index]
            is_named = _COMPANY_NAME.search(fold(row["name"])) and item not in (*BONDS, "loans", "cash")
            is_company = is_named or (split_cic(row["cic"])[1] == "32" and item != "listed_equities")
            kind, cost = COMPANIES if is_company else item, row["acquisition_value"]
            if split_cic(row["cic"])[1] == "95":
                kind = "equipment"  # the books do not hold it among the investments
            found.append(Holding(index, item, kind, value - row["accrued"], row["accrued"], cost))
    return found


def lines_held(accounts: Sequence[Account], lines: Sequence[Holding]) -> dict[str, list[Holding]]:
    """The lines that each heading of the books stands for."""
    headings = {one.heading for one in accounts if one.heading in _HOLDS}
    found = {heading: [one for one in lines if one.kind in _HOLDS[heading][0]] for heading in headings}
    taken = {one.row for own in found.values() for one in own}
    for heading in sorted(headings):
        for kind in _HOLDS[heading][1]:
            # Shares may be found in a row that another heading has too. A building may not.
            is_shared = heading in ("participations", "unlisted_equities") and kind != COMPANIES
            others = [one for one in lines if one.kind == kind and (is_shared or one.row not in taken)]
            found[heading] = found[heading] or others
    return found


def entries(accounts: Sequence[Account], shared: SharedAccounts, lines: Sequence[Holding]) -> Iterator[Entry]:
    by_item = {heading: _by_item(own) for heading, own in lines_held(accounts, lines).items() if own}
    for account in accounts:
        if account.nature == "result":
            yield Entry(account, STATUTORY_EQUITY, -account.balance)
        elif account.item:
            is_nil = account.kind.is_nil or (account.heading == "accrued_interest" and bool(lines))
            is_nil = is_nil or (account.heading == UNKNOWN and account.balance > 0)
            for item, part in by_item.get(account.heading, {account.item: 1.0}).items():
                yield Entry(account, item, part * account.balance * (1 if item in ASSETS else -1), is_nil)
    writes_health = any(one.line.module == "health" for one in shared.segments)
    for share in shared.shares:
        if share.account.nature in ("provisions", "ceded"):
            is_ceded = share.account.nature == "ceded"
            item = f"{'recoverables' if is_ceded else 'provisions'}.{_business(share, writes_health)}"
            yield Entry(share.account, item, share.amount if is_ceded else -share.amount)


def _by_item(lines: Sequence[Holding]) -> Mapping[str, float]:
    """By book value where every line has one, or else by market value."""
    has_costs = all(one.cost is not None for one in lines)
    weights = np.array([one.cost if has_costs else one.value for one in lines])
    found: dict[str, float] = defaultdict(float)
    for line, part in zip(lines, shares(np.ones(len(lines), bool), weights).tolist(), strict=True):
        found[line.item] += part
    return found


def _business(share: Share, writes_health: bool) -> str:
    if share.segment:
        return share.segment.line.business
    if (driver := share.account.kind.driver) == "annuities":
        return "health_slt" if writes_health else "life"
    return "unit_linked" if driver == "unit_linked" else "life" if share.account.activity == "life" else "non_life"
