"""Closings and plans of unusual shape, against calculations by hand."""

from datetime import date

import pytest

from app.closing.periods.calculate.rolling import rolled_forward
from app.closing.run import run_closing
from app.language import set_language
from app.model.errors import InputError
from app.model.explanation import explanation
from app.model.sections import sections
from tests.closings import closing_of
from tests.studies.orsa.closings import NO_STRESS, findings, orsa, quiet_mutual, small, stressed

V = 1 / 1.02
CASH = {"name": "Account", "cic": "FR72", "value": 2000.0, "rating": "A"}
DEATH = {"last": 100.0, "next": 100.0, "loss_ratio": 0.7, "expense_ratio": 0.2}


def codes(closing):
    return {item.code for item in findings(closing).notices}


def problem(closing):
    (found,) = findings(closing).problems
    assert isinstance(found, InputError)
    return found


def life(settings=None, premiums=None, **tables):
    """Pays 100 a year for ten years."""
    given = {"valuation_date": date(2027, 12, 31), "timing": "end", "own_funds": 500.0, "mcr_floor": 0.0}
    usual = {
        "segments": [{"segment": "Life", "lob": 30}],
        "cashflows": [{"segment": "Life", "year": year, "gross": 100.0} for year in range(1, 11)],
        "premiums": [{"segment": "Life", **(premiums or {"last": 100.0, "next": 100.0})}],
        "life_shocks": [
            {"segment": "Life", "shock": shock, "before": 900.0, "after": 950.0} for shock in ("longevity", "mortality")
        ],
        "orsa_risks": [{"name": "Cyber"}],
    }
    return closing_of(given | {"orsa.years": 2} | NO_STRESS | (settings or {}), **usual | tables)


def test_life_in_run_off_is_struck_by_no_drift_and_loses_no_members():
    rows = [{"stress": shock, "shock": shock.removesuffix("!"), "size": 0.1} for shock in ("claims!", "members!")]
    assert not orsa(life(orsa_stresses=rows)).stresses
    composite = small(
        segments=[{"segment": "Liability", "lob": 8}, {"segment": "Savings", "lob": 30}],
        premiums=[*small().table("premiums").rows, {"segment": "Savings", "last": 500.0, "next": 500.0}],
        cashflows=[{"segment": "Savings", "year": 1, "gross": 0.0}],
    )
    central, course = stressed(composite, {"shock": "claims", "size": 0.01})
    assert [one.technical for one in course.accounts] == pytest.approx([one.technical - 10 for one in central.accounts])
    assert "orsa_notional_minimums" in codes(composite)


@pytest.mark.parametrize("underwriting", ["january", "continuous"])
def test_a_drift_strikes_all_of_a_years_death_cover_recognised_or_not(underwriting):
    closing = life({"underwriting": underwriting}, DEATH, segments=[{"segment": "Life", "lob": 32, "ceded_share": 0.4}])
    central, course = stressed(closing, {"shock": "claims", "size": 0.1})
    assert [one.premiums for one in central.accounts] == pytest.approx([100, 100])
    assert [one.technical for one in course.accounts] == pytest.approx([one.technical - 6 for one in central.accounts])
    new_business = 0.0 if underwriting == "january" else 50.0
    assert central.movements[0]["business"] == pytest.approx(new_business * (0.1 - 0.4 * 0.3))


@pytest.mark.parametrize(("growth", "mortality"), [(-1.0, [50, 45, 40]), (1.0, [50, 100, 200])])
def test_life_shocks_last_as_long_as_the_provisions(growth, mortality):
    closing = life(premiums=DEATH, orsa_plan=[{"segment": "Life", "year": 2029, "growth": growth}])
    standings = orsa(closing).central.standings
    assert [one.charges["life.longevity"] for one in standings] == pytest.approx([50, 45, 40])
    assert [one.charges["life.mortality"] for one in standings] == pytest.approx(mortality)


def test_an_entered_charge_outlives_the_premiums_and_hides_the_deviation():
    history = [
        {"segment": "Liability", "year": 2020 + rank, "premium": 1000.0, "losses": 500.0 + 400 * (rank % 2)}
        for rank in range(8)
    ]
    closing = small(
        {"orsa.years": 1},
        capital=[{"key": "non_life", "value": 400.0}],
        experience=history,
        orsa_plan=[{"segment": "Liability", "year": 2029, "growth": -1.0}],
    )
    assert orsa(closing).central.standings[1].charges["non_life"] == pytest.approx(400 * 320 / 1293)
    assert "orsa_deviation_hidden" in codes(closing)


def test_absorption_by_provisions_keeps_its_share_of_the_basic_scr():
    plan = [{"segment": "Life", "year": 2029, "growth": 1.0}]
    closing = life({"future_discretionary_benefits": 300.0, "net_basic_scr": 50.0}, DEATH, orsa_plan=plan)
    shares = [one.charges["adjustment"] / one.charges["basic"] for one in orsa(closing).central.standings]
    assert shares == pytest.approx([50 / (50 * 1.5**0.5) - 1] * 3)


def test_a_plan_that_outlasts_every_risk_says_so():
    closed = small({"orsa.years": 4}, orsa_plan=[{"segment": "Liability", "year": 2028, "growth": -1.0}])
    assert "2029 cannot be valued. Its SCR is nil" in problem(closed).text


def test_premiums_without_a_loss_ratio_are_never_pure_profit():
    closing = small(premiums=[{"segment": "Liability", "last": 1000.0, "next": 1000.0}])
    assert problem(closing).place.column == "loss_ratio"


def test_growth_without_last_years_premiums_starts_from_next_years():
    closing = small(
        premiums=[{"segment": "Liability", "next": 1000.0, "loss_ratio": 0.66}],
        orsa_plan=[{"segment": "Liability", "year": 2028, "growth": 0.1}],
    )
    assert [one.premiums for one in orsa(closing).central.accounts] == pytest.approx([1000, 1100, 1210])
    assert "orsa_no_expenses" in codes(closing)


def test_negative_assets_are_explained_too():
    closing = small({"own_funds": -900.0}, capital=[{"key": "market", "value": 50.0}])
    assert "orsa_unexplained" not in codes(closing)
    assert [one.charges["market"] for one in orsa(closing).central.standings] == pytest.approx([50] * 4)


FUND = [
    {"name": "Fund", "cic": "FR45", "value": 500.0},
    {"name": "Offices", "cic": "FR91", "fund": "Fund", "weight": 1.6},
]


@pytest.mark.parametrize(
    "lines",
    [
        [{"name": "Offices", "cic": "FR91", "value": 800.0}, {"name": "Overdraft", "cic": "FR72", "value": -300.0}],
        FUND,
        [*FUND, {"name": "Loan", "cic": "FR72", "fund": "Fund", "weight": -0.6}],
    ],
)
def test_what_is_borrowed_costs_the_risk_free_rate(lines):
    closing = small(assets=[CASH, *lines], orsa_finance=[{"year": 2028, "property_return": 0.05}])
    central = orsa(closing).central
    assert central.standings[0].investments == pytest.approx(2500)
    assert central.accounts[0].investment_income == pytest.approx(0.02 * 2000 + 0.05 * 800 - 0.02 * 300)
    assert "orsa_borrowed" in codes(closing) - codes(small(assets=[CASH]))


def test_a_planned_quota_share_reaches_the_catastrophes():
    closing = small(
        segments=[{"segment": "Liability", "lob": 8, "ceded_share": 0.5}],
        catastrophe_exposures=[{"segment": "Liability", "kind": "other_liability", "amount": 1000.0}],
        reinsurance=[{"name": "Quota", "kind": "quota_share", "segments": "Liability", "share": 0.5}],
        orsa_plan=[{"segment": "Liability", "year": 2030, "ceded_share": 0.0}],
    )
    first, *later = (one.charges["non_life.catastrophe"] for one in orsa(closing).central.standings)
    assert first > 0
    assert later == pytest.approx([first, 2 * first, 2 * first])


def test_only_the_part_of_a_drift_that_has_begun_is_foreseen():
    first = {"shock": "claims", "size": 0.01}
    alone, both = (stressed(small(), first, *more)[1] for more in ((), [{**first, "size": 0.2, "year": 2029}]))
    assert both.standings[1].best_estimate == pytest.approx(alone.standings[1].best_estimate)


def test_a_year_that_is_over_hands_on_what_no_closing_says():
    plan = [{"segment": "Liability", "year": 2027, "growth": 0.1, "loss_ratio": 0.9, "excess_cost": 0.02}]
    closing = small(orsa_plan=plan, orsa_finance=[{"year": 2027, "other_result": -30.0, "capital": 500.0}])
    central = orsa(closing).central
    assert [one.technical for one in central.accounts] == pytest.approx([120, 132, 145.2])
    assert (central.movements[0]["other_result"], central.movements[0]["capital"]) == (-30, 0)
    assert "orsa_past_rows" in codes(closing)


def test_last_years_views_do_not_reach_next_years_report():
    assert not rolled_forward(small({"orsa.opinion.needs": "Enough."})).setting("orsa.opinion.needs")


def test_rows_strike_together_whatever_their_case_and_stay_within_bounds():
    rows = [{"stress": name, "shock": "reserves", "size": 3.0} for name in ("Run +1", "Run -1", "run  +1")]
    assert len(orsa(small(orsa_stresses=rows[:2])).stresses) == 2
    found = problem(small(orsa_stresses=rows))
    assert "add up" in found.text
    assert (found.place.table, found.place.column) == ("orsa_stresses", "size")


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_names_that_are_taken_do_not_depend_on_the_language(language):
    set_language(language)
    try:
        for name in ("Hausse des taux", "Rise in rates"):
            assert (
                problem(small(orsa_stresses=[{"stress": name, "shock": "claims", "size": 0.1}])).place.column
                == "stress"
            )
    finally:
        set_language("en")


def test_scenarios_that_cannot_be_had_stop_the_futures_alone():
    closing = small({"orsa.simulations": 5, "scenarios.calibration": "history"})
    assert orsa(closing).futures is None
    assert "orsa_futures_refused" in codes(closing)


def planned(*rows):
    return {"orsa_plan": [{"segment": "Liability", "year": 2028 + rank, **row} for rank, row in enumerate(rows)]}


@pytest.mark.parametrize(
    ("code", "settings", "tables"),
    [
        ("not_calendar_years", {"valuation_date": date(2028, 6, 30)}, {}),
        ("premiums_jump", {}, planned({"premiums": 1.05})),
        ("premiums_level", {}, planned({"premiums": 1000.0}, {"premiums": 1050.0}, {"premiums": 1100.0})),
        ("no_reinsurer", {}, planned({"ceded_share": 0.2})),
        ("cession_changes", {}, planned({"ceded_share": 0.2})),
        ("commission_unused", {}, planned({"commission": 0.1})),
        ("entered_taxes", {}, {"capital": [{"key": "adjustment.deferred_taxes", "value": 50.0}]}),
        ("funds_as_equities", {}, {"assets": [{"name": "Money market", "cic": "FR43", "value": 900.0}]}),
        (
            "bonds_without_spread",
            {},
            {"assets": [{"name": "B", "cic": "FR21", "value": 9.0, "modified_duration": 4.0}]},
        ),
        ("volatility_adjustment", {}, {"curve": [{"maturity": 1.0, "rate": 0.02, "adjusted_rate": 0.022}]}),
        ("stress_changes_nothing", {}, {"orsa_stresses": [{"stress": "Nil", "shock": "claims", "size": 0.0}]}),
    ],
)
def test_what_is_assumed_is_said_where_it_applies(code, settings, tables):
    assert f"orsa_{code}" in codes(small(settings, **tables)) - codes(small())


def test_a_curve_that_ignores_the_change_of_rules_is_pointed_out():
    assert "orsa_curve_not_by_rules" in codes(small()) - codes(quiet_mutual(years=1))


def test_any_name_of_a_stress_keeps_its_own_figures_and_workings():
    names = ("a", "a.coverage", "a/b:c*[d]?", "=1+1", "<b>{x}</b>")
    rows = [{"stress": name, "shock": "claims", "size": rank / 100} for rank, name in enumerate(names, start=1)]
    results = run_closing(small({"orsa.years": 1}, orsa_stresses=rows))
    exhibits = {one.name: one for section in sections(results).values() for one in section.exhibits}
    for rank, name in enumerate(names):
        figure = results.figures()[f"orsa.stress.{name}.coverage.1"]
        capital, _movement, given, _inputs = explanation(figure, results, exhibits)
        assert capital.rows[-2].cells[-1] == figure.value
        assert [one.cells[0] for one in given.rows] == [rank + 1]
