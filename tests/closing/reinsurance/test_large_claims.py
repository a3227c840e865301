"""The register, worked by hand on the triangle of `closings.py`."""

from datetime import date
from math import exp

import numpy as np
import pytest

from app.closing.large_claims.inputs import REGISTER
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.run import run_closing
from app.files.importing import import_file, read_items
from app.files.recognition.targets import Target
from app.model.errors import InputError
from app.model.tables import TriangleTable
from app.studies.treaty.calculate.adoption import with_large_claim_laws
from app.studies.treaty.calculate.parts import Pricing
from app.studies.treaty.inputs.tables import PORTFOLIOS, TERMS
from tests.closing.reinsurance.closings import claim, layer, motor, problem
from tests.closings import codes, figures
from tests.reading import read_closing


def treated(treatment, *claims, treaties=(), **choices):
    chosen = [{"segment": "Motor", "treatment": treatment, **choices}]
    return motor(*treaties, claims=claims, large_claim_choices=chosen)


def reserved(closing):
    return run_closing(closing)[ReservedSegments].by_segment["Motor"]


@pytest.mark.parametrize(
    ("treatment", "reserve"),
    [("removed", 1000 + 1.5 * 2000 + 800), ("capped", 1000 + 1.5 * 2400 + 800), ("kept", 5500)],
)
def test_the_triangle_is_cleared_capped_or_left_whole(treatment, reserve):
    closing = treated(treatment, claim(2026, 1000, 500, ultimate=1800.0, reason="Expert"), threshold=400.0)
    assert figures(closing)["best_estimate.claims"] == pytest.approx(reserve)
    assert reserved(closing).whole.triangle.latest.tolist() == [2500, 4000, 3000]


def test_a_claim_s_history_leaves_the_link_ratios_and_without_one_they_stay():
    alone = reserved(treated("removed", claim(2025, 1000, 0)))
    assert alone.reserving.triangle.cumulative[1, :2].tolist() == [1500, 3000]
    history = claim(2025, 0, 900, claim="A", valued=date(2025, 12, 31)), claim(2025, 1000, 0, claim="A")
    assert reserved(treated("removed", *history)).reserving.triangle.cumulative[1, :2].tolist() == [2000, 3000]


def test_a_quarterly_triangle_needs_dates_and_pays_a_settlement_in_its_year():
    rows = ((100.0, 200.0, 220.0), (100.0, 200.0, None), (100.0, None, None))
    paid = TriangleTable(("2026Q2", "2026Q3", "2026Q4"), ("1", "2", "3"), rows)
    dated = {**claim(2026, 50, 300, settled_in=2029), "occurred": date(2026, 11, 5)}
    whole = reserved(treated("removed", dated).with_triangle("paid", "Motor", paid)).whole
    assert np.trim_zeros(whole.payments, "b") == pytest.approx([20 + 60, 0, 300])
    assert problem(treated("removed", claim(2026, 50, 300)).with_triangle("paid", "Motor", paid))[1] == "occurred"


@pytest.mark.parametrize(("largest", "mean", "in_layer"), [(None, 1000, 500**2 / 800), (2000.0, 875, 312.5 - 125)])
def test_unreported_claims_are_a_number_times_a_cost(largest, mean, in_layer):
    """A Pareto of alpha 2 above 500 has E[(X - d)+] = 500² / d. The three years' unknown parts add up to 1 - e^-3."""
    choices = {"threshold": 500.0, "reporting_delay": 1.0, "frequency": 2.0, "alpha": 2.0}
    choices |= {"largest": largest} if largest else {}
    found, count = figures(treated("removed", treaties=[layer(800)], **choices)), 2 * (1 - exp(-3))
    assert found["best_estimate.claims"] == pytest.approx(5500 + count * mean)
    assert found["best_estimate.ceded"] == pytest.approx(count * in_layer, rel=2e-3)


def test_their_frequency_and_their_law_come_from_the_register():
    costs = [110, 130, 150, 200, 400]
    closing = treated("removed", *(claim(2026, 0, one) for one in costs), threshold=100.0, reporting_delay=1.0)
    late = reserved(closing).large.unreported
    assert late.frequency == pytest.approx(5 / (3 - (1 - exp(-3))))
    assert late.law.shape == pytest.approx(5 / np.log(np.array(costs) / 100).sum())  # Hill's estimator


@pytest.mark.parametrize(
    ("claims", "column"),
    [
        ([claim(2026, 2000, 0), claim(2026, 1500, 0)], "paid"),
        ([claim(2025, 2500, 0, claim="A", valued="2025"), claim(2025, 2600, 0, claim="A")], "paid"),
        ([claim(2026, 500, 0, ultimate=400.0)], "ultimate"),
        ([claim(2026, 500, 100, incurred=900.0)], "incurred"),
        ([claim(2019, 500, 100)], "occurred"),
        ([claim(2027, 500, 100)], "occurred"),
    ],
)
def test_a_claim_that_cannot_be(claims, column):
    assert problem(treated("removed", *claims)) == ("large_claims", column)


def test_what_a_register_leaves_unsaid():
    doubtful = claim(2026, 0, 100, ultimate=200.0, settled_in=2026), claim(2025, 0, 100, valued="2025")
    said = {"large_claims_overdue", "large_ultimate_without_reason", "large_claims_stale", "no_unreported_large_claims"}
    assert said <= codes(treated("removed", *doubtful))
    assert "large_claims_exceed_reserve" in codes(treated("kept", claim(2025, 0, 1200)))
    assert not said & codes(treated("removed", claim(2026, 0, 100), reporting_delay=0.0))


def test_a_french_list_is_read(folder, written):
    written(
        "Branche;N° sinistre;Date de survenance;Réglé;Provision\nMotor;0012;03/02/2025;20,5;100\n", "large_claims.csv"
    )
    (row,) = read_closing(folder).closing.table("large_claims").rows
    assert row == {"segment": "Motor", "claim": "0012", "occurred": date(2025, 2, 3), "paid": 20.5, "case_reserve": 100}


def test_a_new_list_keeps_the_ultimates_of_claims_that_are_still_open(written):
    selected = {"ultimate": 900.0, "reason": "Expert"}
    closing = motor(claims=[claim(2025, 0, 500, **selected), claim(2026, 0, 500, **selected)])
    path = written(
        "segment,claim,occurred,paid,case_reserve\nMotor,C0,2025,600,0\nMotor,C1,2026,50,700\n", "large_claims.csv"
    )
    read = import_file(closing, path, Target("large_claims"), {"amounts_in": "euros"})
    settled, still_open = read.closing[REGISTER].rows
    assert (settled.get("ultimate"), still_open["ultimate"], still_open["occurred"]) == (None, 900, "2026")
    assert "large_selections_kept" in {one.code for one in read.notices}


PAYMENTS = """N° sinistre;Date de survenance;Date de règlement;Montant réglé;Provision
A;10/03/2024;05/06/2025;300 000;500 000
B;01/02/2025;01/04/2025;90 000;0
A;10/03/2024;05/09/2025;200 000;400 000
A;10/03/2024;20/01/2027;400 000;0
C;15/11/2025;01/12/2025;600 000;0
"""


def listed(closing, written, **options):
    return import_file(
        closing, written(PAYMENTS, "paiements.csv"), Target("large_claims"), {"amounts_in": "euros", **options}
    )


def test_a_listing_of_payments_gives_the_large_claims_and_their_history_in_their_own_segment(written):
    earlier = claim(2024, 0, 500, claim="A", ultimate=1000.0, reason="Expert", event="Storm")
    closing = listed(treated("removed", earlier, threshold=500.0), written).closing
    found = [(row["claim"], row["valued"].year, row["paid"], row["case_reserve"]) for row in closing[REGISTER].rows]
    assert found == [("A", 2024, 0, 0), ("A", 2025, 500, 400), ("A", 2026, 500, 400), ("C", 2025, 600, 0)]
    assert (closing[REGISTER].rows[2]["event"], list(closing.segments)) == ("Storm", ["Motor"])
    assert reserved(closing).reserving.triangle.latest.tolist() == [2000, 3400, 3000]
    # The other claims' factors are 4,900 / 2,400 and 2,000 / 1,500.
    others = 3400 * (4 / 3 - 1) + 3000 * (4900 / 2400 * 4 / 3 - 1)
    assert figures(closing)["best_estimate.claims"] == pytest.approx(others + 1000 - 500)


def test_a_listing_needs_a_threshold_and_leaves_the_other_segments(written):
    other = {"segment": "Fire", "claim": "F", **claim(2026, 7, 0)}
    closing = motor().with_rows(REGISTER, [other])
    with pytest.raises(InputError, match="threshold"):
        listed(closing, written)
    rows = listed(closing, written, large_claims="700000").closing[REGISTER].rows
    assert (rows[0], {row["claim"] for row in rows}) == (other, {"F", "A"})


def test_unreported_claims_take_the_laws_of_the_pricing_study():
    """A Weibull of shape 1 is the exponential law, whose mean excess is its scale."""
    laws = {"threshold": 500.0, "frequency": 2.0, "severity_law": "weibull", "shape": 1.0, "scale": 300.0}
    closing = treated("removed", reporting_delay=1.0, threshold=500.0, alpha=3.0)
    closing = closing.with_rows(PORTFOLIOS, [{"portfolio": "P", "segment": "Motor", **laws}])
    closing = closing.with_rows(TERMS, [{"portfolio": "P", "treaty": "XL", "kind": "per_risk", "deductible": 800.0}])
    pricing = run_closing(closing.with_settings({"treaty.simulations": 1000})).get(Pricing)
    found = figures(with_large_claim_laws(closing, pricing).with_rows(PORTFOLIOS, []).with_rows(TERMS, []))
    assert found["best_estimate.claims"] == pytest.approx(5500 + 2 * (1 - exp(-3)) * 800, rel=1e-5)
    with pytest.raises(InputError, match="threshold is 400"):
        with_large_claim_laws(treated("removed", threshold=400.0), pricing)


def test_one_import_of_a_listing_gives_the_triangles_and_the_register(written):
    path, options = written(PAYMENTS, "paiements.csv"), {"large_claims": "500000", "large_claims_to": "register"}
    closing = import_file(motor(), path, Target("claims"), options).closing
    assert read_items(motor(), closing, Target("claims")) == ["paid.Motor", "incurred.Motor", "large_claims"]
    assert reserved(closing).whole.triangle.latest.tolist() == [500e3, 690e3, 0]
    assert reserved(closing).reserving.triangle.latest.tolist() == [0, 90e3, 0]
    with pytest.raises(InputError, match="refreshed together"):
        import_file(closing, path, Target("large_claims"), {"large_claims": "500000"})
