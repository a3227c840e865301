"""Each kind of treaty, worked by hand. The triangle and the premiums are described in `closings.py`."""

from datetime import date

import pytest

from app.closing.recoverables.position import net_position
from app.closing.run import run_closing
from app.closing.solvency.valuation import Valuation
from tests.closing.reinsurance.closings import claim, layer, motor, problem, quota_share
from tests.closings import codes, figures, triangle_of


def ceded(closing):
    """On claims, then on premiums."""
    estimate = run_closing(closing)[Valuation].assessment.undertaking.best_estimate
    return pytest.approx((estimate.ceded_claims[:, 0].sum(), estimate.ceded_premiums[:, 0].sum()), abs=1e-9)


def test_each_accident_year_has_its_own_quota_share():
    closing = motor(quota_share(0.5), quota_share(0.2, 2026), quota_share(0.1, 2027, commission=0.25))
    assert ceded(closing) == (0.5 * 1000 + 0.2 * 4500, 0.1 * (7000 - 10000 + 2500))
    # The MCR takes last year's net premiums, and the net provisions.
    assert figures(closing)["mcr.linear"] == pytest.approx(0.094 * 8000 + 0.085 * (5500 - 1000 - 1350))


def test_the_ceded_share_holds_for_the_years_that_no_treaty_covers():
    assert ceded(motor(quota_share(0.2, 2026, last_year=2026), segment={"ceded_share": 0.5})) == (500 + 900, -1500)


def test_a_commission_leaves_a_profit_that_a_lapse_takes_away():
    found = figures(motor(segment={"ceded_share": 0.5, "commission": 0.2}))
    assert found["best_estimate.ceded"] == pytest.approx(2750 + 0.5 * (7000 - 10000 + 2000))
    assert found["scr.non_life.lapse"] == pytest.approx(0.4 * (1000 - 500))


@pytest.mark.parametrize(("loss_ratio", "rate"), [(0.5, 0.3), (0.65, 0.275), (0.9, 0.2)])
def test_a_sliding_commission(loss_ratio, rate):
    scale = {"commission": 0.2, "highest_commission": 0.3, "best_loss_ratio": 0.6, "worst_loss_ratio": 0.8}
    closing = motor(quota_share(0.4, 2027, **scale), premiums={"loss_ratio": loss_ratio})
    assert ceded(closing) == (0, 4000 * (loss_ratio + rate - 1))


@pytest.mark.parametrize(("loss_ratio", "shared"), [(0.55, 0.5 * 0.2), (0.8, 0)])
def test_a_profit_commission(loss_ratio, shared):
    terms = {"commission": 0.2, "profit_commission": 0.5, "reinsurer_expenses": 0.05}
    closing = motor(quota_share(0.4, 2027, **terms), premiums={"loss_ratio": loss_ratio})
    assert ceded(closing) == (0, 4000 * (loss_ratio + 0.2 + shared - 1))


def test_unearned_premium_is_taken_back_and_ceded_anew():
    treaties = quota_share(0.5, commission=0.2), quota_share(0.3, 2027, commission=0.1)
    held = 0.5 * 0.8 * 4000
    assert ceded(motor(*treaties, premiums={"unearned": 4000.0})) == (2750, 0.3 * (7000 - 9000) + held)


def test_a_surplus_takes_its_average_and_a_large_risk_s_own_cession():
    closing = motor(quota_share(0.2, kind="surplus"), claims=[claim(2026, 100, 900, surplus_share=0.7)])
    assert ceded(closing) == (0.2 * 4600 + 0.7 * 900, -600)


def test_a_treaty_by_underwriting_year_takes_half_of_two_accident_years():
    treaty = quota_share(0.4, 2025, last_year=2025, basis="underwriting")
    assert ceded(motor(treaty, settings={"underwriting": "continuous"})) == (0.2 * 1000 + 0.2 * 4500, 0)


CLAIMS = [claim(2025, 600, 500), claim(2026, 100, 700), claim(2026, 0, 2000), claim(2026, 50, 100)]


def test_a_layer_by_risk_under_each_year_s_terms():
    # 2025: 600 in the layer, of which 100 is paid. 2026: 100, the whole limit, and nothing.
    assert ceded(motor(layer(500, 1000), layer(700, 1000, first_year=2026), claims=CLAIMS)) == (500 + 100 + 1000, 0)


def test_the_inuring_order():
    after = motor(quota_share(0.5, last_year=2026), layer(500), claims=CLAIMS)
    assert ceded(after) == (2750 + 50 + 500, 0)
    before = motor(
        quota_share(0.5, order=2), layer(500, order=1, premium=400.0, expected_recoveries=300.0), claims=CLAIMS
    )
    in_layer = 500 + 300 + 1500
    assert ceded(before) == (in_layer + 0.5 * (5500 - in_layer), -100 + 0.5 * (6700 - 9600))


def test_aggregate_terms_and_reinstatements():
    terms = {"aggregate_deductible": 100.0, "reinstatements": 1, "premium": 200.0, "last_year": 2026}
    # 300 + 1,000 in the layer, less 100. The one reinstatement is used up, and is a flow of the premium provision.
    closing = motor(layer(500, 1000, first_year=2026, **terms), claims=CLAIMS)
    assert ceded(closing) == (1200, -200)
    assert figures(closing)["scr.non_life.lapse"] == pytest.approx(0.4 * 1000)
    assert ceded(motor(layer(500, 1000, first_year=2026, aggregate_limit=900.0, share=0.5), claims=CLAIMS)) == (450, 0)


def test_a_layer_by_event_adds_up_its_claims_and_keeps_to_its_perils():
    storm = {"event": "Ciaran", "peril": "windstorm"}
    claims = [claim(2026, 0, 400, **storm), claim(2026, 0, 500, **storm), claim(2026, 0, 650, peril="fire")]
    assert ceded(motor(layer(600, kind="per_event"), claims=claims)) == (300 + 50, 0)
    assert ceded(motor(layer(600, kind="per_event", perils="windstorm"), claims=claims)) == (300, 0)


def test_an_index_clause_follows_the_dates_of_payment():
    claims = [claim(2025, 0, 0, claim="A", valued="2025"), claim(2025, 110, 726, claim="A", settled_in=2027)]
    # 110 / 1.1 + 726 / 1.21 = 700 at the prices of 2025, for 836 paid.
    assert ceded(motor(layer(500, indexation=0.1), claims=claims)) == (836 - 500 * 836 / 700, 0)
    assert ceded(motor(layer(500, indexation=0.1, index_margin=0.15), claims=claims)) == (836 - 500 * 836 / 710, 0)


def test_a_stop_loss_pays_on_what_the_others_leave_of_the_year():
    # The ultimates are 5,000 and 7,500, of which 80 % is kept. 2025 has 3,200 paid, so 200 is recovered already.
    closing = motor(quota_share(0.2, last_year=2026), layer(3000, 2000, kind="stop_loss"))
    assert ceded(closing) == (1100 + 800 + 2000, 0)


def test_a_layer_s_premium_enters_the_recoverables_the_volume_and_the_mcr():
    undated = {"name": "XL", "kind": "per_event", "deductible": 300.0, "premium": 600.0, "expected_recoveries": 250.0}
    bare, covered = figures(motor()), figures(motor(undated))
    assert covered["best_estimate.net"] - bare["best_estimate.net"] == pytest.approx(350)
    assert covered["mcr.linear"] - bare["mcr.linear"] == pytest.approx(0.085 * 350 - 0.094 * 600)
    less = figures(motor(premiums={"last": 9400.0, "next": 9400.0}))
    assert covered["scr.non_life.premium_reserve"] == pytest.approx(less["scr.non_life.premium_reserve"])
    assert ceded(motor(undated, premiums={"next": 0.0})) == (0, -350)


def test_a_delay_discounts_the_recoveries_further():
    closing = motor(quota_share(0.5, last_year=2026, delay_months=6), settings={"timing": "end"}, rate=0.1)
    on_time = 0.5 * (4000 / 1.1 + 1500 / 1.1**2)
    assert ceded(closing) == (on_time * (1 + 1 / 1.1) / 2, 0)


def test_a_ceded_triangle_replaces_the_terms():
    closing = motor(quota_share(0.5, last_year=2026))
    closing = closing.with_triangle("ceded", "Motor", triangle_of((100, 300, 360), (200, 600), (100,)))
    assert ceded(closing) == (120 + 260, 0)
    assert figures(closing)["best_estimate.ceded.treaty.QS"] == pytest.approx(380)


REINSURERS = [
    {"name": "Strong", "kind": "reinsurer", "credit_step": 1},
    {"name": "Weak", "kind": "reinsurer", "credit_step": 5},
]
SHARES = [
    {"treaty": "QS", "reinsurer": "Strong", "share": 1.0},
    {"treaty": "qs", "first_year": 2026, "reinsurer": "weak", "share": 0.6},
    {"treaty": "QS", "first_year": 2026, "reinsurer": "Strong", "share": 0.4},
]
PLACED = quota_share(0.5), quota_share(0.2, 2026, last_year=2026)


@pytest.mark.parametrize("deposit", [0.0, 135.0])
def test_each_reinsurer_s_adjustment_and_loss_follow_what_it_owes(deposit):
    reinsurers = [REINSURERS[0], {**REINSURERS[1], "deposit": deposit}]
    results = run_closing(motor(*PLACED, counterparties=reinsurers, reinsurance_shares=SHARES))
    strong, weak = net_position(results).reinsurers
    assert (strong.claims.sum(), weak.claims.sum()) == pytest.approx((500 + 360, 540))
    # Article 61: Weak pays 360 after half a year and 180 after a year and a half.
    assert weak.adjustment.sum() == pytest.approx(-0.5 * 0.042 / 0.958 * (180 + 270) * (1 - deposit / 540))
    losses = {one.name: one.loss for one in results[Valuation].assessment.underwriting.default.type_1.names}
    # Articles 192(2) and 197(7).
    assert losses["Weak"] == pytest.approx(0.5 * (540 + 0.5 * weak.reinsurer.mitigation) - 0.5 * deposit)


def test_a_reinsurer_of_catastrophes_alone_bears_the_capital_that_it_saves():
    closing = motor(
        quota_share(0.2),
        layer(500, first_year=2027, premium=100.0, expected_recoveries=60.0),
        counterparties=REINSURERS,
        reinsurance_shares=[SHARES[0], {"treaty": "XL", "reinsurer": "Weak", "share": 1.0}],
        catastrophe_exposures=[{"segment": "Motor", "kind": "vehicles", "number": 20000}],
    )
    strong, weak = (one.reinsurer for one in net_position(run_closing(closing)).reinsurers)
    assert weak.exposure == 0
    assert weak.mitigation > strong.mitigation > 0


@pytest.mark.parametrize(
    ("treaties", "column"),
    [
        ([quota_share(0.6), quota_share(0.5, 2026, "Other", kind="surplus")], "share"),
        ([quota_share(0.6, last_year=2026), quota_share(0.3, 2026)], "last_year"),
        ([quota_share(0.6, last_year=2020)], "last_year"),
        ([quota_share(0.6, premium=100.0)], "premium"),
        ([quota_share(0.6, commission=0.2, highest_commission=0.3)], "best_loss_ratio"),
        ([layer(500, commission=0.1)], "commission"),
        ([layer(500, 1000, last_year=2025), layer(800, name="Other", first_year=2025)], "order"),
    ],
)
def test_terms_that_contradict_each_other(treaties, column):
    assert problem(motor(*treaties)) == ("reinsurance", column)


@pytest.mark.parametrize(
    ("change", "column"),
    [({"share": 0.7}, "share"), ({"reinsurer": "Other"}, "reinsurer"), ({"first_year": 2025}, "first_year")],
)
def test_reinsurers_that_do_not_fit(change, column):
    shares = [SHARES[0], {**SHARES[1], **change}, SHARES[2]]
    assert problem(motor(*PLACED, counterparties=REINSURERS, reinsurance_shares=shares)) == (
        "reinsurance_shares",
        column,
    )


def test_an_entered_module_saves_nothing():
    entered = [{"key": "non_life", "value": 900.0}]
    found = figures(motor(*PLACED, counterparties=REINSURERS, reinsurance_shares=SHARES, capital=entered))
    assert found["scr.default.type1.loss_given_default"] == pytest.approx(0.5 * 1400)


def test_the_reinsurers_of_a_treaty_that_is_gone_are_named():
    assert "shares_without_treaty" in codes(motor(counterparties=REINSURERS, reinsurance_shares=SHARES))


@pytest.mark.parametrize(
    ("code", "warned", "mended"),
    [
        ("years_without_terms", [quota_share(0.2, 2026)], [quota_share(0.0), quota_share(0.2, 2026)]),
        ("layer_without_premium", [layer(500)], [layer(500, premium=10.0)]),
        ("layer_without_recoveries", [layer(500, premium=10.0)], [layer(500, premium=10.0, expected_recoveries=0.0)]),
        ("layers_without_claims", [layer(500)], [layer(500, first_year=2027)]),
        (
            "quota_share_undated",
            [{"name": "QS", "kind": "quota_share", "share": 0.2}],
            [{"name": "QS", "kind": "quota_share", "share": 0.2, "commission": 0.1}],
        ),
    ],
)
def test_what_a_programme_leaves_unsaid(code, warned, mended):
    assert code in codes(motor(*warned)) - codes(motor(*mended))


def test_each_claimant_is_ceded_under_the_terms_of_the_year_of_the_stop():
    def valued(years, *treaties):
        people = [
            {"segment": "Motor", "birth_date": date(1980, 1, 1), "stop_date": date(year, 6, 1), "amount": 12.0}
            for year in years
        ]
        closing = motor(*treaties, segment={"lob": 2}, claimants=people).with_triangle("paid", "Motor", None)
        return run_closing(closing)[Valuation].assessment.undertaking.best_estimate

    both = valued((2025, 2026), quota_share(0.5), quota_share(0.2, 2026), quota_share(0.0, 2027))
    earlier, later = (valued([year]).claims[0, 0] for year in (2025, 2026))
    assert both.ceded_claims[0, 0] == pytest.approx(0.5 * earlier + 0.2 * later)
