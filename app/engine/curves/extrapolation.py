"""Extending liquid rates towards the ultimate forward rate: by Smith-Wilson, or by the method of 2027."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve
from app.engine.rules import Rules

_ALPHA_STEP = 0.01  # of the search, before it is refined
_ALPHA_PRECISION = 1e-6  # as EIOPA publishes it
_HIGHEST_ALPHA = 1.0


@dataclass(frozen=True, eq=False)
class SmithWilson:
    """P(t) = exp(-ωt) × (1 + Σ H(t, u) × weight(u)), which EIOPA calls Qb."""

    maturities: Amounts
    weights: Amounts
    ultimate_rate: float
    alpha: float

    @classmethod
    def through(cls, liquid: Curve, ultimate_rate: float, alpha: float) -> "SmithWilson":
        nodes = liquid.maturities
        excess = liquid.discount(nodes) * (1 + ultimate_rate) ** nodes - 1
        return cls(nodes, np.asarray(np.linalg.solve(_wilson(nodes, nodes, alpha), excess)), ultimate_rate, alpha)

    def discount(self, times: Amounts) -> Amounts:
        bend = _wilson(times, self.maturities, self.alpha) @ self.weights
        return np.asarray((1 + self.ultimate_rate) ** -times * (1 + bend))

    def curve(self, times: Amounts) -> Curve:
        return Curve(times, self.discount(times) ** (-1 / times) - 1)

    def has_converged(self, time: float, tolerance: float) -> bool:
        """Whether the forward intensity is that near to ω, at a time beyond the liquid rates."""
        fading = np.exp(-self.alpha * time) * np.sinh(self.alpha * self.maturities) @ self.weights
        level = 1 + self.alpha * self.maturities @ self.weights - fading
        return bool(abs(self.alpha * fading) <= tolerance * level)


def _wilson(times: Amounts, nodes: Amounts, alpha: float) -> Amounts:
    total, apart = alpha * np.add.outer(times, nodes), alpha * np.abs(np.subtract.outer(times, nodes))
    return np.asarray((total + np.exp(-total) - apart - np.exp(-apart)) / 2)


def calibrated_alpha(liquid: Curve, ultimate_rate: float, rules: Rules) -> float | None:
    """The lowest speed that converges in time, if there is one."""
    after_liquid = float(liquid.maturities[-1]) + rules["curve.smith_wilson.convergence_period"]
    point = max(after_liquid, rules["curve.smith_wilson.earliest_convergence"])
    tolerance = rules["curve.smith_wilson.tolerance"]

    def converges(alpha: float) -> bool:
        return SmithWilson.through(liquid, ultimate_rate, alpha).has_converged(point, tolerance)

    low = high = max(rules["curve.smith_wilson.lowest_alpha"], _ALPHA_STEP)
    while not converges(high):
        low, high = high, high + _ALPHA_STEP
        if high > _HIGHEST_ALPHA:
            return None
    while high - low > _ALPHA_PRECISION / 10:
        middle = (low + high) / 2
        low, high = (low, middle) if converges(middle) else (middle, high)
    return high


@dataclass(frozen=True, eq=False)
class Smoothing:
    """The method of 2027 (Article 46)."""

    first_point: float
    ultimate_rate: float
    speed: float
    weights: Mapping[float, float] = field(default_factory=dict)  # of the liquid maturities from the first point on

    def last_liquid_forward(self, liquid: Curve) -> float:
        """The year that ends at the first point, and the spans from there to each later liquid maturity."""
        weights = self.weights or {self.first_point: 1.0}
        ends = np.array(list(weights), dtype=float)
        starts = np.where(ends == self.first_point, self.first_point - 1, self.first_point)
        forwards = np.log(liquid.discount(starts) / liquid.discount(ends)) / (ends - starts)
        return float(np.average(forwards, weights=list(weights.values())))

    def curve(self, liquid: Curve, times: Amounts, forward: float | None = None) -> Curve:
        last = self.last_liquid_forward(liquid) if forward is None else forward
        ultimate, beyond = np.log1p(self.ultimate_rate), np.maximum(times - self.first_point, 0)
        accrued = ultimate * beyond - (last - ultimate) * np.expm1(-self.speed * beyond) / self.speed
        return Curve(times, np.expm1((accrued - np.log(liquid.discount(times - beyond))) / times))
