"""What holds for any programme, and what the other features take from it."""

import random

import pytest

from app.closing.recoverables.effects import TreatyEffects, treaty_effects
from app.closing.recoverables.position import net_position
from app.closing.recoverables.savings import effects_table
from app.closing.run import analysed, run_closing
from app.closing.solvency.valuation import Valuation
from app.model.explanation import explanation
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.inputs.settings import STRESS_SETTINGS
from app.studies.treaty.calculate.adoption import with_expected_recoveries
from app.studies.treaty.calculate.parts import Pricing
from app.studies.treaty.calculate.programme import with_programme_to_price
from tests.closing.reinsurance.closings import claim, layer, motor, quota_share
from tests.closings import figures

SHEET = [{"item": "cash", "statutory": 30000.0}, {"item": "equity", "statutory": 30000.0}]
REINSURERS = [{"name": "A", "kind": "reinsurer", "credit_step": 2, "share": 1.0}]
REINSURERS += [{"name": "B", "kind": "reinsurer", "credit_step": 3}]


def drawn(seed, *more, premium=0.0, commission=0.0):
    draw = random.Random(seed)
    cover = {"premium": draw.uniform(50, 500) + premium, "expected_recoveries": draw.uniform(0, 50)}
    cover |= {
        "reinstatements": draw.randint(0, 2),
        "indexation": draw.choice([0.0, 0.03]),
        "order": draw.choice([1, 3]),
    }
    basis = {"basis": draw.choice(["accident", "underwriting"]), "order": 2}
    treaties = [
        quota_share(draw.uniform(0, 0.6), commission=0.2, delay_months=draw.randint(0, 18), **basis),
        quota_share(draw.uniform(0.1, 0.6), draw.choice([2026, 2027]), commission=0.25 + commission, **basis),
        layer(draw.uniform(100, 400), 500, **cover),
        layer(draw.uniform(2000, 5000), 1000, "stop_loss", name="SL"),
    ]
    return motor(
        *treaties,
        *more,
        claims=[claim(draw.randint(2025, 2026), draw.uniform(0, 400), draw.uniform(0, 900)) for _claim in range(4)],
        settings={"underwriting": draw.choice(["january", "continuous"])},
        segment={"claims_expense_ratio": 0.05},
        premiums={"unearned": draw.uniform(0, 3000)},
        rate=0.03,
        large_claim_choices=[{"segment": "Motor", "threshold": 300.0, "reporting_delay": 1.0, "alpha": 2.5}],
        balance_sheet=SHEET,
        counterparties=REINSURERS,
        reinsurance_shares=[{"treaty": "XL", "reinsurer": "B", "share": 1.0}],
    )


@pytest.mark.parametrize("seed", range(6))
def test_gross_is_ceded_plus_net_however_it_is_split(seed):
    results = run_closing(drawn(seed))
    position, found = net_position(results), {name: one.value for name, one in results.figures().items()}
    adjustment = sum(position.adjustments.values())
    assert sum(one.gross for one in position.provisions) == pytest.approx(found["best_estimate.gross"])
    assert sum(one.net for one in position.provisions) - adjustment == pytest.approx(found["best_estimate.net"])
    assert not [one for one in position.provisions if one.part == "other"]  # nothing is a balancing item
    assert all(0 <= one.net <= one.gross for one in position.provisions if one.part != "premiums")
    named = sum(value for name, value in found.items() if name.startswith("best_estimate.ceded.treaty."))
    for parts in (position.treaties, position.reinsurers):
        total = sum(one.recoverables for one in parts) + (adjustment if parts is position.treaties else 0)
        assert total == pytest.approx(named + adjustment) == found["best_estimate.recoverables"]


@pytest.mark.parametrize("seed", range(6))
def test_a_dearer_treaty_never_raises_own_funds(seed):
    funds = [
        figures(drawn(seed, **dearer))["own_funds.eligible"] for dearer in ({}, {"premium": 200}, {"commission": -0.1})
    ]
    assert max(funds[1:]) < funds[0]


@pytest.mark.parametrize("kind", ["quota_share", "surplus", "per_risk", "per_event", "stop_loss"])
def test_a_treaty_at_nothing_changes_nothing(kind):
    terms = {"commission": 0.3} if kind in ("quota_share", "surplus") else {"deductible": 10.0, "premium": 50.0}
    nil = quota_share(0.0, name="Nil", kind=kind, order=9, **terms)
    for without, with_it in ((drawn(1), drawn(1, nil)), (motor(), motor(nil))):
        before, after = figures(without), figures(with_it)
        assert {name: after[name] for name in before} == pytest.approx(before)


def test_a_treaty_s_saving_is_the_closing_without_it():
    bought = layer(500, first_year=2027, premium=400.0, expected_recoveries=250.0)
    tables = {
        "balance_sheet": SHEET,
        "catastrophe_exposures": [{"segment": "Motor", "kind": "vehicles", "number": 9000}],
    }
    valuation = run_closing(motor(quota_share(0.2, commission=0.25), bought, **tables))[Valuation]
    shared, excess = treaty_effects(valuation.assessment, valuation.compared, lambda: None).each
    assert (shared.cost.net, excess.cost.net) == pytest.approx((2000 - 500 - 1400, 150))
    ended = (quota_share(0.2, commission=0.25, last_year=2026), bought), (quota_share(0.2, commission=0.25),)
    for effect, kept in zip((shared, excess), ended, strict=True):
        found = figures(motor(*kept, **tables))
        expected = found["scr.total"], found["own_funds.eligible"]
        assert (effect.without.scr, effect.without.own_funds) == pytest.approx(expected)


@pytest.mark.parametrize(("plan", "result"), [({}, -100 - 150), ({"commission": 0.1, "excess_cost": 0.03}, -400 - 300)])
def test_the_orsa_renews_the_programme_unless_the_plan_changes_it(plan, result):
    treaties = quota_share(0.2, commission=0.25, delay_months=6), layer(500, premium=400.0, expected_recoveries=250.0)
    closing = motor(
        *treaties,
        claims=[claim(2026, 0, 2000)],
        settings={"orsa.years": 2, **{one.key: 0.0 for one in STRESS_SETTINGS.values()}},
        premiums={"unearned": 3000.0},
        balance_sheet=SHEET,
        orsa_plan=[{"segment": "Motor", "year": 2027, "growth": 0.0, **plan}],
    )
    results = run_closing(closing)
    assert [one.reinsurance for one in results[Orsa].central.accounts] == pytest.approx([result] * 2)
    assert "orsa_unexplained" not in {one.code for one in results.notices}


def test_the_pricing_study_reads_the_programme_and_the_register_and_gives_back_its_recoveries():
    claims = [claim(2024 + rank % 3, 0, cost) for rank, cost in enumerate((110, 130, 150, 200, 260, 400))]
    closing = with_programme_to_price(
        motor(layer(200, 300, premium=150.0), claims=claims, settings={"treaty.simulations": 2000})
    )
    closing = closing.with_row("treaty_portfolios", {"portfolio": "Motor"}, {"threshold": 100.0})
    closing = closing.with_rows("treaty_years", [{"year": year, "premium": 1e4} for year in (2024, 2025, 2026)])
    results = run_closing(closing)
    assert results.figures()["treaty.XL.burning_cost"].value == pytest.approx((60 + 200) / 3e4)
    pricing = results[Pricing]
    (row,) = with_expected_recoveries(closing, pricing).table("reinsurance").rows
    assert row["expected_recoveries"] == pytest.approx(pricing.treaties["XL"].expected_loss, rel=1e-5)


def test_every_cell_of_the_costs_and_savings_opens_on_its_calculation():
    results = analysed(run_closing(motor(quota_share(0.3, commission=0.25), layer(800, premium=200.0))))
    (first, *_others) = rows = effects_table(results[TreatyEffects], "").rows
    for line, column in ((one, index) for one in rows for index in range(1, 9) if one.cells[index] is not None):
        figure = results.figure(line.figure_at(column))
        assert figure.value == line.cells[column]
        assert next(explanation(figure, results, {})).rows
    # 30 % of 10,000 of premiums, less 25 % of commission and a loss ratio of 70 %.
    assert [one.cells[1] for one in results.figure(first.figure_at(2)).working().rows] == pytest.approx(
        [3000, -750, -2100, 150]
    )
