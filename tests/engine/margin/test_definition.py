"""The risk margin of one triangle, against England's code, a separate calculation and plain nested simulation."""

from statistics import NormalDist

import numpy as np
import pytest

from app.closing.rules.rule_sets import load_rules
from app.engine.curves.curve import Curve, Discounting
from app.engine.margin.cost_of_capital import CostOfCapital
from app.engine.margin.simulated import lognormal_charge, readings, simulate_reserving
from app.engine.reserving.choices import Choices, Sampling
from app.engine.reserving.selection import reserve
from tests.triangles import CLEAN, outside, yearly

FLAT = Discounting(Curve.flat(0.03), 1)


def margins(triangle, count=200_000, rule_set="2019", seed=0, **choices):
    reserving, rules = reserve(triangle, Choices(**choices)), load_rules(rule_set)
    costs = frozenset([CostOfCapital.under(rules)])
    simulation = simulate_reserving(reserving, Sampling(count, seed), 0.995, FLAT, costs)
    return simulation, readings(reserving, simulation, FLAT, rules, {"standard": 0.3})


def test_taylor_ashe():
    simulation, found = margins(outside("outside/triangles/genins.csv"))
    at_risk = simulation.distribution.one_year.values_at_risk[0.995].value
    # England's code gives the first two exactly. The others are from a separate simulation.
    assert next(iter(simulation.margins.values())).best_estimates[0] == pytest.approx(17_381_602, rel=1e-7)
    assert found["proportional"].margin / at_risk == pytest.approx(0.1680662, rel=1e-6)
    simulated = (at_risk, found["yearly_var"].margin, found["full"].margin)
    assert simulated == pytest.approx((4_877_000, 811_000, 729_000), rel=0.015)
    assert found["standard"].margin == pytest.approx(0.3 * 17_381_602 * 0.1680662)


def test_employers_liability_against_a_separate_simulation():
    simulation, found = margins(outside("data/papers/employers_liability_paid.csv"))
    assert next(iter(simulation.margins.values())).best_estimates[0] == pytest.approx(118_203.6, abs=0.05)
    assert (found["yearly_var"].margin, found["full"].margin) == pytest.approx((6030, 5160), rel=0.015)


def test_against_plain_nested_simulation():
    """The Bayesian model on four columns: paths to the first year-end, and on each of them paths to the second."""
    rows = ((100, 190, 240, 255), (120, 260, 300, 345), (90, 150, 200, 205), (110, 240, 275), (130, 230), (105,))
    ratios = [np.log([row[step + 1] / row[step] for row in rows if len(row) > step + 1]) for step in range(3)]
    variances, random, v, cost = [one.var(ddof=1) for one in ratios], np.random.default_rng(0), 1 / 1.03, 0.06

    def spread(step, known):
        return variances[step] * (1 + 1 / (len(ratios[step]) + known))

    def drawn(step, known, mean, shape):
        """A link ratio from the posterior predictive, and the posterior mean that follows it."""
        logarithm = mean + np.sqrt(spread(step, known)) * random.standard_normal(shape)
        return np.exp(logarithm), mean + (logarithm - mean) / (len(ratios[step]) + known + 1)

    def growth(step, known, mean):
        return np.exp(mean + spread(step, known) / 2)

    def capital_and_margin(losses, later_margins):
        capital = (np.quantile(losses, 0.995, axis=-1, method="hazen") - losses.mean(axis=-1)) / (1 + cost * v)
        return capital, v * (cost * capital + later_margins.mean(axis=-1))

    # In the last year one log-normal step remains, whose quantile is known.
    last = np.exp(NormalDist().inv_cdf(0.995) * spread(2, 2) ** 0.5 - spread(2, 2) / 2) - 1
    outer, inner = 20_000, 1000
    (first, _), (second, mean_2), (third, mean_3) = (drawn(j, 0, ratios[j].mean(), (outer, 1)) for j in range(3))
    young, old, paid = 105 * first, 230 * second, 105 * (first - 1) + 230 * (second - 1) + 275 * (third - 1)
    scr_1, margin_1, scr_2 = [], [], []
    for part in np.split(np.arange(outer), 20):
        shape = (len(part), inner)
        (ratio, _), (other, mean) = drawn(1, 1, mean_2[part], shape), drawn(2, 1, mean_3[part], shape)
        ultimate = young[part] * ratio * growth(2, 2, mean)
        capital = v**0.5 * ultimate * last / (1 + cost * v)
        later = v**0.5 * (ultimate - young[part] * ratio) + v * cost * capital
        losses = v**0.5 * (young[part] * (ratio - 1) + old[part] * (other - 1)) + v * later
        for kept, found in zip((scr_1, margin_1), capital_and_margin(losses, v * cost * capital), strict=True):
            kept.extend(found)
        scr_2.append(capital.mean())
    to_3, to_4 = growth(1, 1, mean_2), growth(2, 1, mean_3)
    estimate = v**0.5 * (young * (to_3 - 1) + old * (to_4 - 1)) + v**1.5 * young * to_3 * (to_4 - 1)
    scr_0, margin_0 = capital_and_margin(
        (v**0.5 * paid + v * estimate)[:, 0] + v * np.array(margin_1), np.array(margin_1)
    )

    full = margins(yearly(*rows), model="bayesian")[1]["full"]
    # The best estimate is not the whole state, and what it leaves unexplained adds a little to the later SCRs.
    assert full.scr[1:] == pytest.approx([np.mean(scr_1), np.mean(scr_2)], rel=0.035)
    assert (full.scr[0], full.margin) == pytest.approx((scr_0, margin_0), rel=0.03)


def test_the_margin_is_the_cost_of_the_expected_scr_under_the_2027_taper():
    full = margins(CLEAN, 10_000, "2027")[1]["full"]
    years = np.arange(5)
    assert full.margin == pytest.approx(0.0475 * (0.96**years * full.scr / 1.03 ** (years + 1)).sum())


def test_the_monte_carlo_error_is_the_spread_between_seeds():
    runs = [margins(CLEAN, 10_000, seed=seed)[1]["full"] for seed in range(20)]
    spread = np.std([run.margin for run in runs], ddof=1)
    assert np.mean([run.error for run in runs]) == pytest.approx(spread, rel=0.4)


def test_a_triangle_with_no_variance_has_no_margin():
    found = margins(yearly((100, 200, 300), (50, 100, 150), (10, 20), (30,)), 1000)[1]
    assert found["full"].margin == pytest.approx(0, abs=1e-6)


def test_the_lognormal_charge_is_that_of_qis5():
    # QIS5's function of the standard deviation, at 10 %.
    assert lognormal_charge(0.1, 0.995) == pytest.approx(np.exp(2.575829 * np.log(1.01) ** 0.5) / 1.01**0.5 - 1)
