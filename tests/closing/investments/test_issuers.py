"""Unrated banks and insurers, public bodies and group holdings, worked by hand from Articles 180 to 187."""

import pytest

from app.closing.investments.exhibits import market_exhibits
from tests.market_closings import RULE_SETS, line, market_of, notices, small, undertaking_of

approx = pytest.approx
STATE = line("FR11", 900.0, country="FR", modified_duration=0.0)  # it brings the base to 1,000
STEP_3_TO_4 = 10 + 8 * 22 / 27  # at a ratio of 100 % and a duration of 4


def bond(cic="FR21", value=100.0, **cells):
    return line(cic, value, modified_duration=4.0, **cells)


def by_rules(name, *lines):
    return [market_of(small(*lines), rules).charges[f"market.{name}"] for rules in RULE_SETS]


@pytest.mark.parametrize(
    ("cells", "loss"),
    [
        ({"solvency_ratio": 2.5}, 4.4),
        ({"solvency_ratio": 1.485}, (5.6 + 10) / 2),
        ({"solvency_ratio": 0.85}, (18 + 30) / 2),
        ({"solvency_ratio": 0.5}, 30),
        ({"solvency_ratio": 0.85, "rating": "A"}, 5.6),
        ({"issuer_status": "below_minimum", "rating": "A"}, 30),
        ({"issuer_status": "insurer"}, STEP_3_TO_4),
        ({"issuer_status": "equivalent"}, STEP_3_TO_4),
        ({"issuer_status": "bank", "solvency_ratio": 0.15}, STEP_3_TO_4),
        ({"cic": "XT73"}, STEP_3_TO_4),
        ({"cic": "FR27"}, STEP_3_TO_4),
        ({"cic": "XT74", "issuer_status": "other"}, 12),
    ],
)
def test_article_180_spread_by_solvency(cells, loss):
    assert by_rules("spread", bond(**cells)) == approx([loss] * 3)


@pytest.mark.parametrize(
    ("cells", "at_first", "since_2019"),
    [
        ({"solvency_ratio": 2.0}, 0.12 * 85, 0.12 * 70),
        ({"solvency_ratio": 1.855}, 0.165 * 85, 0.21 * 70),
        ({"solvency_ratio": 1.485}, 0.24 * 85, 0.27 * 85),
        ({"issuer_status": "bank"}, 0.645 * 85, 0.73 * 85),
        ({"issuer_status": "below_minimum"}, 0.73 * 85, 0.73 * 85),
        ({"cic": "XL31", "solvency_ratio": 2.0}, 0.12 * 85, 0.12 * 70),
    ],
)
def test_articles_182_and_186_concentration_by_solvency(cells, at_first, since_2019):
    assert by_rules("concentration", STATE, bond(**cells)) == approx([at_first, since_2019, since_2019])


def test_article_182_averages_a_banks_unrated_deposit_with_its_bonds():
    """(2 + 5) / 2 rounds up to step 4, and (2 + 3.82) / 2 to step 3."""
    lines = (STATE, bond(value=50.0, issuer="B", rating="A"), bond("XT73", 50.0, issuer="B"))
    assert by_rules("concentration", *lines) == approx([0.73 * 85, 0.27 * 85, 0.27 * 85])


def test_what_one_line_says_of_an_issuer_holds_for_its_others():
    lines = [bond(issuer="Aléa", solvency_ratio=2.5), bond(issuer="ALEA"), bond(issuer="B"), line("XT72", issuer="B")]
    market = market_of(small(*lines))
    assert market.risk.spread.losses == approx([4.4, 4.4, STEP_3_TO_4, 0])
    spread = next(one for one in market_exhibits(market, "") if one.name == "scr.market.spread")
    assert [one.cells[-1] for one in spread.rows] == approx([8.8, STEP_3_TO_4, 8.8 + STEP_3_TO_4])


def test_a_cedants_solvency_ratio_reaches_default_risk():
    (name,) = undertaking_of(small(line("XT75", solvency_ratio=1.5))).underwriting.default.type_1.names
    assert name.probability == approx(0.001)


@pytest.mark.parametrize(
    ("cells", "losses", "told"),
    [
        ({"cic": "LU12", "name": "BEI 2 % 2030"}, [0] * 3, None),
        ({"cic": "LU12", "issuer": "World Bank", "currency": "USD"}, [0] * 3, None),
        ({"cic": "LU19", "code": "EU000A3K4DS6"}, [0] * 3, None),
        ({"cic": "LU12"}, [0] * 3, "exempt_by_cic"),
        ({"cic": "LU12", "issuer": "Eurofima"}, [5.6] * 3, "public_debt_charged"),
        ({"cic": "FR14", "country": "FR", "issuer": "Ville de Nulle-Part"}, [0] * 3, None),
        ({"cic": "DE13", "country": "DE", "issuer": "Land Irgendwo"}, [0] * 3, None),
        ({"cic": "FR14", "country": "FR"}, [0] * 3, "exempt_by_cic"),
        ({"cic": "FR13", "country": "FR", "currency": "USD"}, [5.6] * 3, "public_debt_charged"),
        ({"cic": "FR14", "country": "FR", "issuer": "Métropole fictive"}, [5.6, 4.4, 4.4], None),
        ({"cic": "IT13", "country": "IT"}, [5.6, 4.4, 4.4], None),
        ({"cic": "LU13", "country": "CA"}, [5.6] * 3, "public_debt_charged"),
    ],
)
def test_article_180_2_and_regulation_2015_2011(cells, losses, told):
    one = bond(rating="A", **cells)
    assert by_rules("spread", one) == approx(losses)
    assert {"exempt_by_cic", "public_debt_charged"} & set(notices(market_of(small(one)))) == {told} - {None}


def test_article_187_on_a_region_that_is_not_listed():
    region = bond("IT13", country="IT", rating="BBB")
    assert by_rules("concentration", STATE, region) == approx([0.27 * 85, 0.12 * 85, 0.12 * 70])


def test_article_184_leaves_a_group_holding_out_of_the_charge_and_of_the_base():
    held, other = line("XL31", 500.0, treatment="strategic"), bond(rating="A")
    before, after = (market_of(small(STATE, other, {**held, **more})) for more in ({}, {"own_group": True}))
    assert before.charges["market.concentration"] == approx(((0.21 * 55) ** 2 + (0.73 * 477.5) ** 2) ** 0.5)
    assert notices(before)["own_group_possible"]["where"] == ("assets", "3", "own_group")
    assert after.charges["market.concentration"] == approx(0.21 * 70)
    assert after.charges["market.equity"] == before.charges["market.equity"] == approx(110)
    assert "own_group_possible" not in notices(market_of(small(STATE, {**held, "own_group": False})))


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        ({"issuer": "Mutuelle du Val"}, "issuer_status_missing"),
        ({"cic": "FR28"}, "issuer_status_missing"),
        ({"issuer": "Mutuelle du Val", "rating": "A"}, None),
        ({"issuer": "Mutuelle du Val", "issuer_status": "other"}, None),
        ({"issuer": "Mutuelle du Val", "solvency_ratio": 2.0}, None),
        ({"issuer": "Ciments du Val"}, None),
        ({"issuer_status": "insurer"}, "solvency_ratio_missing"),
        ({"issuer_status": "bank", "solvency_ratio": 0.15}, "solvency_ratio_unused"),
    ],
)
def test_a_cell_is_asked_for_only_where_it_matters(cells, told):
    market = market_of(small(bond(**cells)))
    assert list(notices(market)) == [told] * bool(told)
    if told == "issuer_status_missing":
        assert market.charges["market.spread"] == approx(12)


def test_dashes_make_no_single_name_no_fund_and_no_currency():
    lines = [bond(rating="A", value=50.0, issuer="-", group="-", currency="-", fund="-") for _line in range(2)]
    market = market_of(small(STATE, *lines))
    assert market.charges["market.concentration"] == approx(2**0.5 * 0.21 * 20)
    assert market.charges["market.currency"] == 0
