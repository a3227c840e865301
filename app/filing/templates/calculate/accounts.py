"""S.05.01: premiums, claims and expenses by line, from the year's accounts."""

from collections.abc import Iterable, Mapping
from typing import Any

from app.closing.provisions.inputs import PREMIUMS
from app.closing.undertaking.lines import LINES
from app.filing.templates.calculate.forms import Form, TemplateCell, known, unknown
from app.filing.templates.calculate.sources import NON_LIFE_LINES, FilingSources, column_code, merged_line, row_code
from app.filing.templates.inputs import YEAR_ACCOUNTS
from app.language import N_
from app.model.closing import rows_of

_MISSING = N_("Enter it in the accounts by line.")
_ENTERED = N_("As entered in the accounts by line.")
# The columns of the accounts, gross and ceded, and the first row that they fill in non-life and in life.
_BLOCKS = (
    ("written", "written_ceded", 110, 1410),
    ("earned", "earned_ceded", 210, 1510),
    ("claims", "claims_ceded", 310, 1610),
    ("administration", "", 610, 1910),
    ("investment", "", 710, 2010),
    ("claims_management", "", 810, 2110),
    ("acquisition", "commissions", 910, 2210),
    ("overheads", "", 1010, 2310),
)
_IN_PREMIUMS = {"written": "written", "earned": "last"}


def premiums_claims_expenses(sources: FilingSources) -> Form:
    form, table = sources.form("S.05.01.01"), sources.closing[YEAR_ACCOUNTS].filled()
    lines = sorted({*sources.undertaking.lines, *(row["lob"] for row in table)})

    def amount(key: str, numbers: Iterable[int]) -> TemplateCell:
        parts = [_amount(sources, table, key, number) for number in numbers]
        if any(part.number is None for part in parts):
            return unknown(_MISSING)
        rows = {name: sum((one.rows.get(name, ()) for one in parts), ()) for name in ("accounts", "premiums")}
        return known(sum(part.number or 0.0 for part in parts), parts[0].how, rows=rows)

    for line in lines:
        life = LINES[line].is_life
        together = [other for other in lines if merged_line(other) == merged_line(line)]
        column = column_code(210 + 10 * (line - 29) if life else 10 + 10 * NON_LIFE_LINES.index(merged_line(line)))
        accepted = 0 if life else 10 * ((line - 1) // 12)
        for gross, ceded, non_life_row, life_row in _BLOCKS:
            first = life_row if life else non_life_row
            form.put(row_code(first + accepted), column, amount(gross, [line]))
            share = amount(ceded, together) if ceded else known(0, N_("Commissions stand under acquisition expenses."))
            form.put(row_code(first + (10 if life else 30)), column, share)
        form.put("R2700", column, amount("surrenders", [line]))
    for row, column, life in (("R1210", "C0200", False), ("R2510", "C0300", True)):
        if own := [line for line in lines if LINES[line].is_life == life]:
            form.put(row, column, amount("other", own))
    form.add_up()
    return form


def _amount(sources: FilingSources, table: list[dict[str, Any]], key: str, line: int) -> TemplateCell:
    for index, row in enumerate(table):
        if row["lob"] == line and row[key] is not None:
            return known(row[key], _ENTERED, rows={"accounts": (index,)})
    names = sources.names(sources.in_lines([line]))
    rows = rows_of(sources.closing, ["premiums"], names)
    given: list[Mapping[str, Any]] = [sources.closing[PREMIUMS].rows[i] for i in rows.get("premiums", ())]
    if given and key in _IN_PREMIUMS and all(_IN_PREMIUMS[key] in row for row in given):
        return known(sum(row[_IN_PREMIUMS[key]] for row in given), N_("From the table of premiums."), rows=rows)
    return unknown(_MISSING)
