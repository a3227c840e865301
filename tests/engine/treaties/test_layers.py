"""The cost of a layer: Cissoko's figures, closed forms, gemact, and simulation against all three."""

from math import inf

import numpy as np
import pytest
from scipy import integrate, stats

from app.engine.curves.curve import Curve
from app.engine.notices import Refusal
from app.engine.reinsurance.layer import Layer
from app.engine.treaties.expectation import expectation
from app.engine.treaties.laws import Capped, Frequency, GeneralisedPareto, LogNormal, Pareto, Weibull
from app.engine.treaties.pricing import Terms, discount_factor
from app.engine.treaties.years import LossModel, TreatyCover, simulate_years
from benchmarks import treaty as benchmark

# Each law, with scipy's before it is truncated.
LAWS = [
    (Pareto(2.0, 2.5), stats.pareto(2.5, scale=2)),
    (Pareto(2.0, 1.0), stats.pareto(1.0, scale=2)),
    (GeneralisedPareto(2.0, 0.4, 1.5), stats.genpareto(0.4, 2, 1.5)),
    (GeneralisedPareto(2.0, 0.0, 1.5), stats.expon(2, 1.5)),
    (GeneralisedPareto(2.0, -0.3, 1.5), stats.genpareto(-0.3, 2, 1.5)),
    (LogNormal(2.0, 1.2, 0.7), stats.lognorm(1.2, scale=0.7)),
    (LogNormal(2.0, 0.3, 6.0), stats.lognorm(0.3, scale=6)),
    (Weibull(2.0, 0.4, 0.3), stats.weibull_min(0.4, scale=0.3)),
    (Weibull(2.0, 2.0, 5.0), stats.weibull_min(2.0, scale=5)),
]


def simulated(model, covers, count=200_000, seed=0):
    return simulate_years(model, covers, count, np.random.default_rng(seed))


def is_near(sample, expected):
    return abs(sample.mean() - expected) <= 4 * sample.std() / np.sqrt(len(sample)) + 1e-9


@pytest.mark.parametrize(
    ("mean", "threshold", "limit", "cost"),
    [
        (2.01, 1.5e6, 1e6, 1_075_836),
        (4.56, 2e6, inf, 6_080_000),
        (4.56, 2e6, 3e6, 4_541_868),
        (4.56, 2e6, 6e6, 5_320_000),
    ],
)
def test_the_papers_layers(mean, threshold, limit, cost):
    """Cissoko, 1.2.1.1 and 5.2.2.3."""
    found = expectation(Frequency(mean), Pareto(threshold, 2.5), Layer(threshold, limit))
    assert found.loss == pytest.approx(cost, abs=0.5)


def test_the_papers_technical_premiums():
    """Cissoko, 1.2.4; then 4.1.3.2 and 4.2.5.2, whose amounts are rounded."""
    first = Terms(1 - 160_170 / 1_067_797, 0.1, 219_073).technical_premium(1_067_797, 0.1 * 1_457_216)
    assert first == pytest.approx(1_413_802, abs=1)
    later = [Terms(0.95, 0.1, 218_588).technical_premium(1_065_956, cost) for cost in (116_763, 136_949)]
    assert later == pytest.approx([1_497_788, 1_520_217], abs=1)


def test_payments_are_discounted_from_the_middle_of_their_year():
    assert discount_factor(np.array([0.4, 0.6]), Curve.flat(0.05)) == pytest.approx(0.4 / 1.05**0.5 + 0.6 / 1.05**1.5)


@pytest.mark.parametrize(("law", "peer"), LAWS)
def test_each_law_against_scipy(law, peer):
    amounts, tail = np.array([2.0, 2.5, 4.0, 6.5]), peer.sf(2)
    assert law.survival(amounts) == pytest.approx(peer.sf(amounts) / tail)
    assert law.log_density(amounts) == pytest.approx(peer.logpdf(amounts) - np.log(tail))
    assert law.amount_at(law.hazard(amounts)) == pytest.approx(amounts)
    for deductible, limit in ((0, 3), (2, 1), (3, 40), (5, inf)):
        if limit == inf and law.moments <= 1:
            assert law.in_layer(deductible, limit) == inf
            continue
        area = integrate.quad(lambda x: min(peer.sf(x) / tail, 1), deductible, deductible + limit, limit=200)[0]
        assert law.in_layer(deductible, limit) == pytest.approx(area, rel=1e-6)


@pytest.mark.parametrize(
    ("law", "peer"),
    [
        (Frequency(3.0), stats.poisson(3)),
        (Frequency.with_dispersion(3.0, 2.5), stats.nbinom(2, 0.4)),
        (Frequency.with_dispersion(3.0, 0.7), stats.binom(10, 0.3)),
        (Frequency.with_dispersion(3.0, 0.01), stats.binom(3, 1.0)),
    ],
)
def test_each_frequency_against_scipy(law, peer):
    assert law.probabilities(range(30)) == pytest.approx(peer.pmf(range(30)), abs=1e-12)
    assert (law.variance, peer.sf(law.largest)) == pytest.approx((peer.var(), 0), abs=1e-12)


def test_yearly_terms_on_claims_that_all_exhaust_the_layer():
    """Each claim then takes one limit, so the year is a sum over the Poisson law, written out here."""
    layer = Layer(0.0, 2.0, 0.5, aggregate_deductible=3.0, reinstatements=2, reinstatement_rates=(0.5, 1.0))
    counts = np.arange(60)
    used, chances = np.clip(2 * counts - 3, 0, 6), stats.poisson(3).pmf(counts)
    paid = 0.5 * np.minimum(used, 2) / 2 + np.clip(used - 2, 0, 2) / 2
    found = expectation(Frequency(3.0), Pareto(2.0, 2.5), layer)
    assert (found.loss, found.reinstated) == pytest.approx((0.5 * chances @ used, chances @ paid), rel=1e-6)


@pytest.mark.parametrize(
    ("frequency", "theirs", "severity", "their_law"),
    [
        (Frequency(4.56), ("poisson", {"mu": 4.56}), Pareto(2.0, 2.5), {"c": 0.4, "loc": 2.0, "scale": 0.8}),
        (
            Frequency(3.0, 0.5),
            ("nbinom", {"n": 2, "p": 0.4}),
            GeneralisedPareto(2.0, 0.3, 2.0),
            {"c": 0.3, "loc": 2.0, "scale": 2.0},
        ),
        (
            Frequency(3.0, -0.1),
            ("binom", {"n": 10, "p": 0.3}),
            Pareto(2.0, 1.6),
            {"c": 0.625, "loc": 2.0, "scale": 1.25},
        ),
    ],
)
def test_premiums_agree_with_gemact(frequency, theirs, severity, their_law):
    gemact = pytest.importorskip("gemact")
    layers = (*benchmark.LAYERS, Layer(3.0, 4.0, 0.6, aggregate_deductible=2.0, aggregate_limit=7.0))
    grid = {"n_sev_discr_nodes": 2001, "sev_discr_step": 0.01, "n_aggr_dist_nodes": 1 << 17}
    laws = gemact.Frequency(*theirs), gemact.Severity("genpareto", their_law)
    premiums = benchmark.peer(layers, *laws, aggr_loss_dist_method="fft", **grid)
    found = [expectation(frequency, severity, one) for one in layers]
    assert [one.loss / (1 + one.reinstated) for one in found] == pytest.approx(premiums, rel=1e-3)


@pytest.mark.parametrize("seed", range(len(LAWS)))
def test_simulated_years_agree_with_the_transform(seed):
    generator = np.random.default_rng(seed)
    frequency = Frequency.with_dispersion(generator.uniform(0.5, 12), (1, 2.5, 0.6)[seed % 3])
    severity = Capped(2.0, LAWS[seed][0], 60.0)
    layers = [
        Layer(2.0, 1.5, 0.8, generator.uniform(0, 3), reinstatements=3, reinstatement_rates=(0.0, 1.0, 0.5)),
        Layer(3.5, 2.0, reinstatement_rates=(1.0, 0.25)),
        Layer(4.0, inf, aggregate_deductible=1.0),
        Layer(2.5, inf, aggregate_limit=generator.uniform(2, 9)),
    ]
    years = simulated(LossModel(frequency, severity), [TreatyCover(one) for one in layers], 100_000, seed)
    assert is_near(years.gross, frequency.mean * severity.mean)
    for layer, ceded, reinstated in zip(layers, years.ceded, years.reinstated, strict=True):
        exact = expectation(frequency, severity, layer)
        assert is_near(ceded, exact.loss)
        assert is_near(reinstated, exact.reinstated)


def test_the_variance_of_a_year_and_its_random_order():
    """Formula 1.11: V = E[N] V[Z] + V[N] E[Z]²."""
    frequency, law = Frequency.with_dispersion(2.0, 1.8), stats.pareto(2.5, scale=1.5)
    first, second = (law.expect(lambda x, k=k: min(x - 1.5, 1) ** k) for k in (1, 2))
    ceded = simulated(LossModel(frequency, Pareto(1.5, 2.5)), [TreatyCover(Layer(1.5, 1.0))]).ceded[0]
    assert ceded.var() == pytest.approx(2 * (second - first**2) + 3.6 * first**2, rel=0.02)
    assert abs(np.corrcoef(ceded[1:], ceded[:-1])[0, 1]) < 0.01


def test_each_cover_pays_on_what_the_earlier_ones_leave():
    """Two certain claims of 100 and 300 of small ones: 25 % is ceded, 2 × (75 - 40), then what exceeds 280."""
    model = LossModel(Frequency.with_dispersion(2, 0.001), Capped(99, Pareto(100, 2), 100), 300.0)
    covers = [
        TreatyCover(Layer(aggregate_deductible=280), "stop_loss"),
        TreatyCover(Layer(40, 50)),
        TreatyCover(Layer(share=0.25), "quota_share"),
    ]
    years = simulated(model, covers, 10)
    assert (*years.ceded[:, 0], years.retained[0]) == pytest.approx((25, 70, 125, 280))


def test_programmes_meet_the_same_claims_and_layers_add_up():
    model = LossModel(Frequency(4.56), Pareto(2.0, 2.5), 50.0, 5.0)
    whole, cut = (
        simulated(model, [TreatyCover(Layer(2.0))], 20_000),
        simulated(model, [TreatyCover(Layer(2, 3)), TreatyCover(Layer(5))], 20_000),
    )
    assert np.allclose(whole.ceded[0], cut.ceded.sum(axis=0))
    attritional = simulated(LossModel(attritional=50.0, attritional_deviation=5.0), []).gross
    assert (attritional.mean(), attritional.std()) == pytest.approx((50, 5), rel=0.01)


def test_an_infinite_mean_is_refused_only_where_nothing_limits_it():
    with pytest.raises(Refusal, match="treaty_infinite_mean"):
        expectation(Frequency(1.0), Pareto(1.0, 0.9), Layer(2.0))
    assert 0 < expectation(Frequency(1.0), Pareto(1.0, 0.9), Layer(2.0, aggregate_limit=10)).loss < 10
