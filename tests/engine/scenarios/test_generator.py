"""Every model against theory. Simulations are allowed four standard errors."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import integrate, stats

from app.engine.curves.curve import Curve
from app.engine.notices import Refusal
from app.engine.scenarios.equity import Hardy, Heston, Merton
from app.engine.scenarios.generator import from_year_one, generate
from app.engine.scenarios.moments import initial_rates, loss_name, theory
from app.engine.scenarios.processes import Reverting, SquareRoot
from app.engine.scenarios.summary import PATHS, InflationPaths, Run, summarise
from tests.studies.scenarios.closings import CURVE, drawn, model_of

RATES = ("ahlgrim", "vasicek", "cox_ingersoll_ross", "hull_white")
EQUITIES = ("black_scholes", "merton", "heston", "hardy")


def assert_mean(sample, expected):
    assert abs(sample.mean() - expected) < 4 * sample.std() / math.sqrt(len(sample)) + 1e-12


def assert_moments(sample, mean, deviation):
    assert_mean(sample, mean)
    assert_mean((sample - mean) ** 2, deviation**2)


def test_the_papers_inflation_in_year_10():
    """0.051 - 0.036 exp(-2.61), and 0.026 √((1 - exp(-5.22)) / 0.522)."""
    inflation = theory(model_of(), 10)["inflation"]
    assert (inflation.mean[10], inflation.deviation[10]) == pytest.approx((0.04835, 0.03589), abs=5e-6)


def test_the_paths_obey_the_papers_equations_with_its_correlations():
    paths = drawn(model_of(), 20_000, 5)

    def errors(values, speed, target, volatility):
        kept = math.exp(-speed)
        size = volatility * math.sqrt((1 - kept**2) / (2 * speed))
        return ((values[:, 1:] - kept * values[:, :-1] - (1 - kept) * target) / size).ravel()

    found = [
        errors(paths.inflation, 0.261, 0.051, 0.026),
        errors(paths.property_return, 0.152, 0.094, 0.037),
        errors(paths.real_long_rate, 0.451, 0.029, 0.023),
        errors(paths.real_short_rate, 0.397, paths.real_long_rate[:, :-1], 0.024),
        (np.log((1 + paths.equity_return[:, 1:]) / (1 + paths.short_rate[:, :-1])).ravel() - 0.033) / 0.175 + 0.0875,
    ]
    printed = [0.202, -0.858, -0.651, -0.324, -0.321, -0.269, 0.103, 0.802, 0.176, 0.112]
    assert np.corrcoef(found)[np.triu_indices(5, 1)] == pytest.approx(printed, abs=0.012)
    for one in found:
        assert_moments(one, 0, 1)
    assert np.allclose(1 + paths.short_rate, (1 + paths.inflation) * (1 + paths.real_short_rate))
    assert np.allclose(1 + paths.long_rate, (1 + paths.inflation) * (1 + paths.real_long_rate))
    assert np.allclose(paths.equity_return, paths.equity_price_return + paths.dividend_return)
    assert np.allclose((paths.dividend_return / (1 + paths.equity_price_return))[:, 1:], paths.dividend_yield[:, 1:])


@pytest.mark.parametrize(("rates", "equities"), list(zip(RATES, EQUITIES, strict=True)))
def test_every_variable_has_its_exact_moments(rates, equities):
    model = model_of(rate_model=rates, equity_model=equities, heston__start=0.3)
    paths, exact = drawn(model, 60_000, 8), theory(model, 8)
    losses = {loss_name(step): paths.default_losses(step) for step in range(7)}
    assert len(exact) >= 14
    for name, moments in exact.items():
        values = losses[name] if name in losses else getattr(paths, name)
        for year in (0, 1, 2, 8):
            assert_mean(values[:, year], moments.mean[year])
            # The losses of the best ratings are too skewed for the standard error of their variance.
            if name not in ("equity_return", *map(loss_name, range(3))):
                assert_moments(values[:, year], moments.mean[year], moments.deviation[year])


def excess_returns(equity, count=200_000):
    random = np.random.default_rng(1)
    return equity.paths(random.standard_normal((2, count)), random, lambda _done: None)[1]


def test_merton_has_the_cumulants_of_a_compound_poisson_sum():
    found = excess_returns(Merton(0.03, 0.1, 0.7, -0.2, 0.15))
    centred = found - (0.03 - 0.005 - 0.7 * (math.exp(-0.2 + 0.15**2 / 2) - 1) + 0.7 * -0.2)
    assert_moments(centred, 0, math.sqrt(0.01 + 0.7 * (0.04 + 0.0225)))
    assert_mean(centred**3, 0.7 * (-0.008 + 3 * -0.2 * 0.0225))
    assert_mean(np.exp(found), math.exp(0.03))


@pytest.mark.parametrize("shape", [(0.3, 2, 0.3, -0.6), (0.1, 0.5, 1, -0.9), (0.5, 10, 0.01, -1), (0.17, 10, 1, -1)])
def test_heston_has_its_characteristic_function(shape):
    """From its Riccati equations, solved numerically. The second and last cases break Feller's condition."""
    start, speed, spread, link = shape
    model = Heston(0.03, 0.17, *shape)

    def transform(power):
        def slopes(_time, state):
            loading = (power**2 - power) / 2 + (link * spread * power - speed) * state[1] + (spread * state[1]) ** 2 / 2
            return [speed * 0.17**2 * state[1], loading]

        level, loading = integrate.solve_ivp(slopes, (0, 1), [0j, 0j], rtol=1e-10, atol=1e-13).y[:, -1]
        return 0.03 * power + level + loading * start**2

    found = excess_returns(model, 100_000)
    for frequency in (1, 4, 10):
        assert_mean(np.cos(frequency * found), np.exp(transform(1j * frequency)).real)
        assert_mean(np.sin(frequency * found), np.exp(transform(1j * frequency)).imag)
    assert_mean(np.exp(found), math.exp(0.03))
    small = transform(0.01j)
    assert model.moments(1) == pytest.approx((small.imag / 0.01, -2 * small.real / 0.01**2), abs=1e-5)


def test_hardy_is_the_mixture_over_its_4096_sequences_of_months():
    model, chain = Hardy(0.1, 0.12, -0.2, 0.3, 0.05, 0.2), np.array([[0.95, 0.05], [0.2, 0.8]])
    regimes = np.array(list(product((0, 1), repeat=12)))
    chances = np.array([0.8, 0.2])[regimes[:, 0]] * chain[regimes[:, :-1], regimes[:, 1:]].prod(axis=1)
    variances = np.array([0.12**2, 0.3**2])[regimes].mean(axis=1)
    means = np.array([0.1, -0.2])[regimes].mean(axis=1) - variances / 2
    mean = chances @ means
    assert model.moments(1) == pytest.approx((mean, chances @ (variances + means**2) - mean**2))
    assert model.growth == pytest.approx(chances @ np.exp(means + variances / 2))
    found = excess_returns(model)
    for loss in (-0.6, -0.3, 0, 0.3):
        assert_mean(found < loss, chances @ stats.norm.cdf(loss, means, np.sqrt(variances)))


@pytest.mark.parametrize("volatility", [0.05, 0.3])
def test_the_square_root_process_is_a_non_central_chi_square(volatility):
    """With 16 degrees of freedom, then with 0.44."""
    random, scale = np.random.default_rng(2), volatility**2 * (1 - math.exp(-0.2)) / 0.8
    errors = random.standard_normal(50_000)
    found = SquareRoot(0.2, 0.05, volatility, 0.03).next(np.full(50_000, 0.03), 1, errors, random)
    law = stats.ncx2(0.04 / volatility**2, 0.03 * math.exp(-0.2) / scale, scale=scale)
    assert stats.kstest(found, law.cdf).pvalue > 0.01
    assert np.corrcoef(found, errors)[0, 1] > 0.2


def test_ahlgrims_zero_coupon_is_the_expected_discount_factor():
    model = model_of()
    paths = drawn(model, 100_000, 20)
    discounts = np.cumprod(1 / (1 + paths.short_rate), axis=1)
    today = paths.zero_coupon_prices(0, [1, 2, 5, 20])[0]
    for maturity, price in zip((1, 2, 5, 20), today, strict=True):
        assert_mean(discounts[:, maturity - 1], price)
    assert_mean(discounts[:, 4] * paths.zero_coupon_prices(5, 15)[:, 0], today[-1])
    assert np.allclose(paths.zero_coupon_rates(7, [0.5, 1]).T, paths.short_rate[:, 7])
    assert initial_rates(model, np.array([20.0])) == pytest.approx(today[-1] ** (-1 / 20) - 1)


@pytest.mark.parametrize("name", ["vasicek", "cox_ingersoll_ross"])
def test_one_factor_prices_solve_their_differential_equations(name):
    model = model_of(rate_model=name)
    process, is_root = model.nominal.process, name != "vasicek"

    def slopes(_time, state):
        spread = (process.volatility * state[1]) ** 2 / 2
        level = -process.speed * process.mean * state[1] + spread * (not is_root)
        return [level, 1 - process.speed * state[1] - spread * is_root]

    terms = [0.25, 1, 10, 150]
    level, slope = integrate.solve_ivp(slopes, (0, 150), [0, 0], t_eval=terms, rtol=1e-11, atol=1e-13).y
    paths = drawn(model, 50, 3)
    assert np.allclose(paths.zero_coupon_prices(3, terms), np.exp(level - np.outer(paths.rate_factor[:, 3], slope)))
    assert np.allclose(paths.zero_coupon_rates(3, [1, 10]).T, [paths.short_rate[:, 3], paths.long_rate[:, 3]])
    # The error is that of Ahlgrim's nominal rate: (0.0229 - 0.651 × 0.0199) / 0.0181.
    # It drives 87 % of the variance of the square root process, whose chi-square has a part of its own.
    paths = drawn(model, 20_000, 1)
    assert np.corrcoef(paths.short_rate[:, 1], paths.inflation[:, 1])[0, 1] == pytest.approx(
        0.51 if is_root else 0.55, abs=0.025
    )


def test_hull_white_reproduces_the_curve_and_has_no_arbitrage():
    curve = Curve(*np.array([list(point.values()) for point in CURVE]).T)
    paths = drawn(model_of(rate_model="hull_white", hull_white__volatility=0.02), 100_000, 10)
    terms = [0.5, 1, 7, 30, 100]
    assert paths.zero_coupon_rates(0, terms)[0] == pytest.approx(curve.spot(terms), abs=1e-13)
    # Under the ten-year forward measure the factor is shifted by a known amount (Brigo and Mercurio, 3.41),
    # and each price in ten years has today's forward price as its mean.
    shifted = replace(paths, rate_factor=paths.rate_factor - 0.02**2 / 2 * ((1 - math.exp(-1)) / 0.1) ** 2)
    for term in (1, 20):
        assert_mean(shifted.zero_coupon_prices(10, term)[:, 0], curve.discount(10 + term) / curve.discount(10))


def test_defaults_follow_the_published_table_and_vasiceks_quantile():
    paths = drawn(model_of(), 100_000, 10)
    rates = from_year_one(paths.model.credit.default_rates(4, paths.credit_cycle.T[1:])).T
    for year, printed in ((1, 0.0126), (5, 0.1117), (7, 0.1544), (10, 0.2101)):
        assert_mean(1 - np.prod(1 - rates[:, : year + 1], axis=1), printed)
    worst = stats.norm.cdf((stats.norm.ppf(0.0126) + 0.2**0.5 * stats.norm.ppf(0.995)) / 0.8**0.5)
    assert_mean(rates[:, 1] > worst, 0.005)
    recoveries = 1 - paths.default_losses(4)[:, 1] / rates[:, 1]
    assert_mean(recoveries, 0.361)
    assert stats.spearmanr(recoveries, rates[:, 1]).statistic == pytest.approx(-1)
    assert np.corrcoef(paths.credit_cycle[:, 1], paths.equity_excess[:, 1])[0, 1] == pytest.approx(0.5, abs=0.01)
    assert not paths.default_losses(0)[:, :4].any()


def test_a_seed_keeps_its_early_years_and_its_inflation_whatever_the_horizon_and_the_models():
    short, long = (drawn(model_of(rate_model="cox_ingersoll_ross", equity_model="hardy"), 5000, n) for n in (3, 6))
    assert all(np.array_equal(getattr(short, name), getattr(long, name)[:, :4]) for name in PATHS)
    assert np.array_equal(drawn(model_of(), 5000, 6).inflation, long.inflation)
    fed = InflationPaths(Run(model_of(), 5000, 1, 0)).rates(None, 4000, 6)
    assert np.array_equal(fed, long.inflation[:4000, 1:].T)


def test_the_summary_is_that_of_the_paths():
    run = Run(model_of(equity_model="merton"), 500, 4, 7)
    summary, paths = summarise(run, lambda _done: None), run.scenarios()
    levels = (0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995)
    index = np.cumprod(1 + paths.inflation, axis=1) / 1.015
    for name, values in (("equity_return", paths.equity_return), ("price_index", index)):
        found = summary.variables[name]
        assert np.allclose(found.fan, np.quantile(values, levels, axis=0))
        assert np.allclose([found.mean, found.deviation], [values.mean(axis=0), values.std(axis=0, ddof=1)])


def test_a_rate_that_falls_to_minus_100_percent_is_refused_and_progress_can_cancel():
    with pytest.raises(Refusal, match="below_total_loss"):
        drawn(replace(model_of(), inflation=Reverting(0.001, 0, 0.1, 0)), 1000, 50)
    with pytest.raises(ZeroDivisionError):
        generate(model_of(), 100, 30, np.random.default_rng(0), lambda done: 1 / (done < 0.2))
