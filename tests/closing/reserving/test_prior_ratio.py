"""The prior loss ratio, where the exposures are premiums. The reserves are worked by hand from the factors."""

import pytest

from app.closing.reserving.calculate.prior import with_offered_ratios
from app.closing.run import run_closing
from tests.closings import codes, figures, small_closing

UNPAID = (1 - 1 / 1.1) + (1 - 1 / 1.65)
ASKING = {"prior_ratio_offered", "exposures_like_premiums"}


def on_exposures(amount, last=1000.0, **choices):
    return small_closing(
        segments=[{"segment": "Liability", "lob": 8, "model": "bornhuetter_ferguson", **choices}],
        exposure=[{"segment": "Liability", "origin": origin, "premium": amount} for origin in ("2025", "2026")],
        premiums=[{"segment": "Liability", "last": last, "next": last, "loss_ratio": 0.5}],
        curve=[{"maturity": 1.0, "rate": 0.0}],
    )


def test_the_figure_stays_until_the_offered_ratio_is_taken():
    closing = on_exposures(1000.0)
    results = run_closing(closing)
    (offer,) = (item for item in results.notices if item.code in ASKING)
    assert (offer.details["ratio"], offer.details["where"]) == (0.5, ("segments", "1", "loss_ratio"))
    assert results.figures()["best_estimate.claims"].value == pytest.approx(1000 * UNPAID)
    taken = with_offered_ratios(closing, results)
    assert figures(taken)["best_estimate.claims"] == pytest.approx(500 * UNPAID)
    assert not ASKING & codes(taken)


def test_prior_ultimates_and_a_ratio_of_her_own_raise_no_alarm():
    assert not ASKING & codes(on_exposures(500.0))
    assert not ASKING & codes(on_exposures(1000.0, loss_ratio=1.0))


def test_without_premiums_to_compare_the_claims_themselves_raise_the_doubt():
    assert ASKING & codes(on_exposures(1000.0, last=0.0)) == {"exposures_like_premiums"}
