"""Smoothing, against statsmodels, scipy, and laws whose parameters are known."""

from itertools import combinations

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import integrate, optimize, stats
from scipy.special import logit

from app.engine.mortality import graduation
from app.engine.mortality.goodness import Deaths, goodness, runs_probability
from app.engine.mortality.graduation import AgeSample
from app.engine.mortality.life_table import closed, completed, forces_of, life_expectancy
from app.engine.notices import Refusal

approx = pytest.approx
AGES = np.arange(50, 96)
LAWS = {
    "gompertz": lambda x, b, c, a=0: b * c**x,
    "makeham": lambda x, a, b, c: a + b * c**x,
    "kannisto_thatcher": lambda x, a, b, c: a + b * c**x / (1 + b * c**x),
}


def rates_of(law, ages=AGES, **parameters):
    return np.array([1 - np.exp(-integrate.quad(lambda x: LAWS[law](x, **parameters), x, x + 1)[0]) for x in ages])


REFERENCE = rates_of("makeham", a=0.001, b=1e-5, c=1.11)


def drawn(seed=0, size=400):
    lives = np.round(size * np.exp(-(((AGES - 68) / 18) ** 2))) + 1
    return AgeSample(
        AGES, np.random.default_rng(seed).binomial(lives.astype(int), 0.8 * REFERENCE).astype(float), lives
    )


def binomial(sample, design, link, offset=None):
    outcomes = np.column_stack([sample.deaths, sample.lives - sample.deaths])
    return sm.GLM(outcomes, design, sm.families.Binomial(link), offset=offset).fit(tol=1e-12)


def test_logit_by_least_squares_agrees_with_statsmodels():
    sample = drawn()
    known = sample.deaths > 0
    assert not known.all()
    peer = sm.OLS(logit(sample.rates[known]), sm.add_constant(logit(REFERENCE[known]), prepend=False)).fit()
    found = graduation.logit_by_least_squares(sample, REFERENCE)
    assert list(found.parameters.values()) == approx([*peer.params, peer.rsquared], rel=1e-9)
    assert list(found.errors.values()) == approx(peer.bse, rel=1e-9)


@pytest.mark.parametrize("size", [40, 400, 400_000])
def test_the_fits_by_likelihood_agree_with_statsmodels(size):
    sample, links = drawn(size=size), sm.families.links
    peer = binomial(sample, sm.add_constant(logit(REFERENCE), prepend=False), links.Logit())
    found = graduation.logit_by_likelihood(sample, REFERENCE)
    assert list(found.parameters.values()) == approx(peer.params, abs=1e-5)
    assert list(found.errors.values()) == approx(peer.bse, rel=1e-5)
    assert sample.deviance(found.rates) == approx(peer.deviance)

    # Under Gompertz's law, ln(-ln p) is a straight line in the age.
    peer = binomial(sample, sm.add_constant(AGES), links.CLogLog())
    found, c = graduation.fitted_law(sample, "gompertz"), np.exp(peer.params[1])
    assert found.rates == approx(peer.fittedvalues, rel=1e-5)
    assert found.parameters == approx({"b": np.exp(peer.params[0]) * np.log(c) / (c - 1), "c": c}, rel=1e-4)
    assert found.errors["c"] == approx(c * peer.bse[1], rel=1e-4)

    peer = binomial(sample, np.ones(len(AGES)), links.CLogLog(), np.log(forces_of(REFERENCE)))
    found, multiple = graduation.multiple_of_reference(sample, REFERENCE), np.exp(peer.params[0])
    assert (found.parameters["multiple"], found.errors["multiple"]) == approx((multiple, multiple * peer.bse[0]), 1e-5)


@pytest.mark.parametrize("law", ["makeham", "kannisto_thatcher"])
def test_a_law_recovers_its_parameters(law):
    truth, lives = {"a": 0.002, "b": 8e-6, "c": 1.115}, np.full(len(AGES), 1e4)
    found = graduation.fitted_law(AgeSample(AGES, lives * rates_of(law, **truth), lives), law)
    assert found.parameters == approx(truth, rel=1e-4)
    assert found.law[[20, 110]] == approx(rates_of(law, [20, 110], **truth), rel=1e-4)


@pytest.mark.parametrize("law", ["makeham", "kannisto_thatcher"])
def test_a_law_fits_small_samples_at_least_as_well_as_the_truth_and_never_with_a_negative_constant(law):
    truth = rates_of(law, a=0.0008, b=8e-6, c=1.11)
    for seed in range(40):
        sample = drawn(seed, 60)
        found = graduation.fitted_law(sample, law)
        assert found.parameters["a"] >= 0
        assert sample.deviance(found.rates) <= sample.deviance(truth)


def test_whittaker_henderson_minimises_the_criterion_of_the_paper():
    sample = drawn(size=4000)
    weights = sample.lives / sample.lives.mean()

    def terms(rates):
        return np.append(np.sqrt(weights) * (rates - sample.rates), np.sqrt(50) * np.diff(rates, 2))

    found = graduation.whittaker_henderson(sample, 2, 50.0)
    assert found.rates == approx(optimize.least_squares(terms, sample.rates, method="lm").x, abs=1e-7)
    assert found.rates @ sample.lives == approx(sample.deaths.sum())
    assert 2 < found.freedom < len(AGES)


def test_whittaker_henderson_with_even_weights_is_the_filter_of_statsmodels():
    sample = AgeSample(AGES, drawn(size=4000).rates * 1000, np.full(len(AGES), 1000.0))
    assert graduation.whittaker_henderson(sample, 2, 20.0).rates == approx(sm.tsa.filters.hpfilter(sample.rates, 20)[1])


def test_what_cannot_be_fitted_is_refused():
    lives = np.full(len(AGES), 500.0)
    falling, sparse = AgeSample(AGES, lives * REFERENCE[::-1], lives), AgeSample(AGES, 1.0 * (AGES > 93), lives)
    for code, fit in (
        ("no_slope", lambda: graduation.fitted_law(falling, "gompertz")),
        ("no_slope", lambda: graduation.logit_by_likelihood(falling, REFERENCE)),
        ("too_few_ages", lambda: graduation.logit_by_least_squares(sparse, REFERENCE)),
        ("rates_out_of_range", lambda: graduation.whittaker_henderson(drawn(), 2, 1e8)),
    ):
        with pytest.raises(Refusal, match=code):
            fit()


def test_the_chi_square_test_rejects_one_true_table_in_twenty_and_a_wrong_one_nearly_always():
    def rejected(multiple):
        found = (goodness(drawn(seed), multiple * REFERENCE, 0) for seed in range(400))
        return np.mean([one.chi_square_probability < 0.05 for one in found])

    assert rejected(0.8) == approx(0.05, abs=0.025)
    assert rejected(0.5) > 0.95


def test_the_runs_test_counts_every_order():
    orders = [np.isin(range(9), above) for above in combinations(range(9), 4)]
    runs = np.array([1 + np.count_nonzero(np.diff(signs)) for signs in orders])
    assert [runs_probability(count, 4, 5) for count in range(2, 10)] == approx(
        [np.mean(runs <= n) for n in range(2, 10)]
    )


def test_the_bounds_of_actual_to_expected_are_poisson_s():
    lower, upper = Deaths(0, 30, 40.0).bounds(0.95)
    assert (stats.poisson.sf(29, 40 * lower), stats.poisson.cdf(30, 40 * upper)) == approx((0.025, 0.025))


def test_a_table_is_extended_in_proportion_and_joins_the_reference():
    reference = closed(rates_of("makeham", range(131), a=0.001, b=1e-5, c=1.11))
    table = completed(AGES, 1 - (1 - reference[AGES]) ** 0.7, reference, reference, 105)
    multiples = forces_of(table[:120]) / forces_of(reference[:120])
    assert multiples[[0, 49, 95, 100, 105, 119]] == approx([0.7, 0.7, 0.7, 0.85, 1, 1])
    assert (table[120:] == 1).all()
    assert life_expectancy(np.array([0.1, 0.5, 1.0]), 0) == approx(0.1 * 0.5 + 0.45 * 1.5 + 0.45 * 2.5)
