"""Many paths at once, against whole closings, which other tests check by hand."""

from dataclasses import replace

import numpy as np
import pytest

from app.engine.orsa.draws import catastrophe_multiples, members_lost, spread_widenings
from app.engine.orsa.search import GRID, guided_size
from app.files.examples import example_folder
from app.studies.orsa.calculate import futures
from app.studies.orsa.calculate.draws import draw_shocks
from app.studies.orsa.calculate.paths.projection import PathsProjection
from app.studies.scenarios.calculate.choosing import chosen_model
from tests.reading import read_closing
from tests.studies.orsa.closings import findings, projection, small


def drawn_for(closing, count):
    projected = projection(closing)
    shocks = draw_shocks(projected, chosen_model(closing).model, projected.opening.segments, count, 3)
    return projected, projected.years(projected.no_shocks), shocks


@pytest.mark.parametrize("example", ["mutual", "health"])
def test_a_sample_of_futures_has_the_coverage_of_whole_closings_within_half_a_point(example):
    closing = read_closing(example_folder(example)).closing.with_settings({"orsa.years": 2})
    projected, years, shocks = drawn_for(closing, 200)
    paths = PathsProjection(projected, years, shocks.rates, 3)
    found = paths.outcomes(shocks)
    order, struck = np.argsort(found.lowest), shocks.catastrophe[:, :2].sum(axis=1).argmax()
    assert np.ptp(found.lowest) > 0.8
    for path in (order[0], order[100], order[-1], struck):
        whole = [one.standing for one in projected.years(shocks.taken(int(path)))]
        assert found.coverage[path] == pytest.approx([one.coverage for one in whole], abs=0.005)
        assert found.minimum_coverage[path] == pytest.approx([one.minimum_coverage for one in whole], rel=0.005)
    # A path does not depend on those beside it, so no way of sharing out the work can change it.
    assert paths.outcomes(shocks.taken(slice(40, 47))).coverage == pytest.approx(found.coverage[40:47], rel=1e-12)


@pytest.mark.parametrize("method", ["modules", "proportional"])
def test_the_error_is_measured_and_small_without_an_asset_list_too(method):
    premiums = [{"segment": "Liability", "last": 1000.0, "next": 1000.0, "loss_ratio": 0.8, "expense_ratio": 0.2}]
    settings = {"orsa.simulations": 600, "orsa.years": 1, "tax_rate": 0.25, "risk_margin_method": method}
    found = findings(small(settings, premiums=premiums))
    assert 0 < found.figures["orsa.futures.error"].value < 0.005
    assert "orsa_futures_inexact" not in {item.code for item in found.notices}


def test_too_large_an_error_is_said_and_a_few_futures_are_then_whole_closings(monkeypatch):
    monkeypatch.setattr("app.studies.orsa.calculate.review.TOLERATED_ERROR", 0.0)
    monkeypatch.setattr(futures, "TOLERATED_ERROR", 0.0)
    many = findings(small({"orsa.simulations": 501, "orsa.years": 1}))
    assert "orsa_futures_inexact" in {item.code for item in many.notices}
    projected, years, shocks = drawn_for(small({"orsa.years": 1}), 3)
    few = futures.simulate_futures(projected, years, shocks, (), lambda _done: None)
    assert few.accuracy is None
    assert few.coverage[2, 1] == projected.years(shocks.taken(2))[1].standing.coverage


def test_cancel_is_offered_in_every_year_of_every_few_hundred_paths():
    projected, years, shocks = drawn_for(small(), 1200)
    offers, shocks = [], replace(shocks, catastrophe=0 * shocks.catastrophe)
    PathsProjection(replace(projected, checkpoint=lambda: offers.append(1)), years, shocks.rates).outcomes(shocks)
    assert len(offers) == 3 * 3


def test_the_laws_of_catastrophes_spreads_and_members_have_their_stated_points():
    random = np.random.default_rng(0)
    multiples = catastrophe_multiples((np.arange(100_000) + 0.5) / 100_000)
    assert ((multiples >= 1).mean(), (multiples > 0).mean()) == pytest.approx((1 / 200, 1 / 20))
    spreads = spread_widenings(random.standard_normal((200_000, 2)), 0.02)
    assert np.quantile(spreads[:, 0], 0.995) == pytest.approx(0.02, rel=0.03)
    lost = members_lost(random.standard_normal((200_000, 2)), 0.03)
    assert lost.std(axis=0) == pytest.approx([0.03, 0.03 * 2**0.5], rel=0.02)
    assert np.abs([spreads.mean(axis=0), lost.mean(axis=0)]).max() < 3e-4


@pytest.mark.parametrize("bias", [0.0, 0.03, -0.2])
def test_a_search_corrects_its_estimates(bias):
    """2 - 4x + 4x² first meets 1.25 at a quarter, and never meets 0.5."""

    def coverage(size):
        return 2 - 4 * size + 4 * size**2

    sizes = [guided_size(coverage, coverage(GRID) + bias, 1.0, level) for level in (2.5, 1.25, 0.5)]
    assert sizes == [0, pytest.approx(0.25, abs=2e-4), None]
