"""Annex XVII, against its formulas written out term by term."""

import math

import numpy as np
import pytest

from app.closing.rules.rule_sets import load_rules
from app.engine.notices import Refusal
from app.engine.reserving.specific_volatility import Volatility, lognormal_method, triangle_method
from tests.triangles import CLEAN, CLEAN_ROWS, monthly_triangle, outside, yearly


def by_the_annex(x, y):
    """Sections B and C, minimised by a compass search from several starts."""
    count, mean = len(x), sum(x) / len(x)

    def criterion(delta, gamma):
        pi = [1 / math.log(1 + ((1 - delta) * mean / one + delta) * math.exp(2 * gamma)) for one in x]
        logs = [math.log(loss / volume) for volume, loss in zip(x, y, strict=True)]
        sigma = math.exp(gamma + (count / 2 + sum(p * one for p, one in zip(pi, logs, strict=True))) / sum(pi))
        terms = (
            p * (one + 1 / (2 * p) + gamma - math.log(sigma)) ** 2 - math.log(p)
            for p, one in zip(pi, logs, strict=True)
        )
        return sum(terms), sigma

    def search(point):
        step = 0.25
        while step > 1e-7:
            moves = ((0, 0), (step, 0), (-step, 0), (0, step), (0, -step))
            best = min(((min(max(point[0] + a, 0), 1), point[1] + b) for a, b in moves), key=lambda p: criterion(*p)[0])
            point, step = best, step / 2 if best == point else step
        return criterion(*point)

    return min(search((delta, -2)) for delta in (0, 0.5, 1))[1] * math.sqrt((count + 1) / (count - 1))


@pytest.mark.parametrize("seed", range(12))
def test_the_premium_method_and_reserve_method_1(seed):
    random = np.random.default_rng(seed)
    volumes = random.uniform(200, 5000, 5 + seed)
    outcomes = volumes * random.lognormal(-0.3, 0.1 * np.sqrt(0.5 + 0.5 * volumes.mean() / volumes))
    assert lognormal_method(volumes, outcomes, 5).sigma == pytest.approx(by_the_annex(volumes, outcomes), rel=1e-5)


def test_with_equal_volumes_it_is_the_lognormal_maximum_likelihood():
    ratios = np.array([0.61, 0.72, 0.68, 0.85, 0.66, 0.7])
    mean, variance = np.log(ratios).mean(), np.log(ratios).var()
    expected = np.exp(mean + variance / 2) * np.sqrt(np.expm1(variance) * 7 / 5)
    assert lognormal_method(np.full(6, 1000.0), 1000 * ratios, 5).sigma == pytest.approx(expected, rel=1e-6)


def test_reserve_method_2():
    c, last = CLEAN_ROWS, 5
    s = [sum(c[i][j] for i in range(last - j)) for j in range(last)]
    f = [sum(c[i][j + 1] for i in range(last - j)) / s[j] for j in range(last)]
    variances = [
        sum(c[i][j] * (c[i][j + 1] / c[i][j] - f[j]) ** 2 for i in range(last - j)) / (last - j - 1)
        for j in range(last - 1)
    ]
    variances.append(min(variances[-1], variances[-2], variances[-1] ** 2 / variances[-2]))
    q = [variance / factor**2 for variance, factor in zip(variances, f, strict=True)]
    ultimates = [c[i][-1] * math.prod(f[last - i :]) for i in range(last + 1)]
    error = 0
    for i in range(1, last + 1):
        later = (c[last - j][j] / (s[j] + c[last - j][j]) * q[j] / s[j] for j in range(last - i + 1, last))
        delta = q[last - i] / s[last - i] + sum(later)
        error += (
            ultimates[i] ** 2 * (q[last - i] / c[i][-1] + delta) + 2 * ultimates[i] * sum(ultimates[i + 1 :]) * delta
        )
    expected = math.sqrt(error) / (sum(ultimates) - sum(row[-1] for row in c))
    assert triangle_method(CLEAN, 5) == Volatility(pytest.approx(expected), 6)


def test_bideault_employers_liability():
    # Section 3.1.2 prints 7.88 %, from rounded data.
    found = triangle_method(outside("data/papers/employers_liability_paid.csv"), 5)
    assert found.sigma == pytest.approx(0.0787, abs=5e-5)


def test_months_are_added_up_into_years():
    months = monthly_triangle(72)
    cell = months.cumulative
    rows = [
        [sum(cell[12 * year + month, 12 * age + 11 - month] for month in range(12)) for age in range(6 - year)]
        for year in range(6)
    ]
    assert triangle_method(months, 5) == Volatility(pytest.approx(triangle_method(yearly(*rows), 5).sigma), 6)


@pytest.mark.parametrize(
    ("segment", "years", "credibility"),
    [("motor_liability", 5, 0.34), ("general_liability", 10, 0.74), ("credit", 20, 1), ("medical_expense", 7, 0.67)],
)
def test_credibility_of_section_g(segment, years, credibility):
    rules = load_rules("2019")
    expected = credibility * 0.02 + (1 - credibility) * rules[f"reserve_sigma.{segment}"]
    assert Volatility(0.02, years).blended("reserve", segment, rules) == pytest.approx(expected)


def test_too_little_data_is_refused():
    with pytest.raises(Refusal, match="volatility_needs_years"):
        lognormal_method(np.ones(4), np.ones(4), 5)
    with pytest.raises(Refusal, match="volatility_needs_positive"):
        lognormal_method(np.ones(5), np.arange(5.0), 5)
    with pytest.raises(Refusal, match="volatility_needs_triangle"):
        triangle_method(yearly(*CLEAN_ROWS[2:]), 5)
