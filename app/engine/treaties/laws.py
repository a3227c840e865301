"""The laws of large claims: how many a year brings, and what each costs above the modelling threshold."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from importlib import import_module
from math import inf, log
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.engine.arrays import Amounts, ratio

_NEGLIGIBLE = 40  # standard deviations, and multiples of the dispersion, beyond which no year is ever drawn


def _special() -> ModuleType:
    """Imported late: a closing needs only the Pareto law, and scipy is slow to load."""
    return import_module("scipy.special")


def _exprel(values: Amounts) -> Amounts:
    """(exp(x) - 1) / x, which is 1 at 0."""
    return np.where(values == 0, 1.0, ratio(np.expm1(values), values))


@dataclass(frozen=True)
class Frequency:
    """The three laws of Panjer's class.

    The variance is mean + contagion × mean²: 0 for Poisson, 1 / size for the negative binomial, -1 / trials.
    """

    mean: float
    contagion: float = 0.0

    @classmethod
    def with_dispersion(cls, mean: float, dispersion: float) -> "Frequency":
        """`dispersion` is the variance over the mean. A binomial takes the nearest whole number of trials."""
        if not mean or abs(dispersion - 1) < 1e-6 * max(mean, 1):
            return cls(mean)
        if dispersion > 1:
            return cls(mean, (dispersion - 1) / mean)
        return cls(mean, -1 / max(round(mean / (1 - dispersion)), math.ceil(mean)))

    @property
    def law(self) -> str:
        return "poisson" if not self.contagion else "negative_binomial" if self.contagion > 0 else "binomial"

    @property
    def dispersion(self) -> float:
        return 1 + self.contagion * self.mean

    @property
    def variance(self) -> float:
        return self.mean * self.dispersion

    @property
    def largest(self) -> int:
        reach = int(self.mean + _NEGLIGIBLE * (math.sqrt(max(self.variance, 0)) + max(self.dispersion, 1)))
        return min(reach, round(-1 / self.contagion)) if self.contagion < 0 else reach

    def probabilities(self, counts: ArrayLike) -> Amounts:
        number, mean = np.asarray(counts, dtype=float), self.mean
        if not self.contagion:
            logarithm = _special().xlogy(number, mean) - mean
        elif self.contagion > 0:
            size, odds = 1 / self.contagion, self.contagion * mean
            logarithm = (
                _special().gammaln(size + number)
                - _special().gammaln(size)
                + _special().xlogy(number, odds)
                - (size + number) * np.log1p(odds)
            )
        else:
            trials = round(-1 / self.contagion)
            rest, chance = np.maximum(trials - number, 0), min(mean / trials, 1)
            logarithm = (
                _special().gammaln(trials + 1)
                - _special().gammaln(rest + 1)
                + _special().xlogy(number, chance)
                + _special().xlog1py(rest, -chance)
            )
            logarithm = np.where(number > trials, -np.inf, logarithm)
        return np.asarray(np.exp(logarithm - _special().gammaln(number + 1)))

    def generating(self, points: NDArray[np.complex128]) -> NDArray[np.complex128]:
        """E[z^N]."""
        if not self.contagion:
            return np.asarray(np.exp(self.mean * (points - 1)))
        return np.asarray((1 - self.contagion * self.mean * (points - 1)) ** (-1 / self.contagion))


NO_CLAIMS = Frequency(0.0)


@dataclass(frozen=True)
class Severity(ABC):
    threshold: float

    @abstractmethod
    def _survival(self, amounts: Amounts) -> Amounts:
        """For finite amounts, from the threshold up."""

    @abstractmethod
    def _integral(self, low: Amounts, high: Amounts) -> Amounts:
        """Of the survival function, between finite amounts from the threshold up."""

    @abstractmethod
    def _beyond(self, amount: float) -> float:
        """The same up to infinity, where the mean is finite."""

    @abstractmethod
    def draw(self, generator: np.random.Generator, count: int) -> Amounts: ...

    @property
    def moments(self) -> float:
        """Those of this order and above are infinite."""
        return inf

    @property
    def mean(self) -> float:
        return self.in_layer(0.0, inf)

    def survival(self, amounts: ArrayLike) -> Amounts:
        """The probability that a claim exceeds each amount."""
        return self._survival(np.maximum(np.asarray(amounts, dtype=float), self.threshold))

    def between(self, low: ArrayLike, high: ArrayLike) -> Amounts:
        """The expected part of a claim that lies between two finite amounts."""
        below = np.minimum(high, self.threshold) - np.minimum(low, self.threshold)
        return np.asarray(below + self._integral(np.maximum(low, self.threshold), np.maximum(high, self.threshold)))

    def in_layer(self, deductible: float, limit: float) -> float:
        if limit < inf:
            return float(self.between(deductible, deductible + limit))
        start = max(deductible, self.threshold)
        return start - deductible + self._beyond(start) if self.moments > 1 else inf


@dataclass(frozen=True)
class SeverityLaw(Severity):
    """A law that can be fitted."""

    @abstractmethod
    def hazard(self, amounts: Amounts) -> Amounts:
        """Cumulative: minus the logarithm of the survival function."""

    @abstractmethod
    def amount_at(self, hazards: Amounts) -> Amounts:
        """The inverse of `hazard`."""

    @abstractmethod
    def log_density(self, amounts: Amounts) -> Amounts: ...

    def _survival(self, amounts: Amounts) -> Amounts:
        return np.asarray(np.exp(-self.hazard(amounts)))

    def draw(self, generator: np.random.Generator, count: int) -> Amounts:
        return self.amount_at(generator.standard_exponential(count))


@dataclass(frozen=True)
class Pareto(SeverityLaw):
    shape: float  # alpha

    @property
    def moments(self) -> float:
        return self.shape

    def hazard(self, amounts: Amounts) -> Amounts:
        return np.asarray(self.shape * np.log(amounts / self.threshold))

    def amount_at(self, hazards: Amounts) -> Amounts:
        return np.asarray(self.threshold * np.exp(hazards * (1 / self.shape)))

    def log_density(self, amounts: Amounts) -> Amounts:
        return np.asarray(np.log(self.shape / amounts) - self.hazard(amounts))

    def _integral(self, low: Amounts, high: Amounts) -> Amounts:
        width = np.log(high / low)
        return np.asarray(low * self._survival(low) * width * _exprel((1 - self.shape) * width))

    def _beyond(self, amount: float) -> float:
        return amount * float(self.survival(amount)) / (self.shape - 1)


@dataclass(frozen=True)
class GeneralisedPareto(SeverityLaw):
    shape: float  # xi; below 0 the claims have a largest amount
    scale: float

    @property
    def moments(self) -> float:
        return 1 / self.shape if self.shape > 0 else inf

    @property
    def _shape(self) -> Amounts:
        """The exponential law is the limit at 0."""
        return np.where(np.abs(self.shape) < 1e-12, 1e-12, self.shape)

    def hazard(self, amounts: Amounts) -> Amounts:
        reduced = np.maximum(self._shape * (amounts - self.threshold) / self.scale, -1 + 1e-16)
        return np.asarray(np.log1p(reduced) / self._shape)

    def amount_at(self, hazards: Amounts) -> Amounts:
        return np.asarray(self.threshold + self.scale / self._shape * np.expm1(self._shape * hazards))

    def log_density(self, amounts: Amounts) -> Amounts:
        return np.asarray(-np.log(self.scale) - (1 + self.shape) * self.hazard(amounts))

    def _integral(self, low: Amounts, high: Amounts) -> Amounts:
        start, rate = self.hazard(low), self.shape - 1
        width = self.hazard(high) - start
        return np.asarray(self.scale * np.exp(rate * start) * width * _exprel(rate * width))

    def _beyond(self, amount: float) -> float:
        return float(self.scale * self.survival(amount) ** (1 - self.shape) / (1 - self.shape))


@dataclass(frozen=True)
class LogNormal(SeverityLaw):
    shape: float  # sigma
    scale: float  # exp(mu): the median of the law before it is truncated

    def _score(self, amounts: ArrayLike) -> Amounts:
        return np.asarray((np.log(amounts) - np.log(self.scale)) / self.shape)

    @property
    def _log_tail(self) -> Amounts:
        return np.asarray(_special().log_ndtr(-self._score(self.threshold)))

    def hazard(self, amounts: Amounts) -> Amounts:
        return np.asarray(self._log_tail - _special().log_ndtr(-self._score(amounts)))

    def amount_at(self, hazards: Amounts) -> Amounts:
        amounts = self.scale * np.exp(-self.shape * _special().ndtri_exp(self._log_tail - hazards))
        return np.asarray(np.maximum(amounts, self.threshold))

    def log_density(self, amounts: Amounts) -> Amounts:
        normal = -0.5 * (self._score(amounts) ** 2 + log(2 * np.pi))
        return np.asarray(normal - np.log(self.shape * amounts) - self._log_tail)

    def _integral(self, low: Amounts, high: Amounts) -> Amounts:
        # The part of the mean between the two, from whichever side of the normal law keeps its digits.
        first, last = self._score(low) - self.shape, self._score(high) - self.shape
        larger, smaller = (
            _special().log_ndtr(np.where(first > 0, -first, last)),
            _special().log_ndtr(np.where(first > 0, -last, first)),
        )
        inside = -np.exp(self._log_mean + larger) * np.expm1(smaller - larger)
        return np.asarray(inside + high * self._survival(high) - low * self._survival(low))

    def _beyond(self, amount: float) -> float:
        above = np.exp(self._log_mean + _special().log_ndtr(self.shape - self._score(amount)))
        return float(above - amount * self.survival(amount))

    @property
    def _log_mean(self) -> Amounts:
        return np.asarray(np.log(self.scale) + self.shape**2 / 2 - self._log_tail)


@dataclass(frozen=True)
class Weibull(SeverityLaw):
    shape: float
    scale: float

    def _power(self, amounts: ArrayLike) -> Amounts:
        return np.asarray(np.divide(amounts, self.scale) ** self.shape)

    def hazard(self, amounts: Amounts) -> Amounts:
        return self._power(amounts) - self._power(self.threshold)

    def amount_at(self, hazards: Amounts) -> Amounts:
        return np.asarray(self.scale * (hazards + self._power(self.threshold)) ** (1 / self.shape))

    def log_density(self, amounts: Amounts) -> Amounts:
        return np.asarray(np.log(self.shape * self._power(amounts) / amounts) - self.hazard(amounts))

    def _integral(self, low: Amounts, high: Amounts) -> Amounts:
        order, first, last = 1 / self.shape, self._power(low), self._power(high)
        upper, lower = (
            _special().gammaincc(order, first) - _special().gammaincc(order, last),
            _special().gammainc(order, last) - _special().gammainc(order, first),
        )
        return np.asarray(self._whole * np.where(first > order, upper, lower))

    def _beyond(self, amount: float) -> float:
        return float(self._whole * _special().gammaincc(1 / self.shape, self._power(amount)))

    @property
    def _whole(self) -> float:
        return float(np.exp(log(self.scale) + _special().gammaln(1 + 1 / self.shape) + self._power(self.threshold)))


@dataclass(frozen=True)
class Capped(Severity):
    """No claim exceeds `largest`: a policy limit, or the probable maximum loss."""

    law: Severity
    largest: float

    def _survival(self, amounts: Amounts) -> Amounts:
        return np.asarray(self.law.survival(amounts) * (amounts < self.largest))

    def _integral(self, low: Amounts, high: Amounts) -> Amounts:
        return self.law.between(np.minimum(low, self.largest), np.minimum(high, self.largest))

    def _beyond(self, amount: float) -> float:
        return float(self.law.between(min(amount, self.largest), self.largest))

    def draw(self, generator: np.random.Generator, count: int) -> Amounts:
        return np.minimum(self.law.draw(generator, count), self.largest)


LAWS: dict[str, type[SeverityLaw]] = {
    "pareto": Pareto,
    "generalised_pareto": GeneralisedPareto,
    "lognormal": LogNormal,
    "weibull": Weibull,
}
