"""Expected values are worked by hand from the article that each test names, or published by insurers."""

import csv
from datetime import date
from math import sqrt

import pytest

from app.closing.run import run_closing
from tests.closings import closing_of, codes, figures, small_closing
from tests.reference import shared

FLAT = [{"maturity": 1.0, "rate": 0.0}]
MODULES = {"market": "R0010_market", "default": "R0020_default", "life": "R0030_life"}
MODULES |= {"health": "R0040_health", "non_life": "R0050_nonlife", "operational": "R0130_operational"}
MODULES |= {"intangibles": "R0070_intangible", "adjustment.provisions": "R0140_lac_tp"}
MODULES |= {"adjustment.deferred_taxes": "R0150_lac_dt"}


def entered(**charges):
    return [{"key": key.replace("__", "."), "value": float(value)} for key, value in charges.items()]


def published(name):
    with shared(f"outside/solvency_reports/{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("rules", "excess_of_loss", "sigma"), [("2019", False, 0.112), ("2027", False, 0.14), ("2027", True, 0.112)]
)
def test_article_117_premium_and_reserve_risk(rules, excess_of_loss, sigma):
    closing = small_closing(
        {"rules": rules},
        segments=[{"segment": "Liability", "lob": 8, "excess_of_loss": excess_of_loss}],
        premiums=[{"segment": "Liability", "last": 900.0, "next": 1000.0, "future_later": 50.0}],
        curve=FLAT,
    )
    premium, reserve = sigma * 1050, 0.11 * 293
    expected = 3 * sqrt(premium**2 + premium * reserve + reserve**2)
    assert figures(closing)["scr.non_life.premium_reserve"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("step", "expected"),
    [(2, 3 * sqrt(0.0005 * 0.9995)), (4, 5 * sqrt(0.012 * 0.988)), (5, 1), (None, 5 * sqrt(0.005 * 0.995))],
)
def test_article_200_on_one_bank_in_each_band(step, expected):
    bank = {"name": "Bank", "kind": "bank", "exposure": 1000.0} | ({"credit_step": step} if step else {})
    assert figures(small_closing(counterparties=[bank]))["scr.default.type1"] == pytest.approx(1000 * expected)


def test_rows_of_one_name_are_a_single_counterparty():
    bank = {"name": "Bank", "kind": "bank", "credit_step": 2, "exposure": 500.0}
    found = figures(small_closing(counterparties=[bank, bank | {"name": "BANK"}]))
    assert found["scr.default.type1"] == pytest.approx(3000 * sqrt(0.0005 * 0.9995))


@pytest.mark.parametrize(("market", "expected"), [(1000, 0.03 * 1000 + 0.03 * (1000 - 1.2 * 500)), (100, 0.3 * 100)])
def test_article_204_counts_growth_and_is_capped(market, expected):
    premiums = [{"segment": "Liability", "previous": 500.0, "last": 1000.0}]
    closing = small_closing(premiums=premiums, capital=entered(market=market, non_life=0))
    assert figures(closing)["scr.operational"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("rules", "shock", "linked"), [("2019", "down", 0.5), ("2019", "up", 0), ("2027", "down", 0.25)]
)
def test_article_164_correlation_of_interest_and_spread(rules, shock, linked):
    closing = small_closing(
        {"rules": rules, "interest_shock": shock}, capital=entered(market__interest=30, market__spread=40)
    )
    assert figures(closing)["scr.market"] == pytest.approx(sqrt(30**2 + 40**2 + 2 * linked * 30 * 40))


def test_an_entered_amount_replaces_the_computed_one_and_is_marked():
    closing = small_closing(capital=entered(non_life__premium_reserve=77))
    found = run_closing(closing).figures()
    assert (found["scr.non_life"].value, found["scr.non_life"].entered) == (pytest.approx(77), False)
    assert found["scr.non_life.premium_reserve"].entered
    assert "entered_charges" in codes(closing)


@pytest.mark.parametrize(
    ("scr", "floor", "expected"), [(100, 0, 0.103 * 293), (200, 0, 50), (40, 0, 18), (100, 70, 70)]
)
def test_article_248_corridor_and_floor(scr, floor, expected):
    charges = entered(non_life=scr, operational=0)
    closing = small_closing({"mcr_floor": float(floor)}, capital=charges, curve=FLAT)
    assert figures(closing)["mcr"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("lines", "day", "thousands"),
    [
        ([1], date(2026, 12, 31), 2700),
        ([1, 8], date(2026, 12, 31), 4000),
        ([1, 32], date(2026, 12, 31), 6700),
        ([1], date(2021, 12, 31), 2500),
    ],
)
def test_directive_article_129_absolute_floor(lines, day, thousands):
    closing = closing_of(
        {"unit": 1000.0, "valuation_date": day},
        segments=[{"segment": str(line), "lob": line} for line in lines],
        cashflows=[{"segment": str(line), "year": 1, "gross": 10.0} for line in lines],
    )
    assert figures(closing)["mcr"] == pytest.approx(thousands)


def test_published_scrs():
    """Each report rounds its modules and its totals to one unit."""
    reports = published("scr_s2501")
    assert len(reports) == 21
    for report in reports:
        amounts = {key: float(value or 0) for key, value in report.items() if key.startswith("R0")}
        charges = entered(**{risk: amounts[column] for risk, column in MODULES.items()})
        found = figures(small_closing(capital=charges))
        assert found["scr.basic"] == pytest.approx(amounts["R0100_bscr"], abs=2), report["case"]
        assert found["scr.total"] == pytest.approx(amounts["R0220_scr"], abs=3), report["case"]


def test_published_mcrs():
    """The rows of S.28.01 follow lines 1 to 12, then 25 to 28."""
    reports, lines = published("mcr_s28"), published("mcr_s28_nonlife_lines")
    numbers = dict(zip((f"R{row:04}" for row in range(20, 180, 10)), (*range(1, 13), *range(25, 29)), strict=True))
    assert len(reports) == 23
    for report in reports:
        amounts = {key[:5]: float(value or 0) for key, value in report.items() if key.startswith("R0")}
        own = {numbers[row["row"]]: row for row in lines if row["case"] == report["case"]}
        provisions = {line: float(row["net_best_estimate"] or 0) for line, row in own.items()}
        provisions |= {30: amounts["R0210"] + amounts["R0220"], 31: amounts["R0230"], 32: amounts["R0240"]}
        settings = {"future_discretionary_benefits": amounts["R0220"], "capital_at_risk": amounts["R0250"]}
        closing = closing_of(
            {**settings, "mcr_floor": amounts["R0350"], "unit": 1.0},
            segments=[{"segment": str(line), "lob": line} for line in provisions],
            cashflows=[{"segment": str(line), "year": 1, "gross": amount} for line, amount in provisions.items()],
            premiums=[
                {"segment": str(n), "written": max(float(row["net_written_premium"] or 0), 0)} for n, row in own.items()
            ],
            capital=entered(non_life=amounts["R0310"], life=0, health=0, operational=0),
            curve=FLAT,
        )
        found = figures(closing)
        assert found["mcr.linear"] == pytest.approx(amounts["R0300"], abs=2), report["case"]
        assert not amounts["R0350"] or found["mcr"] == pytest.approx(amounts["R0400"], abs=2), report["case"]
