"""The results workbook: one sheet to a section, with Excel's own charts."""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil

from app.model.exhibits import ChartExhibit, Kind, Row, Section, TableExhibit, Term
from app.writers.workbook.cells import NOTE, PLAIN, RULED, TITLE, Sheet, Style, Workbook
from app.writers.workbook.charts import CHART_ROWS, add_chart

_NUMBER_WIDTH, _WIDEST = 14, 60
_LINE_HEIGHT, _TALLEST = 15, 409


def results_workbook(sections: Iterable[Section], signature: str) -> bytes:
    workbook = Workbook()
    for section in sections:
        sheet = workbook.add_sheet(section.title, grid_lines=False)
        tables = [one.as_table() if isinstance(one, ChartExhibit) else one for one in section.exhibits]
        widths = _widths(tables)
        sheet.set_widths(widths)
        sheet.put(1, 1, f"{section.title} · {signature}", NOTE)
        top = 3
        for exhibit, table in zip(section.exhibits, tables, strict=True):
            sheet.put(top, 1, table.title, TITLE)
            if isinstance(exhibit, ChartExhibit):
                add_chart(sheet, exhibit, header_row=top + CHART_ROWS + 1, anchor_row=top + 1)
                top += CHART_ROWS
            top = _write_table(sheet, table, top, widths) + 1
    return workbook.as_bytes()


def _widths(tables: list[TableExhibit]) -> list[int]:
    widths = [_NUMBER_WIDTH] * max((len(table.columns) for table in tables), default=0)
    for table in tables:
        alike: dict[tuple[Kind | None, int], list[Row]] = defaultdict(list)
        for row in table.rows:
            alike[row.kind, row.indent].append(row)
        for (_kind, indent), rows in alike.items():
            for index in range(len(table.columns)):
                widths[index] = max(widths[index], min(_longest(table, rows, index) + 2 * indent + 3, _WIDEST))
    return widths


def _longest(table: TableExhibit, rows: list[Row], index: int) -> int:
    """Of rows of one kind. Among rounded numbers the extremes are the longest, so the others are not spelt out."""
    cells = [row.cells[index] for row in rows]
    lengths = [len(str(cell)) for cell in cells if isinstance(cell, (str, Term))]
    if numbers := [cell for cell in cells if isinstance(cell, (float, int))]:
        spelt = [rows[cells.index(extreme)] for extreme in (min(numbers), max(numbers))]
        lengths += [len(table.text(row, index)) for row in (rows if table.kind(spelt[0], index) == "exact" else spelt)]
    return max(lengths, default=0)


def _write_table(sheet: Sheet, table: TableExhibit, top: int, widths: list[int]) -> int:
    """Under the row `top`. Returns the first free row."""
    for index, column in enumerate(table.columns):
        sheet.put_header(top + 1, index + 1, column.title, "left" if column.kind == "text" or not index else "right")
    lines = (_lines(column.title, width) for column, width in zip(table.columns, widths, strict=False))
    _fit_height(sheet, top + 1, max(lines))
    known: dict[object, list[tuple[Style, Style]]] = {}
    for number, row in enumerate(table.rows, start=top + 2):
        look, tallest = (row.strong, row.indent, row.kind, row.struck), 1
        if (styles := known.get(look)) is None:
            styles = known[look] = [_styles(table, row, index) for index in range(len(table.columns))]
        for index, cell in enumerate(row.cells):
            if isinstance(cell, (float, int)):
                sheet.put(number, index + 1, cell, styles[index][1])
            elif cell or row.strong:  # an empty cell is written only for the rule above it
                sheet.put(number, index + 1, text := str(cell or ""), styles[index][0])
                tallest = max(tallest, _lines(text, widths[index]))
        _fit_height(sheet, number, tallest)
    below = top + 2 + len(table.rows)
    if table.note:
        sheet.put(below, 1, table.note, NOTE)
    return below + 1


def _styles(table: TableExhibit, row: Row, index: int) -> tuple[Style, Style]:
    """Of a text in this cell, and of a number."""
    style = (RULED if row.strong else PLAIN).but(valign="top")
    if index in row.struck:
        style = style.but(bold=False, font_strikeout=True, font_color="#808080")
    text, kind = (
        style.but(align="left", indent=1 if index else row.indent, text_wrap=True),
        table.number_kind(row, index),
    )
    return text, style.but(num_format=_number_format(kind, table.decimals(kind))) if index and kind != "text" else text


def _lines(text: str, width: int) -> int:
    if len(text) <= width - 2 and "\n" not in text:
        return 1
    return sum(ceil(len(line) / (width - 2)) for line in text.split("\n"))


def _fit_height(sheet: Sheet, number: int, lines: int) -> None:
    if lines > 1:
        sheet.set_height(number, min(_LINE_HEIGHT * lines, _TALLEST))


def _number_format(kind: Kind, decimals: int) -> str:
    digits = "#,##0" + ("." + "0" * decimals if decimals else "")
    return "General" if kind == "exact" else digits + " %" if kind in ("percent", "rate") else digits
