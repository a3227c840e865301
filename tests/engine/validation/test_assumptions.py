"""The tests of Mack's assumptions, against R ChainLadder, scipy, Bentarka's dissertation and simulated triangles."""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from app.engine.reserving.choices import Choices
from app.engine.samples.correlations import correlate
from app.engine.samples.probabilities import kolmogorov_probability, student_bound, student_probability
from app.engine.validation.assumptions import examine
from app.engine.validation.back_test import back_test
from app.engine.validation.verdicts import Judgement, pooled_check, together, verdict_of
from tests.reference import shared
from tests.triangles import CLEAN, changed, mack_triangle, outside, yearly


def examined(triangle, **choices):
    return examine(triangle, Choices(**choices), 0.05)


def verdicts(found):
    return {key: one.verdict for checks in found.checks.values() for key, one in checks.items()}


def test_macks_two_tests_are_those_of_r():
    published = json.loads(shared("outside/triangles/expected.json").read_text("utf-8"))["triangles"]
    tested = {name: one for name, one in published.items() if "calendar_year_test" in one}
    assert len(tested) == 23
    for name, expected in tested.items():
        found = examined(outside(f"outside/triangles/{name}.csv"))
        calendar, correlation = expected["calendar_year_test"], expected["factor_correlation_test"]
        ours = (found.calendar.z, found.calendar.mean, found.calendar.variance)
        assert ours == pytest.approx((calendar["Z"], calendar["mean"], calendar["variance"])), name
        ours = (found.successive.checks["spearman"].statistic, found.successive.variances["spearman"])
        assert ours == pytest.approx((correlation["T"], correlation["variance"])), name
        low, high = calendar["range_95"]
        assert (found.calendar.check.verdict == "rejected") == (not low <= calendar["Z"] <= high), name


def test_the_decennial_triangle_gives_the_printed_figures():
    """Bentarka, IV.5.3. Its Z of 32 does not follow from its triangle, which gives 35."""
    found = examined(outside("data/papers/decennial_incurred.csv"))

    def printed(*values):
        return pytest.approx(values, abs=5.1e-4)

    assert [one.slope for one in found.regressions[:3]] == printed(1.265, 1.116, 1.074)
    assert [one.explained for one in found.regressions[:3]] == printed(0.910, 0.914, 0.931)
    spearman, kendall = (
        [one.coefficients[name] for one in found.successive.steps[:3]] for name in ("spearman", "kendall")
    )
    assert [one.value for one in spearman] == printed(0.088, 0.390, 0.516)
    assert [one.probability for one in spearman] == printed(0.7752, 0.1876, 0.0707)
    assert [one.value for one in kendall] == printed(0.077, 0.308, 0.282)
    assert [one.probability for one in kendall] == printed(0.7143, 0.1431, 0.1795)
    trend = [one.coefficients["pearson"].value for one in found.trend.steps[:3]]
    assert trend == pytest.approx([-0.44, -0.15, 0.30], abs=0.005)
    assert [one.check.statistic for one in found.halves.values()] == printed(0.183, 0.202, 0.284)
    assert [one.check.verdict == "rejected" for one in found.halves.values()] == [False, False, True]
    assert (found.calendar.z, found.calendar.check.verdict) == (35, "rejected")


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 9, 30, 501])
def test_the_laws_are_scipys(freedom):
    for score in (0, 0.3, -1.7, 4, 25):
        assert student_probability(score, freedom) == pytest.approx(2 * stats.t.sf(abs(score), freedom), abs=1e-12)
        assert kolmogorov_probability(abs(score)) == pytest.approx(stats.kstwobign.sf(abs(score)), abs=1e-9)
    assert student_bound(0.1, freedom) == pytest.approx(stats.t.isf(0.05, freedom))


@pytest.mark.parametrize("seed", range(12))
def test_so_are_the_coefficients_with_ties(seed):
    first, second = np.random.default_rng(seed).integers(0, 6, (2, 7 + seed)).astype(float)
    peers = (stats.spearmanr(first, second), stats.kendalltau(first, second, method="asymptotic"))
    for ours, peer in zip(correlate(first, second).values(), (*peers, stats.pearsonr(first, second)), strict=True):
        assert (ours.value, ours.probability) == pytest.approx((peer.statistic, peer.pvalue))


def test_so_are_the_intercept_and_the_distance():
    triangle = mack_triangle(np.random.default_rng(1), 12)
    opening, closing = triangle.cumulative[:-1, :2].T
    # With the simple average, the weighted line is the plain regression of the ratios on 1 / opening.
    line, peer = examined(triangle, average="simple").regressions[0], stats.linregress(1 / opening, closing / opening)
    assert (line.intercept, line.probability) == pytest.approx((peer.slope, peer.pvalue))
    found = examined(triangle)
    halves = found.halves["origin"]
    groups = [one[~np.isnan(one)] for one in np.split(found.links.residuals, [halves.last + 1])]
    peer = stats.ks_2samp(*groups)
    assert halves.check.statistic == pytest.approx(peer.statistic)
    assert halves.check.probability == pytest.approx(peer.pvalue, abs=0.05)


def test_five_points_in_perfect_order_are_not_impossible():
    assert correlate(np.arange(5.0), np.arange(5.0) ** 2)["spearman"].probability == pytest.approx(2 / 120)
    assert correlate(np.arange(4.0), np.arange(4.0))["spearman"].probability is None


def test_sound_triangles_are_rejected_at_about_the_nominal_rate():
    random, rejected, count = np.random.default_rng(0), Counter(), 600
    for _draw in range(count):
        triangle = mack_triangle(random, 10)
        found = examined(triangle)
        checks = {key: one for checks in found.checks.values() for key, one in checks.items()}
        checks |= {subject: together(checks.values(), 0.05) for subject, checks in found.checks.items()}
        checks["back_test"] = back_test(triangle, Choices(), 2, 0.05).predictions["chain_ladder"].check
        rejected.update({key: int(one.verdict == "rejected") for key, one in checks.items()})
    rates = {key: number / count for key, number in rejected.items()}
    assert len(rates) == 19
    assert max(rates.values()) < 0.08, rates
    # Scaling each step's residuals blunts one test, and Simes's rule is cautious.
    cautious = {"kolmogorov.development", "linearity", "variance", "residuals"}
    assert min(rate for key, rate in rates.items() if key not in cautious) > 0.025, rates


def found_in(make, key):
    random = np.random.default_rng(3)
    return np.mean([verdicts(examined(make(random)))[key] == "rejected" for _draw in range(40)])


def test_a_planted_calendar_effect_is_found():
    shocks = {11: 1.4, 12: 1.4, 13: 1.4}
    assert found_in(lambda random: mack_triangle(random, 14, shocks), "calendar") > 0.9
    assert found_in(lambda random: mack_triangle(random, 14, shocks), "kolmogorov.calendar") > 0.9
    test = examined(mack_triangle(np.random.default_rng(0), 14, {12: 1.6})).calendar
    assert min(test.diagonals, key=lambda one: one.probability).closes == 12 * 2013  # the end of 2012


def grown(random, step_of):
    amounts = [random.uniform(100, 5000, 14)]
    for _step in range(13):
        amounts.append(step_of(amounts[-1]))
    return yearly(*(row[: 14 - index] for index, row in enumerate(np.array(amounts).T)))


def test_so_are_an_intercept_a_wrong_variance_and_linked_steps():
    def added(random):
        return grown(random, lambda opening: opening + 200 + random.normal(0, opening**0.5))

    def proportional(random):
        return grown(random, lambda opening: opening * random.normal(1.1, 0.03, 14))

    def linked(random):
        speeds = random.normal(0, 0.03, 14)
        return grown(random, lambda opening: opening * (speeds + random.normal(1.1, 0.02, 14)))

    assert found_in(added, "intercept") > 0.9
    assert found_in(added, "trend.spearman") > 0.9
    assert found_in(proportional, "spread.pearson") > 0.6
    assert all(found_in(linked, f"successive.{name}") > 0.9 for name in ("spearman", "kendall", "pearson"))


def test_an_excluded_ratio_is_tested_no_more_than_an_unknown_one():
    triangle = mack_triangle(np.random.default_rng(5), 10)
    excluded, unknown = examined(triangle, exclude=(("2003", 1),)), examined(changed(triangle, {(3, 0): np.nan}))
    assert excluded.checks == unknown.checks != examined(triangle).checks


def test_the_unit_does_not_matter():
    triangle = mack_triangle(np.random.default_rng(6), 10)
    one, other = (examined(replace(triangle, cumulative=unit * triangle.cumulative)) for unit in (1e-3, 1e7))
    for subject, checks in one.checks.items():
        for key, found in checks.items():
            assert found.probability == pytest.approx(other.checks[subject][key].probability), key


def test_a_small_or_flat_triangle_has_too_little_data():
    flat = yearly(*([100.0 * (origin + 1) * 1.1**step for step in range(9 - origin)] for origin in range(9)))
    for triangle in (yearly((1, 2, 3), (2, 5), (3,)), yearly((1,), (2,)), flat):
        assert set(verdicts(examined(triangle)).values()) == {"too_little_data"}
    assert verdicts(examined(CLEAN))["successive.spearman"] == "too_little_data"


def test_verdicts():
    found = [verdict_of(one, 0.05) for one in (0.049, 0.05, 0.1, None)]
    assert found == ["rejected", "doubtful", "holds", "too_little_data"]
    assert pooled_check(0.0, 0.9, {1: 0.01, 2: 0.5}, 0.05) == Judgement("doubtful", 0.0, 0.9, (1,))
    assert pooled_check(0.0, 0.9, {1: 0.04, 2: 0.5}, 0.05).verdict == "holds"
    # Simes: the least of 0.02 × 3, 0.03 × 3 / 2 and 0.6.
    assert together([Judgement("holds", 0, one) for one in (0.6, 0.02, None, 0.03)], 0.05).probability == pytest.approx(
        0.045
    )
