"""What a closing still lacks, and who usually holds it."""

from collections.abc import Collection, Iterator

from app.closing.funds.inputs import FUNDS
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.periods.calculate.rolling import item_name, still_awaited
from app.closing.undertaking.checklist import missing_inputs
from app.language import _
from app.model.checks import problems
from app.model.closing import Closing
from app.model.errors import Awaited, Incomplete
from app.model.feature import holds_only_studies

_MOST_PROBLEMS = 6
_MOST_NAMED = 5
_FUND = "4"  # the first character of a category of the CIC


def missing(closing: Closing, waiting: Collection[str] = ()) -> Iterator[str]:
    """The tables that are `waiting` for an answer are not missing."""
    catalogue = closing.catalogue
    if not holds_only_studies(closing):
        yield from (
            catalogue.describe(one.notice) for one in missing_inputs(closing) if one.declared.name not in waiting
        )
    if funds := _funds_without_file(closing):
        yield _("The managers' TPT files for: {names}.").format(names=_listed(funds))
    if awaited := [item_name(catalogue, item) for item in still_awaited(closing)]:
        yield _("This year's version of: {names}.").format(names=_listed(awaited))
    found = [one for one in problems(closing) if not isinstance(one, Awaited)]
    found = [one for one in found if not (isinstance(one, Incomplete) and one.place.table == "curve")]
    yield from map(catalogue.for_window, found[:_MOST_PROBLEMS])


def _funds_without_file(closing: Closing) -> list[str]:
    assets = closing[ASSET_LIST].rows
    typed = {row["fund"] for row in assets if "fund" in row}
    filed = " ".join(f"{row.get('fund', '')} {row.get('held_as', '')}" for row in closing[FUNDS].rows)
    return [
        str(row.get("name", ""))
        for row in assets
        if codes.split_cic(str(row.get("cic", "")))[1].startswith(_FUND)
        and typed.isdisjoint((row.get("name"), row.get("code")))
        and not ("code" in row and codes.asset_code(str(row["code"])) in filed)
    ]


def _listed(names: list[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return ", ".join(names)
    return _("{list} and {count} more").format(list=", ".join(names[:_MOST_NAMED]), count=len(names) - _MOST_NAMED)
