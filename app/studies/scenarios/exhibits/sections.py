"""The section of the scenarios: after the calibration, expected paths, fan charts, curves and default losses."""

import math
from collections.abc import Iterator

import numpy as np

from app.engine.scenarios.credit import RATINGS
from app.engine.scenarios.moments import loss_name
from app.engine.scenarios.rates import LONG_MATURITY
from app.engine.scenarios.summary import MATURITIES, Summary
from app.language import N_, _
from app.model.display import show_number
from app.model.exhibits import ChartExhibit, Column, Exhibit, Kind, Section, TableExhibit, Term, row, series
from app.model.fan_chart import fan_chart
from app.model.results import Results
from app.studies.scenarios.calculate.study import Economy
from app.studies.scenarios.exhibits.calibration import calibration_exhibits
from app.studies.scenarios.figures import FIGURE_YEARS, VARIABLES
from app.studies.scenarios.inputs.settings import CHARTED_RATING, DEFAULT_TABLE, RATE_MODEL
from app.studies.scenarios.inputs.tables import TITLE

_OF_A_YEAR = ("equity_return", "equity_excess")  # they have no value today
_YEARS = N_("Years after the valuation date")
_HORIZONS = (1, 5, 10)
_LARGEST_GAP = 3  # standard errors


def projection_exhibits(economy: Economy) -> Iterator[Exhibit]:
    summary, rating = economy.summary, economy.closing[CHARTED_RATING]
    yield _expected(economy)
    if summary:
        yield _checks(economy, summary)
    losses = _("Default losses of {rating} bonds").format(rating=rating)
    charts: dict[str, tuple[str, str, Kind]] = {
        **{name: (name, _(label), "percent") for name, label in VARIABLES.items() if name != "equity_excess"},
        "price_index": ("price_index", _("Price index"), "factor"),
        "equity_index": ("equity_index", _("Equities with dividends reinvested"), "factor"),
        "default_loss": (loss_name(RATINGS.index(rating)), losses, "rate"),
    }
    for key, (name, title, kind) in charts.items():
        if summary or name in economy.theory:
            yield _chart(economy, key, name, title, kind)
    yield from (_curve(economy), _zero_coupons(economy), _defaults(economy))
    if summary:
        title, axes = _("Zero-coupon rates in a year"), (_("Maturity (years)"), _("Rate"))
        today = [series("today", _("Today"), economy.initial_rates, "dashed")]
        maturities, fan = MATURITIES.astype(int).tolist(), summary.curve.fan
        yield fan_chart(
            "scenarios.future_curve", title, maturities, fan, *axes, "percent", are_quantiles=True, lines=today
        )


def _expected(economy: Economy) -> TableExhibit:
    names = [name for name in VARIABLES if name in economy.theory and name != "equity_excess"]
    rows = []
    for year in range(economy.run.years + 1):
        means = (economy.theory[name].mean[year] if year or name not in _OF_A_YEAR else None for name in names)
        figures = {column: f"scenarios.{name}.expected.{year}" for column, name in enumerate(names, 1)}
        rows.append(row(year, *means, figures=figures if year in FIGURE_YEARS else {}))
    columns = [Column("year", _("Year"), "text"), *(Column(name, _(VARIABLES[name]), "rate") for name in names)]
    note = _("Exact means, without simulation. Year 0 is today. Equities include their dividends.")
    return TableExhibit("scenarios.expected", _("Expected paths"), columns, rows, note)


def _checks(economy: Economy, summary: Summary) -> TableExhibit:
    run, rows = economy.run, []
    for name in (name for name in VARIABLES if name in economy.theory):
        found, exact = summary.variables[name], economy.theory[name]
        for year in sorted({1, min(10, run.years), run.years}):
            error = found.deviation[year] / math.sqrt(run.count)
            gap = (found.mean[year] - exact.mean[year]) / error if error > 1e-12 else None
            cells = found.mean[year], exact.mean[year], gap, found.deviation[year], exact.deviation[year]
            names = {2: "mean", 3: "expected", 5: "sd"} if year in FIGURE_YEARS else {}
            figures = {column: f"scenarios.{name}.{key}.{year}" for column, key in names.items()}
            rows.append(row(Term(name, _(VARIABLES[name])), year, *cells, figures=figures))
    columns = [
        Column("variable", _("Variable"), "text"),
        Column("year", _("Year"), "integer"),
        Column("mean", _("Mean"), "rate"),
        Column("expected", _("Exact mean"), "rate"),
        Column("gap", _("Gap, in standard errors"), "amount"),
        Column("sd", _("Standard deviation"), "rate"),
        Column("exact_sd", _("Exact standard deviation"), "rate"),
    ]
    note = _("{count} scenarios, seed {seed}. Chance alone seldom gives a gap beyond ±{limit}.")
    note = note.format(count=show_number(run.count), seed=run.seed, limit=_LARGEST_GAP)
    return TableExhibit("scenarios.checks", _("The scenarios against theory"), columns, rows, note)


def _chart(economy: Economy, key: str, name: str, title: str, kind: Kind) -> ChartExhibit:
    first = int(name in _OF_A_YEAR or key == "default_loss")
    years = range(first, economy.run.years + 1)
    axes = _(_YEARS), _("Index, 1 today") if kind == "factor" else _("Rate")
    note = _("The zero-coupon rate at {years} years.").format(years=int(LONG_MATURITY))
    note = note if economy.run.model.nominal and name == "long_rate" else ""
    if economy.summary is None:
        line = series("expected", _("Expected value"), economy.theory[name].mean[first:], "dashed")
        note = _("The expected path. Press Simulate to see the scenarios around it.")
        return ChartExhibit(f"scenarios.{key}", title, list(years), [line], *axes, kind, note=note)
    found = economy.summary.variables[name]
    fan, mean = found.fan[:, first:], [series("mean", _("Mean"), found.mean[first:], "dashed")]
    return fan_chart(f"scenarios.{key}", title, years, fan, *axes, kind, are_quantiles=True, lines=mean, note=note)


def _curve(economy: Economy) -> ChartExhibit:
    lines = [series("model", RATE_MODEL.show(economy.closing[RATE_MODEL]), economy.initial_rates, "line")]
    if curve := economy.chosen.curve:
        lines.append(series("curve", _("Risk-free curve"), curve.spot(MATURITIES), "points"))
    title, axes = _("Zero-coupon rates today"), (_("Maturity (years)"), _("Rate"))
    return ChartExhibit("scenarios.curve", title, MATURITIES.astype(int).tolist(), lines, *axes, "percent")


def _zero_coupons(economy: Economy) -> TableExhibit:
    rates, model = economy.initial_rates, RATE_MODEL.show(economy.closing[RATE_MODEL])
    values = {
        Column("price", _("Price today"), "factor"): (1 + rates) ** -MATURITIES,
        Column("rate", _("Rate today"), "rate"): rates,
    }
    if curve := economy.chosen.curve:
        values[Column("curve", _("Risk-free curve"), "rate")] = curve.spot(MATURITIES)
    if economy.summary:
        later = economy.summary.curve
        values[Column("mean", _("Mean rate in a year"), "rate")] = later.mean
        values[Column("sd", _("Standard deviation"), "rate")] = later.deviation
    rows = [row(*cells) for cells in zip(MATURITIES.astype(int), *values.values(), strict=True)]
    note = _("{model}: the expected discount factor, with no term premium.").format(model=model)
    columns = [Column("maturity", _("Maturity (years)"), "text"), *values]
    return TableExhibit("scenarios.zero_coupons", _("Zero-coupon prices"), columns, rows, note)


def _defaults(economy: Economy) -> TableExhibit:
    closing, summary, rows = economy.closing, economy.summary, []
    published = closing[DEFAULT_TABLE]
    for step, (rating, grade) in enumerate(zip(RATINGS, economy.run.model.credit.grades, strict=True)):
        cumulative = 1 - np.cumprod(1 - grade.probabilities(max(_HORIZONS)))
        is_own, name = rating in economy.chosen.own_ratings, loss_name(step)
        source = Term("entered", _("Entered")) if is_own else Term(published, DEFAULT_TABLE.show(published))
        losses = [economy.theory[name].mean[1], *([summary.variables[name].fan[-1, 1]] if summary else [])]
        rows.append(row(rating, *(cumulative[years - 1] for years in _HORIZONS), grade.recovery, *losses, source))
    columns = [
        Column("rating", _("Rating"), "text"),
        *(Column(f"year_{years}", _("Default by year {year}").format(year=years), "rate") for years in _HORIZONS),
        Column("recovery", _("Recovery rate"), "percent"),
        Column("expected_loss", _("Expected loss, year 1"), "rate"),
        *[Column("loss_quantile", _("1-in-200 loss, year 1"), "rate")] * bool(summary),
        Column("source", _("Source"), "text"),
    ]
    note = _(
        "For a large portfolio, by today's rating, as a share of the bonds alive when the year opens. Changes in "
        "spreads are not modelled."
    )
    return TableExhibit("scenarios.defaults", _("Defaults and recoveries"), columns, rows, note)


def scenario_sections(results: Results) -> Iterator[Section]:
    if economy := results.get(Economy):
        yield Section("scenarios", _(TITLE), [*calibration_exhibits(economy), *projection_exhibits(economy)])
