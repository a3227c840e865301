"""What lies beneath a figure, as exhibits: its working, other figures, its inputs and the legal parameters."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from app.language import _
from app.model.closing import Closing
from app.model.errors import Place
from app.model.exhibits import Column, Exhibit, Row, TableExhibit, in_unit, row
from app.model.fields import Number
from app.model.figures import Figure
from app.model.results import Results
from app.model.summaries import parameters_table, summary_table
from app.model.tables import Table

INPUT = "input."  # a row that shows `input.<name>` opens that table or triangle


def explanation(figure: Figure, results: Results, exhibits: Mapping[str, Exhibit]) -> Iterator[Exhibit]:
    closing = results.closing
    if figure.working:
        working = figure.working()
        yield replace(working, title=in_unit(working.title, results.unit))
    if figure.parts:
        parts = list(filter(None, map(results.figure, figure.parts)))
        yield summary_table("parts", in_unit(_("Figures beneath"), results.unit), parts, _("Click one to open it."))
    yield from (exhibits[name] for name in figure.workings if name in exhibits)
    yield from (input_table(closing, name, rows) for name, rows in figure.rows.items() if rows or "." in name)
    if figure.inputs:
        yield _inputs(closing, figure.inputs)
    used = results.rules.used if results.rules else {}
    if parameters := {key: one for key, one in used.items() if key.startswith(figure.parameters)}:
        yield replace(parameters_table(parameters), note="")


def input_table(closing: Closing, name: str, indices: Iterable[int] = ()) -> TableExhibit:
    """A triangle, or these rows of a table, or all of them."""
    kind, _dot, segment = name.partition(".")
    if triangle := closing.triangles.get((kind, segment)):
        columns = [Column("origin", _("Origin"), "text"), *(Column(one, one) for one in triangle.developments)]
        rows = [row(origin, *amounts) for origin, amounts in zip(triangle.origins, triangle.amounts, strict=True)]
    else:
        columns, rows = _table_rows(closing.table(name), list(indices))
    return TableExhibit(INPUT + name, _("Input: {table}").format(table=_label(closing, name)), columns, rows)


def _table_rows(table: Table, indices: list[int]) -> tuple[list[Column], list[Row]]:
    shown = {index: table.rows[index] for index in indices or range(len(table.rows))}
    given = set[str]().union(*shown.values())
    fields = [field for field in table.declaration.columns if field.key in given]
    rows = [
        Row([index + 1, *(one.show(cells[one.key]) if one.key in cells else None for one in fields)])
        for index, cells in shown.items()
    ]
    columns = [Column(one.key, _(one.label), "exact" if isinstance(one, Number) else "text") for one in fields]
    return [Column("row", _("Row"), "text"), *columns], rows


def _label(closing: Closing, name: str) -> str:
    return closing.catalogue.labelled(Place(table=name)).table


def _inputs(closing: Closing, names: frozenset[str]) -> TableExhibit:
    sizes = {name: len(closing.tables[name].rows) for name in closing.catalogue.tables if name in closing.tables}
    sizes |= {".".join(key): len(triangle.origins) for key, triangle in closing.triangles.items()}
    rows = [
        row(_label(closing, name), _("{count} row(s)").format(count=count), figure=INPUT + name)
        for name, count in sizes.items()
        if name in names
    ]
    for field in (one for key, one in closing.catalogue.settings.items() if key in names):
        rows.append(row(_(field.label), _("Not set") if closing[field] is None else field.show(closing[field])))
    columns = [Column("input", _("Input"), "text"), Column("value", _("Value"), "text")]
    note = _("All that this figure rests on, however deep. Click a table to open it.")
    return TableExhibit("inputs", _("Inputs"), columns, rows, note)
