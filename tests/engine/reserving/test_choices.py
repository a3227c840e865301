"""The actuary's choices, against small calculations by hand."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine.notices import Refusal
from app.engine.reserving.choices import STOCHASTIC_MODELS, Blend, Choices, Exposure, Prior
from app.engine.reserving.selection import reserve
from app.engine.reserving.triangle import Triangle
from tests.triangles import CLEAN, PREMIUMS, monthly_triangle, random_triangle, yearly

# Its factors are 1.5 and 1.1, so it pays 33 + 200, then 60.
SMALL = yearly((100, 150, 165), (220, 330), (400,))
EXPOSURES = tuple(Exposure(origin, premium, 0.7) for origin, premium in PREMIUMS.items())


def reserved(triangle=SMALL, incurred=None, **choices):
    return reserve(triangle, Choices(**choices), incurred)


def test_the_latest_years_keep_the_latest_diagonals():
    factors = reserved(CLEAN, latest_years=2).fit.steps.factors
    assert factors[:2] == pytest.approx([(1118 + 1251) / (520 + 547), (1131 + 1476) / (842 + 1118)])


def test_a_typed_factor_replaces_the_average():
    assert reserved(factors=((2, 1.2),)).payments == pytest.approx([66 + 200, 120])


def test_a_given_tail_is_paid_evenly_over_its_years():
    oldest, middle, latest = 165 * 0.05, 363 * 0.05, 660 * 0.05
    expected = [233 + oldest, 60 + oldest + middle, middle + latest, latest]
    assert reserved(tail=1.1, tail_years=2).payments == pytest.approx(expected)


def test_incurred_ultimates_are_paid_on_the_paid_pattern():
    found = reserved(incurred=yearly((150, 165, 165), (300, 330), (700,)))
    assert found.ultimates == pytest.approx([165, 330, 770])
    assert found.payments == pytest.approx([370 * 200 / 260, 370 * 60 / 260, 0])


def test_a_blend_and_a_typed_ultimate():
    blends = (Blend("2025", "bornhuetter_ferguson", 0.25), Blend("2024", "cape_cod", 1))
    found = reserved(CLEAN, exposures=EXPOSURES, blends=blends, ultimates=(("2023", 1800),))
    ladder, ferguson, cape_cod = (
        reserved(CLEAN, model=model, exposures=EXPOSURES).reserves
        for model in ("chain_ladder", "bornhuetter_ferguson", "cape_cod")
    )
    assert found.reserves == pytest.approx([*ladder[:3], 324, cape_cod[4], 0.75 * ladder[5] + 0.25 * ferguson[5]])
    with pytest.raises(Refusal, match="weights_exceed_one"):
        reserved(CLEAN, exposures=EXPOSURES, blends=(*blends, Blend("2024", "odp", 0.1)))


def test_an_index_takes_past_inflation_out_and_puts_future_inflation_in():
    # Every origin pays 100, 50 and 10 at the prices of 2020, and prices rose by 10 % and then 20 %.
    triangle = yearly((100, 100 + 55, 100 + 55 + 13.2), (110, 110 + 66), (132,))
    index = ((2020, 100), (2021, 110), (2022, 132))
    assert reserved(triangle, index=index, future_inflation=0.05).payments == pytest.approx(
        [60 * 1.32 * 1.05, 10 * 1.32 * 1.05**2]
    )
    assert reserved(triangle, index=(*index, (2023, 140), (2024, 150))).payments == pytest.approx([60 * 1.4, 10 * 1.5])
    with pytest.raises(Refusal, match="index_too_short"):
        reserved(triangle, index=index[1:])


def test_a_prior_pulls_the_factor_by_its_precision():
    logarithms = np.log(CLEAN.cumulative[:5, 1] / CLEAN.cumulative[:5, 0])
    variance = logarithms.var(ddof=1)
    precision = 5 / variance + 1 / 0.01**2
    mean = (logarithms.sum() / variance + np.log(2.5) / 0.01**2) / precision
    found = reserved(CLEAN, model="bayesian", priors=(Prior(1, 2.5, 0.01),))
    assert found.fit.steps.factors[0] == pytest.approx(np.exp(mean + variance / 2 + 1 / (2 * precision)))


def test_months_are_paid_twelve_to_a_year():
    found = reserved(monthly_triangle(30))
    ahead = np.add.outer(np.arange(30), np.arange(30)) - 29
    assert found.payments == pytest.approx([found.future[(ahead - 1) // 12 == year].sum() for year in range(3)])


def test_at_30_june_the_running_year_can_be_kept_to_its_elapsed_half():
    cells = np.array([[10, 40, 50, 55, 55], [20, 80, 100, np.nan, np.nan], [30, *[np.nan] * 4]])
    triangle = Triangle(("2024", "2025", "2026"), cells, 12 * np.arange(2024, 2027), 12, 6, 6)
    assert reserved(triangle).payments == pytest.approx([10 + 120, 15])
    assert reserved(triangle, earned_only=True).reserves == pytest.approx([0, 10, 165 / 2 - 30])


@given(st.integers(4, 12), st.integers(0, 999), st.sampled_from(STOCHASTIC_MODELS), st.sampled_from([None, 1.07]))
def test_figures_follow_the_unit_and_the_years_add_up(size, seed, model, tail):
    triangle = random_triangle(size, seed)
    found = reserved(triangle, model=model, tail=tail, tail_years=3)
    scaled = reserved(replace(triangle, cumulative=triangle.cumulative / 1000), model=model, tail=tail, tail_years=3)
    assert 1000 * scaled.payments == pytest.approx(found.payments)
    assert 1000 * scaled.error.total == pytest.approx(found.error.total)
    assert found.payments.sum() == pytest.approx(found.reserves.sum())
    assert found.error.one_year <= found.error.total
    if model != "lognormal":
        assert (found.error.by_year**2).sum() == pytest.approx(found.error.total**2)
