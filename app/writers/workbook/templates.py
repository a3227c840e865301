"""The templates as a workbook: a cover with what to review, then one sheet to a template."""

from functools import partial
from itertools import groupby
from math import ceil

from app.filing.templates import exhibits
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Form
from app.filing.templates.calculate.layouts import Panel, translated
from app.language import _
from app.writers.workbook import cells
from app.writers.workbook.cells import Sheet, Style, Workbook

_CREDIT = "https://www.eiopa.europa.eu/tools-and-data/supervisory-reporting-dpm-and-xbrl_en"
_LABEL_WIDTH, _SHORT_LABEL_WIDTH, _CELL_WIDTH, _LINE_HEIGHT = 66, 24, 16, 13
_FIRST_COLUMN, _TALLEST, _MOST_LINES = 3, 400, 2000
_FORMATS = {"amount": "#,##0", "number": "#,##0", "ratio": "0.00 %", "text": "@"}
_BOX = Style(border=1, border_color="#B7C4C9", font_size=10)
_CENTRED = _BOX.but(align="center", valign="vcenter", text_wrap=True)
_HEADER, _CODE = _CENTRED.but(bg_color="#DCE9ED", bold=True), _CENTRED.but(bg_color="#EEF4F6")
_GREYED, _UNKNOWN = Style(bg_color="#BFBFBF"), _BOX.but(bg_color="#FFF2CC")
_LABEL = _CENTRED.but(align="left")
_LINK = Style(font_color=cells.INK, underline=True)


def _value_style(kind: str, typed: bool) -> Style:
    style = _BOX.but(align="right", valign="vcenter", text_wrap=kind == "text", num_format=_FORMATS[kind])
    return style.but(italic=True, font_color="#0000C0") if typed else style


def templates_workbook(filing: Filing, signature: str) -> bytes:
    workbook = Workbook()
    new_sheet = partial(workbook.add_sheet, grid_lines=False)
    cover, names = new_sheet(_("Contents")), []
    _write_review(new_sheet(_("To review")), filing)
    for form in filing.forms:
        name = _("Public {template}").format(template=form.layout.code) if form.public else exhibits.short_name(form)
        sheet = new_sheet(name)
        names.append(sheet.name)
        _write_form(sheet, form, filing, signature)
    _write_cover(cover, filing, signature, names)
    return workbook.as_bytes()


def _write_cover(sheet: Sheet, filing: Filing, signature: str, names: list[str]) -> None:
    sheet.set_widths((22, 100))
    sheet.put(1, 1, _("Supervisory templates"), cells.TITLE)
    lines = (
        signature,
        exhibits.verdict(filing),
        _(exhibits.LIMITS),
        _("Grey: not to be filled. Yellow: unknown, and listed. Blank: does not apply. Blue italics: typed."),
        *filing.warnings,
    )
    for number, text in enumerate(lines, start=2):
        sheet.put(number, 1, text, cells.STRONG if text in filing.warnings else cells.PLAIN)
    number = len(lines) + 2
    for basis, group in groupby(zip(filing.forms, names, strict=True), lambda pair: pair[0].public):
        number += 1
        sheet.put_header(number, 1, _("Sheet"))
        title = _("Public annex, in thousands of euros") if basis else exhibits.return_basis(filing)
        sheet.put_header(number, 2, title)
        for form, name in group:
            number += 1
            sheet.native.write_url(number - 1, 0, f"internal:'{name}'!A1", sheet.formats[_LINK], name)
            sheet.put(number, 2, exhibits.form_title(form).partition(" · ")[2])
        number += 1
    credit = _("Codes and English labels: © EIOPA, modified. The French labels are Margelle's. The originals are free:")
    sheet.put(number + 1, 1, credit, cells.NOTE)
    sheet.put(number + 2, 1, _CREDIT, cells.NOTE)


def _write_review(sheet: Sheet, filing: Filing) -> None:
    widths, number = (60, 28, 60, 90), 1
    sheet.set_widths(widths)
    empty = exhibits.empty_cells_table(filing, in_full=True)
    wrapped = Style(align="left", valign="top", text_wrap=True, num_format="#,##0")
    for table in (exhibits.failures_table(filing), exhibits.checks_table(filing), empty):
        if not table.rows:
            continue
        sheet.put(number, 1, table.title, cells.TITLE)
        for index, column in enumerate(table.columns, start=1):
            sheet.put_header(number + 1, index, column.title)
        number += 2
        for row in table.rows:
            for index, value in enumerate(row.cells, start=1):
                sheet.put(number, index, value, wrapped)
            lines = max(ceil(len(str(value)) / (width - 6)) for value, width in zip(row.cells, widths, strict=True))
            sheet.set_height(number, min(15 * lines, _TALLEST))
            number += 1
        sheet.put(number, 1, table.note, cells.NOTE)
        number += 2


def _write_form(sheet: Sheet, form: Form, filing: Filing, signature: str) -> None:
    blocks = form.layout.blocks
    width = _SHORT_LABEL_WIDTH if form.layout.code.startswith(("S.18", "S.19")) else _LABEL_WIDTH
    counts = [len(block.columns) for block in blocks] + [len(one.slots) for one in form.layout.open_tables.values()]
    sheet.set_widths((width if blocks else _SHORT_LABEL_WIDTH, 8, *[_CELL_WIDTH] * max(counts)))
    sheet.put(1, 1, exhibits.form_title(form), cells.TITLE)
    sheet.put(2, 1, f"{exhibits.form_basis(form, filing)} · EIOPA {filing.version} · {signature}", cells.NOTE)
    top = 4
    for block in blocks:
        for table, title in block.titles.items():
            sheet.put(top, 1, f"{table} · {translated(title)}", cells.STRONG)
            top += 1
        top = _write_headers(sheet, block, top)
        sheet.freeze(top - 1 if len(blocks) == 1 else 0, _FIRST_COLUMN - 1)
        top = _write_rows(sheet, block, form, filing, top, width) + 1
    for number in (one for one in form.layout.open_tables if form.lines.get(one) or not blocks):
        block = form.panel(number, _MOST_LINES)
        ((table, title),) = block.titles.items()
        sheet.put(top, 1, f"{table} · {translated(title)}", cells.STRONG)
        top = _write_rows(sheet, block, form, filing, _write_headers(sheet, block, top + 1), _SHORT_LABEL_WIDTH)
        if len(form.lines.get(number, ())) > _MOST_LINES:
            text = _("These are the first {count} lines. The CSV and XBRL files hold them all.")
            sheet.put(top, 1, text.format(count=_MOST_LINES), cells.STRONG)
        top += 2


def _fit(sheet: Sheet, number: int, lines: float) -> None:
    if lines > 1:
        sheet.set_height(number, min(_LINE_HEIGHT * ceil(lines) + 3, _TALLEST))


def _write_headers(sheet: Sheet, block: Panel, top: int) -> int:
    """Returns the first row beneath them."""
    if any(headings := [exhibits.headings(column) for column in block.columns]):
        first, lines = _FIRST_COLUMN, 1.0
        for heading, group in groupby(headings):
            count = len(list(group))
            if count > 1:
                sheet.native.merge_range(top - 1, first - 1, top - 1, first + count - 2, "", sheet.formats[_HEADER])
            sheet.put(top, first, heading, _HEADER)
            first, lines = first + count, max(lines, len(heading) / (count * (_CELL_WIDTH - 3)))
        _fit(sheet, top, lines)
        top += 1
    labels = [translated(column.labels[-1]) for column in block.columns]
    for index, (column, label) in enumerate(zip(block.columns, labels, strict=True), start=_FIRST_COLUMN):
        sheet.put(top, index, label, _HEADER)
        sheet.put(top + 1, index, column.code, _CODE)
    _fit(sheet, top, max(map(len, labels)) / (_CELL_WIDTH - 4))
    return top + 2


def _write_rows(sheet: Sheet, block: Panel, form: Form, filing: Filing, top: int, width: int) -> int:
    for number, axis in enumerate(block.rows, start=top):
        label = exhibits.row_label(axis, filing)
        sheet.put(number, 1, label, _LABEL.but(indent=axis.depth, bold=not axis.code))
        sheet.put(number, 2, None if ":" in axis.code else axis.code or None, _CODE)
        lines = len(label) / (width + (2 if axis.code else -2) - 2 * axis.depth)
        for index, column in enumerate(block.columns, start=_FIRST_COLUMN):
            slot, entry = form.layout.slot(axis.code, column.code), form.entry(axis.code, column.code)
            if slot and entry and (value := exhibits.shown_value(entry, slot, form, filing)) is not None:
                sheet.put(number, index, value, _value_style(slot.kind, entry.typed))
                lines = max(lines, len(value) / (_CELL_WIDTH - 1)) if isinstance(value, str) else lines
            else:
                sheet.put(number, index, None, _GREYED if slot is None else _UNKNOWN if entry else _BOX)
        _fit(sheet, number, lines)
    return top + len(block.rows)
