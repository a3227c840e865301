"""The templates as a workbook: a cover with what to review, then one sheet to a template."""

from functools import partial
from itertools import groupby
from math import ceil
from typing import Any

from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from app.filing.templates import exhibits
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Form
from app.filing.templates.calculate.layouts import Panel, translated
from app.language import _
from app.writers.workbook import cells

_CREDIT = "https://www.eiopa.europa.eu/tools-and-data/supervisory-reporting-dpm-and-xbrl_en"
_LABEL_WIDTH, _SHORT_LABEL_WIDTH, _CELL_WIDTH, _LINE_HEIGHT = 66, 24, 16, 13
_FIRST_COLUMN, _TALLEST = 3, 400
_FORMATS = {"amount": "#,##0", "number": "#,##0", "ratio": "0.00 %", "text": "@"}
_fill = partial(PatternFill, "solid")
_SIDE = Side(style="thin", color="B7C4C9")
_BOX = {"border": Border(_SIDE, _SIDE, _SIDE, _SIDE), "font": cells.font(size=10)}
_CENTRED = Alignment(horizontal="center", vertical="center", wrap_text=True)
_STYLES: dict[str, dict[str, Any]] = {
    "header": {**_BOX, "fill": _fill("DCE9ED"), "alignment": _CENTRED, "font": cells.font(size=10, bold=True)},
    "code": {**_BOX, "fill": _fill("EEF4F6"), "alignment": _CENTRED},
    "greyed": {"fill": _fill("BFBFBF")},
    "blank": _BOX,
    "unknown": {**_BOX, "fill": _fill("FFF2CC")},
}


def _style(name: str, *details: Any) -> dict[str, Any]:
    if name == "label":
        depth, strong = details
        alignment = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=depth)
        return {**_BOX, "alignment": alignment, "font": cells.font(size=10, bold=strong)}
    if name == "value":
        kind, typed = details
        alignment = Alignment(horizontal="right", vertical="center", wrap_text=kind == "text")
        font = cells.font(size=10, italic=typed, color="0000C0" if typed else "000000")
        return {**_BOX, "alignment": alignment, "font": font, "number_format": _FORMATS[kind]}
    return _STYLES[name]


def templates_workbook(filing: Filing, signature: str) -> bytes:
    workbook = cells.new_workbook()
    new_sheet = partial(cells.add_sheet, workbook, grid_lines=False)
    cover, styles, names = new_sheet(_("Contents")), dict[Any, Any](), []
    _write_review(new_sheet(_("To review")), filing)
    for form in filing.forms:
        name = _("Public {template}").format(template=form.layout.code) if form.public else exhibits.short_name(form)
        names.append(name)
        _write_form(cells.Pen(new_sheet(name), _style, styles), form, filing, signature)
    _write_cover(cover, filing, signature, names)
    return cells.as_bytes(workbook)


def _write_cover(sheet: Worksheet, filing: Filing, signature: str, names: list[str]) -> None:
    cells.set_widths(sheet, (22, 100))
    cells.put(sheet, 1, 1, _("Supervisory templates"), font=cells.TITLE)
    lines = (
        signature,
        exhibits.verdict(filing),
        _(exhibits.NO_XBRL),
        _("Grey: not to be filled. Yellow: unknown, and listed. Blank: does not apply. Blue italics: typed."),
        *filing.warnings,
    )
    for number, text in enumerate(lines, start=2):
        cells.put(sheet, number, 1, text, font=cells.STRONG if text in filing.warnings else cells.font())
    number = len(lines) + 2
    for basis, group in groupby(zip(filing.forms, names, strict=True), lambda pair: pair[0].public):
        number += 1
        cells.put_header(sheet, number, 1, _("Sheet"))
        title = _("Public annex, in thousands of euros") if basis else _("Annual return, in euros")
        cells.put_header(sheet, number, 2, title)
        for form, name in group:
            number += 1
            cells.put(sheet, number, 1, name, font=cells.font(color=cells.INK, underline="single"))
            sheet.cell(number, 1).hyperlink = Hyperlink(ref=f"A{number}", location=f"'{name}'!A1")
            cells.put(sheet, number, 2, exhibits.form_title(form).partition(" · ")[2])
        number += 1
    credit = _("Codes and English labels: © EIOPA, modified. The French labels are Margelle's. The originals are free:")
    cells.put(sheet, number + 1, 1, credit, font=cells.NOTE)
    cells.put(sheet, number + 2, 1, _CREDIT, font=cells.NOTE)


def _write_review(sheet: Worksheet, filing: Filing) -> None:
    widths, number = (60, 28, 60, 90), 1
    cells.set_widths(sheet, widths)
    empty = exhibits.empty_cells_table(filing, in_full=True)
    wrapped = Alignment(horizontal="left", vertical="top", wrap_text=True)
    for table in (exhibits.failures_table(filing), exhibits.checks_table(filing), empty):
        if not table.rows:
            continue
        cells.put(sheet, number, 1, table.title, font=cells.TITLE)
        for index, column in enumerate(table.columns, start=1):
            cells.put_header(sheet, number + 1, index, column.title)
        number += 2
        for row in table.rows:
            for index, value in enumerate(row.cells, start=1):
                cells.put(sheet, number, index, value, alignment=wrapped, number_format="#,##0")
            lines = max(ceil(len(str(value)) / (width - 6)) for value, width in zip(row.cells, widths, strict=True))
            sheet.row_dimensions[number].height = min(15 * lines, _TALLEST)
            number += 1
        cells.put(sheet, number, 1, table.note, font=cells.NOTE)
        number += 2


def _write_form(pen: cells.Pen, form: Form, filing: Filing, signature: str) -> None:
    sheet, blocks = pen.sheet, form.layout.blocks
    width = _SHORT_LABEL_WIDTH if form.layout.code.startswith(("S.18", "S.19")) else _LABEL_WIDTH
    cells.set_widths(sheet, (width, 8, *[_CELL_WIDTH] * max(len(block.columns) for block in blocks)))
    cells.put(sheet, 1, 1, exhibits.form_title(form), font=cells.TITLE)
    cells.put(sheet, 2, 1, f"{exhibits.form_basis(form)} · EIOPA {filing.version} · {signature}", font=cells.NOTE)
    top = 4
    for block in blocks:
        for table, title in block.titles.items():
            cells.put(sheet, top, 1, f"{table} · {translated(title)}", font=cells.STRONG)
            top += 1
        top = _write_headers(pen, block, top)
        sheet.freeze_panes = f"C{top if len(blocks) == 1 else 1}"
        top = _write_rows(pen, block, form, filing, top, width) + 1


def _fit(sheet: Worksheet, number: int, lines: float) -> None:
    if lines > 1:
        sheet.row_dimensions[number].height = min(_LINE_HEIGHT * ceil(lines) + 3, _TALLEST)


def _write_headers(pen: cells.Pen, block: Panel, top: int) -> int:
    """Returns the first row beneath them."""
    if any(headings := [exhibits.headings(column) for column in block.columns]):
        first, lines = _FIRST_COLUMN, 1.0
        for heading, group in groupby(headings):
            count = len(list(group))
            pen.put(top, first, heading or None, ("header",))
            if count > 1:
                pen.sheet.merge_cells(None, top, first, top, first + count - 1)
            first, lines = first + count, max(lines, len(heading) / (count * (_CELL_WIDTH - 3)))
        _fit(pen.sheet, top, lines)
        top += 1
    labels = [translated(column.labels[-1]) for column in block.columns]
    for index, (column, label) in enumerate(zip(block.columns, labels, strict=True), start=_FIRST_COLUMN):
        pen.put(top, index, label, ("header",))
        pen.put(top + 1, index, column.code, ("code",))
    _fit(pen.sheet, top, max(map(len, labels)) / (_CELL_WIDTH - 4))
    return top + 2


def _write_rows(pen: cells.Pen, block: Panel, form: Form, filing: Filing, top: int, width: int) -> int:
    for number, axis in enumerate(block.rows, start=top):
        label = exhibits.row_label(axis, filing)
        pen.put(number, 1, label, ("label", axis.depth, not axis.code))
        pen.put(number, 2, axis.code or None, ("code",))
        lines = len(label) / (width + (2 if axis.code else -2) - 2 * axis.depth)
        for index, column in enumerate(block.columns, start=_FIRST_COLUMN):
            slot, entry = form.layout.slots.get((axis.code, column.code)), form.entries.get((axis.code, column.code))
            if slot and entry and (value := exhibits.cell_value(entry, slot.kind, form, filing)) is not None:
                pen.put(number, index, value, ("value", slot.kind, entry.typed))
                lines = max(lines, len(value) / (_CELL_WIDTH - 1)) if isinstance(value, str) else lines
            else:
                pen.put(number, index, None, ("greyed" if slot is None else "unknown" if entry else "blank",))
        _fit(pen.sheet, number, lines)
    return top + len(block.rows)
