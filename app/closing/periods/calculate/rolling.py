"""Next year's closing from this one. What must be new stays in sight, and holds the results back until it is."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from app.closing.margin.inputs import SETTINGS
from app.closing.provisions.inputs import TABLES, TRIANGLE_LABELS
from app.language import _
from app.model.closing import TRIANGLE_KINDS, Closing, Row, Table, changed
from app.model.errors import Awaited, Incomplete, Place
from app.model.feature import STUDIES, without_following
from app.model.fingerprint import digest
from app.model.journal import noted
from app.model.periods import years_later

# These hold choices. Every other table holds a year's data.
_LASTING = (
    "segments",
    *(name for study in STUDIES.values() for name in study.lasting),
    "factors",
    "comments",
    "percentages",
    "parameters",
    "mortality_table",
    "counterparty_codes",
)
_YEARLY_SETTINGS = (
    *("own_funds", "interest_shock", "mcr_floor", "capital_at_risk", "unit_linked_expenses", "unavoidable_market_risk"),
    *("symmetric_adjustment", "future_taxable_profits", "future_discretionary_benefits", "net_basic_scr"),
    *("life_own_funds_share", "rules", "extrapolation.ultimate_forward_rate", "extrapolation.alpha"),
)
_MOST_NAMED = 4
_DROPPED_SETTINGS = (
    "curve_date",
    "curve_source",
    "report.opinion",
    *(key for key in SETTINGS if key.startswith("orsa.opinion.")),
)


def rolled_forward(closing: Closing, with_history: Closing | None = None) -> Closing:
    """`with_history` is the same closing, with what the next must remember of its results."""
    day: date | None = closing.setting("valuation_date")
    if day is None:
        raise Incomplete(
            _("The valuation date is missing. Give it in the first step, or as the setting valuation_date."),
            Place(table="settings"),
        )
    next_day = years_later(day, 1)
    flows = [
        changed(row, {"year": row["year"] - 1}) for row in closing.table("cashflows").filled() if (row["year"] or 0) > 1
    ]
    rolled = (
        replace(with_history or closing, previous=as_previous(closing), lock=None)
        .with_settings({"valuation_date": next_day, **dict.fromkeys(_DROPPED_SETTINGS)})
        .with_rows("premiums", map(_next_premiums, closing.table("premiums").rows))
        .with_rows("cashflows", flows)
        .with_rows(
            "construction_choices",
            (changed(row, {"booked": None}) for row in closing.table("construction_choices").rows),
        )
        .with_rows("template_cells", ())
    )
    awaited = {item: _digest(rolled, item) for item in _yearly_items(without_following(closing))}
    return noted(replace(rolled, awaited=awaited), "rolled", after=next_day.isoformat())


def as_previous(closing: Closing) -> Closing:
    return replace(closing, previous=None, journal=())


def still_awaited(closing: Closing) -> list[str]:
    """Each is a table, `<kind>.<segment>`, `premiums.<segment>` or `settings.<key>`, and is as it was rolled."""
    return [item for item, rolled in closing.awaited.items() if _digest(closing, item) == rolled]


def kept(closing: Closing, item: str) -> Closing:
    """She confirms that it has not changed."""
    return noted(replace(closing, awaited=changed(closing.awaited, {item: None})), "kept", item)


def item_name(item: str) -> str:
    table, _dot, part = item.partition(".")
    if table == "settings":
        return _(SETTINGS[part].label) if part in SETTINGS else _("Settings")
    label = _(TRIANGLE_LABELS[table] if table in TRIANGLE_KINDS else TABLES[table].label) if _is_known(table) else table
    return f"{part} · {label}" if part else label


def awaited_problems(closing: Closing) -> Iterator[Incomplete]:
    if items := still_awaited(closing):
        text = _("These inputs are still last year's: {items}. Replace each, or confirm that it has not changed.")
        names = ", ".join(map(item_name, items[:_MOST_NAMED])) + ", …" * (len(items) > _MOST_NAMED)
        yield Awaited(text.format(items=names))


def _is_known(table: str) -> bool:
    return table in TABLES or table in TRIANGLE_KINDS


def _next_premiums(row: Row) -> Row:
    """Last year's plan stands in for the year that has just been earned."""
    return changed(row, {"previous": row.get("last"), "last": row.get("next"), "written": None})


def _yearly_items(closing: Closing) -> Iterator[str]:
    yield from (".".join(key) for key in sorted(closing.triangles))
    yield from (f"premiums.{row['segment']}" for row in closing.table("premiums").rows if "segment" in row)
    yield from (name for name in TABLES if name in closing.tables and name not in (*_LASTING, "premiums"))
    yield from (f"settings.{key}" for key in _YEARLY_SETTINGS if key in closing.settings)


def _digest(closing: Closing, item: str) -> str:
    table, _dot, part = item.partition(".")
    if table in TRIANGLE_KINDS:
        return digest(closing.triangles.get((table, part)) or Table(table))
    if table == "settings":
        return digest(Table(table, (changed({}, {part: closing.settings.get(part)}),)))
    return digest(
        Table(table, tuple(row for row in closing.table(table).rows if not part or row.get("segment") == part))
    )
