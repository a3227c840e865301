"""Extrapolation, against EIOPA's published curves and the formulas worked by hand."""

import csv
from datetime import date
from math import exp, log

import numpy as np
import pytest

from app.closing.extrapolation.calculate import closing_curves, curve_problems
from app.closing.rules.rule_sets import load_rules
from app.engine.curves.extrapolation import SmithWilson
from tests.market_closings import DAY, small
from tests.reference import shared

BASIS_POINT = 1e-4
YEARS = np.arange(1.0, 151)
PUBLISHED = [
    (day, curve)
    for day in ("2022-12-31", "2023-12-31", "2024-12-31", "2025-12-31", "2026-06-30")
    for curve in ("no_VA", "with_VA")
]


def with_rates(rates, method, **settings):
    rows = [{"maturity": float(maturity), "rate": float(rate)} for maturity, rate in rates.items()]
    options = {f"extrapolation.{key}": value for key, value in settings.items()}
    return small(extrapolation=method, **options).with_rows("curve", rows)


def curves(closing, rules="2019"):
    return closing_curves(closing, load_rules(rules, closing.setting("valuation_date")))


def eiopa(name, column, case):
    with shared(f"outside/eiopa/rfr_eur_{name}.csv").open() as file:
        return np.array([float(row[column]) for row in csv.DictReader(file) if (row["date"], row["curve"]) == case])


@pytest.mark.parametrize("case", PUBLISHED)
def test_smith_wilson_gives_eiopa_s_curves(case):
    spots, (alpha,), (ultimate,) = (
        eiopa("spot", "spot", case),
        eiopa("parameters", "alpha", case),
        eiopa("parameters", "ufr", case),
    )
    published = SmithWilson(YEARS[:20], eiopa("qb", "qb", case), ultimate, alpha).curve(YEARS)
    assert published.rates == pytest.approx(spots, abs=0.1 * BASIS_POINT)

    def rebuilt(liquid, **settings):
        closing = with_rates(dict(zip(YEARS[:20], liquid[:20], strict=True)), "by_rules", **settings)
        return curves(closing.with_settings({"valuation_date": date.fromisoformat(case[0])}))

    # From 20 unrounded rates alone: the ultimate rate is that of the year, and alpha is found again.
    calibrated = rebuilt(published.rates)
    assert calibrated.basic.rates == pytest.approx(spots, abs=0.1 * BASIS_POINT)
    assert calibrated.notices[0].details["alpha"] == pytest.approx(alpha, abs=2e-6)
    # The extrapolation magnifies the rounding of the published rates.
    assert rebuilt(spots).basic.rates == pytest.approx(spots, abs=0.5 * BASIS_POINT)


RATES = {1: 0.021, 2: 0.022, 5: 0.025, 10: 0.0275, 15: 0.029, 19: 0.0296, 20: 0.0297, 30: 0.028, 50: 0.025}


def test_smith_wilson_through_one_rate():
    # The Wilson function in the form of EIOPA's technical documentation, with sinh.
    def wilson(t, u):
        return 1.033 ** -(t + u) * (0.1 * min(t, u) - exp(-0.1 * max(t, u)) * np.sinh(0.1 * min(t, u)))

    weight = (1.02**-10 - 1.033**-10) / wilson(10, 10)
    curve = curves(with_rates({10: 0.02}, "smith_wilson", last_liquid_point=10.0, alpha=0.1)).basic
    assert curve.discount([3, 40]) == pytest.approx([1.033**-t + weight * wilson(t, 10) for t in (3, 40)])


def test_smith_wilson_keeps_the_liquid_rates_and_converges_just_in_time():
    result = curves(with_rates(RATES, "smith_wilson"))
    assert result.basic.spot([1, 5, 20]) == pytest.approx([0.021, 0.025, 0.0297])
    forward = log(result.basic.discount(59) / result.basic.discount(61)) / 2
    assert abs(forward - log(1.033)) == pytest.approx(BASIS_POINT, rel=0.01)


@pytest.mark.parametrize(("phase_in", "year", "speed"), [(False, 2027, 0.11), (True, 2027, 0.2), (True, 2029, 0.164)])
def test_the_method_of_2027(phase_in, year, speed):
    closing = with_rates(RATES, "by_rules", phase_in=phase_in).with_settings({"valuation_date": date(year, 12, 31)})
    weights = {20.0: 33.0, 30.0: 48.0, 50.0: 19.0}
    closing = closing.with_rows(
        "liquid_weights", [{"maturity": key, "weight": value} for key, value in weights.items()]
    )
    accrued = {maturity: maturity * log(1 + rate) for maturity, rate in RATES.items()}
    last = (
        0.33 * (accrued[20] - accrued[19])
        + 0.48 * (accrued[30] - accrued[20]) / 10
        + 0.19 * (accrued[50] - accrued[20]) / 30
    )
    forward = log(1.033) + (last - log(1.033)) * (1 - exp(-speed * 25)) / (speed * 25)
    assert curves(closing, "2027").basic.spot([10, 45]) == pytest.approx(
        [0.0275, exp((accrued[20] + 25 * forward) / 45) - 1]
    )


@pytest.mark.parametrize("method", ["smith_wilson", "smoothing"])
def test_the_volatility_adjustment_fades_beyond_the_liquid_rates(method):
    closing = with_rates(RATES, method)
    rows = [{**row, "adjusted_rate": row["rate"] + 0.002} for row in closing.table("curve").rows]
    result = curves(closing.with_rows("curve", rows))
    at_20, at_30, at_150 = result.adjusted.spot([20, 30, 150]) - result.basic.spot([20, 30, 150])
    assert at_20 == pytest.approx(0.002)
    assert at_20 > at_30 > at_150 > 0


def test_by_default_the_curve_is_used_as_given_under_every_rule_set():
    result = curves(with_rates(RATES, None), "2027")
    assert (result.basic.rates.tolist(), result.notices) == (list(RATES.values()), ())


@pytest.mark.parametrize(
    ("closing", "table"),
    [
        (with_rates({1: 0.02, 10: 0.02}, "smith_wilson"), "curve"),
        (with_rates({1: 0.02, 10: 0.02}, "smoothing"), "curve"),
        (with_rates({19: 0.0, 20: 0.2}, "smith_wilson"), "curve"),
        (with_rates(RATES, "none").with_rows("liquid_weights", [{"maturity": 40.0, "weight": 1.0}]), "liquid_weights"),
    ],
)
def test_rates_that_cannot_be_extrapolated(closing, table):
    assert [problem.place.table for problem in curve_problems(closing, load_rules("2019", DAY))] == [table]
