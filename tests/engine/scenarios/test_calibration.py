"""The regressions against statsmodels, and the calibration against the parameters that drew its history."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.sandbox.regression.gmm import IV2SLS
from statsmodels.stats.diagnostic import acorr_breusch_godfrey, het_arch
from statsmodels.stats.stattools import jarque_bera

from app.catalogue import CATALOGUE
from app.engine.scenarios.calibration import EconomicHistory, calibrate
from app.engine.scenarios.moments import initial_rates
from app.model.closing import Closing
from app.studies.scenarios.calculate import presets
from app.studies.scenarios.calculate.choosing import chosen_model
from app.studies.scenarios.calculate.reading import read_history
from tests.studies.scenarios.closings import SERIES, drawn, example, model_of, setting, with_history


def assert_agrees(found, peer, with_breusch_godfrey=True):
    assert found.coefficients == pytest.approx(peer.params, rel=1e-8)
    assert found.standard_errors == pytest.approx(peer.bse, rel=1e-8)
    assert found.student == pytest.approx(peer.pvalues, rel=1e-6)
    assert found.error == pytest.approx(peer.mse_resid**0.5)
    assert found.arch == pytest.approx(het_arch(peer.resid, nlags=1)[1])
    assert found.jarque_bera == pytest.approx(jarque_bera(peer.resid)[1])
    if found.fisher is not None:
        assert found.adjusted_r_squared == pytest.approx(peer.rsquared_adj)
        assert found.fisher == pytest.approx(float(peer.f_test(np.eye(len(peer.params))[-1]).pvalue), rel=1e-6)
    if with_breusch_godfrey:
        assert found.breusch_godfrey == pytest.approx(acorr_breusch_godfrey(peer, nlags=1)[1])


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_every_regression_agrees_with_statsmodels():
    history = read_history(example())
    fits, published = calibrate(history), calibrate(history, as_published=True)
    short, long = ((1 + one) / (1 + history.inflation) - 1 for one in (history.short_rate, history.long_rate))
    series = {
        "inflation": history.inflation,
        "real_long": long,
        "property": history.property_return,
        "dividend": np.log(history.dividend_yield),
        "nominal": np.log(1 + history.short_rate),
    }
    peers = {name: sm.OLS(one[1:], sm.add_constant(one[:-1])).fit() for name, one in series.items()}
    excess = np.log((1 + history.equity_return[1:]) / (1 + history.short_rate[:-1]))
    peers["equity"] = sm.OLS(excess, np.ones(len(excess))).fit()
    for name, peer in peers.items():
        assert_agrees(fits[name].regression, peer)

    change, before = np.diff(short)[1:], short[1:-1]
    instruments = sm.add_constant(np.column_stack([long[:-2], before]))
    two_stages = IV2SLS(change, (long[1:-1] - before)[:, None], instruments).fit()
    assert_agrees(fits["real_short"].regression, two_stages, with_breusch_godfrey=False)
    paper = sm.OLS(change, peers["real_long"].fittedvalues[:-1] - before).fit()
    assert_agrees(published["real_short"].regression, paper)
    mean_test = sm.stats.ztest(two_stages.resid)[1]
    assert fits["real_short"].regression.zero_mean == pytest.approx(mean_test)


def test_the_two_stage_tests_reject_a_true_model_one_time_in_twenty():
    """statsmodels has no Breusch-Godfrey test for two stages, so its size is measured."""
    paths = drawn(model_of(), 400, 150)
    histories = (EconomicHistory(np.arange(150), *(getattr(paths, name)[n, 1:] for name in SERIES)) for n in range(400))
    found = [calibrate(one)["real_short"].regression for one in histories]
    assert 0.02 < np.mean([one.breusch_godfrey < 0.05 for one in found]) < 0.09
    covered = [abs(one.coefficients[0] - (1 - np.exp(-0.397))) < 1.96 * one.standard_errors[0] for one in found]
    assert 0.91 < np.mean(covered) < 0.98


def test_the_tests_find_autocorrelation_a_changing_variance_and_fat_tails():
    random, size = np.random.default_rng(0), 2000
    normal = random.normal(0, 0.01, size + 1)
    errors = {
        "breusch_godfrey": normal[1:] + 0.8 * normal[:-1],
        "arch": normal[1:] * np.repeat([0.3, 0.3, 0.3, 2] * 25, 20),
        "jarque_bera": 0.01 * random.standard_t(3, size),
    }
    for test, own in errors.items():
        values = np.zeros(size)
        for year in range(1, size):
            values[year] = 0.01 + 0.6 * values[year - 1] + own[year]
        fit = calibrate(EconomicHistory(np.arange(size), values, *np.full((5, size), np.nan)))["inflation"]
        assert getattr(fit.regression, test) < 0.001


def test_a_long_history_gives_back_its_parameters_but_not_by_the_papers_first_stage():
    closing = setting(with_history(model_of(), 9000))
    chosen = chosen_model(closing)
    for group, known in (presets.FRENCH | {"dividend": presets.ILLUSTRATIVE["dividend"]}).items():
        for name in known.keys() - {"start"}:
            found, tolerance = chosen.parameters[group][name], {"volatility": 0.03, "premium": 0.15}.get(name, 0.1)
            assert (found.source, found.value) == ("history", pytest.approx(known[name], rel=tolerance)), (group, name)
    assert np.allclose(chosen.model.correlations, presets.CORRELATIONS, atol=0.035)
    last = closing.table("scenario_history").rows[-1]
    today = drawn(chosen.model, 1, 1)
    for name in set(SERIES) - {"equity_return"}:
        assert getattr(today, name)[0, 0] == pytest.approx(last[name])
    assert chosen_model(setting(closing, first_stage="long_rate")).model.real_short.speed < 0.25  # it is 0.397


@pytest.mark.parametrize("name", ["vasicek", "cox_ingersoll_ross"])
def test_a_one_factor_model_is_recovered_from_its_history_and_from_its_curve(name):
    known = {"speed": 0.5, "mean": 0.045, "volatility": 0.02 if name == "vasicek" else 0.09, "start": 0.01}
    entered = {f"{name}__{key}": value for key, value in known.items()}
    model = model_of(rate_model=name, **entered)
    closing = setting(with_history(model, 9000, series=("short_rate",)), rate_model=name)
    found = chosen_model(closing).model
    for key, tolerance in (("speed", 0.08), ("mean", 0.03), ("volatility", 0.03)):
        assert getattr(found.nominal.process, key) == pytest.approx(known[key], rel=tolerance)
    assert drawn(found, 1, 1).short_rate[0, 0] == pytest.approx(
        closing.tables["scenario_history"].rows[-1]["short_rate"]
    )

    terms = np.arange(1.0, 31)
    curve = [{"maturity": term, "rate": rate} for term, rate in zip(terms, initial_rates(model, terms), strict=True)]
    closing = setting(Closing(CATALOGUE).with_rows("curve", curve), rate_model=name, **entered)
    for free in (("mean", "start"), ("mean",), ("start",)):
        fitted = chosen_model(setting(closing, **{f"{name}__{key}": None for key in free}))
        assert vars(fitted.model.nominal.process) == pytest.approx(known)
        assert {key for key, one in fitted.parameters[name].items() if one.source == "curve"} == set(free)


@pytest.mark.parametrize("name", ["black_scholes", "merton", "heston", "hardy"])
def test_every_model_of_equities_takes_the_mean_and_the_variance_of_the_history(name):
    history = read_history(example())
    excess = np.log((1 + history.equity_return[1:]) / (1 + history.short_rate[:-1]))
    closing = setting(example(), calibration="history", equity_model=name, merton__intensity=1.0, hardy__to_calm=0.5)
    assert chosen_model(closing).model.equity.moments(30) == pytest.approx((excess.mean(), excess.var(ddof=1)))


def test_correlations_stay_possible_when_only_some_are_measured():
    """Setting -0.858 to +0.6 alone would not be."""
    values = np.random.default_rng(3).multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 300) / 100
    for year in range(1, 300):
        values[year] += 0.5 * values[year - 1]
    rows = [{"year": n, "inflation": q, "long_rate": (1 + q) * (1 + r) - 1} for n, (q, r) in enumerate(values.tolist())]
    chosen = chosen_model(Closing(CATALOGUE).with_rows("scenario_history", rows))
    assert chosen.model.correlations[0][2] == chosen.measured[0, 2] == pytest.approx(0.6, abs=0.1)
    assert np.isnan(chosen.measured[0, 3])
    assert np.linalg.eigvalsh(chosen.model.correlations).min() > 0
