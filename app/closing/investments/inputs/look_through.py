"""What each row of the asset list is worth to the undertaking, once funds are looked through (Article 84)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from app.engine.capital.market.funds import ROUNDING
from app.language import _
from app.model.errors import Incomplete, InputError
from app.model.parsing import fold
from app.model.tables import Table


@dataclass(frozen=True, eq=False)
class LookThrough:
    """By row of the table."""

    values: list[float]  # held, directly or through a fund
    parents: dict[int, int]  # each fund's lines come after it
    remainders: dict[int, float]  # for each fund that has lines, the value that they leave out
    scaled: list[int]  # funds whose lines were cut down to the holding
    leveraged: list[int]


def look_through(table: Table, rows: Sequence[Mapping[str, Any]]) -> LookThrough:
    children = _lines_by_fund(table, rows)
    values = [(row["value"] or 0.0) + row["accrued"] for row in rows]
    result = LookThrough(values, {}, {}, [], [])
    for index, row in enumerate(rows):
        if row["value"] is None and (row["weight"] is None or not row["fund"]):
            text = _("The market value is missing. Give it, or the fund that holds the line and its weight there.")
            raise Incomplete(text, table.place(index, "value"))
    funds = [index for index in children if not rows[index]["fund"]]
    for fund in funds:  # which grows with the funds that funds hold
        lines, held = children[fund], values[fund]
        for line in lines:
            result.parents[line] = fund
            if rows[line]["weight"] is not None:
                values[line] = rows[line]["weight"] * held
        total = sum(values[line] for line in lines)
        gap, scale = held - total, 1.0
        if abs(gap) <= ROUNDING * abs(held):
            scale = held / total if total else 1.0
        elif gap < 0 and all(rows[line]["weight"] is None for line in lines) and total:
            scale = held / total
            result.scaled.append(fund)
        elif gap < 0:
            result.leveraged.append(fund)
        for line in lines:
            values[line] *= scale
        result.remainders[fund] = gap if gap > ROUNDING * abs(held) else 0.0
        funds += [line for line in lines if line in children]
    if lost := [line for lines in children.values() for line in lines if line not in result.parents]:
        text = _("This line is held through a fund that holds itself. Correct the name of the fund.")
        raise InputError(text, table.place(min(lost), "fund"))
    return result


def _lines_by_fund(table: Table, rows: Sequence[Mapping[str, Any]]) -> dict[int, list[int]]:
    by_reference: dict[str, list[int]] = defaultdict(list)
    for index, row in enumerate(rows):
        if row["fund"]:
            by_reference[row["fund"]].append(index)
    named: dict[str, set[int]] = defaultdict(set)
    for index, row in enumerate(rows if by_reference else ()):
        for text in filter(None, (row["name"], row["code"])):
            named[fold(text)].add(index)
    children: dict[int, list[int]] = defaultdict(list)
    for reference, lines in by_reference.items():
        found, place = named[fold(reference)], table.place(lines[0], "fund")
        if not found:
            text = _("No row has the name or the code “{name}”. Add the fund's own row, or correct this cell.")
            raise Incomplete(text.format(name=reference), place)
        if len(found) > 1:
            text = _("Several rows have the name or the code “{name}”. Merge them, or give each its own name.")
            raise InputError(text.format(name=reference), place)
        children[min(found)] += lines
    return dict(children)
