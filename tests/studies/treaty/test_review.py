"""What is ignored, assumed or too thin to bear a price is said, and only then. The values are worked by hand."""

import pytest

from app.catalogue import CATALOGUE
from app.model.closing import Closing
from tests.studies.treaty.closings import LAYER, PARETO, codes, rows, small, studied
from tests.studies.treaty.test_pricing import BAND, CLAIM, FLAT, SHARE, YEARS

FINAL = rows("year incurred", (2023, 3000.0), (2024, 5400.0), (2025, 6000.0))
RISING = rows("year development incurred", (2024, 1, 4000.0), (2024, 2, 5000.0), (2025, 1, 5000.0))
ONE_CLAIM = rows("year incurred", (2024, 120.0))
LATE = rows(CLAIM, ("a", 2024, 1, 0.0, 50.0), ("a", 2024, 2, 30.0, 150.0), ("b", 2025, 1, 0.0, 50.0))
EXPOSED = {"basis": "exposure", "curve_parameter": 3.0}


def told(treaties, choices, tables):
    own = {**PARETO, **FLAT, "loss_ratio": 0.6, **choices}
    return codes(studied(small(*treaties, tables={"years": YEARS, **tables}, **own))[0])


@pytest.fixture(scope="module")
def usual():
    return told([{**LAYER, "premium": 150.0}], {}, {})


@pytest.mark.parametrize(
    ("code", "treaties", "choices", "tables"),
    [
        ("unused_by_law", [LAYER], {"dispersion": 2.0}, {}),
        ("unused_by_law", [LAYER], {"scale": 50.0}, {}),
        ("unused_by_law", [LAYER], {}, {"limit_factors": rows("limit factor", (500.0, 1.0))}),
        ("unused_without_triangle", [SHARE], {"large_claim_load": 0.1}, {}),
        ("unused_factors", [LAYER], {}, {"claims": ONE_CLAIM, "patterns": rows("development factor", (1, 2.0))}),
        ("unused_factors", [LAYER], {}, {"patterns": rows("development count_factor", (1, 2.0))}),
        ("load_on_whole", [SHARE], {"large_claim_load": 0.1}, {"triangles": FINAL}),
        ("volatility_of_whole", [SHARE], {}, {"triangles": FINAL}),
        ("triangle_final", [SHARE], {}, {"triangles": FINAL}),
        ("no_tail", [SHARE], {}, {"triangles": RISING}),
        ("years_without_cells", [LAYER], {}, {"triangles": rows("treaty year incurred", ("XS", 2024, 90.0))}),
        ("last_years_claim_free", [LAYER], {}, {"claims": ONE_CLAIM}),
        ("extrapolated", [LAYER], {}, {"claims": ONE_CLAIM}),
        ("few_numbers", [LAYER], {"frequency": None}, {"claims": ONE_CLAIM}),
        ("numbers_unmeasured", [LAYER], {}, {"claims": LATE}),
        ("pattern_completed", [LAYER], {}, {"claims": LATE}),
        ("events_as_claims", [{**LAYER, "kind": "per_event"}], EXPOSED, {"profile": BAND}),
        ("events_as_claims", [LAYER, {"treaty": "Cat", "kind": "per_event", "deductible": 300.0}], {}, {}),
        ("loss_ratio_of_bands", [LAYER], EXPOSED, {"profile": [{**BAND[0], "loss_ratio": 0.7}]}),
        ("large_exceed_premium", [LAYER], {"premium": 10.0, "loss_ratio": None}, {}),
        ("year_unbounded", [LAYER], {"shape": 1.5}, {}),
        ("stop_loss_low", [{"treaty": "SL", "kind": "stop_loss", "deductible": 110.0}], {}, {}),
        ("quote_far", [{**LAYER, "premium": 150_000.0}], {}, {}),
        ("quote_far", [{**LAYER, "premium": 0.0}], {}, {}),
        (
            "index_extended",
            [{**LAYER, "stability": "franchise"}],
            {},
            {"years": [{**one, "stability_index": one["year"] - 1923.0} for one in YEARS]},
        ),
        (
            "programme_partial",
            [{**LAYER, "treaty": name, "programme": name, "portfolio": name} for name in "PQ"],
            {},
            {"years": [], "portfolios": [{"portfolio": name, "premium": 1e4, **PARETO} for name in "PQ"]},
        ),
    ],
)
def test_it_is_said(usual, code, treaties, choices, tables):
    assert code in told(treaties, choices, tables) - usual


def test_a_priced_year_that_is_inferred_is_said_with_the_years_that_it_drops():
    tables = {"years": YEARS, "claims": rows("year incurred", (2023, 120.0))}
    findings, _figures = studied(small(LAYER, onto=Closing(CATALOGUE), tables=tables, **PARETO))
    assert findings.value.year == 2024
    assert {"year_inferred", "years_ahead"} <= codes(findings)


def test_a_layer_is_not_free_because_no_claim_was_seen():
    tables = {"years": YEARS, "claims": rows("year incurred", (2025, 60.0))}
    findings, figures = studied(small(LAYER, threshold=100.0, shape=2.5, tables=tables, **FLAT))
    assert {"few_numbers", "no_model", "never_reached"} <= codes(findings)
    assert "XS.technical_premium" not in figures


def test_exposure_rating_stops_at_the_largest_claim():
    choices = {"loss_ratio": 0.6, "curve": "riebesell", "curve_parameter": 0.2, "largest_claim": 250.0}
    figures = studied(small(LAYER, tables={"profile": BAND}, **choices))[1]
    expected = 6000 * (1 / 1.2 - 0.2**0.2630344)  # from 100 to 250 of 500, at the power log2(1.2)
    assert (10_000 * figures["XS.exposure_cost"], figures["XS.expected_loss"]) == pytest.approx((expected, expected))


def test_a_year_beyond_the_listing_does_not_count_its_large_claims_twice():
    claims = rows("claim year valuation_year incurred", ("a", 2023, 2024, 500.0), ("b", 2024, 2024, 400.0))
    tables = {"years": YEARS, "claims": claims, "triangles": FINAL}
    figures = studied(small(SHARE, tables=tables, **PARETO, **FLAT))[1]
    assert figures["portfolio.P.attritional_loss_ratio"] == pytest.approx((2500 + 5000) / 13_000)
