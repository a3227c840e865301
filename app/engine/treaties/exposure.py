"""Exposure rating: a risk profile and an exposure curve give the cost of a layer, and a law for the claims."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from math import exp, log

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from app.engine.arrays import Amounts
from app.engine.treaties.laws import Frequency, Severity


class ExposureCurve(ABC):
    """Amounts lie between 0 and `size`, the risk's sum insured or its policy limit."""

    @abstractmethod
    def below(self, amounts: Amounts, size: Amounts) -> Amounts:
        """The share of a risk's expected loss that lies below each amount."""

    @abstractmethod
    def slope(self, amounts: Amounts, size: Amounts) -> Amounts:
        """Of `below`: the claims above each amount, for each unit of expected loss."""

    @abstractmethod
    def amount_at(self, slopes: Amounts, size: Amounts) -> Amounts:
        """The inverse of `slope`, which may exceed the size."""


@dataclass(frozen=True)
class Mbbefd(ExposureCurve):
    """Bernegger (1997). One claim in g is a total loss."""

    b: float
    g: float

    @classmethod
    def swiss_re(cls, c: float) -> "Mbbefd":
        """1.5, 2, 3 and 4 give the four Swiss Re curves, and 5 that of Lloyd's."""
        return cls(exp(3.1 - 0.15 * c * (1 + c)), exp(c * (0.78 + 0.12 * c)))

    @property
    def _logarithms(self) -> tuple[float, float]:
        """Of b and of gb. The special cases b = 1 and gb = 1 are their limits at 0."""
        return log(self.b) or 1e-12, log(self.g * self.b) or 1e-12

    @property
    def _first_slope(self) -> float:
        return float(exprel(self._logarithms[1]) / exprel(self._logarithms[0]))

    def below(self, amounts: Amounts, size: Amounts) -> Amounts:
        base, whole = self._logarithms
        spread = np.expm1(base * (amounts / size)) / np.expm1(base)  # (1 - b^x) / (1 - b)
        return np.asarray(np.log1p(np.expm1(whole) * spread) / whole)

    def slope(self, amounts: Amounts, size: Amounts) -> Amounts:
        # A claim exceeds the share x with probability 1 / (1 + (g - 1) (b^-x - 1) / (1 / b - 1)).
        rise = np.expm1(-self._logarithms[0] * amounts / size) / np.expm1(-self._logarithms[0])
        return np.asarray(self._first_slope / size / (1 + (self.g - 1) * rise))

    def amount_at(self, slopes: Amounts, size: Amounts) -> Amounts:
        rise = np.clip((self._first_slope / (size * slopes) - 1) / max(self.g - 1, 1e-150), 0, 1)
        return np.asarray(-size * np.log1p(rise * np.expm1(-self._logarithms[0])) / self._logarithms[0])


@dataclass(frozen=True)
class Riebesell(ExposureCurve):
    """Increased-limit factors under which doubling any limit adds the same share to the premium."""

    loading: float  # between 0 and 1, both excluded

    @property
    def _power(self) -> float:
        return log(1 + self.loading, 2)

    def below(self, amounts: Amounts, size: Amounts) -> Amounts:
        return np.asarray((amounts / size) ** self._power)

    def slope(self, amounts: Amounts, size: Amounts) -> Amounts:
        return np.asarray(self._power * self.below(amounts, size) / amounts)

    def amount_at(self, slopes: Amounts, size: Amounts) -> Amounts:
        return np.asarray(size * np.maximum(slopes * size / self._power, 1) ** (1 / (self._power - 1)))


@dataclass(frozen=True)
class LimitFactors(ExposureCurve):
    """A table of increased-limit factors, from (0, 0), concave, and linear between its points (formula 1.16)."""

    limits: tuple[float, ...]
    factors: tuple[float, ...]

    @property
    def slopes(self) -> Amounts:
        return np.append(np.diff(self.factors) / np.diff(self.limits), 0.0)

    def _factor(self, amounts: Amounts) -> Amounts:
        return np.asarray(np.interp(amounts, self.limits, self.factors))

    def below(self, amounts: Amounts, size: Amounts) -> Amounts:
        return self._factor(amounts) / self._factor(size)

    def slope(self, amounts: Amounts, size: Amounts) -> Amounts:
        return np.asarray(self.slopes[np.searchsorted(self.limits, amounts, "right") - 1] / self._factor(size))

    def amount_at(self, slopes: Amounts, size: Amounts) -> Amounts:
        wanted = slopes * self._factor(size) * (1 - 1e-12)
        return np.asarray(np.array(self.limits)[np.searchsorted(-self.slopes, -wanted)])


@dataclass(frozen=True)
class ExposureProfile:
    """By band."""

    sizes: tuple[float, ...]  # the average sum insured, or policy limit
    losses: tuple[float, ...]  # expected in the priced year
    curve: ExposureCurve

    def below(self, amounts: ArrayLike) -> Amounts:
        """The expected loss of each band below each amount: amounts by bands."""
        sizes = np.array(self.sizes)
        return np.asarray(self.losses * self.curve.below(np.minimum(np.expand_dims(amounts, -1), sizes), sizes))

    def in_layer(self, deductible: float, limit: float) -> Amounts:
        return self.below(deductible + limit) - self.below(deductible)

    def claims_above(self, amounts: ArrayLike) -> Amounts:
        """In a year: amounts by bands."""
        sizes, points = np.array(self.sizes), np.expand_dims(amounts, -1)
        return np.asarray(self.losses * self.curve.slope(np.minimum(points, sizes), sizes) * (points < sizes))


@dataclass(frozen=True)
class ProfileSeverity(Severity):
    """The claims above the threshold that a profile implies. Some band must reach beyond it."""

    profile: ExposureProfile

    @cached_property
    def _by_band(self) -> Amounts:
        return self.profile.claims_above(self.threshold)

    @property
    def frequency(self) -> Frequency:
        return Frequency(float(self._by_band.sum()))

    def _survival(self, amounts: Amounts) -> Amounts:
        return np.asarray(self.profile.claims_above(amounts).sum(axis=-1) / self.frequency.mean)

    def _integral(self, low: Amounts, high: Amounts) -> Amounts:
        return np.asarray((self.profile.below(high) - self.profile.below(low)).sum(axis=-1) / self.frequency.mean)

    def _beyond(self, amount: float) -> float:
        return float(self.profile.in_layer(amount, np.inf).sum() / self.frequency.mean)

    def draw(self, generator: np.random.Generator, count: int) -> Amounts:
        bands = generator.choice(len(self._by_band), count, p=self._by_band / self.frequency.mean)
        sizes, curve = np.array(self.profile.sizes), self.profile.curve
        at_threshold = curve.slope(np.minimum(self.threshold, sizes), sizes)
        amounts = curve.amount_at(at_threshold[bands] * (1 - generator.random(count)), sizes[bands])
        return np.asarray(np.clip(amounts, self.threshold, sizes[bands]))
