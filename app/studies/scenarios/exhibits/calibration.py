"""The parameters of the generator, and how the history gave them."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from app.engine.scenarios.calibration import EconomicHistory
from app.engine.scenarios.model import ERRORS
from app.language import N_, _
from app.model.display import show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, Term, row, series
from app.model.fields import Rate
from app.studies.scenarios.calculate import presets
from app.studies.scenarios.calculate.choosing import LEVEL, TESTS, Chosen
from app.studies.scenarios.calculate.study import Economy
from app.studies.scenarios.inputs.settings import CHARTED_RESIDUALS, GROUPS, PARAMETERS
from app.studies.scenarios.inputs.tables import SERIES

_SOURCES = {
    "entered": N_("Entered"),
    "curve": N_("Fitted to the curve"),
    "history": N_("Your history"),
    "present": N_("The present day"),
    "preset": N_("France, 1955-2005"),
    "illustrative": N_("Illustrative"),
}


def calibration_exhibits(economy: Economy) -> Iterator[Exhibit]:
    chosen = economy.chosen
    yield _parameters(chosen)
    yield _correlations(economy)
    if chosen.history:
        yield from _history(chosen.history)
    if chosen.fits:
        yield from (_regressions(chosen), _tests(chosen), _residuals(chosen, economy.closing[CHARTED_RESIDUALS]))


def _variable(name: str) -> Term:
    return Term(name, _(GROUPS[name]))


def _parameters(chosen: Chosen) -> TableExhibit:
    rows = []
    for group, own in chosen.parameters.items():
        for name, one in own.items():
            field, published = PARAMETERS[group][name], presets.FRENCH.get(group, {}).get(name)
            cells = one.value, Term(one.source, _(_SOURCES[one.source])), published, *[one.estimate] * bool(chosen.fits)
            kind = "rate" if isinstance(field, Rate) else "factor"
            rows.append(row(Term(field.key, _(field.label)), *cells, kind=kind))
    columns = [
        Column("parameter", _("Parameter"), "text"),
        Column("value", _("Value used"), "rate"),
        Column("source", _("Source"), "text"),
        Column("preset", _(_SOURCES["preset"]), "rate"),
        *[Column("history", _(_SOURCES["history"]), "rate")] * bool(chosen.fits),
    ]
    return TableExhibit("scenarios.parameters", _("Parameters of the generator"), columns, rows)


def _correlations(economy: Economy) -> TableExhibit:
    chosen, summary = economy.chosen, economy.summary
    matrices = {
        Column("used", _("Value used"), "percent"): np.array(chosen.model.correlations),
        Column("history", _(_SOURCES["history"]), "percent"): chosen.measured,
        Column("simulated", _("In the scenarios"), "percent"): summary.correlations if summary else None,
    }
    known = {column: matrix for column, matrix in matrices.items() if matrix is not None}
    rows = [
        row(*(_variable(ERRORS[index]) for index in pair), *(matrix[pair] for matrix in known.values()))
        for pair in combinations(range(len(ERRORS)), 2)
    ]
    columns = [Column("first", _("Variable"), "text"), Column("second", _("Other variable"), "text"), *known]
    note = _("A one-factor model of rates takes the errors of inflation and of the real short rate, added up.")
    title = _("Correlations of the yearly errors")
    return TableExhibit("scenarios.correlations", title, columns, rows, note if chosen.model.nominal else "")


def _history(history: EconomicHistory) -> Iterator[ChartExhibit]:
    """Returns would flatten the rates, so they have a chart of their own."""
    years = [str(year) for year in history.years]
    given = [(one, values) for one in SERIES if not np.isnan(values := getattr(history, one.key)).all()]
    for key, title in (("history", _("History of rates")), ("past_returns", _("History of returns"))):
        own = [(one, values) for one, values in given if one.key.endswith("_return") == (key == "past_returns")]
        if lines := [series(one.key, _(one.label), values, "line") for one, values in own]:
            y_title = lines[0].label if len(lines) == 1 else _("Rate")
            yield ChartExhibit(f"scenarios.{key}", title, years, lines, _("Year"), y_title, "percent")


def _regressions(chosen: Chosen) -> TableExhibit:
    rows = []
    for name, fit in chosen.fits.items():
        found = fit.regression
        slope = Term("gap", _("Gap to the long rate")) if name == "real_short" else Term("lag", _("Last year's value"))
        terms = [*[Term("constant", _("Constant"))] * found.has_constant, slope]
        for term, *cells in zip(terms, found.coefficients, found.standard_errors, found.student, strict=False):
            verdict = Term("yes", _("yes")) if cells[-1] < LEVEL else Term("no", _("no"))
            rows.append(row(_variable(name), term, *cells, verdict))
    columns = [
        Column("variable", _("Variable"), "text"),
        Column("term", _("Regressor"), "text"),
        Column("coefficient", _("Coefficient"), "factor"),
        Column("standard_error", _("Standard error"), "factor"),
        Column("student", _("Student's probability"), "factor"),
        Column("significant", _("Significant"), "text"),
    ]
    note = _(
        "By least squares. The change in the real short rate is by two-stage least squares. Equities are the "
        "logarithm of the excess return, and the dividend yield is in logarithms too."
    )
    return TableExhibit("scenarios.regressions", _("Regressions on the history"), columns, rows, note)


def _tests(chosen: Chosen) -> TableExhibit:
    rows = []
    for name, fit in chosen.fits.items():
        found = fit.regression
        zero_mean = None if found.has_constant else found.zero_mean  # a constant makes it 0
        probabilities = found.fisher, zero_mean, found.breusch_godfrey, found.arch, found.jarque_bera
        doubts = ", ".join(_(label) for label, _message, fails in TESTS if fails(found)) or _("passes")
        rows.append(row(_variable(name), len(fit.years), found.adjusted_r_squared, *probabilities, doubts))
    columns = [
        Column("variable", _("Variable"), "text"),
        Column("years", _("Years"), "integer"),
        Column("adjusted_r_squared", _("Adjusted R²"), "percent"),
        Column("fisher", "Fisher", "factor"),
        Column("zero_mean", _("Zero mean"), "factor"),
        Column("breusch_godfrey", "Breusch-Godfrey", "factor"),
        Column("arch", "ARCH", "factor"),
        Column("jarque_bera", "Jarque-Bera", "factor"),
        Column("verdict", _("Verdict"), "text"),
    ]
    note = _(
        "Probabilities. Fisher's should be under {level}. The others should be over it: the residuals then have a mean "
        "of 0, no autocorrelation of order 1, a constant variance and a normal law."
    )
    title = _("Tests of the regressions")
    return TableExhibit("scenarios.tests", title, columns, rows, note.format(level=show_number(LEVEL, 2)))


def _residuals(chosen: Chosen, wanted: str) -> ChartExhibit:
    name = "nominal" if wanted.startswith("real_") and "nominal" in chosen.fits else wanted
    name = name if name in chosen.fits else next(iter(chosen.fits))
    fit, title = chosen.fits[name], _("Residuals: {variable}").format(variable=_(GROUPS[name]))
    points = series(name, _(GROUPS[name]), fit.regression.residuals / fit.regression.error, "points")
    note = _("About {share} of them should lie between -2 and 2.").format(share=show_percent(0.95, 0))
    years, axes = [str(year) for year in fit.years], (_("Year"), _("Standard deviations"))
    return ChartExhibit("scenarios.residuals", title, years, [points], *axes, "factor", note=note)
