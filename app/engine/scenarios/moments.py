"""The exact mean and standard deviation of each variable at each date, without simulation."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.scenarios.credit import RATINGS
from app.engine.scenarios.generator import from_year_one, growth_terms
from app.engine.scenarios.model import EconomicModel
from app.engine.scenarios.rates import LONG_MATURITY, OneFactor


@dataclass(frozen=True, eq=False)
class Moments:
    """From date 0. NaN where there is no closed form."""

    mean: Amounts
    deviation: Amounts


def _moments(means: Amounts, variances: Amounts) -> Moments:
    return Moments(means, np.sqrt(np.maximum(variances, 0)))


def loss_name(step: int) -> str:
    return f"default_loss.{RATINGS[step].lower()}"


def theory(model: EconomicModel, years: int) -> dict[str, Moments]:
    """By the names of the arrays of `Scenarios`, and `loss_name`. Those that have no closed form are left out."""
    dates = np.arange(years + 1.0)
    found = {
        name: _moments(process.means(dates), process.variances(dates))
        for name, process in (("inflation", model.inflation), ("property_return", model.property_return))
    }
    if model.nominal:
        found["short_rate"] = _one_factor(model.nominal, years, 1.0)
        found["long_rate"] = _one_factor(model.nominal, years, LONG_MATURITY)
    else:
        means, covariances = model.fisher.moments(years)
        for index, name in ((1, "short_rate"), (2, "long_rate")):
            found[f"real_{name}"] = _moments(means[:, index], covariances[:, index, index])
            found[name] = _compounded(means, covariances, index)
    excess = from_year_one(np.array([model.equity.moments(year) for year in range(1, years + 1)]))
    found["equity_excess"] = _moments(*excess.T)
    total = from_year_one((1 + found["short_rate"].mean[:-1]) * model.equity.growth - 1)
    found["equity_return"] = Moments(total, np.full(years + 1, np.nan))
    spread = model.log_dividend_yield.variances(dates)
    yields = np.exp(model.log_dividend_yield.means(dates) + spread / 2)
    found["dividend_yield"] = _moments(yields, yields**2 * np.expm1(spread))
    for step in range(len(RATINGS)):
        found[loss_name(step)] = _moments(*map(from_year_one, model.credit.loss_moments(step, years)))
    return found


def initial_rates(model: EconomicModel, maturities: Amounts) -> Amounts:
    """Today's zero-coupon rates, annually compounded."""
    if model.nominal:
        level, slope = model.nominal.affine(np.array(0.0), maturities)
        return np.asarray(np.expm1((slope * model.nominal.process.start - level) / maturities))
    today = np.array([[one.start] for one in (model.inflation, model.real_short, model.real_long)])
    return np.asarray(np.expm1(-model.fisher.log_prices(today, maturities)[:, 0] / maturities))


def _compounded(means: Amounts, covariances: Amounts, index: int) -> Moments:
    """Of (1 + inflation) × (1 + a real rate) - 1, a product of two normals."""
    prices, real = 1 + means[:, 0], 1 + means[:, index]
    of_prices, of_real, joint = covariances[:, 0, 0], covariances[:, index, index], covariances[:, 0, index]
    linear = prices**2 * of_real + real**2 * of_prices + 2 * prices * real * joint
    return _moments(prices * real + joint - 1, linear + of_prices * of_real + joint**2)


def _one_factor(model: OneFactor, years: int, maturity: float) -> Moments:
    level, slope = growth_terms(model, years, maturity)
    first, second = (model.log_expected_exponential(power * slope, np.arange(years + 1.0)) for power in (1, 2))
    growth = np.exp(level + first)
    return _moments(growth - 1, growth**2 * np.expm1(second - 2 * first))
