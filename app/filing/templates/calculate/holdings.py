"""The rows of the asset list that a return reports, each with its identifier."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from app.closing.investments.inputs.asset_list import AssetList
from app.closing.investments.inputs.codes import split_cic
from app.filing.templates.calculate.codes import asset_identifier


class Held(NamedTuple):
    row: int
    code: str
    cells: Mapping[str, Any]
    listing: str
    category: str  # of the CIC
    value: float  # with accrued interest

    @property
    def clean_value(self) -> float:
        return float(self.value - self.cells["accrued"])


# Four templates read the same list, which may be very long.
_known = WeakKeyDictionary[AssetList, list[Held]]()


def held_directly(assets: AssetList | None) -> list[Held]:
    """A fund stands whole. Derivatives and overdrafts are not assets of this list."""
    if assets is None:
        return []
    if assets not in _known:
        _known[assets] = _held(assets)
    return _known[assets]


def _held(assets: AssetList) -> list[Held]:
    found, named = [], Counter[str]()
    for row, cells in enumerate(assets.rows[: len(assets.table.rows)]):
        (listing, category), value = split_cic(cells["cic"]), assets.funds.values[row]
        if row in assets.funds.parents or category[:1].isalpha() or (category in ("71", "72") and value < 0):
            continue
        if cells["code"]:
            code = asset_identifier(cells["code"])
        else:
            # Two accounts may share a name, and are still two assets.
            named[name := cells["name"]] += 1
            code = f"CAU/INST/{name}" + (f" ({named[name]})" if named[name] > 1 else "")
        found.append(Held(row, code, cells, listing, category, value))
    return found
