"""A programme tried on the example mutual, against the closing itself and the standard formula worked by hand."""

from functools import cache

import pytest

from app.closing.run import close, run_closing
from app.model.errors import InputError
from tests.studies.treaty.closings import QUICK, codes, example, small, studied

PREMIUM = 9250.0  # of motor liability in N+1, of which the closing cedes 25 %
LAWS = {"threshold": 150.0, "frequency": 4.0, "shape": 2.2, "volatility": 0.05, "segment": "RC auto", "premium": None}
SHARE = {"treaty": "QP", "kind": "quota_share", "share": 0.25}
LAYER = {"treaty": "XS", "kind": "per_risk", "deductible": 750.0}


@cache
def plain_mutual():
    """Its motor quota share has only a share, like `SHARE`, and every treaty has the same reinsurers."""
    plain = dict.fromkeys(("commission", "delay_months"))
    return example("mutual").with_row("reinsurance", {"name": "QP RC auto"}, plain).with_rows("reinsurance_shares", ())


def tried(*treaties, onto=None, settings=(), **choices):
    findings, _figures = studied(
        small(*treaties, onto=onto or plain_mutual(), settings=settings, **{**LAWS, **choices})
    )
    return findings


@cache
def two_programmes():
    return studied(example("reinsurance").with_settings(QUICK))


def test_the_closings_own_quota_share_gives_the_closing_again():
    findings = tried(SHARE, replaces="QP RC auto")
    closed, same = findings.value.buyer.closed, findings.value.buyer.programmes[""]
    # Only the cost of what is not yet recognised is new: 25 % of its premiums, less its claims of 80 %.
    # With even renewals and two months' notice, that is (10 / 12)² / 2 of the year.
    assert same.charges["non_life.premium_reserve"] == pytest.approx(closed.charges["non_life.premium_reserve"])
    assert same.charges["non_life.catastrophe"] == pytest.approx(closed.charges["non_life.catastrophe"])
    cost = 0.25 * PREMIUM * (10 / 12) ** 2 / 2 * (1 - 0.8 * findings.value.treaties["QP"].offer.terms.discount_factor)
    assert closed.position.own_funds - same.position.own_funds == pytest.approx(0.75 * cost, rel=0.08)
    assert same.position.scr - closed.position.scr == pytest.approx(0.25 * cost, rel=0.1)  # less tax to absorb a loss


def test_with_january_renewals_it_gives_every_figure_again():
    january = plain_mutual().with_settings({"underwriting": "january"})
    view = tried(SHARE, onto=january, replaces="QP RC auto").value.buyer
    assert vars(view.programmes[""].position) == pytest.approx(vars(view.closed.position))
    assert vars(view.programmes[""].compared) == pytest.approx(vars(view.closed.compared))


def test_a_dearer_quote_comes_out_of_own_funds_after_tax():
    cheap, dear = (
        {**LAYER, "treaty": name, "programme": name, "premium": price} for name, price in (("A", 200.0), ("B", 600.0))
    )
    first, second = (one.position for one in tried(cheap, dear).value.buyer.programmes.values())
    assert first.own_funds - second.own_funds == pytest.approx(
        0.75 * (400 + second.risk_margin - first.risk_margin), rel=0.03
    )


def test_last_years_premiums_hold_the_volume_unless_the_board_caps_them():
    more = [{**SHARE, "treaty": name, "programme": name, "share": share} for name, share in (("A", 0.4), ("B", 0.7))]
    mutual = plain_mutual().with_settings({"notice_months": 0})  # later premiums would follow the new share
    uncapped = tried(*more, onto=mutual).value.buyer.programmes.values()
    first, second = (one.charges["non_life.premium_reserve"] for one in uncapped)
    assert first == pytest.approx(second)
    capped = tried(*more, onto=mutual, settings={"treaty.premiums_capped": True}).value.buyer.programmes.values()
    assert (
        first
        > next(iter(capped)).charges["non_life.premium_reserve"]
        > list(capped)[1].charges["non_life.premium_reserve"]
    )


def test_premium_risk_sees_a_layers_price_and_not_its_terms():
    """So it equals that of the closing without any reinsurance next year, whose premiums are lower by that price."""
    low, high = (
        {**LAYER, "treaty": name, "programme": name, "deductible": at, "premium": 250.0}
        for name, at in (("A", 200.0), ("B", 2000.0))
    )
    first, second = tried(low, high).value.buyer.programmes.values()
    assert first.charges["non_life.premium_reserve"] == pytest.approx(second.charges["non_life.premium_reserve"])
    assert first.charges["non_life.catastrophe"] < second.charges["non_life.catastrophe"]
    smaller = plain_mutual().with_row("premiums", {"segment": "RC auto"}, {"next": PREMIUM - 250})
    bare = tried(high, onto=smaller).value.buyer.bare
    assert first.charges["non_life.premium_reserve"] == pytest.approx(bare.charges["non_life.premium_reserve"])


def test_the_catastrophe_charge_is_the_closings_with_that_layer_in_its_programme():
    closing = plain_mutual()
    kept = [row for row in closing.table("reinsurance").rows if row["segments"] != "RC auto"]
    terms = {"kind": "per_risk", "deductible": 500.0, "limit": 4000.0, "reinstatements": 1, "premium": 300.0}
    ordinary = 4 * 150**2.2 * (500**-1.2 - 4500**-1.2) / 1.2
    added = {"name": "XS", "segments": "RC auto", "ordinary_claims": ordinary, **terms}
    direct = close(closing.with_rows("reinsurance", [*kept, added]))
    found = tried({"treaty": "XS", **terms}).value.buyer.programmes[""]
    assert found.charges["non_life.catastrophe"] == pytest.approx(direct.figures()["scr.non_life.catastrophe"].value)


def test_a_weaker_reinsurer_costs_more_capital_where_the_closing_has_none():
    alone = plain_mutual().with_rows("counterparties", [])
    views = [tried(LAYER, onto=alone, settings={"treaty.credit_step": step}).value.buyer for step in (1, 5)]
    strong, weak = (one.programmes[""].charges["default"] for one in views)
    assert views[0].bare.charges["default"] < strong < weak


def test_a_programme_may_be_placed_with_a_reinsurer_of_its_own():
    offers = [
        {**LAYER, "treaty": name, "programme": name, "premium": 200.0, "credit_step": step}
        for name, step in (("A", 0), ("B", 4))
    ]
    view = tried(*offers).value.buyer
    strong, weak = view.programmes.values()
    assert strong.charges["default"] == pytest.approx(view.bare.charges["default"], rel=0.01)
    # Article 192: it stands for a quarter of the capital saved. Step 4 defaults with a probability of 1.2 %.
    loss = 0.25 * (view.bare.charges["non_life"] - weak.charges["non_life"])
    assert 0 < weak.charges["default"] - strong.charges["default"] < 5 * loss * (0.012 * 0.988) ** 0.5
    assert weak.position.coverage < strong.position.coverage


def test_the_example_compares_two_programmes_and_leaves_the_closing_alone():
    findings, figures = two_programmes()
    plain = close(example("mutual")).figures()
    assert findings.value.buyer.closed.position.scr == plain["scr.total"].value
    assert {"replaced", "not_recognised", "same_reinsurers"} <= codes(findings)
    for name in findings.value.programmes:
        assert figures[f"programme.{name}.scr"] < figures["without.scr"]
        assert figures[f"programme.{name}.risk_margin"] < figures["without.risk_margin"]
        assert figures[f"programme.{name}.value_at_risk"] < figures["without.value_at_risk"]
        year, gross = findings.value.simulation.burdens[name], findings.value.simulation.gross
        assert year.mean - gross.mean == pytest.approx(figures[f"programme.{name}.expected_cost"], abs=4 * gross.error)


@pytest.mark.parametrize(
    ("choices", "told"),
    [
        ({"segment": None, "premium": 9000.0}, "needs_segment"),
        ({"segment": "Rentes auto", "premium": 9.0}, "needs_segment"),
        ({"premium": 20_000.0}, "exceeds_segment"),
    ],
)
def test_a_portfolio_that_the_closing_cannot_hold_is_still_priced(choices, told):
    findings = tried(LAYER, **choices)
    assert (told in codes(findings), findings.value.buyer, bool(findings.value.treaties["XS"].price)) == (
        True,
        None,
        True,
    )


def test_a_fault_in_the_study_does_not_stop_the_closing():
    closing = small(LAYER, onto=plain_mutual(), replaces="XS Inconnu", **LAWS)
    results = run_closing(closing)
    assert results.figures()["scr.total"]
    with pytest.raises(InputError, match="XS Inconnu"):
        raise results.studies["treaty"].problems[0]


@pytest.mark.parametrize(("limit", "told"), [(None, "programme_stopped"), (100.0, "scenario_shared")])
def test_layers_of_two_portfolios_do_not_silently_recover_one_scenario_twice(limit, told):
    halves = [{**LAWS, "portfolio": name, "premium": PREMIUM / 2} for name in "PQ"]
    layers = [{**LAYER, "treaty": name, "portfolio": name} | ({"limit": limit} if limit else {}) for name in "PQ"]
    findings = tried(*layers, tables={"portfolios": halves})
    assert told in codes(findings)
    assert (findings.value.buyer is None) == (limit is None)


def test_a_layer_on_top_of_one_that_stays_gives_the_closings_charge_with_both():
    closing = plain_mutual()
    others = [row for row in closing.table("reinsurance").rows if row["segments"] != "RC auto"]
    low = {"name": "Low", "segments": "RC auto", "kind": "per_risk", "deductible": 300.0, "limit": 450.0}
    top = {"name": "Top", "segments": "RC auto", "kind": "per_risk", "deductible": 750.0}
    direct = close(closing.with_rows("reinsurance", [*others, low, top])).figures()["scr.non_life.catastrophe"]
    view = tried(LAYER, onto=closing.with_rows("reinsurance", [*others, low]), replaces="none").value.buyer
    assert view.programmes[""].charges["non_life.catastrophe"] == pytest.approx(direct.value)


def test_only_the_buyers_view_rests_on_the_assets():
    closing = example("reinsurance").with_settings(QUICK)
    figures = studied(closing)[0].figures
    assert closing.tables["assets"].rows
    resting = {name.rpartition(".")[2] for name, one in figures.items() if "assets" in one.inputs}
    assert resting == {"scr", "risk_margin", "own_funds", "coverage"}
    for name, one in figures.items():
        if name.endswith(("burning_cost", "technical_premium")):
            assert ("treaty.seed" in one.inputs) == name.endswith("technical_premium")
