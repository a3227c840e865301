"""The rows of the study's tables, each with its place, sorted by portfolio."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError
from app.model.parsing import fold
from app.model.tables import Declaration, Table
from app.studies.treaty.inputs.tables import DECLARATIONS, PORTFOLIOS, TERMS


class PlacedRow(dict[str, Any]):
    """A row with its defaults."""

    def __init__(self, cells: dict[str, Any], table: Table, index: int) -> None:
        super().__init__(cells)
        self.table, self.index = table, index

    def wrong(self, column: str, text: str) -> InputError:
        return InputError(text, self.table.place(self.index, column))

    def lacks(self, column: str, text: str) -> Incomplete:
        return Incomplete(text, self.table.place(self.index, column))

    def repeats(self, column: str, other: "PlacedRow") -> InputError:
        text = _("This row repeats row {row}. Keep one of the two.")
        return self.wrong(column, text.format(row=other.table.place(other.index).row))


Entries = dict[Declaration, list[PlacedRow]]


def entries_of(closing: Closing, declaration: Declaration) -> list[PlacedRow]:
    table = closing[declaration]
    return [PlacedRow(row, table, index) for index, row in enumerate(table.filled())]


def by_portfolio(closing: Closing) -> dict[str, Entries]:
    """A row that names a treaty belongs to that treaty's portfolio. Names are matched without case or accents."""
    portfolios, treaties = (
        _by_name(entries_of(closing, table), key) for table, key in ((PORTFOLIOS, "portfolio"), (TERMS, "treaty"))
    )
    if not portfolios:
        text = _("There is no portfolio yet. Add one, with its subject premium.")
        raise Incomplete(text, closing[PORTFOLIOS].place())
    found: dict[str, Entries] = {one["portfolio"]: defaultdict(list) for one in portfolios.values()}
    owners: dict[tuple[str | None, str | None], tuple[str, str | None]] = {}

    def owner(entry: PlacedRow) -> tuple[str, str | None]:
        name, treaty = entry["portfolio"], None
        if entry.get("treaty"):
            if (terms := treaties.get(fold(entry["treaty"]))) is None:
                text = _("“{name}” is not among the treaties to price. Add it there, or correct its name.")
                raise entry.wrong("treaty", text.format(name=entry["treaty"]))
            if name and terms["portfolio"] and fold(name) != fold(terms["portfolio"]):
                raise entry.wrong("portfolio", _("This treaty protects another portfolio. Correct one of the two."))
            name, treaty = name or terms["portfolio"], terms["treaty"]
        if not name and len(found) > 1:
            raise entry.lacks("portfolio", _("There are several portfolios. Say which one this row belongs to."))
        if name and fold(name) not in portfolios:
            text = _("“{name}” is not among the reinsured portfolios. Add it there, or correct its name.")
            raise entry.wrong("portfolio", text.format(name=name))
        return portfolios[fold(name)]["portfolio"] if name else next(iter(found)), treaty

    for declaration in DECLARATIONS:
        for entry in entries_of(closing, declaration):
            if (key := (entry["portfolio"], entry.get("treaty"))) not in owners:
                owners[key] = owner(entry)
            entry["portfolio"], entry["treaty"] = owners[key]
            found[entry["portfolio"]][declaration].append(entry)
    return found


def unique(entries: Sequence[PlacedRow], *keys: str) -> dict[Any, PlacedRow]:
    """By the value of one column, or by those of several."""
    found: dict[Any, PlacedRow] = {}
    for entry in entries:
        key = tuple(entry[one] for one in keys)
        if (first := found.setdefault(key if len(key) > 1 else key[0], entry)) is not entry:
            raise entry.repeats(keys[-1], first)
    return found


def _by_name(entries: Sequence[PlacedRow], key: str) -> dict[str, PlacedRow]:
    found: dict[str, PlacedRow] = {}
    for entry in entries:
        if (first := found.setdefault(fold(entry[key]), entry)) is not entry:
            raise entry.repeats(key, first)
    return found
