"""The named figures of the allocation study."""

from collections.abc import Iterator
from typing import Any

from app.engine.dependence.portfolio import SimulatedPortfolio
from app.language import N_
from app.model.figures import SUM, Figure
from app.model.recording import record, recording
from app.model.tables import Table
from app.studies.allocation import inputs as tables
from app.studies.allocation.calculate.dependence import RiskTree
from app.studies.allocation.inputs import TITLE

CAPITAL, ALONE, BENEFIT = N_("Diversified capital"), N_("Stand-alone capital"), N_("Diversification benefit")
HOW = {
    "euler": N_(
        "The risk's mean loss in the simulations that make the measure. Its own mean is deducted if the total's is."
    ),
    "proportional": N_("The capital, in proportion to the stand-alone capitals."),
    "covariance": N_("The capital beyond the mean, in proportion to each risk's covariance with the portfolio."),
    "marginal": N_("The capital, in proportion to what the portfolio would save without each risk."),
    "myers_read": N_("Each risk adds the same value to the option to default, for each unit of its expected loss."),
    "shapley": N_("The capital that the risk adds on joining, averaged over the orders in which the risks could join."),
}
_MEASURED = {
    "var": N_("The quantile of the simulated total loss."),
    "xvar": N_("The quantile of the simulated total loss, less its mean."),
    "tvar": N_("The mean of the simulated total loss beyond its quantile."),
    "xtvar": N_("The mean of the simulated total loss beyond its quantile, less its overall mean."),
}
_CALIBRATED = {
    "given": N_("As given, or from the copula's parameter."),
    "observed": N_("The mean of the observed taus, over the pairs of members."),
    "probex": N_("The posterior mean, from the prior, the observations and the experts' opinions."),
}


@recording()  # afresh: a figure rests on its own stage, and not on all that the study read
def allocation_figures(model: RiskTree) -> dict[str, Figure]:
    record(model.tree_inputs)
    found = list(_taus(model))
    record(model.inputs)
    found += _capital(model, model.portfolio) if model.portfolio else ()
    return {one.name: one for one in found}


def _figure(key: str, value: float, label: str, formula: str, working: str, name: str = "", **more: Any) -> Figure:
    whole, workings = ".".join(filter(None, ("allocation", key, name))), (f"allocation.{working}",)
    return Figure(whole, float(value), (TITLE, label), formula=formula, workings=workings, segment=name, **more)


def _taus(model: RiskTree) -> Iterator[Figure]:
    for group in (one for one in model.root.walk() if len(one.members) > 1):
        found, members = model.dependences[group.name], [one.name for one in group.members]
        if len(found.copula.pairs) < len(members) * (len(members) - 1) // 2:
            rows: dict[str, tuple[int, ...]] = {tables.GROUPS.name: (group.index,)}
            if found.calibration != "given":
                rows |= _naming(model.closing[tables.OBSERVATIONS], "member", members)
                rows |= _naming(model.closing[tables.EXPERTS], "group", [group.name])
            how, working = _CALIBRATED[found.calibration], "calibration" if found.beliefs else "copulas"
            yield _figure("tau", found.copula.tau, N_("Kendall's tau"), how, working, group.name, rows=rows, unit="")


def _capital(model: RiskTree, portfolio: SimulatedPortfolio) -> Iterator[Figure]:
    whole, how = portfolio.profiles[model.root.name], _MEASURED[portfolio.measure.name]
    eulers, alone = (tuple(one.figure(method) for one in model.risks) for method in ("euler", "stand_alone"))
    yield _figure("capital", portfolio.capital.value, CAPITAL, how, "measures", parts=eulers)
    how = N_("From the spread of the capital between batches of simulations.")
    yield _figure("monte_carlo_error", portfolio.capital.error, N_("Monte Carlo error"), how, "levels")
    yield _figure("mean", whole.mean, N_("Expected loss"), N_("The sum of the risks' means."), "measures")
    yield _figure("sd", whole.deviation, N_("Standard deviation"), N_("Of the simulated total loss."), "measures")
    for key, label in tables.MEASURES.items():
        yield _figure(key, whole.measures[key], label, _MEASURED[key], "measures")
    label = N_("Sum of the stand-alone capitals")
    yield _figure("undiversified", portfolio.stand_alone.sum(), label, SUM, "capital", parts=alone)
    if portfolio.benefit is not None:
        how = N_("1 less the diversified capital over the sum of the stand-alone capitals.")
        parts = ("allocation.capital", "allocation.undiversified")
        yield _figure("diversification_benefit", portfolio.benefit, BENEFIT, how, "capital", is_ratio=True, parts=parts)
    for rank, risk in enumerate(model.risks):
        rows = {tables.RISKS.name: (risk.index,), **_naming(model.closing[tables.LOSSES], "risk", [risk.name])}
        how = N_("The same measure, of this risk's losses alone.")
        yield _figure("stand_alone", portfolio.stand_alone[rank], ALONE, how, "measures", risk.name, rows=rows)
        for method, shares in portfolio.allocations.items():
            yield _figure(method, shares[rank], tables.METHODS[method], HOW[method], "methods", risk.name, rows=rows)
    for group in (one for one in model.root.walk() if one.is_group and one.holder):
        own = model.beneath(group)
        share = portfolio.allocations["euler"][own].sum()
        yield _figure("group", share, tables.METHODS["euler"], SUM, "capital", group.name, parts=eulers[own])


def _naming(table: Table, key: str, names: list[str]) -> dict[str, tuple[int, ...]]:
    own = tuple(index for index, row in enumerate(table.rows) if row[key] in names)
    return {table.name: own} if own else {}
