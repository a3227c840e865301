"""Fits against scipy's optimiser and tests, and exposure curves against their published formulas."""

from math import exp, log

import numpy as np
import pytest
from scipy import optimize, stats

from app.engine.treaties.exposure import ExposureProfile, LimitFactors, Mbbefd, ProfileSeverity, Riebesell
from app.engine.treaties.fitting import Counts, estimate, fit_severity
from app.engine.treaties.laws import Frequency, GeneralisedPareto, LogNormal, Pareto, Weibull

TRUE = {
    "pareto": (Pareto(100.0, 1.8), lambda shape, _scale: stats.pareto(shape, scale=100)),
    "generalised_pareto": (
        GeneralisedPareto(100.0, 0.35, 80.0),
        lambda shape, scale: stats.genpareto(shape, 100, scale),
    ),
    "lognormal": (LogNormal(100.0, 0.9, 90.0), lambda shape, scale: stats.lognorm(shape, scale=scale)),
    "weibull": (Weibull(100.0, 0.8, 120.0), lambda shape, scale: stats.weibull_min(shape, scale=scale)),
}


def claims(law, count, seed=0):
    return law.draw(np.random.default_rng(seed), count)


@pytest.mark.parametrize("name", TRUE)
def test_the_fit_is_the_highest_truncated_likelihood_and_its_tests_are_scipys(name):
    law, peer = TRUE[name]
    amounts = claims(law, 300)

    def deviance(logarithms):
        tried = peer(*np.exp(logarithms))
        return len(amounts) * tried.logsf(100) - tried.logpdf(amounts).sum()

    best = optimize.minimize(deviance, np.log([law.shape, vars(law).get("scale", 1)]), method="Nelder-Mead")
    fit = fit_severity(name, tuple(amounts), 100.0)
    assert (fit.log_likelihood, fit.law.shape) == pytest.approx((-best.fun, exp(best.x[0])), abs=1e-3)
    uniform = 1 - fit.law.survival(amounts)
    darling = stats.goodness_of_fit(stats.uniform, uniform, known_params={"loc": 0, "scale": 1}, n_mc_samples=1)
    expected = {
        "chi_square": stats.chisquare(np.histogram(uniform, 10, (0, 1))[0]).statistic,
        "kolmogorov_smirnov": stats.kstest(uniform, "uniform").statistic * 300**0.5,
        "anderson_darling": darling.statistic,
    }
    assert {key: one.statistic for key, one in fit.tests.items()} == pytest.approx(expected)


@pytest.mark.parametrize("name", TRUE)
def test_known_parameters_are_recovered(name):
    law = TRUE[name][0]
    assert vars(estimate(name, claims(law, 40_000), 100.0)) == pytest.approx(vars(law), rel=0.06)


def test_p_values_follow_stephens_table_for_a_fitted_exponential():
    """The logarithm of a Pareto claim is exponential. Stephens (1974): 5 % at 1.34, where a known law needs 2.49."""
    tests = [fit_severity("pareto", tuple(claims(Pareto(1.0, 2.0), 40, seed)), 1.0).tests for seed in range(150)]
    statistics, chances = np.array([list(vars(one["anderson_darling"]).values()) for one in tests]).T
    assert (chances[statistics > 1.55] < 0.05).all()
    assert (chances[statistics < 1.15] > 0.05).all()
    assert 2 <= (chances < 0.05).sum() <= 15


def test_a_wrong_law_is_rejected():
    fit = fit_severity("pareto", tuple(claims(Weibull(100.0, 2.5, 300.0), 80)), 100.0)
    assert max(one.p_value for one in fit.tests.values()) < 0.01


@pytest.mark.parametrize(("contagion", "law"), [(0.3, "negative_binomial"), (-0.1, "binomial")])
def test_frequency_is_recovered_from_years_of_unequal_size(contagion, law):
    generator = np.random.default_rng(1)
    exposures = generator.uniform(0.4, 1.2, 4000)
    means = 5 * exposures
    drawn = (
        generator.poisson(means * generator.gamma(1 / 0.3, 0.3, 4000))
        if contagion > 0
        else generator.binomial(10, means / 10)
    )
    counts = Counts(drawn.astype(float), exposures)
    fitted = counts.fitted()
    assert (fitted[law].mean, fitted[law].contagion) == pytest.approx((5, contagion), rel=0.08)
    assert max(counts.dispersion_test.p_value, counts.chi_square(fitted["poisson"]).p_value) < 1e-6
    assert counts.chi_square(fitted[law]).p_value > 0.001


def test_with_equal_years_the_dispersion_is_the_papers():
    """Formula 1.12."""
    observed = np.array([1.0, 7, 2, 0, 9, 3, 4, 1])
    counts = Counts(observed, np.ones(8))
    assert counts.fitted()["negative_binomial"].dispersion == pytest.approx(observed.var(ddof=1) / observed.mean())
    assert counts.dispersion_test.p_value == pytest.approx(2 * stats.chisquare(observed).pvalue)
    assert counts.log_likelihood(Frequency(3.0)) == pytest.approx(stats.poisson(3).logpmf(observed).sum())


def bernegger(x, b, g):
    """Formula 3.3 of Bernegger (1997), with its special cases."""
    if g == 1:
        return x
    if b == 1:
        return log(1 + (g - 1) * x) / log(g)
    if b * g == 1:
        return (1 - b**x) / (1 - b)
    return log(((g - 1) * b + (1 - g * b) * b**x) / (1 - b)) / log(g * b)


@pytest.mark.parametrize("curve", [*map(Mbbefd.swiss_re, (0, 1.5, 2, 3, 4, 5)), Mbbefd(1.0, 9.0), Mbbefd(0.25, 4.0)])
def test_mbbefd(curve):
    shares, one = np.array([0, 0.01, 0.2, 0.6, 1]), np.array(1.0)
    assert curve.below(shares, one) == pytest.approx([bernegger(x, curve.b, curve.g) for x in shares])
    assert curve.slope(one, one) / curve.slope(0 * one, one) == pytest.approx(1 / curve.g)


def test_the_papers_increased_limit_example():
    """Cissoko, 1.2.1.2: 300,000 of a policy of 500,000 takes 2.1 / 2.5. A doubled limit costs Riebesell's loading."""
    table = LimitFactors((0, 1e5, 3e5, 5e5), (0, 1, 2.1, 2.5))
    assert ExposureProfile((5e5,), (1.0,), table).in_layer(0, 3e5) == pytest.approx([0.84])
    assert ExposureProfile((5e5, 2e5), (1.0, 1.0), table).in_layer(3e5, 9e5) == pytest.approx([0.16, 0])
    assert ExposureProfile((2e6,), (1.2,), Riebesell(0.2)).in_layer(1e6, 1e6) == pytest.approx([0.2])


@pytest.mark.parametrize(
    "curve",
    [
        Mbbefd.swiss_re(3),
        Mbbefd.swiss_re(0),
        Mbbefd(1.0, 9.0),
        Riebesell(0.2),
        LimitFactors((0, 1, 3, 8, 30), (0, 1, 1.5, 1.9, 2.2)),
    ],
)
def test_the_claims_of_a_profile_cost_what_its_curve_says(curve):
    profile = ExposureProfile((0.4, 2.5, 7.0, 19.0), (9.0, 3.0, 1.0, 0.5), curve)
    severity = ProfileSeverity(1.0, profile)
    amounts = claims(severity, 200_000)
    for deductible, limit in ((1, 1), (2, 3), (5, 99)):
        cost = profile.in_layer(deductible, limit).sum()
        assert severity.frequency.mean * severity.in_layer(deductible, limit) == pytest.approx(cost)
        assert severity.frequency.mean * np.clip(amounts - deductible, 0, limit).mean() == pytest.approx(cost, rel=0.02)
