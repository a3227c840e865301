"""The results workbook: one sheet to a section, with Excel's own charts."""

from collections.abc import Iterable
from math import ceil

from openpyxl.styles import Alignment
from openpyxl.worksheet.worksheet import Worksheet

from app.model.exhibits import ChartExhibit, Kind, Section, TableExhibit, Term
from app.writers.workbook import cells
from app.writers.workbook.charts import CHART_ROWS, add_chart

_STRUCK = cells.font(strike=True, color="808080")
_TOP = Alignment(vertical="top")
_NUMBER_WIDTH, _WIDEST = 14, 60
_LINE_HEIGHT = 15


def results_workbook(sections: Iterable[Section], signature: str) -> bytes:
    workbook = cells.new_workbook()
    styles: dict[object, object] = {}
    for section in sections:
        sheet = cells.add_sheet(workbook, section.title, grid_lines=False)
        tables = [one.as_table() if isinstance(one, ChartExhibit) else one for one in section.exhibits]
        widths = _set_widths(sheet, tables)
        cells.put(sheet, 1, 1, f"{section.title} · {signature}", font=cells.NOTE)
        top, pen = 3, cells.Pen(sheet, _style, styles)
        for exhibit, table in zip(section.exhibits, tables, strict=True):
            cells.put(sheet, top, 1, table.title, font=cells.TITLE)
            if isinstance(exhibit, ChartExhibit):
                add_chart(sheet, exhibit, header_row=top + CHART_ROWS + 1, anchor_row=top + 1)
                top += CHART_ROWS
            top = _write_table(pen, table, top, widths) + 1
    return cells.as_bytes(workbook)


def _set_widths(sheet: Worksheet, tables: list[TableExhibit]) -> dict[int, int]:
    widths: dict[int, int] = {}
    for table in tables:
        for index in range(len(table.columns)):
            longest = max((len(table.text(row, index)) + 2 * row.indent for row in table.rows), default=0)
            widths[index] = max(widths.get(index, _NUMBER_WIDTH), min(longest + 3, _WIDEST))
    cells.set_widths(sheet, widths.values())
    return widths


def _write_table(pen: cells.Pen, table: TableExhibit, top: int, widths: dict[int, int]) -> int:
    """Under the row `top`. Returns the first free row."""
    sheet = pen.sheet
    for index, column in enumerate(table.columns):
        align = "left" if column.kind == "text" or not index else "right"
        cells.put_header(sheet, top + 1, index + 1, column.title, align)
    _fit_height(sheet, top + 1, [column.title for column in table.columns], widths)
    for number, row in enumerate(table.rows, start=top + 2):
        for index, cell in enumerate(row.cells):
            kind = table.kind(row, index)
            shown = None if kind == "text" or not index else _number_format(kind, table.decimals(kind))
            style = (row.strong, index in row.struck, 1 if index else row.indent, shown)
            pen.put(number, index + 1, cell.label if isinstance(cell, Term) else cell, style)
        _fit_height(sheet, number, [str(cell) if isinstance(cell, str | Term) else "" for cell in row.cells], widths)
    below = top + 2 + len(table.rows)
    if table.note:
        cells.put(sheet, below, 1, table.note, font=cells.NOTE)
    return below + 1


def _style(strong: bool, struck: bool, indent: int, shown: str | None) -> dict[str, object]:
    """`shown` is a number's format, and None for a text."""
    style: dict[str, object] = {"font": cells.STRONG, "border": cells.RULE} if strong else {}
    if struck:
        style["font"] = _STRUCK
    if shown:
        return style | {"alignment": _TOP, "number_format": shown}
    return style | {"alignment": Alignment(horizontal="left", vertical="top", indent=indent, wrap_text=True)}


def _fit_height(sheet: Worksheet, number: int, texts: list[str], widths: dict[int, int]) -> None:
    lines = max(
        sum(ceil(len(line) / (widths[index] - 2)) for line in text.split("\n")) for index, text in enumerate(texts)
    )
    if lines > 1:
        sheet.row_dimensions[number].height = _LINE_HEIGHT * lines


def _number_format(kind: Kind, decimals: int) -> str:
    digits = "#,##0" + ("." + "0" * decimals if decimals else "")
    return "General" if kind == "exact" else digits + " %" if kind in ("percent", "rate") else digits
