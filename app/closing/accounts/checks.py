"""Whether the own-fund items can be used."""

from collections.abc import Iterator

from app.closing.accounts.inputs import OWN_FUND_ITEMS, STATUTORY_BALANCE_SHEET
from app.closing.accounts.items import FUND_ITEMS
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError


def own_fund_problems(closing: Closing) -> Iterator[InputError]:
    table, sheet = closing[OWN_FUND_ITEMS], closing[STATUTORY_BALANCE_SHEET].filled()
    debts = [row for row in sheet if row["item"] == "subordinated_liabilities"]
    room = sum(row["statutory"] if row["solvency"] is None else row["solvency"] for row in debts)
    for index, row in enumerate(table.filled()):
        item = FUND_ITEMS[row["item"]]
        if row["tier"] not in (None, *item.tiers):
            text = _("This item cannot be in that tier. Choose one of: {tiers}.")
            tiers = ", ".join(item.tiers)
            yield InputError(text.format(tiers=tiers), table.place(index, "tier"))
        if item.nature == "debt" and sheet and round(room := room - row["amount"], 6) < 0:
            text = _("Own funds hold more subordinated liabilities than the balance sheet. Correct one of the two.")
            yield InputError(text, table.place(index, "amount"))
