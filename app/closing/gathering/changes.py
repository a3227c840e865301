"""What an import changes in a closing, in sentences."""

from collections import Counter
from collections.abc import Collection, Iterator
from math import isclose

from app.closing.gathering.messages import GatheringNotices
from app.closing.periods.calculate.rolling import item_name
from app.engine.notices import Notice
from app.files.adding import form_of
from app.language import _
from app.model.closing import Closing
from app.model.display import show_amount
from app.model.errors import InputError, Place
from app.model.fields import Amount
from app.model.periods import development_ages, origin_label, origin_period
from app.model.tables import Table, TriangleTable

_MOST_DIAGONALS = 3
_ROUNDING = 0.011

Increments = dict[tuple[str, int], float]  # by origin and column


def changes(before: Closing, after: Closing, read: Collection[str] = ()) -> Iterator[str]:
    """What is replaced comes first. `read` are the tables and triangles to name even if they are new."""
    catalogue, new = after.catalogue, []
    held = (*after.tables, *map(".".join, after.triangles))
    if gone := [item for item in (*before.tables, *map(".".join, before.triangles)) if item not in held]:
        yield _("Removed: {names}.").format(names=", ".join(item_name(catalogue, item) for item in gone))
    for key in after.triangles:
        name = item_name(catalogue, ".".join(key))
        if key not in before.triangles:
            new.append(name)
        elif differs(before, after, key):
            yield _("{place}: {text}").format(place=name, text=" ".join(_of_triangle(before, after, key)))
    for table in after.tables.values():
        name = item_name(catalogue, table.name)
        if table.name not in before.tables:
            new += [f"{name} ({len(table.rows)})"] if table.name in read or table.name == "segments" else []
        elif before.tables[table.name] != table:
            yield _("{place}: {text}").format(place=name, text=" ".join(_of_table(before.tables[table.name], table)))
    for name, field in catalogue.settings.items():
        if name in before.settings and before.settings[name] != (value := after.settings.get(name)):
            shown = f"{field.show(before.settings[name])} → {'—' if value is None else field.show(value)}"
            yield _("{place}: {text}").format(place=_(field.label), text=shown)
    if new:
        yield _("New: {names}.").format(names=", ".join(new))


def differs(before: Closing, after: Closing, key: tuple[str, str]) -> bool:
    """Whether a triangle is new, or has changed by more than a rounding."""
    if key not in before.triangles or before.triangles[key] is after.triangles[key]:
        return key not in before.triangles
    old, new = _increments(before, key), _increments(after, key)
    return old.keys() != new.keys() or not all(isclose(old[cell], new[cell], abs_tol=_ROUNDING) for cell in old)


def _of_table(old: Table, new: Table) -> Iterator[str]:
    was, now = (Counter(frozenset(row.items()) for row in table.rows) for table in (old, new))
    counts = {"gone": (was - now).total(), "come": (now - was).total(), "same": (was & now).total()}
    yield _("rows replaced or removed: {gone}; new or changed: {come}; the same: {same}.").format(**counts)
    moved = []
    for column in (one for one in new.declaration.columns if isinstance(one, Amount)):
        first, second = (sum(row.get(column.key, 0.0) for row in table.rows) for table in (old, new))  # type: ignore[misc]
        if not isclose(first, second, abs_tol=_ROUNDING):
            moved.append(f"{_(column.label)} {show_amount(first)} → {show_amount(second)}")
    if moved:
        yield "; ".join(moved[:3]) + "."


def _of_triangle(before: Closing, after: Closing, key: tuple[str, str]) -> Iterator[str]:
    old, new = _increments(before, key), _increments(after, key)
    totals = {"old": show_amount(sum(old.values())), "new": show_amount(sum(new.values()))}
    yield _("the total to date goes from {old} to {new}.").format(**totals)
    if _grain(before.triangles[key]) != _grain(after.triangles[key]):
        yield _("The length of its periods changes.")
        return
    if diagonals := _restated(before, after, key):
        yield _("The past has been restated. {diagonals}.").format(diagonals=diagonals)
    origins = after.triangles[key].origins
    if gone := [origin for origin in before.triangles[key].origins if origin not in origins]:
        yield _("Origins that are no longer there: {origins}.").format(origins=_span(gone))
    if lost := [cell for cell in old.keys() - new.keys() if cell[0] in origins]:
        yield _("Amounts that are no longer there: {count}.").format(count=len(lost))


def restated_notices(before: Closing, after: Closing, items: Collection[str], file: str) -> Iterator[Notice]:
    for key in (key for key in after.triangles if ".".join(key) in items and key in before.triangles):
        if _grain(before.triangles[key]) == _grain(after.triangles[key]) and (found := _restated(before, after, key)):
            source = after.catalogue.labelled(Place(file, ".".join(key)))
            yield GatheringNotices.past_restated(source=str(source), table=".".join(key), diagonals=found)


def _restated(before: Closing, after: Closing, key: tuple[str, str]) -> str:
    """By increments, so that one corrected payment names its own diagonal and not all those after it."""
    old, new = _increments(before, key), _increments(after, key)
    moves: dict[str, list[tuple[str, float]]] = {}
    for cell in (cell for cell in old if cell in new and not isclose(old[cell], new[cell], abs_tol=_ROUNDING)):
        moves.setdefault(_diagonal(after.triangles[key], *cell), []).append((cell[0], new[cell] - old[cell]))
    largest = sorted(moves, key=lambda name: -sum(abs(move) for _origin, move in moves[name]))[:_MOST_DIAGONALS]
    named = []
    for name in sorted(largest):
        move, origins = sum(move for _origin, move in moves[name]), [origin for origin, _move in moves[name]]
        text = _("Diagonal {name}: {move} (origin {origins})")
        named.append(text.format(name=name, move=("+" if move > 0 else "") + show_amount(move), origins=_span(origins)))
    if len(moves) > len(largest):
        named.append(_("Other diagonals: {count}").format(count=len(moves) - len(largest)))
    return ". ".join(named)


def _span(origins: list[str]) -> str:
    return ", ".join(origins) if len(origins) < 4 else f"{origins[0]} … {origins[-1]}"


def _increments(closing: Closing, key: tuple[str, str]) -> Increments:
    triangle = closing.triangles[key]
    if form_of(closing, key[1]) == "incremental":
        rows = zip(triangle.origins, triangle.amounts, strict=True)
        return {(origin, column): cell for origin, row in rows for column, cell in enumerate(row) if cell is not None}
    found = {}
    for origin, row in zip(triangle.origins, triangle.amounts, strict=True):
        so_far = 0.0  # after a hole, the next amount holds the increments of both periods
        for column, cell in enumerate(row):
            if cell is not None:
                found[origin, column], so_far = cell - so_far, cell
    return found


def _grain(triangle: TriangleTable) -> tuple[int, int, int] | None:
    """In months: the length of an origin, its age in the first column, and the step between columns."""
    try:
        period = origin_period(triangle.origins[0])
        return period and (period[1], *(development_ages(triangle.developments) or (period[1], period[1])))
    except (InputError, IndexError):
        return None


def _diagonal(triangle: TriangleTable, origin: str, column: int) -> str:
    """The calendar period of a cell, or its rank where the origins are only numbered."""
    period, grain = origin_period(origin), _grain(triangle)
    if not period or not grain:
        return str(triangle.origins.index(origin) + column + 1)
    _length, first, step = grain
    return origin_label(period[0] + first + (column - 1) * step, step)
