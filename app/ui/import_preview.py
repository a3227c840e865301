"""The two halves of an import's preview: the cells as they are, and what was understood of them."""

from datetime import date
from typing import Any

from app.catalogue import CATALOGUE
from app.closing.quality.exhibits import listing_exhibits
from app.files.importing import Imported
from app.files.reader import readers
from app.files.recognition.targets import Target
from app.files.sheets.cells import is_number
from app.files.sheets.sheet import Sheet, column_letter
from app.files.tables.columns import Layout
from app.language import _
from app.model.closing import Closing
from app.model.display import as_text, show_date, show_exactly
from app.model.exhibits import Column, Exhibit, TableExhibit, row
from app.model.fields import Number
from app.model.parsing import Cell, cell_text
from app.model.tables import Table, TriangleTable
from app.ui import theme
from app.ui.widgets.grid import COPY_ROLE, LEFT, RIGHT, GridModel, Role

_ROWS = 2000
_COLUMNS = 700
_TRIANGLES = 24


class RawCells(GridModel):
    """The header is tinted, and so are the cells that are read. The others are grey."""

    def __init__(self) -> None:
        super().__init__()
        self._sheet = Sheet("", "", [])
        self.show_layout(Layout())

    def show_sheet(self, sheet: Sheet) -> None:
        self._sheet = sheet
        width = min(max(map(len, sheet.cells[:_ROWS]), default=0), _COLUMNS)
        self.reshape([column_letter(column) for column in range(width)], min(len(sheet.cells), _ROWS))

    def show_layout(self, layout: Layout) -> None:
        self._header, self._rows = layout.header_row, set(layout.rows[:_ROWS])
        self._columns = {*layout.columns.values(), *layout.periods}
        self.reshape(self.titles, self.height)

    def cell(self, row: int, column: int, role: int) -> Any:
        if role in (Role.DisplayRole, COPY_ROLE):
            text = _shown(self._sheet.cell(row, column))
            return text[:200] if role == Role.DisplayRole else as_text(text) if not is_number(text) else text
        if role == Role.TextAlignmentRole:
            return RIGHT if is_number(self._sheet.cell(row, column)) else LEFT
        is_read = column in self._columns and (row in self._rows or row == self._header)
        if role == Role.BackgroundRole and is_read:
            return theme.tint(theme.accent(), 0.3 if row == self._header else 0.1)
        return theme.muted() if role == Role.ForegroundRole and not is_read else None


def _shown(cell: Cell) -> str:
    """A workbook's numbers and dates, as her spreadsheet would show them."""
    if isinstance(cell, float):
        return show_exactly(cell, grouped=False)
    return show_date(cell) if isinstance(cell, date) else cell_text(cell)


def understood(before: Closing, imported: Imported, target: Target) -> list[Exhibit]:
    closing = imported.closing
    if target.table == "settings":
        rows = [
            row(_(CATALOGUE.settings[key].label), CATALOGUE.settings[key].show(value))
            for key, value in closing.settings.items()
        ]
        columns = [Column("key", _("Setting"), "text"), Column("value", _("Value"), "text")]
        return [TableExhibit("settings", _("Settings"), columns, rows)]
    reader = readers(CATALOGUE)[target.table]
    if reader.fills in CATALOGUE.tables:
        return [*reader.preview(closing), _table(closing.table(reader.fills))]
    new = [(key, one) for key, one in closing.triangles.items() if one is not before.triangles.get(key)]
    return [*listing_exhibits(imported.notices), *(_triangle(*key, one) for key, one in new[:_TRIANGLES])]


def _table(table: Table) -> TableExhibit:
    declaration = table.declaration
    fields = [field for field in declaration.columns if any(field.key in cells for cells in table.rows)]
    columns = [Column(field.key, _(field.label), "exact" if isinstance(field, Number) else "text") for field in fields]
    rows = [
        row(*(field.show(cells[field.key]) if field.key in cells else None for field in fields))
        for cells in table.rows[:_ROWS]
    ]
    note = _("Only the first {count} are listed.").format(count=_ROWS) if len(table.rows) > _ROWS else ""
    return TableExhibit(table.name, f"{_(declaration.label)} ({len(table.rows)})", columns, rows, note)


def _triangle(kind: str, segment: str, triangle: TriangleTable) -> TableExhibit:
    columns = [Column("origin", _("Origin"), "text"), *(Column(age, age, "exact") for age in triangle.developments)]
    rows = [row(origin, *amounts) for origin, amounts in zip(triangle.origins, triangle.amounts, strict=True)]
    return TableExhibit(f"{kind}.{segment}", f"{segment} · {_(CATALOGUE.triangles[kind].label)}", columns, rows)
