"""The closing beside the accounts: investments, provisions, premiums, claims and subordinated debt."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from app.closing.accounts.calculate.balance_sheet import BalanceSheet
from app.closing.accounts.inputs import OWN_FUND_ITEMS, STATUTORY_BALANCE_SHEET
from app.closing.accounts.items import ASSETS, ITEMS
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.provisions.inputs import PREMIUMS
from app.closing.quality.messages import AT_BOOK_VALUE, QualityNotices
from app.closing.quality.review.cells import Scale, in_table, numbers, out_of_proportion, rescaling, row_name
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.inputs.tables import SEGMENTS
from app.engine.arrays import ratio
from app.engine.plausibility.scales import nearest_power, outside
from app.engine.plausibility.triangles import yearly_claims
from app.model.closing import Closing
from app.model.doubts import Doubt

# The most that the market value of an item is, in times its statutory value. Buildings stay at cost for decades.
_HIGHEST = {
    **dict.fromkeys(("cash", "deposits", "loans"), 1.1),
    **dict.fromkeys(("government_bonds", "corporate_bonds"), 1.3),
    **dict.fromkeys(("property", "own_use_property", "participations", "unlisted_equities"), 8),
}
_HIGHEST_OTHERWISE = 3
_HIGHEST_IN_ALL = 2
_MATERIAL = 0.01  # of the statutory assets
_PROVISIONS = (1 / 8, 2)  # Solvency II over statutory ones
_PREMIUMS = (0.8, 1.25)
_CLAIMS = (0.5, 2)  # the accounts also bear the run-off of earlier years
_MONEY = ("value", "accrued", "nominal")


def investment_doubts(closing: Closing, sheet: BalanceSheet) -> Iterator[Doubt]:
    """Items that the asset list puts far above the accounts. The balance sheet itself tells of those far below."""
    table = closing[ASSET_LIST]
    listed = {item: one for item, one in sheet.entries.items() if one.source == "assets" and item in ASSETS}
    statutory = sum(
        one.statutory for item, one in sheet.entries.items() if item in listed or ITEMS[item].valuation == "investment"
    )
    # The accounts may class a line otherwise than its CIC does, so the whole must be above them too.
    surplus, least = (
        sum(one.solvency for one in listed.values()) - statutory,
        _MATERIAL * sheet.total(ASSETS, "statutory"),
    )
    above = [
        item
        for item, one in listed.items()
        if one.statutory > 0
        and least < one.solvency - one.statutory < 1.5 * surplus
        and one.solvency > _HIGHEST.get(item, _HIGHEST_OTHERWISE) * one.statutory
    ]
    if not above and 0 < _HIGHEST_IN_ALL * statutory < statutory + surplus:
        above = [item for item, one in listed.items() if one.solvency > one.statutory]
    if not above:
        return
    rows, values = [index for item in above for index in listed[item].rows[ASSET_LIST.name]], numbers(table, "value")
    amount, expected = (sum(getattr(listed[item], basis) for item in above) for basis in ("solvency", "statutory"))
    largest, labels = max(rows, key=values.__getitem__), tuple(ITEMS[item].label for item in above)
    notice = QualityNotices.investments_above_accounts(
        items=labels,
        amount=amount,
        expected=expected,
        name=row_name(table, largest),
        against=STATUTORY_BALANCE_SHEET.name,
    )
    notice = in_table(notice, table, largest, "value")
    if expected and values[largest] > 0.9 * (amount - expected) and values[largest] > 5 * expected:
        share = max(expected - (amount - values[largest]), expected / len(rows))
        yield rescaling(notice, table, [largest], ["value"], nearest_power(share / values[largest]))
    else:
        mend = rescaling(notice, table, rows, _MONEY, expected / amount).mend
        yield Doubt(notice.about(remedy=AT_BOOK_VALUE), mend if expected else None)


def debt_doubts(closing: Closing, sheet: BalanceSheet) -> Iterator[Doubt]:
    table, item = closing[OWN_FUND_ITEMS], "subordinated_liabilities"
    rows = [index for index, row in enumerate(table.rows) if row.get("item") == item]
    if rows and item in sheet.entries:
        own = (OWN_FUND_ITEMS.label, float(numbers(table, "amount")[rows].sum()))
        if found := out_of_proportion(own, (ITEMS[item].label, sheet.entries[item].solvency), (1 / 8, 8)):
            yield rescaling(found[0].at(table.name, rows[0] + 1, "amount"), table, rows, ["amount"], found[1])


def provision_doubts(closing: Closing, sheet: BalanceSheet, scale: Scale) -> Iterator[Doubt]:
    """Expected profits may bring a health provision to nothing, so only the life ones are doubted for being low."""
    for item, one in sheet.entries.items():
        if one.source == "provisions" and one.statutory > 0 and abs(one.solvency - one.statutory) > 5 * scale.material:
            lowest = _PROVISIONS[0] if item in ("provisions.life", "provisions.health_slt") else 0
            if outside(ratio(one.solvency - one.risk_margin, one.statutory), lowest, _PROVISIONS[1]):
                notice = QualityNotices.provisions_unlike_accounts(
                    item=ITEMS[item].label, amount=one.solvency, expected=one.statutory
                )
                row = next(iter(one.rows.get(STATUTORY_BALANCE_SHEET.name, ())), None)
                yield Doubt(notice.at(STATUTORY_BALANCE_SHEET.name, None if row is None else row + 1, "statutory"))


def income_doubts(closing: Closing, reserved: ReservedSegments, scale: Scale) -> Iterator[Doubt]:
    """The premiums and claims of each line, beside the table of accounts when that holds a whole year."""
    table, lines = closing.table("accounts"), defaultdict(list)
    if not closing.period.is_year_end:
        return
    for row in closing[SEGMENTS].rows:
        lines[row.get("lob")].append(str(row.get("segment")))
    earned = {row["segment"]: row["last"] for row in closing[PREMIUMS].filled()}
    claims = {name: yearly_claims(one.triangle, one.ultimates)[0] for name, one in reserved.reservings.items()}
    for index, row in enumerate(table.filled()):
        segments = lines[row["lob"]]
        for key, own, bounds, message in (
            ("earned", earned, _PREMIUMS, QualityNotices.premiums_unlike_accounts),
            ("claims", claims, _CLAIMS, QualityNotices.claims_unlike_accounts),
        ):
            if row[key] and segments and all(name in own for name in segments):
                amount, booked = sum(own[name] for name in segments), abs(row[key])
                if outside(np.array(amount / booked), *bounds) and abs(amount - booked) > scale.material:
                    notice = message(names=tuple(segments), amount=amount, expected=booked)
                    against = PREMIUMS.name if key == "earned" else f"paid.{segments[0]}"
                    yield Doubt(in_table(notice.about(against=against), table, index, key))
