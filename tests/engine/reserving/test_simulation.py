"""Simulations against the models' own formulas, and against runs of other people's code."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from app.engine.curves.curve import Curve, Discounting
from app.engine.margin.simulated import simulate_reserving
from app.engine.notices import Refusal
from app.engine.reserving.choices import STOCHASTIC_MODELS, Choices, Sampling
from app.engine.reserving.distribution import Outcomes
from app.engine.reserving.selection import reserve
from app.engine.reserving.simulation import simulate
from app.engine.reserving.simulation_plan import Plan
from tests.triangles import CLEAN, changed, monthly_triangle, outside, random_triangle

FLAT = Discounting(Curve.flat(0.03), 1)
VARIANTS = {
    "plain": (CLEAN, {}),
    "tail": (CLEAN, {"tail": 1.1, "tail_years": 3}),
    "choices": (CLEAN, {"exclude": (("2022", 2),), "factors": ((1, 2.4),), "latest_years": 4}),
    "hole": (changed(CLEAN, {(1, 1): np.nan}), {}),
    "behind": (changed(CLEAN, {(2, 3): np.nan}), {}),
    "monthly": (monthly_triangle(30), {}),
}


def distribution(reserving, count=40_000, **sampling):
    return simulate_reserving(reserving, Sampling(count, **sampling), 0.995).distribution


def near(simulated, expected, bias=0.0):
    """Within four Monte Carlo errors, and what a linear formula leaves out."""
    return abs(simulated.value - expected) <= 4 * simulated.error + bias * abs(expected)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_each_model_simulates_its_own_mean_and_errors(model, variant):
    triangle, choices = VARIANTS[variant]
    reserving = reserve(triangle, Choices(model=model, **choices))
    found = distribution(reserving, 20_000, scaling="none")
    assert near(found.mean, reserving.fit.statistics.get("predictive_reserve", reserving.reserves.sum()), 0.001)
    assert near(found.ultimate.deviation, reserving.error.total, 0.01)
    assert near(found.one_year.deviation, reserving.error.one_year, 0.01)
    assert all(near(*pair, 0.02) for pair in zip(found.yearly_deviations, reserving.error.by_year, strict=False))


@pytest.mark.parametrize("process", ["gamma", "lognormal", "normal"])
@pytest.mark.parametrize("average", ["volume", "simple", "regression"])
def test_every_average_and_process_keeps_macks_moments(average, process):
    reserving = reserve(CLEAN, Choices(average=average))
    found = distribution(reserving, process=process)
    assert near(found.mean, reserving.reserves.sum())
    assert near(found.ultimate.deviation, reserving.error.total)
    assert near(found.one_year.deviation, reserving.error.one_year)
    assert np.abs(found.correlations - np.eye(5)).max() < 0.02


def test_taylor_ashe_against_england_verrall_wuthrich_and_r():
    triangle = outside("outside/triangles/genins.csv")
    found = distribution(reserve(triangle, Choices()), 100_000)
    # England, Verrall and Wüthrich 2019, table 4, as quoted in expected.json.
    assert near(found.ultimate.deviation, 2_448_700)
    assert near(found.one_year.deviation, 1_778_428)
    # R ChainLadder 0.2.21, 100,000 simulations. It scales its residuals a little differently.
    found = distribution(reserve(triangle, Choices(model="odp")), 100_000)
    assert near(found.mean, 18_868_859, 0.002)
    assert near(found.ultimate.deviation, 3_003_361, 0.01)
    assert near(found.one_year.deviation, 2_418_983, 0.02)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_totals_alone_have_the_distribution_of_whole_paths(model, variant):
    triangle, choices = VARIANTS[variant]
    reserving = reserve(triangle, Choices(model=model, **choices))
    whole, totals = (distribution(reserving, 20_000, yearly=yearly, seed=yearly) for yearly in (True, False))
    assert near(totals.mean, whole.mean.value, 0.002)
    assert near(totals.ultimate.deviation, whole.ultimate.deviation.value, 0.015)


@pytest.mark.parametrize("average", ["volume", "simple", "regression"])
def test_reserving_again_is_the_chain_ladder_on_the_longer_triangle(average):
    reserving = reserve(CLEAN, Choices(average=average, exclude=(("2021", 2),)))
    plan, random = Plan(reserving, Sampling(128), None), np.random.default_rng(0)
    paths, (moves, date) = plan.start(random, 128), plan.calendar[0]
    for rows, steps, _prices in moves:
        paths.advance(rows, steps, True)
    again = np.einsum("kis,is->s", *plan.outlook(paths, date))
    for path in range(5):
        longer = changed(CLEAN, {(row, 6 - row): paths.cumulative[row, path] for row in range(1, 6)})
        assert again[path] == pytest.approx(reserve(longer, reserving.choices).reserves.sum(), rel=1e-6)


@pytest.mark.parametrize("yearly", [True, False])
@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_a_seed_gives_the_same_paths_on_any_number_of_threads(model, yearly):
    reserving, sampling = reserve(CLEAN, Choices(model=model)), Sampling(30_001, seed=0, yearly=yearly)
    first, *others = (simulate(reserving, sampling, FLAT, threads) for threads in (1, 2, 7))
    for other in others:
        for name in ("totals", "payments", "reserves", "best_estimates", "origin_means", "origin_deviations"):
            assert np.array_equal(getattr(first, name), getattr(other, name))
    assert len(np.unique(first.totals)) > 25_000
    assert not np.array_equal(first.totals, simulate(reserving, replace(sampling, seed=1)).totals)


@pytest.mark.parametrize("basis", ["paid", "incurred"])
def test_payments_add_up_to_the_totals_and_follow_the_expected_ones(basis):
    incurred = replace(CLEAN, cumulative=CLEAN.cumulative * np.array([2, 1.4, 1.2, 1.1, 1.08, 1.05]))
    reserving = reserve(CLEAN, Choices(future_inflation=0.05), incurred if basis == "incurred" else None)
    sample = simulate(reserving, Sampling(20_000), FLAT)
    assert sample.payments.sum(axis=0) == pytest.approx(sample.totals, rel=1e-5)
    assert sample.payments.mean(axis=1) == pytest.approx(reserving.payments, rel=0.005)
    expected = replace(FLAT, years=len(reserving.payments)).values(reserving.payments)
    assert sample.best_estimates.mean(axis=1) == pytest.approx(expected, rel=0.005)


def test_scaling_to_a_selected_reserve():
    plain = reserve(CLEAN, Choices())
    doubled = reserve(
        CLEAN, Choices(ultimates=tuple(zip(CLEAN.origins, CLEAN.latest + 2 * plain.reserves, strict=True)))
    )
    own = simulate(plain, Sampling(5000)).totals
    for scaling, centre, spread in ((None, 2, 1), ("additive", 2, 1), ("multiplicative", 2, 2), ("none", 1, 1)):
        totals = simulate(doubled, Sampling(5000, scaling=scaling)).totals
        assert totals.mean() == pytest.approx(centre * plain.reserves.sum(), rel=1e-9 if centre == 2 else 0.003)
        assert totals.std() == pytest.approx(spread * own.std())


def test_risk_measures_and_their_errors_on_a_normal_sample():
    outcomes = Outcomes(np.random.default_rng(0).normal(50, 1, 400_000))
    assert near(outcomes.value_at_risk(0.995), 2.5758)
    assert near(outcomes.tail_value_at_risk(0.995), 2.8919)
    assert outcomes.mean().error == pytest.approx(400_000**-0.5, rel=0.4)
    assert outcomes.value_at_risk(0.995).error == pytest.approx((0.995 * 0.005 / 400_000) ** 0.5 / 0.01446, rel=0.4)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_run_stops_when_it_is_cancelled(threads):
    seen = []

    def cancel(fraction):
        seen.append(fraction)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulate(reserve(random_triangle(40), Choices()), Sampling(1_000_000, yearly=False), None, threads, cancel)
    assert len(seen) == 1
    assert seen[0] < 0.01


@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_a_million_simulations_are_allowed_on_forty_years(model):
    reserving = reserve(random_triangle(40), Choices(model=model))
    assert Plan(reserving, Sampling(1_000_000), FLAT).years == 39
    with pytest.raises(Refusal) as refusal:
        Plan(reserving, Sampling(1_000_001), FLAT)
    assert refusal.value.reason.details["most"] == 1_000_000


def test_the_largest_triangle_is_refused_before_any_memory_is_taken():
    reserving = reserve(monthly_triangle(600), Choices())
    tracemalloc.start()
    with pytest.raises(Refusal, match="simulations_out_of_range"):
        simulate(reserving, Sampling(1_000_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_a_processor_that_fuses_products_and_sums_draws_the_same_totals(monkeypatch, model):
    """ARM's einsum rounds a product and a sum once, as computing in 64 bits does here. A lock allows 1e-8."""
    reserving, einsum = reserve(CLEAN, Choices(model=model)), np.einsum

    def fused(subscripts, *operands):
        return einsum(subscripts, *operands, dtype=float).astype(np.result_type(*operands))

    plain = simulate(reserving, Sampling(count=512)).totals
    monkeypatch.setattr(np, "einsum", fused)
    assert simulate(reserving, Sampling(count=512)).totals == pytest.approx(plain, rel=1e-12)
