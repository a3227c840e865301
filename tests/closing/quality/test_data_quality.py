"""Each check finds the fault that was planted in a regular triangle, and nothing else."""

from dataclasses import replace
from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.quality.calculate import anomalies
from app.closing.quality.exhibits import data_exhibits
from app.closing.quality.review.closing import closing_doubts
from app.closing.run import run_closing
from tests.closings import example, small_closing, triangle_of

PATTERN = (100, 150, 165, 170, 172, 173)


def regular(scale=1, last=2026, **cells):
    """`r1c2=5` sets a cell."""
    triangle = triangle_of(
        *([scale * (1 + row / 10) * paid for paid in PATTERN[: 6 - row]] for row in range(6)), last=last
    )
    rows = enumerate(triangle.amounts)
    return replace(triangle, amounts=tuple(tuple(cells.get(f"r{i}c{j}", a) for j, a in enumerate(r)) for i, r in rows))


def closing_with(paid, incurred=None, premiums=300.0):
    closing = small_closing(premiums=[{"segment": "Liability", "last": premiums, "next": premiums}])
    return closing.with_triangle("paid", "Liability", paid).with_triangle("incurred", "Liability", incurred)


FAULTS = {
    "holes": (closing_with(regular(r1c2=None)), [("paid", "2022", "3")]),
    "negative_increments": (closing_with(regular(r0c5=171.0)), [("paid", "2021", "6")]),
    "outliers": (closing_with(regular(r4c1=900.0)), [("paid", "2025", "2")]),
    "paid_above_incurred": (closing_with(regular(), regular(1.1, r5c0=140.0)), [("paid", "2026", "1")]),
    "stops_early": (closing_with(regular(last=2025)), [("paid", "", "")]),
}


@pytest.mark.parametrize("closing", [closing_with(regular(), regular(1.1)), example()], ids=["regular", "example"])
def test_sound_data_give_no_finding(closing):
    assert list(anomalies(closing)) == []


@pytest.mark.parametrize("check", FAULTS)
def test_a_fault_is_found_shown_and_noticed(check):
    closing, places = FAULTS[check]
    assert [(one.check, one.table, one.origin, one.period) for one in anomalies(closing)] == [
        (check, *p) for p in places
    ]
    results = run_closing(closing)
    counts, listed = data_exhibits(results, "€")
    counted = {row.cells[0].key: row.cells[1] for row in counts.rows}
    assert {key: counted[key] for key in FAULTS} == dict.fromkeys(FAULTS, 0) | {check: 1}
    assert listed.rows[0].cells[1] == "Liability"
    assert [CATALOGUE.describe(item) for item in results.notices if check in item.code]


def test_a_finding_gives_what_it_was_compared_with():
    (outlier,), (early,) = (anomalies(FAULTS[check][0]) for check in ("outliers", "stops_early"))
    assert (outlier.amount, outlier.expected, early.day) == (900, pytest.approx(140 * 1.5), date(2025, 12, 31))


def test_incurred_claims_in_another_unit_are_one_finding_and_may_fall():
    closing = closing_with(regular(), regular(0.001, r0c5=0.171))
    assert list(anomalies(closing)) == []
    assert [(one.notice.code, one.source) for one in closing_doubts(run_closing(closing))] == [
        ("unit_mismatch", "incurred.Liability")
    ]


@pytest.mark.parametrize(("table", "key"), [("assets", "value"), ("balance_sheet", "statutory")])
def test_holdings_in_euros_beside_premiums_in_thousands(table, key):
    rows = [{**row, key: 1000 * row[key]} if key in row else row for row in example().table(table).rows]
    assert {one.source for one in closing_doubts(run_closing(example().with_rows(table, rows)))} == {table}
