"""The projection, against calculations by hand and against closings that are typed afresh."""

import random
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from app.closing.run import close, run_closing
from app.closing.solvency.valuation import Valuation
from app.engine.orsa.shocks import PlanShock, Shocks
from app.model.errors import Incomplete
from app.model.simulator import Simulator
from app.studies.orsa.calculate.stresses import PARTS, course
from app.studies.orsa.inputs.tables import BOUNDS
from tests.closings import closing_of, figures, random_closing
from tests.studies.construction.closings import in_a_closing
from tests.studies.orsa.closings import NO_STRESS, findings, mutual, orsa, projection, quiet_mutual, small

V = 1 / 1.02
COVER = 400 * V + 200 * V**2 + 60 * V**3 + 200 * V - 1000 * V  # next year's claims and expenses, less its premiums


def codes(closing):
    return {item.code for item in findings(closing).notices}


def test_the_example_starts_from_its_closing_and_explains_every_year():
    found = figures(mutual())
    same = {"coverage": "coverage.scr", "scr": "scr.total", "mcr": "mcr", "own_funds": "own_funds.eligible"}
    same |= {"best_estimate": "best_estimate.gross", "risk_margin": "risk_margin", "mcr_coverage": "coverage.mcr"}
    assert {key: found[f"orsa.central.{key}.0"] for key in same} == {key: found[name] for key, name in same.items()}
    for year in range(1, 6):
        funds, before = (found[f"orsa.central.own_funds.{rank}"] for rank in (year, year - 1))
        assert sum(found[f"orsa.central.movement.{part}.{year}"] for part in PARTS) == pytest.approx(funds - before)
        assert found[f"orsa.central.coverage.{year}"] == pytest.approx(funds / found[f"orsa.central.scr.{year}"])
    assert "orsa.central.coverage.6" not in found


def test_the_first_year_by_hand():
    central = orsa(small()).central
    today, later = central.standings[:2]
    assert today.best_estimate == pytest.approx(233 * V + 60 * V**2 + COVER)
    assert later.best_estimate == pytest.approx(260 * V + 60 * V**2 + COVER)
    invested = 900 + today.best_estimate + today.risk_margin
    assert later.investments == pytest.approx(1.02 * invested + 1000 - 200 - 400 - 233)
    assert later.own_funds == pytest.approx(later.investments - later.best_estimate - later.risk_margin)
    assert central.accounts[0].technical == pytest.approx(1000 - 660 - 200)
    assert central.accounts[0].result == pytest.approx(140 + 0.02 * invested)
    assert central.movements[0]["unwinding"] == pytest.approx(-0.02 * today.best_estimate)
    assert central.movements[0]["business"] == pytest.approx(-COVER)


def test_a_projected_closing_equals_the_same_closing_typed_afresh():
    plan = [{"segment": "Liability", "year": 2029, "growth": 0.1, "loss_ratio": 0.7}]
    later = orsa(small(orsa_plan=plan)).central.standings[1]
    premiums = {"previous": 1000.0, "last": 1000.0, "next": 1100.0, "loss_ratio": 0.7, "expense_ratio": 0.2}
    typed = small({"valuation_date": date(2028, 12, 31)}, premiums=[{"segment": "Liability", **premiums}])
    triangle = typed.triangles["paid", "Liability"]
    amounts = ((220.0, 330.0, 363.0), (400.0, 600.0, None), (400.0, None, None))
    typed = typed.with_triangle(
        "paid", "Liability", replace(triangle, origins=("2026", "2027", "2028"), amounts=amounts)
    )
    expected = {name: one.value for name, one in close(typed).figures().items()}
    assert (later.best_estimate, later.risk_margin, later.scr, later.mcr) == pytest.approx(
        tuple(expected[name] for name in ("best_estimate.gross", "risk_margin", "scr.total", "mcr"))
    )


def test_projected_market_risk_is_that_of_an_asset_list_typed_afresh():
    def assets(year, bond, equity):
        terms = {"nominal": bond, "coupon": 0.03, "maturity": date(year + 4, 12, 31), "rating": "A"}
        return [
            {"name": "Bond", "cic": "FR21", "value": bond, **terms},
            {"name": "Share", "cic": "FR31", "value": equity},
        ]

    finance = [{"year": 2028, "equities": 0.4, "equities_return": 0.07}]
    closing = small({"symmetric_adjustment": 0.0}, assets=assets(2027, 900.0, 100.0), orsa_finance=finance)
    central = orsa(closing).central
    later = central.standings[1]
    # At par the bond earns its coupon.
    assert central.accounts[0].investment_income == pytest.approx(0.03 * 900 + 0.07 * 100, rel=1e-3)
    assert later.investments == pytest.approx(1000 + central.accounts[0].investment_income + 167)
    typed = closing.with_rows("assets", assets(2027, 0.6 * later.investments, 0.4 * later.investments))
    expected = {name: one.value for name, one in close(typed).figures().items()}
    for risk in ("equity", "spread", "concentration"):
        assert later.charges[f"market.{risk}"] == pytest.approx(expected[f"scr.market.{risk}"])


def test_without_premiums_the_provisions_run_off_as_todays_closing_foresees():
    """The closing values its flows at every later date for its margin: annuities, PSNEM and curve included."""
    closing = quiet_mutual(years=5).with_rows("premiums", ()).with_rows("orsa_plan", ())
    closing = closing.with_settings({"extrapolation": "none", "rules": "2027", "annuities.run_off": "revaluation"})
    closing = closing.with_rows("health_exposures", ())
    today = close(closing)[Valuation].assessment
    standings = orsa(closing).central.standings
    assert [one.best_estimate for one in standings] == pytest.approx(
        today.undertaking.best_estimate.gross[:, :6].sum(axis=0)
    )
    longevity = today.underwriting.life.run_offs["life.longevity"].sum(axis=0)
    assert [one.charges["life.longevity"] for one in standings] == pytest.approx(longevity[:6])


def test_the_psnem_runs_off_as_todays_closing_foresees():
    closing = in_a_closing({"own_funds": 500.0, "orsa.years": 3, **NO_STRESS}, {"ceded_share": 0.3})
    estimate = close(closing)[Valuation].assessment.undertaking.best_estimate
    assert estimate.premiums[0, 1] > 0
    # A new quota share leaves the old cover alone.
    closing = closing.with_rows("orsa_plan", [{"segment": "RCD", "year": 2028, "ceded_share": 0.1}])
    standings = orsa(closing).central.standings
    assert [one.best_estimate for one in standings] == pytest.approx(estimate.gross[0, :4])
    assert [one.recoverables for one in standings] == pytest.approx(estimate.recoverables[0, :4])


def test_each_accident_year_keeps_its_own_cession_by_hand():
    plan = [{"segment": "Liability", "year": 2029, "ceded_share": 0.2, "commission": 0.25, "excess_cost": 0.01}]
    central = orsa(small(segments=[{"segment": "Liability", "lob": 8, "ceded_share": 0.5}], orsa_plan=plan)).central
    ceded_cover = 400 * V + 200 * V**2 + 60 * V**3 - 1000 * V
    assert central.standings[1].recoverables == pytest.approx(0.5 * (260 * V + 60 * V**2) + 0.2 * ceded_cover)
    assert central.standings[2].recoverables == pytest.approx(0.5 * 60 * V + 0.2 * (200 * V + 60 * V**2 + ceded_cover))
    assert [one.reinsurance for one in central.accounts[:2]] == pytest.approx([0.5 * -340, 0.2 * (-340 + 250) - 10])


def test_a_loss_is_carried_forward_against_later_tax_by_hand():
    finance = [{"year": 2028, "other_result": -300.0, "tax_rate": 0.25}, {"year": 2029, "other_result": 100.0}]
    first, second, third = orsa(small(orsa_finance=finance)).central.accounts
    assert first.before_tax < 0
    assert (first.tax, second.tax, third.tax) == pytest.approx(
        (0, -0.25 * (second.before_tax + first.before_tax), -0.25 * third.before_tax)
    )


@pytest.mark.parametrize(
    ("day", "chosen", "expected"),
    [
        (date(2026, 12, 31), None, ["2019", "2027", "2027"]),
        (date(2025, 12, 31), None, ["2019", "2019", "2027"]),
        (date(2025, 12, 31), "2019", ["2019", "2019", "2027"]),
        (date(2025, 12, 31), "2027", ["2027", "2027", "2027"]),
    ],
)
def test_the_rules_switch_when_the_date_does(day, chosen, expected):
    closing = closing_of(
        {"valuation_date": day, "rules": chosen, "own_funds": 500.0, "orsa.years": 2, **NO_STRESS},
        segments=[{"segment": "Old", "lob": 8}],
        cashflows=[{"segment": "Old", "year": year, "gross": 100.0} for year in range(1, 9)],
        orsa_risks=[{"name": "Cyber"}],
    ).with_settings({"rules": chosen})
    central = orsa(closing).central
    assert [one.rules for one in central.standings] == expected
    # The cost of capital falls, and with it the margin.
    assert [year["rules"] > 0 for year in central.movements] == [expected[0] != expected[1], expected[1] != expected[2]]


def random_shocks(draw, years, segments):
    kinds = draw.sample(list(BOUNDS), 4)
    shocks = [
        PlanShock(kind, draw.uniform(*BOUNDS[kind]) / 5, draw.randint(1, years), draw.choice([None, 1]))
        for kind in kinds
    ]
    return Shocks.of(shocks, years, segments)


def assert_explained(closing, draw):
    projected = projection(closing)
    shocks = random_shocks(draw, projected.plan.years, len(closing.segments))
    years = projected.years(shocks)
    found = course(projected, years, shocks)
    scale = abs(found.standings[0].assets)
    for rank, parts in enumerate(found.movements):
        before, after = found.standings[rank : rank + 2]
        assert sum(parts.values()) == pytest.approx(after.own_funds - before.own_funds, abs=1e-9 * scale)
        if sheet := years[rank + 1].assessment.sheet:
            booked = sheet.excess("statutory") - years[rank].assessment.sheet.excess("statutory")
            assert booked == pytest.approx(found.accounts[rank].result + parts["capital"], abs=1e-9 * scale)
    return found


@pytest.mark.parametrize("seed", range(25))
def test_own_funds_are_explained_in_any_closing_under_any_shocks(seed):
    draw = random.Random(seed)
    closing = random_closing(seed).with_settings({"own_funds": 50_000.0, "orsa.years": 3, "tax_rate": 0.25})
    plan = [
        {
            "segment": name,
            "year": draw.randint(2027, 2030),
            "growth": draw.uniform(-1, 0.5),
            "ceded_share": draw.random(),
        }
        for name in closing.segments
    ]
    closing = closing.with_rows("orsa_plan", plan).with_settings({"orsa.curve": draw.choice(["forward", "unchanged"])})
    assert_explained(closing, draw)


@pytest.mark.parametrize("seed", range(8))
def test_own_funds_and_the_accounts_agree_with_a_balance_sheet_and_assets(seed):
    draw, closing = random.Random(seed), quiet_mutual(years=3)
    closing = closing.with_row("orsa_finance", {"year": 2028}, {"capital": draw.uniform(-9000, 9000), "tax_rate": 0.3})
    if seed % 2:
        closing = closing.with_rows(
            "curve", [{**row, "adjusted_rate": row["rate"] + 0.002} for row in closing.table("curve").rows]
        )
    if seed % 4 == 2:
        closing = closing.with_rows("assets", ()).with_rows("orsa_finance", [{"year": 2028, "capital": 500.0}])
    settings = {"timing": draw.choice(["mid", "end"]), "own_funds": draw.choice([None, 40_000.0])}
    assert_explained(closing.with_settings(settings), draw)


def test_investments_that_run_out_become_a_debt():
    closing = quiet_mutual().with_row("orsa_finance", {"year": 2027}, {"other_result": -150_000.0})
    found = assert_explained(closing, random.Random(1))
    assert found.standings[1].investments < 0
    assert {"orsa_central_under_target", "orsa_mcr_uncovered", "orsa_needs_uncovered"} <= codes(closing)


def test_exposures_follow_premiums_and_treaties_follow_them_or_not():
    doubled = [{"segment": name, "year": 2028, "growth": 1.0} for name in mutual().segments[:5]]
    closing = quiet_mutual(years=1).with_rows("orsa_plan", doubled).with_settings({"rules": "2027"})
    # The motor scenario goes by the square root of the number of vehicles.
    closing = closing.with_rows(
        "catastrophe_exposures",
        [*closing.table("catastrophe_exposures").rows[1:], {"segment": "RC auto", "kind": "none"}],
    )
    today, later = (one.charges for one in orsa(closing).central.standings)
    for risk in ("non_life.catastrophe", "health.catastrophe"):
        assert later[risk] == pytest.approx(2 * today[risk])
    fixed = orsa(closing.with_settings({"orsa.programme": "unchanged"})).central.standings[1]
    assert fixed.charges["non_life.catastrophe"] > 2 * later["non_life.catastrophe"]


def test_entered_charges_and_life_shocks_follow_their_volumes():
    closing = small(
        segments=[{"segment": "Liability", "lob": 8}, {"segment": "Pensions", "lob": 34}],
        cashflows=[{"segment": "Pensions", "year": year, "gross": 100.0} for year in range(1, 5)],
        life_shocks=[{"segment": "Pensions", "shock": "longevity", "before": 380.0, "after": 420.0}],
        capital=[{"key": "non_life.catastrophe", "value": 50.0}],
        orsa_plan=[{"segment": "Liability", "year": 2029, "growth": 0.1}],
    )
    standings = orsa(closing).central.standings
    assert [one.charges["non_life.catastrophe"] for one in standings] == pytest.approx(50 * 1.1 ** np.arange(4))
    assert [one.charges["life.longevity"] for one in standings] == pytest.approx([40, 30, 20, 10])
    assert {"orsa_entered_charges", "orsa_life_run_off"} <= codes(closing)


def test_a_segment_that_the_plan_launches_and_yearly_life_cover_by_hand():
    closing = small(
        segments=[{"segment": "Liability", "lob": 8}, {"segment": "Death", "lob": 32}],
        cashflows=[{"segment": "Death", "year": 1, "gross": -10.0}],
        premiums=[{"segment": "Death", "last": 100.0, "next": 100.0, "loss_ratio": 0.7, "expense_ratio": 0.2}],
        orsa_plan=[
            {"segment": "Liability", "year": 2029, "premiums": 1000.0, "loss_ratio": 0.66, "expense_ratio": 0.2}
        ],
    )
    central = orsa(closing).central
    assert central.standings[1].best_estimate == pytest.approx(60 * V + COVER)
    assert [one.premiums for one in central.accounts] == pytest.approx([100, 1100, 1100])
    # The margin on the first year's death cover is in today's cash flows already.
    assert [one.technical for one in central.accounts[:2]] == pytest.approx([10 - 10 * V, 140 + 10])
    assert "orsa_segment_launched" in codes(closing)


def test_the_full_margin_is_projected_once_it_is_simulated():
    closing = quiet_mutual().with_settings({"risk_margin_method": "full", "simulations": 500})
    waiting = run_closing(closing, simulator=Simulator({})).studies["orsa"]
    assert isinstance(waiting.problems[0], Incomplete)
    full, modules = (orsa(one).central.standings for one in (closing, quiet_mutual()))
    ratios = [one.risk_margin / other.risk_margin for one, other in zip(full, modules, strict=True)]
    assert ratios[0] < 0.95
    assert ratios[1:] == pytest.approx([ratios[0]] * 2, rel=0.05)
    assert "orsa_full_margin" in codes(closing)


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        ({"orsa_finance": [{"year": 2027, "equities": 0.7, "cash": 0.4}]}, "equities", "100 % at most"),
        ({"orsa_stresses": [{"stress": "A", "shock": "rates", "size": 2.0}]}, "size", "add the % sign"),
        (
            {"orsa_stresses": [{"stress": "A", "shock": "rates", "size": 0.01, "segment": "Santé"}]},
            "segment",
            "not apply",
        ),
        ({"orsa_stresses": [{"stress": "A", "shock": "equities", "size": 0.1, "years": 2}]}, "years", "not apply"),
        ({"orsa_stresses": [{"stress": "Inflation", "shock": "claims", "size": 0.1}]}, "stress", "bears this name"),
        ({"orsa_plan": [{"segment": "Sante bis", "year": 2027}]}, "segment", "not in the table of segments"),
        ({"orsa_plan": [{"segment": "Santé"}]}, "year", "empty"),
    ],
)
def test_a_bad_plan_stops_the_orsa_alone_and_says_where(tables, place, words):
    closing = quiet_mutual()
    for name, rows in tables.items():
        closing = closing.with_rows(name, rows)
    results = run_closing(closing)
    (problem,) = results.studies["orsa"].problems
    assert problem.place.column == place
    assert words in problem.text
    assert "coverage.scr" in results.figures()
    assert "study_stopped" in {item.code for item in results.notices}


def test_what_the_plan_leaves_out_is_said():
    stale = [
        {"segment": "Santé", "year": 2026, "growth": 0.1},
        {"segment": "RC auto", "year": 2027, "premiums": 9.25e6},
    ]
    said = codes(quiet_mutual().with_rows("orsa_plan", stale).with_rows("orsa_finance", ()))
    assert {"orsa_past_rows", "orsa_premiums_jump", "orsa_first_year_differs", "orsa_segment_unplanned"} <= said
    assert {"orsa_risk_free_returns", "orsa_no_other_result"} <= said
    assert not {"orsa_no_commission", "orsa_no_excess_cost"} & said  # the programme gives them
    free = small(segments=[{"segment": "Liability", "lob": 8, "ceded_share": 0.5, "excess_of_loss": True}])
    assert {"orsa_no_commission", "orsa_no_excess_cost"} <= codes(free)
    assert not {"orsa_past_rows", "orsa_no_commission", "orsa_first_year_differs"} & codes(quiet_mutual())


def test_a_shorter_plan_or_a_missing_asset_list_leaves_the_rest_standing():
    found = findings(mutual().with_settings({"orsa.years": 3, **NO_STRESS}).with_rows("assets", ()))
    assert {"orsa_shock_outside", "orsa_mix_unused"} <= {item.code for item in found.notices}
    assert "orsa.stress.Transferts de charges en santé.coverage.3" in found.figures
