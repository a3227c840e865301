"""Reading an asset list: codes, funds, what cannot be treated, and the cash."""

from datetime import date

import pytest

from app.catalogue import CATALOGUE
from app.closing.counterparties.calculate.exposures import read_counterparties, with_asset_counterparties
from app.closing.investments.inputs.asset_list import asset_list
from app.closing.investments.inputs.codes import credit_step
from app.closing.solvency.checks import market_problems
from tests.market_closings import DAY, charge, closed, line, market_of, notices, small, undertaking_of
from tests.reading import read_table

FUND = line("FR44", 200.0, name="Fonds", code="F1")


@pytest.mark.parametrize(
    ("step", "ratings"),
    [
        (0, ["AAA", "Aaa", "AAA(sf)", "(P)Aaa", "aaa"]),
        (1, ["AA-", "Aa3", "AA (low)", "AAu", "AA−", "A-1+", "P-1", "F1+", "AAA/Aa1/BBB", "N/A / AA"]),
        (2, ["A", "A1", "A2", "A-1", "A+ *-", "A- /*+", "AA-/A1", "NR;A"]),
        (3, ["BBB+", "Baa3", "A-2", "F2", "BBBH"]),
        (4, ["BB", "Ba1"]),
        (5, ["B-", "B3"]),
        (6, ["CCC+", "Caa1", "Ca", "D", "SD"]),
        (-1, ["", "NR", "n/a", "Non noté", "WR", "-"]),
        (None, ["3+", "2", "bon", "AAAA", "AA/?"]),
    ],
)
def test_ratings(step, ratings):
    assert {rating: credit_step(rating) for rating in ratings} == dict.fromkeys(ratings, step)


def test_a_french_inventory_is_read_as_it_comes(tmp_path):
    path = tmp_path / "inventaire.csv"
    text = (
        "Code ISIN;Libellé;Code CIC;Émetteur;Devise;Notation S&P;Notation Moody's;Notation Fitch;"
        "Valeur de marché;Coupon couru;Taux facial;Date d'échéance;Sensibilité\n"
        "FR0000000001;État fictif 2030;FR11;État;EUR;A+;Aa3;A+;1 000,50;9,50;2,5 %;25/05/2030;\n"
        "XS0000000002;Société fictive;LU21;Société;EUR;BBB-;Ba1;BBB;2 000,00;;;;4,0\n"
    )
    path.write_bytes(text.encode("cp1252"))
    table, told = read_table(path, CATALOGUE.tables["assets"])
    assert "columns_ignored" not in {item.code for item in told}
    market = market_of(small().with_table(table))
    assert market.charges["market.spread"] == pytest.approx(2000 * 0.025 * 4)
    assert market.assets.portfolio.values.tolist() == [1010, 2000]


@pytest.mark.parametrize(
    ("row", "code", "charges"),
    [
        (line("ZZZZ"), "cic_unknown", {"equity": 49}),
        (line("31"), "listing_unknown", {"equity": 49}),
        (line("FR42"), "fund_not_looked_through", {"equity": 49, "concentration": 0.73 * 98.5}),
        (line("FR61", rating="AAA"), "asset_securitisation", {"spread": 100}),
        (line("FR21", rating="top", modified_duration=2.0), "rating_unknown", {"spread": 15}),
        (line("FR51", rating="A", modified_duration=2.0), "asset_structured", {"spread": 2.8, "equity": 49}),
        (line("FRC1", treatment="hedge"), "asset_hedge", {"equity": 100}),
        (line("FR21", rating="A", coupon=0.02, maturity=date(2020, 1, 1)), "bond_matured", {"spread": 1.4}),
        (line("FR21", rating="A", maturity=date(2030, 12, 31)), "coupon_missing", {"spread": 1.4 * 4 / 1.02}),
        (
            line("FR21", coupon=0.0, maturity=date(2030, 12, 31), nominal=1e5),
            "nominal_implausible",
            {"spread": 12 / 1.02},
        ),
        (
            line("FR21", coupon=0.0, maturity=date(2030, 12, 31), modified_duration=1.0),
            "duration_differs",
            {"spread": 12 / 1.02},
        ),
        (line("FR11", modified_duration=2.0), "country_from_listing", {"spread": 0}),
        (line("XT09", -5.0), "asset_short", {"equity": 0}),
    ],
)
def test_a_doubtful_line_is_named_and_charged_as_stated(row, code, charges):
    found = closed(small(row))
    assert "line 0" in CATALOGUE.describe(next(item for item in found.notices if item.code == code))
    assert {name: found.market.charges[f"market.{name}"] for name in charges} == pytest.approx(charges)


@pytest.mark.parametrize(
    ("row", "stopped"),
    [
        (line("XTD1", 0.0), {"interest"}),
        (line("XTE2", -3.0), {"interest", "currency"}),
        (line("XTD9"), {"interest", "equity", "property", "spread", "concentration", "currency"}),
        (line("FR21"), {"interest", "spread"}),
        (line("FR11", country="FR"), {"interest"}),
        (line("FR21", floating=True, modified_duration=0.2), {"spread"}),
        (line("FR31", -10.0), {"equity"}),
    ],
)
def test_a_line_that_cannot_be_charged_stops_its_sub_modules(row, stopped):
    market, risks = market_of(small(row)), {f"market.{name}" for name in stopped}
    assert set(market.stopped) == risks
    assert len(market.charges) == 6 - len(risks)
    assert not risks & {*market.charges, *(figure.name.removeprefix("scr.") for figure in market.figures)}
    assert all("line 0" in CATALOGUE.describe(reason) for reason in market.stopped.values())


@pytest.mark.parametrize(
    ("lines", "equity", "told"),
    [
        ([line("FR31", None, weight=0.6), line("XT91", None, weight=0.4)], 120 * 0.39, None),
        ([line("FR31", 120.0), line("XT91", 79.0)], 120 * 200 / 199 * 0.39, None),
        ([line("XT91", None, weight=0.4)], 120 * 0.49, "fund_not_looked_through"),
        ([line("FR31", 6000.0), line("XT91", 4000.0)], 120 * 0.39, "fund_scaled"),
        ([line("FR31", None, weight=1.5)], 300 * 0.39, "fund_leveraged"),
        ([line("FR31", None, weight=1.5), line("XT72", None, weight=-0.5)], 300 * 0.39, None),
    ],
)
def test_look_through(lines, equity, told):
    found = closed(small(FUND, *({**one, "fund": "f1"} for one in lines)))
    assert found.market.charges["market.equity"] == pytest.approx(equity)
    assert [code for code in notices(found) if code.startswith("fund")] == [told] * bool(told)


def test_a_fund_of_funds_in_any_order_passes_on_its_currency():
    inner = line("LU41", None, name="Inner", fund="Fonds", weight=0.5, currency="USD")
    closing = small(line("US31", None, fund="Inner", weight=1.0), inner, line("XT91", 100.0, fund="Fonds"), FUND)
    assert [charge(closing, name) for name in ("equity", "property", "currency")] == pytest.approx([39, 25, 25])


@pytest.mark.parametrize(
    ("rows", "row", "column"),
    [
        ([line("FR31", fund="Nowhere")], 1, "fund"),
        ([FUND, FUND, line("FR31", fund="Fonds")], 3, "fund"),
        ([line("FR41", name="A", fund="B"), line("FR41", name="B", fund="A")], 1, "fund"),
        ([line("FR31"), line("FR31", None, weight=0.5)], 2, "value"),
    ],
)
def test_rows_that_contradict_one_another_are_placed(rows, row, column):
    (problem,) = market_problems(small(*rows))
    assert (problem.place.table, problem.place.row, problem.place.column) == ("assets", row, column)


def test_cash_goes_to_default_risk_once():
    closing = small(
        line("XT72", 70.0, issuer="Banque Été", rating="A"),
        line("XT72", -5.0, issuer="Overdraft"),
        FUND,
        line("XT72", 200.0, issuer="OTHER", fund="Fonds"),
    ).with_rows(
        "counterparties",
        [
            {"name": "banque ete", "kind": "bank", "exposure": 60.0},
            {"name": "Other", "kind": "bank", "exposure": 9.0},
            {"name": "Banque Été", "kind": "receivable", "exposure": 4.0},
        ],
    )
    merged = with_asset_counterparties(closing, read_counterparties(closing))
    assert [(one.name, one.kind, one.credit_step, one.exposure) for one in merged] == [
        ("Other", "bank", None, 9),
        ("Banque Été", "receivable", None, 4),
        ("Banque Été", "bank", 2, 70),
        ("Other", "bank", None, 200),
    ]
    market = market_of(closing)
    assert not any(market.charges.values())
    assert notices(undertaking_of(closing).computed)["banks_listed_twice"] == {"names": ("banque ete",)}
    assert notices(undertaking_of(closing).computed)["banks_in_both_tables"] == {"names": ("Other",)}


def test_the_list_is_read_again_only_when_it_or_the_date_changes():
    closing = small(line("FR31"))
    first = asset_list(closing)
    assert asset_list(closing.with_settings({"rules": "2027"})) is first
    assert asset_list(closing.with_settings({"valuation_date": DAY.replace(year=2027)})) is not first
    assert asset_list(closing.with_row("assets", {"cic": "FR31"}, {"value": 5.0})).portfolio.values.tolist() == [5]
