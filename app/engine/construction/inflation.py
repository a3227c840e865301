"""Stochastic inflation. The factors already hold the expected inflation, so only departures from it count (IV.4)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from app.engine.arrays import Amounts, ratio
from app.engine.reserving.draws import Random

_MOST_GENERATED = 20_000  # more simulations than this go through the scenarios again


@dataclass(frozen=True)
class Generator:
    """Each year's rate departs from the expected one by a share of last year's departure, plus a normal shock."""

    volatility: float
    persistence: float

    def rates(self, random: Random, count: int, years: int) -> Amounts:
        departures = self.volatility * random.standard_normal((years, min(count, _MOST_GENERATED)))
        for year in range(1, years):
            departures[year] += self.persistence * departures[year - 1]
        return np.asarray(np.expm1(departures))


@dataclass(frozen=True)
class ImportedPaths:
    """Yearly rates from any other source."""

    by_scenario: tuple[tuple[float, ...], ...]

    def rates(self, random: Random, count: int, years: int) -> Amounts:
        """After their last year, prices depart no further. They are shuffled, since a file may come sorted."""
        given = random.permutation(np.array(self.by_scenario)).T[:years, :count]
        return np.pad(given, ((0, years - len(given)), (0, 0)))


class Source(Protocol):
    def rates(self, random: Random, count: int, years: int) -> Amounts:
        """Years by at most `count` scenarios."""


@dataclass(frozen=True)
class Inflation:
    source: Source
    whole_path: bool = False  # the one-year view bears every future year's departure, as in the paper


def relative_prices(rates: Amounts) -> Amounts:
    """Years by scenarios: the mid-year price level over its mean across the scenarios."""
    levels = np.cumprod(1 + rates, axis=0) / np.sqrt(1 + rates)
    return np.asarray(levels / levels.mean(axis=1, keepdims=True))


def seen_in_a_year(prices: Amounts) -> Amounts:
    """What is expected of each later year once the first is known, by least squares on the first."""
    first = prices[0] - 1
    return np.asarray(1 + np.outer(ratio((prices - 1) @ first, first @ first), first))


def price_departures(inflation: Inflation, random: Random, count: int, years: int) -> tuple[Amounts, Amounts]:
    """To ultimate, and as seen in a year."""
    prices = relative_prices(inflation.source.rates(random, count, years))
    return prices - 1, (prices if inflation.whole_path else seen_in_a_year(prices)) - 1
