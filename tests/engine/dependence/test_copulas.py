"""Expected values are each copula's closed forms, scipy's and statsmodels' distributions, or a separate integral."""

import numpy as np
import pytest
from scipy import integrate, stats

from app.engine.dependence.calibration import Evidence, ObservedPair, Opinion, observed_tau, probex
from app.engine.dependence.copulas import ARCHIMEDEAN, ELLIPTICAL, Copula, log_densities
from app.engine.notices import Refusal

FAMILIES = (*ELLIPTICAL, *ARCHIMEDEAN)


def ranks(copula, size, count, seed=0):
    scores = np.array(list(copula.scores(size, count, np.random.default_rng(seed))))
    assert np.isfinite(scores).all()
    return (scores.argsort(axis=1).argsort(axis=1) + 0.5) / count


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("tau", [0, 1e-6, 0.2, 0.6, 0.99])
def test_samples_have_their_tau(family, tau):
    first, _second, third = ranks(Copula(family, tau), 3, 30_000)
    assert stats.kendalltau(first, third).statistic == pytest.approx(tau, abs=0.012)


def test_elliptical_pairs_have_their_own_tau():
    sample = ranks(Copula("student", -0.1, 5, ((0, 2, 0.5),)), 3, 40_000)
    found = [stats.kendalltau(sample[0], other).statistic for other in sample[1:]]
    assert found == pytest.approx([-0.1, 1 / 3], abs=0.012)


@pytest.mark.parametrize(
    ("family", "lower", "upper"),
    [
        ("clayton", 2**-0.5, 0),
        ("hrt", 0, 2**-0.5),
        ("gumbel", 0, 2 - 2**0.5),
        ("survival_gumbel", 2 - 2**0.5, 0),
        ("student", *[2 * stats.t.sf(np.sqrt(5 * (1 - 0.5**0.5) / (1 + 0.5**0.5)), 5)] * 2),
        ("gaussian", 0, 0),
    ],
)
def test_samples_have_their_tail_dependence(family, lower, upper):
    copula = Copula(family, 0.5)
    assert copula.tail_dependence == pytest.approx((lower, upper))
    assert copula.exceedance(1e-9) == pytest.approx(upper, abs=0.015)
    sample = ranks(copula, 2, 500_000)
    worst, best = (sample.min(axis=0) > 0.995).mean() / 0.005, (sample.max(axis=0) < 0.005).mean() / 0.005
    assert worst == pytest.approx(copula.exceedance(0.005), abs=0.03)
    for found, limit in ((best, lower), (worst, upper)):
        # Without tail dependence, the probability falls to 0 only slowly.
        assert found == pytest.approx(limit, abs=0.04) if limit else found < 0.3


@pytest.mark.parametrize("correlation", [-0.5, 0, 0.3, 0.95])
def test_elliptical_exceedance_against_a_conditional_integral(correlation):
    spread = np.sqrt(1 - correlation**2)
    z, t = stats.norm.isf(0.01), stats.t.isf(0.01, 4)
    gaussian = integrate.quad(lambda x: stats.norm.pdf(x) * stats.norm.sf((z - correlation * x) / spread), z, np.inf)
    student = integrate.quad(
        lambda x: stats.t.pdf(x, 4) * stats.t.sf((t - correlation * x) / (spread * np.sqrt((4 + x * x) / 5)), 5),
        t,
        np.inf,
    )
    found = [Copula.of_parameter(family, correlation).exceedance(0.01) for family in ELLIPTICAL]
    assert found == pytest.approx([gaussian[0] / 0.01, student[0] / 0.01], abs=1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_densities_against_statsmodels(family):
    peers = pytest.importorskip("statsmodels.distributions.copula.api")
    theta, points = Copula(family, 0.4).parameter, np.random.default_rng(0).random((20, 2))
    peer = {
        "gaussian": lambda: peers.GaussianCopula(theta),
        "student": lambda: peers.StudentTCopula(theta, df=4),
        **dict.fromkeys(("clayton", "hrt"), lambda: peers.ClaytonCopula(theta)),
        **dict.fromkeys(("gumbel", "survival_gumbel"), lambda: peers.GumbelCopula(theta)),
    }[family]()
    expected = peer.pdf(1 - points if family in ("hrt", "survival_gumbel") else points)
    assert np.exp(log_densities(family, np.array([0.4]), 4, *points.T)[0]) == pytest.approx(expected)
    assert Copula.of_parameter(family, theta).tau == pytest.approx(0.4)


def observations(copula, size, count):
    sample = ranks(copula, size, count, seed=3)
    return tuple(ObservedPair(tuple(sample[i]), tuple(sample[j])) for i in range(size) for j in range(i))


@pytest.mark.parametrize("family", FAMILIES)
def test_many_observations_recover_tau(family):
    pairs = observations(Copula(family, 0.35), 3, 500)
    found = probex(Copula(family), 3, Evidence((0.6, 0.2), pairs, 3))["posterior"]
    assert found.mean == pytest.approx(0.35, abs=0.045)
    assert 0.01 < found.deviation < 0.03
    assert observed_tau(pairs) == pytest.approx(np.mean([stats.kendalltau(p.first, p.second)[0] for p in pairs]))


@pytest.mark.parametrize(("family", "prior"), [("hrt", (0.3, 0.1)), ("hrt", (0.05, 0.15)), ("gaussian", (-0.2, 0.2))])
def test_without_evidence_the_posterior_is_the_prior(family, prior):
    found = probex(Copula(family), 2, Evidence(prior))["posterior"]
    assert (found.mean, found.deviation) == pytest.approx(prior, abs=1e-3)


def test_probex_against_a_separate_integral():
    first, second = (3.0, 1, 4, 1.5, 5, 9), (2.0, 7, 1, 0.5, 8, 18)
    u, v = (1 - stats.rankdata(values) / 7 for values in (first, second))

    def density(tau):
        theta = 2 * tau / (1 - tau)
        observed = np.prod((1 + theta) * (u * v) ** (-1 - theta) * (u**-theta + v**-theta - 1) ** (-2 - 1 / theta))
        exceedance = (2 * 0.01**-theta - 1) ** (-1 / theta) / 0.01
        return stats.beta.pdf(tau / 0.99, 2, 6) * observed * stats.norm.pdf([0.4, 0.25], exceedance, [0.1, 0.2]).prod()

    expected = integrate.quad(lambda tau: tau * density(tau), 0, 0.9)[0] / integrate.quad(density, 0, 0.9)[0]
    prior = (0.99 * stats.beta.mean(2, 6), 0.99 * stats.beta.std(2, 6))
    opinions = (Opinion(0.01, 0.4, 0.1), Opinion(0.01, 0.25, 0.2))
    found = probex(Copula("hrt"), 2, Evidence(prior, (ObservedPair(first, second),), 2, opinions))
    assert found["posterior"].mean == pytest.approx(expected, abs=1e-4)
    assert found["posterior"].quantile(0.05) < expected < found["posterior"].quantile(0.95)


def test_a_prior_too_wide_for_its_mean_is_refused():
    with pytest.raises(Refusal, match="prior_too_wide"):
        probex(Copula("hrt"), 2, Evidence((0.01, 0.3)))
