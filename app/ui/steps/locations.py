"""Where a notice or a problem leads: the step, and the cell or the setting in it."""

from dataclasses import dataclass

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.model.closing import VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.feature import study_of
from app.model.results import Results
from app.model.tables import SETTINGS_TABLE
from app.ui.steps.states import STEPS, step_of


@dataclass(frozen=True)
class Location:
    step: str
    source: str = ""  # a setting, a table, or <kind>.<segment>
    row: int | None = None  # from 1
    column: str = ""
    segment: str = ""
    shows_notices: bool = False  # instead of an input


def location_of(item: Notice | InputError, results: Results, current: str) -> Location:
    """She stays in the `current` step if the input can be edited there."""
    if isinstance(item, Notice):
        own = CATALOGUE.messages[item.code].step
        source, row, column = item.where if item.where[0] else _likely_place(item, results.closing)
        segment = str(item.details.get("segment", ""))
    else:
        own = step_of(item, results)
        source, row, column = _place_in_grid(item, results.closing)
        segment = source.partition(".")[2]
    return Location(_editing_step(source, current, own), source, row, column, segment)


def _editing_step(source: str, current: str, own: str) -> str:
    if editing := [name for name in (current, own, *STEPS) if STEPS[name].edits(source)]:
        return editing[0]
    kind = source.partition(".")[0]
    if study := study_of(CATALOGUE, kind):
        return study.name
    return "data" if kind in CATALOGUE.tables or kind in CATALOGUE.triangles or kind in CATALOGUE.listings else own


def _likely_place(notice: Notice, closing: Closing) -> tuple[str, int | None, str]:
    """The table that its message is about, at the first row that it names."""
    source = notice.imported_table or CATALOGUE.messages[notice.code].source
    if source not in closing.tables:
        return source, None, ""
    names = notice.details.get("names")
    wanted = (
        names[0] if isinstance(names, tuple) and names else notice.details.get("name", notice.details.get("segment"))
    )
    rows = enumerate(closing.tables[source].rows, start=1)
    return (
        source,
        next((number for number, row in rows if isinstance(wanted, str) and wanted in row.values()), None),
        "",
    )


def _place_in_grid(problem: InputError, closing: Closing) -> tuple[str, int | None, str]:
    place = problem.place
    if place.table == SETTINGS_TABLE.name:
        return place.column or ("" if closing[VALUATION_DATE] else VALUATION_DATE.key), None, ""
    table = closing.tables.get(place.table)
    if table and table.lines:  # its rows are numbered as in her file
        return place.table, table.lines.index(place.row) + 1 if place.row in table.lines else None, place.column
    return place.table, place.row, place.column
