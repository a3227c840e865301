"""Editing the tree as a tree. Each edit gives a new closing, in which the other tables follow."""

from collections.abc import Mapping
from itertools import count

from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.undertaking.lines import LINES
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.fields import Value
from app.model.tables import Declaration, changed
from app.studies.allocation.calculate.outline import MENTIONS, NAME, PARENT, Branch, matched, outline
from app.studies.allocation.inputs import CORRELATIONS, GROUPS, READS, RISKS, SOURCE_COLUMNS, WITHOUT_PARAMETER

_ALTERNATIVES = (("tau", "parameter"), ("deviation", "variation", "shape"))


def reserved_segments(closing: Closing) -> list[str]:
    """Those that have a triangle to simulate, and no life line."""
    lines = {row.get("segment"): LINES.get(row["lob"]) for row in closing[SEGMENTS].filled()}
    names = dict.fromkeys((*closing.segments, *(name for _kind, name in closing.triangles)))
    life = {name for name, line in lines.items() if line and line.is_life}
    return [name for name in names if ("paid", name) in closing.triangles and name not in life]


def started(closing: Closing) -> Closing:
    """One group with the closing's reserves. Its tau is left for her to give."""
    top = _("Portfolio")
    closing = closing.with_rows(GROUPS, [{"group": top, "copula": "hrt"}])
    for segment in reserved_segments(closing):
        name = _free_name(closing, _("{segment} reserves").format(segment=segment))
        closing = closing.with_row(RISKS, {"risk": name}, {"group": top, "distribution": "reserve", "segment": segment})
    return closing if closing[RISKS].rows else with_new(closing, RISKS, outline(closing)[0])


def with_new(closing: Closing, table: Declaration, near: Branch | None) -> Closing:
    """A last row, in the group `near` or beside the risk `near`."""
    holder = near if near is None or near.is_group else near.holder
    holder = holder or next((one for one in outline(closing) if one.is_group and not one.parent), None)
    name = _free_name(closing, _("New group") if table == GROUPS else _("New risk"))
    cells = {"copula": "hrt"} if table == GROUPS else {"distribution": "lognormal"}
    return closing.with_row(table, {NAME[table]: name}, {PARENT[table]: (holder and holder.name) or None, **cells})


def with_cell(closing: Closing, branch: Branch, key: str, value: Value | None) -> Closing:
    """What the new value replaces, or makes meaningless, is cleared."""
    if key == NAME[branch.table.declaration]:
        return _renamed(closing, branch, str(value or ""))
    if key == PARENT[branch.table.declaration]:
        return _within(closing, branch, value)
    cleared = [other for keys in _ALTERNATIVES if key in keys and value is not None for other in keys]
    if key == "distribution" and value != branch.row.get(key):
        cleared = [other for other in SOURCE_COLUMNS if other not in READS.get(str(value), SOURCE_COLUMNS)]
    elif key == "copula" and value in WITHOUT_PARAMETER:
        cleared = ["tau", "parameter", "calibration"]
    elif key == "copula" and value != branch.row.get(key):
        cleared = ["parameter"]  # it means something else in another family
    return _with_cells(closing, branch, {**dict.fromkeys(cleared), key: value})


def can_hold(group: Branch, branch: Branch) -> bool:
    return group.is_group and bool(group.name) and branch not in (group, *group.ancestors)


def moved(closing: Closing, branch: Branch, group: Branch) -> Closing:
    return _within(closing, branch, group.name) if can_hold(group, branch) else closing


def removed(closing: Closing, branch: Branch) -> Closing:
    """A group's members pass to the group that held it."""
    table, closing = branch.table, matched(closing)
    closing = closing.with_rows(table.name, (row for index, row in enumerate(table.rows) if index != branch.index))
    if not branch.name or any(one.name == branch.name for one in outline(closing)):
        return closing
    for name, keys in MENTIONS.items():
        kept = (row for row in closing[name].rows if name in PARENT or branch.name not in map(row.get, keys))
        closing = closing.with_rows(name, kept)
    return _replaced(closing, branch.name, branch.parent or None)


def _within(closing: Closing, branch: Branch, group: Value | None) -> Closing:
    """Its correlations were with the members of the group that it leaves."""
    closing = _with_cells(matched(closing), branch, {PARENT[branch.table.declaration]: group})
    holders = {one.name: one.holder and one.holder.name for one in outline(closing)}
    if not branch.holder or holders[branch.name] == branch.holder.name:
        return closing
    kept = (row for row in closing[CORRELATIONS].rows if branch.name not in map(row.get, MENTIONS[CORRELATIONS]))
    return closing.with_rows(CORRELATIONS, kept)


def _renamed(closing: Closing, branch: Branch, name: str) -> Closing:
    others = [one.name for one in outline(closing) if (one.table.name, one.index) != (branch.table.name, branch.index)]
    if not name or name in others:
        raise InputError(_("Each risk and each group needs a name of its own."))
    closing = _with_cells(matched(closing), branch, {NAME[branch.table.declaration]: name})
    return closing if branch.name in others else _replaced(closing, branch.name, name)


def _replaced(closing: Closing, old: str, new: str | None) -> Closing:
    for name, keys in MENTIONS.items():
        rows = (changed(row, {key: new for key in keys if row.get(key) == old}) for row in closing[name].rows)
        closing = closing.with_rows(name, rows)
    return closing


def _with_cells(closing: Closing, branch: Branch, changes: Mapping[str, Value | None]) -> Closing:
    rows = list(closing[branch.table.declaration].rows)
    rows[branch.index] = changed(rows[branch.index], changes)
    return closing.with_rows(branch.table.name, rows)


def _free_name(closing: Closing, name: str) -> str:
    taken = {one.name for one in outline(closing)}
    return next(one for number in count(1) if (one := name if number == 1 else f"{name} {number}") not in taken)
