"""The next closing from this one. What must be new stays in sight, and holds the results back until it is."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date

from app.closing.periods.inputs import COVERAGE_HISTORY
from app.closing.periods.messages import PeriodNotices
from app.closing.provisions.inputs import PART_YEAR_METHOD
from app.closing.reserving.calculate.given import gross_triangle
from app.closing.reserving.calculate.placing import months_behind
from app.closing.reserving.calculate.segments import inputs_of
from app.closing.rules.rule_sets import in_force
from app.closing.solvency.inputs import CARRIED_FROM, CARRIED_SCR
from app.engine.notices import Notice
from app.language import _
from app.model.catalogue import Catalogue
from app.model.closing import VALUATION_DATE, Closing
from app.model.display import show_date
from app.model.errors import Awaited, Incomplete, InputError
from app.model.feature import without_following
from app.model.fields import Value
from app.model.fingerprint import digest
from app.model.journal import noted
from app.model.periods import is_quarter_end, month_boundary, years_later
from app.model.records import Imports
from app.model.results import Results
from app.model.tables import SETTINGS_TABLE, Roll, changed

_MOST_NAMED = 4
_CARRIED = "carried "  # before the digest of an input that a quarter may do without renewing
_IN_HISTORY = {
    "own_funds": "own_funds.eligible",
    "scr": "scr.total",
    "minimum_funds": "own_funds.eligible_mcr",
    "mcr": "mcr",
}


def usual_next_date(closing: Closing) -> date:
    """A year later, or from a quarter's closing the end of its year."""
    return closing.period.next_year_end if _is_interim(closing) else years_later(closing.valuation_date, 1)


def _is_interim(closing: Closing) -> bool:
    """It follows the last 31 December's closing. That of a mutual whose year ends in June does not."""
    previous, period = closing.previous, closing.period
    if period.is_year_end or previous is None or previous[VALUATION_DATE] is None:
        return False
    return previous.period.end == period.end - period.months


def next_closing(results: Results, with_estimates: Closing, to: date | None = None, carry_scr: bool = False) -> Closing:
    """`with_estimates` is the same closing, with what the templates must remember of its results."""
    closing, row = results.closing, history_row(results)
    remembering = with_estimates.with_row(COVERAGE_HISTORY, {"date": row["date"]}, row) if row else with_estimates
    rolled = rolled_forward(closing, remembering, to)
    if not carry_scr:
        return rolled
    if reason := why_not_carried(results, rolled.valuation_date):
        raise InputError(reason)
    day = closing[CARRIED_FROM] if CARRIED_SCR.key in closing.settings else closing.valuation_date
    return rolled.with_settings({CARRIED_SCR: results.known_figures["scr.total"].value, CARRIED_FROM: day})


def history_row(results: Results) -> dict[str, Value]:
    """Empty without a coverage ratio."""
    figures, closing = results.known_figures, results.closing
    if "coverage.scr" not in figures:
        return {}
    amounts = {key: figures[name].value for key, name in _IN_HISTORY.items() if name in figures}
    return {"date": closing.valuation_date, "carried": CARRIED_SCR.key in closing.settings, **amounts}


def why_not_carried(results: Results, to: date) -> str:
    """Empty if this closing's SCR may stand at that date."""
    day = results.closing[CARRIED_FROM] or results.closing.valuation_date
    if "scr.total" not in results.known_figures:
        return _("This closing has no SCR to carry.")
    if not _is_quarter(day, to):
        return _("The SCR is calculated at least once a year, so it cannot be carried to that date.")
    if in_force(day) != in_force(to):
        return _("The rules change before that date, so the SCR cannot be carried to it.")
    return ""


def _is_quarter(start: date, end: date) -> bool:
    return month_boundary(end) - month_boundary(start) < 12 and month_boundary(end) % 12 != 0


def rolled_forward(closing: Closing, with_history: Closing | None = None, to: date | None = None) -> Closing:
    """`with_history` is the same closing, with what the next must remember of its results."""
    if to and (not is_quarter_end(to) or month_boundary(to) <= closing.period.end):
        text = _("{day} is not the end of a later quarter. The next one is {next}.")
        raise InputError(text.format(day=show_date(to), next=show_date(closing.period.next_quarter_end)))
    next_day = to or usual_next_date(closing)
    roll = Roll(month_boundary(next_day) - closing.period.end, not _is_interim(closing))
    # Like the accounts, each closing of a year is set against the last year-end.
    previous = as_previous(closing) if roll.ends_year else closing.previous
    dropped = [one for one in closing.catalogue.settings.values() if one.on_roll == "dropped"]
    rolled = replace(with_history or closing, previous=previous, lock=None, kept={})
    rolled = replace(rolled, imports=replace(rolled.imports, files={}))  # her answers stay, and not the old files
    rolled = rolled.with_settings({VALUATION_DATE: next_day, **dict.fromkeys(dropped)})
    for table in closing.tables.values():
        declaration = table.declaration
        blanks = {column.key: None for column in declaration.columns if column.on_roll == "dropped"}
        if declaration.months_later:
            rows = declaration.months_later(table, roll)
        elif blanks or declaration.next_year:
            rows = declaration.next_year(table) if declaration.next_year else table.rows
        else:
            continue
        rolled = rolled.with_rows(declaration, (changed(row, blanks) for row in rows))
    items = list(_yearly_items(without_following(closing)))
    may_stay = [item for item in items if _is_quarter(closing.valuation_date, next_day) and _may_stay(rolled, item)]
    if any(item.startswith("paid.") for item in may_stay):
        rolled = rolled.with_settings({PART_YEAR_METHOD: closing[PART_YEAR_METHOD] or "expected"})
    awaited = {item: _CARRIED * (item in may_stay) + _digest(rolled, item) for item in items}
    return noted(replace(rolled, awaited=awaited), "rolled", after=next_day.isoformat())


def _may_stay(rolled: Closing, item: str) -> bool:
    """At a quarter's end. A segment's triangles may, if the paid one is yearly and can be brought forward."""
    catalogue, (table, _dot, part) = rolled.catalogue, item.partition(".")
    if table not in catalogue.triangles:
        return not (catalogue.settings[part] if table == SETTINGS_TABLE.name else catalogue.tables[table]).quarterly
    if ("paid", part) in rolled.triangles and part in rolled.segments:
        with suppress(InputError):
            return bool(months_behind(gross_triangle(inputs_of(rolled, part), "paid")[0], rolled.valuation_date))
    return ("paid", part) not in rolled.triangles


def as_previous(closing: Closing) -> Closing:
    return replace(closing, previous=None, journal=(), imports=Imports(), kept={})


def still_awaited(closing: Closing) -> list[str]:
    """Each is a table, `<kind>.<segment>`, `premiums.<segment>` or `settings.<key>`, and is as it was rolled."""
    needed = {item: rolled for item, rolled in closing.awaited.items() if not rolled.startswith(_CARRIED)}
    return [item for item, rolled in needed.items() if _digest(closing, item) == rolled]


def still_carried(closing: Closing) -> list[str]:
    """The same for the inputs that this quarter need not renew."""
    carried = {item: rolled for item, rolled in closing.awaited.items() if rolled.startswith(_CARRIED)}
    return [item for item, rolled in carried.items() if _CARRIED + _digest(closing, item) == rolled]


def carried_notices(closing: Closing) -> Iterator[Notice]:
    if items := still_carried(closing):
        yield PeriodNotices.inputs_carried(names=tuple(item_name(closing.catalogue, one) for one in items))


def kept(closing: Closing, item: str) -> Closing:
    """She confirms that it has not changed."""
    return noted(replace(closing, awaited=changed(closing.awaited, {item: None})), "kept", item)


def awaited_problems(closing: Closing) -> Iterator[Incomplete]:
    if items := still_awaited(closing):
        text = _("These inputs are still to renew: {items}. Replace each, or confirm that it has not changed.")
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
