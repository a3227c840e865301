"""The diversification functions that the tree gives, as exhibits."""

from collections.abc import Iterator

import numpy as np

from app.engine.dependence.portfolio import SimulatedPortfolio
from app.engine.samples.diversification import TAIL_SHARES
from app.language import _
from app.model.display import show_exactly
from app.model.exhibits import ChartExhibit, Column, Exhibit, TableExhibit, in_unit, series
from app.studies.allocation.calculate.model import RiskTree
from app.studies.allocation.exhibits.rows import name_column, tree_row

_PERCENTS = np.array([0, 0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, *range(5, 20, 2), *range(20, 101, 5)], dtype=float)
_MOST_DRAWN = 9


def diversification_exhibits(model: RiskTree, portfolio: SimulatedPortfolio, unit: str) -> Iterator[Exhibit]:
    yield _functions(model, portfolio)
    yield _approximations(model, portfolio, unit)
    yield _weights(model, portfolio)


def _functions(model: RiskTree, portfolio: SimulatedPortfolio) -> ChartExhibit:
    names = [one.name for one in model.risks]
    largest = sorted(names, key=lambda name: -abs(portfolio.profiles[name].contribution))[:_MOST_DRAWN]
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
        note += " " + _("Only the {count} largest contributions are drawn.").format(count=_MOST_DRAWN)
    axes = (_("The risk's worst years (%)"), _("Probability"))
    return ChartExhibit(
        "functions", _("Diversification functions"), _PERCENTS.tolist(), drawn, *axes, "percent", note=note
    )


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
    return TableExhibit(
        "approximations", in_unit(_("Contributions to the xTVaR, three ways"), unit), columns, rows, note
    )


def _weights(model: RiskTree, portfolio: SimulatedPortfolio) -> TableExhibit:
    rows = [
        tree_row(one, *portfolio.profiles[one.name].function.tail_weights) for one in model.root.walk() if one.holder
    ]
    titles = (Column(str(share), f"{show_exactly(100 * share)}\N{NO-BREAK SPACE}%", "percent") for share in TAIL_SHARES)
    note = _(
        "The weight of the mean loss over each share of the worst years. A small negative weight is simulation noise."
    )
    return TableExhibit("weights", _("Weights of the eight TVaRs"), [name_column(), *titles], rows, note)
