"""The public templates, as the annex of the SFCR."""

from collections.abc import Iterator

from app.filing.documents import wording
from app.filing.documents.description import Element, Heading, Passage
from app.filing.templates import exhibits
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Form
from app.filing.templates.calculate.layouts import Axis, Panel, translated
from app.filing.templates.calculate.review import gaps
from app.language import _
from app.model.exhibits import Column, Row, TableExhibit


def empty_public_cells(filing: Filing) -> int:
    return sum(gap.cells for form in filing.forms if form.public for gap in gaps(form))


def public_templates(filing: Filing) -> Iterator[Element]:
    yield Heading("", _("Annex: public quantitative templates"), 1, starts_page=True)
    yield Passage(_("Amounts are in thousands of euros. Rows and columns that hold only zeros are left out."), "note")
    for form in filing.forms:
        tables = [one for panel in form.layout.blocks for one in _panel(form, panel, filing)] if form.public else []
        if tables:
            yield Heading("", exhibits.form_title(form), 2)
            yield from tables


def _panel(form: Form, panel: Panel, filing: Filing) -> Iterator[TableExhibit]:
    texts = {
        (row.code, column.code): _text(form, row, column, filing) for row in panel.rows for column in panel.columns
    }
    filled = [position for position, text in texts.items() if text not in ("", "0")]
    rows = [one for one in panel.rows if any(one.code == row for row, _column in filled)]
    columns = [one for one in panel.columns if any(one.code == column for _row, column in filled)]
    if not rows:
        return
    header = [Column("label", "", "text"), Column("code", "", "text")]
    header += [Column(one.code, f"{translated(one.labels[-1])} {one.code}") for one in columns]
    lines = []
    for axis in _with_headings(panel, rows):
        cells = [texts[axis.code, column.code] for column in columns]
        lines.append(Row([exhibits.row_label(axis, filing), axis.code, *cells], not axis.code, min(axis.depth, 3)))
    yield TableExhibit("", " · ".join(dict.fromkeys(map(translated, panel.titles.values()))), header, lines)


def _with_headings(panel: Panel, rows: list[Axis]) -> Iterator[Axis]:
    """Each of these rows, after the headings that it stands under."""
    waiting: list[Axis] = []
    for axis in panel.rows:
        waiting = [one for one in waiting if one.depth < axis.depth]
        if not axis.code:
            waiting.append(axis)
        elif axis in rows:
            yield from (*waiting, axis)
            waiting = []


def _text(form: Form, row: Axis, column: Axis, filing: Filing) -> str:
    position = row.code, column.code
    if position not in form.entries or position not in form.layout.slots or form.entries[position].left_out:
        return ""
    kind = form.layout.slots[position].kind
    value = exhibits.cell_value(form.entries[position], kind, form, filing)
    if not isinstance(value, float):
        return _("n/a") if value is None else translated(value)
    if kind == "ratio":
        return wording.coverage(value) if form.layout.code.startswith("S.23") else wording.percent(value)
    return wording.number(value)
