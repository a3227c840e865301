"""One year of investment. Each class keeps today's lines and maturities, and only its size changes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.capital.market.bonds import PricedBonds
from app.engine.capital.market.portfolio import AssetPortfolio
from app.engine.curves.curve import Curve

CLASSES = ("bonds", "equities", "property", "cash")
# A bond that is about to be repaid can show any spread at all, and could not be bought again at that one.
EARNED_SPREADS = (-0.02, 0.1)


@dataclass(frozen=True)
class Moves:
    """Of the markets, at the end of a year."""

    expected: Curve  # the forward rates of the year before
    curve: Curve
    spreads: float = 0.0
    equities: float = 0.0  # falls
    property: float = 0.0
    defaults: float = 0.0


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

    def income(self, values: Amounts, rate: float, returns: Mapping[str, float], on_credit: float) -> float:
        """A class without a return earns the risk-free `rate`, and bonds their spread. `on_credit` is added to it."""
        spreads = np.clip(self.bonds.spreads, *EARNED_SPREADS) + on_credit * self._traits[0]
        income = float((values * spreads)[self.classes["bonds"]].sum())
        return income + sum(returns.get(name, rate) * float(values[one].sum()) for name, one in self.classes.items())

    def rebalanced(self, values: Amounts, total: float, mix: Mapping[str, float]) -> Amounts:
        """With `total` in the classes."""
        result, today = values.copy(), self.portfolio.values
        for name, members in self.classes.items():
            result[members] = today[members] * ratio(total * mix[name], today[members].sum())
        return result

    def after(self, values: Amounts, moves: Moves) -> Amounts:
        credit, equities, buildings = self._traits
        on_rates = ratio(self.bonds.revalued(moves.curve), self.bonds.revalued(moves.expected))
        on_credit = np.exp(-moves.spreads * np.nan_to_num(self.bonds.spread_durations)) * (1 - moves.defaults)
        kept = np.where(credit, on_credit, 1.0) * (1 - moves.equities * equities) * (1 - moves.property * buildings)
        return np.asarray(values * on_rates * kept)


def forward_curve(curve: Curve, years: int, maturities: Amounts) -> Curve:
    """The curve that this one foresees in so many years."""
    return Curve(maturities, (curve.discount(years + maturities) / curve.discount(years)) ** (-1 / maturities) - 1)
