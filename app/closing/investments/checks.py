"""Whether the asset list, the own-fund items and the extrapolation can be used."""

from collections.abc import Iterator

from app.closing.accounts.items import FUND_ITEMS
from app.closing.extrapolation.calculate import curve_problems
from app.closing.investments.calculate.asset_list import asset_list
from app.engine.rules import Rules
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError


def market_problems(closing: Closing, *rule_sets: Rules) -> Iterator[InputError]:
    """For a closing in which `checks.problems` finds nothing, under each rule set that it will be run with."""
    try:
        asset_list(closing)
    except InputError as problem:
        yield problem
    yield from _own_fund_problems(closing)
    found = {str(problem): problem for rules in rule_sets for problem in curve_problems(closing, rules)}
    yield from found.values()


def _own_fund_problems(closing: Closing) -> Iterator[InputError]:
    table, sheet = closing.table("own_fund_items"), closing.table("balance_sheet").filled()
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
