"""Looking through a fund (Article 84): her share of its lines, and the positions that its derivatives amount to."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from app.engine.capital.market.bonds import Debt
from app.engine.capital.market.portfolio import Holding

# A fund's lines within this much of its value differ by rounding, or by its own small debts.
ROUNDING = 0.01
SEVERAL_CURRENCIES = "XXX"  # the code of ISO 4217 for no particular currency

Risk = tuple[str, str]  # a sub-module, with the type of equity or the currency


class Spread(NamedTuple):
    per_weight: float  # what a weight of 1 is worth to the undertaking
    rest: float  # the part of the holding that the lines leave out


def spread_holding(held: float, weights: float) -> Spread:
    """`weights` is their sum. Beyond the whole, the fund borrows, and all its lines are charged."""
    if abs(weights - 1) <= ROUNDING:
        return Spread(held / weights, 0.0)
    return Spread(held, held * max(1 - weights, 0.0))


def hedge_share(years: float | None, is_rolled: bool) -> float:
    """Article 209(2) and (3): a hedge that ends within a year counts for the time that it runs, unless renewed."""
    return 1.0 if is_rolled else min(max(years or 0.0, 0.0), 1.0)


class Exposure(NamedTuple):
    """The position in its underlying that a derivative amounts to. A sale has a negative value."""

    risk: Risk
    holding: Holding
    share: float  # of its effect that counts, as far as it hedges

    @property
    def size(self) -> float:
        return _size(self.holding, self.risk)


def _size(holding: Holding, risk: Risk) -> float:
    if risk[0] == "interest":
        debt = holding.debt or Debt()
        return holding.value * next((one for one in (debt.duration, debt.years) if one == one), 0.0)
    return holding.value


def _risks(holding: Holding) -> Iterator[Risk]:
    if holding.follows_equities:
        yield "equity", holding.equity
    if holding.debt:
        yield "interest", holding.currency
    if holding.currency:
        yield "currency", holding.currency


def counted_shares(exposures: Sequence[Exposure], assets: Sequence[Holding]) -> list[float]:
    """The share of each exposure that is counted, given the other `assets` of the same fund.

    Sales hedge what the fund holds in the same risk, up to its amount. Beyond it, they are positions of their own:
    those on rates and currencies can lose, and count whole. A fall in prices is the only shock on equities, so a net
    sale of them earns nothing.
    """
    held = dict.fromkeys((one.risk for one in exposures), 0.0)
    sold = dict(held)
    for holding in assets:
        for risk in held.keys() & _risks(holding):
            held[risk] += _size(holding, risk)
    for one in exposures:
        (held if one.size > 0 else sold)[one.risk] += abs(one.size)

    def share(one: Exposure) -> float:
        if one.size >= 0 or one.risk == ("currency", ""):
            return 1.0
        hedging = min(max(held[one.risk], 0.0) / sold[one.risk], 1.0)
        return hedging * one.share + (0.0 if one.risk[0] == "equity" else 1 - hedging)

    return [share(one) for one in exposures]


def stated_holdings(losses: Mapping[str, float], with_gains: bool) -> Iterator[Holding]:
    """Holdings of no value that bring a manager's losses, by shock, into the sub-modules.

    The manager names no currency, and does not say what a gain on spreads or currencies hedges: none is counted.
    """

    def worst(*shocks: str) -> float:
        return max(0.0, *(losses.get(shock, 0.0) for shock in shocks))

    def signed(shock: str) -> float:
        return losses.get(shock, 0.0) if with_gains else worst(shock)

    none = Holding(0.0)
    for holding, shock, loss in (
        (none._replace(debt=Debt(duration=0.0)), "up", signed("rates_up")),
        (none._replace(debt=Debt(duration=0.0)), "down", signed("rates_down")),
        (none._replace(equity="type1"), "equity", signed("type1")),
        (none._replace(equity="type2"), "equity", signed("type2")),
        (none._replace(is_property=True), "property", worst("property")),
        (none._replace(credit="bond"), "spread", worst("spread") + worst("credit_up", "credit_down")),
        (none._replace(credit="securitisation"), "spread", worst("structured")),
        (none._replace(currency=SEVERAL_CURRENCIES), "currency", worst("currency_up", "currency_down")),
    ):
        if loss:
            yield holding._replace(stated=(shock, loss))
