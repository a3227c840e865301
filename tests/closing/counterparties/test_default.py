"""Counterparty default, geography, intangibles and unit-linked expenses, worked by hand from their articles."""

from math import sqrt

import pytest

from app.closing.solvency.valuation import Valuation
from tests.underwriting import closing_of, figures, notices, run

approx = pytest.approx


def owed_by(*rows):
    return closing_of({"S": 7}, counterparties=[{"name": f"{index}", **row} for index, row in enumerate(rows)])


def one_name(probability, loss):
    """Articles 200 and 201, where the variance is that of a single default."""
    deviation = sqrt(probability * (1 - probability))
    return loss * (3 * deviation if deviation <= 0.07 else 5 * deviation if deviation <= 0.2 else 1)


@pytest.mark.parametrize(
    ("cells", "probability", "loss"),
    [
        ({"credit_step": 2}, 0.0005, 500),
        ({"credit_step": 2, "mitigation": 400.0}, 0.0005, 600),
        ({"credit_step": 2, "encumbered": True}, 0.0005, 900),
        ({"credit_step": 4, "collateral": 400.0}, 0.012, 500 - 0.5 * 0.85 * 400),
        ({"credit_step": 4, "collateral": 400.0, "collateral_kind": "adjusted", "collateral_apart": True}, 0.012, 100),
        ({"credit_step": 1, "collateral": 4000.0}, 0.0001, 0),
        ({"solvency_ratio": 1.625}, 0.00075, 500),
        ({"solvency_ratio": 2.5}, 0.0001, 500),
        ({"status": "equivalent"}, 0.005, 500),
        ({"status": "below_minimum", "solvency_ratio": 1.2}, 0.042, 500),
        ({}, 0.042, 500),
        ({"kind": "bank"}, 0.005, 1000),
        ({"status": "exempt"}, 0, 500),
        ({"kind": "derivative", "credit_step": 3, "mitigation": 100.0}, 0.0024, 990),
    ],
)
def test_articles_192_to_201_on_one_counterparty(cells, probability, loss):
    found = figures(owed_by({"kind": "reinsurer", "exposure": 1000.0, **cells}))
    assert found["default.type1"] == approx(one_name(probability, loss))


def test_articles_189_201_and_202_on_several():
    banks = [
        {"kind": "bank", "credit_step": step, "exposure": amount} for step, amount in ((2, 300), (2, 100), (3, 50))
    ]
    debtors = [{"kind": "receivable", "exposure": 200.0}, {"kind": "overdue", "exposure": 10.0}]
    classes = {0.0005: (300, 100), 0.0024: (50,)}
    between = sum(
        p * (1 - p) * q * (1 - q) / (1.25 * (p + q) - p * q) * sum(classes[p]) * sum(classes[q])
        for p in classes
        for q in classes
    )
    within = sum(1.5 * p * (1 - p) / (2.5 - p) * sum(loss**2 for loss in classes[p]) for p in classes)
    first, second = 3 * sqrt(between + within), 0.15 * 200 + 0.9 * 10
    assert figures(owed_by(*banks, *debtors))["default"] == approx(sqrt(first**2 + 1.5 * first * second + second**2))


@pytest.mark.parametrize(("rules", "loss"), [("2019", 0), ("2027", 50)])
def test_article_192_a_secured_mortgage(rules, loss):
    closing = owed_by({"kind": "mortgage", "exposure": 1000.0, "collateral": 2000.0})
    assert figures(closing, rules)["default.type2"] == approx(0.15 * loss)


def test_article_107_shares_the_capital_that_reinsurance_saves():
    """Claims of 1,000 with 400 ceded, at a reserve volatility of 10 %."""
    reinsurers = [
        {"name": name, "kind": "reinsurer", "credit_step": 2, "share": share}
        for name, share in (("A", 0.75), ("B", 0.25))
    ]
    flows = [{"segment": "S", "year": 1, "gross": 1000.0, "ceded": 400.0}]
    results = run(closing_of({"S": 7}, premiums=[], cashflows=flows, counterparties=reinsurers))[Valuation]
    recoverables = 400 * (1 - 0.5 * 0.0005 / 0.9995 * 0.5)  # Article 61, paid in mid-year
    effect = 3 * 0.1 * recoverables
    assert results.figures["scr.default.type1.mitigation"].value == approx(effect)
    found = [(one.exposure, one.mitigation) for one in results.assessment.undertaking.counterparties]
    assert found == [approx((300, 0.75 * effect)), approx((100, 0.25 * effect))]
    assert results.figures["scr.default.type1.loss_given_default"].value == approx(0.5 * (400 + 0.5 * effect))


def test_shares_that_miss_the_whole_are_refused():
    (problem,) = run(owed_by({"kind": "reinsurer", "share": 0.6}, {"kind": "reinsurer", "share": 0.3})).problems
    assert "90" in problem.text


@pytest.mark.parametrize(("line", "sigma", "factor"), [(5, 0.08, 0.75 + 0.25 * (0.7**2 + 0.3**2)), (9, 0.19, 1)])
def test_article_116_geographical_diversification_is_denied_to_credit(line, sigma, factor):
    regions = [{"segment": "S", "region": region, "premiums": amount} for region, amount in ((2, 70.0), (9, 30.0))]
    closing = closing_of({"S": line}, regions=regions)
    assert figures(closing)["non_life.premium_reserve"] == approx(3 * sigma * 1000 * factor)
    projected = run(closing)[Valuation].assessment.margins.requirement
    assert projected.today("non_life.premium_reserve") == approx(3 * sigma * 1000 * factor)
    assert ("diversification_not_allowed" in notices(closing)) == (factor == 1)


def test_articles_87_and_203_intangibles_add_to_the_basic_scr_and_stay_out_of_the_margin():
    plain = closing_of({"S": 7})
    before = figures(plain)
    after = figures(plain.with_rows("balance_sheet", [{"item": "intangibles", "solvency": 50.0}]))
    assert after["basic"] - before["basic"] == approx(40)
    assert after["risk_margin"] == approx(before["risk_margin"])


def test_article_204_adds_a_quarter_of_unit_linked_expenses():
    flows = [{"segment": "U", "year": year, "gross": 500.0} for year in (1, 2)]
    closing = closing_of({"U": 31}, {"unit_linked_expenses": 80.0}, cashflows=flows)
    assert figures(closing)["operational"] == approx(20)
    assert figures(closing)["risk_margin"] == approx(0.06 * (20 + 10))
    assert "no_unit_linked_expenses" in notices(closing.with_settings({"unit_linked_expenses": None}))


def test_article_38_keeps_absorption_by_provisions_and_drops_that_by_taxes():
    charges = {"life": 100.0, "operational": 0.0, "adjustment.deferred_taxes": 15.0}
    closing = closing_of(
        {"P": 30},
        {"future_discretionary_benefits": 200.0, "net_basic_scr": 60.0},
        cashflows=[{"segment": "P", "year": 1, "gross": 1000.0}],
        capital=[{"key": key, "value": amount} for key, amount in charges.items()],
    )
    found = figures(closing)
    assert (found["adjustment"], found["total"], found["risk_margin"]) == approx((-55, 45, 0.06 * 60))
    assert found["mcr.linear"] == approx(0.037 * 800 - 0.052 * 200)  # Article 251
