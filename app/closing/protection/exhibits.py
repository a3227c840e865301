"""The exhibits of the annuities."""

from collections.abc import Iterator

import numpy as np

from app.closing.protection.calculate.annuitants import Annuitants
from app.closing.protection.inputs import ANNUITANTS
from app.engine.arrays import padded
from app.engine.undertaking import Undertaking
from app.language import _
from app.model.closing import Closing
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, in_unit, row, series, total


def annuity_exhibits(
    closing: Closing, annuitants: Annuitants, undertaking: Undertaking, unit: str
) -> Iterator[Exhibit]:
    if not annuitants.annuities:
        return
    factors = undertaking.valuation_discounting.factors
    listed, rows = closing[ANNUITANTS], []
    for number, one in annuitants.annuities.items():
        name, values = undertaking.segments[number].name, one.payments @ factors[: one.years]
        amounts = np.column_stack([one.amounts, values, values * one.expense_ratio, values * one.ceded_share])
        rows.append(row(name, total(), None, *amounts.sum(axis=0), strong=True))
        for index, age, cells in zip(annuitants.rows[number], one.ages, amounts.tolist(), strict=True):
            reference = listed.rows[index].get("reference") or _("row {number}").format(number=listed.place(index).row)
            rows.append(row(name, reference, int(age), *cells))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("reference", _("Reference"), "text"),
        Column("age", _("Age"), "integer"),
        Column("amount", _("Yearly amount")),
        Column("payments", _("Value of payments")),
        Column("expenses", _("Value of expenses")),
        Column("ceded", _("Ceded")),
    ]
    yield TableExhibit("annuities", in_unit(_("Value of each annuity"), unit), columns, rows)
    annuities = annuitants.annuities.values()
    years = max(one.years for one in annuities)
    gross = np.sum([padded(one.gross_flows, years) for one in annuities], axis=0)
    ceded = np.sum([padded(one.ceded_flows, years) for one in annuities], axis=0)
    lines = [series("gross", _("Gross"), gross, "line"), series("net", _("Net"), gross - ceded, "dashed")]
    title, axis = _("Expected payments of annuities"), in_unit(_("Amount"), unit)
    yield ChartExhibit("annuities.cash_flows", title, list(range(1, years + 1)), lines, _("Year"), axis)
