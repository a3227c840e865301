"""The laws of large claims: their fits, the risk profile, and what the price takes."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from app.engine.treaties.exposure import ExposureProfile
from app.engine.treaties.fitting import FEWEST_CLAIMS, Counts, Test
from app.engine.treaties.laws import Severity
from app.language import _
from app.model.exhibits import ChartExhibit, Column, Exhibit, Kind, Row, TableExhibit, Term, row, series, total
from app.studies.treaty.calculate.large_claims import LargeClaims
from app.studies.treaty.calculate.parts import CededPortfolio
from app.studies.treaty.exhibits.history import struck
from app.studies.treaty.exhibits.sheet import Exhibitor, line
from app.studies.treaty.inputs.tables import BASES, CURVES, FREQUENCY_LAWS, PORTFOLIOS, SEVERITY_LAWS

_MOST_POINTS = 300


def law_exhibits(portfolio: CededPortfolio, sheet: Exhibitor) -> Iterator[Exhibit]:
    large = portfolio.large
    if large and large.counts:
        yield _numbers(portfolio, large, large.counts, sheet)
        yield from _frequency_fits(large.counts, sheet)
    if large and large.fits:
        yield _severity_fits(large, sheet)
        yield from _plots(large, sheet)
    if portfolio.profile:
        yield from _exposure(portfolio, portfolio.profile, sheet)
    if portfolio.model:
        yield _model(portfolio, sheet)


def _numbers(portfolio: CededPortfolio, large: LargeClaims, counts: Counts, sheet: Exhibitor) -> TableExhibit:
    history, numbers, kept = portfolio.history, large.numbers, large.kept
    assert numbers
    assert kept is not None
    columns = [
        Column("year", _("Year"), "text"),
        Column("claims", _("Claims above the threshold"), "integer"),
        Column("to_ultimate", _("To ultimate"), "factor"),
        Column("growth", _("Growth of the portfolio"), "factor"),
        Column("as_if", _("As-if number"), "number"),
    ]
    growth, remaining = portfolio.premium / history.premiums, np.where(numbers.known, numbers.remaining, np.nan)
    values = (numbers.latest, remaining, growth, numbers.ultimates * growth)
    rows = [row(str(year), *(one[i] for one in values), struck=struck(kept, i)) for i, year in enumerate(history.years)]
    rows.append(row(total(), counts.observed.sum(), None, None, counts.mean, strong=True))
    note = _(
        "The mean is by maximum likelihood: a year weighs by its size, and by the share of its claims that is known."
    )
    return sheet.table("numbers", _("Number of large claims"), columns, rows, note)


def _tested(test: Test | None) -> tuple[float | None, float | None]:
    return (test.statistic, test.p_value) if test else (None, None)


def _frequency_fits(counts: Counts, sheet: Exhibitor) -> Iterator[Exhibit]:
    columns = [
        Column("law", _("Law"), "text"),
        Column("mean", _("Claims a year"), "number"),
        Column("dispersion", _("Dispersion"), "number"),
        Column("akaike", _("AIC"), "number"),
        Column("chi_square", _("Chi-square"), "number"),
        Column("chi_square.p", _("p-value"), "percent"),
    ]
    laws, rows = counts.fitted(), []
    cells: tuple[float | None, ...]
    for name, law in laws.items():
        akaike = 2 * (1 + bool(law.contagion) - counts.log_likelihood(law))
        cells = law.mean, law.dispersion, akaike, *_tested(counts.chi_square(law))
        rows.append(line(name, _(FREQUENCY_LAWS[name]), cells))
    if test := counts.dispersion_test:
        cells = None, test.statistic, None, test.statistic * (len(counts.observed) - 1), test.p_value
        rows.append(line("observed", _("Test of the dispersion"), cells))
    note = _(
        "A dispersion below 1 allows a binomial, and one above 1 a negative binomial. A law's chi-square needs "
        "enough years."
    )
    yield sheet.table("frequency_fits", _("Laws of frequency"), columns, rows, note)
    observed = np.bincount(counts.observed.astype(int))
    drawn = [series("observed", _("Observed"), observed)]
    drawn += (
        series(name, _(FREQUENCY_LAWS[name]), counts.expected_years(law), "dashed" if law.contagion else "line")
        for name, law in laws.items()
    )
    title, axes = _("Years by their number of large claims"), (_("Claims above the threshold"), _("Years"))
    yield sheet.chart("frequency_chart", title, np.arange(len(observed)), drawn, *axes, "number")


def _mean(law: Severity) -> float | str:
    return law.mean if law.moments > 1 else _("infinite")


def _severity_fits(large: LargeClaims, sheet: Exhibitor) -> TableExhibit:
    fits = large.fits.values()
    rows = [
        line("shape", _("Shape parameter"), (vars(one.law)["shape"] for one in fits), "factor"),
        line("scale", sheet.money(_("Scale")), (vars(one.law).get("scale") for one in fits)),
        line("mean", sheet.money(_("Mean claim")), (_mean(one.law) for one in fits)),
        line("akaike", _("AIC"), (one.akaike for one in fits), "number"),
    ]
    tests = {
        "chi_square": _("Chi-square"),
        "kolmogorov_smirnov": _("Kolmogorov-Smirnov, √n × D"),
        "anderson_darling": _("Anderson-Darling"),
    }
    for key, label in tests.items():
        statistics, chances = zip(*(_tested(one.tests.get(key)) for one in fits), strict=True)
        rows += [line(key, label, statistics, "number"), line(f"{key}.p", _("p-value"), chances, "percent", indent=1)]
    columns = [Column("item", "", "text"), *(Column(name, _(SEVERITY_LAWS[name])) for name in large.fits)]
    title = _("Laws of severity, on {count} claims").format(count=len(large.amounts))
    note = _(
        "Each law is truncated at the threshold. The lowest AIC is the best, and a p-value below 5 % rejects a law. "
        "The p-values are simulated, so they allow for the fitting. A scale near 0 means that the law imitates "
        "Pareto's."
    )
    return sheet.table("severity_fits", title, columns, rows, note)


def _plots(large: LargeClaims, sheet: Exhibitor) -> Iterator[ChartExhibit]:
    count = len(large.amounts)
    # Of a long listing, every one of the largest claims, and fewer and fewer of the others.
    ranks = count - np.unique(np.geomspace(1, count, _MOST_POINTS).round().astype(int))[::-1]
    ranks = np.arange(count) if count <= _MOST_POINTS else ranks
    amounts, beyond = large.amounts[ranks], 1 - (ranks + 0.5) / count
    laws = {name: (_(SEVERITY_LAWS[name]), one.law) for name, one in large.fits.items()}
    if large.law and all(large.law is not law for _label, law in laws.values()):
        laws["entered"] = (_("Entered"), large.law)
    claim, scatter = sheet.money(_("As-if claim")), {"layout": "scatter", "logarithmic": True}

    drawn = [
        series(name, label, np.maximum(law.survival(amounts), 0.01 / count), "line" if law is large.law else "dashed")
        for name, (label, law) in laws.items()
    ]
    drawn.append(series("observed", _("Observed"), beyond, "points"))
    titles = (claim, _("Share of the claims above it"))
    note = _("Pareto's law is a straight line here.")
    yield sheet.chart("log_log", _("Log-log plot"), amounts, drawn, *titles, "percent", note=note, **scatter)

    drawn = [
        series(name, label, law.amount_at(-np.log(beyond)), "points" if law is large.law else "crosses")
        for name, (label, law) in laws.items()
    ]
    drawn.append(series("equality", _("Perfect fit"), amounts, "line"))
    yield sheet.chart("qq", _("QQ plot"), amounts, drawn, claim, sheet.money(_("Quantile of the law")), **scatter)

    above = count - ranks[ranks <= count - FEWEST_CLAIMS]
    starts = np.append(large.threshold, large.amounts)[count - above]
    spreads = np.cumsum(np.log(large.amounts[::-1]))[above - 1] / above - np.log(starts)
    shapes = np.where(spreads > 1e-6, 1 / np.maximum(spreads, 1e-6), np.nan)
    drawn = [
        series("error", _("± 1 standard error"), shapes * (1 + above**-0.5), "band", shapes * (1 - above**-0.5)),
        series("shape", _("Pareto's α"), shapes, "line"),
    ]
    title, axes = _("Pareto's α by threshold"), (sheet.money(_("Modelling threshold")), _("Pareto's α"))
    note = _("Choose a threshold from which α is steady.")
    if len(starts) > 1:
        yield sheet.chart("thresholds", title, starts, drawn, *axes, "number", "scatter", note)


def _exposure(portfolio: CededPortfolio, profile: ExposureProfile, sheet: Exhibitor) -> Iterator[Exhibit]:
    layers = {one.name: one.exposure_costs for one in portfolio.treaties if one.exposure_costs is not None}
    columns = [Column("band", _("Band"), "text"), Column("size", _("Average sum insured"))]
    columns += [Column("loss", _("Expected loss")), *(Column(name, name) for name in layers)]
    values = [np.array(profile.losses), *layers.values()]
    rows = [row(index + 1, size, *(one[index] for one in values)) for index, size in enumerate(profile.sizes)]
    rows.append(row(total(), None, *(one.sum() for one in values), strong=True))
    named = {index: f"treaty.{name}.exposure_cost" for index, name in enumerate(layers, start=3)}
    rates = (one.sum() / portfolio.premium for one in values)
    rows.append(line("rate", _("Share of the premium"), [None, *rates], "rate", figures=named))
    note = _("Each layer's part is at 100 %, before its yearly terms.")
    yield sheet.amounts("exposure", _("Exposure rating"), columns, rows, note)
    shares, largest = np.linspace(0, 1, 41) ** 2, np.array(max(profile.sizes))
    below = profile.curve.below(shares * largest, largest)
    title, drawn = _("Exposure curve"), [series("curve", _(CURVES[portfolio.choices["curve"]]), below, "line")]
    axes = (_("Deductible, in % of the largest sum insured"), _("Share of the loss below it"))
    yield sheet.chart("exposure_curve", title, (100 * shares).round(4), drawn, *axes, "percent", "scatter")


def _model(portfolio: CededPortfolio, sheet: Exhibitor) -> TableExhibit:
    model, choices, prefix = portfolio.model, portfolio.choices, f"treaty.portfolio.{portfolio.name}"
    assert model

    def item(key: str, value: Any, kind: Kind | None = None, entered: bool = False, label: str = "") -> Row:
        """By default under the label of the column in which she may enter it."""
        cells = (value, _("entered") if entered and value is not None else None)
        label = label or _(PORTFOLIOS.column(key).label)
        return line(key, label, cells, kind, figures=sheet.named({1: f"{prefix}.{key}"}))

    rows = [item("premium", portfolio.premium)]
    rows.append(item("loss_ratio", portfolio.loss_ratio, "percent", choices["loss_ratio"] is not None))
    if portfolio.loss_ratio is not None:
        rows.append(item("attritional", model.attritional, label=_("Attritional claims")))
        is_entered = choices["volatility"] is not None
        rows.append(item("deviation", model.attritional_deviation, None, is_entered, _("Their standard deviation")))
    if severity := model.severity:
        law = vars(portfolio.large.law) if portfolio.large and portfolio.basis != "exposure" else {}
        frequency = model.frequency
        rows += [
            item("basis", Term(portfolio.basis, _(BASES[portfolio.basis]))),
            item("threshold", severity.threshold, None, choices["threshold"] == severity.threshold),
            item("frequency_law", Term(frequency.law, _(FREQUENCY_LAWS[frequency.law]))),
            item("frequency", frequency.mean, "number", choices["frequency"] == frequency.mean),
            item("dispersion", frequency.dispersion if frequency.contagion else None, "number"),
            item("severity_law", _(SEVERITY_LAWS[choices["severity_law"]] if law else CURVES[choices["curve"]])),
            item("shape", law.get("shape"), "number", choices["shape"] is not None),
            item("scale", law.get("scale"), None, choices["scale"] is not None),
            item("mean", _mean(severity), label=_("Mean claim")),
        ]
    columns = [Column("item", "", "text"), Column("value", _("Value")), Column("source", "", "text")]
    return sheet.amounts("model", _("The year that is priced"), columns, rows)
