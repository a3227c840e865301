"""The statistics on made-up data, in which the planted slip is the expected answer."""

import numpy as np
import pytest

from app.engine.plausibility.repeats import pasted_again
from app.engine.plausibility.scales import breaks_in_series, correction, curve_correction, odd_rate
from app.engine.plausibility.triangles import UsualDevelopment
from app.engine.reserving.triangle import Triangle


@pytest.mark.parametrize("kinds", [30, 1000, 100_000])
def test_a_block_pasted_again_is_told_from_lines_that_are_equal_by_chance(kinds):
    keys = np.random.default_rng(kinds).integers(kinds, size=5001)
    assert not pasted_again(keys, 8).any()
    assert not pasted_again(np.sort(keys), 8).any()
    assert pasted_again(np.sort(np.tile(keys, 2)), 8).sum() == 5001
    if kinds > 30:
        assert np.flatnonzero(pasted_again(np.append(keys, keys[100:140]), 8)).tolist() == list(range(5001, 5041))


@pytest.mark.parametrize(
    ("value", "bounds", "factor"), [(12, (50, 1e6), 1000), (4e9, (50, 1e6), 1e-6), (90, (1 / 8, 8), 0.01)]
)
def test_the_correction_is_the_likeliest_power_of_ten(value, bounds, factor):
    assert correction(value, *bounds) == pytest.approx(factor)


def test_a_term_is_judged_within_its_own_series():
    sizes, series = np.array([100, 1.1, 121, 130, 5e6, 5e6, 5e6, 5e9]), np.repeat([0, 1], 4)
    expected = breaks_in_series(sizes, series)
    assert np.flatnonzero(~np.isnan(expected)).tolist() == [1, 7]
    assert expected[[1, 7]] == pytest.approx([110, 5e6])


@pytest.mark.parametrize("short", [-0.007, 0.0, 0.045])
def test_a_smooth_curve_passes_at_any_level_and_one_wrong_rate_does_not(short):
    maturities = np.arange(1.0, 61)
    rates = 0.03 + (short - 0.03) * np.exp(-maturities / 12)
    assert (odd_rate(rates), curve_correction(maturities, rates)) == (None, None)
    assert curve_correction(maturities, rates / 100) == 100
    for index in (0, 7, 59):
        assert odd_rate(rates - 0.02 * (np.arange(60) == index))[0] == index


@pytest.mark.parametrize("seed", range(20))
def test_one_cell_out_by_a_hundred_is_found_wherever_it_is(seed):
    draw = np.random.default_rng(seed)
    amounts = np.cumsum(1000 * 0.6 ** np.arange(8) * draw.lognormal(0, 0.15, (8, 8)), axis=1)
    amounts[np.add.outer(np.arange(8), np.arange(8)) > 7] = np.nan
    kept, sound = np.ones((8, 7), bool), UsualDevelopment(Triangle.yearly(amounts.copy()))
    assert (sound.odd_cells(kept), sound.odd_origins(), sound.incremental_rows()) == ({}, {}, [])
    row = int(draw.integers(7))
    cell = row, int(draw.integers(8 - row))
    right = amounts[cell]
    amounts[cell] *= 100 if seed % 2 else 0.01
    assert UsualDevelopment(Triangle.yearly(amounts)).odd_cells(kept) == {cell: pytest.approx(right, rel=0.3)}
