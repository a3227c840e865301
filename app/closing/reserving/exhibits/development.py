"""How a triangle develops: its link ratios, its curves and its tail."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.closing.reserving.calculate.given import other_kind
from app.closing.reserving.calculate.methods import averages_on_offer, whole_choices
from app.closing.reserving.calculate.statement import ReserveStatement
from app.closing.reserving.calculate.triangle import ratios_alone
from app.closing.reserving.exhibits.methods import TYPED
from app.closing.reserving.inputs.choices import BASES
from app.closing.reserving.inputs.tables import PICKS, TYPED_FACTORS
from app.engine.arrays import Amounts, Mask, ratio
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import chain_ladder
from app.engine.reserving.choices import Choices
from app.engine.reserving.factors import Development
from app.engine.reserving.result import Fit, Reserving
from app.engine.reserving.triangle import Triangle
from app.language import _
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series

OTHER = "other_"
CHOSEN = "\N{CHECK MARK}"
_MOST_CURVES = 10
_HOTTEST = 2.5  # standard deviations from the step's average


def development_exhibits(reserving: Reserving, statement: ReserveStatement, unit: str) -> Iterator[Exhibit]:
    """Those of the triangle that is not modelled are named `other_<name>`, and show its chain ladder."""
    inputs = statement.inputs
    other = whole_choices(inputs, reserving).other
    own = _of_triangle(statement, inputs.modelled, reserving.fit, reserving.choices, unit)
    yield from (_titled(one, inputs.modelled) if other else one for one in own)
    yield _completed_triangle(reserving, unit)
    if other:
        kind = other_kind(inputs.modelled)
        choices = replace(other.choices, last_sigma=reserving.choices.last_sigma)
        if fit := _chain_ladder(other.triangle, choices):
            found = list(_of_triangle(statement, kind, fit, choices, unit))
        else:
            found = [unfitted_link_ratios(*ratios_alone(other.triangle, Choices(exclude=choices.exclude)))]
        yield from (replace(_titled(one, kind), name=OTHER + one.name) for one in found)


def _titled(exhibit: Exhibit, kind: str) -> Exhibit:
    return replace(exhibit, title=f"{exhibit.title} · {_(BASES[kind])}")


@lru_cache(maxsize=64)
def _chain_ladder(triangle: Triangle, choices: Choices) -> Fit | None:
    try:
        return chain_ladder(triangle, choices)
    except Refusal:
        return None


def _of_triangle(statement: ReserveStatement, kind: str, fit: Fit, choices: Choices, unit: str) -> Iterator[Exhibit]:
    yield _with_factors(fit, list(_on_offer(statement, kind, fit, choices)))
    yield _curves(fit, unit)
    if len(fit.tail.curve):
        yield _tail(fit)


def _previous_fit(statement: ReserveStatement, kind: str, triangle: Triangle) -> Fit | None:
    """Last year's, of the same kind of claims and by the same periods."""
    if not (old := statement.previous):
        return None
    fit: Fit | None = old.reserving.fit
    if kind != old.inputs.modelled:
        other = whole_choices(old.inputs, old.reserving).other
        fit = _chain_ladder(other.triangle, other.choices) if other else None
    periods = (triangle.development_months, triangle.first_age)
    return fit if fit and (fit.triangle.development_months, fit.triangle.first_age) == periods else None


def _on_offer(statement: ReserveStatement, kind: str, fit: Fit, choices: Choices) -> Iterator[Row]:
    """The rows that she picks from, with a mark on the cell that gives each step its factor."""
    count, offered = fit.triangle.periods - 1, dict(averages_on_offer(fit.triangle, choices))
    months = min(filter(None, (12 * (choices.latest_years or 0), choices.latest_months)), default=0)
    in_months = months == choices.latest_months or months == 12
    usual = _("Last {count} months") if in_months else _("Last {count} years")
    labels = {key: _(label) for key, label in PICKS.items()} | {"previous": _("Last year's choice")}
    labels["average"] = usual.format(count=months if in_months else months // 12) if months else labels["all"]
    tails = {}
    if old := _previous_fit(statement, kind, fit.triangle):
        shared = min(count, old.triangle.periods - 1)
        offered["previous"] = np.append(old.steps.factors[:shared], np.full(count - shared, np.nan))
        tails["previous"] = old.tail.factor

    chosen = dict.fromkeys(range(1, count + 1), "average")
    for one in statement.inputs.rows_of(TYPED_FACTORS, kind):
        if one["factor"] and one["step"] in chosen:
            is_previous = old and np.isclose(one["factor"], offered["previous"][one["step"] - 1], rtol=1e-12, atol=0)
            chosen[one["step"]] = "previous" if is_previous else "typed"
        elif one["pick"]:
            chosen[one["step"]] = one["pick"] if one["pick"] in offered else "average"
    for key, values in offered.items():
        marks = {step: CHOSEN for step, name in chosen.items() if name == key}
        yield row(Term(key, labels[key]), *values.tolist(), *[tails.get(key)] * (fit.tail.factor != 1), marks=marks)


def link_ratios(reserving: Reserving) -> TableExhibit:
    """Without the averages on offer."""
    fit = reserving.fit
    averages = row(Term("average", _("Average")), *fit.development.averages, *[None] * (fit.tail.factor != 1))
    return _with_factors(fit, [averages] if reserving.choices.factors else [])


def _with_factors(fit: Fit, on_offer: list[Row]) -> TableExhibit:
    count, has_tail = fit.triangle.periods - 1, fit.tail.factor != 1

    def line(key: str, label: str, values: Amounts, tail: float | None = None, **style: object) -> Row:
        return row(Term(key, label), *values[:count].tolist(), *[tail] * has_tail, **style)

    typed = dict.fromkeys(set(range(1, count + 1)).difference(*(one.marks for one in on_offer)), TYPED)
    marks = typed if len(on_offer) > 1 else {}
    rows = [*on_offer, line("factor", _("Factor"), fit.steps.factors, fit.tail.factor, strong=True, marks=marks)]
    if fit.error and fit.model in ("chain_ladder", "bayesian"):
        rows.append(line("sigma", _("Sigma"), np.sqrt(fit.steps.variances)))
    rows.append(line("developed", _("Developed before"), fit.developed, fit.developed[count], kind="percent"))
    return _ratio_grid(fit.triangle, fit.development, rows, has_tail)


def unfitted_link_ratios(triangle: Triangle, development: Development) -> TableExhibit:
    averages = row(Term("average", _("Average")), *development.averages, strong=True)
    return _ratio_grid(triangle, development, [averages], has_tail=False)


def heat_of(values: Amounts, used: Mask) -> list[dict[int, float]]:
    """For each row, by column of its table: how far each value is from those used in its column."""
    kept, counts = np.where(used, values, 0), used.sum(axis=0)
    means = ratio(kept.sum(axis=0), counts)
    spreads = np.sqrt(ratio(((kept - means) ** 2 * used).sum(axis=0), np.maximum(counts - 1, 0)))
    heat = np.clip(ratio(values - means, _HOTTEST * spreads), -1, 1).round(2)
    return [
        dict(zip((np.flatnonzero(there) + 1).tolist(), shades[there].tolist(), strict=True))
        for there, shades in zip(~np.isnan(values), heat, strict=True)
    ]


@lru_cache(maxsize=64)
def _ratio_rows(triangle: Triangle, development: Development, has_tail: bool) -> list[Row]:
    known, heat = ~np.isnan(development.ratios), heat_of(development.ratios, development.used)
    return [
        Row(
            [origin, *(None if value != value else value for value in ratios.tolist()), *[None] * has_tail],
            struck=frozenset((np.flatnonzero(there & ~used) + 1).tolist()),
            heat=shades,
        )
        for origin, ratios, there, used, shades in zip(
            triangle.origins, development.ratios, known, development.used, heat, strict=True
        )
        if there.any()
    ]


def _ratio_grid(triangle: Triangle, development: Development, below: list[Row], has_tail: bool) -> TableExhibit:
    columns = [Column("origin", _("Origin"), "text")]
    columns += [Column(str(step), f"{step} → {step + 1}", "factor") for step in range(1, triangle.periods)]
    columns += [Column("tail", _("Tail"), "factor")] * has_tail
    note = _("A ratio that is struck out is not used. Orange is high for its step, and blue is low.")
    rows = _ratio_rows(triangle, development, has_tail) + below
    return TableExhibit("link_ratios", _("Link ratios"), columns, rows, note)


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
    rows = [
        Row([origin, *(None if one != one else one for one in amounts), float(ultimate)])
        for origin, amounts, ultimate in lines
    ]
    note = _("Cumulative payments. Cells past the latest diagonal are projected.")
    return TableExhibit("completed_triangle", in_unit(_("Completed triangle"), unit), columns, rows, note)


def given_triangles(reserving: Reserving, unit: str) -> Iterator[TableExhibit]:
    titles = {"paid": _("Cumulative payments"), "incurred": _("Incurred claims")}
    for (kind, title), triangle in zip(titles.items(), (reserving.triangle, reserving.incurred), strict=True):
        if triangle:
            columns = [Column(str(period + 1), str(period + 1)) for period in range(triangle.periods)]
            rows = [row(origin, *cells) for origin, cells in zip(triangle.origins, triangle.cumulative, strict=True)]
            yield TableExhibit(kind, in_unit(title, unit), [Column("origin", _("Origin"), "text"), *columns], rows)
