"""`templates.csv`, for filing tools."""

import csv
import io

from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.layouts import layout
from app.model.display import as_text


def templates_csv(filing: Filing) -> bytes:
    """The return, the same in every language. An empty cell has no line."""
    content = io.BytesIO()
    text = io.TextIOWrapper(content, encoding="utf-8", newline="")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("template", "sheet", "row", "column", "value"))
    for table, sheet, row, texts in filing.records():
        own = layout(table.template, filing.version)
        for column, value in texts.items():
            slot = own.slot(row, column)
            writer.writerow((table.code, sheet, row, column, as_text(value) if slot and slot.kind == "text" else value))
    text.flush()
    return content.getvalue()
