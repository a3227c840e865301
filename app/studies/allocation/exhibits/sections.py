"""The allocation study's section: after the tree, its capital, its allocations and its diversification."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.engine.dependence.portfolio import MOST_COMPARED, SimulatedPortfolio
from app.engine.samples.diversification import TAIL_SHARES
from app.engine.samples.risk_measures import diversification_benefit
from app.language import _
from app.model.display import show_exactly, show_number
from app.model.exhibits import ChartExhibit, Column, Exhibit, Section, TableExhibit, Term, in_unit, row, series
from app.model.results import Results
from app.studies.allocation.calculate.dependence import RiskTree
from app.studies.allocation.exhibits.dependence import dependence_exhibits, name_column, tree_row
from app.studies.allocation.figures import ALONE, BENEFIT, CAPITAL
from app.studies.allocation.inputs import COPULAS, MEASURES, METHODS, TITLE

_MOST_CORRELATED = 30
_MOST_DRAWN = 10
_PERCENTS = np.array([0, 0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, *range(5, 20, 2), *range(20, 101, 5)], dtype=float)
_MOST_FUNCTIONS = 9


def capital_exhibits(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> Iterator[Exhibit]:
    yield _capital(model, portfolio, unit)
    yield _shares(model, portfolio, unit)
    yield _methods(model, portfolio, unit)
    yield _methods_chart(model, portfolio, unit)
    yield _measures(model, portfolio, unit)
    yield _levels(portfolio, unit)
    yield _histogram(portfolio, unit)
    yield _families(portfolio, unit)
    if 1 < len(model.risks) <= _MOST_CORRELATED:
        yield _correlations(model, portfolio)
    yield _functions(model, portfolio)
    yield _approximations(model, portfolio, unit)
    yield _weights(model, portfolio)


def _level(level: float) -> str:
    return f"{show_exactly(100 * level)}\N{NO-BREAK SPACE}%"


def measure_name(portfolio: SimulatedPortfolio) -> str:
    measure = portfolio.measure
    return _("{measure} at {level}").format(measure=_(MEASURES[measure.name]), level=_level(measure.level))


def _capital(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> TableExhibit:
    rows, capital = [], portfolio.capital.value
    for one in model.root.walk():
        profile, own = portfolio.profiles[one.name], model.beneath(one)
        alone, share = profile.measures[portfolio.measure.name], float(portfolio.allocations["euler"][own].sum())
        benefit = diversification_benefit(share, float(portfolio.stand_alone[own].sum()))
        error = profile.euler_error if one.holder else portfolio.capital.error
        figures = {2: one.figure("stand_alone"), 3: one.figure("euler")}
        figures |= {} if one.holder or benefit is None else {6: "allocation.diversification_benefit"}
        cells = profile.mean, alone, share, error, share / capital if capital else None, benefit
        rows.append(tree_row(one, *cells, figures=figures))
    columns = [
        name_column(),
        Column("mean", _("Expected loss")),
        Column("stand_alone", _("Alone")),
        Column("euler", _("Allocated")),
        Column("monte_carlo_error", _("± error")),
        Column("share", _("Share"), "percent"),
        Column("benefit", _("Diversification"), "percent"),
    ]
    note = _(
        "{measure}, from {count} simulations with seed {seed}. Diversification is what the allocated capital saves on "
        "the stand-alone capitals of the risks beneath. It does not enter the SCR of the standard formula."
    ).format(measure=measure_name(portfolio), count=show_number(portfolio.count), seed=model.seed)
    return TableExhibit("capital", in_unit(_("Capital by Euler's method"), unit), columns, rows, note)


def _shares(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> ChartExhibit:
    drawn = [
        series("stand_alone", _(ALONE), portfolio.stand_alone),
        series("euler", _("Allocated"), portfolio.allocations["euler"]),
    ]
    names, title = [one.name for one in model.risks], _("Each risk's capital, alone and in the portfolio")
    axis = in_unit(measure_name(portfolio), unit)
    return ChartExhibit("shares", title, names, drawn, _("Risk"), axis, horizontal=True)


def _methods(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> TableExhibit:
    found, rows = portfolio.allocations, []
    for one in model.root.walk():
        figures = {column: one.figure(method) for column, method in enumerate(found, 1)}
        increment = None if one.is_group else portfolio.increments[model.beneath(one)].sum()
        shares = (own[model.beneath(one)].sum() for own in found.values())
        rows.append(tree_row(one, *shares, increment, figures=figures))
    methods = (Column(method, _(METHODS[method])) for method in found)
    columns = [name_column(), *methods, Column("increment", _("Increment"))]
    note = _(
        "{measure}. Every method shares out the same capital. The increment is what the portfolio would save without "
        "the risk, and the marginal method scales it to the capital."
    ).format(measure=measure_name(portfolio))
    return TableExhibit("methods", in_unit(_("The methods side by side"), unit), columns, rows, note)


def _methods_chart(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> ChartExhibit:
    shown = model.risks if len(model.risks) <= _MOST_DRAWN else model.root.members
    drawn = [
        series(str(rank + 1), one.name, (shares[model.beneath(one)].sum() for shares in portfolio.allocations.values()))
        for rank, one in enumerate(shown)
    ]
    methods = [Term(method, _(METHODS[method])) for method in portfolio.allocations]
    title, axis = _("Allocated capital by method"), in_unit(measure_name(portfolio), unit)
    return ChartExhibit("methods_chart", title, methods, drawn, _("Method"), axis, layout="stacked")


def _measures(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> TableExhibit:
    keys, rows = list(reversed(MEASURES)), []
    for one in model.root.walk():
        profile = portfolio.profiles[one.name]
        figures = {column: f"allocation.{key}" for column, key in enumerate(("mean", "sd", *keys), 1) if not one.holder}
        cells = profile.mean, profile.deviation, *(profile.measures[key] for key in keys)
        rows.append(tree_row(one, *cells, figures=figures))
    columns = [name_column(), Column("mean", _("Mean")), Column("sd", _("Standard deviation"))]
    columns += [Column(key, _(MEASURES[key])) for key in keys]
    note = _("Of each group and each risk by itself, at {level}.").format(level=_level(portfolio.measure.level))
    return TableExhibit("measures", in_unit(_("Risk measures"), unit), columns, rows, note)


def _levels(portfolio: SimulatedPortfolio, unit: str) -> TableExhibit:
    keys, chosen = list(reversed(MEASURES)), portfolio.measure
    rows = []
    for level, own in portfolio.by_level.items():
        cells = *(own[key].value for key in keys), own[chosen.name].error
        rows.append(row(Term(str(level), _level(level)), *cells, strong=level == chosen.level))
    error = Column("monte_carlo_error", _("± error ({measure})").format(measure=_(MEASURES[chosen.name])))
    columns = [Column("level", _("Level"), "text"), *(Column(key, _(MEASURES[key])) for key in keys), error]
    return TableExhibit("levels", in_unit(_("The portfolio at each level"), unit), columns, rows)


def _histogram(portfolio: SimulatedPortfolio, unit: str) -> ChartExhibit:
    drawn = [series("share", _("Share of simulations"), portfolio.shares)]
    title, axes = _("Distribution of the total loss"), (in_unit(_("Total loss"), unit), _("Share of simulations"))
    note = _("The most extreme simulations are not drawn.")
    return ChartExhibit("histogram", title, portfolio.bars.tolist(), drawn, *axes, "percent", note=note)


def _families(portfolio: SimulatedPortfolio, unit: str) -> TableExhibit:
    alone, own = float(portfolio.stand_alone.sum()), portfolio.capital
    cases = [
        (Term("tree", _("Your tree")), own.value, own.error),
        *((Term(family, _(COPULAS[family])), one.value, one.error) for family, one in portfolio.by_family.items()),
        (Term("linear", _("Square-root formula")), portfolio.linear_capital, None),
    ]
    rows = []
    for name, value, error in cases:
        change, benefit = value / own.value - 1 if own.value else None, diversification_benefit(value, alone)
        rows.append(row(name, value, error, change, benefit, strong=name.key == "tree"))
    columns = [
        Column("copula", _("Copula"), "text"),
        Column("capital", _(CAPITAL)),
        Column("monte_carlo_error", _("± error")),
        Column("change", _("Against your tree"), "percent"),
        Column("benefit", _(BENEFIT), "percent"),
    ]
    note = _(
        "{measure}, with one family in every group that has a tau, at that tau, from {count} simulations. The "
        "square-root formula joins the stand-alone capitals with the simulated correlations."
    ).format(measure=measure_name(portfolio), count=show_number(min(portfolio.count, MOST_COMPARED)))
    return TableExhibit("families", in_unit(_("What the choice of copula does"), unit), columns, rows, note)


def _correlations(model: RiskTree, portfolio: SimulatedPortfolio) -> TableExhibit:
    rows, varies = [], portfolio.correlations.diagonal() > 0
    for rank, (risk, values) in enumerate(zip(model.risks, portfolio.correlations, strict=True)):
        cells = [value if varies[rank] and known else None for value, known in zip(values, varies, strict=True)]
        heat = {column + 1: float(value) for column, value in enumerate(values) if column != rank}
        rows.append(row(Term(risk.name, f"{rank + 1}. {risk.name}"), *cells, heat=heat))
    numbers = (Column(str(rank + 1), str(rank + 1), "number") for rank in range(len(rows)))
    columns = [Column("risk", _("Risk"), "text"), *numbers]
    note = _("Pearson's, between the simulated losses. Risks of different groups are linked only through those groups.")
    return TableExhibit("correlations", _("Correlations that the tree implies"), columns, rows, note)


def _functions(model: RiskTree, portfolio: SimulatedPortfolio) -> ChartExhibit:
    names = [one.name for one in model.risks]
    largest = sorted(names, key=lambda name: -abs(portfolio.profiles[name].contribution))[:_MOST_FUNCTIONS]
    drawn = [
        series(str(rank + 1), name, portfolio.profiles[name].function(_PERCENTS / 100), "line")
        for rank, name in enumerate(names)
        if name in largest
    ]
    drawn.append(series("diversification", _("Independence"), _PERCENTS / 100, "dashed"))
    note = _(
        "When the portfolio is in its tail, the probability that the risk is among its own worst years. The higher the "
        "curve, the less the risk diversifies."
    )
    if len(largest) < len(names):
        note += " " + _("Only the {count} largest contributions are drawn.").format(count=_MOST_FUNCTIONS)
    title, axes = _("Diversification functions"), (_("The risk's worst years (%)"), _("Probability"))
    return ChartExhibit("functions", title, _PERCENTS.tolist(), drawn, *axes, "percent", note=note)


def _approximations(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> TableExhibit:
    rows = []
    for one in model.root.walk():
        own = portfolio.profiles[one.name]
        if one.holder:
            rows.append(tree_row(one, own.contribution, own.by_function, own.by_weighted_tails, own.concentration))
    columns = [
        name_column(),
        Column("euler", _("By Euler")),
        Column("function", _("By its function")),
        Column("weighted", _("By weighted TVaR")),
        Column("concentration", _("Concentration a"), "number"),
    ]
    note = _(
        "The function gives back Euler's contribution from the risk's own losses alone, and eight TVaRs approximate "
        "it. With the concentration a, the weighted TVaR of treaty pricing gives that contribution; it is empty where "
        "no a does."
    )
    title = in_unit(_("Contributions to the xTVaR, three ways"), unit)
    return TableExhibit("approximations", title, columns, rows, note)


def _weights(model: RiskTree, portfolio: SimulatedPortfolio) -> TableExhibit:
    members = (one for one in model.root.walk() if one.holder)
    rows = [tree_row(one, *portfolio.profiles[one.name].function.tail_weights) for one in members]
    titles = (Column(str(share), _level(share), "percent") for share in TAIL_SHARES)
    note = _(
        "The weight of the mean loss over each share of the worst years. A small negative weight is simulation noise."
    )
    return TableExhibit("weights", _("Weights of the eight TVaRs"), [name_column(), *titles], rows, note)


def allocation_sections(results: Results) -> Iterator[Section]:
    if model := results.get(RiskTree):
        exhibits = list(dependence_exhibits(model, results.unit))
        exhibits += capital_exhibits(model, model.portfolio, results.unit) if model.portfolio else ()
        yield Section("allocation", _(TITLE), [replace(one, name=f"allocation.{one.name}") for one in exhibits])
