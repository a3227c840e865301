"""The named figures of the allocation study."""

from collections.abc import Iterator
from dataclasses import replace

from app.engine.dependence.portfolio import SimulatedPortfolio
from app.language import N_
from app.model.closing import OCCURRENCE_KINDS, Closing, rows_of
from app.model.figures import SUM, Figure
from app.model.tables import Declaration
from app.studies.allocation import inputs as tables
from app.studies.allocation.calculate.model import Model
from app.studies.allocation.calculate.outline import Branch
from app.studies.allocation.inputs import TITLE

CAPITAL, ALONE, BENEFIT = N_("Diversified capital"), N_("Stand-alone capital"), N_("Diversification benefit")
_SETTINGS = tuple(one.key for one in tables.SETTINGS)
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


def allocation_figures(closing: Closing, model: Model) -> dict[str, Figure]:
    found = [*_taus(closing, model), *(_capital(closing, model, model.portfolio) if model.portfolio else ())]
    return {one.name: replace(one, labels=(TITLE, *one.labels)) for one in found}


def _figure(key: str, value: float, label: str, formula: str, working: str, name: str = "") -> Figure:
    whole = ".".join(filter(None, ("allocation", key, name)))
    return Figure(whole, float(value), (label,), formula=formula, workings=(f"allocation.{working}",), segment=name)


def _taus(closing: Closing, model: Model) -> Iterator[Figure]:
    for group in (one for one in model.root.walk() if len(one.members) > 1):
        found, members = model.dependences[group.name], [one.name for one in group.members]
        if len(found.copula.pairs) < len(members) * (len(members) - 1) // 2:
            rows: dict[str, tuple[int, ...]] = {tables.GROUPS.name: (group.index,)}
            if found.calibration != "given":
                rows |= _naming(closing, tables.OBSERVATIONS, "member", members)
                rows |= _naming(closing, tables.EXPERTS, "group", [group.name])
            working = "calibration" if found.beliefs else "copulas"
            tau = _figure(
                "tau", found.copula.tau, N_("Kendall's tau"), _CALIBRATED[found.calibration], working, group.name
            )
            yield replace(tau, rows=rows, unit="")


def _capital(closing: Closing, model: Model, portfolio: SimulatedPortfolio) -> Iterator[Figure]:
    whole, names = portfolio.profiles[model.root.name], [one.name for one in model.risks]
    inputs = rows_of(closing, (tables.GROUPS.name, tables.CORRELATIONS.name), ())
    inputs[tables.RISKS.name] = tuple(range(len(names)))
    capital = _figure("capital", portfolio.capital.value, CAPITAL, _MEASURED[portfolio.measure.name], "measures")
    yield replace(capital, parts=tuple(f"allocation.euler.{name}" for name in names), rows=inputs, settings=_SETTINGS)
    how = N_("From the spread of the capital between batches of simulations.")
    yield _figure("monte_carlo_error", portfolio.capital.error, N_("Monte Carlo error"), how, "levels")
    yield _figure("mean", whole.mean, N_("Expected loss"), N_("The sum of the risks' means."), "measures")
    yield _figure("sd", whole.deviation, N_("Standard deviation"), N_("Of the simulated total loss."), "measures")
    for key, label in tables.MEASURES.items():
        yield replace(_figure(key, whole.measures[key], label, _MEASURED[key], "measures"), settings=_SETTINGS)
    alone = _figure("undiversified", portfolio.stand_alone.sum(), N_("Sum of the stand-alone capitals"), SUM, "capital")
    yield replace(alone, parts=tuple(f"allocation.stand_alone.{name}" for name in names))
    if portfolio.benefit is not None:
        how = N_("1 less the diversified capital over the sum of the stand-alone capitals.")
        benefit = _figure("diversification_benefit", portfolio.benefit, BENEFIT, how, "capital")
        yield replace(benefit, is_ratio=True, parts=(capital.name, alone.name))
    for rank, risk in enumerate(model.risks):
        rows, how = _rows(closing, risk), N_("The same measure, of this risk's losses alone.")
        own = [_figure("stand_alone", portfolio.stand_alone[rank], ALONE, how, "measures", risk.name)]
        for method, shares in portfolio.allocations.items():
            own.append(_figure(method, shares[rank], tables.METHODS[method], HOW[method], "methods", risk.name))
        yield from (replace(one, rows=rows, settings=_SETTINGS) for one in own)
    for group in (one for one in model.root.walk() if one.is_group and one.holder):
        own_risks = model.beneath(group)
        share = _figure(
            "group",
            portfolio.allocations["euler"][own_risks].sum(),
            tables.METHODS["euler"],
            SUM,
            "capital",
            group.name,
        )
        yield replace(share, parts=tuple(f"allocation.euler.{name}" for name in names[own_risks]))


def _rows(closing: Closing, risk: Branch) -> dict[str, tuple[int, ...]]:
    triangles = rows_of(closing, OCCURRENCE_KINDS, {risk.filled["segment"]} - {None})
    return {tables.RISKS.name: (risk.index,), **triangles, **_naming(closing, tables.LOSSES, "risk", [risk.name])}


def _naming(closing: Closing, table: Declaration, key: str, names: list[str]) -> dict[str, tuple[int, ...]]:
    own = tuple(index for index, row in enumerate(closing[table].rows) if row[key] in names)
    return {table.name: own} if own else {}
