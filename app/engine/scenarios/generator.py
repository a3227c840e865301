"""Drawing the scenarios (1.3). Inside, arrays hold dates by scenarios, so that each year is contiguous."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts
from app.engine.notices import Refusal
from app.engine.reserving.draws import Random
from app.engine.reserving.simulation import Progress
from app.engine.samples.correlations import correlation_factor
from app.engine.scenarios.model import ERRORS, EconomicModel, ScenarioCode
from app.engine.scenarios.rates import LONG_MATURITY, OneFactor

LARGEST_LOGARITHM = 200  # of a price or an index, whose square must not overflow
_WIDEST_PRODUCT = 4096  # scenarios; beyond it OpenBLAS starts threads


@dataclass(frozen=True, eq=False)
class EconomicPaths:
    """Each array holds scenarios by dates, from 0 (today) to `years`.

    A rate or a yield is the one at that date. Inflation, a return or a loss is that of the year which ends then. At
    date 0, inflation and property hold their starting values, and the others 0. `array.mean(axis=0)` is the expected
    path of the sample, and `moments.theory` gives the exact one.
    """

    model: EconomicModel
    inflation: Amounts
    real_short_rate: Amounts
    real_long_rate: Amounts
    short_rate: Amounts  # nominal, for one year
    long_rate: Amounts  # nominal: Ahlgrim's long factor, or the ten-year rate of the other models
    equity_excess: Amounts  # logarithmic, over the opening short rate
    equity_return: Amounts  # the sum of the next two
    equity_price_return: Amounts
    dividend_return: Amounts  # over the opening price
    dividend_yield: Amounts  # over the closing price
    property_return: Amounts
    credit_cycle: Amounts  # standard normal, and low in a bad year
    rate_factor: Amounts | None  # of a one-factor model

    @property
    def count(self) -> int:
        return len(self.inflation)

    @property
    def years(self) -> int:
        return int(self.inflation.shape[1]) - 1

    def between(self, first: int, last: int) -> "EconomicPaths":
        paths: dict[str, Any] = {
            name: one[first:last] for name, one in vars(self).items() if isinstance(one, np.ndarray)
        }
        return replace(self, **paths)

    def zero_coupon_prices(self, year: int, maturities: ArrayLike) -> Amounts:
        """Scenarios by maturities, which are counted from that date and may be fractions."""
        logarithms = self._log_prices(year, np.atleast_1d(np.asarray(maturities, dtype=float)))
        if logarithms.max() > LARGEST_LOGARITHM:
            raise Refusal(ScenarioCode.scenario_prices_explosive())
        return np.asarray(np.exp(logarithms))

    def zero_coupon_rates(self, year: int, maturities: ArrayLike) -> Amounts:
        """The same as annually compounded rates, for maturities above 0."""
        terms = np.atleast_1d(np.asarray(maturities, dtype=float))
        return np.asarray(np.expm1(-self._log_prices(year, terms) / terms))

    def _log_prices(self, year: int, maturities: Amounts) -> Amounts:
        if self.model.nominal and self.rate_factor is not None:
            level, slope = self.model.nominal.affine(np.array(float(year)), maturities)
            return np.asarray(level - np.outer(self.rate_factor[:, year], slope))
        factors = np.array([one[:, year] for one in (self.inflation, self.real_short_rate, self.real_long_rate)])
        return self.model.fisher.log_prices(factors, maturities).T

    def default_losses(self, step: int) -> Amounts:
        """For today's bonds of this credit quality step, 0 to 6: the share of the survivors lost, net of recoveries."""
        return from_year_one(self.model.credit.losses(step, self.credit_cycle.T[1:])).T


def from_year_one(values: Amounts) -> Amounts:
    """With zeros for date 0."""
    return np.concatenate([np.zeros_like(values[:1]), values])


def generate(
    model: EconomicModel, count: int, years: int, random: Random, progress: Progress = lambda _done: None
) -> EconomicPaths:
    """The same seed and count give the same early years whatever the horizon, and the same inflation whatever the
    models of rates and equities. Raises `Refusal` if the parameters let a rate fall to -100 %."""
    errors = draw_errors(model, count, years, random, lambda done: progress(done / 2))
    return project(model, errors, random, lambda done: progress((1 + done) / 2))


def draw_errors(model: EconomicModel, count: int, years: int, random: Random, progress: Progress) -> Amounts:
    """`ERRORS` and the credit cycle, by dates by scenarios: standard normal, and correlated within a year."""
    size, link = len(ERRORS), model.credit.equity_correlation
    mixing = np.zeros((size + 1, size + 1))
    mixing[:size, :size] = correlation_factor(np.array(model.correlations))
    mixing[size] = link * mixing[ERRORS.index("equity")]
    mixing[size, size] = math.sqrt(1 - link**2)
    errors, independent = np.empty((size + 1, years + 1, count)), np.empty((size + 1, count))
    errors[:, 0] = 0
    for year in range(1, years + 1):
        progress((year - 1) / years)
        random.standard_normal(out=independent)
        for first in range(0, count, _WIDEST_PRODUCT):
            some = slice(first, first + _WIDEST_PRODUCT)
            np.matmul(mixing, independent[:, some], out=errors[:, year, some])
    return errors


def project(model: EconomicModel, errors: Amounts, random: Random, progress: Progress) -> EconomicPaths:
    """Writes over `errors`."""
    for_rates, for_equity = random.spawn(2)
    inflation, property_return, real_long, real_short, excess, dividend_yield, cycle = errors
    short, long, total, price, dividend = np.empty((5, *inflation.shape))
    rate_factor = model.nominal.paths(_nominal_errors(model, errors), for_rates) if model.nominal else None
    model.inflation.paths(inflation)
    model.property_return.paths(property_return)
    refuse_total_loss(inflation=inflation, property=property_return)
    if model.nominal and rate_factor is not None:
        for nominal, real, maturity in ((short, real_short, 1.0), (long, real_long, LONG_MATURITY)):
            level, slope = growth_terms(model.nominal, len(inflation) - 1, maturity)
            for year, rise in enumerate(inflation):
                growth = np.exp(level[year] + slope * rate_factor[year])
                nominal[year], real[year] = growth - 1, growth / (1 + rise) - 1
    else:
        model.real_short.paths(real_short, model.real_long.paths(real_long))
        refuse_total_loss(real_long=real_long, real_short=real_short)
        for year, rise in enumerate(inflation):
            for nominal, real in ((short, real_short), (long, real_long)):
                np.multiply(1 + rise, real[year], out=nominal[year])
                nominal[year] += rise
    model.equity.paths(excess, for_equity, progress)
    np.exp(model.log_dividend_yield.paths(dividend_yield), out=dividend_yield)
    total[0] = price[0] = dividend[0] = 0
    for year in range(1, len(total)):
        growth = np.exp(excess[year])
        growth *= 1 + short[year - 1]
        np.subtract(growth, 1, out=total[year])
        growth /= 1 + dividend_yield[year]
        np.subtract(growth, 1, out=price[year])
        np.multiply(growth, dividend_yield[year], out=dividend[year])
    rates, equities = (real_short, real_long, short, long), (excess, total, price, dividend, dividend_yield)
    paths = (inflation, *rates, *equities, property_return, cycle)
    return EconomicPaths(model, *(one.T for one in paths), rate_factor=None if rate_factor is None else rate_factor.T)  # type: ignore[misc]


def growth_terms(model: OneFactor, years: int, maturity: float) -> tuple[Amounts, float]:
    """ln(1 + the rate at this maturity) is the first, at each date, plus the second times the factor."""
    level, slope = model.affine(np.arange(years + 1.0), np.array(maturity))
    return -level / maturity, float(slope) / maturity


def _nominal_errors(model: EconomicModel, errors: Amounts) -> Amounts:
    """A one-factor model takes the error of Ahlgrim's nominal short rate, and so keeps its link with inflation."""
    first, second = ERRORS.index("inflation"), ERRORS.index("real_short")
    inflation, real = model.inflation.error, model.real_short.error
    variance = inflation**2 + real**2 + 2 * model.correlations[first][second] * inflation * real
    if variance < 1e-12:
        return np.array(errors[second])
    return np.asarray(inflation / math.sqrt(variance) * errors[first] + real / math.sqrt(variance) * errors[second])


def refuse_total_loss(**paths: Amounts) -> None:
    for name, values in paths.items():
        if values.min() <= -1:
            raise Refusal(ScenarioCode.scenarios_below_total_loss(variable=name))
