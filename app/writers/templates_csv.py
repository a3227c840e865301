"""`templates.csv`, for filing tools."""

import csv
import io

from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Option
from app.filing.templates.exhibits import cell_value
from app.model.display import as_text


def templates_csv(filing: Filing) -> bytes:
    """The annual return, the same in every language. An empty cell has no line."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("template", "sheet", "row", "column", "value"))
    for form in filing.annual:
        for position, slot in form.layout.slots.items():
            if (entry := form.entries.get(position)) is None or entry.value is None:
                continue
            value = entry.value.code if isinstance(entry.value, Option) else cell_value(entry, slot.kind, form, filing)
            if isinstance(value, float):
                written = f"{value:.{2 if slot.kind == 'amount' else 12}f}".rstrip("0").rstrip(".")
            else:
                written = as_text(str(value))
            writer.writerow((slot.table, form.sheet, *position, written))
    return text.getvalue().encode()
