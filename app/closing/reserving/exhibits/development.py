"""How a triangle develops: its link ratios, its curves and its tail."""

from collections.abc import Iterator

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.reserving.factors import Development
from app.engine.reserving.result import Fit, Reserving
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series

_MOST_CURVES = 10
_HOTTEST = 2.5  # standard deviations from the step's average


def development_exhibits(reserving: Reserving, unit: str) -> Iterator[Exhibit]:
    yield link_ratios(reserving)
    yield _curves(reserving.fit, unit)
    if len(reserving.fit.tail.curve):
        yield _tail(reserving.fit)
    yield _completed_triangle(reserving, unit)


def link_ratios(reserving: Reserving) -> TableExhibit:
    fit = reserving.fit
    count, has_tail = fit.triangle.periods - 1, fit.tail.factor != 1

    def line(key: str, label: str, values: Amounts, tail: float | None = None, **style: object) -> Row:
        return row(Term(key, label), *values[:count], *[tail] * has_tail, **style)

    rows = [line("average", _("Average"), fit.development.averages)] if reserving.choices.factors else []
    rows.append(line("factor", _("Factor"), fit.steps.factors, fit.tail.factor, strong=True))
    if fit.error and fit.model in ("chain_ladder", "bayesian"):
        rows.append(line("sigma", _("Sigma"), np.sqrt(fit.steps.variances)))
    rows.append(line("developed", _("Developed before"), fit.developed, fit.developed[count], kind="percent"))
    return _ratio_grid(fit.triangle, fit.development, rows, has_tail)


def unfitted_link_ratios(triangle: Triangle, development: Development) -> TableExhibit:
    averages = row(Term("average", _("Average")), *development.averages, strong=True)
    return _ratio_grid(triangle, development, [averages], has_tail=False)


def _ratio_grid(triangle: Triangle, development: Development, below: list[Row], has_tail: bool) -> TableExhibit:
    known, kept = ~np.isnan(development.ratios), np.where(development.used, development.ratios, 0)
    counts = development.used.sum(axis=0)
    means = ratio(kept.sum(axis=0), counts)
    spreads = np.sqrt(ratio(((kept - means) ** 2 * development.used).sum(axis=0), np.maximum(counts - 1, 0)))
    heat = np.clip(ratio(development.ratios - means, _HOTTEST * spreads), -1, 1).round(2)
    rows = [
        Row(
            [origin, *(None if value != value else value for value in ratios.tolist()), *[None] * has_tail],
            struck=frozenset((np.flatnonzero(there & ~used) + 1).tolist()),
            heat=dict(zip((np.flatnonzero(there) + 1).tolist(), shades[there].tolist(), strict=True)),
        )
        for origin, ratios, there, used, shades in zip(
            triangle.origins, development.ratios, known, development.used, heat, strict=True
        )
        if there.any()
    ]
    columns = [Column("origin", _("Origin"), "text")]
    columns += [Column(str(step), f"{step} → {step + 1}", "factor") for step in range(1, triangle.periods)]
    columns += [Column("tail", _("Tail"), "factor")] * has_tail
    note = _("A ratio that is struck out is not used. Orange is high for its step, and blue is low.")
    return TableExhibit("link_ratios", _("Link ratios"), columns, rows + below, note)


def _curves(fit: Fit, unit: str) -> ChartExhibit:
    triangle = fit.triangle
    rows = np.arange(len(triangle.origins))[:: -max(len(triangle.origins) // _MOST_CURVES, 1)][:_MOST_CURVES][::-1]
    styles = np.where((~np.isnan(triangle.cumulative)).sum(axis=1) > 1, "line", "points").tolist()
    curves = [series(triangle.origins[i], triangle.origins[i], triangle.cumulative[i], styles[i]) for i in rows]
    typical = float(np.median(fit.ultimates[rows])) * fit.developed[: triangle.periods]
    return ChartExhibit(
        "development_curves",
        _("Development curves"),
        list(range(1, triangle.periods + 1)),
        [*curves, series("pattern", _("Pattern"), typical, "dashed")],
        _("Development period"),
        in_unit(_("Cumulative amount"), unit),
        note=_("At most ten origins, with the model's pattern drawn for their median ultimate."),
    )


def _tail(fit: Fit) -> ChartExhibit:
    tail, count = fit.tail, fit.triangle.periods - 1
    assert tail.fitted is not None, "a curve has its points"
    shown = min(count + max(min(len(tail.steps.factors), count), 1), len(tail.curve))
    # The first factors would flatten all the others.
    first = int(np.argmax(tail.curve[: shown - 1] - 1 < 30 * (tail.curve[count - 1] - 1)))
    first = min(first, max(count - 5, 0))
    factors = np.append(fit.steps.factors[:count], np.full(shown - count, np.nan))
    fitted = np.append(tail.fitted, np.zeros(shown - count, dtype=bool))
    return ChartExhibit(
        "tail_fit",
        _("Fit of the tail"),
        list(range(first + 1, shown + 1)),
        [
            series("fitted", _("Fitted factors"), np.where(fitted, factors, np.nan)[first:], "points"),
            series("left_out", _("Left out"), np.where(fitted, np.nan, factors)[first:], "crosses"),
            series("curve", _("Curve"), tail.curve[first:shown], "line"),
        ],
        _("Step"),
        _("Factor"),
        "factor",
        note=_("Early steps, whose factors are far larger, may lie outside the chart."),
    )


def _completed_triangle(reserving: Reserving, unit: str) -> TableExhibit:
    triangle = reserving.triangle
    projected = triangle.latest[:, None] + np.cumsum(reserving.future[:, : triangle.periods], axis=1)
    cells = np.where(triangle.ahead(triangle.periods), projected, triangle.cumulative)
    columns = [Column(str(period + 1), str(period + 1)) for period in range(triangle.periods)]
    lines = zip(triangle.origins, cells.tolist(), reserving.ultimates, strict=True)
    columns = [Column("origin", _("Origin"), "text"), *columns, Column("ultimate", _("Ultimate"))]
    rows = [row(origin, *amounts, ultimate) for origin, amounts, ultimate in lines]
    note = _("Cumulative payments. Cells past the latest diagonal are projected.")
    return TableExhibit("completed_triangle", in_unit(_("Completed triangle"), unit), columns, rows, note)
