"""The terms of a treaty other than its layer: its commission, its index clause and its period."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, padded


@dataclass(frozen=True)
class Commission:
    """Each rate is a share of the ceded premium."""

    rate: float = 0.0  # fixed, or the lowest of a scale. It is paid with the premium, and the rest later
    highest: float | None = None
    best_loss_ratio: float = 0.0  # up to which the scale pays its highest
    worst_loss_ratio: float = 0.0  # from which it pays its lowest
    profit_share: float = 0.0
    reinsurer_expenses: float = 0.0  # deducted from the profit that is shared

    def at(self, loss_ratio: float) -> float:
        rate = self.rate
        if self.highest is not None:
            rate = float(np.interp(loss_ratio, (self.best_loss_ratio, self.worst_loss_ratio), (self.highest, rate)))
        return rate + self.profit_share * max(1 - loss_ratio - rate - self.reinsurer_expenses, 0.0)


@dataclass(frozen=True)
class IndexClause:
    """The deductible and the limit are multiplied by a claim's payments over their worth in the treaty's year."""

    rise: float  # of the index, each year
    margin: float = 0.0  # a payment is restated only once the index has risen by this much

    def levels(self, years_elapsed: Indices) -> Amounts:
        levels = (1 + self.rise) ** np.maximum(years_elapsed, 0)
        return np.where(levels >= 1 + self.margin - 1e-12, levels, 1.0)


@dataclass(frozen=True)
class Period:
    """The years that a treaty covers, each under the same terms. None for `last` is a treaty still in force."""

    first: int
    last: int | None = None
    by_underwriting_year: bool = False

    def holds(self, years: Indices | int) -> Mask:
        return np.asarray((years >= self.first) & (years <= (np.inf if self.last is None else self.last)))

    def overlaps(self, other: "Period") -> bool:
        start = max(self.first, other.first)
        return bool(self.holds(start) and other.holds(start))


def delayed(flows: Amounts, months: int) -> Amounts:
    """Yearly flows, along the last axis, that are paid so many months later."""
    if not months:
        return flows
    whole, part = divmod(months, 12)
    length = flows.shape[-1]
    later = np.zeros((*flows.shape[:-1], length + whole + bool(part)))
    later[..., whole : whole + length] = (1 - part / 12) * flows
    later[..., -length:] += part / 12 * flows
    return later


def summed(flows: list[Amounts]) -> Amounts:
    """Yearly flows of unequal lengths."""
    length = max(map(len, flows), default=1)
    return sum((padded(one, length) for one in flows), np.zeros(length))
