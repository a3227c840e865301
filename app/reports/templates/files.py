"""`templates.csv` and `templates.xlsx`, as exports of a closing."""

import csv
import io
from collections.abc import Mapping

from app.closing.display import as_text
from app.closing.run import Outcome
from app.closing.templates.filing import fill_templates
from app.closing.templates.forms import Option
from app.reports.exhibits import Section
from app.reports.sections import signature
from app.reports.templates.wording import cell_value


def templates_csv(outcome: Outcome, sections: Mapping[str, Section]) -> bytes:
    """The annual return, the same in every language. An empty cell has no line."""
    filing, text = fill_templates(outcome), io.StringIO()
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


def templates_xlsx(outcome: Outcome, sections: Mapping[str, Section]) -> bytes:
    from app.reports.templates.workbook import templates_workbook  # openpyxl is slow to import

    return templates_workbook(fill_templates(outcome), signature(outcome))
