"""Exhibits for the terminal and as JSON."""

import json
from collections.abc import Iterable, Mapping

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.model.exhibits import ChartExhibit, Exhibit, TableExhibit, Term
from app.model.figures import Figure


def as_json(figures: Mapping[str, Figure], exhibits: Iterable[Exhibit], notices: Iterable[Notice]) -> str:
    tables = (one.as_table() if isinstance(one, ChartExhibit) else one for one in exhibits)
    document = {
        "figures": {name: figure.value + 0.0 for name, figure in figures.items()},
        "tables": {
            table.name: {
                "columns": [column.key for column in table.columns],
                "rows": [[cell.key if isinstance(cell, Term) else cell for cell in row.cells] for row in table.rows],
            }
            for table in tables
        },
        "notices": [
            {"code": item.code, "text": CATALOGUE.describe(item), "warning": CATALOGUE.is_warning(item)}
            for item in notices
        ],
    }
    return json.dumps(document, allow_nan=False)


def as_lines(table: TableExhibit) -> str:
    indices = range(len(table.columns))
    lines = [[column.title for column in table.columns]]
    lines += [["  " * row.indent * (i == 0) + table.text(row, i) for i in indices] for row in table.rows]
    widths = [max(len(line[i]) for line in lines) for i in indices]
    pads = [str.ljust if column.kind == "text" else str.rjust for column in table.columns]
    body = ["  ".join(pads[i](line[i], widths[i]) for i in indices).rstrip() for line in lines]
    return "\n".join([table.title, *body, *([table.note] if table.note else [])])
