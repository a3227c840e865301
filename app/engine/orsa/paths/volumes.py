"""The standard formula on many paths: they take the place of the dates, as columns of the plan's own volumes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.capital.volumes import Volumes
from app.engine.margin.cost_of_capital import cost_per_unit
from app.engine.margin.projection import ReferenceUndertaking
from app.engine.orsa.paths.responses import linear_weights

_MARGIN_DATES = (0, 1, 2, 3, 5, 8, 13, 25)  # of the run-off, between which a path's distance from the plan is smooth


@dataclass(frozen=True, eq=False)
class Moved:
    """A year-end against the plan's. Factors are paths by segments, and amounts paths by segments by dates."""

    previous: Amounts  # factors on the gross premiums of three years in turn
    last: Amounts
    coming: Amounts
    retained_last: Amounts  # factors on the share that is kept of them
    retained: Amounts
    later: Amounts  # the factor on the discount of later premiums
    net_claims: Amounts  # amounts beyond the plan's
    gross_provisions: Amounts
    net_provisions: Amounts
    charges: Mapping[str, Amounts]  # factors on those that do not come from volumes


def path_volumes(volumes: Volumes, dates: Sequence[int], moved: Moved, kept: Mask | bool = True) -> Volumes:
    """Its columns are dates by paths. `kept` is false for the segments that `volumes` leaves out."""
    count, net_coming = len(moved.last), moved.coming * moved.retained

    def times(planned: Amounts, *factors: Amounts) -> Amounts:
        """The last of the factors goes for every later date."""
        return np.hstack([planned[:, date, None] * factors[min(date, len(factors) - 1)].T for date in dates])

    def plus(planned: Amounts, more: Amounts) -> Amounts:
        later = np.zeros_like(moved.last)
        added = [more[..., date] * kept if date < more.shape[-1] else later for date in dates]
        return np.hstack([planned[:, date, None] + one.T for date, one in zip(dates, added, strict=True)])

    same = np.ones((count, 1))
    return replace(
        volumes,
        net_premium_next=times(volumes.net_premium_next, net_coming),
        net_premium_last=times(volumes.net_premium_last, moved.last * moved.retained_last, net_coming),
        net_premium_later=times(volumes.net_premium_later, net_coming * moved.later),
        net_claims=plus(volumes.net_claims, moved.net_claims),
        gross_premium_last=times(volumes.gross_premium_last, moved.last, moved.coming),
        gross_premium_previous=times(volumes.gross_premium_previous, moved.previous, moved.last, moved.coming),
        gross_provisions=plus(volumes.gross_provisions, moved.gross_provisions),
        charges={risk: times(charge, moved.charges.get(risk, same)) for risk, charge in volumes.charges.items()},
        unit_linked_expenses=None
        if volumes.unit_linked_expenses is None
        else times(volumes.unit_linked_expenses, same),
        absorbed=None if volumes.absorbed is None else times(volumes.absorbed, same),
    )


def margin_factor(references: Sequence[ReferenceUndertaking], moved: Moved, method: str) -> Amounts:
    """Each path's risk margin over the plan's, on the same curve."""
    original, count = references[0].original, len(moved.last)
    cost = cost_per_unit(original.discounting, original.rules)
    every, total = np.arange(float(len(cost))), np.zeros(count)
    dates = [date for date in _MARGIN_DATES if date < len(cost)]
    weights = linear_weights(np.array(dates, dtype=float), np.minimum(every, dates[-1]))
    for reference in references:
        volumes = path_volumes(reference.volumes, dates, moved, reference.transferred)
        scrs = reference.requirement_on(volumes).along_time().reshape(len(dates), count)
        planned = reference.requirement.along_time()
        if method in ("modules", "full"):
            factors = np.where(scrs[:, :1] > 0, ratio(scrs, scrs[:, :1]), 1.0)
            total += (((cost * planned) @ weights)[:, None] * factors).sum(axis=0)
            continue
        # The simplifications follow the provisions, and two of them today's SCR.
        provisions = np.tile(original.best_estimate.net[reference.transferred].sum(axis=0), (count, 1))
        years = min(len(cost), moved.net_provisions.shape[-1])
        provisions[:, :years] += moved.net_provisions[:, reference.transferred, :years].sum(axis=1)
        run_off = ratio((provisions * cost).sum(axis=1), provisions[:, 0])
        total += np.maximum(provisions[:, 0] if method == "percentage" else scrs[0] * run_off, 0)
    return np.asarray(total / total[0] if total[0] else np.ones(count))
