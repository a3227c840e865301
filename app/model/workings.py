"""The calculation of one figure."""

from collections.abc import Iterable, Mapping

import numpy as np

from app.engine.arrays import Amounts
from app.language import _
from app.model.exhibits import Column, TableExhibit, row, total


def yearly_working(
    amounts: Mapping[str, Amounts], factor: str, factors: Amounts, added: Mapping[str, float], first_year: int = 1
) -> TableExhibit:
    """The `amounts` of each year are summed and multiplied by its factor. Titles are translated."""
    parts = np.array(list(amounts.values()))
    sums = [parts.sum(axis=0)] if len(parts) > 1 else []
    cells, values = np.column_stack([*parts, *sums]), parts.sum(axis=0) * factors
    years = range(int(np.flatnonzero(parts.any(axis=0)).max(initial=0)) + 1)
    rows = [row(year + first_year, *cells[year], factors[year], values[year]) for year in years]
    rows += [row(label, *[None] * (cells.shape[1] + 1), amount) for label, amount in added.items()]
    rows.append(row(total(), *cells.sum(axis=0), None, values.sum() + sum(added.values()), strong=True))
    titles = [*amounts, *([_("Net flow")] if sums else [])]
    columns = [Column("year", _("Year"), "text"), *(Column(title, title) for title in titles)]
    columns += [Column("factor", factor, "factor"), Column("value", _("Present value"))]
    return TableExhibit("working", _("Calculation"), columns, rows)


def summed_working(terms: Iterable[tuple[str, float]]) -> TableExhibit:
    """From each term's name and amount."""
    terms = [term for term in terms if term[1]]
    rows = [*(row(*term) for term in terms), row(total(), sum(amount for _name, amount in terms), strong=True)]
    return TableExhibit(
        "working", _("Calculation"), [Column("name", _("Name"), "text"), Column("value", _("Value"))], rows
    )
