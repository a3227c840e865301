"""The reinsurers of each treaty."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from app.closing.reinsurance.inputs import PANELS
from app.engine.reinsurance.programme import InuringTreaty
from app.language import _
from app.model.closing import Closing
from app.model.display import show_percent
from app.model.errors import Incomplete, InputError
from app.model.parsing import fold

_ROUNDING = 0.0011  # three thirds written as 33.3 % still make a whole

_Row = tuple[str, int | None]  # a treaty's folded name, and its first year


def with_reinsurers(treaties: Sequence[InuringTreaty], closing: Closing) -> list[InuringTreaty]:
    rows = [(fold(one.name), one.period.first if one.period else None) for one in treaties]
    panels = _panels(closing, {*rows, *((name, None) for name, _year in rows)})
    return [
        replace(one, reinsurers=panels.get(row) or panels.get((row[0], None), ()))
        for one, row in zip(treaties, rows, strict=True)
    ]


def _panels(closing: Closing, known: set[_Row]) -> dict[_Row, tuple[tuple[str, float], ...]]:
    table = closing[PANELS]
    if not table.rows:
        return {}
    listed = reversed(closing.table("counterparties").filled())
    spellings = {fold(row["name"]): row["name"] for row in listed if row["kind"] == "reinsurer"}
    panels, lasts = defaultdict[_Row, dict[str, float]](dict), {}
    for index, row in enumerate(table.filled()):
        key = fold(row["treaty"]), row["first_year"]
        if (key[0], None) not in known:
            continue  # the review says so
        if key not in known:
            text = _("No row of this treaty begins in {year}. Correct the year, or add that row to the programme.")
            raise InputError(text.format(year=row["first_year"]), table.place(index, "first_year"))
        if (name := spellings.get(fold(row["reinsurer"]))) is None:
            text = _("“{name}” is not a reinsurer in the table of counterparties. Add it there, or correct its name.")
            raise Incomplete(text.format(name=row["reinsurer"]), table.place(index, "reinsurer"))
        panels[key][name], lasts[key] = panels[key].get(name, 0.0) + row["share"], index
    found = {}
    for key, shares in panels.items():
        if abs((total := sum(shares.values())) - 1) > _ROUNDING:
            text = _("The reinsurers' shares add up to {total}. Make them 100 %.").format(total=show_percent(total))
            raise (InputError if total > 1 else Incomplete)(text, table.place(lasts[key], "share"))
        found[key] = tuple((name, share / total) for name, share in shares.items())
    return found
