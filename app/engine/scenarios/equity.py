"""Models of each year's excess return of equities: ln((1 + return with dividends) / (1 + opening short rate)).

A `premium` is the drift over the short rate, so that the expected growth over cash is exp(premium).
`paths` writes over the correlated errors, which hold dates by scenarios, and leaves date 0 alone.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.reserving.draws import Random
from app.engine.reserving.simulation import Progress
from app.engine.scenarios.processes import SquareRoot, decayed

MONTHS = 12
_STEPS_BY_SPEED = 6  # the error of Heston's integrals grows as the square of speed × step


@dataclass(frozen=True)
class _OneRegime:
    premium: float

    @property
    def growth(self) -> float:
        return math.exp(self.premium)


@dataclass(frozen=True)
class BlackScholes(_OneRegime):
    volatility: float

    def moments(self, year: int) -> tuple[float, float]:
        """The mean and the variance of that year's excess return."""
        return self.premium - self.volatility**2 / 2, self.volatility**2

    def matched(self, mean: float, variance: float) -> "BlackScholes":
        """The same shape, with these moments."""
        return BlackScholes(mean + variance / 2, math.sqrt(variance))

    def paths(self, errors: Amounts, random: Random, progress: Progress) -> Amounts:
        errors[1:] *= self.volatility
        errors[1:] += self.moments(1)[0]
        return errors


@dataclass(frozen=True)
class Merton(_OneRegime):
    """Jumps come as a Poisson process, and their logarithms are normal."""

    volatility: float
    intensity: float
    jump_mean: float
    jump_volatility: float

    @property
    def _drift(self) -> float:
        jump = math.expm1(self.jump_mean + self.jump_volatility**2 / 2)
        return self.premium - self.intensity * jump - self.volatility**2 / 2

    def moments(self, year: int) -> tuple[float, float]:
        jumps = self.intensity * (self.jump_mean**2 + self.jump_volatility**2)
        return self._drift + self.intensity * self.jump_mean, self.volatility**2 + jumps

    def matched(self, mean: float, variance: float) -> "Merton":
        scale = math.sqrt(variance / self.moments(1)[1])
        scaled = Merton(
            0, scale * self.volatility, self.intensity, scale * self.jump_mean, scale * self.jump_volatility
        )
        return replace(scaled, premium=mean - scaled.moments(1)[0])

    def paths(self, errors: Amounts, random: Random, progress: Progress) -> Amounts:
        for year, values in enumerate(errors[1:]):
            progress(year / len(errors))
            counts = random.poisson(self.intensity, len(values))
            hit = np.flatnonzero(counts)
            values *= self.volatility
            values += self._drift
            spread = self.jump_volatility * np.sqrt(counts[hit]) * random.standard_normal(len(hit))
            values[hit] += self.jump_mean * counts[hit] + spread
        return errors


@dataclass(frozen=True)
class Heston(_OneRegime):
    """The variance is drawn from its exact law, monthly or more often. Its integrals are the only approximation."""

    volatility: float  # the root of the long-run variance
    start: float  # today's volatility
    speed: float
    variance_volatility: float
    correlation: float

    @property
    def _variance(self) -> SquareRoot:
        return SquareRoot(self.speed, self.volatility**2, self.variance_volatility, self.start**2)

    def moments(self, year: int) -> tuple[float, float]:
        nodes, weights = np.polynomial.legendre.leggauss(24)
        times, variance = (nodes + 1) / 2, self._variance
        expected = variance.means(year - 1 + times) * weights / 2
        # How much a shock to the variance adds to its integral over the rest of the year.
        reach = self.variance_volatility * decayed(self.speed, 1 - times)
        inherited = variance.variances(year - 1) * decayed(self.speed, 1) ** 2 / 4
        within = expected @ (1 - self.correlation * reach + reach**2 / 4)
        return self.premium - float(expected.sum()) / 2, float(within + inherited)

    def matched(self, mean: float, variance: float) -> "Heston":
        # Once the start is forgotten, the variance of a year is proportional to the long-run variance.
        settled = replace(self, start=self.volatility).moments(1000)[1]
        volatility = self.volatility * math.sqrt(variance / settled)
        return replace(self, premium=mean + volatility**2 / 2, volatility=volatility, start=volatility)

    def paths(self, errors: Amounts, random: Random, progress: Progress) -> Amounts:
        steps = max(MONTHS, math.ceil(_STEPS_BY_SPEED * self.speed))
        process, step, count = self._variance, 1 / steps, errors.shape[1]
        kept, spent = math.exp(-self.speed * step), float(decayed(self.speed, step))
        # From a step's surprise in the variance to the integral of √V dB, with the right second moment.
        widening = math.sqrt(step / decayed(2 * self.speed, step)) / self.variance_volatility
        variance = np.full(count, process.start)
        for year, values in enumerate(errors[1:]):
            progress(year / len(errors))
            first, openings = variance, np.zeros(count)
            for _step in range(steps):
                openings += variance
                variance = process.next(variance, step, random.standard_normal((count,)), random)
            surprise = variance - first + (1 - kept) * (openings - steps * process.mean)
            expected = process.mean + spent * (openings - steps * process.mean)
            integral = np.maximum(expected + surprise * spent / (1 + kept), 0)
            values *= np.sqrt((1 - self.correlation**2) * integral)
            values += self.premium - integral / 2 + self.correlation * widening * surprise
        return errors


@dataclass(frozen=True)
class Hardy:
    """Two lognormal regimes that may switch each month. Today's regime is drawn from their long-run shares."""

    calm_premium: float
    calm_volatility: float
    crisis_premium: float
    crisis_volatility: float
    to_crisis: float
    to_calm: float

    @property
    def _crisis_share(self) -> float:
        return self.to_crisis / (self.to_crisis + self.to_calm)

    def _months_in_crisis(self) -> Amounts:
        """The probability of 0 to 12 of them in a year."""
        calm, crisis = np.outer([1 - self._crisis_share, self._crisis_share], np.eye(MONTHS + 1)[0])
        for _month in range(MONTHS):
            entering = calm * self.to_crisis + crisis * (1 - self.to_calm)
            calm, crisis = calm + crisis - entering, np.roll(entering, 1)
        return np.asarray(calm + crisis)

    def _by_months(self) -> tuple[Amounts, Amounts]:
        """A year's mean and variance, for 0 to 12 months of crisis."""
        variances = np.linspace(self.calm_volatility**2, self.crisis_volatility**2, MONTHS + 1)
        return np.linspace(self.calm_premium, self.crisis_premium, MONTHS + 1) - variances / 2, variances

    @property
    def growth(self) -> float:
        means, variances = self._by_months()
        return float(self._months_in_crisis() @ np.exp(means + variances / 2))

    def moments(self, year: int) -> tuple[float, float]:
        (means, variances), chances = self._by_months(), self._months_in_crisis()
        mean = float(chances @ means)
        return mean, float(chances @ (variances + (means - mean) ** 2))

    def matched(self, mean: float, variance: float) -> "Hardy":
        (own_mean, own_variance), (means, variances) = self.moments(1), self._by_months()
        multiple = variance / own_variance
        calm, crisis = (
            BlackScholes(0, 0).matched(
                mean + math.sqrt(multiple) * float(means[end] - own_mean), multiple * float(variances[end])
            )
            for end in (0, -1)
        )
        return Hardy(calm.premium, calm.volatility, crisis.premium, crisis.volatility, self.to_crisis, self.to_calm)

    def paths(self, errors: Amounts, random: Random, progress: Progress) -> Amounts:
        (means, variances), count = self._by_months(), errors.shape[1]
        in_crisis = random.random(count) < self._crisis_share
        for year, values in enumerate(errors[1:]):
            progress(year / len(errors))
            months = np.zeros(count, dtype=np.uint8)
            for chance in random.random((MONTHS, count)):
                in_crisis = (in_crisis & (chance >= self.to_calm)) | (~in_crisis & (chance < self.to_crisis))
                months += in_crisis
            values *= np.sqrt(variances).take(months)
            values += means.take(months)
        return errors


Equity = BlackScholes | Merton | Heston | Hardy
