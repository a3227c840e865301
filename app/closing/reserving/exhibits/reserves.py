"""The exhibits of one reserved triangle."""

from collections.abc import Iterator

import numpy as np

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.calculate.statement import ReserveStatement
from app.closing.reserving.exhibits.choices import choices_table
from app.closing.reserving.exhibits.development import development_exhibits
from app.closing.reserving.exhibits.diagnostics import diagnostic_exhibits
from app.closing.reserving.exhibits.health import health_exhibits
from app.closing.reserving.exhibits.methods import method_exhibits
from app.closing.reserving.exhibits.proposal import proposal_table
from app.closing.reserving.exhibits.simulation import margin_exhibits, simulation_exhibits
from app.closing.reserving.exhibits.statement import run_off_table, statement_by_origin
from app.closing.reserving.figures import ERROR, FACTORS, analytic_figures, triangle_figures
from app.closing.reserving.inputs.choices import CHOICES, ESTIMATES, PROPOSED
from app.closing.reserving.inputs.tables import REPRICING
from app.engine.arrays import Amounts, ratio
from app.engine.reserving.result import Reserving
from app.language import N_, _
from app.model.display import amount_decimals, show_number
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series, total

_ERRORS = {
    "chain_ladder": N_("Errors of Mack and of Merz and Wüthrich; last sigma: {rule}."),
    "odp": N_("Errors by the delta method, with Pearson's scale."),
    "lognormal": N_("Errors of the predictive distribution."),
    "bayesian": N_("Errors of the posterior predictive distribution; last sigma: {rule}."),
}


def triangle_exhibits(
    reserved: ReservedTriangle, unit: str = "", statement: ReserveStatement | None = None
) -> list[Exhibit]:
    inputs, reserving = reserved.inputs, reserved.reserving
    statement = statement or ReserveStatement(inputs, reserved.whole)
    return [
        statement_by_origin(statement, reserved.is_health, unit),
        _reserves(reserving, unit),
        _figures(reserved, unit),
        choices_table(inputs),
        *development_exhibits(reserving, statement, unit),
        *diagnostic_exhibits(inputs, reserving.triangle, unit),
        *_yearly_charts(reserving, unit),
        *method_exhibits(inputs, reserving, unit),
        proposal_table(inputs, reserving, unit),
        *run_off_table(statement, unit),
        *(health_exhibits(statement, unit) if reserved.is_health or inputs.rows(REPRICING) else ()),
        *simulation_exhibits(reserved, unit),
        *margin_exhibits(reserved, unit),
    ]


def summary_exhibits(reserved: ReservedTriangle) -> list[TableExhibit]:
    """What the terminal shows."""
    figures = triangle_figures(reserved)
    columns = [Column("figure", _("Figure"), "text"), Column("value", _("Value"))]
    columns += [Column("error", _("Monte Carlo error"))] * bool(reserved.simulation)
    rows = []
    for name, figure in figures.items():
        if not name.endswith(ERROR):
            error = [figures[name + ERROR].value if name + ERROR in figures else None] * bool(reserved.simulation)
            rows.append(row(figure.label, figure.value, *error, kind=_kind(name, figure.is_ratio)))
    proposal = [proposal_table(reserved.inputs, reserved.reserving, "")] if reserved.reserving.proposal else []
    return [*proposal, _reserves(reserved.reserving, ""), TableExhibit("summary", _("Summary"), columns, rows)]


def headline(reserved: ReservedTriangle, unit: str) -> str:
    """The figures to watch while choices are made."""
    shown = [one for one in analytic_figures(reserved) if one.name in ("reserve", "standard_error", "one_year_error")]
    decimals = amount_decimals(max(abs(one.value) for one in shown))
    amounts = {one.label: f"{show_number(one.value, decimals)} {unit}" for one in shown}
    if reserved.large:
        amounts[_("With the large claims")] = f"{show_number(reserved.whole.reserves.sum(), decimals)} {unit}"
    return "  ·  ".join(_("{place}: {text}").format(place=label, text=text) for label, text in amounts.items())


def _kind(name: str, is_ratio: bool) -> str | None:
    return "percent" if is_ratio else "factor" if name in FACTORS else None


def _with_total(amounts: Amounts) -> Amounts:
    return np.append(amounts, amounts.sum())


def _by_origin(name: str, title: str, reserving: Reserving, table: dict[Column, Amounts], note: str) -> TableExhibit:
    labels = [*reserving.triangle.origins, total()]
    rows = [row(*cells, strong=cells[0] == total()) for cells in zip(labels, *table.values(), strict=True)]
    return TableExhibit(name, title, [Column("origin", _("Origin"), "text"), *table], rows, note)


def _reserves(reserving: Reserving, unit: str) -> TableExhibit:
    error, reserves = reserving.error, _with_total(reserving.reserves)
    table = {Column("latest", _("Paid to date")): _with_total(reserving.triangle.latest)}
    if reserving.incurred:
        table[Column("incurred", _("Incurred to date"))] = _with_total(reserving.incurred.latest)
    if reserving.choices.blends or reserving.choices.ultimates:
        table[Column("model_reserve", _("Model's reserve"))] = _with_total(reserving.unselected)
    table[Column("reserve", _("Reserve"))] = reserves
    table[Column("ultimate", _("Ultimate"))] = _with_total(reserving.ultimates)
    model = ESTIMATES[PROPOSED if reserving.proposal else reserving.fit.model]
    note = _("{model}. Undiscounted, before expenses.").format(model=_(model))
    if error:
        errors = table[Column("standard_error", _("Standard error"))] = np.append(error.by_origin, error.total)
        variation = np.where(reserves > 0, ratio(errors, reserves), np.nan)
        table[Column("variation", _("Error / reserve"), "percent")] = variation
        table[Column("one_year_error", _("One-year error"))] = np.append(error.by_year_and_origin[0], error.one_year)
        rule = CHOICES["last_sigma"].show(reserving.choices.last_sigma)
        note += " " + _(_ERRORS[reserving.fit.model]).format(rule=rule)
    return _by_origin("reserves", in_unit(_("Reserves"), unit), reserving, table, note)


def _figures(reserved: ReservedTriangle, unit: str) -> TableExhibit:
    rows = [
        row(Term(one.name, one.label), one.value, kind=_kind(one.name, one.is_ratio), strong=one.name == "reserve")
        for one in analytic_figures(reserved)
    ]
    columns = [Column("figure", _("Figure"), "text"), Column("value", _("Value"))]
    return TableExhibit("totals", in_unit(_("Totals"), unit), columns, rows)


def _yearly_charts(reserving: Reserving, unit: str) -> Iterator[ChartExhibit]:
    def chart(name: str, title: str, key: str, label: str, values: Amounts, note: str = "") -> ChartExhibit:
        years, axes = range(1, len(values) + 1), (_("Year after the valuation date"), in_unit(label, unit))
        return ChartExhibit(name, title, list(years), [series(key, label, values)], *axes, note=note)

    yield chart("future_payments", _("Future payments"), "payments", _("Payments"), reserving.payments)
    if reserving.error and len(errors := reserving.error.by_year) > 1:
        note = _("Of the claims development result. Their squares add up to that of the error to ultimate.")
        yield chart("errors_by_year", _("Error of each year's result"), "error", _("Standard error"), errors, note)
