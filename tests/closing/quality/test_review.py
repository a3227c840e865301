"""A slip is named where it is, and mending it gives back the figures of the closing without it."""

from collections import Counter
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import islice

import pytest

from app.catalogue import CATALOGUE
from app.closing import run
from app.closing.quality.exhibits import data_exhibits
from app.closing.quality.messages import CHECK_OF
from app.closing.quality.review.cells import Scale
from app.closing.quality.review.tables import table_doubts
from app.closing.reserving.editing import with_choices_in_place
from app.files.examples import example_folder, example_names
from app.filing.reports.report import actuarial_report
from app.language import set_language
from app.model.fields import Amount, Day, Field
from app.model.sections import sections
from app.model.tables import Declaration, Table
from tests.closings import example
from tests.reading import read_closing
from tests.slips import closed, outcome, slips


@cache
def sound():
    return closed(example())


def coverage(results):
    return results.known_figures["coverage.scr"].value


def doubts(results):
    return [one for one in results.notices if one.code in CHECK_OF]


def twice(name, start, stop, closing=None):
    rows = (closing := closing or example()).table(name).rows
    return closing.with_rows(name, (*rows, *rows[start:stop]))


def times(name, keys, factor, only=None, closing=None):
    rows = enumerate((closing := closing or example()).table(name).rows)
    scaled = (
        {**row, **{key: row[key] * factor for key in keys.split() if key in row and only in (None, index)}}
        for index, row in rows
    )
    return closing.with_rows(name, scaled)


def with_cells(segment, change, kind="paid", closing=None):
    table = (closing := closing or example()).triangles[kind, segment]
    amounts = tuple(
        tuple(one and change(row, column, one) for column, one in enumerate(cells))
        for row, cells in enumerate(table.amounts)
    )
    return closing.with_triangle(kind, segment, replace(table, amounts=amounts))


def without_last_origin(segment):
    table = example().triangles["paid", segment]
    return example().with_triangle(
        "paid", segment, replace(table, origins=table.origins[:-1], amounts=table.amounts[:-1])
    )


ALL_PREMIUMS = "previous last next recognised_next unearned written"
# The slip, its code, its place, and how near to the sound coverage the mended one must come.
SLIPS = {
    "a bond twice": (lambda: twice("assets", 0, 1), "row_repeated", ("assets", "50", ""), 0),
    "annuitants twice": (lambda: twice("annuitants", 0, 12), "rows_repeated", ("annuitants", "13", ""), 0),
    "a building in euros": (
        lambda: times("assets", "value", 1000, 32),
        "investments_above_accounts",
        ("assets", "33", "value"),
        0,
    ),
    "annuities in millions": (
        lambda: times("annuitants", "amount", 0.001),
        "unusual_values",
        ("annuitants", "1", "amount"),
        0,
    ),
    "a loss ratio": (
        lambda: times("premiums", "loss_ratio", 0.01, 3),
        "unusual_values",
        ("premiums", "4", "loss_ratio"),
        0,
    ),
    "one year's premiums": (
        lambda: times("premiums", "last", 1000, 1),
        "columns_out_of_proportion",
        ("premiums", "2", "last"),
        0,
    ),
    "all premiums": (
        lambda: times("premiums", ALL_PREMIUMS, 1000),
        "premiums_out_of_proportion",
        ("premiums", "1", "last"),
        0,
    ),
    "unearned premiums": (
        lambda: times("premiums", "unearned", 0.001, 3),
        "unearned_too_small",
        ("premiums", "4", "unearned"),
        0,
    ),
    "sums insured": (
        lambda: times("sums_insured", "sum_insured residential", 0.001),
        "total_out_of_proportion",
        ("sums_insured", "1", "sum_insured"),
        0,
    ),
    "subordinated debt": (
        lambda: times("own_fund_items", "amount", 0.001, 1),
        "unit_mismatch",
        ("own_fund_items", "2", "amount"),
        0,
    ),
    "a year of a series": (
        lambda: times("experience", "premium", 0.01, 4),
        "breaks_series",
        ("experience", "5", "premium"),
        0,
    ),
    "the tax rate": (lambda: example().with_settings({"tax_rate": 0.0025}), "unusual_setting", ("tax_rate", "", ""), 0),
    "the curve": (lambda: times("curve", "rate", 0.01), "curve_too_flat", ("curve", "60", "rate"), 0),
    "the curve's sign": (lambda: times("curve", "rate", -1), "curve_negative", ("curve", "60", "rate"), 0),
    "one rate": (lambda: times("curve", "rate", -1, 1), "rate_apart", ("curve", "2", "rate"), 0.001),
    "a cut cell": (
        lambda: with_cells("Habitation", lambda row, _column, one: 48.0 if row == 9 else one),
        "cell_apart",
        ("paid.Habitation", "10", "1"),
        0.03,
    ),
    "an origin in euros": (
        lambda: with_cells("Habitation", lambda row, _column, one: one * (1000 if row == 8 else 1)),
        "origin_apart",
        ("paid.Habitation", "9", ""),
        0,
    ),
    "a triangle's tenth": (
        lambda: with_cells("Habitation", lambda _row, _column, one: one / 10),
        "claims_unlike_expected",
        ("paid.Habitation", "", ""),
        0,
    ),
    "the latest origin": (
        lambda: without_last_origin("Habitation"),
        "origin_missing",
        ("paid.Habitation", "9", ""),
        0.04,
    ),
}


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_gives_one_warning_with_its_place_and_its_worth(name):
    slipped, code, where, tolerance = SLIPS[name]
    results = closed(slipped())
    (notice,) = doubts(results)
    assert (notice.code, notice.details["where"], CATALOGUE.is_warning(notice)) == (code, where, True)
    assert notice.details["coverage"] == pytest.approx(coverage(sound()), abs=tolerance + 1e-9)
    assert notice.details["worth"] == pytest.approx(notice.details["coverage"] - coverage(results))


def test_bonds_pasted_twice_reach_the_cover_and_the_checks_in_both_languages():
    results = closed(twice("assets", 0, 25))
    copies, above = doubts(results)
    assert (copies.code, above.code) == ("rows_repeated", "investments_above_accounts")
    assert CATALOGUE.describe(copies).endswith(
        f"Without these 25 lines, coverage is {100 * coverage(sound()):.1f}\xa0%."
    )
    warnings = (actuarial_report(one, sections(one)).facts["Warnings"] for one in (sound(), results))
    assert tuple(warnings) == ("0", "2")
    counts = {row.cells[0].key: row.cells[1] for row in data_exhibits(results, "k€")[0].rows if row.cells[1]}
    assert counts == {"duplicates": 1, "accounts": 1}
    set_language("fr")
    assert "Sans ces 25 lignes, la couverture est de" in CATALOGUE.describe(copies)


@pytest.mark.parametrize("name", example_names())
def test_the_examples_raise_no_doubt_and_are_computed_once(name, monkeypatch):
    closing, runs, once = read_closing(example_folder(name)).closing, [], run._closed
    monkeypatch.setattr(run, "_closed", lambda *arguments: runs.append(1) or once(*arguments))
    assert (doubts(closed(replace(closing, previous=closing))), runs) == ([], [1])


def test_claims_and_premiums_that_differ_from_the_accounts():
    for key, code in (("claims", "claims_unlike_accounts"), ("earned", "premiums_unlike_accounts")):
        (notice,) = doubts(closed(times("accounts", key, 3, 0)))
        assert (notice.code, notice.details["where"]) == (code, ("accounts", "1", key))


def test_provisions_far_above_those_of_the_accounts():
    (notice,) = doubts(closed(times("annuitants", "amount", 4)))
    assert (notice.code, notice.details["expected"]) == ("provisions_unlike_accounts", 5400)


def test_a_reserve_under_the_case_reserves_is_worth_the_incurred_basis():
    closing = with_cells("RC auto", lambda _row, _column, one: 1.3 * one, "incurred")
    (notice,) = doubts(closed(closing))
    switched = closing.with_row("segments", {"segment": "RC auto"}, {"basis": "incurred"})
    on_incurred = closed(with_choices_in_place(closing, switched))
    assert (notice.code, notice.details["coverage"]) == ("ultimate_below_incurred", coverage(on_incurred))
    assert doubts(on_incurred) == []


def test_the_previous_closing_shows_what_nothing_else_does():
    for closing, code in (
        (times("counterparties", "collateral", 0.01, 1), "lines_changed"),
        (times("counterparties", "collateral", 0.1), "total_changed"),
        (with_cells("Habitation", lambda _row, _column, one: 0.8 * one), "history_rewritten"),
    ):
        assert doubts(closed(closing)) == []
        assert [one.code for one in doubts(closed(replace(closing, previous=example())))] == [code]


def test_a_previous_closing_in_another_unit_is_no_change():
    earlier = times("counterparties", "exposure collateral", 1000).with_settings({"unit": 1.0})
    earlier = replace(earlier, tables={"counterparties": earlier.table("counterparties")}, triangles={})
    assert doubts(closed(replace(example(), previous=earlier))) == []


def test_a_very_long_closing_is_not_computed_again_for_a_worth(monkeypatch):
    closing = twice("assets", 0, 25)
    monkeypatch.setattr(run, "_MOST_ROWS_VALUED", sum(len(one.rows) for one in closing.tables.values()))
    assert ["worth" in one.details for one in doubts(closed(closing))] == [True, False]


def test_an_unfinished_closing_is_reviewed_without_a_worth():
    closing = twice("annuitants", 0, 3).with_rows("curve", [{"maturity": 1.0}])
    for name, table in closing.tables.items():
        closing = closing.with_rows(name, [*table.rows, dict(list(table.rows[0].items())[-1:])])
    (notice,) = doubts(closed(closing))
    assert (notice.code, "worth" in notice.details) == ("rows_repeated", False)
    assert CATALOGUE.describe(notice).endswith("R-103.")


def test_a_new_table_is_reviewed_from_its_declaration_alone():
    columns = (Field("plan", "Plan", ""), Day("birth", "Birth", ""), Amount("capital", "Capital", ""))
    declaration = Declaration("members", "Members", "", columns, ())
    rows = [
        {"plan": "A", "birth": date(1950 + n * n % 41, 1, 1), "capital": 3000.0 + 1000 * (n % 7 > 3)} for n in range(41)
    ]

    def found(rows, declaration=declaration):
        return [one.notice.code for one in table_doubts(Table(declaration, tuple(rows)), Scale(1, {"": 1e6}))]

    assert len({tuple(row.values()) for row in rows}) < len(rows)
    assert found(rows) == []
    assert found(rows + rows[:12]) == ["rows_repeated"]
    assert found([*rows, {**rows[0], "capital": 3e6}]) == ["dwarfs_its_column"]
    assert found(rows * 2, replace(declaration, may_repeat=True)) == []


@pytest.mark.parametrize(
    ("name", "table", "key"), [("construction", "site_premiums", "premium"), ("treaty", "treaty_triangles", "incurred")]
)
def test_a_study_doubts_its_own_units(name, table, key):
    found = doubts(closed(times(table, key, 0.001, closing=read_closing(example_folder(name)).closing)))
    assert {(one.code, one.details["where"][0]) for one in found} == {("unit_mismatch", table)}


def test_planted_slips_that_move_the_coverage_are_named():
    """A sample of the sweep of benchmarks/plausibility.py."""
    counts = Counter(outcome(slip, sound())[0] for slip in islice(slips(example(), seed=1), 80))
    moving = counts["named"] + counts["warned"] + counts["silent"]
    assert moving >= 20
    assert counts["named"] >= 0.95 * moving
