"""Next year's closing from this one. What must be new stays in sight, and holds the results back until it is."""

from collections.abc import Iterator
from dataclasses import replace

from app.language import _
from app.model.catalogue import Catalogue
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import Awaited, Incomplete
from app.model.feature import without_following
from app.model.fingerprint import digest
from app.model.journal import noted
from app.model.periods import years_later
from app.model.records import Imports
from app.model.tables import SETTINGS_TABLE, changed

_MOST_NAMED = 4


def rolled_forward(closing: Closing, with_history: Closing | None = None) -> Closing:
    """`with_history` is the same closing, with what the next must remember of its results."""
    next_day = years_later(closing.valuation_date, 1)
    dropped = [one for one in closing.catalogue.settings.values() if one.on_roll == "dropped"]
    rolled = replace(with_history or closing, previous=as_previous(closing), lock=None)
    rolled = replace(rolled, imports=replace(rolled.imports, files={}))  # her answers stay, and not last year's files
    rolled = rolled.with_settings({VALUATION_DATE: next_day, **dict.fromkeys(dropped)})
    for table in closing.tables.values():
        declaration = table.declaration
        blanks = {column.key: None for column in declaration.columns if column.on_roll == "dropped"}
        if blanks or declaration.next_year:
            rows = declaration.next_year(table) if declaration.next_year else table.rows
            rolled = rolled.with_rows(declaration, (changed(row, blanks) for row in rows))
    awaited = {item: _digest(rolled, item) for item in _yearly_items(without_following(closing))}
    return noted(replace(rolled, awaited=awaited), "rolled", after=next_day.isoformat())


def as_previous(closing: Closing) -> Closing:
    return replace(closing, previous=None, journal=(), imports=Imports())


def still_awaited(closing: Closing) -> list[str]:
    """Each is a table, `<kind>.<segment>`, `premiums.<segment>` or `settings.<key>`, and is as it was rolled."""
    return [item for item, rolled in closing.awaited.items() if _digest(closing, item) == rolled]


def kept(closing: Closing, item: str) -> Closing:
    """She confirms that it has not changed."""
    return noted(replace(closing, awaited=changed(closing.awaited, {item: None})), "kept", item)


def awaited_problems(closing: Closing) -> Iterator[Incomplete]:
    if items := still_awaited(closing):
        text = _("These inputs are still last year's: {items}. Replace each, or confirm that it has not changed.")
        names = ", ".join(item_name(closing.catalogue, one) for one in items[:_MOST_NAMED])
        yield Awaited(text.format(items=f"{names}, …" if len(items) > _MOST_NAMED else names))


def item_name(catalogue: Catalogue, item: str) -> str:
    table, _dot, part = item.partition(".")
    if table == SETTINGS_TABLE.name:
        return _((catalogue.settings.get(part) or SETTINGS_TABLE).label)
    known = catalogue.triangles.get(table) or catalogue.tables.get(table)
    label = _(known.label) if known else table
    return f"{part} · {label}" if part else label


def _yearly_items(closing: Closing) -> Iterator[str]:
    tables = [closing[one] for one in closing.catalogue.tables.values() if one.name in closing.tables]
    yield from (".".join(key) for key in sorted(closing.triangles))
    for table in (one for one in tables if one.declaration.on_roll == "renewed_by_segment"):
        yield from (f"{table.name}.{segment}" for segment in table.segments())
    yield from (one.name for one in tables if one.declaration.on_roll == "renewed")
    yield from (f"settings.{key}" for key in closing.settings if closing.catalogue.settings[key].on_roll == "renewed")


def _digest(closing: Closing, item: str) -> str:
    table, _dot, part = item.partition(".")
    if table in closing.catalogue.triangles:
        return digest(closing.triangles.get((table, part)) or ())
    if table == SETTINGS_TABLE.name:
        return digest([changed({}, {part: closing.settings.get(part)})])
    return digest([row for row in closing.table(table).rows if not part or row.get("segment") == part])
