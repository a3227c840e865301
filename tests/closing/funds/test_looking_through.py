"""A holding of 1,000 spread over a fund's lines. Each value is worked by hand from the shocks of the regulation:
39 % on type 1 equities, 49 % on type 2, 25 % on currencies and property, and 1.4 % a year on a bond of step 2."""

from datetime import date, timedelta

import numpy as np
import pytest

from app.closing.analyses.markets import with_equities_fallen
from app.closing.investments.inputs.asset_list import asset_list
from app.closing.run import analysed, run_closing
from app.model.explanation import explanation
from app.model.sections import sections
from tests.fund_files import held, holding, tpt
from tests.market_closings import DAY, closed, line, notices, small

CASH = {"step": 2, "issuer": "Bank"}
DOLLARS = held("US31", 1.0, currency="USD")


def charges(closing, *names):
    figures = closed(closing).figures
    return [figures[f"scr.market.{name}"].value for name in names]


def table(closing, name="funds.standing"):
    (found,) = (one for one in sections(analysed(run_closing(closing)))["funds"].exhibits if one.name == name)
    return [dict(zip((column.key for column in found.columns), row.cells, strict=True)) for row in found.rows]


def test_a_fund_within_a_fund_is_spread_by_both_weights():
    outer = tpt(held("FR31", 0.6), held("US31", 0.1, currency="USD"), held("FR42", 0.3, code="f2"))
    inner = tpt(held("FR21", 0.5, step=2, duration=4.0), held("XT91", 0.5), fund="F2")
    closing = holding(outer, inner)
    assert charges(closing, "equity", "currency", "spread", "property") == pytest.approx(
        [700 * 0.39, 100 * 0.25, 150 * 4 * 0.014, 150 * 0.25]
    )
    assert [(row["code"], row["value"]) for row in table(closing)] == [("F1", 1000), ("F2", pytest.approx(300))]


def test_a_fund_gives_the_scr_of_its_lines_held_directly():
    bond = {"maturity": date(2031, 6, 30), "issuer": "Alpha"}
    lines = held("FR21", 0.5, step=3, coupon=3.0, **bond), held("DE31", 0.4, issuer="Beta"), held("XT71", 0.1, **CASH)
    direct = small(
        line("FR21", 500.0, credit_step=3, coupon=0.03, **bond),
        line("DE31", 400.0, issuer="Beta"),
        line("XT72", 100.0, credit_step=2, issuer="Bank"),
    )
    for rules in ("2019", "2027"):
        assert closed(holding(tpt(*lines)), rules).basic == pytest.approx(closed(direct, rules).basic)


def test_an_issuer_is_one_name_in_her_list_and_in_the_funds():
    fund = tpt(held("FR31", 1.0, issuer="ENERGIA SA", group="Energia Group"))
    names = closed(holding(fund, assets=[line("FR31", 200.0, issuer="Énergia SA")])).market.risk.concentration.names
    assert [(one.name, one.exposure) for one in names] == [("Energia Group", 1200)]


def test_a_loop_is_refused_by_name_until_a_treatment_ends_it():
    closing = holding(tpt(held("FR44", 1.0, code="F2")), tpt(held("FR44", 1.0, code="F1"), fund="F2"))
    (problem,) = run_closing(closing).problems
    assert "Fund F1 › Fund F2 › Fund F1" in problem.text
    assert (problem.place.table, problem.place.row) == ("fund_lines", 2)
    assert charges(closing.with_row("fund_lines", {"code": "F1"}, {"treatment": "type2"}), "equity") == [490]


def test_another_share_class_is_matched_once_she_says_so():
    closing = holding(tpt(held("FR31", 1.0), fund="F9"))
    told = notices(closed(closing))
    assert told["fund_file_unused"]["where"] == ("funds", "1", "held_as")
    assert told["fund_not_looked_through"]["names"] == ("Mine",)
    assert charges(closing.with_row("funds", {"fund": "F9"}, {"held_as": "F8; f1"}), "equity") == [390]


def test_her_own_treatment_prevails_over_a_file():
    closing = holding(tpt(held("FR31", 1.0))).with_row("assets", {"code": "F1"}, {"treatment": "property"})
    assert charges(closing, "equity", "property") == [0, 250]
    assert {"fund_file_overridden", "fund_file_unused"} & notices(closed(closing)).keys() == {"fund_file_overridden"}


@pytest.mark.parametrize(
    ("weight", "days", "state", "equity"),
    [
        (0.995, 3, "complete", 390),
        (1.0, 92, "stale", 390),
        (0.8, 0, "short", np.sqrt(312**2 + 1.5 * 312 * 98 + 98**2)),
        (1.2, 0, "over", 468),
    ],
)
def test_a_flawed_file_is_used_and_named(weight, days, state, equity):
    closing = holding(tpt(held("FR31", weight), day=DAY - timedelta(days)))
    assert charges(closing, "equity") == pytest.approx([equity])
    assert table(closing)[0]["state"].key == state
    told = {code for code in notices(closed(closing)) if code.startswith("fund_")}
    assert told == {f"fund_file_{state}"} - {"fund_file_complete"}


def test_the_costs_are_those_of_closings_written_otherwise():
    stale = tpt(held("FR31", 1.0), day=date(2026, 6, 30))
    closing = holding(stale, assets=[line("FR42", 500.0, code="F2")], own_funds=3000.0)
    now = closed(closing)
    riskless = closed(holding(stale, assets=[line("XT71", 500.0)], own_funds=3000.0))
    no_file = closed(closing.with_rows("funds", []))
    mine, missing = table(closing)
    assert missing["state"].key == "missing"
    assert missing["cost"] == pytest.approx(now.assessment.scr - riskless.assessment.scr) != 0
    assert mine["without_file"] == pytest.approx(no_file.assessment.scr - now.assessment.scr) != 0
    gain = riskless.figures["coverage.scr"].value - now.figures["coverage.scr"].value
    assert notices(now)["fund_not_looked_through"]["worth"] == pytest.approx(gain)


def forward(exposure=-0.4, **cells):
    return held("XLE2", 0.0, exposure=exposure, **{"currency": "USD", **cells})


@pytest.mark.parametrize(
    ("contracts", "settings", "open_dollars"),
    [
        ([forward()], {}, 600),
        ([forward()], {"fund_hedges": False}, 1000),
        ([forward(0.2)], {"fund_hedges": False}, 1200),
        ([forward(-1.5)], {}, 500),  # a net sale loses when the dollar rises
        ([forward(rolled="EPM")], {}, 1000),  # not said to be renewed, and of no known term
        # Article 209(2): three months of twelve.
        ([forward(rolled="N", maturity=DAY + timedelta(91))], {}, 1000 - 400 * 91 / 365.25),
        ([forward(rolled="Y", maturity=DAY + timedelta(91))], {}, 600),
        ([forward(0.4, currency="EUR", other_currency="USD")], {}, 600),
        ([forward(other_currency="EUR"), forward(0.4, currency="EUR", other_currency="USD")], {}, 600),
        ([held("XLE2", -0.4, currency="USD"), held("XLE2", 0.4, currency="EUR")], {}, 600),
        ([held("XLE2", 0.0, currency="USD", amount=-2000.0, net_assets=5000.0)], {}, 600),
    ],
)
def test_a_forward_counts_by_its_exposure_however_it_is_written(contracts, settings, open_dollars):
    closing = holding(tpt(DOLLARS, *contracts), **settings)
    assert charges(closing, "currency", "equity") == pytest.approx([0.25 * open_dollars, 390])
    assert "fund_lines_estimated" not in notices(closed(closing))


def test_the_hedged_class_of_a_dollar_fund_has_no_dollars_left():
    fund = tpt(DOLLARS, forward(1.0, currency="EUR", other_currency="USD"), fund_currency="USD")
    assert charges(holding(fund), "currency") == [0]


def test_a_forward_in_gain_is_owed_by_its_bank():
    fund = tpt(held("FR31", 0.98), held("XLE2", 0.02, exposure=0.1, currency="USD", **CASH))
    direct = small(line("XT72", 20.0, credit_step=2))
    assert closed(holding(fund)).figures["scr.default"].value == closed(direct).figures["scr.default"].value > 0


@pytest.mark.parametrize(("exposure", "equities"), [(0.3, 800), (-0.3, 200), (-0.9, 0)])
def test_an_index_future_adds_to_the_equities_and_a_net_sale_earns_nothing(exposure, equities):
    fund = tpt(held("FR31", 0.5), held("XT72", 0.5, **CASH), held("DEA1", 0.0, exposure=exposure))
    closing = holding(fund, assets=[line("FR31", 100.0)])
    assert charges(closing, "equity") == pytest.approx([0.39 * (equities + 100)])


@pytest.mark.parametrize(("exposure", "duration", "bonds"), [(0.5, 5.0, 1500), (-0.4, 5.0, 600), (0.4, -5.0, 600)])
def test_a_bond_future_moves_like_bonds_of_its_duration_without_their_spread(exposure, duration, bonds):
    fund = tpt(held("FR11", 1.0, country="FR", duration=5.0), held("DEA2", 0.0, exposure=exposure, duration=duration))
    direct = small(line("FR11", float(bonds), country="FR", modified_duration=5.0))
    assert charges(holding(fund), "interest", "spread") == pytest.approx([*charges(direct, "interest"), 0])


def test_small_receivables_and_debts_are_ordinary():
    fund = tpt(held("FR31", 0.99), held("XT79", 0.015), held("XT79", -0.005))
    found = closed(holding(fund))
    assert found.figures["scr.default.type2"].value == pytest.approx(0.15 * 15)
    assert not [code for code in notices(found) if code.startswith(("fund_", "asset_", "stopped"))]


@pytest.mark.parametrize(
    ("odd", "name", "loss"),
    [
        (held("FRC1", 0.02, exposure=-0.3), "equity", 20),  # a put that was bought can lose its price
        (held("FRC1", -0.02, exposure=0.3), "equity", 0.39 * 300),
        (held("XLF1", 0.0, exposure=0.2, spread_duration=4.0), "spread", 200 * 4 * 0.03),  # unrated
        (held("XLD9", 0.0, exposure=-0.1), "equity", 49),
        (held("FR21", 0.1, step=2), "equity", 49),
    ],
)
def test_what_cannot_be_revalued_is_charged_and_named(odd, name, loss):
    closing = holding(tpt(held("XT72", 1 - odd["weight"], **CASH), odd))
    assert charges(closing, name) == pytest.approx([loss])
    assert notices(closed(closing))["fund_lines_estimated"]["where"] == ("fund_lines", "2", "treatment")


def test_the_managers_figures_stand_beside_margelles_and_replace_only_what_it_cannot_value():
    fund = tpt(
        held("FR31", 0.78, type1=0.31),
        held("FR62", 0.2, step=1, duration=3.0, structured=0.012, up=0.006, down=-0.004),
        held("FRC1", 0.02, exposure=-0.3, type1=-0.1, currency_up=0.001, currency_down=-0.001),
    )
    closing = holding(fund)
    rows = {row["risk"].key: (row["margelle"], row["manager"]) for row in table(closing, "funds.contributions")}
    assert rows["type1"] == pytest.approx((780 * 0.39, 210))
    assert rows["spread"] == pytest.approx((200, 12))
    assert "fund_contributions_offered" in notices(closed(closing))
    chosen = closing.with_settings({"fund_contributions": True})
    assert charges(chosen, "equity", "spread", "interest", "currency") == pytest.approx([780 * 0.39 - 100, 12, 6, 1])
    assert charges(chosen.with_settings({"fund_hedges": False}), "equity") == pytest.approx([780 * 0.39])
    assert {"fund_lines_estimated", "asset_securitisation"}.isdisjoint(notices(closed(chosen)))


@pytest.mark.parametrize("seed", range(6))
def test_whatever_a_fund_holds_there_is_an_scr_and_the_holding_keeps_its_value(seed):
    random = np.random.default_rng(seed)
    categories = ["11", "21", "22", "26", "31", "42", "51", "62", "71", "73", "79", "91", "09", "??"]
    categories += ["A1", "A2", "A3", "A5", "B1", "C2", "C3", "D1", "D2", "D4", "E1", "E2", "F1"]
    cells = {"exposure": [-0.2, 0.1], "duration": [-2.0, 0.0, 6.0], "currency": ["USD", "EUR"], "step": [0, 4, 9]}
    cells |= {"maturity": [date(2020, 1, 1), date(2040, 1, 1)], "type2": [0.001, -0.001], "rate_type": ["Floating"]}
    weights = random.normal(0, 0.02, 80)
    lines = [
        held(f"FR{random.choice(categories)}", weight)
        | {key: values[random.integers(len(values))] for key, values in cells.items() if random.random() < 0.6}
        for weight in (weights + (1 - weights.sum()) / 80).tolist()
    ]
    found = closed(holding(tpt(*lines), fund_contributions=seed % 2 == 0, fund_hedges=seed % 3 > 0))
    assert found.figures["scr.total"].value > 0
    assert found.market.assets.portfolio.values.sum() == pytest.approx(1000)


def test_a_fall_in_equities_reaches_the_lines_of_a_file():
    closing = holding(tpt(held("FR31", 0.6), held("XT72", 0.4, **CASH)))
    moved = with_equities_fallen(closing, 0.25, closed(closing).assessment.rules)
    assert asset_list(moved).funds.values[0] == pytest.approx(850)


def test_a_charge_is_explained_down_to_the_lines_of_the_file():
    found = closed(holding(tpt(held("XT72", 0.4, **CASH), held("FR31", 0.6, name="Share"))))
    figure = found.figures["scr.market.equity"]
    assert {"funds", "fund_lines", "fund_hedges"} <= figure.inputs
    shown = {one.name: one for one in explanation(figure, found.results, {})}
    assert [row.cells[2] for row in shown["input.fund_lines"].rows] == ["Share"]
    assert found.figures["scr.default.type1"].inputs >= {"fund_lines"}


def test_an_unlisted_property_company_is_asked_about_with_what_it_is_worth():
    closing = small(line("XT32", 1000.0), own_funds=3000.0)
    chosen = closed(closing.with_row("assets", {"cic": "XT32"}, {"treatment": "property"}))
    gain = chosen.figures["coverage.scr"].value - closed(closing).figures["coverage.scr"].value
    assert notices(closed(closing))["property_company"]["worth"] == pytest.approx(gain)
    assert "property_company" not in notices(chosen)
