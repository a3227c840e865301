"""Figures, exhibits and notices as JSON."""

import json
from collections.abc import Iterable, Mapping

from app.engine.notices import Notice
from app.model.catalogue import Catalogue
from app.model.exhibits import ChartExhibit, Exhibit, Term
from app.model.figures import Figure


def as_json(
    catalogue: Catalogue, figures: Mapping[str, Figure], exhibits: Iterable[Exhibit], notices: Iterable[Notice]
) -> str:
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
            {"code": item.code, "text": catalogue.describe(item), "warning": catalogue.is_warning(item)}
            for item in notices
        ],
    }
    return json.dumps(document, allow_nan=False)
