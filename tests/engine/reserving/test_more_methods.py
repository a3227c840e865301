"""Averages by step, Munich, average costs, and the latest origins by loss ratio or cost per member."""

from dataclasses import replace

import numpy as np
import pytest

from app.engine.notices import Refusal
from app.engine.reserving.choices import Blend, Choices, Companion, Exposure
from app.engine.reserving.factors import develop
from app.engine.reserving.hindsight import a_year_earlier
from app.engine.reserving.selection import reserve
from app.engine.reserving.triangle import Triangle
from app.engine.validation.back_test import back_test
from tests.triangles import CLEAN, CLEAN_ROWS, INCURRED_ROWS, outside, schedule_p, yearly

INCURRED = yearly(*INCURRED_ROWS)
WITH_INCURRED = Choices(other=Companion(INCURRED, Choices()))


def refusal(*arguments):
    with pytest.raises(Refusal) as refused:
        reserve(*arguments)
    return refused.value.reason.code


@pytest.mark.parametrize(
    ("pick", "more", "expected"),
    [
        ("last_3", {}, (842 + 1118 + 1251) / (388 + 520 + 547)),
        ("last_3", {"exclude": (("2023", 1),)}, (842 + 1251) / (388 + 547)),
        ("trimmed", {}, (905 + 1062 + 842) / (410 + 465 + 388)),  # without 2.150 and 2.287
        ("all", {"latest_years": 1}, (905 + 1062 + 842 + 1118 + 1251) / (410 + 465 + 388 + 520 + 547)),
        ("last_3", {"average": "simple"}, (842 / 388 + 1118 / 520 + 1251 / 547) / 3),
    ],
)
def test_a_step_takes_its_own_average_and_leaves_the_others(pick, more, expected):
    factors = develop(CLEAN, Choices(picks=((1, pick),), **more)).steps.factors
    assert factors[0] == pytest.approx(expected)
    assert factors[1:] == pytest.approx(develop(CLEAN, Choices(**more)).steps.factors[1:])


def test_a_weight_on_the_other_triangle_takes_that_triangles_choices():
    choices = Choices(factors=((1, 2.5),), other=Companion(INCURRED, Choices(factors=((1, 1.4),))))
    blended = reserve(CLEAN, replace(choices, blends=(Blend("2025", "chain_ladder", 0.3, on_other=True),)))
    later = [develop(one, Choices()).steps.factors[1:].prod() for one in (CLEAN, INCURRED)]
    assert blended.ultimates[-1] == pytest.approx(0.7 * 590 * 2.5 * later[0] + 0.3 * 1380 * 1.4 * later[1])


@pytest.mark.parametrize(
    ("rule", "paid_total", "incurred_total"),
    [("mack", 32121.49699499, 32719.51250104), ("log_linear", 32443.53130888, 32707.82353552)],
)
def test_munich_is_chainladders_on_quarg_and_macks_triangles(rule, paid_total, incurred_total):
    """chainladder 0.10.1. The paper prints the two correlations as 0.64 and 0.44."""
    paid, incurred = (outside(f"outside/triangles/mcl_{kind}.csv") for kind in ("paid", "incurred"))
    choices = Choices("munich", last_sigma=rule, other=Companion(incurred, Choices()))
    fits = reserve(paid, choices).fit, reserve(paid, choices.turned(paid), incurred).fit
    assert [one.ultimates.sum() for one in fits] == pytest.approx([paid_total, incurred_total], rel=1e-10)
    assert [one.statistics["munich.correlation"] for one in fits] == pytest.approx([0.636021, 0.436187], abs=1e-6)
    assert fits[0].statistics["munich.other_ultimate"] == pytest.approx(incurred_total)


def test_munich_is_chainladders_on_invented_triangles():
    """chainladder 0.10.1, with Mack's rule for the last sigma."""
    fit = reserve(CLEAN, replace(WITH_INCURRED, model="munich")).fit
    assert (fit.ultimates.sum(), fit.statistics["munich.other_ultimate"]) == pytest.approx((9900.326383, 10142.177311))


def test_munich_gives_finite_figures_or_a_reason_on_real_triangles():
    finite = 0
    for paid, incurred, _premiums in list(schedule_p().values())[::8]:
        try:
            found = reserve(paid, Choices("munich", other=Companion(incurred, Choices())))
        except Refusal:
            continue
        assert np.isfinite(found.future).all()
        finite += 1
    assert finite > 60


def test_munich_needs_two_triangles_at_one_date():
    assert refusal(CLEAN, Choices("munich")) == "needs_both_triangles"
    earlier = Companion(yearly(*(row[:-1] for row in INCURRED_ROWS[:-1])), Choices())
    assert refusal(CLEAN, Choices("munich", other=earlier)) == "paid_and_incurred_differ"


def test_average_costs_by_hand():
    amounts, counts = yearly((100, 180), (300, 440), (240,)), yearly((10, 12), (20, 22), (20,))
    found = reserve(amounts, Choices("average_cost", counts=Companion(counts, Choices())))
    # Counts grow by 34 / 30, and average costs, 10 to 15 and 15 to 20, by 35 / 25.
    assert found.ultimates[-1] == pytest.approx(20 * 34 / 30 * 12 * 35 / 25)
    uncounted = Companion(yearly((10, 12), (20, 22), (0,)), Choices())
    assert refusal(amounts, Choices("average_cost", counts=uncounted)) == "amounts_without_counts"


SEASONS = np.array([1.1, 1.0, 1.1, 1.0, 1.0, 1.1, 0.9, 0.6, 1.0, 1.1, 1.0, 1.1])


def monthly(months, cost, members=lambda _month: 1000):
    """From January 2023, paid 50 %, 30 % and 20 %. The last month's first payments are half what they should be."""
    ultimates = np.array([cost(month) * members(month) * SEASONS[month % 12] for month in range(months)])
    cells = np.outer(ultimates, [0.5, 0.8, 1])
    cells[-2:, 2], cells[-1] = np.nan, [cells[-1, 0] / 2, np.nan, np.nan]
    origins = tuple(f"{2023 + month // 12}-{month % 12 + 1:02}" for month in range(months))
    return Triangle(origins, cells, 12 * 2023 + np.arange(months), 1, 1, 1), ultimates


def test_the_latest_months_follow_the_years_loss_ratio_and_the_seasons():
    triangle, ultimates = monthly(36, lambda month: 50 + 3 * (month // 12))
    choices = Choices("loss_ratio", premiums=tuple((origin, 70_000.0) for origin in triangle.origins[24:]))
    assert reserve(triangle, Choices()).ultimates[-1] == pytest.approx(ultimates[-1] / 2)
    found = reserve(triangle, choices)
    assert found.ultimates == pytest.approx(ultimates)
    assert found.fit.statistics == {"recent.loss_ratio": pytest.approx(0.8)}
    assert reserve(triangle, replace(choices, loss_ratio=0.9)).ultimates[-1] == pytest.approx(0.9 * 70_000 * 1.1)
    assert reserve(triangle, replace(choices, seasonality=False)).ultimates[-1] == pytest.approx(
        ultimates[24:34].mean()
    )
    assert refusal(triangle, Choices("loss_ratio")) == "no_recent_premiums"


def test_growth_in_members_is_not_taken_for_a_season():
    def members(month):
        return 1000 + 25 * month

    triangle, ultimates = monthly(36, lambda month: 50 + 3 * (month // 12), members)
    given = tuple((origin, float(members(month))) for month, origin in enumerate(triangle.origins))
    assert reserve(triangle, Choices("cost_per_member", members=given)).ultimates == pytest.approx(ultimates)


def test_early_in_a_year_the_cost_is_carried_on_at_its_pace():
    triangle, ultimates = monthly(39, lambda month: 50 * 1.05 ** (month // 12))
    found = reserve(triangle, Choices("cost_per_member", members=tuple((one, 1000.0) for one in triangle.origins)))
    # Without that, it would be 4.4 % short of a rise that comes all in January.
    assert found.ultimates[-2:] == pytest.approx(ultimates[-2:], rel=0.02)


def test_a_years_exposure_is_spread_by_the_seasons():
    triangle, ultimates = monthly(36, lambda _month: 56)
    exposures = tuple(Exposure(origin, 70_000, 0.8, is_spread=True) for origin in triangle.origins)
    found = reserve(triangle, Choices("bornhuetter_ferguson", exposures=exposures))
    assert found.reserves[-1] == pytest.approx(ultimates[-1] / 2)


def test_the_reserve_of_a_year_ago_is_the_chain_ladder_of_that_date():
    paid, reserves = a_year_earlier(reserve(CLEAN, Choices()))
    then = reserve(yearly(*(row[:-1] for row in CLEAN_ROWS[:-1])), Choices(tail=1391 / 1372))
    assert (paid[:-1], reserves[:-1]) == (pytest.approx(then.triangle.latest), pytest.approx(then.reserves))
    assert np.isnan(reserves[-1])


def test_a_back_test_tries_the_methods_that_have_their_data_on_the_earlier_triangles():
    assert "munich" not in back_test(CLEAN, Choices(), 1, 0.05).predictions
    paid, incurred = (yearly(*(row[:-1] for row in rows[:-1])) for rows in (CLEAN_ROWS, INCURRED_ROWS))
    future = reserve(paid, Choices("munich", other=Companion(incurred, Choices()))).future
    found = back_test(CLEAN, WITH_INCURRED, 1, 0.05).predictions["munich"]
    assert found.amount == pytest.approx(sum(future[row, 5 - row] for row in range(1, 5)))
