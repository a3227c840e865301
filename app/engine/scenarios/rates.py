"""Models of interest rates. None has a term premium: a zero-coupon price is the expected discount factor (1.1)."""

import math
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve
from app.engine.reserving.draws import Random
from app.engine.scenarios.processes import Reverting, SquareRoot, decayed

LONG_MATURITY = 10.0  # of the long rate, in the models that have no long factor


@dataclass(frozen=True, eq=False)
class Fisher:
    """Ahlgrim's three factors, in this order: inflation, the real short rate, and the real long rate that it seeks."""

    inflation: Reverting
    short: Reverting
    long: Reverting
    correlations: Amounts

    @property
    def _factors(self) -> tuple[Reverting, ...]:
        return self.inflation, self.short, self.long

    @property
    def _levels(self) -> Amounts:
        return np.array([self.inflation.mean, self.long.mean, self.long.mean])

    @property
    def _transition(self) -> Amounts:
        matrix = np.diag([one.persistence for one in self._factors])
        matrix[1, 2] = 1 - self.short.persistence
        return matrix

    @property
    def _errors(self) -> Amounts:
        sizes = np.array([one.error for one in self._factors])
        return np.asarray(self.correlations * np.outer(sizes, sizes))

    def moments(self, years: int) -> tuple[Amounts, Amounts]:
        """The three means and their covariances, at each date."""
        step, errors = self._transition, self._errors
        gaps, covariances = [np.array([one.start for one in self._factors]) - self._levels], [np.zeros((3, 3))]
        for _year in range(years):
            gaps.append(step @ gaps[-1])
            covariances.append(step @ covariances[-1] @ step.T + errors)
        return np.array(gaps) + self._levels, np.array(covariances)

    def log_prices(self, factors: Amounts, maturities: Amounts) -> Amounts:
        """Maturities by scenarios: ln E Π 1 / (1 + nominal short rate), to the second order in the errors.

        The one-year rate is the nominal short rate, and prices are log-linear between whole years.
        """
        years, step, errors = max(math.ceil(maturities.max()), 1), self._transition, self._errors
        levels, covariances = self._levels[:, None], self.moments(years)[1]
        slopes = np.array([1, 1, 0]) / (1 + self._levels)
        gaps, reach = factors - levels, np.zeros(3)
        logarithms = np.zeros((years + 1, factors.shape[1]))
        for year in range(years):
            convexity = (slopes**2 @ covariances[year].diagonal() + reach @ errors @ reach) / 2
            growth = np.maximum(1 + levels[:2] + gaps[:2], 1e-9)
            logarithms[year + 1] = logarithms[year] - np.log(growth[0] * growth[1]) + convexity
            gaps, reach = np.einsum("ij,jk->ik", step, gaps), slopes + reach @ step
        whole = np.minimum(maturities.astype(int), years - 1)
        part = (maturities - whole)[:, None]
        return np.asarray((1 - part) * logarithms[whole] + part * logarithms[whole + 1])


def _integral_variance(process: Reverting, times: Amounts) -> Amounts:
    speed = process.speed
    return np.asarray(
        (process.volatility / speed) ** 2 * (times - 2 * decayed(speed, times) + decayed(2 * speed, times))
    )


@dataclass(frozen=True)
class Vasicek:
    process: Reverting

    def paths(self, errors: Amounts, random: Random) -> Amounts:
        return self.process.paths(errors)

    def affine(self, years: Amounts, maturities: Amounts) -> tuple[Amounts, Amounts]:
        """A and B, where the price at these dates is exp(A - B × the factor)."""
        slope = decayed(self.process.speed, maturities)
        level = self.process.mean * (slope - maturities) + _integral_variance(self.process, maturities) / 2
        return level + 0 * years, slope

    def log_expected_exponential(self, multiple: float, years: Amounts) -> Amounts:
        return multiple * self.process.means(years) + multiple**2 * self.process.variances(years) / 2


@dataclass(frozen=True)
class HullWhite(Vasicek):
    """The factor starts at 0 and reverts to 0. The short rate adds to it what reproduces today's curve."""

    maturities: tuple[float, ...]
    rates: tuple[float, ...]

    def affine(self, years: Amounts, maturities: Amounts) -> tuple[Amounts, Amounts]:
        curve, ends = Curve(np.array(self.maturities), np.array(self.rates)), years + maturities
        own, until_end, until_start = (_integral_variance(self.process, one) for one in (maturities, ends, years))
        forward = np.log(curve.discount(ends) / curve.discount(years))
        return forward + (own - until_end + until_start) / 2, decayed(self.process.speed, maturities)


@dataclass(frozen=True)
class CoxIngersollRoss:
    process: SquareRoot

    def paths(self, errors: Amounts, random: Random) -> Amounts:
        errors[0] = self.process.start
        for year in range(1, len(errors)):
            errors[year] = self.process.next(errors[year - 1], 1.0, errors[year], random)
        return errors

    def affine(self, years: Amounts, maturities: Amounts) -> tuple[Amounts, Amounts]:
        speed = self.process.speed
        root = math.sqrt(speed**2 + 2 * self.process.volatility**2)
        spent = decayed(root, maturities)
        lost = (root - speed) * spent / 2
        level = self.process.freedom / 2 * ((speed - root) * maturities / 2 - np.log1p(-lost))
        return level + 0 * years, spent / (1 - lost)

    def log_expected_exponential(self, multiple: float, years: Amounts) -> Amounts:
        return self.process.log_expected_exponential(multiple, years)


OneFactor = Vasicek | HullWhite | CoxIngersollRoss
