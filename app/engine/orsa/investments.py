"""One year of investment. Each class keeps today's lines and maturities, and only its size changes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.capital.market.bonds import PricedBonds
from app.engine.capital.market.portfolio import AssetPortfolio
from app.engine.curves.curve import Curve
from app.engine.orsa.shocks import Shocks

CLASSES = ("bonds", "equities", "property", "cash")
# A bond that is about to be repaid can show any spread at all, and could not be bought again at that one.
EARNED_SPREADS = (-0.02, 0.1)


@dataclass(frozen=True)
class Moves:
    """Of the markets, at the end of a year. Each may start with an axis of paths."""

    on_rates: Amounts  # by line: its value on the new curve, over that on the forward rates of the year before
    spreads: Amounts
    equities: Amounts  # falls
    property: Amounts
    defaults: Amounts

    @classmethod
    def of(cls, on_rates: Amounts, shocks: Shocks, year: int) -> "Moves":
        falls = (one[..., year - 1, None] for one in (shocks.equities, shocks.property, shocks.defaults))
        return cls(on_rates, (shocks.widening(year) - shocks.widening(year - 1))[..., None], *falls)


@dataclass(frozen=True, eq=False)
class Investments:
    """Today's holdings. Those in no class, such as participations and the head office, earn nothing and are kept."""

    portfolio: AssetPortfolio
    bonds: PricedBonds
    classes: Mapping[str, Mask]

    @cached_property
    def traded(self) -> Mask:
        return np.asarray(np.any(list(self.classes.values()), axis=0))

    @cached_property
    def mix(self) -> dict[str, float]:
        values = self.portfolio.values
        total = values[self.traded].sum()
        return {name: float(ratio(values[members].sum(), total)) for name, members in self.classes.items()}

    @cached_property
    def _traits(self) -> tuple[Mask, Mask, Mask]:
        """Which lines bear spread risk, equity risk and property risk."""
        holdings = self.portfolio.holdings
        traits = [(one.bears_spread_risk, one.follows_equities, one.is_property) for one in holdings]
        credit, equities, buildings = np.array(traits, dtype=bool).reshape(-1, 3).T
        return credit, equities, buildings

    def bears(self, kind: str) -> bool:
        members = dict(zip(("spreads", "equities", "property"), self._traits, strict=True))[kind]
        return bool(self.portfolio.values[members].any())

    @property
    def spread_exposure(self) -> float:
        """What today's bonds lose for each unit of widening."""
        return float(self.portfolio.values @ (self._traits[0] * np.nan_to_num(self.bonds.spread_durations)))

    @cached_property
    def counterpart(self) -> str:
        """The class that pays for what the board buys, and takes what it sells."""
        return "bonds" if self.mix["bonds"] else "cash"

    def income(self, values: Amounts, rate: Amounts, returns: Mapping[str, float], on_credit: Amounts) -> Amounts:
        """A class without a return earns the risk-free `rate`, and bonds their spread. `on_credit` is added to it."""
        spreads = np.clip(self.bonds.spreads, *EARNED_SPREADS) + on_credit[..., None] * self._traits[0]
        income = (values * spreads)[..., self.classes["bonds"]].sum(axis=-1)
        for name, members in self.classes.items():
            income = income + returns.get(name, rate) * values[..., members].sum(axis=-1)
        return np.asarray(income)

    def shifted(self, mix: Mapping[str, float], shocks: Shocks, year: int) -> dict[str, Amounts]:
        """The planned mix after the board's decisions. No class falls below nothing."""
        found = {name: np.asarray(share) for name, share in mix.items()}
        for name, points in (("property", shocks.property_share), ("equities", shocks.equity_share)):
            bought = np.clip(points[..., year - 1], -found[name], found[self.counterpart])
            found[name], found[self.counterpart] = found[name] + bought, found[self.counterpart] - bought
        return found

    def rebalanced(self, values: Amounts, total: Amounts, mix: Mapping[str, Amounts]) -> Amounts:
        """With `total` in the classes."""
        result, today = values.copy(), self.portfolio.values
        for name, members in self.classes.items():
            result[..., members] = today[members] * ratio(total * mix[name], today[members].sum())[..., None]
        return result

    def after(self, values: Amounts, moves: Moves) -> Amounts:
        credit, equities, buildings = self._traits
        on_credit = np.exp(-moves.spreads * np.nan_to_num(self.bonds.spread_durations)) * (1 - moves.defaults)
        kept = np.where(credit, on_credit, 1.0) * (1 - moves.equities * equities) * (1 - moves.property * buildings)
        return np.asarray(values * moves.on_rates * kept)


def forward_curve(curve: Curve, years: int, maturities: Amounts) -> Curve:
    """The curve that this one foresees in so many years."""
    return Curve(maturities, (curve.discount(years + maturities) / curve.discount(years)) ** (-1 / maturities) - 1)
