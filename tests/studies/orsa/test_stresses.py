"""Stresses, reverse stresses, simulated futures and the three assessments."""

import numpy as np
import pytest
from statsmodels.stats.proportion import proportion_confint

from app.closing.run import close, run_closing
from app.closing.solvency.valuation import Valuation
from app.engine.orsa.search import breaking_sizes
from app.engine.orsa.shocks import claims_surprises
from app.engine.scenarios.moments import theory
from app.model.simulator import Simulator
from app.studies.orsa.calculate.draws import draw_shocks
from app.studies.orsa.calculate.futures import Futures
from app.studies.orsa.calculate.searches import reverse_stress
from app.studies.scenarios.calculate.choosing import chosen_model
from tests.closings import figures
from tests.studies.orsa.closings import findings, mutual, orsa, projection, quiet_mutual, small, stressed

V = 1 / 1.02


def today(closing):
    return close(closing)[Valuation].assessment


def test_a_reserve_shortfall_by_hand():
    central, course = stressed(small(), {"shock": "reserves", "size": 0.1})
    assert course.accounts[0].claims - central.accounts[0].claims == pytest.approx(-29.3)
    assert course.movements[0]["experience"] == pytest.approx(-23.3 - 6 * V)
    assert course.accounts[1].technical == pytest.approx(central.accounts[1].technical)


def test_a_drift_is_foreseen_only_once_it_has_begun_by_hand():
    central, course = stressed(small(), {"shock": "claims", "size": 0.033, "year": 2029, "years": 2})
    assert [one.technical for one in course.accounts] == pytest.approx([140, 107, 107])
    gaps = [
        one.best_estimate - other.best_estimate for one, other in zip(course.standings, central.standings, strict=True)
    ]
    outstanding, cover = 10 * V + 3 * V**2, 20 * V + 10 * V**2 + 3 * V**3
    assert gaps == pytest.approx([0, 0, outstanding + cover, outstanding + 3 * V])


def test_premiums_catch_up_with_inflation_a_year_late_by_hand():
    _central, course = stressed(small(), {"shock": "inflation", "size": 0.1, "years": 1})
    assert [one.premiums for one in course.accounts] == pytest.approx([1000, 1100, 1100])
    assert [one.technical for one in course.accounts] == pytest.approx([1000 - 1.1 * 860 - 29.3, 154, 154])


def test_lost_members_leave_fixed_expenses_behind_by_hand():
    _central, course = stressed(small({"orsa.fixed_expenses": 0.75}), {"shock": "members", "size": 0.2})
    assert (course.accounts[0].premiums, course.accounts[0].expenses) == pytest.approx((800, -150 - 40))


@pytest.mark.parametrize(
    ("shock", "charge", "standard"), [("equities", "equity", None), ("property", "property", 0.25)]
)
def test_a_fall_in_prices_takes_its_share_of_what_bears_that_risk(shock, charge, standard):
    closing = quiet_mutual(years=1)
    risk = projection(closing).years(projection(closing).no_shocks)[1].assessment.market
    exposed = risk.assets.portfolio.values[getattr(risk.risk, charge).exposed].sum()
    central, course = stressed(closing, {"shock": shock, "size": 0.3})
    assert course.movements[0]["markets"] == pytest.approx(-0.3 * exposed)
    assert course.accounts == central.accounts
    left = course.standings[1].charges[f"market.{charge}"] / central.standings[1].charges[f"market.{charge}"]
    # The symmetric adjustment falls with equities, so their charge falls by more than they do.
    assert left == pytest.approx(0.7) if standard else left < 0.6


def test_a_shift_of_rates_agrees_with_the_durations_of_bonds_and_provisions():
    closing = quiet_mutual(years=1).with_settings({"extrapolation": "none"})
    later = projection(closing).years(projection(closing).no_shocks)[1].assessment
    bonds, flows = later.market.risk.bonds, later.undertaking.flows.net
    _central, course = stressed(closing, {"shock": "rates", "size": 1e-4})
    assert course.movements[0]["markets"] == pytest.approx(
        -1e-4 * np.nansum(bonds.durations * bonds.bonds.values), rel=0.01
    )
    expected = 1e-4 * flows.values_times_duration(later.undertaking.discounting)[:, 0].sum()
    assert course.movements[0]["curve"] == pytest.approx(expected, rel=0.01)


def test_wider_spreads_cost_their_duration_and_come_back_when_they_end():
    closing = quiet_mutual()
    later = projection(closing).years(projection(closing).no_shocks)[1].assessment.market
    charged = np.array([one.credit not in ("", "exempt") for one in later.assets.portfolio.holdings])
    held = later.assets.portfolio.values[charged]
    central, course = stressed(closing, {"shock": "spreads", "size": 1e-3, "years": 1})
    assert course.movements[0]["markets"] == pytest.approx(
        -1e-3 * held @ later.risk.bonds.spread_durations[charged], rel=0.01
    )
    assert course.movements[1]["markets"] == pytest.approx(-course.movements[0]["markets"], rel=0.1)
    extra = course.accounts[1].investment_income - central.accounts[1].investment_income
    assert extra == pytest.approx(1e-3 * held.sum() + 0.03 * course.movements[0]["markets"], rel=0.05)


def test_a_catastrophe_costs_the_closings_worst_scenario_and_then_outgrows_the_treaties():
    closing = quiet_mutual(years=1)
    worst = max(
        one.net
        for found in today(closing).underwriting.catastrophes.values()
        for _path, one in found.charge.walk()
        if one.settlement
    )
    costs = [
        -stressed(closing, {"shock": "catastrophe", "size": size})[1].movements[0]["experience"] for size in (1.0, 3.0)
    ]
    assert costs[0] == pytest.approx(worst)
    assert costs[1] > 10 * costs[0]


def test_a_default_loses_what_is_owed_and_unsecured_with_the_recoveries_of_a_catastrophe():
    closing, default = quiet_mutual(years=1).with_rows("reinsurance_shares", ()), {"shock": "reinsurer", "size": 0.5}
    estimate = today(closing).undertaking.best_estimate
    owed = 0.55 * (estimate.ceded_claims + estimate.ceded_premiums)[:, 0].sum()
    central, course = stressed(closing, default)
    assert course.accounts[0].reinsurance - central.accounts[0].reinsurance == pytest.approx(-0.5 * owed)
    storm = today(closing).underwriting.catastrophes["non_life.catastrophe"].charge
    recovered = next(one.settlement.recovered for path, one in storm.walk() if path[-2:] == ("windstorm", "FR"))
    _central, both = stressed(closing, default, {"shock": "catastrophe", "size": 1.0})
    assert both.movements[0]["reinsurers"] - course.movements[0]["reinsurers"] == pytest.approx(-0.5 * 0.55 * recovered)


def test_a_stress_that_strikes_nothing_is_left_out_aloud():
    closing = small(
        {"orsa.stress.equities": 0.4, "orsa.stress.claims": 0.1},
        orsa_stresses=[{"stress": "Storm", "shock": "catastrophe", "size": 1.0}],
    )
    found = findings(closing)
    assert [one.key for one in found.value.stresses] == ["claims"]
    assert {"orsa_stresses_left_out", "orsa_stress_strikes_nothing"} <= {item.code for item in found.notices}


def test_each_reverse_stress_applied_as_a_stress_meets_its_level():
    found = figures(small({"orsa.reverse": True, "orsa.years": 2}))
    for key in ("claims", "reserves", "inflation"):
        for level, coverage in (("target", 1.5), ("scr", 1.0)):
            _central, course = stressed(
                small({"orsa.years": 2}), {"shock": key, "size": found[f"orsa.reverse.{key}.{level}"]}
            )
            assert course.tightest.coverage == pytest.approx(coverage, abs=1e-3)


def test_a_reverse_stress_on_assets_and_one_that_cannot_reach_its_level():
    closing = quiet_mutual(years=1, target=2.2)
    size, beyond = reverse_stress(projection(closing), "property", 2.2).sizes
    assert stressed(closing, {"shock": "property", "size": size})[1].tightest.coverage == pytest.approx(2.2, abs=1e-3)
    assert beyond is None


def test_the_search_takes_the_first_crossing_and_knows_a_level_that_is_lost_already():
    assert breaking_sizes(lambda size: 2 - 4 * size + 4 * size**2, 1.0, (2.5, 1.25, 0.5)) == [
        0,
        pytest.approx(0.25),
        None,
    ]


def test_simulated_claims_have_the_deviation_of_the_standard_formula():
    """Article 117: the charge is 3 × the standard deviation of the sum of premium and reserve risks.

    The formula links whole segments. Linked risk by risk, segments whose mixes differ diversify a little more.
    """
    assessment = today(mutual().with_settings({"notice_months": 0}))  # so that the volume is one year's premiums
    volumes, segments = assessment.own.volumes, assessment.undertaking.segments
    ratios = np.array([[one.premiums.loss_ratio for one in segments]])
    claims, reserves = claims_surprises(segments, ratios, 200_000, np.random.default_rng(0), assessment.rules)
    losses = claims[:, 0] * ratios * volumes.net_premium_next[:, 0] + reserves[:, 0] * volumes.net_claims[:, 0]
    for module in ("non_life", "health"):
        total, charge = (
            losses[:, assessment.undertaking.in_module(module)].sum(axis=1),
            assessment.own.requirement.today(f"{module}.premium_reserve"),
        )
        assert 3 * total.std() / charge == pytest.approx(1 if module == "health" else 0.98, abs=0.01)
        assert total.mean() == pytest.approx(0, abs=0.004 * charge)


def test_simulated_markets_are_centred_on_the_plan_and_have_the_models_deviations():
    closing = quiet_mutual()
    projected, model = projection(closing), chosen_model(closing).model
    shocks = draw_shocks(projected, model, projected.opening.segments, 5000, 1)
    for kind in ("inflation", "rates", "equities", "property", "defaults", "spreads"):
        values = getattr(shocks, kind)
        assert (np.abs(values.mean(axis=0)) < 4 * values.std(axis=0) / np.sqrt(5000)).all()
    expected = theory(model, 3)
    assert shocks.inflation.std(axis=0) == pytest.approx(expected["inflation"].deviation[1:], rel=0.04)


def test_futures_are_seeded_kept_and_counted():
    closing, kept = small({"orsa.simulations": 60, "orsa.years": 2, "orsa.target": 2.3}), {}
    assert run_closing(closing, simulator=Simulator(kept)).studies["orsa"].pending == {"futures"}
    first = run_closing(closing, simulator=Simulator(kept, lambda _done: None)).studies["orsa"]
    futures = first.value.futures
    assert 0 < first.figures["orsa.breach.target"].value == np.mean(futures.coverage[:, 1:].min(axis=1) < 2.3) < 1
    assert "orsa_appetite_breached" in {item.code for item in first.notices}
    assert (orsa(closing).futures.coverage == futures.coverage).all()
    assert (orsa(closing.with_settings({"orsa.seed": 1})).futures.coverage[:, 1] != futures.coverage[:, 1]).all()

    def is_kept(edited):
        return not run_closing(edited, simulator=Simulator(kept)).studies["orsa"].pending

    assert is_kept(closing.with_settings({"orsa.target": 1.2, "orsa.opinion.needs": "Enough."}))
    edits = ({"own_funds": 800.0}, {"orsa.curve": "unchanged"}, {"scenarios.inflation.volatility": 0.01})
    assert not any(is_kept(closing.with_settings(edit)) for edit in edits)
    assert not is_kept(closing.with_rows("orsa_plan", [{"segment": "Liability", "year": 2029, "growth": 0.1}]))


@pytest.mark.parametrize("breaches", [0, 7, 200])
def test_the_interval_of_a_chance_agrees_with_statsmodels(breaches):
    futures = Futures(*np.ones((3, 200, 2)), 0)
    assert futures.interval(breaches / 200) == pytest.approx(proportion_confint(breaches, 200, method="wilson"))


def test_the_profile_is_the_closing_with_its_own_volatilities_chosen():
    closing = quiet_mutual(years=1)
    found = orsa(closing)
    measured = [one for one in found.profile.departures if one.own]
    choices = {"premium": {"premium_volatility": "specific"}, "reserve": {"reserve_volatility": "method_2"}}
    for one in measured:
        closing = closing.with_row("segments", {"segment": one.segment}, choices[one.risk])
    specific = today(closing).scr
    assert len(measured) == 7
    assert found.profile.blended_scr == pytest.approx(specific)
    assert found.needs[0] == pytest.approx(specific + 900)
    assert orsa(closing).profile.deviation == pytest.approx(0)


def test_a_volatile_history_is_a_significant_deviation():
    losses = (400.0, 1100.0, 500.0, 1300.0, 450.0, 900.0, 350.0, 1200.0)
    history = [
        {"segment": "Liability", "year": 2020 + rank, "premium": 1000.0, "losses": loss}
        for rank, loss in enumerate(losses)
    ]
    assert "orsa_deviation" in {item.code for item in findings(small(experience=history)).notices}
    assert "orsa_nothing_measured" in {item.code for item in findings(small()).notices}


def test_charges_at_their_tolerances_bring_coverage_to_the_target():
    """Entered in place of today's charges, in a closing whose tightest date is today."""
    closing = small({"orsa.target": 1.3}, orsa_limits=[{"risk": "non_life", "limit": 100.0}])
    tolerances = orsa(closing).tolerances
    assert tolerances.standing.day.year == 2027
    entered = [{"key": risk, "value": tolerances.of(risk)} for risk in ("non_life", "operational")]
    assert close(closing.with_rows("capital", entered)).figures()["coverage.scr"].value == pytest.approx(1.3)
    assert "orsa_over_limits" in {item.code for item in findings(closing).notices}


def test_the_profits_that_the_plan_supports_by_hand():
    found = orsa(small({"orsa.years": 7}, orsa_finance=[{"year": 2028, "other_result": -20.0}]))
    new_business = 800 * V - (400 * V + 200 * V**2 + 60 * V**3)
    left = 900 - found.central.standings[0].scr
    assert found.profits.total == pytest.approx(5 * (new_business - 20 + 0.02 * left))
    claimed = findings(small({"future_taxable_profits": 5000.0}))
    assert "orsa_profits_exceeded" in {item.code for item in claimed.notices}
