"""The 779 company-lines of Schedule P, over half of which hold a zero or a negative amount."""

import math
from collections import Counter

import numpy as np
import pytest

from app.catalogue import CATALOGUE
from app.engine.curves.curve import Curve, Discounting
from app.engine.margin.cost_of_capital import CostOfCapital
from app.engine.margin.simulated import simulate_reserving
from app.engine.notices import Refusal
from app.engine.reserving.choices import (
    EXPOSURE_MODELS,
    STOCHASTIC_MODELS,
    Choices,
    Exposure,
    Sampling,
)
from app.engine.reserving.selection import reserve
from tests.triangles import schedule_p


def outcomes(check, model, basis="paid", **choices):
    """How many pass the check, and how many are refused for each reason."""
    found = Counter()
    for name, (paid, incurred, premiums) in schedule_p().items():
        exposures = tuple(map(Exposure, paid.origins, premiums, [0.7] * 10))
        try:
            chosen = Choices(model=model, exposures=exposures, **choices)
            assert check(reserve(paid, chosen, incurred if basis == "incurred" else None)), name
            found["finite"] += 1
        except Refusal as refusal:
            assert "{" not in CATALOGUE.describe(refusal.reason)  # noqa: PT017
            found[refusal.reason.code] += 1
    return found


def is_finite(reserving):
    error = reserving.error
    errors = (error.total, error.by_origin, error.by_year, error.by_year_and_origin) if error else ()
    worded = all(map(CATALOGUE.describe, reserving.notices))
    return worded and all(np.isfinite(one).all() for one in (reserving.payments, reserving.yearly_pattern, *errors))


def simulates(reserving):
    cost = CostOfCapital(0.06, 1, 0)
    found = simulate_reserving(reserving, Sampling(128), 0.995, Discounting(Curve.flat(0.03), 1), frozenset([cost]))
    margin, spread = found.margins[cost], found.distribution
    figures = (margin.full.value, margin.full.error, margin.yearly_var.value, spread.ultimate.deviation.value)
    return (
        all(map(math.isfinite, figures))
        and np.isfinite(spread.fan).all()
        and all(map(CATALOGUE.describe, found.notices))
    )


@pytest.mark.parametrize("basis", ["paid", "incurred"])
@pytest.mark.parametrize("model", [*STOCHASTIC_MODELS, *EXPOSURE_MODELS])
def test_every_triangle_gives_finite_figures_or_a_reason(model, basis):
    found = outcomes(is_finite, model, basis)
    assert found.total() == 779
    if model not in ("odp", "lognormal"):
        assert found["finite"] >= (770 if basis == "paid" else 750)


@pytest.mark.parametrize("tail", ["exponential", "inverse_power"])
def test_so_do_fitted_tails(tail):
    assert outcomes(is_finite, "chain_ladder", tail=tail)["finite"] >= 720


@pytest.mark.parametrize("model", STOCHASTIC_MODELS)
def test_so_do_simulations_and_their_margins(model):
    assert outcomes(simulates, model)["finite"] >= 550
