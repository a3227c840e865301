"""What lies beneath a figure, as exhibits: figures, workings, parameters, settings and input rows."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from app.language import _
from app.model.closing import UNIT, Closing
from app.model.exhibits import Column, Exhibit, Row, TableExhibit, in_unit, row, unit_name
from app.model.fields import Field, Number, Value
from app.model.figures import Figure
from app.model.results import Results
from app.model.summaries import parameters_table, settings_table, summary_table


def explanation(figure: Figure, results: Results, exhibits: Mapping[str, Exhibit]) -> Iterator[Exhibit]:
    closing = results.closing
    if figure.parts:
        title = in_unit(_("Figures beneath"), unit_name(closing[UNIT]))
        parts = [results.known_figures[name] for name in figure.parts]
        yield summary_table("parts", title, parts, _("Click one to open it."))
    yield from (exhibits[name] for name in figure.workings if name in exhibits)
    for table, indices in figure.rows.items():
        kind, _dot, segment = table.partition(".")
        if kind in closing.catalogue.triangles:
            yield _triangle(closing, kind, segment)
        elif indices:
            yield _input_rows(closing, table, indices)
    if keys := [key for key in figure.settings if closing.setting(key) is not None]:
        yield settings_table(closing, [closing.catalogue.settings[key] for key in keys])
    used = results.rules.used if results.rules else {}
    if parameters := {key: one for key, one in used.items() if key.startswith(figure.parameters)}:
        yield replace(parameters_table(parameters), note="")


def _input_rows(closing: Closing, name: str, indices: tuple[int, ...]) -> TableExhibit:
    declaration, table = closing.catalogue.tables[name], closing.table(name)
    given = {key for index in indices for key in table.rows[index]}
    fields = [field for field in declaration.columns if field.key in given]

    def shown(field: Field, value: Value | None) -> str | None:
        return None if value is None else field.show(value)

    rows = [Row([index + 1, *(shown(one, table.rows[index].get(one.key)) for one in fields)]) for index in indices]
    columns = [Column(one.key, _(one.label), "exact" if isinstance(one, Number) else "text") for one in fields]
    title = _("Input: {table}").format(table=_(declaration.label))
    return TableExhibit(f"input.{name}", title, [Column("row", _("Row"), "text"), *columns], rows)


def _triangle(closing: Closing, kind: str, segment: str) -> TableExhibit:
    triangle = closing.triangles[kind, segment]
    columns = [Column("origin", _("Origin"), "text"), *(Column(name, name) for name in triangle.developments)]
    rows = [row(origin, *amounts) for origin, amounts in zip(triangle.origins, triangle.amounts, strict=True)]
    return TableExhibit(
        f"input.{kind}", _("Input: {table}").format(table=_(closing.catalogue.triangles[kind].label)), columns, rows
    )
