"""What is too intricate to compute on every path is measured at a few points, and interpolated between them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, ratio

Measures = Mapping[str, Amounts]

_MOST_DIRECTIONS = 3  # the richest model of rates has three factors
_NEGLIGIBLE = 2e-5  # a shift of the curve
_NO_WEIGHT = 1e-6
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


class _Axis(NamedTuple):
    """A direction in which the curve moves. A coordinate is the shift at the maturity that moves most."""

    direction: Amounts
    reading: Amounts  # gives the coordinate of a shift
    nodes: Amounts

    def weights(self, shifts: Amounts) -> Amounts:
        return linear_weights(self.nodes, (shifts * self.reading).sum(axis=1))

    @property
    def points(self) -> Amounts:
        return np.asarray(np.outer(self.nodes, self.direction))


class CurveResponse:
    """How some measures respond to shifts of the curve, along the few directions that these shifts take.

    Their effects add up, unless the first two are `crossed`: they are then measured together, on a grid.
    """

    def __init__(
        self, planned: Measures, measure: Callable[[Amounts], Measures], shifts: Amounts, most_steps: int, crossed: bool
    ) -> None:
        """`shifts` are paths by maturities. Each direction takes `most_steps` points at most on each side."""
        self._planned, self._axes = planned, list(_axes(shifts, most_steps))
        self._crossed = crossed and len(self._axes) > 1
        if not self._axes:
            return
        first, *others = (one.points for one in self._axes)
        if self._crossed:
            first = (first[:, None] + others.pop(0)).reshape(-1, shifts.shape[1])
        points = np.vstack([first, *others])
        self._used = (np.abs(self._weights(shifts)).max(axis=0) > _NO_WEIGHT) & points.any(axis=1)
        found = [measure(point) for point in points[self._used]]
        self._changes = {key: np.array([one[key] - value for one in found]) for key, value in planned.items()}

    def _weights(self, shifts: Amounts) -> Amounts:
        first, *others = (one.weights(shifts) for one in self._axes)
        if self._crossed:
            first = (first[:, :, None] * others.pop(0)[:, None]).reshape(len(shifts), -1)
        return np.hstack([first, *others])

    def at(self, shifts: Amounts) -> dict[str, Amounts]:
        """Each measure, with an axis of paths before its own. The shifts are among those that it was made for."""
        if not self._axes:
            return {key: np.broadcast_to(one, (len(shifts), *one.shape)) for key, one in self._planned.items()}
        weights = self._weights(shifts)[:, self._used]
        # Not a matrix product, whose last digit may depend on the number of threads.
        return {
            key: one + np.einsum("pn,n...->p...", weights, self._changes[key]) for key, one in self._planned.items()
        }


def _axes(shifts: Amounts, most_steps: int) -> Iterator[_Axis]:
    # The long rates weigh most, so that the first direction holds what is far from linear: the life risks.
    weights = np.arange(1.0, shifts.shape[1] + 1)
    _sizes, directions = np.linalg.eigh(np.einsum("pi,pj->ij", shifts * weights, shifts * weights))
    for weighted in directions.T[::-1][:_MOST_DIRECTIONS]:
        direction = weighted / weights
        peak = direction[np.abs(direction).argmax()]
        reading = weights * weighted * peak
        coordinates = (shifts * reading).sum(axis=1)
        if np.abs(coordinates).max() > _NEGLIGIBLE:
            yield _Axis(direction / peak, reading, _nodes(coordinates, most_steps))


def _nodes(coordinates: Amounts, most_steps: int) -> Amounts:
    distinct = np.unique(np.append(coordinates.round(9), 0.0))
    if len(distinct) <= _FEW:
        return distinct
    sides = [
        np.linspace(0, end, 1 + min(math.ceil(abs(end) / _STEP), most_steps)) for end in (distinct[0], distinct[-1])
    ]
    return np.unique(np.concatenate(sides))
