"""The link ratios that move the reserve most."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import ratio
from app.engine.notices import Refusal
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import reserve
from app.engine.validation.assumptions import ObservedLinks

SHOWN = 10
_LARGE = 2500  # cells; beyond, each fit takes too long to try spare candidates


@dataclass(frozen=True)
class Influence:
    origin: str
    step: int
    link_ratio: float
    average: float  # of its step
    reserve_change: float  # were it excluded
    error_change: float | None


def influential_ratios(
    reserving: Reserving, links: ObservedLinks, checkpoint: Callable[[], None] = lambda: None
) -> list[Influence]:
    """The chain ladder's closed form picks the candidates. Each is then excluded, and the triangle reserved again."""
    choices, triangle = reserving.choices, links.triangle
    others = links.weights.sum(axis=0) - links.weights
    shifts = ratio(links.weights * (links.averages - links.ratios), others)
    shifts = np.where(links.used.sum(axis=0) == 1, 1 - links.ratios, shifts)
    exposed = reserving.fit.ultimates @ triangle.ahead(triangle.periods)[:, 1:]
    effects = np.nan_to_num(np.abs(ratio(shifts * exposed, links.averages)))
    if choices.model != "lognormal":
        effects[:, [step - 1 for step, _factor in choices.factors]] = 0
    is_exact = choices.model == "chain_ladder" and not (choices.blends or choices.ultimates or choices.tail)
    found, candidates = [], SHOWN if is_exact or effects.size > _LARGE else 3 * SHOWN
    for cell in np.argsort(-effects, axis=None, kind="stable")[:candidates]:
        checkpoint()
        row, step = divmod(int(cell), effects.shape[1])
        if not effects[row, step]:
            break
        exclude = (*choices.exclude, (triangle.origins[row], step + 1))
        try:
            without = reserve(reserving.triangle, replace(choices, exclude=exclude), reserving.incurred)
        except Refusal:
            continue  # the model cannot do without it
        change = float(without.reserves.sum() - reserving.reserves.sum())
        error = without.error.total - reserving.error.total if without.error and reserving.error else None
        found.append(
            Influence(*exclude[-1], float(links.ratios[row, step]), float(links.averages[step]), change, error)
        )
    return sorted(found, key=lambda one: -abs(one.reserve_change))[:SHOWN]
