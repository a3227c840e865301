"""What the books give to a closing. Every expected value is worked out by hand from ACCOUNTS."""

import random
from functools import cache

import pytest

from app.closing.accounts.items import ASSETS
from app.closing.books.calculate.books import Books
from app.closing.reconciliation.calculate import Reconciliation
from app.closing.run import exhibited, run_closing
from app.closing.solvency.valuation import Valuation
from app.filing.templates.calculate.filing import fill_templates
from tests.closings import closing_of, triangle_of
from tests.template_closings import cell

ACCOUNTS = {
    "102000": -1000,  # initial funds
    "106000": -2000,
    "211000": 600,  # shares in a property company
    "231000": 3000,  # bonds
    "332000": -500,  # claims provisions
    "462000": -100,
    "480000": 40,  # accrued interest
    "508000": 90,  # software
    "590800": -30,  # its depreciation
    "520000": 700,
    "602000": 2400,  # claims paid
    "602800": 120,  # claims management
    "642080": 280,  # acquisition
    "642280": 400,  # administration
    "702000": -4000,
}
BOND = {
    "name": "OAT",
    "cic": "FR11",
    "value": 3100.0,
    "accrued": 40.0,
    "acquisition_value": 3000.0,
    "modified_duration": 4.0,
}
COMPANY = {"name": "SCI du Parc", "cic": "XL32", "value": 800.0, "acquisition_value": 600.0}
BANK = {"name": "Banque", "cic": "XT72", "value": 700.0}


def closing_with(accounts=ACCOUNTS, **tables):
    own = {
        "segments": [{"segment": "Santé", "lob": 1}, {"segment": "Incapacité", "lob": 2}],
        "premiums": [
            {"segment": "Santé", "last": 3000.0, "next": 3000.0, "loss_ratio": 0.7},
            {"segment": "Incapacité", "last": 1000.0, "next": 1000.0, "loss_ratio": 0.6},
        ],
        "assets": [BOND, COMPANY, BANK],
        "capital": [{"key": "health.catastrophe", "value": 0.0}],
        "trial_balance": [
            {"account": number, "debit" if amount > 0 else "credit": float(abs(amount))}
            for number, amount in accounts.items()
        ],
    }
    closing = closing_of({"unit": 1000.0}, **own | tables)
    # They paid 100 + 1,700 and 200 + 400 in the year.
    closing = closing.with_triangle("paid", "Santé", triangle_of((1500, 1600), (1700,)))
    return closing.with_triangle("paid", "Incapacité", triangle_of((300, 500), (400,)))


@cache
def plain():
    return run_closing(closing_with())


def sheet_of(results):
    return results[Valuation].assessment.sheet


def notice(results, code):
    return next((one for one in results.notices if one.code == code), None)


def test_the_statutory_figures_are_sums_of_their_accounts():
    expected = {"result": 800, "equity": 3800, "investments": 3600, "provisions": 500, "premiums": 4000}
    figures = plain().figures()
    assert {key: figures[f"statutory.{key}"].value for key in expected} == expected
    assert figures["statutory.investments"].rows == {"trial_balance": (2, 3)}


def test_the_books_give_the_balance_sheet_and_own_funds():
    sheet = sheet_of(plain())
    assert (sheet.total(ASSETS, "statutory"), sheet.excess("statutory")) == pytest.approx((4400, 3800))
    assert (sheet.entries["intangibles"].statutory, sheet.entries["intangibles"].solvency) == (60, 0)
    assert "trial_balance" in plain().figures()["coverage.scr"].inputs
    assert cell(fill_templates(plain()), "S.23.01", "R0040", "C0010") == 1000


def test_accrued_interest_counts_once():
    assert sheet_of(plain()).total(ASSETS) == pytest.approx(3140 + 800 + 700)
    assert sheet_of(run_closing(closing_with(assets=[]))).entries["other_assets"].solvency == 40


@pytest.mark.parametrize(("cic", "item"), [("XL32", "unlisted_equities"), ("XT91", "property")])
def test_a_property_company_keeps_one_row_in_both_columns(cic, item):
    entry = sheet_of(run_closing(closing_with(assets=[BOND, COMPANY | {"cic": cic}, BANK]))).entries[item]
    assert (entry.statutory, entry.solvency) == (600, 800)


def test_without_keys_expenses_follow_premiums_and_claims():
    expected = {"expense_ratio": 680 / 4000, "acquisition_ratio": 280 / 4000, "claims_expense_ratio": 120 / 2400}
    assert plain()[Books].shared.ratios("Incapacité") == pytest.approx(expected)


def test_her_keys_feed_s_05_01_and_the_expense_ratios():
    keys = [
        {"sharing_key": "Effectifs", "segment": "Santé", "weight": 1.0},
        {"sharing_key": "Effectifs", "segment": "Incapacité", "weight": 1.0},
        {"sharing_key": "Effectifs", "purpose": "administration", "weight": 80.0},
        {"sharing_key": "Effectifs", "purpose": "claims_management", "weight": 20.0},
    ]
    mapping = [{"prefix": "6422", "sharing_key": "effectifs"}]
    results = run_closing(closing_with(sharing_keys=keys, account_mapping=mapping))
    filing, valued = fill_templates(results), results[Valuation].closing
    # Half of the 400, of which 160 is administration. Acquisition brings 70, and claims management 30.
    assert cell(filing, "S.05.01", "R0610", "C0020") == pytest.approx(160)
    assert cell(filing, "S.05.01", "R0810", "C0020") == pytest.approx(40 + 30)
    assert valued.table("premiums").rows[1]["expense_ratio"] == pytest.approx((160 + 70) / 1000)
    assert valued.segment("Incapacité")["claims_expense_ratio"] == pytest.approx(70 / 600)
    assert results.figures()["best_estimate.claims"].value != plain().figures()["best_estimate.claims"].value


def test_a_key_that_does_not_exist_is_refused_at_its_cell():
    (problem,) = run_closing(closing_with(account_mapping=[{"prefix": "64", "sharing_key": "Surface"}])).problems
    assert (problem.place.table, problem.place.row, problem.place.column) == ("account_mapping", 1, "sharing_key")


def test_a_typed_ratio_stands_and_a_notice_says_that_the_books_differ():
    results = run_closing(closing_with().with_row("premiums", {"segment": "Santé"}, {"expense_ratio": 0.1}))
    assert results[Valuation].closing.table("premiums").rows[0]["expense_ratio"] == 0.1
    assert notice(results, "typed_ratio_differs").details["names"] == ("Santé",)


def test_an_unknown_account_is_kept_and_cannot_flatter_own_funds():
    accounts = ACCOUNTS | {"191000": 70, "192000": -70}
    results = run_closing(closing_with(accounts))
    assert notice(results, "accounts_unknown").details["amount"] == 140
    assert sheet_of(results).excess() == pytest.approx(sheet_of(plain()).excess() - 70)
    mapped = run_closing(closing_with(accounts, account_mapping=[{"prefix": "19", "heading": "accruals"}]))
    assert sheet_of(mapped).excess() == pytest.approx(sheet_of(plain()).excess())


def test_an_edit_that_unbalances_the_books_stops_the_closing():
    assert "a gap of 5.00" in run_closing(closing_with(ACCOUNTS | {"520000": 705})).problems[0].text


def test_the_inventory_the_premiums_and_the_triangles_agree_with_the_books():
    found = plain()[Reconciliation]
    agreeing = {one.key: one.closing for one in found.comparisons if found.agrees(one)}
    expected = {"bonds": 3000, "property": 600, "cash": 700, "accrued_interest": 40}
    assert agreeing == expected | {"premiums.non_life": 4000, "claims.non_life": 2400}
    assert notice(plain(), "books_not_reconciled") is None


def test_a_line_that_the_inventory_lost_is_named_with_its_worth():
    results = run_closing(closing_with(assets=[BOND, COMPANY, BANK | {"value": 400.0}]))
    details = notice(results, "books_not_reconciled").details
    assert (details["booked"], details["closing"], details["where"]) == (700, 400, ("assets", "3", ""))
    assert details["worth"] == pytest.approx(300 / results.figures()["scr.total"].value)


@pytest.mark.parametrize("seed", range(3))
def test_the_walk_from_equity_to_own_funds_leaves_nothing_over(seed):
    draw = random.Random(seed)
    accounts = {number: round(amount * draw.uniform(0.5, 2), 2) for number, amount in ACCOUNTS.items()}
    accounts["106000"] -= sum(accounts.values())
    results, sections = exhibited(run_closing(closing_with(accounts).with_settings({"tax_rate": 0.25})))
    walk = next(one for one in sections["books"].exhibits if one.name == "reconciliation.own_funds")
    steps = sum(row.cells[1] for row in walk.rows if row.indent)
    figures = results.figures()
    assert figures["statutory.equity"].value + steps == pytest.approx(figures["own_funds.eligible"].value)
