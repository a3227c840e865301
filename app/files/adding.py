"""A file's rows or amounts, added to those that the closing has."""

from dataclasses import replace
from itertools import zip_longest

from app.files.reading import Reading
from app.files.triangles.shapes import restated
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.periods import origin_period
from app.model.tables import Table, TriangleTable


def added(before: Closing, after: Closing, table: str, reading: Reading) -> Closing:
    """`after`, in which an import has replaced this table or some triangles, with what they held `before`."""
    if table in before.tables:
        old_rows, new_rows = ({frozenset(row.items()) for row in one.table(table).rows} for one in (before, after))
        if new_rows <= old_rows and not after.table(table).declaration.identity:
            raise InputError(_("All these rows are in the table already, and would count twice."), reading.place)
        return after.with_table(joined(before.table(table), after.table(table)))
    for key, triangle in after.triangles.items():
        if (old := before.triangles.get(key)) and old is not triangle:
            form = form_of(after, key[1])
            old = old if form_of(before, key[1]) == form else restated(old, form)
            after = after.with_triangle(*key, _summed(old, triangle, reading))
    return after


def form_of(closing: Closing, segment: str) -> str:
    return str(closing.segment(segment).get("amounts", "cumulative")) if segment in closing.segments else "cumulative"


def joined(old: Table, new: Table) -> Table:
    """Where no two rows may share some columns, a row that the new table gives again takes the place of the old."""
    held, keys = set(map(id, old.rows)), new.declaration.identity
    rows = [row for row in new.rows if id(row) not in held]
    given = {tuple(map(row.get, keys)) for row in rows} if keys else set()
    return Table(new.declaration, (*(row for row in old.rows if tuple(map(row.get, keys)) not in given), *rows))


def _summed(first: TriangleTable, second: TriangleTable, reading: Reading) -> TriangleTable:
    """One may start later than the other, as the listing of a later year does."""
    longer, shorter = sorted((first, second), key=lambda one: (len(one.origins), len(one.developments)), reverse=True)
    text = _("These triangles do not have the same periods up to the same date, so they cannot be added.")
    grains = {period[1] if (period := origin_period(one.origins[0])) else None for one in (first, second)}
    starts_alike = longer.developments[: len(shorter.developments)] == shorter.developments
    if len(grains) > 1 or not starts_alike or not set(shorter.origins) <= set(longer.origins):
        raise InputError(text, reading.place)
    amounts = dict(zip(longer.origins, longer.amounts, strict=True))
    for origin, row in zip(shorter.origins, shorter.amounts, strict=True):
        pairs = list(zip_longest(amounts[origin], row))
        if any((one is None) != (other is None) for one, other in pairs):
            raise InputError(text, reading.place)
        amounts[origin] = tuple(None if one is None or other is None else one + other for one, other in pairs)
    return replace(longer, amounts=tuple(amounts.values()), file=second.file)
