"""Expected values are Cissoko's, by section, or closed forms."""

import numpy as np
import pytest
from scipy import integrate, stats

from app.engine.samples.diversification import TAIL_SHARES, DiversificationFunction, WorstFirst, clayton
from app.engine.samples.risk_measures import MEASURES, RiskMeasure, tail_value_at_risk, value_at_risk
from app.engine.treaties import capital
from app.engine.treaties.capital import RequiredReturn, TimeParameters, TracParameters, TreatyDevelopment

NORMAL = np.random.default_rng(0).permutation(stats.norm.ppf((np.arange(200_000) + 0.5) / 200_000))
MOTOR = capital.EXAMPLE_FACTORS["motor"]
PAPER = TracParameters(RequiredReturn(1_165_512 / 12_339_820))  # its cost of capital over its capital
AT_ONCE = TreatyDevelopment(np.array([1.0]), 1.0)
EXAMPLE = DiversificationFunction.of_concentration(capital.EXAMPLE_CONCENTRATION)


def older_capital(is_proportional, discounted, expected, deviation):
    return capital.older_capital(
        MOTOR, is_proportional, discounted_loss=discounted, expected_loss=expected, deviation=deviation
    )


def lognormal(mean, deviation):
    sigma = np.sqrt(np.log1p((deviation / mean) ** 2))
    return mean * np.exp(sigma * NORMAL - sigma**2 / 2)


def test_measures_of_a_normal_loss():
    quantile = stats.norm.ppf(0.99)
    tail = stats.norm.pdf(quantile) / 0.01
    expected = {"var": 10 + 2 * quantile, "xvar": 2 * quantile, "tvar": 10 + 2 * tail, "xtvar": 2 * tail}
    assert {name: RiskMeasure(name)(10 + 2 * NORMAL) for name in MEASURES} == pytest.approx(expected, rel=2e-4)


def test_a_tail_that_is_no_whole_number_of_simulations_takes_part_of_one():
    losses = np.array([3.0, 10, 0, 0, 7, 0, 0, 0, 0, 0])
    assert tail_value_at_risk(losses, 0.75) == pytest.approx((10 + 7 + 3 / 2) / 2.5)
    assert tail_value_at_risk(losses, 0.5) == pytest.approx(4)
    assert tail_value_at_risk(losses, 0.999) == pytest.approx(10)
    assert [value_at_risk(losses, level) for level in (0.7, 0.71, 0.9, 0.91)] == [0, 3, 7, 10]


def test_the_monte_carlo_error_is_that_of_theory():
    losses = np.random.default_rng(1).standard_normal(200_000)
    theory = np.sqrt(0.99 * 0.01 / len(losses)) / stats.norm.pdf(stats.norm.ppf(0.99))
    assert RiskMeasure("var").with_error(losses).error == pytest.approx(theory, rel=0.4)


def test_the_older_method_on_the_papers_two_treaties():
    assert older_capital(True, 30_849_550, 0, 0) == pytest.approx(12_339_820)
    # 4.1.3.2 prints 1,236,223, which its own inputs do not give.
    assert older_capital(False, 1_012_658, 1_065_956, 915_269) == pytest.approx(1_234_698, abs=1)


@pytest.mark.parametrize(("loss", "deviation", "expected"), [(100, 1, 109), (100, 1000, 255), (0, 0, 0)])
def test_the_older_method_keeps_its_bounds(loss, deviation, expected):
    assert older_capital(False, loss, loss, deviation) == pytest.approx(expected)


def test_the_papers_quota_share_falls_to_the_minimum_capital():
    results = 37_884_376 - lognormal(30_849_550, 2_499_236)
    found = capital.trac(results, 37_884_376, AT_ONCE, EXAMPLE, PAPER)
    assert found.before_minimum < found.capital == pytest.approx(3_788_438, abs=1)
    assert found.capital * PAPER.required.cost_of_capital == pytest.approx(357_823, abs=1)


def test_the_time_adjustment_explains_the_papers_three_patterns():
    """5.2.2.2: one loss distribution. Its time factors are printed to three digits."""
    printed = {1.14: 1_070_472, 1.61: 1_448_295, 2.94: 2_391_495}
    before = [amount / capital.time_adjustment(factor, PAPER.required) for factor, amount in printed.items()]
    assert before == pytest.approx([before[2]] * 3, rel=0.004)


@pytest.mark.parametrize(("deviation", "printed"), [(50, 51), (75, 82), (100, 116), (125, 153), (150, 192)])
def test_the_example_concentration_fits_the_papers_quota_shares(deviation, printed):
    diversified = WorstFirst(lognormal(350, deviation)).weighted(EXAMPLE)
    found = 0.75 * capital.time_adjustment(1.13, RequiredReturn(0.1064)) * diversified
    assert found == pytest.approx(printed, rel=0.04)


def test_the_time_factor_by_hand():
    development = TreatyDevelopment(np.array([0.6, 0.9, 1.0]), 3.0, np.array([0.02, 0.03]))
    terms = [0.6**0.7 * 0.85 + 0.15, (0.3**0.7 * 0.85 + 0.4 * 0.15) / 1.02, (0.1**0.7 * 0.85 + 0.1 * 0.15) / 1.03**2]
    assert capital.time_factor(development, 0.7, 0.15) == pytest.approx(sum(terms))
    expected = terms[0] + terms[1] / 0.4**0.5 + terms[2] / 0.1**0.5
    assert capital.time_factor(development, 0.7, 0.15, going_concern=0.5) == pytest.approx(expected)
    assert [TimeParameters().exponent_for(years) for years in (1.9, 2, 4)] == [0.61, 0.70, 0.76]


@pytest.mark.parametrize("known", [[1.0], [1.0, 1.0, 1.0], []])
def test_a_loss_known_within_the_year_has_a_time_factor_of_one(known):
    assert capital.time_factor(TreatyDevelopment(np.array(known), 1.0, 0.05), 0.61, 0.15, 0.5) == pytest.approx(1)


def test_a_pattern_that_overshoots_still_holds_capital():
    overshooting, rising = (TreatyDevelopment(np.array(known), 1.0) for known in ([1.2, 0.9, 1.0], [0.75, 0.9375, 1.0]))
    assert capital.time_factor(overshooting, 0.7, 0.15) == pytest.approx(capital.time_factor(rising, 0.7, 0.15))


def test_trac_by_hand_with_tax_and_currency():
    required = RequiredReturn(0.07, 0.02, 0.25, treaty_rate=0.05)
    undiversified = DiversificationFunction(np.array([0, 0.01, 1]), np.array([0.0, 1, 1]))
    found = capital.trac(5 + 100 * NORMAL, 0, AT_ONCE, undiversified, TracParameters(required))
    assert (required.cost_of_capital, required.hurdle) == pytest.approx((0.1, 0.14))
    assert found.capital == pytest.approx(0.75 / 1.14 * 266.52 * 1.4, rel=2e-4)
    assert found.stand_alone == pytest.approx(found.diversified)
    assert RequiredReturn(0.07, 0.02, 0.25, treaty_rate=0.01).currency_adjustment == 1


def test_a_heavy_tail_raises_the_jump():
    parameters = TimeParameters(gradual_share=0.0)
    assert parameters.jump(NORMAL) == pytest.approx(1 - 1.28155 / 2.66521, rel=1e-3)
    assert parameters.jump(np.zeros(100)) == 0.15


def test_the_function_weights_quantiles_as_its_integral_does():
    expected = integrate.quad(lambda u: stats.norm.isf(u) * 150 / (1 + 150 * u) / np.log(151), 0, 1, points=[0.01])[0]
    ordered = WorstFirst(NORMAL)
    assert ordered.diversified(EXAMPLE) == pytest.approx(expected, rel=5e-4)
    assert 0.96 * expected < ordered.weighted(EXAMPLE) < expected
    assert ordered.concentration_for(ordered.weighted(EXAMPLE)) == pytest.approx(150)
    assert ordered.concentration_for(-1) is None
    assert ordered.diversified(DiversificationFunction.of_concentration(0)) == pytest.approx(0, abs=1e-9)


def test_the_weighted_tvar_is_a_weighted_sum_of_tvars():
    losses, weights = lognormal(1, 2), EXAMPLE.tail_weights
    tails = [RiskMeasure("xtvar", 1 - share)(losses) for share in TAIL_SHARES]
    assert weights.sum() == pytest.approx(1)
    assert (weights > 0).all()
    assert WorstFirst(losses).weighted(EXAMPLE) == pytest.approx(weights @ tails)


def test_a_treaty_within_a_segment_lies_between_independence_and_the_segment():
    segment, shares = DiversificationFunction.of_copula(1.0), np.array([0.001, 0.01, 0.1, 0.5])
    assert segment(shares) == pytest.approx((1 / shares + 100 - 1) ** -1 / 0.01, rel=1e-3)
    assert segment.within(0)(shares) == pytest.approx(shares)
    assert segment.within(500)(shares) == pytest.approx(segment(shares), rel=5e-3)
    assert clayton(0, 0, 2.0) == 0

    def integrand(v):
        return (0.1**-2 + v**-2 - 1) ** -1.5 * v**-3 * (1 / v + 99) ** -2 * v**-2 / 0.01

    assert segment.within(2)(0.1) == pytest.approx(integrate.quad(integrand, 0, 1, points=[0.01])[0], rel=1e-3)
