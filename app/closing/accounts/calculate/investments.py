"""Where the asset list goes in the balance sheet. A fund stands there whole, and is not looked through."""

from collections import defaultdict

from app.closing.investments.inputs import codes
from app.closing.investments.inputs.asset_list import AssetList

# By the whole category of the CIC, or else by its first character.
_ITEMS = {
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

LISTED_ITEMS = {*_ITEMS.values(), *_WHEN_NEGATIVE.values(), "other_investments", "participations", "unlisted_equities"}


def listed_values(assets: AssetList) -> dict[str, dict[int, float]]:
    """For each item, the value of each of its rows."""
    found: dict[str, dict[int, float]] = defaultdict(dict)
    for index, row in enumerate(assets.rows):
        if index in assets.funds.parents:
            continue
        (listing, category), value = codes.split_cic(row["cic"]), assets.funds.values[index]
        item = _ITEMS.get(category) or _ITEMS.get(category[:1], "other_investments")
        if row["treatment"] == "strategic":
            item = "participations"
        elif item == "listed_equities" and listing in ("XL", "XT"):
            item = "unlisted_equities"
        elif value < 0 and item in _WHEN_NEGATIVE:
            item, value = _WHEN_NEGATIVE[item], -value
        found[item][index] = value
    return dict(found)
