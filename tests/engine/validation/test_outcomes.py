"""The back-test, the influential ratios, the trials by simulation and the ranges."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from app.bundled import RESOURCES
from app.engine.reserving.choices import EXPOSURE_MODELS, STOCHASTIC_MODELS, Choices, Exposure, Sampling
from app.engine.reserving.distribution import Outcomes, yearly_losses
from app.engine.reserving.proposal.estimate import reserve_as_proposed
from app.engine.reserving.selection import reserve
from app.engine.reserving.simulation import simulate
from app.engine.validation.assumptions import link_ratios
from app.engine.validation.back_test import back_test, prediction_error
from app.engine.validation.influence import influential_ratios
from app.engine.validation.ranges import Doubts, Widening, calibrated_bounds, doubts_of, own_bounds
from app.engine.validation.stability import stability
from benchmarks import calibration, outcomes
from tests.reference import shared
from tests.triangles import CLEAN, PREMIUMS, changed, mack_triangle, monthly_triangle, random_triangle, yearly


def test_a_back_test_by_hand():
    """Without its latest diagonal, the triangle predicts three cells, each one step on."""
    triangle = yearly((100, 200, 260, 280, 290), (110, 230, 290, 315), (120, 230, 310), (130, 270), (140,))
    found = back_test(triangle, Choices(), 1, 0.05)
    assert found.observed == 25 + 80 + 140
    f1, f2, f3 = 660 / 330, 550 / 430, 280 / 260
    s1 = (100 * (2 - f1) ** 2 + 110 * (230 / 110 - f1) ** 2 + 120 * (230 / 120 - f1) ** 2) / 2
    s2 = 200 * (260 / 200 - f2) ** 2 + 230 * (290 / 230 - f2) ** 2
    s3 = min(s2**2 / s1, s1, s2)
    parts = np.array([s1 * (130 + 130**2 / 330), s2 * (230 + 230**2 / 430), s3 * (290 + 290**2 / 260)])
    freedom = round(parts.sum() ** 2 / (parts**2 / [2, 1, 1]).sum())
    one = found.predictions["chain_ladder"]
    assert one.amount == pytest.approx(130 * (f1 - 1) + 230 * (f2 - 1) + 290 * (f3 - 1))
    assert (one.range.low, one.range.high) == pytest.approx(
        stats.t.interval(0.9, freedom, one.amount, parts.sum() ** 0.5)
    )
    assert back_test(triangle, Choices(), 2, 0.05) is None


@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_the_error_of_every_future_cell_is_the_error_to_ultimate(model):
    fit = reserve(random_triangle(9), Choices(model=model)).fit
    assert prediction_error(fit, fit.triangle.ahead(9), np.full(9, 8))[0] == pytest.approx(fit.error.total)


@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_the_error_of_next_years_cells_is_that_of_their_simulation(model):
    reserving = reserve(random_triangle(9), Choices(model=model))
    triangle = reserving.triangle
    soon = triangle.ahead(9) & (triangle.payment_years(9) == 0)
    error = prediction_error(reserving.fit, soon, np.minimum(triangle.latest_period + 1, 8))[0]
    assert error == pytest.approx(simulate(reserving, Sampling(20_000)).payments[0].std(), rel=0.04)


def test_a_back_test_sees_nothing_of_the_hidden_years():
    triangle = mack_triangle(np.random.default_rng(2), 10)
    exposures = tuple(Exposure(origin, 5000, 0.8) for origin in triangle.origins)
    plain = back_test(triangle, Choices(exposures=exposures), 2, 0.05)
    hindsight = Choices(exposures=exposures, factors=((1, 9.0),), ultimates=(("2005", 1.0),), exclude=(("2008", 1),))
    shocked = back_test(changed(triangle, {(7, 2): 9000, (9, 0): 1}), hindsight, 2, 0.05)
    assert list(plain.predictions) == [*STOCHASTIC_MODELS, *EXPOSURE_MODELS]
    assert [one.range for one in shocked.predictions.values()] == [one.range for one in plain.predictions.values()]
    assert shocked.predictions["chain_ladder"].check.verdict == "rejected"
    earlier = back_test(triangle, Choices(exclude=(("2001", 1),)), 2, 0.05)
    assert earlier.predictions["chain_ladder"].amount != plain.predictions["chain_ladder"].amount


def test_a_year_of_a_monthly_triangle_is_twelve_diagonals():
    triangle = monthly_triangle(30)
    expected = sum(
        triangle.cumulative[row, min(29 - row, 17)] - triangle.cumulative[row, 17 - row] for row in range(18)
    )
    assert back_test(triangle, Choices(), 1, 0.05).observed == pytest.approx(expected)


@pytest.mark.parametrize("choices", [*(Choices(model=model) for model in STOCHASTIC_MODELS), Choices(tail=1.1)])
def test_the_influential_ratios_are_those_of_trying_every_one(choices):
    triangle = random_triangle(10, seed=4)
    reserving, links = reserve(triangle, choices), link_ratios(triangle, choices)
    changes = {}
    for row, step in np.argwhere(links.used):
        cell = (triangle.origins[row], int(step) + 1)
        changes[cell] = reserve(triangle, replace(choices, exclude=(cell,))).reserves.sum() - reserving.reserves.sum()
    found = {(one.origin, one.step): one.reserve_change for one in influential_ratios(reserving, links)}
    assert list(found) == sorted(changes, key=lambda cell: -abs(changes[cell]))[:10]
    assert found == pytest.approx({cell: changes[cell] for cell in found})


def trials(count, **choices):
    reported = []
    found = stability(reserve(CLEAN, Choices(**choices)), Sampling(count, seed=7), 6, 0.995, 1, reported.append)
    assert reported == sorted(reported)
    assert reported[-1] == 1
    return found


def test_a_trial_is_the_simulation_with_that_choice():
    found = trials(20_000)
    sample = simulate(reserve(CLEAN, Choices()), Sampling(20_000, seed=7, process="normal"))
    assert found.processes["normal"].one_year_value_at_risk == Outcomes(next(yearly_losses(sample))).value_at_risk(
        0.995
    )
    assert list(found.seeds) == [7, 8, 9, 10, 11, 12]
    assert found.own.deviation.value == pytest.approx(127.04, rel=0.03)  # Mack's error, by R ChainLadder
    assert found.spreads[-1] < found.spreads[0] / 2
    assert {one.verdict for one in found.checks.values()} == {"holds"}


def test_too_few_paths_and_a_distant_selection_are_rejected():
    few = trials(200)
    assert few.checks["convergence"].verdict == "rejected"
    assert few.needed >= 1000
    exposures = tuple(Exposure(origin, amount, 1.5) for origin, amount in PREMIUMS.items())
    scaling = trials(5000, model="bornhuetter_ferguson", exposures=exposures).checks["scaling"]
    assert (scaling.verdict, scaling.statistic > 0.5) == ("rejected", True)
    assert "process" not in trials(200, model="bayesian").checks


def test_the_ranges_by_hand():
    sigma = np.log(1.04) ** 0.5
    assert own_bounds(100, 20) == pytest.approx(stats.lognorm.interval(0.9, sigma, scale=100 / 1.04**0.5))
    assert own_bounds(-100, 20) == pytest.approx(stats.norm.interval(0.9, -100, 20))
    doubts = Doubts(*np.array([100, 20, 200, 24, 0, 500.0]))
    rule, none = Widening(error=1.5, shock=0.16, disagreement=1, skew=0, sparseness=2, lump=0.1), (100, 100)
    assert calibrated_bounds(doubts, rule, none) == pytest.approx(stats.norm.interval(0.9, 100, 50))
    assert calibrated_bounds(doubts, rule, (-5, 300)) == (-5, 300)
    width = 50 * stats.norm.ppf(0.95)
    lean = 0.5 * width**2 / (width + 100)
    assert calibrated_bounds(doubts, replace(rule, skew=0.5), none) == pytest.approx(
        100 + lean + np.array([-width, width])
    )
    above = 1.2 * width + 5
    assert calibrated_bounds(replace(doubts, empty=0.1), rule, none) == pytest.approx((-0.02 * above, 100 + above))
    assert calibrated_bounds(replace(doubts, error=200), rule, none)[0] == 0


def test_a_shared_shock_bears_on_all_that_remains_to_be_paid():
    """Factors of 2 and 1.5 leave 200 to pay next year, and 100 the year after."""
    proposed = reserve_as_proposed(yearly((100, 200, 300), (100, 200), (100,)), Choices())
    assert doubts_of(proposed).exposed == pytest.approx(np.hypot(300, 100))
    assert doubts_of(proposed).disagreement == pytest.approx(0)


@pytest.mark.parametrize("name", calibration.RULES)
def test_the_calibrated_range_holds_nine_real_outcomes_in_ten(name):
    """On a seventh of the triangles that it was fitted to. The benchmark leaves out companies and lines."""
    cases = outcomes.schedule_p(shared("outside/schedule_p/schedule_p_1988_1997.csv"), [outcomes.WHOLE])
    trials = calibration.trials_of(cases[::7], calibration.RULES[name])
    rule = tomllib.loads((RESOURCES / "validation/calibration.toml").read_text("utf-8"))[name]
    held = rule.pop("held")
    assert trials.inside(trials.own()).mean() < 0.75
    assert 0.88 <= held <= 0.92
    assert trials.inside(trials.calibrated(Widening(**rule))).mean() == pytest.approx(held, abs=0.06)
