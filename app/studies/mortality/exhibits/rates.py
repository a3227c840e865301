"""One sex's crude rates, and how each method smooths them."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.engine.mortality.crude import Band
from app.engine.mortality.goodness import goodness, residuals
from app.engine.mortality.graduation import Graduation
from app.engine.notices import Notice
from app.language import N_, _
from app.model.display import show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Series, TableExhibit, Term, row, series
from app.studies.mortality.calculate.fitting import MortalityFit
from app.studies.mortality.inputs import ESTIMATORS, METHODS, SEXES
from app.studies.mortality.messages import MortalityNotices

_LOGIT = "logit q = a · logit q′ + b"
_FORMULAS = {
    "logit": _LOGIT,
    "logit_least_squares": _LOGIT,
    "multiple": "μ = k · μ′",
    "whittaker_henderson": "Σ w (q − q̂)² + h Σ (Δᶻ q)²",
    "gompertz": "μ = b cˣ",
    "makeham": "μ = a + b cˣ",
    "kannisto_thatcher": "μ = a + b cˣ / (1 + b cˣ)",
}
_SYMBOLS = {"multiple": "k", "r_squared": "R²"}
TABLE_NOTE = N_("Death rates (qx) of the years observed. Outside the fitted ages they are extended, not observed.")


def rate_exhibits(fit: MortalityFit, confidence: float) -> Iterator[Exhibit]:
    yield _crude_table(fit, confidence)
    if not len(fit.ages):
        return
    yield _crude_chart(fit, confidence)
    if curve := fit.own.survival(int(fit.ages[0])):
        yield _survival(fit, curve, confidence)
    yield _methods(fit)
    if graduations := {key: one for key, one in fit.every_graduation().items() if isinstance(one, Graduation)}:
        yield _parameters(fit, graduations)
        yield _methods_chart(fit, graduations)
    if fitted := fit.fitted:
        yield (chart := _fit_chart(fit, fitted.rates, confidence))
        yield _logits(chart)
        yield _residuals(fit, fitted.rates)
        yield _by_decade(fit, fitted.rates)


def _band(band: Band, chosen: np.ndarray | slice, confidence: float) -> Series:
    label = _("Band at {level}").format(level=show_percent(confidence))
    return series("band", label, band.upper[chosen], "band", band.lower[chosen])


def _reference(fit: MortalityFit) -> list[Series]:
    return [series("reference", _("Reference table"), fit.reference.rates[fit.ages], "dashed")] if fit.reference else []


def _rates_chart(name: str, title: str, fit: MortalityFit, drawn: list[Series], note: str = "") -> ChartExhibit:
    return ChartExhibit(name, title, fit.ages.tolist(), drawn, _("Age"), _("Death rate"), "rate", note=note)


def _crude_table(fit: MortalityFit, confidence: float) -> TableExhibit:
    own = fit.own
    bands = {key: band for key, band in zip(ESTIMATORS, (own.hoem, own.kaplan_meier), strict=True) if band}
    columns = [
        Column("age", _("Age"), "integer"),
        Column("initial_exposure", _("Initial exposure"), "number"),
        Column("deaths", _("Deaths"), "integer"),
    ]
    for key in bands:
        columns.append(Column(key, _(ESTIMATORS[key]), "rate"))
        columns += [Column(f"{key}.lower", _("Lower bound"), "rate"), Column(f"{key}.upper", _("Upper bound"), "rate")]
    rates = [part for band in bands.values() for part in (band.values, band.lower, band.upper)]
    rows = [
        row(age, own.initial[age], int(own.deaths[age]), *(part[age] for part in rates))
        for age in np.flatnonzero(own.initial)
    ]
    note = _("Bounds at {level}: exact binomial ones for Hoem, and Greenwood's for Kaplan-Meier.")
    return TableExhibit("crude", _("Crude rates"), columns, rows, note.format(level=show_percent(confidence)))


def _crude_chart(fit: MortalityFit, confidence: float) -> ChartExhibit:
    own, ages = fit.own, fit.ages
    drawn = [
        _band(own.band(fit.estimator), ages, confidence),
        series("hoem", _("Hoem"), own.hoem.values[ages], "points"),
    ]
    if own.kaplan_meier:
        drawn.append(series("kaplan_meier", _("Kaplan-Meier"), own.kaplan_meier.values[ages], "crosses"))
    note = _("Over the fitted ages. The band is that of {name}.").format(name=_(ESTIMATORS[fit.estimator]))
    return _rates_chart("crude_chart", _("Crude rates"), fit, drawn + _reference(fit), note)


def _survival(fit: MortalityFit, curve: Band, confidence: float) -> ChartExhibit:
    first = int(fit.ages[0])
    ages = list(range(first, max(first, int(np.flatnonzero(fit.own.initial)[-1])) + 2))
    shown = slice(len(ages))
    drawn = [_band(curve, shown, confidence), series("kaplan_meier", _("Kaplan-Meier"), curve.values[shown], "points")]
    tables = (
        ("table", _("Experience table"), fit.fitted, "line"),
        ("reference", _("Reference table"), fit.reference, "dashed"),
    )
    for key, label, table, style in tables:
        if table:
            drawn.append(series(key, label, np.append(1, np.cumprod(1 - table.rates[first:]))[shown], style))
    title = _("Survival from age {age}").format(age=first)
    return ChartExhibit("survival", title, ages, drawn, _("Age"), _("Still alive"), "percent")


def _fit_chart(fit: MortalityFit, rates: np.ndarray, confidence: float) -> ChartExhibit:
    band, ages = fit.own.band(fit.estimator), fit.ages
    drawn = [
        _band(band, ages, confidence),
        series("crude", _(ESTIMATORS[fit.estimator]), band.values[ages], "points"),
        series("table", _("Experience table"), rates[ages], "line"),
    ]
    title = _("{place}: {text}").format(place=_("Fitted rates"), text=method_name(fit))
    return _rates_chart("fit", title, fit, drawn + _reference(fit), _abated(fit))


def _logits(chart: ChartExhibit) -> ChartExhibit:
    """The same, on a scale where the young ages can be seen."""

    def logit(rate: float | None) -> float | None:
        return math.log(rate / (1 - rate)) if rate and rate < 1 else None

    drawn = [replace(one, values=[*map(logit, one.values)]) for one in chart.series if one.style != "band"]
    title, note = _("Logits of the death rates"), _("An age at which nobody died has no point.")
    return replace(
        chart, name="logits", title=title, series=drawn, y_title="ln(q / (1 - q))", y_kind="factor", note=note
    )


def method_name(fit: MortalityFit) -> str:
    return " + ".join([_(METHODS[fit.method]), *[_("Cox abatement")] * fit.is_abated])


def _abated(fit: MortalityFit) -> str:
    text = _("The rates that are smoothed, and then abated, are those of: {name}.")
    return text.format(name=base_name(fit)) * fit.is_abated


def base_name(fit: MortalityFit) -> str:
    return _(SEXES[fit.base_sex]) if fit.base_sex != fit.sex else _("Other groups")


def _residuals(fit: MortalityFit, rates: np.ndarray) -> ChartExhibit:
    drawn = [series("residual", _("Residual"), residuals(fit.own.sample(fit.ages, fit.estimator), rates[fit.ages]))]
    note = _("Actual less fitted deaths, in standard deviations. One in twenty may pass 2, with no pattern by age.")
    return ChartExhibit(
        "residuals", _("Residuals"), fit.ages.tolist(), drawn, _("Age"), _("Residual"), "factor", note=note
    )


def _methods(fit: MortalityFit) -> TableExhibit:
    columns = [
        Column("method", _("Method"), "text"),
        Column("parameters", _("Parameters"), "number"),
        Column("deviance", _("Deviance"), "number"),
        Column("aic", "AIC", "number"),
        Column("chi_square", _("Chi-square test"), "percent"),
        Column("runs", _("Runs test"), "percent"),
        Column("actual_to_fitted", _("Actual to fitted"), "percent"),
    ]
    rows, refusals = [], []
    for key, one in fit.every_graduation().items():
        cells: tuple[float | None, ...] = (None,) * (len(columns) - 1)
        if isinstance(one, Notice):
            refusals.append(_("{place}: {text}").format(place=_(METHODS[key]), text=MortalityNotices.describe(one)))
        else:
            found = goodness(fit.sample, one.rates, one.freedom)
            tests = (found.chi_square_probability, found.runs_probability)
            cells = (one.freedom, found.deviance, found.aic, *tests, found.actual_to_fitted)
        rows.append(row(Term(key, _(METHODS[key])), *cells, strong=key == fit.method))
    note = _(
        "Ages {first} to {last}. The chosen method is in bold. A lower AIC is better. The tests give the probability "
        "of so poor a fit: under 5 %, doubt the method."
    ).format(first=fit.ages[0], last=fit.ages[-1])
    note = " ".join(filter(None, (note, _abated(fit), *refusals)))
    return TableExhibit("methods", _("Methods compared"), columns, rows, note)


def _parameters(fit: MortalityFit, graduations: dict[str, Graduation]) -> TableExhibit:
    def rounded(value: float | None) -> float | None:
        return None if value is None else float(f"{value:.6g}")

    rows = [
        row(
            Term(method, _(METHODS[method])),
            Term(key, _SYMBOLS.get(key, key)),
            *map(rounded, (value, one.errors.get(key))),
            _FORMULAS[method] if not rank else None,
            strong=method == fit.method,
        )
        for method, one in graduations.items()
        for rank, (key, value) in enumerate(one.parameters.items())
    ]
    columns = [
        Column("method", _("Method"), "text"),
        Column("parameter", _("Parameter"), "text"),
        Column("value", _("Value"), "exact"),
        Column("standard_error", _("Standard error"), "exact"),
        Column("formula", _("Formula"), "text"),
    ]
    note = _("q is the death rate at age x, and μ the force of mortality. q′ and μ′ are the reference's.")
    return TableExhibit("parameters", _("Parameters"), columns, rows, note)


def _methods_chart(fit: MortalityFit, graduations: dict[str, Graduation]) -> ChartExhibit:
    drawn = [series("crude", _(ESTIMATORS[fit.estimator]), fit.base.band(fit.estimator).values[fit.ages], "points")]
    drawn += [
        series(key, _(METHODS[key]), one.rates, "line" if key == fit.method else "dashed")
        for key, one in graduations.items()
    ]
    title = " · ".join([_("Methods compared"), *[base_name(fit)] * fit.is_abated])
    return _rates_chart("methods_chart", title, fit, drawn, _abated(fit))


def _by_decade(fit: MortalityFit, rates: np.ndarray) -> TableExhibit:
    """The whole table, small enough for the report."""
    ages = range(fit.first_age, int(np.argmax(rates >= 1)) + 1)
    rows = [
        row(decade, *(rates[age] if age in ages else None for age in range(decade, decade + 10)))
        for decade in range(ages[0] - ages[0] % 10, ages[-1] + 1, 10)
    ]
    columns = [Column("age", _("Age"), "integer"), *(Column(str(more), f"+{more}", "rate") for more in range(10))]
    return TableExhibit("by_decade", _("Experience table"), columns, rows, _(TABLE_NOTE))
