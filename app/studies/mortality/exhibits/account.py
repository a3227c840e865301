"""What became of the lines of a member listing."""

from typing import Any

from app.language import _
from app.model.display import show_date
from app.model.exhibits import Column, Row, TableExhibit, Term, row
from app.model.tables import Table
from app.studies.mortality.inputs import CONVENTIONS, DROPPED, ITEMS


def account_table(table: Table) -> TableExhibit:
    account = {cells["treatment"]: cells for cells in table.filled()}

    def line(key: str, figure: str = "", **style: Any) -> Row:
        figures = {1: f"mortality.lines.{figure}"} if figure else {}
        return row(Term(key, _(ITEMS[key])), account[key]["lines"], account[key]["deaths"], figures=figures, **style)

    rows = [line("read", "read", strong=True)] if "read" in account else []
    if dropped := [key for key in DROPPED if key in account]:
        counts = (sum(account[key][what] for key in dropped) for what in ("lines", "deaths"))
        rows.append(row(Term("dropped", _("Dropped")), *counts, strong=True, figures={1: "mortality.lines.dropped"}))
        rows += [line(key, f"dropped.{key}", indent=1) for key in dropped]
    if later := account.get("censored_at_end", {}).get("deaths"):
        rows.append(row(Term("later_deaths", _("Deaths after the period")), None, later, strong=True))
    rows += [line("kept", "kept", strong=True)] if "kept" in account else []
    if applied := [key for key in CONVENTIONS if key in account]:
        rows.append(row(Term("conventions", _("Conventions applied")), None, None, strong=True))
        rows += [row(Term(key, _(ITEMS[key])), account[key]["lines"], None, indent=1) for key in applied]
    columns = [
        Column("treatment", _("Treatment"), "text"),
        Column("lines", _("Lines"), "integer"),
        Column("deaths", _("Deaths"), "integer"),
    ]
    first, last = (account.get(key, {}).get("day") for key in ("first_day", "last_day"))
    period = _("Observed from {first} to {last}.")
    note = period.format(first=show_date(first), last=show_date(last)) if first and last else ""
    return TableExhibit("account", _("Account of the member listing"), columns, rows, note)
