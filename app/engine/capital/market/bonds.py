"""Bonds, loans and deposits: their cash flows, their spread over the curve, and their value on another curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask, ratio
from app.engine.curves.curve import Curve

# A price outside these multiples of the nominal means that the two are not in the same unit or currency.
PLAUSIBLE_PRICES = (0.05, 3.0)
_SPREADS = (-0.2, 1.0)  # a bond that is about to be repaid can show any yield at all
_NEWTON_STEPS = 50
_NEARLY = 0.01  # of a coupon period, for the leap days that a count in years gains or loses


class Debt(NamedTuple):
    """NaN is unknown. With `years` it is valued from its cash flows, and otherwise from its duration."""

    years: float = np.nan
    coupon: float = 0.0
    frequency: int = 1
    nominal: float = np.nan
    duration: float = np.nan  # modified
    spread_duration: float = np.nan
    floating: bool = False


@dataclass(frozen=True, eq=False)
class Bonds:
    """Arrays by holding, then the cash flows of all of them end to end, per unit of nominal."""

    values: Amounts
    prices: Amounts
    durations: Amounts  # where they alone describe the sensitivity to rates
    spread_durations: Amounts  # where they do not come from the cash flows
    owners: Indices
    times: Amounts
    flows: Amounts

    @classmethod
    def of(cls, debts: Sequence[Debt | None], values: Amounts) -> "Bonds":
        terms = np.array([debt or Debt() for debt in debts], dtype=float).reshape(-1, len(Debt._fields))
        years, coupon, frequency, nominal, duration, spread_duration, floating = terms.T
        dated = ~np.isnan(years)
        counts = np.where(dated, np.maximum(np.ceil(np.nan_to_num(years) * frequency - _NEARLY), 1), 0).astype(int)
        owners = np.repeat(np.arange(len(values)), counts)
        before_last = np.arange(len(owners)) - np.repeat(np.cumsum(counts) - counts, counts)
        times = np.maximum(years[owners] - before_last / frequency[owners], 1e-9)
        flows = (coupon / frequency)[owners] + (before_last == 0)

        # A floating rate is fixed until its next coupon only, but its spread runs to maturity.
        next_coupon = years - (counts - 1) / frequency
        until_reset = np.where(np.isnan(duration), next_coupon, duration)
        durations = np.where(floating == 1, until_reset, np.where(dated, np.nan, duration))
        spread_durations = np.where(np.isnan(spread_duration) & (floating == 0), durations, spread_duration)
        prices = ratio(values, nominal)
        prices[(prices < PLAUSIBLE_PRICES[0]) | (prices > PLAUSIBLE_PRICES[1])] = np.nan
        return cls(values, prices, durations, spread_durations, owners, times, flows)

    @property
    def dated(self) -> Mask:
        return np.asarray(np.bincount(self.owners, minlength=len(self.values)) > 0)

    def by_holding(self, by_flow: Amounts) -> Amounts:
        return np.asarray(np.bincount(self.owners, by_flow, minlength=len(self.values)), dtype=float)


class PricedBonds:
    """Each bond with the spread that gives its market value on a curve; without a nominal, with none."""

    def __init__(self, bonds: Bonds, curve: Curve) -> None:
        self.bonds, self.curve = bonds, curve
        growth = 1 + curve.spot(bonds.times)
        self.spreads = np.zeros(len(bonds.values))
        priced = bonds.dated & ~np.isnan(bonds.prices)
        for _step in range(_NEWTON_STEPS):
            self._worth, self._flow_durations = self._on(growth)
            gap = np.log(np.where(priced, ratio(self._worth, bonds.prices), 1))
            spreads = np.clip(self.spreads + ratio(gap, self._flow_durations), *_SPREADS)
            if np.abs(spreads - self.spreads).max(initial=0) < 1e-12:
                break
            self.spreads = spreads

        # A bond known by its modified duration is the zero-coupon bond that has it.
        self._by_duration = bonds.durations > 0
        durations = self._terms = bonds.durations[self._by_duration]
        for _step in range(6):
            self._terms = durations * (1 + curve.spot(self._terms))

    def _on(self, growth: Amounts) -> tuple[Amounts, Amounts]:
        bonds, with_spread = self.bonds, growth + self.spreads[self.bonds.owners]
        present = bonds.flows * with_spread**-bonds.times
        worth = bonds.by_holding(present)
        return worth, ratio(bonds.by_holding(present * bonds.times / with_spread), worth)

    @property
    def sensitive(self) -> Mask:
        return np.asarray(self.bonds.dated | ~np.isnan(self.bonds.durations))

    @property
    def longest(self) -> float:
        return float(max(self.bonds.times.max(initial=0), self._terms.max(initial=0)))

    @property
    def durations(self) -> Amounts:
        return self._or_from_flows(self.bonds.durations)

    @property
    def spread_durations(self) -> Amounts:
        return self._or_from_flows(self.bonds.spread_durations)

    def _or_from_flows(self, given: Amounts) -> Amounts:
        return np.where(np.isnan(given) & self.bonds.dated, self._flow_durations, given)

    def revalued(self, curve: Curve) -> Amounts:
        """The value of every holding on another curve, spreads being unchanged."""
        bonds = self.bonds
        worth, _durations = self._on(1 + curve.spot(bonds.times))
        change = np.where(bonds.dated & np.isnan(bonds.durations), ratio(worth, self._worth), 1.0)
        change[self._by_duration] = curve.discount(self._terms) / self.curve.discount(self._terms)
        return np.asarray(bonds.values * change)
