"""S.23.02, own funds by tier in detail; S.23.03, their movements; S.23.04, the list of their items."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from app.closing.accounts.inputs import OWN_FUND_ITEMS
from app.closing.accounts.items import FUND_ITEMS
from app.closing.investments.inputs.codes import EURO
from app.filing.templates.calculate.forms import NOT_APPLIED, TO_TYPE, Form, LineValue, TemplateCell, known, unknown
from app.filing.templates.calculate.last_year import opening_funds
from app.filing.templates.calculate.sources import FilingSources, row_code
from app.language import N_

_ENTERED = N_("As entered in the table of own-fund items.")
_DATES = N_("Give its dates in the table of own-fund items, or type it.")
_NONE = N_("No such item was entered.")
_TIER_COLUMNS = {"tier1": "C0020", "tier1_restricted": "C0020", "tier2": "C0040", "tier3": "C0060"}
_BY_MATURITY = {"member_accounts": 210, "preference_shares": 310, "subordinated_liabilities": 410}
_THRESHOLD = 0.05  # Article 17 of Implementing Regulation 2023/894


def _items(sources: FilingSources, item: str) -> list[tuple[int, dict[str, Any]]]:
    rows = enumerate(sources.assessment.closing[OWN_FUND_ITEMS].filled())
    return [(at, row | {"tier": row["tier"] or FUND_ITEMS[item].tiers[0]}) for at, row in rows if row["item"] == item]


def _itemised(sources: FilingSources) -> Form | None:
    """S.23.01, unless own funds are unknown or were entered as one amount."""
    funds = sources.assessment.solvency.funds
    return sources.find("S.23.01.01") if funds and not funds.entered else None


def _total(sources: FilingSources, items: list[tuple[int, dict[str, Any]]]) -> TemplateCell:
    rows = sources.assessment.closing.traced({OWN_FUND_ITEMS.name: tuple(at for at, _row in items)})
    return known(sum(row["amount"] for _at, row in items), _ENTERED if items else _NONE, rows=rows)


def detail_by_tier(sources: FilingSources) -> Iterator[Form]:
    if (funds := _itemised(sources)) is None:
        return
    form = sources.form("S.23.02.01")
    # Capital that is called but not paid is the part in tier 2.
    for paid, called, source in (("R0010", "R0020", "R0010"), ("R0110", "R0120", "R0040")):
        form.put(paid, "C0020", funds.copy_of(source, "C0020"))
        form.put(called, "C0040", funds.copy_of(source, "C0040"))
    form.put("R0030", "C0020", known(0, _NONE))
    if _items(sources, "own_shares"):
        form.fill("R0010 R0030", "C0020", unknown(TO_TYPE))
    for item, first in _BY_MATURITY.items():
        for column in set(_TIER_COLUMNS.values()):
            own = [(at, row) for at, row in _items(sources, item) if _TIER_COLUMNS[row["tier"]] == column]
            kinds = [0 if row["maturity"] else 1 if row["first_call"] else None for _at, row in own]
            for kind in range(3):
                entry = _total(sources, [one for one, own_kind in zip(own, kinds, strict=True) if own_kind == kind])
                form.put(row_code(first + 10 * kind), column, unknown(_DATES) if None in kinds else entry)
    form.fill("R0210..R0500", "C0030 C0050", known(0, NOT_APPLIED))
    form.fill("R0510 R0520", "C0070..C0100", unknown(TO_TYPE) if funds.number("R0400", "C0010") else known(0, _NONE))
    form.add_up()
    yield form


def _has_moved(sources: FilingSources, funds: Form) -> bool:
    for columns in (("C0020", "C0030"), ("C0040",), ("C0050",)):
        was = [opening_funds(sources, "R0500", column).number for column in columns]
        opening, closing = sum(filter(None, was)), sum(funds.number("R0500", column) or 0.0 for column in columns)
        if None not in was and abs(closing - opening) > _THRESHOLD * abs(opening):
            return True
    return False


_PAID, _RANKED = ("C0020", "C0040"), ("C0030", "C0040", "C0050")
# The first of the rows that repeat a row of S.23.01, one for each of its columns.
_BALANCES = (
    (10, "R0010", _PAID),
    (110, "R0030", _PAID),
    (210, "R0040", _PAID),
    (310, "R0050", _RANKED),
    (500, "R0070", ("C0010",)),
    (510, "R0090", _RANKED),
    (610, "R0110", _RANKED),
    (710, "R0140", _RANKED),
    (900, "R0160", ("C0010",)),
    (1000, "R0180", ("C0020", *_RANKED)),
    (1110, "R0400", _RANKED[1:]),
    (30, "R0710", ("C0060",)),
)


def movements(sources: FilingSources) -> Iterator[Form]:
    if (funds := _itemised(sources)) is None or not _has_moved(sources, funds):
        return
    form, how = sources.form("S.23.03.01"), N_("The net change of the year.")
    why = N_("The closing knows both balances, and not what moved between them. Type it.")
    for first, source, columns in _BALANCES:
        for step, column in enumerate(columns):
            row = row_code(first + 10 * step)
            form.put(row, "C0010", opening_funds(sources, source, column))
            form.put(row, "C0060", funds.copy_of(source, column))
            was, now = form.number(row, "C0010"), form.number(row, "C0060")
            form.fill(
                row,
                "C0020 C0030 C0070 C0080 C0090 C0100 C0110 C0120 C0130",
                known(0, how) if was == now else unknown(why),
            )
            if was is not None and now is not None:
                form.put(row, "C0020", known(max(now - was, 0), how))
                form.put(row, "C0030", known(max(was - now, 0), how))
    if _items(sources, "own_shares"):
        form.fill("R0010", "C0010 C0020 C0030 C0060", unknown(TO_TYPE))
    form.add_up()
    yield form


_TIER_ANSWERS = {"tier1": "2", "tier1_restricted": "3", "tier2": "4", "tier3": "5"}
_ANCILLARY = [key for key, item in FUND_ITEMS.items() if item.nature == "ancillary"]
# The table of each item, and the column of each thing that is known of it.
_SUBORDINATED = ("name", "amount", "tier", "currency", "transitional", "issued", "maturity", "first_call")
_LISTS = {
    "member_accounts": (
        "01",
        dict(zip(_SUBORDINATED, ["C0010", "C0020", "C0030", "C0040", "C0070", "C0090", "C0100", "C0110"], strict=True)),
    ),
    "preference_shares": (
        "02",
        {"name": "C0190", "amount": "C0200", "transitional": "C0210", "issued": "C0230", "first_call": "C0240"},
    ),
    "subordinated_liabilities": (
        "03",
        dict(zip(_SUBORDINATED, ["C0270", "C0280", "C0290", "C0300", "C0330", "C0350", "C0360", "C0370"], strict=True)),
    ),
    "other_approved": (
        "04",
        {
            "name": "C0450",
            "amount": "C0460",
            "currency": "C0470",
            "1": "C0480",
            "2": "C0490",
            "3": "C0500",
            "approved": "C0510",
        },
    ),
    "not_own_funds": ("05", {"name": "C0570", "amount": "C0580"}),
    **dict.fromkeys(
        _ANCILLARY,
        ("06", {"name": "C0590", "amount": "C0600", "counterparty": "C0610", "issued": "C0620", "approved": "C0630"}),
    ),
}


def list_of_items(sources: FilingSources) -> Iterator[Form]:
    """Given wherever there is an item to list: she may still answer in S.01.01 that no tier has moved."""
    if (funds := _itemised(sources)) is None:
        return
    form = sources.form("S.23.04.01")
    for item, (table, columns) in _LISTS.items():
        for at, row in _items(sources, item):
            facts = _facts(row)
            values = {column: facts[key] for key, column in columns.items() if key in facts}
            rows = sources.assessment.closing.traced({OWN_FUND_ITEMS.name: (at,)})
            form.add_line(table, values, " ".join(filter(None, (item, row["detail"]))), rows)
        form.explain(table, " ".join(columns.values()), _ENTERED)
        form.explain(table, columns.get("issued", ""), _ENTERED, _DATES)
        form.explain(table, columns.get("transitional", ""), NOT_APPLIED)
    if form.lines or _has_moved(sources, funds):
        form.put("R0010", "C0970", funds.copy_of("R0740", "C0060"))
        yield form


def _facts(row: Mapping[str, Any]) -> dict[str, LineValue]:
    amount = float(row["amount"])
    facts: dict[str, LineValue] = {"name": row["detail"] or None, "amount": amount, "currency": EURO}
    facts |= {"tier": _TIER_ANSWERS[row["tier"]], "transitional": "2"}
    facts |= {"issued": None, "approved": None, "counterparty": None}
    facts |= {tier: amount * row["tier"].startswith(f"tier{tier}") for tier in "123"}
    return facts | {
        key: row[key].isoformat() for key in ("issued", "maturity", "first_call") if isinstance(row[key], date)
    }
