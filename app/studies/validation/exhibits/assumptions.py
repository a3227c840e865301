"""The tables and the plots behind the verdicts on Mack's assumptions."""

import math
from collections.abc import Iterator

import numpy as np

from app.engine.reserving.triangle import Triangle
from app.engine.samples.probabilities import NORMAL
from app.engine.validation.assumptions import Correlations, Examination, ObservedLinks, StepRegression
from app.engine.validation.verdicts import verdict_of
from app.language import N_, _
from app.model.display import show_number
from app.model.exhibits import ChartExhibit, Column, TableExhibit, Term, in_unit, row, series, total
from app.studies.validation.calculate import Validation
from app.studies.validation.exhibits.verdicts import AXES, COEFFICIENTS, heat, verdict_term

_AGAINST = {
    "amount": (N_("Residuals by opening amount"), N_("Opening amount")),
    "origin": (N_("Residuals by origin"), N_("Origin, 1 being the oldest")),
    "development": (N_("Residuals by step"), N_("Step")),
    "calendar": (N_("Residuals by diagonal"), N_("Diagonal, 0 being the latest")),
}


def assumption_tables(validation: Validation) -> Iterator[TableExhibit]:
    found, level = validation.assumptions, validation.level
    yield _calendar(validation)
    yield _regressions(validation)
    note = _("Each step's link ratios against those of the next step. A p-value needs five pairs.")
    if variance := found.successive.variances.get("spearman"):
        bound = show_number(NORMAL.inv_cdf(0.75) * math.sqrt(variance), 4)
        note += " " + _("Mack's stricter 50 % interval for the global Spearman test is ±{bound}.").format(bound=bound)
    yield _correlations("successive", _("Correlation between successive steps"), found.successive, level, note)
    note = _("Absolute residuals against opening amounts. Above zero, large origins vary more than the model allows.")
    yield _correlations("spread", _("Size of the residuals"), found.spread, level, note)
    note = _("Signed residuals against opening amounts. Above zero, large origins develop faster.")
    yield _correlations("trend", _("Trend of the residuals"), found.trend, level, note)
    yield _halves(validation)


def diagonal_name(triangle: Triangle, closes: int) -> str:
    """That of the origin in whose period it closes, or else its distance from the latest."""
    for origin, start in zip(triangle.origins, triangle.starts.tolist(), strict=True):
        if start < closes <= start + triangle.origin_months:
            parts = triangle.origin_months // triangle.development_months
            return f"{origin} ({-((start - closes) // triangle.development_months)}/{parts})" if parts > 1 else origin
    before = (triangle.end - closes) // triangle.development_months
    return _("Latest − {count}").format(count=before) if before else _("Latest")


def step_term(step: int) -> Term:
    return Term(step, f"{step} → {step + 1}")


def _calendar(validation: Validation) -> TableExhibit:
    test, triangle = validation.assumptions.calendar, validation.assumptions.links.triangle
    rows = [
        row(
            *(diagonal_name(triangle, one.closes), one.large, one.small, min(one.large, one.small)),
            *(*one.moments, one.probability),
            heat=heat(6, verdict_of(one.probability, validation.level)),
        )
        for one in test.diagonals
    ]
    rows.append(row(total(), None, None, test.z, test.mean, test.variance, test.check.probability, strong=True))
    columns = [
        Column("diagonal", _("Diagonal"), "text"),
        Column("large", _("High ratios"), "integer"),
        Column("small", _("Low ratios"), "integer"),
        Column("z", "Z", "integer"),
        Column("mean", _("Expected Z"), "factor"),
        Column("variance", _("Variance"), "factor"),
        Column("probability", _("p-value"), "percent"),
    ]
    note = _("A ratio is high or low against the median of its step. Z is the lesser of the two counts.")
    return TableExhibit("calendar", _("Calendar years (Mack)"), columns, rows, note)


def _regressions(validation: Validation) -> TableExhibit:
    found, rows = validation.assumptions, []
    for one in found.regressions:
        verdict = verdict_of(one.probability, validation.level)
        cells = (one.points, found.links.averages[one.step - 1], one.slope, one.explained, one.intercept)
        rows.append(row(step_term(one.step), *cells, one.probability, verdict_term(verdict), heat=heat(7, verdict)))
    columns = [
        Column("step", _("Step"), "text"),
        Column("points", _("Pairs"), "integer"),
        Column("average", _("Average"), "factor"),
        Column("slope", _("Slope"), "factor"),
        Column("explained", "R²", "percent"),
        Column("intercept", _("Intercept")),
        Column("probability", _("p-value"), "percent"),
        Column("verdict", _("Verdict"), "text"),
    ]
    note = _("Slope and R² are those of the line through the origin. The p-value tests whether it needs an intercept.")
    return TableExhibit("regressions", _("Regressions through the origin"), columns, rows, note)


def _correlations(name: str, title: str, found: Correlations, level: float, note: str) -> TableExhibit:
    lines: list[tuple[Term, int | None, list[tuple[float | None, float | None]]]] = [
        (step_term(step.step), step.pairs, [(one.value, one.probability) for one in step.coefficients.values()])
        for step in found.steps
    ]
    lines.append(
        (Term("all", _("All steps")), None, [(one.statistic, one.probability) for one in found.checks.values()])
    )
    rows = []
    for label, pairs, values in lines:
        shades: dict[int, float] = {}
        for rank, (_value, probability) in enumerate(values):
            shades |= heat(3 + 2 * rank, verdict_of(probability, level))
        rows.append(row(label, pairs, *(cell for one in values for cell in one), heat=shades, strong=pairs is None))
    columns = [Column("step", _("Step"), "text"), Column("pairs", _("Pairs"), "integer")]
    for key, author in COEFFICIENTS.items():
        columns += [Column(key, author, "factor"), Column(f"{key}.probability", _("p-value"), "percent")]
    return TableExhibit(name, title, columns, rows, note)


def _halves(validation: Validation) -> TableExhibit:
    triangle, rows = validation.assumptions.links.triangle, []
    for axis, one in validation.assumptions.halves.items():
        last: str | None = None
        if one.last is not None and axis == "calendar":
            last = diagonal_name(triangle, one.last)
        elif one.last is not None:
            last = triangle.origins[one.last] if axis == "origin" else step_term(one.last + 1).label
        found = one.check
        cells = (last, *one.sizes, found.statistic, found.probability, verdict_term(found.verdict))
        rows.append(row(Term(axis, _(AXES[axis])), *cells, heat=heat(6, found.verdict)))
    columns = [
        Column("axis", _("Test"), "text"),
        Column("last", _("First group ends at"), "text"),
        Column("earlier", _("First group"), "integer"),
        Column("later", _("Second group"), "integer"),
        Column("distance", _("Largest distance"), "factor"),
        Column("probability", _("p-value"), "percent"),
        Column("verdict", _("Verdict"), "text"),
    ]
    note = _("The residuals are cut into two groups of nearly equal size, which should have the same distribution.")
    return TableExhibit("kolmogorov", _("Kolmogorov-Smirnov tests"), columns, rows, note)


def linearity_plot(found: Examination, line: StepRegression, unit: str) -> ChartExhibit:
    links, step = found.links, line.step
    pairs = links.triangle.cumulative[links.used[:, step - 1], step - 1 : step + 1]
    opening, closing = np.vstack([[0, np.nan], pairs[np.argsort(pairs[:, 0])]]).T
    return ChartExhibit(
        "linearity",
        _("Linearity of step {step}").format(step=step),
        opening.tolist(),
        [
            series("origins", _("Origins"), closing, "points"),
            series("average", _("Average"), links.averages[step - 1] * opening, "line"),
            series("slope", _("Line through the origin"), line.slope * opening, "dashed"),
        ],
        in_unit(_("Amount at period {period}").format(period=step), unit),
        in_unit(_("Amount at period {period}").format(period=step + 1), unit),
        layout="scatter",
        note=_("The origins should lie along the line, on both sides of it."),
    )


def residual_plots(links: ObservedLinks, unit: str) -> Iterator[ChartExhibit]:
    known, triangle = ~np.isnan(links.residuals), links.triangle
    if not known.any():
        return
    rows, steps = np.nonzero(known)
    diagonals = (links.closes[known] - triangle.end) // triangle.development_months
    for (name, (title, axis)), places in zip(
        _AGAINST.items(), (links.opening[known], rows + 1, steps + 1, diagonals), strict=True
    ):
        order = np.argsort(places, kind="stable")
        places, residuals = places[order], links.residuals[known][order]
        drawn = [series("residual", _("Residual"), residuals, "points")]
        if name != "amount":
            groups = np.unique(places, return_inverse=True)[1]
            means = np.bincount(groups, residuals) / np.bincount(groups)
            drawn.append(series("mean", _("Mean"), means[groups], "line"))
        yield ChartExhibit(
            f"residuals_by_{name}",
            _(title),
            places.tolist(),
            drawn,
            in_unit(_(axis), unit if name == "amount" else ""),
            _("Standard deviations"),
            "factor",
            "scatter",
            _("They should scatter evenly around zero, with no trend and no funnel."),
        )
