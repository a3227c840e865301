"""Expected values are the paper's reorderings, Gaussian closed forms, or each method's definition worked separately."""

from itertools import permutations

import numpy as np
import pytest
from scipy import optimize, stats

from app.engine.dependence import allocations
from app.engine.dependence.copulas import Copula
from app.engine.dependence.marginals import ListedLosses, LossLaw
from app.engine.dependence.portfolio import simulate_portfolio
from app.engine.dependence.tree import Group, Leaf, joint_losses, reordering
from app.engine.notices import Refusal
from app.engine.samples.diversification import DiversificationFunction
from app.engine.samples.risk_measures import MEASURES, RiskMeasure

MEANS, DEVIATIONS = np.array([100.0, 300, 50]), np.array([10.0, 20, 30])
CORRELATIONS = np.array([[1, 0.5, -0.2], [0.5, 1, 0.25], [-0.2, 0.25, 1]])
GAUSSIAN = Group(
    "all",
    Copula("gaussian", pairs=((0, 1, 0.5), (0, 2, -0.2), (1, 2, 0.25))),
    tuple(Leaf(name, LossLaw("normal", *moments)) for name, *moments in zip("abc", MEANS, DEVIATIONS, strict=True)),
)
PAIR = Group(
    "pair", Copula("hrt", 0.4), (Leaf("a", LossLaw("lognormal", 100, 40)), Leaf("b", LossLaw("gamma", 50, 30)))
)
RARE = Leaf("rare", ListedLosses("rare", np.array([0.0, 200, 500]), np.array([0.96, 0.035, 0.005])))
NESTED = Group("all", Copula("gumbel", 0.2), (PAIR, RARE, Leaf("sure", LossLaw("normal", 7))))


def test_the_papers_two_reorderings():
    def joined(samples, scores):
        pairs = zip(map(np.array, samples), np.array(scores).T, strict=True)
        return sum(losses[reordering(losses, own)] for losses, own in pairs)

    proportional = joined([[8.4, 35.4, 18.6], [27.36, 14.64, 52.44]], [(0.4, 0.7), (0.1, 0.3), (0.7, 0.4)])
    assert proportional == pytest.approx([71.04, 23.04, 62.76])
    whole = joined([proportional, [21.7, 44.1, 9.8]], [(0.5, 0.9), (0.2, 0.7), (0.6, 0.4)])
    assert whole == pytest.approx([106.86, 44.74, 80.84])


@pytest.mark.parametrize(
    ("law", "peer"),
    [
        (LossLaw("normal", -5, 2), stats.norm(-5, 2)),
        (LossLaw("lognormal", np.exp(0.5), np.sqrt(np.e * (np.e - 1))), stats.lognorm(1)),
        (LossLaw("gamma", 6, np.sqrt(18)), stats.gamma(2, scale=3)),
        (LossLaw("pareto", 1.5, np.sqrt(0.75)), stats.pareto(3)),
        (LossLaw("pareto", 3, shape=1.5), stats.pareto(1.5)),
    ],
)
def test_slices_keep_a_laws_mean_and_tvar(law, peer):
    slices = law.slices(10_000)
    assert slices.mean() == pytest.approx(peer.mean())
    assert RiskMeasure("tvar")(slices) == pytest.approx(peer.expect(lb=peer.ppf(0.99), conditional=True), rel=1e-6)
    assert RiskMeasure("var")(slices) == pytest.approx(peer.ppf(0.99), rel=0.004, abs=0.004)


@pytest.mark.parametrize("count", [300, 1000, 7001])
def test_slices_keep_a_samples_mean_and_ties(count):
    losses = np.random.default_rng(0).lognormal(size=1000) * (np.arange(1000) % 2)
    slices = ListedLosses("x", losses).slices(count)
    assert slices.mean() == pytest.approx(losses.mean())
    assert (slices == 0).sum() == count // 2
    assert (np.diff(slices) >= 0).all()


def test_each_copula_joins_its_members_totals_and_keeps_their_losses():
    a, b, rare, sure = losses = joint_losses(Group("all", Copula("clayton", 0.3), NESTED.members), 40_000, 1)
    assert stats.kendalltau(a, b).statistic == pytest.approx(0.4, abs=0.012)
    assert np.sort(a) == pytest.approx(PAIR.members[0].slices(40_000))
    assert ((rare == 500).sum(), np.ptp(sure), len(losses)) == (200, 0, 4)
    a, b, c = joint_losses(Group("all", Copula("student", 0.3), (PAIR, GAUSSIAN.members[2])), 40_000, 1)
    assert stats.kendalltau(a + b, c).statistic == pytest.approx(0.3, abs=0.012)


@pytest.mark.parametrize("name", MEASURES)
def test_euler_matches_the_gaussian_closed_form(name):
    covariances = CORRELATIONS * np.outer(DEVIATIONS, DEVIATIONS)
    quantile, measure = stats.norm.ppf(0.99), RiskMeasure(name)
    multiple = stats.norm.pdf(quantile) / 0.01 if measure.is_tail_mean else quantile
    expected = multiple * covariances.sum(axis=0) / np.sqrt(covariances.sum()) + MEANS * (not measure.is_centred)
    found = simulate_portfolio(GAUSSIAN, measure, 200_000 if name == "xtvar" else 100_000, 0)
    errors = np.array([found.profiles[leaf].euler_error for leaf in "abc"])
    assert (np.abs(found.allocations["euler"] - expected) < 3.5 * errors).all()
    assert errors.max() < 1.5
    assert found.allocations["covariance"] == pytest.approx(expected, abs=1)
    assert found.linear_capital == pytest.approx(expected.sum(), abs=0.5)
    assert found.by_family["gaussian"].value == pytest.approx(found.capital.value)
    assert found.by_family["comonotonic"].value == pytest.approx(found.stand_alone.sum())


@pytest.mark.parametrize("name", MEASURES)
@pytest.mark.parametrize("level", [0.9, 0.98765])
def test_every_method_adds_up_to_the_capital(name, level):
    found = simulate_portfolio(NESTED, RiskMeasure(name, level), 5_003, 2)
    assert list(found.allocations) == ["euler", "proportional", "covariance", "marginal", "myers_read", "shapley"]
    for shares in found.allocations.values():
        assert shares.sum() == pytest.approx(found.capital.value, rel=1e-10)
    for method in ("euler", "covariance", "shapley"):
        assert found.allocations[method][3] == pytest.approx(0 if name.startswith("x") else 7, abs=1e-7)


@pytest.mark.parametrize("name", MEASURES)
def test_twin_risks_with_ties_share_alike(name):
    twins = tuple(Leaf(one, ListedLosses(one, np.array([0.0, 10]), np.array([0.9, 0.1]))) for one in "ab")
    found = simulate_portfolio(Group("all", Copula("independent"), twins), RiskMeasure(name, 0.95), 10_000, 0)
    assert found.allocations["euler"] == pytest.approx([found.capital.value / 2] * 2)


def test_euler_is_the_derivative_of_the_tvar():
    losses, measure = joint_losses(NESTED, 20_000, 0), RiskMeasure()
    total = losses.sum(axis=0)
    slopes = [(measure(total + 1e-7 * own) - measure(total)) / 1e-7 for own in losses]
    assert allocations.euler(losses, total, measure) == pytest.approx(slopes, abs=1e-3)


def test_myers_read_keeps_the_default_value_per_unit_of_liability():
    losses, measure = joint_losses(NESTED, 20_000, 0), RiskMeasure()
    total = losses.sum(axis=0)

    def capital_for(portfolio, cost):
        def gap(capital):
            return np.maximum(portfolio - portfolio.mean() - capital, 0).mean() / portfolio.mean() - cost

        return optimize.brentq(gap, 0, 1e4, xtol=1e-12)

    cost = np.maximum(total - total.mean() - measure(total), 0).mean() / total.mean()
    slopes = [(capital_for(total + 1e-6 * own, cost) - measure(total)) / 1e-6 for own in losses]
    assert allocations.myers_read(losses, total, measure) == pytest.approx(slopes, abs=1e-3)
    assert allocations.myers_read(losses - 60, total - 240, measure) is None


def test_shapley_and_the_simple_methods_by_their_definitions(monkeypatch):
    losses, measure, expected = joint_losses(NESTED, 5_000, 0), RiskMeasure(), np.zeros(4)
    for order in map(list, permutations(range(4))):
        expected[order] += np.diff(measure(np.cumsum(losses[order], axis=0)), prepend=0) / 24
    found = simulate_portfolio(NESTED, measure, 5_000, 0)
    assert found.allocations["shapley"] == pytest.approx(expected, abs=1e-7)
    capital, alone = measure(losses.sum(axis=0)), measure(losses)
    added = capital - measure(losses.sum(axis=0) - losses)
    assert found.allocations["proportional"] == pytest.approx(capital * alone / alone.sum(), abs=1e-7)
    assert found.allocations["marginal"] == pytest.approx(capital * added / added.sum(), abs=1e-7)
    assert found.benefit == pytest.approx(1 - capital / alone.sum())
    monkeypatch.setattr(allocations, "MOST_EXACT", 3)
    sampled, errors = allocations.shapley(losses, measure, 0, lambda fraction: None)
    assert (np.abs(sampled - expected) <= 3.5 * errors + 1e-7).all()
    assert sampled.sum() == pytest.approx(capital)


def test_the_diversification_function_gives_back_the_euler_contribution():
    found = simulate_portfolio(NESTED, RiskMeasure(), 50_000, 0)
    for profile in found.profiles.values():
        assert profile.by_function == pytest.approx(profile.contribution, rel=0.01, abs=1e-7)
        assert profile.function([0, 1]) == pytest.approx([0, 1])
    assert found.profiles["all"].function([0.005, 0.01, 0.5]) == pytest.approx([0.5, 1, 1])
    assert found.profiles["a"].by_weighted_tails == pytest.approx(found.profiles["a"].contribution, rel=0.08)


def test_a_small_risk_has_the_diversification_function_of_its_copula():
    members = (Leaf("small", LossLaw("normal", 0, 1e-6)), Leaf("large", LossLaw("normal", 0, 1)))
    found = simulate_portfolio(Group("all", Copula("hrt", 1 / 3), members), RiskMeasure(), 100_000, 0)
    shares = [0.005, 0.02, 0.1, 0.5]
    assert found.profiles["small"].function(shares) == pytest.approx(
        DiversificationFunction.of_copula(1)(shares), abs=0.04
    )


def test_hrt_is_the_most_prudent_copula_as_the_paper_finds():
    members = tuple(Leaf(name, LossLaw("lognormal", 1, 1)) for name in "ab")
    found = simulate_portfolio(Group("all", Copula("hrt", 0.35), members), RiskMeasure(), 50_000, 0).by_family
    ranked = sorted(found, key=lambda family: found[family].value)
    assert (ranked[:2], ranked[-3:]) == (["independent", "clayton"], ["gumbel", "hrt", "comonotonic"])


def test_a_simulation_is_seeded_reports_progress_and_can_be_cancelled():
    seen = []
    first, second, other = (simulate_portfolio(NESTED, RiskMeasure(), 2_000, seed, seen.append) for seed in (1, 1, 2))
    assert first.capital == second.capital != other.capital
    assert seen[: len(seen) // 3] == sorted(seen[: len(seen) // 3])

    def cancel(fraction):
        if fraction > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        simulate_portfolio(NESTED, RiskMeasure(), 2_000, 0, cancel)
    with pytest.raises(Refusal, match="without_risk"):
        simulate_portfolio(Group("all", Copula("independent"), NESTED.members[2:]), RiskMeasure(), 2_000, 0)
