"""The tree, its copulas and their calibration, as exhibits. None needs a simulation."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from app.engine.dependence.calibration import observed_tau
from app.language import N_, _
from app.model.display import show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series
from app.studies.allocation.calculate.dependence import RiskTree
from app.studies.allocation.calculate.outline import Branch
from app.studies.allocation.inputs import CALIBRATIONS

_SOURCES = {
    "prior": N_("Prior"),
    "observations": N_("Observations alone"),
    "experts": N_("Experts alone"),
    "posterior": N_("Posterior"),
}
_CENTENNIAL = 0.01


def dependence_exhibits(model: RiskTree, unit: str) -> Iterator[Exhibit]:
    yield _tree(model, unit)
    if groups := [one for one in model.root.walk() if len(one.members) > 1 and one.name in model.dependences]:
        yield _copulas(model, groups)
    if calibrated := [one for one in groups if model.dependences[one.name].beliefs]:
        yield _calibration(model, calibrated)
        yield _posteriors(model, calibrated)
    if judged := [one for one in calibrated if model.dependences[one.name].experts]:
        yield _opinions(model, judged)


def _tree(model: RiskTree, unit: str) -> TableExhibit:
    rows = []
    for one in model.root.walk():
        tau, marginal = model.tau_of(one), model.marginals.get(one.name)
        moments = (marginal.mean, marginal.standard_deviation) if marginal else (None, None)
        scaled = (None if value is None else value * one.filled["scale"] for value in moments)
        rows.append(tree_row(one, one.kind, tau, *scaled))
    columns = [
        name_column(),
        Column("kind", _("Copula or distribution"), "text"),
        Column("tau", _("Kendall's tau"), "number"),
        Column("mean", _("Mean")),
        Column("sd", _("Standard deviation")),
    ]
    note = _(
        "A copula joins the totals of its group's members. Where pairs have their own correlation, tau is their mean."
    )
    return TableExhibit("tree", in_unit(_("Dependence tree"), unit), columns, rows, note)


def _copulas(model: RiskTree, groups: list[Branch]) -> TableExhibit:
    rows = []
    for group in groups:
        found, size = model.dependences[group.name], len(group.members)
        copula, source = found.copula, Term(found.calibration, _(CALIBRATIONS[found.calibration]))
        shown = [(group.name, source, replace(copula, pairs=()), 0)]
        if len(copula.pairs) == size * (size - 1) // 2:
            rows.append(row(group.name, group.kind, source, *[None] * 5))
            shown = []
        for first, second, value in copula.pairs:
            names = f"{group.members[first].name} / {group.members[second].name}"
            pair = copula.of_parameter(copula.family, value, copula.freedom)
            shown.append((names, Term("given", _(CALIBRATIONS["given"])), pair, 1))
        for name, calibration, own, indent in shown:
            parameter = own.parameter if own.has_parameter else None
            cells = own.tau, parameter, *own.tail_dependence, own.exceedance(_CENTENNIAL)
            figures = {} if indent else {3: f"allocation.tau.{name}"}
            rows.append(row(name, None if indent else group.kind, calibration, *cells, indent=indent, figures=figures))
    columns = [
        Column("group", _("Group"), "text"),
        Column("copula", _("Copula"), "text"),
        Column("calibration", _("Calibration"), "text"),
        Column("tau", _("Tau"), "factor"),
        Column("parameter", _("Parameter"), "factor"),
        Column("lower_tail", _("Lower tail"), "percent"),
        Column("upper_tail", _("Upper tail"), "percent"),
        Column("exceedance", _("1 in 100"), "percent"),
    ]
    note = _(
        "“1 in 100” is the probability that a member has a 100-year loss when another has one. “Upper tail” is its "
        "limit for ever rarer losses, and “Lower tail” the same for the best years."
    )
    return TableExhibit("copulas", _("Copulas"), columns, rows, note)


def _calibration(model: RiskTree, groups: list[Branch]) -> TableExhibit:
    rows = []
    for group in groups:
        found = model.dependences[group.name]
        pairs = found.evidence.pairs
        counts = {"observations": max((len(one.first) for one in pairs), default=0), "experts": len(found.experts)}
        rows.append(row(group.name, *[None] * 6, strong=True))
        for source, belief in found.beliefs.items():
            sample = observed_tau(pairs) if source == "observations" else None
            cells = counts.get(source), sample, belief.mean, belief.deviation, *map(belief.quantile, (0.05, 0.95))
            rows.append(row(Term(source, _(_SOURCES[source])), *cells, indent=1))
    columns = [
        Column("source", _("Source"), "text"),
        Column("count", _("Number"), "integer"),
        Column("observed", _("Observed tau"), "number"),
        Column("mean", _("Mean"), "number"),
        Column("sd", _("Standard deviation"), "number"),
        Column("low", show_percent(0.05, 0), "number"),
        Column("high", show_percent(0.95, 0), "number"),
    ]
    note = _("What each source says of tau, and the three together. The tree takes the posterior mean.")
    return TableExhibit("calibration", _("Kendall's tau by PrObEx"), columns, rows, note)


def _posteriors(model: RiskTree, groups: list[Branch]) -> ChartExhibit:
    beliefs = {one.name: model.dependences[one.name].beliefs for one in groups}
    low = min(own["posterior"].quantile(0.0005) for own in beliefs.values())
    high = max(own["posterior"].quantile(0.9995) for own in beliefs.values())
    taus = np.arange(max(np.floor(100 * low) - 10, -99 if low < 0 else 0), min(np.ceil(100 * high) + 10, 99) + 1) / 100
    drawn = []
    for name, own in beliefs.items():
        for source in own if len(groups) == 1 else ("posterior",):
            belief, label = own[source], _(_SOURCES[source]) if len(groups) == 1 else name
            density = np.interp(taus, belief.taus, belief.probabilities / np.diff(belief.taus)[0])
            inside = taus >= 2 * belief.taus[0] - belief.taus[1]
            style = "line" if source == "posterior" else "dashed"
            drawn.append(series(f"{source}.{name}", label, density * inside, style))
    title = _("Posterior distribution of tau")
    return ChartExhibit("posteriors", title, taus.tolist(), drawn, _("Kendall's tau"), _("Density"), "number")


def _opinions(model: RiskTree, groups: list[Branch]) -> TableExhibit:
    rows = [
        row(group.name, expert, 1 / one.share, one.probability, one.deviation, found.copula.exceedance(one.share))
        for group in groups
        for found in (model.dependences[group.name],)
        for expert, one in zip(found.experts, found.evidence.opinions, strict=True)
    ]
    columns = [
        Column("group", _("Group"), "text"),
        Column("expert", _("Expert"), "text"),
        Column("return_period", _("Return period"), "exact"),
        Column("probability", _("Answer"), "percent"),
        Column("deviation", _("Uncertainty"), "percent"),
        Column("calibrated", _("Calibrated copula"), "percent"),
    ]
    return TableExhibit("opinions", _("The experts' answers against the calibration"), columns, rows)


def name_column() -> Column:
    return Column("name", _("Group or risk"), "text")


def tree_row(branch: Branch, *cells: Any, **style: Any) -> Row:
    return row(branch.name, *cells, strong=branch.is_group, indent=len(branch.ancestors), **style)
