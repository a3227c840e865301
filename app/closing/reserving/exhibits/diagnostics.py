"""The triangles of ratios that show a change in how claims are settled or reserved."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from app.closing.reserving.calculate.given import TriangleInputs, gross_triangle
from app.closing.reserving.exhibits.development import heat_of
from app.engine.arrays import Amounts
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.errors import InputError
from app.model.exhibits import Column, Kind, TableExhibit, in_unit, row

DIAGNOSTICS = ("paid_to_incurred", "settlement_rates", "average_case_reserves", "average_costs")


def diagnostic_exhibits(inputs: TriangleInputs, paid: Triangle, unit: str) -> Iterator[TableExhibit]:
    """Before recoveries. A triangle whose cells are not those of the payments is passed over."""
    cells: dict[str, Amounts] = {}
    for kind in inputs.triangles if len(inputs.triangles) > 1 else ():
        with suppress(InputError):
            if (triangle := gross_triangle(inputs, kind)[0]).has_cells_of(paid):
                cells[kind] = triangle.cumulative

    def table(name: str, title: str, above: Amounts, below: Amounts, kind: Kind, note: str) -> TableExhibit:
        ratios = above / np.where(below > 0, below, np.nan)
        heat = heat_of(ratios, ~np.isnan(ratios))
        lines = zip(paid.origins, ratios.tolist(), heat, strict=True)
        rows = [row(origin, *values, heat=shades) for origin, values, shades in lines]
        columns = [Column(str(period), str(period), kind) for period in range(1, paid.periods + 1)]
        note += " " + _("Orange is high for its period, and blue is low.")
        return TableExhibit(name, title, [Column("origin", _("Origin"), "text"), *columns], rows, note)

    if {"paid", "incurred"} <= cells.keys():
        note = _("A rise down a column shows faster payments, or weaker case reserves.")
        yield table("paid_to_incurred", _("Paid to incurred"), cells["paid"], cells["incurred"], "percent", note)
    if {"counts", "settled"} <= cells.keys():
        note = _("Claims settled over claims reported. If it rises down a column, the paid chain ladder is too high.")
        yield table("settlement_rates", _("Settlement rates"), cells["settled"], cells["counts"], "percent", note)
        if {"paid", "incurred"} <= cells.keys():
            note = _("For one open claim. If it outruns inflation, the incurred chain ladder is too high.")
            outstanding, still_open = cells["incurred"] - cells["paid"], cells["counts"] - cells["settled"]
            title = in_unit(_("Average case reserves"), unit)
            yield table("average_case_reserves", title, outstanding, still_open, "amount", note)
    if {"paid", "counts"} <= cells.keys():
        has_incurred = "incurred" in cells
        note = _("Incurred, for one claim reported.") if has_incurred else _("Paid, for one claim reported.")
        amounts = cells["incurred" if has_incurred else "paid"]
        yield table("average_costs", in_unit(_("Average costs"), unit), amounts, cells["counts"], "amount", note)
