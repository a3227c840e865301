"""Entries that are valid, and yet probably not what she meant: a percentage, a unit, last year's amounts."""

from collections.abc import Iterator

import numpy as np

from app.engine.dependence.marginals import ListedLosses
from app.engine.notices import Notice
from app.model.closing import VALUATION_DATE, Closing
from app.model.results import Sources
from app.studies.allocation.calculate.model import RiskTree
from app.studies.allocation.inputs import LOSSES, READS, RISKS
from app.studies.allocation.messages import AllocationNotices

_LARGE_RATES = {  # from which a bare number is more likely a percentage
    "variation": (1, AllocationNotices.allocation_large_variation),
    "scale": (2, AllocationNotices.allocation_large_scale),
}
_NARROWEST = 0.005  # coefficient of variation
_LARGEST_DEVIATION, _LARGEST_MEAN = 3, 100  # in SCRs of the whole closing


def doubts(sources: Sources, model: RiskTree) -> Iterator[Notice]:
    yield from _on_percentages(model)
    if (scr := sources.results.known_figures.get("scr.total")) and scr.value > 0:
        yield from _on_units(model, scr.value)
    yield from _on_last_year(sources.closing, model)


def _on_percentages(model: RiskTree) -> Iterator[Notice]:
    for risk in model.risks:
        row = {key: risk.filled[key] for key in (*READS[risk.filled["distribution"]], "scale")}
        for key, (large, message) in _LARGE_RATES.items():
            if (row.get(key) or 0) >= large:
                yield message(name=risk.name, share=row[key], meant=row[key] / 100)
        if row.get("deviation") and row["deviation"] < _NARROWEST * abs(row["mean"]):
            yield AllocationNotices.allocation_narrow(name=risk.name, share=_NARROWEST)


def _on_units(model: RiskTree, scr: float) -> Iterator[Notice]:
    names = []
    for risk in model.risks:
        row, losses = risk.filled, model.marginals.get(risk.name)
        if "mean" in READS[row["distribution"]]:
            mean, deviation = row["mean"], row["deviation"] or (row["variation"] or 0) * row["mean"]
        elif row["distribution"] == "listed" and isinstance(losses, ListedLosses):
            mean = np.average(losses.losses, weights=losses.probabilities)
            deviation = np.sqrt(np.average((losses.losses - mean) ** 2, weights=losses.probabilities))
        else:
            continue
        if row["scale"] * max(abs(mean) / _LARGEST_MEAN, deviation / _LARGEST_DEVIATION) > scr:
            names.append(risk.name)
    if names:
        yield AllocationNotices.allocation_beyond_the_closing(names=tuple(names), scr=scr)


def _on_last_year(closing: Closing, model: RiskTree) -> Iterator[Notice]:
    """The tree outlasts a roll-forward. Reserves and treaties follow the new data, and typed amounts do not."""
    previous = closing.previous
    if previous is None or previous[VALUATION_DATE] == closing[VALUATION_DATE]:
        return

    def amounts(source: Closing, name: str) -> list[object]:
        rows = (dict(row) for table in (RISKS, LOSSES) for row in source[table].rows if row.get("risk") == name)
        return [row.get(key) for row in rows for key in ("mean", "deviation", "scale", "loss")]

    typed = (one.name for one in model.risks if not {"segment", "treaty"} & {*READS[one.filled["distribution"]]})
    if names := tuple(name for name in typed if amounts(closing, name) == amounts(previous, name)):
        yield AllocationNotices.allocation_unchanged(names=names)
