"""Each sub-module of market risk, worked by hand from its article."""

from datetime import date, timedelta
from math import exp, hypot, log, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.market_closings import DAY, RULE_SETS, charge, closed, line, market_of, notices, small, undertaking_of

IN_FOUR_YEARS = date(2030, 12, 31)  # 4 × 365.25 days, so exactly 4 years

# Articles 166 and 167 on a flat 2 %, at 1 to 4 years.
UP = {
    "2019": [0.02 * 1.70, 0.02 * 1.70, 0.02 * 1.64, 0.02 * 1.59],
    "2027": [0.02 * 1.61 + 0.0214, 0.02 * 1.53 + 0.0186, 0.02 * 1.49 + 0.0172, 0.02 * 1.46 + 0.0161],
}
DOWN = {
    "2019": [0.02 * 0.25, 0.02 * 0.35, 0.02 * 0.44, 0.02 * 0.50],
    "2027": [0.02 * 0.42 - 0.0116, 0.02 * 0.49 - 0.0099, 0.02 * 0.56 - 0.0083, 0.02 * 0.60 - 0.0074],
}
UP["2015"], DOWN["2015"] = UP["2019"], DOWN["2019"]


def bond_value(rates, spread=0.0):
    return sum(
        flow / (1 + rate + spread) ** year for year, flow, rate in zip((1, 2, 3, 4), (3, 3, 3, 103), rates, strict=True)
    )


@pytest.mark.parametrize("rules", RULE_SETS)
def test_interest_on_a_bond_that_keeps_its_spread_and_on_a_liability(rules):
    price = bond_value([0.02] * 4, 0.01)
    bond = line("FR21", price, nominal=100.0, coupon=0.03, maturity=IN_FOUR_YEARS)
    market = market_of(small(bond, flows={2: 50.0}), rules)
    for direction, rates in (("up", UP[rules]), ("down", DOWN[rules])):
        shocked = market.risk.interest.shocks[direction]
        assert (shocked.assets, shocked.assets_after) == pytest.approx((price, bond_value(rates, 0.01)))
        assert (shocked.liabilities, shocked.liabilities_after) == pytest.approx(
            (50 / 1.02**2, 50 / (1 + rates[1]) ** 2)
        )
    loss = price - bond_value(UP[rules], 0.01) + 50 / (1 + UP[rules][1]) ** 2 - 50 / 1.02**2
    assert (market.charges["market.interest"], market.interest_shock) == (pytest.approx(loss), "up")


@pytest.mark.parametrize("rules", RULE_SETS)
def test_liabilities_alone_lose_when_rates_fall(rules):
    market = market_of(small(line("XT71"), flows={4: 1000.0}), rules)
    assert market.charges["market.interest"] == pytest.approx(1000 / (1 + DOWN[rules][3]) ** 4 - 1000 / 1.02**4)
    assert market.interest_shock == "down"


@pytest.mark.parametrize(
    ("rules", "up", "down"),
    [("2019", -0.005 + 0.01, -0.005), ("2027", -0.005 * 1.61 + 0.0214, -0.0125)],
)
def test_a_negative_rate_meets_the_minimum_rise_and_the_floor(rules, up, down):
    shocks = market_of(small(line("XT71"), flows={1: 100.0}, rate=-0.005), rules).risk.interest.shocks
    assert [shocks[name].liabilities_after for name in ("up", "down")] == pytest.approx(
        [100 / (1 + up), 100 / (1 + down)]
    )


def test_the_volatility_adjustment_is_added_back_unshocked():
    closing = small(line("XT71"), flows={4: 1000.0})
    closing = closing.with_rows("curve", [{**row, "adjusted_rate": 0.022} for row in closing.table("curve").rows])
    assert charge(closing, "interest") == pytest.approx(1000 / 1.012**4 - 1000 / 1.022**4)


def test_beyond_twenty_years_the_2019_shock_is_interpolated():
    rate = 0.02 * (1 - (0.29 - 0.09 * 10 / 70))
    assert charge(small(line("XT71"), flows={30: 1000.0}), "interest") == pytest.approx(
        1000 / (1 + rate) ** 30 - 1000 / 1.02**30
    )


def test_beyond_twenty_years_the_2027_shock_is_extrapolated_again():
    def at_thirty(rate_19, rate_20, ultimate):
        forward, omega = 20 * log(1 + rate_20) - 19 * log(1 + rate_19), log(1 + ultimate)
        return (1 + rate_20) ** -20 * exp(-10 * (omega + (forward - omega) * (1 - exp(-1.1)) / 1.1))

    closing = small(line("XT71"), flows={30: 1000.0}, extrapolation="by_rules")
    shocks = closed(closing, "2027").market.risk.interest.shocks
    assert shocks["up"].liabilities == pytest.approx(1000 * at_thirty(0.02, 0.02, 0.033))
    assert shocks["up"].liabilities_after == pytest.approx(
        1000 * at_thirty(0.02 * 1.26 + 0.0091, 0.02 * 1.25 + 0.0088, 0.0345)
    )
    assert shocks["down"].liabilities_after == pytest.approx(
        1000 * at_thirty(0.02 * 0.51 - 0.0052, 0.02 * 0.5 - 0.005, 0.0315)
    )


def test_a_duration_alone_is_the_zero_coupon_bond_that_has_it():
    assert charge(small(line("FR21", modified_duration=4 / 1.02)), "interest") == pytest.approx(
        100 - 100 * (1.02 / 1.0318) ** 4
    )


def test_a_floating_rate_is_fixed_until_the_next_coupon_and_its_spread_until_maturity():
    note = line("FR21", bond_value([0.02] * 4), coupon=0.03, maturity=IN_FOUR_YEARS, floating=True, rating="A")
    market, price = market_of(small(note)), bond_value([0.02] * 4)
    duration = (bond_value([0.02] * 4, -1e-6) - bond_value([0.02] * 4, 1e-6)) / 2e-6 / price
    assert market.risk.bonds.durations[0] == pytest.approx(1)
    assert market.charges["market.spread"] == pytest.approx(price * 0.014 * duration)


def test_coupons_paid_twice_a_year():
    def value(rate):
        return sum((2 + 100 * (half == 8)) / (1 + rate) ** (half / 2) for half in range(1, 9))

    bond = line("FR21", value(0.035), nominal=100.0, coupon=0.04, frequency=2, maturity=IN_FOUR_YEARS)
    assert market_of(small(bond)).risk.bonds.spreads[0] == pytest.approx(0.015)


@pytest.mark.parametrize(("rules", "adjustment"), [("2015", 0.1), ("2019", 0.1), ("2027", 0.12)])
def test_equity_with_the_bounded_symmetric_adjustment(rules, adjustment):
    closing = small(
        line("FR31", 100.0),
        line("US31", 50.0),
        line("BR31", 40.0),
        line("XL31", 30.0, treatment="strategic"),
        line("FR31", 20.0, treatment="long_term"),
        line("XL31", 10.0, treatment="infrastructure"),
        line("XL31", 5.0, treatment="infrastructure_corporate"),
        symmetric_adjustment=0.12,
    )
    first = 150 * (0.39 + adjustment) + 20 * (0.39 + adjustment if rules == "2015" else 0.22)
    second = 40 * (0.49 + adjustment) + 30 * 0.22 + 10 * (0.3 + 0.77 * adjustment) + 5 * (0.36 + 0.92 * adjustment)
    market = market_of(closing, rules)
    assert market.charges["market.equity"] == pytest.approx(sqrt(first**2 + 1.5 * first * second + second**2))
    assert ("equity_class_not_in_rules" in notices(market)) == (rules == "2015")
    assert ("symmetric_adjustment_bounded" in notices(market)) == (rules != "2027")


def test_a_missing_symmetric_adjustment_is_told():
    assert "no_symmetric_adjustment" in notices(market_of(small(line("FR31"), symmetric_adjustment=None)))


def test_property():
    assert charge(small(line("XT91", 400.0), line("XT93", 200.0), line("FR32")), "property") == pytest.approx(150)


@pytest.mark.parametrize(
    ("cells", "duration", "factor"),
    [
        ({"rating": "AAA"}, 0.25, 0.009),
        ({"rating": "AA"}, 12, 0.085 + 2 * 0.005),
        ({"rating": "A"}, 7, 0.07 + 2 * 0.007),
        ({"rating": "BBB"}, 5, 0.125),
        ({"rating": "BBB"}, 17, 0.25 + 2 * 0.01),
        ({"rating": "BB"}, 20, 0.44 + 5 * 0.005),
        ({"rating": "BB"}, 22, 0.466 + 2 * 0.005),
        ({"rating": "B"}, 6, 0.375 + 0.042),
        ({"rating": "CCC"}, 100, 1),
        ({}, 3, 0.09),
        ({}, 16, 0.235 + 6 * 0.012),
        ({"cic": "FR27", "rating": "AAA"}, 8, 0.035 + 3 * 0.005),
        ({"cic": "FR27", "rating": "AA"}, 4, 0.036),
        ({"cic": "FR27", "rating": "A"}, 4, 0.056),
        ({"cic": "XT74", "rating": "A"}, 2, 0.028),
        ({"cic": "IT11", "country": "IT", "rating": "BBB"}, 9, 0),
        ({"cic": "LU11", "code": "FR0000000001"}, 9, 0),
        ({"cic": "LU11", "country": "PL", "rating": "A"}, 3, 0.042),  # not in its own currency
        ({"cic": "LU11", "rating": "BBB"}, 3, 0.075),  # the listing does not tell the issuer
        ({"cic": "US11", "country": "US", "currency": "USD", "rating": "AA+"}, 9, 0),
        ({"cic": "JP11", "country": "JP", "currency": "JPY", "rating": "A+"}, 12, 0.084 + 2 * 0.005),
        ({"cic": "FR13", "rating": "AA"}, 3, 0),  # Regulation 2015/2011, Article 1(5)
        ({"cic": "FR13", "rating": "AA", "treatment": "bond"}, 3, 0.033),
        ({"cic": "FR21", "rating": "AA", "treatment": "exempt"}, 3, 0),
    ],
)
def test_spread_factors(cells, duration, factor):
    closing = small({**line("FR21", modified_duration=float(duration)), **cells})
    assert [charge(closing, "spread", rules) for rules in RULE_SETS] == pytest.approx([100 * factor] * 3)


def test_spread_factors_as_first_published():
    closing = small(line("FR21", modified_duration=12.0, rating="AA"), valuation_date=date(2016, 3, 31))
    assert charge(closing, "spread", "2015") == pytest.approx(8.4 + 2 * 0.5)


def test_concentration():
    debt = {"modified_duration": 3.0}
    market = market_of(
        small(
            line("FR11", 500.0, country="FR", **debt),
            line("FR21", 60.0, issuer="A", group="Grôupe", rating="AA", **debt),
            line("FR31", 20.0, issuer="B", group="GROUPE"),  # (60 × 1 + 20 × 5) / 80 is step 2
            line("FR27", 170.0, issuer="A", group="Grôupe", rating="AAA", **debt),
            line("FR21", 30.0, issuer="C", rating="A", **debt),
            line("FR21", 10.0, issuer="C", rating="BBB", **debt),  # 2.25, rounded up
            line("JP11", 50.0, country="JP", currency="JPY", rating="A", **debt),
            line("XT91", 100.0, issuer="Building"),
            line("XT92", 50.0, issuer="Building"),
            line("FR31", 10.0),
            line("XT72", 5000.0),  # not in the base
        )
    )
    charges = [0.21 * (80 - 30), 0.12 * (170 - 150), 0.27 * (40 - 15), 0.12 * (50 - 30), 0.12 * (150 - 100)]
    assert market.risk.concentration.base == 1000
    assert market.charges["market.concentration"] == pytest.approx(hypot(*charges))


def test_currency_nets_each_currency_and_adds_them():
    closing = small(
        line("US31", 100.0, currency="usd"),
        line("XT72", -20.0, currency="USD"),
        line("XT72", -40.0, currency="GBP"),
        line("DK31", 1000.0, currency="DKK"),
        line("FR31", 500.0, currency="€"),
    )
    assert charge(closing, "currency") == pytest.approx(0.25 * 80 + 0.25 * 40 + 3.9)


def test_intangibles_need_a_solvency_value_and_no_asset_list():
    rows = [{"item": "intangibles", "statutory": 90.0}, {"item": "intangibles", "statutory": 10.0, "solvency": 30.0}]
    assert undertaking_of(small().with_rows("balance_sheet", rows)).on_accounts.charges == {
        "intangibles": pytest.approx(24)
    }
    assert undertaking_of(small().with_rows("balance_sheet", rows[:1])).on_accounts.charges == {}


LINES = st.builds(
    line,
    st.sampled_from(["FR11", "FR21", "FR27", "FR31", "XL31", "FR41", "XT91", "XT72", "FR52", "FR61", "??"]),
    st.floats(0.01, 1e9),
    rating=st.sampled_from(["AAA", "Baa2", "NR", "?"]),
    issuer=st.sampled_from("abc"),
    currency=st.sampled_from(["EUR", "USD"]),
    coupon=st.floats(0, 0.25),
    nominal=st.floats(0, 1e9),
    maturity=st.integers(-10, 70_000).map(lambda days: DAY + timedelta(days=days)),
)


@given(st.lists(LINES, min_size=1, max_size=6), st.sampled_from(RULE_SETS), st.floats(-0.05, 0.2))
def test_charges_are_bounded_and_ignore_the_order_and_the_splitting_of_lines(lines, rules, rate):
    halves = [{**one, "value": one["value"] / 2, "nominal": one["nominal"] / 2} for one in reversed(lines * 2)]
    whole, split = (market_of(small(*rows, rate=rate), rules).charges for rows in (lines, halves))
    held = sum(one["value"] for one in lines)
    assert split == pytest.approx(whole, rel=1e-7, abs=1e-9 * held)
    assert all(0 <= amount <= held * (1 + 1e-9) for amount in whole.values())
