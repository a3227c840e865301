"""The exhibits of one triangle's simulation, and of its risk margin."""

from collections.abc import Iterator

import numpy as np

from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.reserving.figures import READINGS, simulated_figures
from app.closing.reserving.inputs.choices import MODELS
from app.engine.arrays import ratio
from app.engine.margin.cost_of_capital import CostOfCapital
from app.engine.margin.simulated import Simulation
from app.language import _
from app.model.display import show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, in_unit, row, series, total
from app.model.fan_chart import fan_chart

_MOST_CORRELATED_YEARS = 20


def simulation_exhibits(reserved: ReservedTriangle, unit: str) -> Iterator[Exhibit]:
    if simulation := reserved.simulation:
        yield _figures(reserved, simulation, unit)
        yield _histogram(simulation, unit)
        yield _levels(simulation, unit)
        yield _by_origin(reserved, simulation, unit)
        if simulation.sampling.yearly:
            yield _fan(simulation, unit)
            yield _by_year(reserved, simulation, unit)
            yield _correlations(simulation)


def _figures(reserved: ReservedTriangle, simulation: Simulation, unit: str) -> TableExhibit:
    error = reserved.reserving.error
    analytic = {"mean": reserved.reserving.reserves.sum()}
    analytic |= {"sd": error.total, "one_year_sd": error.one_year} if error else {}
    rows = [
        row(Term(name, _(label)), found.value, found.error, analytic.get(name))
        for name, label, found in simulated_figures(simulation)
    ]
    columns = [
        Column("figure", _("Figure"), "text"),
        Column("value", _("Simulated")),
        Column("error", _("Monte Carlo error")),
        Column("analytic", _("Analytic")),
    ]
    note = _("{model}, {count} simulations, seed {seed}. Values at risk are at {level}, from the mean.").format(
        model=_(MODELS[simulation.model]),
        count=show_number(simulation.sampling.count),
        seed=simulation.sampling.seed,
        level=show_percent(simulation.confidence),
    )
    return TableExhibit("simulated", in_unit(_("Simulated reserve"), unit), columns, rows, note)


def _histogram(simulation: Simulation, unit: str) -> ChartExhibit:
    found = simulation.distribution
    drawn = [series("ultimate", _("To ultimate"), found.ultimate.shares)]
    if found.one_year:
        drawn.append(series("one_year", _("As seen in a year"), found.one_year.shares, "line"))
    return ChartExhibit(
        "histogram",
        _("Distribution of the reserve"),
        found.bars.tolist(),
        drawn,
        in_unit(_("Future payments"), unit),
        _("Share of simulations"),
        "percent",
        note=_("The lowest and the highest 0.1 % are not drawn."),
    )


def _levels(simulation: Simulation, unit: str) -> TableExhibit:
    found = simulation.distribution
    at_risk = found.ultimate.values_at_risk
    table = {
        Column("var", _("Value at risk")): at_risk,
        Column("tvar", _("Tail value at risk")): found.ultimate.tail_values_at_risk,
    }
    if found.one_year:
        table[Column("one_year_var", _("One-year value at risk"))] = found.one_year.values_at_risk
        table[Column("one_year_tvar", _("One-year tail value at risk"))] = found.one_year.tail_values_at_risk
    rows = [
        row(level, found.mean.value + at_risk[level].value, *(one[level].value for one in table.values()))
        for level in at_risk
    ]
    columns = [Column("level", _("Level"), "percent"), Column("quantile", _("Quantile")), *table]
    note = _("Values at risk are from the mean.")
    return TableExhibit("quantiles", in_unit(_("Quantiles"), unit), columns, rows, note)


def _by_origin(reserved: ReservedTriangle, simulation: Simulation, unit: str) -> TableExhibit:
    reserving, found = reserved.reserving, simulation.distribution
    lines = (reserving.triangle.origins, reserving.reserves, simulation.origin_means, simulation.origin_deviations)
    rows = [row(*cells) for cells in zip(*lines, strict=True)]
    rows.append(row(total(), reserving.reserves.sum(), found.mean.value, found.ultimate.deviation.value, strong=True))
    columns = [
        Column("origin", _("Origin"), "text"),
        Column("reserve", _("Reserve")),
        Column("mean", _("Mean")),
        Column("sd", _("Standard deviation")),
    ]
    return TableExhibit("simulated_by_origin", in_unit(_("Simulation by origin"), unit), columns, rows)


def _fan(simulation: Simulation, unit: str) -> ChartExhibit:
    fan, title = simulation.distribution.fan, _("How the estimate may move")
    axes = _("Years after the valuation date"), in_unit(_("Estimate of today's reserve"), unit)
    return fan_chart("fan", title, list(range(fan.shape[1])), fan, *axes, are_quantiles=True)


def _by_year(reserved: ReservedTriangle, simulation: Simulation, unit: str) -> TableExhibit:
    found, error = simulation.distribution, reserved.reserving.error
    analytic = dict(enumerate(error.by_year)) if error else {}
    years = enumerate(zip(found.yearly_deviations, found.yearly_values_at_risk, strict=True))
    rows = [row(year + 1, analytic.get(year), sd.value, sd.error, var.value, var.error) for year, (sd, var) in years]
    columns = [
        Column("year", _("Year"), "text"),
        Column("analytic", _("Analytic error")),
        Column("sd", _("Standard deviation")),
        Column("sd.error", _("Monte Carlo error")),
        Column("var", _("Value at risk")),
        Column("var.error", _("Monte Carlo error")),
    ]
    return TableExhibit("simulated_by_year", in_unit(_("Claims development result by year"), unit), columns, rows)


def _correlations(simulation: Simulation) -> TableExhibit:
    matrix = simulation.distribution.correlations[:_MOST_CORRELATED_YEARS, :_MOST_CORRELATED_YEARS]
    rows = [
        row(year, *line, heat={column: value for column, value in enumerate(line, start=1) if column != year})
        for year, line in enumerate(matrix.tolist(), start=1)
    ]
    columns = [Column(str(year + 1), str(year + 1), "percent") for year in range(len(matrix))]
    note = _("Between the results of the first twenty years. Near 0 when the estimator suits the model.")
    title = _("Correlation between years")
    return TableExhibit("year_correlations", title, [Column("year", _("Year"), "text"), *columns], rows, note)


def margin_exhibits(reserved: ReservedTriangle, unit: str) -> Iterator[Exhibit]:
    if not (readings := reserved.margins):
        return
    full, estimate = readings.get("full"), reserved.best_estimate or 0
    rows = []
    for name, one in readings.items():
        share = one.margin / estimate if estimate > 0 else None
        gap = one.margin / full.margin - 1 if full and full.margin and one is not full else None
        rows.append(row(Term(name, _(READINGS[name])), one.margin, one.error, share, gap, strong=one is full))
    columns = [
        Column("method", _("Method"), "text"),
        Column("risk_margin", _("Risk margin")),
        Column("error", _("Monte Carlo error")),
        Column("share", _("Of the best estimate"), "percent"),
        Column("gap", _("Against the definition"), "percent"),
    ]
    note = _("This triangle alone: reserve risk only, gross of reinsurance, before expenses.")
    yield TableExhibit("margins", in_unit(_("Risk margin by method"), unit), columns, rows, note)

    projected = {name: one for name, one in readings.items() if one.scr is not None and one.run_off is not None}
    if not projected:
        return
    charts = (
        ("scr_over_time", _("SCR over time, by method"), _("SCR"), [one.scr for one in projected.values()]),
        ("margin_over_time", _("Risk margin over time"), _("Risk margin"), [one.run_off for one in projected.values()]),
    )
    for name, title, axis, lines in charts:
        drawn = [
            series(key, _(READINGS[key]), np.asarray(line), "line" if key == "full" else "dashed")
            for key, line in zip(projected, lines, strict=True)
        ]
        dates = list(range(len(drawn[0].values)))
        yield ChartExhibit(name, title, dates, drawn, _("Years after the valuation date"), in_unit(axis, unit))
    if full and reserved.simulation:
        yield _margin_by_year(reserved.simulation, CostOfCapital.under(reserved.rules), unit)


def _margin_by_year(simulation: Simulation, cost: CostOfCapital, unit: str) -> TableExhibit:
    margin = simulation.margins[cost]
    shares = np.where(margin.best_estimates > 0, ratio(margin.margins, margin.best_estimates), np.nan)
    lines = zip(margin.best_estimates, margin.scr, margin.scr_errors, margin.margins, shares, strict=True)
    columns = [
        Column("date", _("Year"), "text"),
        Column("best_estimate", _("Best estimate")),
        Column("scr", _("SCR")),
        Column("scr.error", _("Monte Carlo error")),
        Column("risk_margin", _("Risk margin")),
        Column("share", _("Of the best estimate"), "percent"),
    ]
    rows = [row(date, *cells) for date, cells in enumerate(lines)]
    note = _("From its definition: means over the simulations, at each year-end.")
    return TableExhibit("margin_by_year", in_unit(_("Margin by year"), unit), columns, rows, note)
