"""The balance sheet, loss absorption and own funds, worked by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.catalogue import CATALOGUE
from app.closing.accounts.calculate.absorption import by_provisions, with_deferred_taxes
from app.closing.accounts.calculate.balance_sheet import balance_sheet
from app.closing.accounts.calculate.own_funds import solvency
from app.closing.rules.rule_sets import load_rules
from app.closing.solvency.checks import market_problems
from app.engine.capital.minimum_capital import absolute_floor, linear_terms
from app.engine.capital.own_funds import Tiers, eligible_for_mcr, eligible_for_scr
from tests.market_closings import DAY, closed, line, notices, small, undertaking_of

ACCOUNTS = {
    "listed_equities": 800,
    "cash": 200,
    "deferred_acquisition_costs": 30,
    "intangibles": 20,
    "other_receivables": 50,
    "provisions.non_life": 500,
    "other_technical_provisions": 40,
    "subordinated_liabilities": 160,
    "equity": 400,
}


def with_accounts(closing, *more, **changes):
    rows = [{"item": item, "statutory": float(amount)} for item, amount in (ACCOUNTS | changes).items()]
    return closing.with_rows("balance_sheet", [*rows, *more])


def loss_absorption(closing, undertaking, basic, operational, sheet):
    return with_deferred_taxes(closing, by_provisions(closing, undertaking, basic), basic + operational, sheet)


def mutual(equities=1000.0, lob=7, **settings):
    """Its best estimate is 400, and its margin is 5 % of that."""
    closing = small(line("FR31", equities), line("XT72", 200.0), flows={1: 408.0}, lob=lob, unit=1e6)
    closing = closing.with_settings({"tax_rate": 0.25, "risk_margin_method": "percentage", **settings})
    return with_accounts(closing.with_rows("percentages", [{"lob": lob, "percentage": 0.05}]))


def parts(closing):
    assessment = undertaking_of(closing)
    return assessment.undertaking, balance_sheet(closing, assessment.undertaking, assessment.margin)


def test_from_statutory_to_solvency_values():
    _undertaking, sheet = parts(mutual())
    revaluation = 200 - 30 - 20 + (500 - 420) + 40
    assert {item: entry.solvency for item, entry in sheet.entries.items() if entry.solvency} == pytest.approx(
        {
            "listed_equities": 1000,
            "other_receivables": 50,
            "cash": 200,
            "provisions.non_life": 420,
            "deferred_tax_liabilities": 0.25 * revaluation,
            "subordinated_liabilities": 160,
        }
    )
    assert sheet.entries["provisions.non_life"].risk_margin == pytest.approx(20)
    assert (sheet.excess(), sheet.notices) == (pytest.approx(400 + 0.75 * revaluation), ())


def test_a_gain_that_was_already_taxed_bears_no_deferred_tax():
    closing = mutual().with_row("balance_sheet", {"item": "listed_equities"}, {"tax_base": 1000.0})
    assert parts(closing)[1].net_tax_liability == pytest.approx(0.25 * 70)


@pytest.mark.parametrize(("profits", "asset", "absorbed"), [(0, 0, 0), (100, 25, 0), (300, 57.5, 17.5)])
def test_future_profits_support_a_tax_asset_first_and_only_once(profits, asset, absorbed):
    closing = mutual(500.0, future_taxable_profits=float(profits))  # revalued by -230
    undertaking, sheet = parts(closing)
    assert sheet.net_tax_liability == pytest.approx(-asset)
    assert ("tax_asset_not_recognised" in notices(sheet)) == (profits < 230)
    assert loss_absorption(closing, undertaking, 300, 20, sheet).total == pytest.approx(-absorbed)
    assert solvency(closing, undertaking, sheet, 1000, 250, 0).funds.basic == pytest.approx((170, 0, 0, asset))


@pytest.mark.parametrize(
    ("basic", "profits", "expected"), [(100, 0, -30), (400, 0, -67.5), (400, 50, -80), (400, 999, -105)]
)
def test_absorption_by_deferred_taxes(basic, profits, expected):
    closing = mutual(future_taxable_profits=float(profits))
    undertaking, sheet = parts(closing)
    assert loss_absorption(closing, undertaking, basic, 20, sheet).charges == {
        "adjustment.deferred_taxes": pytest.approx(expected)
    }


@pytest.mark.parametrize(("benefits", "net", "expected"), [(50, 170, -30), (20, 170, -20), (50, 230, 0)])
def test_absorption_by_provisions_comes_before_taxes(benefits, net, expected):
    closing = mutual(lob=30, future_discretionary_benefits=float(benefits), net_basic_scr=float(net))
    undertaking, sheet = parts(closing)
    charges = loss_absorption(closing, undertaking, 200, 20, sheet).charges
    assert charges == pytest.approx(
        {"adjustment.provisions": expected, "adjustment.deferred_taxes": -0.25 * (220 + expected)}
    )


@pytest.mark.parametrize(
    ("closing", "code"),
    [
        (mutual(lob=30, tax_rate=None, future_discretionary_benefits=50.0), "provisions_absorption_incomplete"),
        (mutual(tax_rate=None, future_discretionary_benefits=50.0, net_basic_scr=1.0), "discretionary_benefits_capped"),
        (mutual(tax_rate=None, future_taxable_profits=500.0), "tax_absorption_incomplete"),
        (mutual(future_taxable_profits=500.0).with_rows("balance_sheet", []), "tax_absorption_incomplete"),
    ],
)
def test_nothing_is_absorbed_without_its_justification(closing, code):
    absorption = closed(closing).absorption
    assert (absorption.charges, code in notices(absorption)) == ({}, True)


@pytest.mark.parametrize(
    ("closing", "code", "excess"),
    [
        (with_accounts(mutual(), equity=390), "accounts_do_not_balance", 602.5),
        (mutual(tax_rate=None), "no_tax_rate", 670),
        (with_accounts(mutual(), listed_equities=700, funds=100), "item_not_in_asset_list", 602.5),
        (with_accounts(mutual(), {"item": "cash", "solvency": 7.0}), "solvency_value_ignored", 602.5),
        (with_accounts(mutual(), {"item": "property", "solvency": 100.0}), "item_without_charge", 677.5),
        (with_accounts(mutual(), cash=300, equity=500), "item_partly_listed", 627.5),
        (
            with_accounts(mutual(), {"item": "deferred_tax_liabilities", "solvency": 10.0}),
            "deferred_taxes_entered",
            660,
        ),
        (mutual().with_rows("assets", []), "item_at_book_value", 452.5),
        (mutual(lob=1), "item_without_segments", 602.5),
        (mutual().with_rows("percentages", []), "balance_sheet_without_margin", 0),
    ],
)
def test_what_the_balance_sheet_assumes_is_told(closing, code, excess):
    sheet = parts(closing)[1]
    assert sheet.excess() == pytest.approx(excess)
    assert "_" not in CATALOGUE.describe(next(item for item in sheet.notices if item.code == code))


def test_tiers_and_their_limits():
    items = [
        {"item": "initial_funds", "amount": 100.0},
        {"item": "subordinated_liabilities", "amount": 160.0, "tier": "tier1_restricted"},
        {"item": "distributions", "amount": 2.5},
        {"item": "not_own_funds", "amount": 40.0},
        {"item": "members_calls", "amount": 100.0},
        {"item": "other_members_calls", "amount": 90.0},
    ]
    closing = mutual().with_rows("own_fund_items", items)
    result = solvency(closing, *parts(closing), 300, 75, 0)
    assert result.funds.reconciliation_reserve == pytest.approx(602.5 - 100 - 2.5)
    # A quarter of 560 stays restricted, and 20 joins tier 2. Half the SCR then leaves 30 for tier 3.
    assert result.funds.for_scr == pytest.approx((560, 140, 120, 30))
    assert result.funds.for_mcr == pytest.approx((560, 140, 15, 0))
    assert notices(result)["own_funds_over_limits"] == {"amount": pytest.approx(60)}


AMOUNTS = st.floats(0, 1e6)


@given(st.builds(Tiers, st.floats(-1e6, 1e6), AMOUNTS, AMOUNTS, AMOUNTS), AMOUNTS)
def test_eligible_funds_keep_within_article_82(tiers, requirement):
    rules, slack = load_rules("2019", DAY), 1e-6
    for_scr, for_mcr = eligible_for_scr(tiers, requirement, rules), eligible_for_mcr(tiers, requirement, rules)
    assert for_scr.tier1_restricted <= 0.2 * max(for_scr.tier1 + for_scr.tier1_restricted, 0) + slack
    assert for_scr.tier2 + for_scr.tier3 <= 0.5 * requirement + slack
    assert for_scr.tier3 <= 0.15 * requirement + slack
    assert for_mcr.tier2 + for_mcr.tier3 <= 0.2 * requirement + slack
    assert for_mcr.total <= for_scr.total + slack <= tiers.total + 2 * slack


def test_entered_own_funds_win_and_show_as_entered():
    result = closed(mutual(own_funds=55.0))
    assert (result.figures["own_funds.eligible"].value, result.figures["own_funds.eligible"].entered) == (55, True)
    assert result.figures["coverage.scr"].value == pytest.approx(55 / result.solvency.scr)
    assert notices(result)["own_funds_entered"] == {"amount": pytest.approx(602.5)}
    assert "requirement_not_covered" in notices(result)


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ({"item": "members_calls", "amount": 1.0, "tier": "tier1"}, "tier"),
        ({"item": "subordinated_liabilities", "amount": 161.0}, "amount"),
    ],
)
def test_own_fund_items_that_cannot_be(row, column):
    (problem,) = market_problems(mutual().with_rows("own_fund_items", [row]))
    assert (problem.place.table, problem.place.column) == ("own_fund_items", column)


def composite(health=1000.0, life=500.0, lob=1, **settings):
    """In thousands. The best estimates are 2,000 in health and 10,000 in life."""
    flows = [{"segment": "H", "year": 1, "gross": 2040.0}, {"segment": "L", "year": 1, "gross": 10200.0}]
    return (
        small(unit=1000.0, **settings)
        .with_rows("segments", [{"segment": "H", "lob": lob}, {"segment": "L", "lob": 30}])
        .with_rows("cashflows", flows)
        .with_rows("premiums", [{"segment": "H", "written": health}, {"segment": "L", "written": life}])
    )


@pytest.mark.parametrize(("rules", "alpha"), [("2019", 0.047), ("2027", 0.054)])
def test_notional_mcrs(rules, alpha):
    closing = composite(
        capital_at_risk=1e5, future_discretionary_benefits=1000.0, own_funds=12000.0, life_own_funds_share=0.4
    )
    undertaking = undertaking_of(closing, rules).undertaking
    result = solvency(closing, undertaking, balance_sheet(closing, undertaking, None), 30000, 7500, 1e5)
    health, life = alpha * 2000 + 0.047 * 1000, 0.037 * 9000 - 0.052 * 1000 + 0.0007 * 1e5
    assert [one.linear for one in result.notional.values()] == pytest.approx([health, life])
    assert [one.amount for one in result.notional.values()] == pytest.approx(
        [2700, 0.25 * 30000 * life / (health + life)]
    )
    assert result.notional_funds == pytest.approx({"non_life": 7200, "life": 4800})
    assert "notional_mcr_not_covered" in notices(result)
    terms = linear_terms(undertaking.segments, undertaking.best_estimate.net[:, 0], 1e5, undertaking.rules, 1000)
    assert sum(term.amount for term in terms) == pytest.approx(health + life)


@pytest.mark.parametrize(
    ("health", "life", "lob", "millions"),
    [(1000, 500, 1, 6.7), (900, 100, 1, 4), (100, 900, 1, 4), (100, 900, 7, 6.7), (1000, 0, 1, 6.7)],
)
def test_a_minor_activity_adds_no_floor(health, life, lob, millions):
    undertaking = undertaking_of(composite(float(health), float(life), lob)).undertaking
    assert absolute_floor(undertaking.segments, undertaking.rules) == pytest.approx(millions * 1e6)


def test_notional_coverage_needs_the_life_share():
    result = closed(composite(own_funds=12000.0))
    assert "no_life_share" in notices(result)
    assert "mcr.notional.life" in result.figures
    assert "coverage.mcr.life" not in result.figures
    shared = closed(composite(own_funds=12000.0, life_own_funds_share=0.5))
    assert shared.figures["coverage.mcr.life"].value == pytest.approx(6000 / 4000)
