"""The proposed estimate. Expected values are worked by hand, or are the real outcomes of Schedule P."""

from dataclasses import replace

import numpy as np
import pytest

from app.engine.notices import Refusal
from app.engine.reserving.choices import Blend, Choices, Companion, Exposure
from app.engine.reserving.proposal.estimate import each_method, propose, reserve_as_proposed
from app.engine.reserving.proposal.recipe import FITTED, Recipe
from app.engine.reserving.proposal.weights import in_whole_percents, method_weights
from app.engine.reserving.selection import reserve
from app.engine.reserving.triangle import Triangle
from benchmarks import outcomes
from benchmarks import proposal as benchmark
from tests.reference import shared
from tests.triangles import changed, yearly

PAID_SHARES = np.array([0.3, 0.6, 0.75, 0.85, 0.9, 0.93, 0.95])
REPORTED_SHARES = np.array([0.7, 0.85, 0.92, 0.96, 0.98, 0.99, 1.0])
PREMIUMS = 1000.0 + 50 * np.arange(7)


def triangle(shares, noise=0.0, seed=0):
    """Every origin costs 80 % of its premium."""
    increments = np.outer(0.8 * PREMIUMS, np.diff(shares, prepend=0))
    increments *= np.random.default_rng(seed).lognormal(0, noise, increments.shape)
    return Triangle.yearly(np.where(np.add.outer(range(7), range(7)) < 7, increments.cumsum(axis=1), np.nan))


def choices_with(incurred=None, premiums=PREMIUMS, **more):
    exposures = tuple(Exposure(str(row + 1), premium, 1) for row, premium in enumerate(premiums))
    return Choices(exposures=exposures, other=incurred and Companion(incurred, Choices()), **more)


PAID, INCURRED = triangle(PAID_SHARES, 0.2), triangle(REPORTED_SHARES, 0.05, seed=1)


def codes(found):
    return {item.code for item in found.notices}


def test_claims_without_noise_get_their_true_ultimates():
    paid = triangle(PAID_SHARES)
    found = reserve_as_proposed(paid, choices_with(triangle(REPORTED_SHARES)))
    assert found.ultimates == pytest.approx(0.8 * PREMIUMS, rel=1e-4)
    assert found.to_last_column == pytest.approx(0.95 * 0.8 * PREMIUMS - paid.latest, abs=0.05)
    assert found.proposal.tail == pytest.approx(1 / 0.95, abs=1e-4)


def test_the_factors_by_hand():
    """A ratio weighs 0.7 of the next year's. The last step has one ratio, against three years of its expected value."""
    paid = yearly((100, 200, 240, 264, 277.2), (100, 190, 228, 250.8), (100, 180, 216), (100, 170), (100,))
    first = (2.0 * 0.7**3 + 1.9 * 0.7**2 + 1.8 * 0.7 + 1.7) / (0.7**3 + 0.7**2 + 0.7 + 1)
    last_raised = changed(paid, {(0, 4): 264 * 1.25})
    assert dict(propose(last_raised, Choices()).factors["paid"]) == pytest.approx(
        {1: first, 2: 1.2, 3: 1.1, 4: (1.25 + 3 * 1.05) / 4}, abs=1e-5
    )


def test_cape_cod_with_a_decay_by_hand():
    """Gluck (1997). The factor is 2, so the premiums used up are 100 and 50."""
    paid = yearly((30, 60), (50,))
    exposures = tuple(Exposure(origin, 100, 1) for origin in paid.origins)
    found = reserve(paid, Choices(model="cape_cod", exposures=exposures, decay=0.5))
    assert found.reserves[1] == pytest.approx(50 * (0.5 * 60 + 50) / (0.5 * 100 + 50))


def test_the_back_test_by_hand():
    """Only the latest diagonal has two cells to foretell, with factors of 2 and 1.5."""
    paid = yearly((100, 200, 300, 300), (100, 200, 320), (100, 230), (100,))
    found = propose(paid, Choices(), recipe=replace(FITTED, memory=1))
    second = 620 / 400
    ultimates = np.array([300, 320, 230 * second, 100 * 2.1 * second])
    assert found.errors[0] == pytest.approx((20 + 30 * second) / 2 / ultimates.mean())


def test_the_weights_by_hand():
    recipe = Recipe(1, 0, incurred=np.log(2), cape_cod=np.log(3), maturity=-2 * np.log(3), back_test=2)
    errors, usable = np.array([0.98, 0.98, 0.49, 0.49]), np.ones((2, 4), bool)
    better = 2 * (1.02 / 0.52) ** 2
    expected = np.array([[1, 3, better, 3 * better], [1, 1, better, better]])
    found = method_weights(errors, np.array([0.5, 1.0]), usable, recipe)
    assert found == pytest.approx(expected / expected.sum(axis=1, keepdims=True))
    assert in_whole_percents(np.full((1, 3), 1 / 3)).tolist() == [[0.33, 0.34, 0.33]]


def test_it_is_the_weighted_sum_of_its_methods_whichever_triangle_is_modelled():
    found = reserve_as_proposed(PAID, choices_with(INCURRED))
    parts = (found.proposal.weights[:, column] * one.reserves for column, one in each_method(found).items())
    assert found.reserves == pytest.approx(sum(parts))
    assert reserve_as_proposed(PAID, choices_with(PAID), INCURRED).reserves == pytest.approx(found.reserves)


def test_a_method_that_keeps_missing_loses_its_weight():
    steady = propose(PAID, choices_with(INCURRED)).weights
    erratic = propose(PAID, choices_with(triangle(REPORTED_SHARES, 1.5))).weights
    assert steady[-1, 2:].sum() > 0.8 > 0.5 > erratic[-1, 2:].sum()
    unrelated = propose(PAID, choices_with(INCURRED, PREMIUMS * [1, 4, 0.3, 3, 0.2, 5, 1])).weights
    assert steady[-1, 1::2].sum() > 0.5 > 0.25 > unrelated[-1, 1::2].sum()


def test_the_unit_changes_nothing():
    paid, incurred = (replace(one, cumulative=1000 * one.cumulative) for one in (PAID, INCURRED))
    in_euros = reserve_as_proposed(paid, choices_with(incurred, 1000 * PREMIUMS))
    assert in_euros.reserves == pytest.approx(1000 * reserve_as_proposed(PAID, choices_with(INCURRED)).reserves)


def test_her_own_choices_stand():
    own = {"factors": ((1, 3.0),), "tail": 1.5, "blends": (Blend("7", "chain_ladder", 1),), "ultimates": (("6", 999),)}
    found = reserve_as_proposed(PAID, choices_with(INCURRED, **own))
    later = np.prod([factor for step, factor in found.proposal.factors["paid"] if step > 1])
    assert found.ultimates[-2:] == pytest.approx([999, PAID.latest[-1] * 3 * later * 1.5])


@pytest.mark.parametrize(
    ("choices", "used", "code"),
    [
        (Choices(), [1, 0, 0, 0], "proposed"),
        (choices_with(INCURRED, PREMIUMS * [1, 1, -1, 1, 1, 1, 1]), [1, 0, 1, 0], "proposal_without_exposures"),
        (choices_with(INCURRED, PREMIUMS[:-1]), [1, 0, 1, 0], "cape_cod_leaves_out"),
        (choices_with(yearly((1, 2), (1,))), [1, 1, 0, 0], "proposal_without_incurred"),
        (choices_with(changed(INCURRED, {(0, 1): -1e6})), [1, 1, 0, 0], "proposal_without_incurred"),
    ],
)
def test_it_uses_what_is_sound_and_says_what_it_leaves(choices, used, code):
    found = reserve_as_proposed(PAID, choices)
    assert (found.proposal.weights[-1] > 0).tolist() == used
    assert found.proposal.weights.sum(axis=1) == pytest.approx(1)
    assert code in codes(found)


def test_an_origin_with_nothing_paid_takes_the_other_methods():
    paid = changed(PAID, {(6, 0): 0})
    found = reserve_as_proposed(paid, choices_with())
    assert found.proposal.weights[-1].tolist() == [0, 1, 0, 0]
    assert "latest_not_positive" in codes(reserve_as_proposed(paid, Choices())) - codes(found)


def test_a_thin_triangle_gets_the_usual_weights_and_a_thinner_one_none():
    thin = Triangle.yearly(np.array([[10, 20, 25], [12, 22, np.nan], [11, np.nan, np.nan]]))
    assert "proposal_without_record" in codes(reserve_as_proposed(thin, choices_with(premiums=[30, 30, 30])))
    with pytest.raises(Refusal, match="proposal_too_thin"):
        propose(yearly((10, 20), (12,)), Choices())


def test_a_monthly_triangle_keeps_its_early_factors():
    shares, size = 1 - 0.5 ** np.arange(1, 25), 24
    noise = np.random.default_rng(3).lognormal(0, 0.05, (size, size))
    square = (100 * np.diff(shares, prepend=0) * noise).cumsum(axis=1)
    known = np.where(np.add.outer(range(size), range(size)) < size, square, np.nan)
    paid = Triangle(tuple(map(str, range(size))), known, np.arange(size), 1, 1, 1)
    exposures = tuple(Exposure(origin, 125, 1) for origin in paid.origins)
    found = reserve_as_proposed(paid, Choices(exposures=exposures))
    assert found.reserves.sum() == pytest.approx(100 * (1 - shares).sum(), rel=0.04)


def test_it_misses_real_outcomes_by_less_than_the_chain_ladder():
    """On the triangles that its weights were fitted to. The benchmark leaves companies out."""
    cases = outcomes.schedule_p(shared("outside/schedule_p/schedule_p_1988_1997.csv"), [outcomes.WHOLE])
    trials = benchmark.trials_of([one for one in cases if one.is_clean])
    own, plain = (benchmark.errors(one, trials.outcome) for one in (trials.estimates(FITTED), trials.chain_ladder))
    assert plain[0] == pytest.approx(0.255, abs=0.001)
    assert (own < 0.72 * plain).all()
