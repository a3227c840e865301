"""Analytic figures against R ChainLadder 0.2.21, chainladder 0.10.1 and separate calculations."""

import json
from dataclasses import replace

import numpy as np
import pytest

from app.engine.reserving.chain_ladder import mack_error
from app.engine.reserving.choices import Choices, Exposure
from app.engine.reserving.selection import reserve
from tests.reference import shared
from tests.triangles import outside


@pytest.fixture(scope="module")
def published():
    blocks = json.loads(shared("outside/triangles/expected.json").read_text(encoding="utf-8"))["triangles"]
    triangles = {name: outside(f"outside/triangles/{one['file']}") for name, one in blocks.items()}

    def cases(block, **choices):
        found = [
            (name, reserve(triangles[name], Choices(**choices)), one[block])
            for name, one in blocks.items()
            if block in one and "peer_failed" not in one[block]
        ]
        assert found
        return found

    return cases


def close(expected, rel=1e-6):
    return pytest.approx(np.array(expected), rel=rel, abs=1e-6)


def test_chain_ladder(published):
    for name, found, expected in published("chain_ladder"):
        assert found.fit.steps.factors == close(expected["factors"]), name
        if "reserve" in expected:
            assert found.reserves == close(expected["reserve"]), name


@pytest.mark.parametrize(("block", "rule"), [("mack_rule", "mack"), ("log_linear", "log_linear")])
def test_mack_and_merz_wuthrich(published, block, rule):
    for name, found, expected in published(block, last_sigma=rule):
        if expected["fell_back_to_mack_rule"]:
            continue
        error = found.error
        assert np.sqrt(found.fit.steps.variances) == close(expected["sigma"]), name
        assert error.by_origin == close(expected["se"]), name
        assert [error.process, error.parameter] == close([expected[f"total_{x}_se"] for x in ("process", "parameter")])
        assert error.by_year_and_origin[0] == close(expected["cdr1_se"]), name
        assert error.by_year == close(expected["runoff_total_cdr_se"]), name
        if "runoff_cdr_se_by_origin" in expected:
            assert close(expected["runoff_cdr_se_by_origin"]) == error.by_year_and_origin.T, name


@pytest.mark.parametrize(("rule", "key"), [("mack", "mack_rule_total_se"), ("log_linear", "log_linear_total_se")])
def test_python_peer_with_quarterly_development(published, rule, key):
    for name, found, expected in published("python_peer", last_sigma=rule):
        assert found.reserves.sum() == close(expected["total_reserve"]), name
        error = found.error
        if name == "quarterly_incurred":
            # Four steps have one ratio. The peer applies Mack's rule to the first, and leaves the others no variance.
            steps, kept = found.fit.steps, np.arange(44) < 41
            cut = replace(steps, variances=steps.variances * kept, factor_variances=steps.factor_variances * kept)
            error = mack_error(found.triangle, cut)
            assert error.total < found.error.total < 1.002 * error.total or rule != "mack"
        if key in expected:
            assert error.total == close(expected[key]), name


@pytest.mark.parametrize(("block", "average"), [("simple_average", "simple"), ("least_squares", "regression")])
def test_other_averages(published, block, average):
    for name, found, expected in published(block, average=average):
        assert found.fit.steps.factors == close(expected["factors"]), name
        assert found.error.total == close(expected["total_se"]), name


@pytest.mark.parametrize("block", ["odp_glm", "odp_glm_own"])
def test_over_dispersed_poisson(published, block):
    for name, found, expected in published(block, model="odp"):
        assert found.fit.statistics["scale"] == close(expected["scale"], 1e-5), name
        assert found.error.by_origin == close(expected["prediction_error"], 1e-5), name
        assert found.error.total == close(expected["total_prediction_error"], 1e-5), name


def test_lognormal_regression(published):
    for name, found, expected in published("lognormal_regression", model="lognormal"):
        assert found.reserves.sum() == close(expected["total_plug_in"]), name
        assert found.fit.statistics["predictive_reserve"] == close(expected["total_predictive"]), name
        assert found.error.total == close(expected["total_predictive_se"]), name


@pytest.mark.parametrize(
    ("curve", "key"), [("exponential", "tail_exponential"), ("inverse_power", "tail_inverse_power_100_periods")]
)
def test_fitted_tails(published, curve, key):
    for name, found, expected in published("python_peer", tail=curve):
        if key in expected:
            assert found.fit.tail.factor == close(expected[key]), name


def test_mack_error_with_a_fitted_tail(published):
    # R starts the first two tails before the last column, and gives the third an error of 7e131.
    disputed = ("mcl_incurred", "liab_auto", "auto_personal_incurred")
    for name, found, expected in published("exponential_tail", tail="exponential"):
        if name not in disputed:
            assert found.reserves.sum() == close(expected["total_reserve"]), name
            assert found.error.total == close(expected["total_se"]), name


@pytest.mark.parametrize("years", [1, 7])
def test_mack_1999_tail_however_it_is_spread(published, years):
    [(_name, found, expected)] = published(
        "mack_1999_tail", tail=1.05, tail_sigma=71, tail_error=0.02, tail_years=years
    )
    assert found.reserves.sum() == close(expected["total_reserve"])
    assert found.error.by_origin == close(expected["se"])
    assert found.error.total == close(expected["total_se"])
    assert (found.error.by_year**2).sum() == pytest.approx(found.error.total**2)


@pytest.mark.parametrize("model", ["bornhuetter_ferguson", "benktander", "cape_cod"])
def test_exposure_methods(published, model):
    priors = outside("outside/triangles/wuthrich_merz_2008_prior.csv")
    [(_name, plain, expected)] = published("exposure_methods")
    exposures = tuple(map(Exposure, plain.triangle.origins, priors.latest, [1.0] * 10))
    found = reserve(plain.triangle, Choices(model=model, exposures=exposures))
    assert found.reserves == close(expected[model]["reserve"])


@pytest.mark.parametrize(
    ("file", "expected", "unit"),
    [
        ("outside/triangles/genins.csv", (18_997_722, 2_565_374, 1_829_048), 1),
        ("data/papers/employers_liability_paid.csv", (135_497.9, 23_614.9, 15_445.6), 0.1),
    ],
)
def test_bayesian_against_a_separate_calculation(file, expected, unit):
    found = reserve(outside(file), Choices(model="bayesian"))
    assert (found.reserves.sum(), found.error.total, found.error.one_year) == pytest.approx(expected, abs=unit / 2)
