"""Tables and charts for a reader: in thousands of euros, with the columns that matter and no row of zeros."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from app.filing.documents import wording
from app.filing.documents.facts import Facts
from app.language import _
from app.model.display import show_date
from app.model.exhibits import ChartExhibit, Column, Row, TableExhibit, Term, in_unit, waterfall

Line = Sequence[str | float | None]  # its label, then texts, or amounts in thousands

_OF_COVERAGES = ("orsa.stresses", "orsa.actions")


def table(
    title: str, header: Sequence[str], lines: Iterable[Line | Row], note: str = "", texts: int = 1
) -> Iterator[TableExhibit]:
    """The first `texts` columns are words. It gives nothing if no row is left."""
    rows = [_worded(one if isinstance(one, Row) else Row(one)) for one in lines]
    rows = [row for row in rows if len(header) == texts or not all(map(_is_nil, row.cells[1:]))]
    kept = [index for index in range(len(header)) if not index or not all(_is_nil(row.cells[index]) for row in rows)]
    columns = [Column(str(index), header[index], "text" if index < texts else "amount") for index in kept]
    if rows:
        yield TableExhibit("", title, columns, [replace(row, cells=[row.cells[i] for i in kept]) for row in rows], note)


def strong(*cells: str | float | None) -> Row:
    return Row(cells, strong=True)


def in_thousands(title: str) -> str:
    return in_unit(title, wording.UNIT)


def figures_table(
    facts: Facts, title: str, labels: Mapping[str, str], totals: Sequence[str] = ()
) -> Iterator[TableExhibit]:
    """These figures, beside those of the previous closing."""
    rows, leads = [], next(iter(labels), None) in totals  # the parts are indented under a total that leads them
    for name, label in labels.items():
        now, before, change = facts.get(name), facts.get(f"previous.{name}"), facts.change(name)
        cells: list[str | float | None] = [now, before, None if change is None else wording.number(change, signed=True)]
        if name.startswith("coverage."):
            cells = [
                facts.text_of(name),
                facts.text_of(f"previous.{name}"),
                wording.points(change, True) if change else None,
            ]
        rows.append(Row([label, *cells], strong=name in totals, indent=int(leads and name not in totals)))
    return table(in_thousands(title), ["", *dates(facts), _("Change")], rows)


def dates(facts: Facts) -> tuple[str, str]:
    earlier = show_date(facts.earlier.closing.valuation_date) if facts.earlier else ""
    return show_date(facts.closing.valuation_date), earlier


def taken(
    facts: Facts,
    name: str,
    title: str,
    columns: Mapping[str, str] | None = None,
    labels: Mapping[str, str | None] | None = None,
    note: str = "",
) -> Iterator[TableExhibit]:
    """An exhibit of the closing. `columns` chooses and renames its columns; `labels` renames rows, or drops them."""
    source, labels = facts.exhibits.get(name), labels or {}
    if not isinstance(source, TableExhibit):
        return
    titles = {one.key: one.title for one in source.columns}
    wanted = {key: own or titles[key] for key, own in (columns or titles).items() if key in titles}
    indices = [list(titles).index(key) for key in wanted]
    rows = []
    for row, record in zip(source.rows, facts.rows(name), strict=True):
        if (label := labels.get(record["key"], record["label"])) is not None:
            cells = [_cell(facts, source, row, index, str(record["key"])) for index in indices[1:]]
            rows.append(Row([label, *cells], row.strong, row.indent))
    kinds = ["text", *(source.columns[index].kind for index in indices[1:])]
    texts = next((index for index, kind in enumerate(kinds) if kind != "text"), len(kinds))
    yield from table(title, list(wanted.values()), rows, note, texts)


def bridge_chart(title: str, steps: Sequence[tuple[str, float | None]], unit: str) -> ChartExhibit:
    terms = [(Term(index, label), size) for index, (label, size) in enumerate(steps)]
    return waterfall("", title, terms, "", unit, "integer")


def _cell(facts: Facts, source: TableExhibit, row: Row, index: int, key: str) -> str | float | None:
    cell, kind = row.cells[index], source.kind(row, index)
    if not isinstance(cell, int | float):
        return None if cell is None else str(cell)
    if kind == "amount":
        return cell * facts.scale
    if kind != "percent":
        return source.text(row, index)
    column = source.columns[index].key
    is_coverage = source.name in _OF_COVERAGES or column == "lowest" or "coverage" in f"{key} {column}"
    return wording.coverage(cell) if is_coverage else wording.percent(cell)


def _worded(row: Row) -> Row:
    return replace(row, cells=[wording.number(one) if isinstance(one, int | float) else one for one in row.cells])


def _is_nil(cell: object) -> bool:
    return not str(cell or "").strip(f"0.,%{wording.NO_BREAK}")
