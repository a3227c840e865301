"""Expected values are worked by hand from the triangles of tests/years.py."""

from dataclasses import replace
from datetime import date

import pytest

from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.previous import NoComparison
from app.closing.periods.calculate.rolling import rolled_forward
from app.closing.run import analysed, run_closing
from app.model.sections import sections
from tests.closings import figures
from tests.market_closings import example
from tests.years import AS_EXPECTED, PAID_2025, WORSE, triangle, year

approx = pytest.approx


def compared(earlier, later):
    return analysed(run_closing(replace(later, previous=earlier)))


def parts(earlier, later, segment="S"):
    found = compared(earlier, later)[Comparison].movements[segment]
    return approx({key: amount for key, amount in found._asdict().items() if abs(amount) > 1e-9})


def test_a_year_as_expected_has_only_unwinding_payments_and_the_new_year():
    opening = 65 / 1.05 + 15 / 1.05**2
    assert parts(year(2025, PAID_2025, 0.05), year(2026, AS_EXPECTED, 0.05)) == {
        "opening": opening,
        "unwinding": 0.05 * opening,
        "payments": -65,
        "new_year": 100 / 1.05 + 30 / 1.05**2,
    }


def test_experience_is_the_change_in_ultimates_and_assumptions_are_the_new_choices():
    """2025 paid 80 for 50, so its ultimate goes from 165 to 198. A tail of 2 % then adds to three old origins."""
    later = year(2026, WORSE, tail=1.02)
    assert parts(year(2025, PAID_2025), later) == {
        "opening": 80,
        "payments": -95,
        "experience": 33,
        "assumptions": 0.02 * (165 + 165 + 198),
        "new_year": 200 * 1.6 * 1.1 * 1.02 - 200,
    }
    payments = compared(year(2025, PAID_2025), later)[Comparison].payments["S"]
    assert [(one.origin, one.expected, one.actual) for one in payments] == [
        ("2023", 0, 0),
        ("2024", approx(15), 15),
        ("2025", approx(50), 80),
    ]


def test_the_curve_and_the_expense_ratio_between_two_versions_of_one_closing():
    first = year(2025, PAID_2025)
    assert parts(first, year(2025, PAID_2025, 0.1, claims_expense_ratio=0.05)) == {
        "opening": 80,
        "assumptions": 4,
        "curve": 1.05 * (65 / 1.1 + 15 / 1.21) - 84,
    }


def test_a_change_of_unit_is_no_change():
    thousands = year(2025, triangle(2023, (0.1, 0.15, 0.165), (0.1, 0.15), (0.1,))).with_settings({"unit": 1000.0})
    assert parts(thousands, year(2026, AS_EXPECTED)) == {"opening": 80, "payments": -65, "new_year": 130}


def test_a_quarter_pays_a_quarter_of_the_first_year():
    flows = [{"segment": "S", "year": 1, "gross": 400.0}]
    first = year(2025, None).with_rows("cashflows", flows)
    later = first.with_settings({"valuation_date": date(2026, 3, 31)}).with_rows(
        "cashflows", [{**flows[0], "gross": 310.0}]
    )
    assert parts(first, later) == {"opening": 400, "payments": -100, "experience": 10}


def test_restated_history_and_a_segment_that_went_are_told():
    first = (
        year(2025, PAID_2025).with_row("segments", {"segment": "T"}, {"lob": 5}).with_triangle("paid", "T", PAID_2025)
    )
    restated = triangle(2023, (100, 150, 165, 165), (100, 140, 165), (100, 150), (200,))
    comparison = compared(first, year(2026, restated))[Comparison]
    assert {item.code: item.details.get("origins") for item in comparison.notices} == {
        "history_restated": ("2024",),
        "segment_in_one_closing": None,
        "previous_warning": None,
    }
    assert (comparison.movements["T"].scope, comparison.movements["T"].closing) == approx((-80, 0))


def test_closings_in_the_wrong_order_are_not_compared():
    assert compared(year(2026, AS_EXPECTED), year(2025, PAID_2025))[NoComparison].code == "previous_is_later"


def test_nothing_is_unexplained_in_the_example():
    later = replace(rolled_forward(example()), awaited={}).with_settings(
        {"annuities.indexation": 0.01, "timing": "end"}
    )
    later = later.with_row("segments", {"segment": "RC auto"}, {"tail": 1.03})
    later = later.with_settings({"risk_margin_method": "proportional"})
    tables = {one.name: one for one in sections(analysed(run_closing(later)))["comparison"].exhibits}
    before, after = figures(example()), figures(later)
    _label, opening, *changes, closing = tables["comparison.best_estimate"].rows[-1].cells
    assert (opening, closing) == approx((before["best_estimate.gross"], after["best_estimate.gross"]))
    assert opening + sum(changes) == approx(closing)
    for table, name in (("scr", "scr.total"), ("risk_margin", "risk_margin")):
        assert tables[f"comparison.{table}"].rows[-1].cells[1:3] == approx([before[name], after[name]])
