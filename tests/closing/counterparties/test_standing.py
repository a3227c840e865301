"""Weak reinsurers, collateral and guarantees, worked by hand from Articles 189 to 211."""

from math import sqrt

import pytest

from app.closing.solvency.valuation import Valuation
from app.model.sections import sections
from tests.underwriting import RULE_SETS, closing_of, figures, notices, run

approx = pytest.approx
DENIED = "non_life.unrecognised_reinsurance"


def owed_by(**cells):
    return closing_of({"S": 7}, counterparties=[{"name": "A", "exposure": 1000.0, "mitigation": 0.0, **cells}])


def reinsured(*reinsurers, **tables):
    """Claims of 1,000 with 400 ceded, at a reserve volatility of 10 %. Gross, the charge is 300."""
    rows = [{"name": f"R{index}", "kind": "reinsurer", "credit_step": 2, **row} for index, row in enumerate(reinsurers)]
    flows = [{"segment": "S", "year": 1, "gross": 1000.0, "ceded": 400.0}]
    no_default = [{"key": "recoverables.loss_on_default", "value": 0.0}]
    return closing_of({"S": 7}, premiums=[], cashflows=flows, counterparties=rows, parameters=no_default, **tables)


@pytest.mark.parametrize(
    ("cells", "losses"),
    [
        ({"kind": "reinsurer"}, [300, 300, 300]),
        ({"kind": "reinsurer", "encumbered": True}, [900 - 360, 900 - 72, 900 - 360]),
        ({"kind": "reinsurer", "encumbered": True, "collateral_apart": True}, [500, 500, 500]),
        ({"kind": "derivative"}, [540, 540, 540]),
        ({"kind": "margined_derivative"}, [540, 900 - 180, 900 - 180]),
        ({"kind": "cleared_derivative"}, [540, 180 - 36, 180 - 36]),
    ],
)
def test_article_197_7_gives_each_arrangement_its_factor(cells, losses):
    closing = owed_by(credit_step=3, collateral=400.0, collateral_kind="adjusted", **cells)
    assert [figures(closing, rules)["default.type1.loss_given_default"] for rules in RULE_SETS] == approx(losses)


def test_a_second_hand_collateral_factor_is_said_to_be_unconfirmed():
    closing = owed_by(kind="reinsurer", credit_step=3, collateral=400.0, encumbered=True)
    assert "default.collateral_factor.encumbered" in notices(closing)["unconfirmed_parameters"]["keys"]


@pytest.mark.parametrize(
    ("cells", "probability", "loss"),
    [
        ({"kind": "reinsurer", "credit_step": 1, "status": "below_minimum"}, 0.042, 500),
        ({"kind": "deposit", "credit_step": 1, "status": "below_minimum"}, 0.042, 1000),
        ({"kind": "reinsurer", "credit_step": 4, "status": "ineligible"}, 0.012, 500),
        ({"kind": "derivative", "status": "bank"}, 0.005, 900),
        ({"kind": "guarantee", "credit_step": 3}, 0.0024, 1000),
        ({"kind": "guarantee", "solvency_ratio": 1.5}, 0.001, 1000),
        ({"kind": "guarantee"}, 0.042, 1000),
    ],
)
def test_articles_192_and_199(cells, probability, loss):
    found = figures(owed_by(**cells))
    assert found["default.type1.loss_given_default"] == approx(loss)
    assert found["default.type1.deviation"] == approx(loss * sqrt(probability * (1 - probability)))


def test_article_38_leaves_a_guarantee_out_of_the_margin():
    plain, given = figures(closing_of({"S": 7})), figures(owed_by(kind="guarantee"))
    assert given["default"] == approx(1000)
    assert given["risk_margin"] == approx(plain["risk_margin"])


def test_contingent_liabilities_ask_for_the_guarantees_until_one_is_listed():
    sheet = [{"item": "contingent_liabilities", "solvency": 20.0}]
    assert "guarantees_possible" in notices(closing_of({"S": 7}, balance_sheet=sheet))
    assert "guarantees_possible" not in notices(owed_by(kind="guarantee").with_rows("balance_sheet", sheet))


@pytest.mark.parametrize(
    ("reinsurers", "lost", "told"),
    [
        ([{"share": 1.0, "solvency_ratio": 1.0}], 0, None),
        ([{"share": 1.0, "solvency_ratio": 0.8}], 0.2, "reinsurer_below_scr"),
        ([{"share": 0.25, "solvency_ratio": 0.8}, {"share": 0.75}], 0.05, "reinsurer_below_scr"),
        ([{"share": 1.0, "status": "below_minimum"}], 1, "reinsurer_not_recognised"),
        ([{"exposure": 100.0, "status": "ineligible"}, {"exposure": 300.0}], 0.25, "reinsurer_not_recognised"),
        (
            [{"exposure": 100.0, "mitigation": 90.0, "solvency_ratio": 0.6}, {"exposure": 300.0, "mitigation": 30.0}],
            0.3,
            "reinsurer_below_scr",
        ),
    ],
)
def test_article_211_takes_back_the_capital_that_a_weak_reinsurer_saves(reinsurers, lost, told):
    results = run(reinsured(*reinsurers))
    found = {name: one.value for name, one in results.figures().items()}
    assert found["scr.non_life"] == approx(180 + lost * 120)
    assert found.get(f"scr.{DENIED}", 0) == approx(lost * 120)
    assert found["best_estimate.net"] == approx(600)
    assert results[Valuation].assessment.margins.requirement.today("non_life") == approx(180 + lost * 120)
    assert [one.code for one in results.notices if one.code.startswith("reinsurer_")] == [told] * bool(told)


def test_what_is_not_recognised_is_explained_and_cannot_be_lost_again():
    results = run(reinsured({"share": 1.0, "solvency_ratio": 0.8}))
    found = results.figures()
    assert found["scr.default.type1.loss_given_default"].value == approx(0.5 * (400 + 0.5 * 0.8 * 120))
    assert f"scr.{DENIED}" in found["scr.non_life"].parts
    assert found[f"scr.{DENIED}"].rows == {"counterparties": (0,)}
    tree = next(one for part in sections(results).values() for one in part.exhibits if one.name == "scr")
    assert [one.cells[1] for one in tree.rows if one.figure == f"scr.{DENIED}"] == [approx(24)]


def test_an_entered_module_is_left_alone_with_a_warning():
    closing = reinsured({"share": 1.0, "solvency_ratio": 0.8}, capital=[{"key": "non_life", "value": 200.0}])
    assert figures(closing)["non_life"] == approx(200)
    assert notices(closing)["unrecognised_not_in_entered"]["risks"] == ("non_life",)


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        ({"kind": "derivative"}, {"unrated_counterparties"}),
        ({"kind": "derivative", "status": "bank"}, set()),
        ({"kind": "reinsurer", "credit_step": 4}, {"eligibility_assumed"}),
        ({"kind": "reinsurer", "credit_step": 4, "solvency_ratio": 1.3}, set()),
        ({"kind": "reinsurer", "credit_step": 3}, set()),
    ],
)
def test_a_cell_is_asked_for_only_where_it_matters(cells, told):
    assert {"unrated_counterparties", "eligibility_assumed"} & set(notices(owed_by(**cells))) == told
