"""What is refused, and what is computed with a notice."""

from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.run import run_closing
from app.closing.solvency.valuation import Valuation
from app.language import set_language
from app.model.errors import Incomplete
from tests.closings import codes, small_closing

LIABILITY = {"segment": "Liability"}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"premiums": [{"segment": "Liabilty", "last": 1.0}]}, "table premiums, row 1, column segment.*“Liability”"),
        ({"premiums": [LIABILITY, LIABILITY]}, "row 2.*repeats row 1"),
        ({"premiums": [LIABILITY | {"next": 1.0, "recognised_next": 2.0}]}, "column recognised_next"),
        ({"parameters": [{"key": "risk_margin.cost", "value": 0.05}]}, "nearest are: .*risk_margin.cost_of_capital"),
        ({"parameters": [{"key": "risk_margin.cost_of_capital", "value": 6.0}]}, "add the % sign"),
    ],
)
def test_a_contradiction_is_refused_by_place(tables, words):
    results = run_closing(small_closing(**tables))
    assert not isinstance(results.problems[0], Incomplete)
    with pytest.raises(type(results.problems[0]), match=words):
        results[Valuation]


@pytest.mark.parametrize(
    ("closing", "words"),
    [
        (small_closing(curve=[]), "curve is missing"),
        (small_closing().with_settings({"valuation_date": None}), "valuation date is missing"),
        (small_closing(segments=[LIABILITY]), "column lob"),
        (small_closing().with_row("segments", {"segment": "Empty"}, {"lob": 1}), "“Empty” has no triangle"),
    ],
)
def test_an_incomplete_closing_says_what_it_needs_and_still_reserves(closing, words):
    results = run_closing(closing)
    with pytest.raises(Incomplete, match=words):
        results[Valuation]
    assert results[ReservedSegments].reservings["Liability"].reserves.sum() == pytest.approx(293)


@pytest.mark.parametrize(
    ("code", "settings", "tables"),
    [
        ("no_loss_ratio", {}, {"premiums": [LIABILITY | {"next": 10.0}]}),
        ("no_previous_premiums", {}, {"premiums": [LIABILITY | {"last": 10.0}]}),
        ("unearned_exceeds_recognised", {}, {"premiums": [LIABILITY | {"next": 10.0, "unearned": 20.0}]}),
        ("triangle_and_cash_flows", {}, {"cashflows": [LIABILITY | {"year": 1, "gross": 5.0}]}),
        ("curve_date_differs", {"curve_date": date(2026, 11, 30)}, {}),
        ("triangle_stops_early", {"valuation_date": date(2027, 12, 31)}, {}),
        ("requirement_not_covered", {"own_funds": 1.0}, {}),
        ("first_year_is_growth", {"article_38.no_operational_history": True}, {}),
        ("unrated_counterparties", {}, {"counterparties": [{"name": "Bank", "kind": "bank", "exposure": 1.0}]}),
        ("entered_twice", {}, {"capital": [{"key": key, "value": 1.0} for key in ("market", "market.equity")]}),
        ("today_only", {}, {"capital": [{"key": "non_life.catastrophe", "value": 1.0}]}),
    ],
)
def test_what_is_doubtful_gets_a_notice_in_both_languages(code, settings, tables):
    assert code not in codes(small_closing())
    found = next(item for item in run_closing(small_closing(settings, **tables)).notices if item.code == code)
    english = CATALOGUE.describe(found)
    set_language("fr")
    assert CATALOGUE.describe(found) != english


def test_a_charge_that_is_neither_entered_nor_computed_is_named():
    missing = next(item for item in run_closing(small_closing()).notices if item.code == "charges_missing")
    assert {"market", "non_life.catastrophe"} <= set(missing.details["risks"])
