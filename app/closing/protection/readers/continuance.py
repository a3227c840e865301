"""A table of incapacity or invalidity as it is published: ages on entry down, months or years across."""

import re
from collections.abc import Sequence
from dataclasses import replace

from app.closing.protection.inputs.tables import CONTINUANCE_KIND, CONTINUANCE_KINDS, CONTINUANCE_TABLES
from app.files.reader import Reader, Sign, prepared
from app.files.reading import UNSTATED, Reading
from app.files.sheets.cells import find_decimal_mark, is_number
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, headers_of, top_rows
from app.files.tables.rows import read_value
from app.language import N_, _
from app.model.closing import Closing
from app.model.parsing import cell_text, fold, is_blank
from app.model.tables import Row, Table

_KIND = replace(CONTINUANCE_KIND, key="replaces", label=N_("Table that it replaces"), required=False)
_FEWEST_PERIODS = 20
_PERIOD = re.compile(r"(?:(?:mois|months?|annees?|ans?|years?) ?)?(\d\d?)(?: 0)?(?: ?(?:mois|months?|ans?|years?))?")


def _kind_named(sheet: Sheet, header_row: int) -> str | None:
    titles = " ".join(cell_text(cell) for row in sheet.cells[:header_row] for cell in row)
    for text in map(fold, (sheet.name, titles)):
        states = [state for state, word in (("incapacity", "incap"), ("invalidity", "inval")) if word in text]
        if len(states) == 2 or "passage" in text:
            return "incapacity_to_invalidity"
        if states:
            return f"{states[0]}_{'mortality' if re.search('mortalit|deces|death', text) else 'continuance'}"
    return None


class ContinuanceReader(Reader):
    sign, options, shown = Sign.YEARS_ACROSS, (_KIND,), (_KIND.key,)

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        for top in top_rows(sheet, 10):
            headers = headers_of(sheet, top)
            periods = {
                column: int(found[1]) for column, text in headers.items() if (found := _PERIOD.fullmatch(fold(text)))
            }
            if len(periods) >= _FEWEST_PERIODS and min(periods) and list(periods.values()) == list(range(len(periods))):
                ages = min(periods) - 1
                rows = tuple(row for row in range(top + 1, len(sheet.cells)) if is_number(sheet.cell(row, ages + 1)))
                return Layout(top, headers, {"entry_age": ages}, rows, periods=tuple(periods))
        return None

    def recognises(self, sheet: Sheet) -> bool:
        """A triangle has periods across too, but no ages down."""
        layout = self.grid(sheet, UNSTATED)
        return layout is not None and bool(
            re.search(r"\bage", fold(layout.headers.get(layout.columns["entry_age"], "")))
        )

    def are_parts(self, sheets: Sequence[Sheet]) -> bool:
        layouts = [(sheet, self.grid(sheet, UNSTATED)) for sheet in sheets]
        kinds = {_kind_named(sheet, layout.header_row or 0) for sheet, layout in layouts if layout}
        return len(kinds & CONTINUANCE_KINDS.keys()) == len(sheets)

    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        """A grid leaves her other tables as they were."""
        if (layout := self.grid(own := prepared(sheet, reading), reading)) is None:
            return super().table(closing, sheet, reading)
        if (kind := reading.option(_KIND) or _kind_named(own, layout.header_row or 0)) is None:
            raise reading.question(_KIND, _("This table does not say which of the five it is. Choose one."))
        cells = {
            (row, period): (cell, reading.place.at(row + 1, layout.heading(column)))
            for row in layout.rows
            for period, column in enumerate(layout.periods)
            if not is_blank(cell := own.cell(row, column))
        }
        mark, (age, lives) = (
            find_decimal_mark(cells.values(), reading, own.separator),
            map(CONTINUANCE_TABLES.column, ("entry_age", "lives")),
        )
        ages = {}
        for row in layout.rows:  # the first is often written “23 or under”
            cell = re.sub(r"(?<=\d)\s*[^\W\d].*", "", cell_text(own.cell(row, layout.columns["entry_age"])))
            ages[row] = read_value(age, cell, mark, layout.place(reading, row, "entry_age"), reading)
        rows: list[Row] = [row for row in closing[CONTINUANCE_TABLES].rows if row.get("kind") != kind]
        for (row, period), (cell, place) in cells.items():
            found = {
                "kind": kind,
                "entry_age": ages[row],
                "period": period,
                "lives": read_value(lives, cell, mark, place, reading),
            }
            rows.append({key: value for key, value in found.items() if value is not None})
        return Table(CONTINUANCE_TABLES, tuple(rows))
