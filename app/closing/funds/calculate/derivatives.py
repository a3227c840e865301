"""A fund's derivatives, as positions in their underlyings and in cash that together keep their market value."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from app.closing.funds.calculate.lines import ESTIMATED, foreign
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import UNRATED_STEP
from app.closing.investments.inputs.treatment import Treated
from app.engine.capital.market.bonds import Debt
from app.engine.capital.market.funds import Exposure, counted_shares, hedge_share
from app.engine.capital.market.issuers import Standing
from app.engine.capital.market.portfolio import UNRATED, Holding
from app.model.parsing import fold

_UNDERLYINGS = {
    **dict.fromkeys(("A1", "B1", "C1", "B4", "C4"), "equity"),
    **dict.fromkeys(("A2", "B2", "C2", "B6", "C6", "D1", "E1"), "interest"),
    **dict.fromkeys(("A3", "B3", "C3", "D2", "D3", "E2"), "currency"),
    **dict.fromkeys(("A5", "B5", "C5"), "commodity"),
    **dict.fromkeys(("F1", "F2", "F3", "F4", "F9"), "credit"),
}
_BY_UNDERLYING_CIC = {"1": "interest", "2": "credit", "3": "equity", "4": "equity"}
_OPTIONS, _OVER_THE_COUNTER = ("B", "C"), ("D", "E", "F")
_LEGS_CANCEL = 0.1  # the sum of forwards that are given leg by leg is at most this share of their sizes
_DAYS_IN_A_YEAR = 365.25


class Derivative(NamedTuple):
    line: dict[str, Any]
    value: float
    exposure: float | None
    currency: str

    @property
    def category(self) -> str:
        return codes.split_cic(self.line["cic"])[1]

    @property
    def underlying(self) -> str:
        given = codes.split_cic(self.line.get("underlying_cic", ""))[1]
        return _UNDERLYINGS.get(self.category) or _BY_UNDERLYING_CIC.get(given[:1], "")

    @property
    def is_linear(self) -> bool:
        """Only then does its exposure give its loss under a large shock. Article 179 is not applied."""
        return not self.category.startswith(_OPTIONS) and self.underlying != "credit"


class Positions(NamedTuple):
    by_derivative: list[list[Treated]]
    hedges: bool  # whether some of them lower the fund's risk


def positions(
    derivatives: Sequence[Derivative], assets: Sequence[Holding], currency: str, day: date, with_hedges: bool
) -> Positions:
    """`assets` are the fund's other holdings, and `currency` its own."""
    forwards = [one for one in derivatives if one.underlying == "currency" and one.is_linear]
    currencies = {one.currency for one in forwards}
    in_legs = len(currencies) > 1 and abs(sum(one.value for one in forwards)) <= _LEGS_CANCEL * sum(
        abs(one.value) for one in forwards
    )
    found: list[list[Exposure] | None] = []
    for one in derivatives:
        is_leg = in_legs and one.exposure is None and one.underlying == "currency"
        share = hedge_share(_years(one, day), one.line.get("rolled", True)) if with_hedges and one.is_linear else 0.0
        found.append(_exposures(one._replace(exposure=one.value) if is_leg else one, currencies, currency, day, share))
    every = [exposure for own in found for exposure in own or ()]
    counted = counted_shares(every, assets)
    shares, owed = iter(counted), _owed_by_counterparty(derivatives)
    by_derivative = []
    for index, (one, own) in enumerate(zip(derivatives, found, strict=True)):
        holdings = [each.holding._replace(value=each.holding.value * next(shares)) for each in own or ()]
        legs = [Treated(each, "derivative", (), ()) for each in holdings] if own else list(_unvalued(one))
        if own is None or not one.is_linear:
            legs[0] = legs[0]._replace(remarks=(ESTIMATED,))
        if index in owed and own:
            bank = Holding(owed[index], step=_step(one), standing=Standing("bank"))
            legs.append(Treated(bank, "bank", (), ()))
            legs.append(Treated(Holding(-owed[index]), "offset", (), ()))
        cash = one.value - sum(leg.holding.value for leg in legs)
        side = currency if one.underlying == "currency" else one.currency
        by_derivative.append(
            [*legs, *([Treated(Holding(cash, currency=foreign(side)), "offset", (), ())] if cash else [])]
        )
    sold = (
        one.size < 0 and one.share and share and one.risk != ("currency", "")
        for one, share in zip(every, counted, strict=True)
    )
    return Positions(by_derivative, any(sold))


def _exposures(one: Derivative, forwards: set[str], of_fund: str, day: date, share: float) -> list[Exposure] | None:
    """None where the file does not give enough, and where all that can be lost is the price that was paid."""
    amount, currency, underlying = one.exposure, foreign(one.currency), one.underlying
    is_bought = one.value >= 0 if one.category.startswith(_OPTIONS) else underlying == "credit" and (amount or 0) < 0
    if amount is None or is_bought:
        return None
    if underlying in ("equity", "commodity"):
        kind = "type1" if underlying == "equity" and _is_developed(one) else "type2"
        holding = Holding(amount, currency=currency, equity=kind)
        return [Exposure(("equity", kind), holding, share if underlying == "equity" else 0.0)]
    if underlying == "interest" and (duration := one.line.get("modified_duration")) is not None:
        # A sale may be marked on the exposure, on the duration, or on both.
        holding = Holding(
            -abs(amount) if duration < 0 else amount, currency=currency, debt=Debt(duration=abs(duration))
        )
        return [Exposure(("interest", currency), holding, share)]
    if underlying == "credit" and (years := abs(one.line.get("spread_duration", 0.0)) or _years(one, day)):
        debt = Debt(duration=0.0, spread_duration=years)
        return [Exposure(("spread", ""), Holding(amount, currency=currency, credit="bond", debt=debt), share)]
    if underlying != "currency":
        return None
    other = codes.currency_code(one.line.get("underlying_currency", of_fund))
    if other == one.currency or other in forwards:  # its other leg is then a line of its own
        other = of_fund
    if other == one.currency and len(forwards) < 2:
        return None
    legs = {one.currency: amount} | ({} if other == one.currency else {other: -amount})
    return [
        Exposure(("currency", foreign(code)), Holding(size, currency=foreign(code)), share)
        for code, size in legs.items()
        if code != of_fund or foreign(code) or len(legs) == 1
    ]


def _unvalued(one: Derivative) -> Iterator[Treated]:
    """What was paid for an option or for protection is lost whole. Anything else is a type 2 equity for its size."""
    currency = foreign(one.currency)
    is_option = one.category.startswith(_OPTIONS) and one.value >= 0
    if is_option or (one.underlying == "credit" and (one.exposure or 0) < 0):
        yield Treated(Holding(max(one.value, 0.0), "", currency, "type2", "lost"), "hedge", (), ())
    else:
        size = max(abs(one.exposure or 0.0), abs(one.value))
        side = "" if one.underlying == "currency" else currency
        yield Treated(Holding(size, "", side, "type2"), "type2", (), ())


def _owed_by_counterparty(derivatives: Sequence[Derivative]) -> dict[int, float]:
    """The net value of the contracts with each bank, where it is positive, by the position of the first of them."""
    first: dict[str, int] = {}
    owed: dict[int, float] = {}
    for index, one in enumerate(derivatives):
        if one.category.startswith(_OVER_THE_COUNTER) and one.is_linear:
            position = first.setdefault(fold(one.line.get("issuer", "")), index)
            owed[position] = owed.get(position, 0.0) + one.value
    return {position: amount for position, amount in owed.items() if amount > 0}


def _is_developed(one: Derivative) -> bool:
    listings = (codes.split_cic(one.line.get(key, ""))[0] for key in ("underlying_cic", "cic"))
    listing = next((code for code in listings if code and not code.startswith("X")), "")
    return codes.is_developed_market(listing)


def _step(one: Derivative) -> int:
    step: int = one.line.get("credit_step", UNRATED_STEP)
    return UNRATED if step == UNRATED_STEP else step


def _years(one: Derivative, day: date) -> float | None:
    return max((one.line["maturity"] - day).days / _DAYS_IN_A_YEAR, 0.0) if "maturity" in one.line else None
