"""The named figures of market risk."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.closing.investments.inputs.asset_list import AssetList
from app.closing.investments.inputs.tables import TREATMENTS
from app.closing.rules.risks import risk_figure
from app.engine.arrays import Mask
from app.engine.capital.market.module import MarketRisk
from app.language import N_
from app.model.figures import Figure, part_of

DIRECTIONS = {"up": N_("Upward"), "down": N_("Downward")}

_CURVE = ("curve.", "extrapolation.")
_EXPLANATIONS = {
    "interest": (N_("The larger of the losses under the two shocks, and at least 0."), ("interest.", *_CURVE)),
    "equity": (
        N_("√(T1² + 2 × correlation × T1 × T2 + T2²), where T2 includes infrastructure."),
        ("equity.", "correlation.equity."),
    ),
    "property": (N_("The shock × the value of property."), ("property.",)),
    "spread": (
        N_("Σ value × factor, by duration and by credit quality step or, for an unrated bank or insurer, solvency."),
        ("spread.",),
    ),
    "concentration": (N_("√(Σ (factor × excess over the threshold)²), over single names."), ("concentration.",)),
    "currency": (N_("Σ shock × net exposure, over foreign currencies."), ("currency.",)),
}


def market_figures(assets: AssetList, risk: MarketRisk, name: str) -> Iterator[Figure]:
    table_rows = np.array([line.row for line in assets.lines], dtype=int)

    def rows(exposed: Mask) -> dict[str, tuple[int, ...]]:
        return assets.input_rows(table_rows[exposed].tolist())

    key, module, (formula, parameters) = f"market.{name}", risk.sub_modules()[name], _EXPLANATIONS[name]
    workings = (f"scr.{key}", "assets.charges", *(["curve.shocks"] if name == "interest" else []))
    top = risk_figure(key, module.charge, formula, parameters=parameters, rows=rows(module.exposed), workings=workings)
    beneath: list[Figure] = []
    if name == "interest":
        text = N_("The fall in bonds and recoverables, plus the rise in the gross best estimate. A gain is negative.")
        if len(risk.interest.by_currency["up"]) > 1:
            text = N_("The sum over the currencies that lose. A gain counts only where none loses, and is negative.")
        for direction, article in (("up", "Art. 166"), ("down", "Art. 167")):
            part = part_of(top, direction, DIRECTIONS[direction], risk.interest.shocks[direction].loss, article, text)
            beneath.append(replace(part, parameters=(f"interest.{direction}.", "interest.extrapolation.", *_CURVE)))
    elif name == "equity":
        kinds = risk.equity.classes
        for kind, loss in risk.equity.by_type.items():
            text = N_("Σ value × (shock + its share of the symmetric adjustment), or the reduced shock.")
            part = part_of(top, kind, TREATMENTS[kind], loss, "Art. 169", text)
            beneath.append(replace(part, parameters=("equity.",), rows=rows(np.char.startswith(kinds, f"{kind}."))))
    yield replace(top, parts=tuple(part.name for part in beneath))
    yield from beneath
