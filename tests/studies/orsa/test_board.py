"""Other plans, management actions, solving, the stresses of health, the size tests and the deviation by module."""

import pytest

from app.closing.run import close
from app.engine.orsa.shocks import PlanShock
from app.studies.orsa.calculate.plan import ready_made
from tests.studies.orsa.closings import findings, mutual, orsa, projection, quiet_mutual, small

CLAIMS = {"orsa.stress.claims": 0.3, "orsa.stress.reserves": 0.1}
RISE = {"change": "tariffs", "size": 0.1}


def codes(found):
    return {item.code for item in found.notices}


def test_another_plan_is_the_plan_typed_again():
    """A rise of 10 % brings 1,100 of premiums for the same 660 of claims and 200 of expenses."""
    rows = [{"plan": "Dearer", **RISE}, {"plan": "dearer ", "change": "expenses", "size": -0.01, "year": 2029}]
    (compared,) = orsa(small(CLAIMS, orsa_alternatives=rows)).board.plans
    typed = [
        {"segment": "Liability", "year": 2028, "premiums": 1100.0, "loss_ratio": 0.6, "expense_ratio": 2 / 11},
        {"segment": "Liability", "year": 2029, "expense_ratio": 2 / 11 - 0.01},
    ]
    again = orsa(small({"orsa.stress.claims": 0.3 / 1.1}, orsa_plan=typed))
    assert compared.worst[0].key == "claims"
    for found, expected in ((compared.planned, again.central), (compared.worst[1], again.worst_first[0][1])):
        assert [one.coverage for one in found.standings] == pytest.approx([one.coverage for one in expected.standings])


def test_debt_a_building_and_a_rise_in_rates_by_hand():
    rows = [
        {"plan": "Debt", "change": "debt", "size": 0.06, "amount": 2000.0},
        {"plan": "Building", "change": "property", "size": 0.05},
        {"plan": "Dearer", **RISE},
    ]
    found = orsa(quiet_mutual().with_rows("orsa_alternatives", rows))
    (debt, building, dearer), central = (one.planned for one in found.board.plans), found.central
    first = central.standings[1]
    assert debt.standings[1].own_funds - first.own_funds == pytest.approx(2000, abs=1)
    assert debt.standings[1].excess == pytest.approx(first.excess, abs=1)
    assert debt.accounts[1].other_result - central.accounts[1].other_result == pytest.approx(-120)
    bought = building.standings[1].charges["market.property"] - first.charges["market.property"]
    assert 0.9 < bought / (0.25 * 0.05 * first.investments) <= 1  # some investments are in no class
    assert dearer.standings[1].charges["non_life.catastrophe"] == pytest.approx(first.charges["non_life.catastrophe"])


def test_an_action_acts_once_after_its_delay_and_only_where_it_is_set_off():
    call = {"action": "Call", "result": 0.0, "change": "calls", "size": 0.05, "delay": 2}
    found = findings(small(CLAIMS | {"orsa.simulations": 600}, orsa_actions=[call]))
    planned, claims, _reserves = found.value.board.managed
    assert planned.course is planned.without
    assert list(claims.taken.values()) == [3]
    assert [one.other_result for one in claims.course.accounts] == pytest.approx([0, 0, 50])
    assert found.figures["orsa.stress.claims.managed"].value > found.figures["orsa.stress.claims.lowest"].value
    futures = found.value.futures
    gains = futures.managed.own_funds - futures.own_funds
    assert not gains[:, :3].any()
    assert 0.02 < (gains[:, 3] > 0).mean() < 0.3
    assert futures.accuracy.worst < 0.005


@pytest.mark.parametrize(
    ("table", "rows", "words"),
    [
        (
            "orsa_actions",
            [{"action": "Up", "coverage": 1.5, **RISE}, {"action": "Down", "result": 0.0, **RISE, "size": -0.02}],
            "“Up” and “Down” contradict",
        ),
        ("orsa_actions", [{"action": "Never", **RISE}], "Nothing sets this action off"),
        ("orsa_alternatives", [{"plan": "A", "change": "equities", "size": 0.1}], "needs a line of this class"),
        ("orsa_alternatives", [{"plan": "A", "change": "cession", "size": -1.0}], "no quota share"),
        ("orsa_alternatives", [{"plan": "A", "change": "debt", "size": 0.05, "amount": 9.0}], "balance sheet"),
        ("orsa_alternatives", [{"plan": "A", **RISE, "amount": 9.0}], "does not apply"),
        ("orsa_evidence", [{"risk": "basic", "view": "holds", "charge": 9.0}], "it is a total"),
    ],
)
def test_what_cannot_be_applied_is_refused_with_its_cause(table, rows, words):
    (problem,) = findings(small({"orsa.years": 1}, **{table: rows})).problems
    assert words in problem.text


def test_the_solved_rise_keeps_the_target_and_a_tenth_of_a_point_less_does_not():
    closing = small({"orsa.stress.claims": 0.3, "orsa.solve": True, "orsa.years": 2})
    found = orsa(closing)
    planned, stressed = found.solutions
    assert planned.size == 0
    rows = [{"plan": str(less), "change": "tariffs", "size": stressed.size - less} for less in (0, 0.001)]
    enough, short = orsa(closing.with_rows("orsa_alternatives", rows).with_settings({"orsa.solve": False})).board.plans
    assert short.worst[1].tightest.coverage < 1.5 <= enough.worst[1].tightest.coverage


def test_the_largest_share_of_equities_and_a_target_out_of_reach():
    closing = quiet_mutual(years=1, target=2.0, solve=True)
    share = orsa(closing).solutions[-1].size
    lowest = [
        projected.years(projected.no_shocks)[1].standing.coverage
        for more in (0, 0.002)
        if (
            projected := projection(
                closing.with_rows("orsa_finance", [{**closing.table("orsa_finance").rows[0], "equities": share + more}])
            )
        )
    ]
    assert lowest[1] < 2 <= lowest[0]
    assert "orsa_rates_unreachable" in codes(findings(small({"orsa.solve": True, "orsa.target": 9.0, "orsa.years": 1})))


def test_the_stresses_of_health_strike_medical_expenses_alone():
    projected = projection(mutual().with_settings({"orsa.years": 2}))
    segments, planned = projected.opening.segments, projected.years(projected.no_shocks)
    assert ready_made("health_tax", 0.02, segments).shocks == (PlanShock("levy", 0.02, segment=0),)
    shocks = [shock for key in ("health_tax", "health_costs") for shock in ready_made(key, 0.02, segments).shocks]
    first, second = (one.accounts for one in projected.years(projected.shocks(shocks))[1:])
    assert planned[1].accounts.expenses - first.expenses == pytest.approx(0.02 * 43100, rel=0.02)
    claims = 43100 * 1.045 * 0.795 * (1 + segments[0].claims_expense_ratio)
    assert planned[2].accounts.claims - second.claims == pytest.approx((1.02**2 - 1) * claims)
    assert not orsa(small({"orsa.stress.health_tax": 0.02, "orsa.years": 1})).stresses


def test_her_stress_may_bear_the_name_of_one_of_health():
    rows = [{"stress": "health_tax", "shock": "claims", "size": 0.1}]
    (stress,) = orsa(small({"orsa.stress.health_tax": 0.02, "orsa.years": 1}, orsa_stresses=rows)).stresses
    assert not stress.is_ready_made


def test_the_size_tests_follow_the_plan():
    """Liability keeps an undertaking in scope at any size."""
    plan = [{"segment": "Liability", "year": 2029, "growth": 0.1}]
    size = orsa(
        small({"unit": 1000, "orsa.years": 2}, orsa_plan=[{**plan[0], "year": 2028, "growth": 2.6}, *plan])
    ).size
    assert [one["premiums"].value for one in size.exclusion] == pytest.approx([1e6, 3.6e6, 3.96e6])
    assert all(one["premiums"].is_met and not one["liability"].is_met for one in size.exclusion)
    assert size.in_scope == [True] * 3
    assert size.simplicity[2]["combined_ratio"].value == pytest.approx(0.86)
    found = orsa(quiet_mutual(years=1, premiums_abroad=0.5)).size
    assert not found.exclusion[0]["premiums"].is_met
    assert (found.simplicity[0]["premiums"].is_met, found.simplicity[0]["abroad"].is_met) == (True, False)
    assert found.is_small == [False, False]


def test_her_own_charge_moves_the_scr_as_an_entered_one_would():
    closing = small({"orsa.years": 1}, orsa_evidence=[{"risk": "operational", "view": "understates", "charge": 150.0}])
    found = findings(closing)
    entered = close(closing.with_rows("capital", [{"key": "operational", "value": 150.0}])).figures()["scr.total"].value
    assert found.figures["orsa.deviation.overall"].value == pytest.approx(entered / found.value.profile.scr - 1)
    assert found.value.needs[0] == pytest.approx(entered)
    assert "orsa_charges_deviate" in codes(found)
