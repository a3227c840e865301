"""What is too intricate to compute on every path is measured at a few points, and interpolated between them."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from app.engine.arrays import Amounts, ratio

Measures = Mapping[str, Amounts]

_MOST_DIRECTIONS = 3  # the richest model of rates has three factors
_NEGLIGIBLE = 2e-5  # a shift of the curve
_STEP = 0.0125  # between two measured shifts, unless that takes too many
_FEW = 4  # distinct shifts, which are all measured


def beyond_plan(values: Amounts) -> Amounts:
    return np.asarray(values - values[0])


def over_plan(values: Amounts) -> Amounts:
    """1 where the plan has nothing."""
    return np.where(values[0] == 0, 1.0, ratio(values, values[0]))


def linear_weights(nodes: Amounts, points: Amounts) -> Amounts:
    """Points by nodes. Beyond the first or the last node, the nearest slope goes on."""
    left = np.clip(np.searchsorted(nodes, points) - 1, 0, len(nodes) - 2)
    along = (points - nodes[left]) / (nodes[left + 1] - nodes[left])
    weights, rows = np.zeros((len(points), len(nodes))), np.arange(len(points))
    weights[rows, left], weights[rows, left + 1] = 1 - along, along
    return weights


def interpolated(measure: Callable[[float], float], nodes: Sequence[float], points: Amounts) -> Amounts:
    """Only the nodes that are needed are measured."""
    weights = linear_weights(np.array(nodes), points)
    measured = [measure(node) if weights[:, index].any() else 0.0 for index, node in enumerate(nodes)]
    return np.asarray((weights * measured).sum(axis=1))


class CurveResponse:
    """How some measures respond to shifts of the curve, along the few directions that these shifts take."""

    def __init__(
        self, planned: Measures, measure: Callable[[Amounts], Measures], shifts: Amounts, most_steps: int
    ) -> None:
        """`shifts` are paths by maturities. Each direction is measured at `most_steps` points at most on each side."""
        self._planned, self._axes = planned, list[tuple[Amounts, Amounts]]()
        changes = []
        _sizes, directions = np.linalg.eigh(np.einsum("pi,pj->ij", shifts, shifts))
        for direction in directions.T[::-1][:_MOST_DIRECTIONS]:
            # Scaled so that a coordinate is the shift at the maturity that moves most.
            peak = direction[np.abs(direction).argmax()]
            coordinates = (shifts * direction * peak).sum(axis=1)
            if np.abs(coordinates).max() > _NEGLIGIBLE:
                nodes = _nodes(coordinates, 1 if self._axes else most_steps)
                self._axes.append((direction * peak, nodes))
                changes += [measure(node * direction / peak) if node else planned for node in nodes]
        self._changes = {key: np.array([one[key] - value for one in changes]) for key, value in planned.items()}

    def at(self, shifts: Amounts) -> dict[str, Amounts]:
        """Each measure, with an axis of paths before its own."""
        if not self._axes:
            return {key: np.broadcast_to(one, (len(shifts), *one.shape)) for key, one in self._planned.items()}
        weights = np.hstack([linear_weights(nodes, (shifts * along).sum(axis=1)) for along, nodes in self._axes])
        # Not a matrix product, whose last digit may depend on the number of threads.
        return {
            key: one + np.einsum("pn,n...->p...", weights, self._changes[key]) for key, one in self._planned.items()
        }


def _nodes(coordinates: Amounts, most_steps: int) -> Amounts:
    distinct = np.unique(np.append(coordinates.round(9), 0.0))
    if len(distinct) <= _FEW:
        return distinct
    sides = [
        np.linspace(0, end, 1 + min(math.ceil(abs(end) / _STEP), most_steps)) for end in (distinct[0], distinct[-1])
    ]
    return np.unique(np.concatenate(sides))
