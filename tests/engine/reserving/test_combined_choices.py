"""Choices that bear on each other. Expected values are worked by hand, or come from the simulation."""

from dataclasses import replace

import numpy as np
import pytest

from app.engine.margin.simulated import simulate_reserving
from app.engine.reserving.choices import STOCHASTIC_MODELS, Blend, Choices, Exposure, Prior, Sampling
from app.engine.reserving.distribution import yearly_losses
from app.engine.reserving.selection import reserve
from app.engine.reserving.simulation import simulate
from tests.triangles import CLEAN, CLEAN_ROWS, PREMIUMS, changed, yearly

AT_SEPTEMBER = replace(CLEAN, first_age=9)
EXPOSURES = tuple(Exposure(origin, amount, 0.7) for origin, amount in PREMIUMS.items())


def details(reserving, code):
    return next((item.details for item in reserving.notices if item.code == code), None)


def assert_simulated_like_its_errors(reserving):
    sample = simulate(reserving, Sampling(40_000), threads=1)
    assert sample.totals.std() == pytest.approx(reserving.error.total, rel=0.02)
    assert next(yearly_losses(sample)).std() == pytest.approx(reserving.error.one_year, rel=0.02)


@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_the_errors_of_a_running_origin_are_those_of_its_elapsed_cover(model):
    whole, earned = (reserve(AT_SEPTEMBER, Choices(model=model, earned_only=one)) for one in (False, True))
    assert earned.reserves[-1] == pytest.approx(0.75 * whole.ultimates[-1] - 590)
    assert earned.error.by_origin[1:] == pytest.approx(
        (whole.error.by_origin * earned.reserves)[1:] / whole.reserves[1:]
    )
    assert earned.error.total < 0.9 * whole.error.total
    assert_simulated_like_its_errors(earned)


@pytest.mark.parametrize(("earned_only", "code"), [(False, "unexpired_included"), (True, "unexpired_removed")])
def test_the_months_to_come_are_measured_on_the_selected_reserve(earned_only, code):
    blends = (Blend("2025", "bornhuetter_ferguson", 1),)
    choices = Choices(exposures=(Exposure("2025", 4000, 1),), blends=blends, earned_only=earned_only)
    ultimate = 590 + 4000 * (1 - 590 / reserve(CLEAN, Choices()).ultimates[-1])
    assert details(reserve(AT_SEPTEMBER, choices), code)["amount"] == pytest.approx(ultimate / 4)


def test_nothing_is_said_to_be_left_out_of_a_typed_ultimate():
    found = reserve(AT_SEPTEMBER, Choices(ultimates=(("2025", 1600),), earned_only=True))
    assert found.ultimates[-1] == pytest.approx(1600)
    assert details(found, "typed_ultimate_running")["origins"] == ("2025",)
    assert not details(found, "unexpired_removed")


@pytest.mark.parametrize("model", ["chain_ladder", "odp", "bayesian"])
def test_a_typed_factor_keeps_the_error_of_the_ratio_that_it_replaces(model):
    typed = Choices(model=model, factors=((5, 1391 / 1372),))
    kept, struck = (reserve(CLEAN, replace(typed, exclude=exclude)) for exclude in ((), (("2020", 5),)))
    assert struck.error.by_origin == pytest.approx(kept.error.by_origin)
    assert struck.error.by_origin[1] > 0
    assert struck.error.total == pytest.approx(kept.error.total)
    assert_simulated_like_its_errors(struck)


def test_a_step_with_a_prior_alone_keeps_its_process_variance():
    found = reserve(CLEAN, Choices(model="bayesian", exclude=(("2020", 5),), priors=(Prior(5, 1.01, 0.002),)))
    assert found.fit.steps.variances == pytest.approx(reserve(CLEAN, Choices(model="bayesian")).fit.steps.variances)
    assert found.fit.steps.factor_variances[-1] == pytest.approx(0.002**2)


def test_a_tail_on_origins_older_than_the_last_column_is_flagged():
    trapezoid = yearly(*(row[:3] for row in CLEAN_ROWS))
    found = details(reserve(trapezoid, Choices(tail=1.18, ultimates=(("2020", 1391),))), "tail_overdue")
    assert found["origins"] == ("2021", "2022")
    assert found["amount"] == pytest.approx(0.18 * (1335 + 1131))
    assert not details(reserve(trapezoid, Choices()), "tail_overdue")
    assert not details(reserve(CLEAN, Choices(tail=1.18)), "tail_overdue")


def test_exposures_beside_an_index_are_flagged():
    index = tuple(zip(range(2020, 2026), 1.05 ** np.arange(6), strict=True))
    for model, flagged in (("cape_cod", True), ("chain_ladder", False)):
        found = reserve(CLEAN, Choices(model=model, exposures=EXPOSURES, index=index))
        assert (details(found, "exposure_not_restated") is not None) == flagged


@pytest.mark.parametrize(
    ("levels", "future", "codes"),
    [
        (range(100, 106), 0.02, set()),
        (range(100, 106), 0, {"no_future_inflation"}),
        (range(100, 110), 0, {"index_stops_early"}),  # the last payment is in 2030
        (range(100, 111), 0, set()),
        ((1.5, 1.2, 5.2, 4.9, 2, 1.1), 0.02, {"index_jumps"}),
    ],
)
def test_an_index_that_stops_early_or_holds_rates_is_flagged(levels, future, codes):
    found = reserve(CLEAN, Choices(index=tuple(enumerate(levels, start=2020)), future_inflation=future))
    assert {item.code for item in found.notices} == {"inflation_by_index", *codes}


def test_unused_priors_and_a_loss_ratio_left_at_one_are_named():
    priors, plain = (Prior(2, 1.5, 0.01),), tuple(replace(one, loss_ratio=1) for one in EXPOSURES)
    assert details(reserve(CLEAN, Choices(priors=priors)), "priors_not_used") is not None
    assert (
        details(reserve(CLEAN, Choices(priors=priors, blends=(Blend("2025", "bayesian", 1),))), "priors_not_used")
        is None
    )
    for exposures, named in ((plain, True), (EXPOSURES, False)):
        found = reserve(CLEAN, Choices(model="benktander", exposures=exposures))
        assert (details(found, "exposures_like_premiums") is not None) == named  # claims run at 70 % of them


@pytest.mark.parametrize(("process", "flagged"), [("gamma", True), ("normal", False)])
def test_a_simulation_that_lacks_the_analytic_spread_is_flagged(process, flagged):
    """The regression's variance does not fall with the amount, but a gamma draw of mean zero cannot vary."""
    reserving = reserve(changed(CLEAN, {(5, 0): 0}), Choices(average="regression"))
    found = simulate_reserving(reserving, Sampling(10_000, process=process), 0.995)
    assert (details(found, "simulation_narrow") is not None) == flagged


def test_a_negative_paid_factor_does_not_stop_an_incurred_model():
    paid, incurred = yearly((10, -30, 80), (12, 5), (9,)), yearly((90, 95, 100), (80, 90), (70,))
    found = reserve(paid, Choices(), incurred)
    assert found.ultimates == pytest.approx([100, 90 * 100 / 95, 70 * 185 / 170 * 100 / 95])
    assert details(found, "paid_pattern_skips")["steps"] == (1, 2)
