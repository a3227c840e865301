"""The nested bootstrap against the paper, against Mack's formulas, and against a plain loop over whole triangles."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from app.closing.run import run_closing
from app.engine.construction.inflation import Generator, ImportedPaths, Inflation, price_departures
from app.engine.construction.nested import Method, later_variance, nested_bootstrap
from app.engine.construction.risk import RiskChoices, _checks, reserve_risk
from app.engine.reserving.choices import Sampling
from tests.studies.construction.closings import found, paper, with_choices

SAMPLING = Sampling(20_000, process="lognormal")


@cache
def provisions(**choices):
    closing = with_choices(paper(), **choices).with_settings({"simulations": None})
    return run_closing(closing).studies["construction"].value.by_segment["RCD"].provisions


def test_the_figures_of_the_paper():
    """Bentarka 2021, IV.3.1 and IV.3.6. Its premiums are not printed, so the nested figures are only near."""
    figures = found(paper())
    exact = [figures[f"psnem.{key}"] for key in ("chain_ladder", "standard_error", "one_year_error")]
    assert exact == pytest.approx([256.45, 36.81, 25.40], abs=0.005)
    assert provisions().occurred.fit.steps.factors[:4] == pytest.approx([1.286, 1.122, 1.065, 1.044], abs=0.0005)
    alternative = {"psnem.sd": 37.13, "psnem.one_year_sd": 25.56, "total.sd": 53.39, "total.one_year_sd": 34.47}
    assert {key: figures[f"alternative.{key}"] for key in alternative} == pytest.approx(alternative, rel=0.03)
    nested = {"psnem.mean": 247.23, "psnem.sd": 42.9, "psnem.one_year_sd": 25.18, "psap.sd": 16.26, "total.sd": 54.83}
    assert {key: figures[key] for key in nested} == pytest.approx(nested, rel=0.05)
    assert figures["total.one_year_sd"] == pytest.approx(28.98, rel=0.12)


def test_the_psap_has_the_errors_of_mack_and_of_merz_and_wuthrich():
    error = provisions().occurred.error
    assert nested_bootstrap(provisions(), SAMPLING, Method()).psap.std(axis=1) == pytest.approx(
        [error.total, error.one_year], rel=0.02
    )


@pytest.mark.parametrize("choices", [{}, {"exclude": "2005:6"}, {"tail": 1.05}])
def test_with_a_certain_psap_the_psnem_has_those_errors_too(choices):
    own = provisions(last_from_premium=False, **choices)
    fit, zero = own.occurred.fit, np.zeros(18)
    steady = replace(fit.steps, variances=zero, factor_variances=zero)
    development = replace(fit.development, steps=steady)
    certain = replace(own, occurred=replace(own.occurred, fit=replace(fit, steps=steady, development=development)))
    error, sampling = own.manifestation.error, replace(SAMPLING, process="normal")
    both = nested_bootstrap(certain, sampling, Method(factor_error=True)).psnem
    assert both.mean(axis=1) == pytest.approx([own.psnem] * 2, rel=0.005)
    assert both.std(axis=1) == pytest.approx([error.total, error.one_year], rel=0.025)
    assert nested_bootstrap(certain, sampling, Method()).psnem[0].std() == pytest.approx(error.process, rel=0.025)


def plain_loop(own, count):
    """III.9 to III.15 written out on whole triangles, with normal errors on the PSAP's factors."""
    random, size = np.random.default_rng(1), 19
    steps, sigmas = own.occurred.fit.steps, own.manifestation.fit.steps.variances
    claims, premiums, today = own.sites.claims, own.sites.premiums, own.to_date

    def lognormal(mean, variance):
        spread = np.log1p(variance / mean**2)
        return mean * np.exp(np.sqrt(spread) * random.standard_normal(count) - spread / 2)

    def at_ultimate(ultimates):
        cells = np.zeros((size, size + 1, count))
        for site in range(size):
            for delay in range(size - site):
                grown = claims[site, delay] * ultimates[site + delay] / today[site + delay]
                cells[site, delay] = cells[site, delay - 1] + grown
        return cells

    def factor(cells, step, rows):
        return cells[:rows, step + 1].sum(axis=0) / cells[:rows, step].sum(axis=0)

    def draw(cells, site, step):
        if step:
            opening = cells[site, step]
            return opening + lognormal(opening * (factor(cells, step, size - 1 - step) - 1), opening * sigmas[step])
        second, weights = cells[:-1, 1], premiums[:-1, None]
        mean = second.sum(axis=0) / weights.sum()
        variance = ((second - weights * mean) ** 2 / weights).sum(axis=0) / (size - 2) / premiums[-1]
        return premiums[-1] * lognormal(mean, variance)

    factors = steps.factors[:, None] + np.sqrt(steps.factor_variances)[:, None] * random.standard_normal((18, count))
    paths = np.repeat(own.occurred.triangle.cumulative[:, :, None], count, axis=2)
    for origin in range(1, size):
        for step in range(size - 1 - origin, size - 1):
            opening = paths[origin, step]
            paths[origin, step + 1] = lognormal(opening * factors[step], opening * steps.variances[step])
    seen = paths.copy()
    for step in range(1, size - 1):
        pairs = paths[: size - step, step : step + 2][~np.isnan(paths[: size - step, step, 0])].sum(axis=0)
        seen[size - step :, step + 1] = seen[size - step :, step] * pairs[1] / pairs[0]

    whole, year = at_ultimate(paths[:, -1]), at_ultimate(seen[:, -1])
    shown = [sum(cells[site, size - 1 - site] for site in range(size)) for cells in (whole, year)]
    for site in range(1, size):
        year[site, size - site] = draw(year, site, size - 1 - site)
        for step in range(size - 1 - site, size - 1):
            whole[site, step + 1] = draw(whole, site, step)
    for step in range(1, size - 1):
        year[size - step :, step + 1] = year[size - step :, step] * factor(year, step, size - step)
    psnem = np.array([cells[:, size - 1].sum(axis=0) for cells in (whole, year)]) - shown
    return np.array([one[:, -1].sum(axis=0) for one in (paths, seen)]) - today.sum(), psnem


def test_the_kernel_agrees_with_a_plain_loop():
    psap, psnem = plain_loop(provisions(), 8000)
    nested = nested_bootstrap(provisions(), SAMPLING, Method())
    for own, plain in ((nested.psnem, psnem), (nested.psap + nested.psnem, psap + psnem)):
        assert own.mean(axis=1) == pytest.approx(plain.mean(axis=1), rel=0.01)
        assert own.std(axis=1) == pytest.approx(plain.std(axis=1), rel=0.04)


def test_the_deferred_variance_is_the_papers_sum_and_lowers_the_one_year_view_only():
    steps = provisions().occurred.fit.steps
    alphas = [steps.factors[j:].prod() * steps.variances[j] / steps.factors[j] ** 2 for j in range(18)]
    assert later_variance(provisions()) == pytest.approx(sum(alphas))
    whole, less = (nested_bootstrap(provisions(), SAMPLING, Method(False, flag)).psnem for flag in (False, True))
    assert np.array_equal(whole[0], less[0])
    assert less[1].std() < 0.8 * whole[1].std()


def test_a_seed_gives_the_same_figures_on_any_number_of_threads():
    sampling = replace(SAMPLING, count=7001)
    one, three = (nested_bootstrap(provisions(), sampling, Method(), threads).psnem for threads in (1, 3))
    assert one.shape == (2, 7001)
    assert np.array_equal(one, three)
    assert not np.array_equal(one, nested_bootstrap(provisions(), replace(sampling, seed=1), Method()).psnem)


def test_each_consistency_check_finds_a_planted_fault():
    sampling = replace(SAMPLING, count=4000)
    nested = nested_bootstrap(provisions(), sampling, Method())
    total = reserve_risk(provisions(), RiskChoices(sampling, 0.995)).models["nested"]["total"]

    def failed(sample=nested, views=total):
        return [key for key, check in _checks(provisions(), sample, views).items() if not check.holds]

    assert failed() == []
    assert failed(replace(nested, psap=np.roll(nested.psap, 1, axis=1))) == ["psap"]
    assert failed(replace(nested, next_occurrences=nested.next_occurrences * [[1], [1.1]])) == ["next_year"]
    assert failed(views=replace(total, ultimate=total.one_year, one_year=total.ultimate)) == ["volatility"]


def test_generated_prices_have_the_variance_of_their_shocks():
    """A mid-year level in year 2 bears the first shock 1 + 0.6 / 2 times, and half of the second."""
    whole, year = price_departures(Inflation(Generator(0.01, 0.6)), np.random.default_rng(0), 20_000, 2)
    assert whole.mean(axis=1) == pytest.approx([0, 0], abs=1e-12)
    assert whole.std(axis=1) == pytest.approx([0.005, 0.01 * np.hypot(1.3, 0.5)], rel=0.02)
    assert year.std(axis=1) == pytest.approx([0.005, 0.013], rel=0.02)


def test_only_departures_from_the_mean_scenario_count():
    def spread(*scenarios, whole_path=False):
        choices = RiskChoices(
            replace(SAMPLING, count=2000), 0.995, inflation=Inflation(ImportedPaths(scenarios), whole_path)
        )
        models = reserve_risk(provisions(), choices).models
        return [models[name]["total"].one_year.deviation.value for name in ("nested", "inflated")]

    plain, inflated = spread((0.05,) * 10, (0.05,) * 10)
    assert inflated == pytest.approx(plain)
    # Prices part from the second year on, which the first does not reveal.
    late = ((0.02, 0.3), (0.02, -0.1))
    assert spread(*late)[1] == pytest.approx(plain)
    flows, gap = provisions().payments.sum(axis=0), (1.3 - 0.9) / (1.3 + 0.9)
    cost = flows[2:].sum() * gap + flows[1] * (1.3**0.5 - 0.9**0.5) / (1.3**0.5 + 0.9**0.5)
    assert spread(*late, whole_path=True)[1] == pytest.approx(np.hypot(plain, cost), rel=0.04)
