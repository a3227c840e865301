"""Coverage from one closing to the next."""

from collections.abc import Iterator
from typing import Any

from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.rolling import history_row
from app.closing.periods.inputs import COVERAGE_HISTORY
from app.language import _
from app.model.display import show_date
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series
from app.model.results import Results

_AMOUNTS = ("own_funds", "scr", "minimum_funds", "mcr")


def history_exhibits(results: Results) -> Iterator[Exhibit]:
    by_date: dict[Any, dict[str, Any]] = {}
    if (comparison := results.get(Comparison)) and (earlier := history_row(comparison.before.results)):
        scaled = {key: comparison.scale * float(str(earlier[key])) for key in _AMOUNTS if key in earlier}
        by_date[earlier["date"]] = {**earlier, **scaled}
    for one in (*results.closing[COVERAGE_HISTORY].filled(), history_row(results)):
        if one.get("date") and one.get("scr") and one.get("own_funds") is not None:
            by_date[one["date"]] = one
    if len(by_date) < 2:
        return
    rows = []
    for day, one in sorted(by_date.items()):
        funds, scr, minimum_funds, mcr = one["own_funds"], one["scr"], one.get("minimum_funds"), one.get("mcr")
        minimum = minimum_funds / mcr if mcr and minimum_funds is not None else None
        how = _("Carried") if one["carried"] else None
        rows.append(row(Term(day.isoformat(), show_date(day)), funds, scr, how, funds / scr, mcr, minimum))
    columns = [
        Column("date", _("Date"), "text"),
        Column("own_funds", _("Own funds")),
        Column("scr", _("SCR")),
        Column("carried", "", "text"),
        Column("coverage", _("SCR coverage"), "percent"),
        Column("mcr", _("MCR")),
        Column("mcr_coverage", _("MCR coverage"), "percent"),
    ]
    title = _("Coverage history")
    yield TableExhibit("comparison.history", in_unit(title, results.unit), columns, rows)
    dates = [Term(day.isoformat(), show_date(day)) for day in sorted(by_date)]
    bars = [series("coverage", _("SCR coverage"), (one.cells[4] for one in rows))]
    yield ChartExhibit("comparison.history.chart", title, dates, bars, _("Date"), _("SCR coverage"), "percent")
