"""The exhibits of one reserved triangle."""

import numpy as np

from app.closing.reserving_choices import RESERVING_CHOICES
from app.engine.arrays import Amounts, ratio
from app.engine.reserving.result import Reserving
from app.language import _
from app.reports.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series, total


def reserving_exhibits(reserving: Reserving, unit: str = "") -> list[Exhibit]:
    return [
        reserves(reserving, unit),
        link_ratios(reserving),
        completed_triangle(reserving, unit),
        future_payments(reserving, unit),
    ]


def reserves(reserving: Reserving, unit: str) -> TableExhibit:
    triangle, error = reserving.triangle, reserving.error
    errors = np.append(error.by_origin, error.total) if error else np.full(len(triangle.origins) + 1, np.nan)
    amounts = [_with_total(part) for part in (triangle.latest, reserving.reserves, reserving.ultimates)]
    variation = np.where(amounts[1] > 0, ratio(errors, amounts[1]), np.nan)
    labels = [*triangle.origins, total()]
    rule = next(field for field in RESERVING_CHOICES if field.key == "last_sigma").show(reserving.choices.last_sigma)
    return TableExhibit(
        "reserves",
        in_unit(_("Reserves"), unit),
        [
            Column("origin", _("Origin"), "text"),
            Column("latest", _("Paid to date")),
            Column("reserve", _("Reserve")),
            Column("ultimate", _("Ultimate")),
            Column("standard_error", _("Standard error")),
            Column("variation", _("Error / reserve"), "percent"),
        ],
        [row(*cells, strong=cells[0] == total()) for cells in zip(labels, *amounts, errors, variation, strict=True)],
        _("Undiscounted, before expenses. Mack's standard error; last sigma: {rule}.").format(rule=rule),
    )


def link_ratios(reserving: Reserving) -> TableExhibit:
    development, steps = reserving.development, range(1, reserving.triangle.periods)
    left_out = ~np.isnan(development.ratios) & ~development.used
    rows = [
        row(origin, *ratios, struck=frozenset((np.flatnonzero(struck) + 1).tolist()))
        for origin, ratios, struck in zip(reserving.triangle.origins, development.ratios, left_out, strict=True)
        if not np.isnan(ratios).all()
    ]
    rows.append(row(Term("factor", _("Factor")), *development.factors, strong=True))
    if development.variances is not None:
        rows.append(row(Term("sigma", _("Sigma")), *np.sqrt(development.variances)))
    rows.append(row(Term("developed", _("Paid before")), *reserving.developed[: len(steps)], kind="percent"))
    columns = [Column("origin", _("Origin"), "text"), *(Column(str(s), f"{s} → {s + 1}", "factor") for s in steps)]
    return TableExhibit("link_ratios", _("Link ratios"), columns, rows, _("A ratio that is struck out is not used."))


def completed_triangle(reserving: Reserving, unit: str) -> TableExhibit:
    triangle = reserving.triangle
    ahead = np.arange(triangle.periods) > triangle.latest_period[:, None]
    projected = triangle.latest[:, None] + np.cumsum(reserving.future[:, : triangle.periods], axis=1)
    cells = np.where(ahead, projected, triangle.cumulative)
    columns = [Column(str(period + 1), str(period + 1)) for period in range(triangle.periods)]
    return TableExhibit(
        "completed_triangle",
        in_unit(_("Completed triangle"), unit),
        [Column("origin", _("Origin"), "text"), *columns, Column("ultimate", _("Ultimate"))],
        [row(*line[:1], *line[1], line[2]) for line in zip(triangle.origins, cells, reserving.ultimates, strict=True)],
        _("Cumulative. Cells past the latest diagonal are projected."),
    )


def future_payments(reserving: Reserving, unit: str) -> ChartExhibit:
    payments = reserving.payments
    return ChartExhibit(
        "future_payments",
        _("Future payments"),
        list(range(1, len(payments) + 1)),
        [series("payments", _("Payments"), payments)],
        _("Year after the valuation date"),
        in_unit(_("Payments"), unit),
    )


def _with_total(amounts: Amounts) -> Amounts:
    return np.append(amounts, amounts.sum())
