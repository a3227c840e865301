"""Risk measures of a sample of losses: a positive value is a loss, and `level` is a confidence such as 0.99.

Each takes one sample, in any order, or several along the last axis. For a net present value, pass its opposite.
"""

from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.engine.reserving.distribution import Simulated, batch_error, in_batches

Losses = NDArray[np.floating[Any]]
MEASURES = ("xtvar", "tvar", "xvar", "var")


def tail_size(count: int, level: float) -> float:
    """How many of `count` simulations lie beyond the level. It need not be whole."""
    return max(round(count * (1 - level), 6), 1e-6)


def value_at_risk(losses: Losses, level: float) -> Any:
    """The least loss that is not exceeded with this probability, and so always one that can occur."""
    rank = max(ceil(round(level * losses.shape[-1], 6)) - 1, 0)
    return np.partition(losses, rank, axis=-1)[..., rank].astype(float)[()]


def tail_value_at_risk(losses: Losses, level: float) -> Any:
    """The mean of the quantiles beyond the level, which stays coherent when many simulations are equal."""
    count = losses.shape[-1]
    size = tail_size(count, level)
    first = count - ceil(size)
    tail = np.partition(losses, first, axis=-1)[..., first:].astype(float)
    return (tail.sum(axis=-1) - (ceil(size) - size) * tail[..., 0]) / size


def excess_tail_value_at_risk(losses: Losses, level: float) -> Any:
    """The xTVaR: the TVaR less the mean, so that a change of premium leaves it as it is."""
    return tail_value_at_risk(losses, level) - losses.mean(axis=-1, dtype=float)


def diversification_benefit(together: float, alone: float) -> float | None:
    """The share of the stand-alone capitals that pooling saves. None if they need no capital."""
    return 1 - together / alone if alone > 0 else None


@dataclass(frozen=True)
class RiskMeasure:
    """One of `MEASURES` at a level. Those that begin with x are measured from the mean."""

    name: str = "xtvar"
    level: float = 0.99

    @property
    def is_centred(self) -> bool:
        return self.name.startswith("x")

    @property
    def is_tail_mean(self) -> bool:
        return self.name.endswith("tvar")

    def __call__(self, losses: Losses) -> Any:
        found = (tail_value_at_risk if self.is_tail_mean else value_at_risk)(losses, self.level)
        return found - losses.mean(axis=-1, dtype=float) if self.is_centred else found

    def with_error(self, losses: Losses) -> Simulated:
        """The simulations must be in the order in which they were drawn, and at least ten."""
        return Simulated(float(self(losses)), float(batch_error(self(in_batches(losses)))))
