"""The assets once funds are looked through, and the effect of a shock on them."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.engine.arrays import Amounts, Mask
from app.engine.capital.market.bonds import Bonds, Debt
from app.engine.capital.market.issuers import Standing

UNRATED = -1


class Holding(NamedTuple):
    value: float
    name: str = ""  # the single name of Article 182; empty for what Article 184(2) leaves out
    currency: str = ""  # empty for the undertaking's own
    equity: str = ""  # type1, type2, infrastructure or infrastructure_corporate
    status: str = "standard"  # of an equity: standard, strategic, long_term, or lost where all of it is charged
    is_property: bool = False
    credit: str = ""  # bond, covered, sovereign, regional, exempt or securitisation
    step: int = UNRATED
    debt: Debt | None = None
    standing: Standing | None = None  # of a bank or an insurer
    stated: tuple[str, float] | None = None  # a shock, and the loss under it that a fund's manager computed

    @property
    def bears_spread_risk(self) -> bool:
        return self.credit not in ("", "exempt")

    @property
    def follows_equities(self) -> bool:
        return bool(self.equity) and self.status != "lost"


@dataclass(frozen=True, eq=False)
class AssetPortfolio:
    """Holds what no curve and no rule set changes, so that it is worked out once."""

    holdings: Sequence[Holding]

    @cached_property
    def values(self) -> Amounts:
        return np.array([holding.value for holding in self.holdings], dtype=float)

    @cached_property
    def bonds(self) -> Bonds:
        return Bonds.of([holding.debt for holding in self.holdings], self.values)

    @cached_property
    def concentrations(self) -> list[Any]:
        """Kept for `Rules.reusing`: most sensitivities and most changes of rules leave them as they are."""
        return []

    def stated(self, shock: str) -> Amounts:
        """By holding: the losses that are given, and not computed."""
        losses = np.zeros(len(self.holdings))
        for position, (own, loss) in self._stated.items():
            losses[position] = loss if own == shock else 0.0
        return losses

    @cached_property
    def _stated(self) -> dict[int, tuple[str, float]]:
        return {position: one.stated for position, one in enumerate(self.holdings) if one.stated}

    @cached_property
    def _groups(self) -> dict[tuple[str, ...], dict[tuple[Any, ...], NDArray[np.intp]]]:
        return {}

    def grouped(self, *traits: str) -> dict[tuple[Any, ...], NDArray[np.intp]]:
        """The positions of the holdings that share these traits."""
        if traits not in self._groups:
            found: dict[tuple[Any, ...], list[int]] = {}
            columns = [Holding._fields.index(trait) for trait in traits]
            for position, holding in enumerate(self.holdings):
                found.setdefault(tuple([holding[column] for column in columns]), []).append(position)
            self._groups[traits] = {key: np.array(positions) for key, positions in found.items()}
        return self._groups[traits]


@dataclass(frozen=True)
class Shocked:
    """One row of template S.26.01."""

    assets: float
    assets_after: float
    liabilities: float = 0.0
    liabilities_after: float = 0.0

    @classmethod
    def losing(cls, values: Amounts, losses: Amounts) -> "Shocked":
        return cls(float(values.sum()), float(values.sum() - losses.sum()))

    @classmethod
    def together(cls, parts: Iterable["Shocked"]) -> "Shocked":
        return cls(*map(sum, zip(*map(astuple, parts), strict=True)))

    @property
    def loss(self) -> float:
        """Negative for a gain."""
        return (self.assets - self.assets_after) + (self.liabilities_after - self.liabilities)


@dataclass(frozen=True, eq=False)
class SubModule:
    charge: float
    exposed: Mask  # by holding
    losses: Amounts  # by holding, before any diversification
    shocks: dict[str, Shocked]
