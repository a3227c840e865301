"""The currency of a line (Article 188), and interest rate risk currency by currency (Article 165)."""

import pytest

from app.closing.investments.exhibits import market_exhibits
from tests.market_closings import line, market_of, notices, results_of, small

approx = pytest.approx


@pytest.mark.parametrize(
    ("row", "shocked", "told"),
    [
        (line("US31"), "USD", "currency_from_country"),
        (line("DK31"), "DKK", "currency_from_country"),
        (line("XV31", code="CH0000000001"), "CHF", "currency_from_country"),
        (line("XL31", country="Royaume-Uni"), "GBP", "currency_from_country"),
        (line("XT91", country="CH"), "CHF", "currency_from_country"),
        (line("FR31", country="US"), None, None),
        (line("BG31"), None, None),  # in the euro area since 2026
        (line("GB31", currency="USD"), "USD", None),
        (line("GB31", currency="GBX"), "GBP", None),
        (line("US31", currency="$"), "USD", None),
        (line("US31", currency="EUR"), None, "euro_on_foreign_listing"),
        (line("US21", modified_duration=1.0), None, "currency_missing"),
        (line("LU11", modified_duration=1.0, country="US"), None, "currency_missing"),
        (line("GB21", modified_duration=1.0, currency="euro"), None, None),
        (line("FR31", currency="EUE"), "EUE", "currency_unknown"),
        (line("FR31", currency="FRF"), "FRF", "currency_unknown"),
    ],
)
def test_the_currency_of_a_line(row, shocked, told):
    market = market_of(small(row))
    assert list(market.risk.currency.shocks) == [shocked] * bool(shocked)
    about = [code for code, details in notices(market).items() if details.get("where") == ("assets", "1", "currency")]
    assert about == [told] * bool(told)


def test_an_equity_follows_its_listing_and_a_bond_its_fund():
    held = [line(cic, fund="F", modified_duration=1.0) for cic in ("JP31", "FR31", "FR21")]
    shocks = market_of(small(line("LU44", 300.0, name="F", currency="USD"), *held)).risk.currency.shocks
    assert {code: one.loss for code, one in shocks.items()} == approx({"JPY": 25, "USD": 25})


def test_a_funds_mistyped_currency_is_named_on_its_lines():
    closing = small(line("LU42", name="F", currency="EUT"), line("FR21", fund="F", modified_duration=1.0))
    assert notices(market_of(closing))["currency_unknown"]["names"] == ("F › line 1",)


def zero_coupon(nominal, currency):
    """Ten years, at 3 %."""
    return line("LU21", nominal / 1.03**10, currency=currency, modified_duration=10 / 1.03)


UP, DOWN = (1.03**-10 - (1 + 0.03 * shock) ** -10 for shock in (1.42, 0.69))


@pytest.mark.parametrize(
    ("bonds", "up", "down"),
    [
        ({"EUR": 1000}, 0, 0),
        ({"USD": 1000}, 1000 * UP, -1000 * DOWN),
        ({"EUR": 400, "USD": 100, "DKK": 100}, 200 * UP, -600 * DOWN),
        ({"EUR": 1500, "USD": 100}, 600 * UP, 600 * DOWN),
    ],
)
def test_a_gain_in_one_currency_offsets_no_loss_in_another(bonds, up, down):
    """Against 1,000 that is owed in euros in ten years."""
    closing = small(*(zero_coupon(amount, code) for code, amount in bonds.items()), flows={10: 1000.0}, rate=0.03)
    valuation = results_of(closing)
    found = [valuation.figures[f"scr.market.interest{part}"].value for part in (".up", ".down", "")]
    assert found == approx([up, down, max(up, down)], abs=1e-6)
    table = market_exhibits(valuation.assessment.market, "")[0]
    assert len(table.rows) == (4 if list(bonds) == ["EUR"] else 4 + 2 * len({"EUR", *bonds}))
