"""What every chunk of a simulation shares: the steps of each year, and how increments become payments."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from app.engine.arrays import Amounts, Indices, ratio
from app.engine.curves.curve import Curve, Discounting
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import MOST_SIMULATIONS, STOCHASTIC_MODELS, Sampling
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.draws import BLOCK, Selection, Singles, product, selection
from app.engine.reserving.lognormal_paths import lognormal_draws
from app.engine.reserving.paths import Date, Paths, mack_bootstrap, poisson_bootstrap, posterior_predictive
from app.engine.reserving.result import Reserving
from app.engine.reserving.selection import by_model, remaining_pattern

FEWEST_SIMULATIONS = 10
MOST_PATH_YEARS = 40_000_000  # 12 bytes each
MOST_CELLS = 5_000_000_000  # a few minutes on one core
_CHUNK_CELLS = 1 << 16  # an array of origins by simulations then stays in the processor's cache
_STARTS = {
    "chain_ladder": mack_bootstrap,
    "odp": poisson_bootstrap,
    "lognormal": lognormal_draws,
    "bayesian": posterior_predictive,
}
_Move = tuple[Selection, Selection, Amounts]  # origins, their steps, and the prices of their increments


class Plan:
    def __init__(self, reserving: Reserving, sampling: Sampling, discounting: Discounting | None) -> None:
        choices = replace(reserving.choices, blends=())
        self.notices: list[Notice] = []
        if choices.model not in STOCHASTIC_MODELS:
            choices = replace(choices, model="chain_ladder")
            self.notices.append(ReservingCode.chain_ladder_simulated())
        plain = choices == reserving.choices and not choices.ultimates
        self.own = own = reserving if plain else by_model(reserving.triangle, choices, reserving.incurred)
        if own.error is None:
            raise Refusal(ReservingCode.nothing_to_simulate())
        differs = not np.allclose(own.unselected, reserving.reserves, rtol=1e-12, atol=0)
        # The log-normal reserve leaves out the parameters' error, which raises the mean of its simulation.
        self.scaling = sampling.scaling or ("additive" if differs or choices.model == "lognormal" else "none")
        self.multipliers = self._multipliers(reserving, differs)

        triangle, periods = own.fit.triangle, len(own.fit.steps.growth)
        reached = triangle.reached(periods)
        self.years = max(len(reached) - 1, len(own.payments), len(reserving.payments))
        self.yearly, self.discounted = sampling.yearly, discounting is not None
        self._check(sampling, int(triangle.ahead(periods).sum()), periods)
        self.chunk = min(max(_CHUNK_CELLS // max(len(triangle.origins), periods) // BLOCK, 1), 32) * BLOCK
        self.discounting = replace(discounting or Discounting(Curve.flat(0), 0), years=self.years)
        self.discounting = self.discounting.at(reserving.payment_dates)
        self.start = _STARTS[choices.model](own.fit, sampling.process)

        prices = own.prices * self.multipliers[:, None]
        self.shares = None
        if own.incurred:
            by_year = own.triangle.by_year(remaining_pattern(own.triangle, own.developed, choices) * prices)
            self.shares = np.pad(by_year, ((0, 0), (0, self.years - by_year.shape[1])))
            prices = np.ones((len(prices), periods))
        self.prices, self.unpriced = prices, bool((prices == 1).all())
        self._reached = reached

    def _multipliers(self, reserving: Reserving, differs: bool) -> Amounts:
        ones = np.ones(len(reserving.reserves))
        if self.scaling == "none":
            self.notices += [ReservingCode.simulation_not_scaled()] if differs else []
            return ones
        self.notices.append(ReservingCode(f"simulation_{self.scaling}")())
        if self.scaling == "additive":
            return ones
        multipliers = ratio(reserving.reserves, self.own.unselected)
        if (shifted := (multipliers <= 0) & (reserving.reserves != self.own.unselected)).any():
            self.notices.append(ReservingCode.origins_only_shifted(origins=reserving.triangle.named(shifted)))
        return np.where(multipliers > 0, multipliers, 1)

    def _check(self, sampling: Sampling, cells: int, periods: int) -> None:
        # Reserving again costs about one draw for every fifty cells that it projects.
        work = cells + self.years * periods + self.years * cells // 50 + self.own.triangle.cumulative.size // 10
        most = min(MOST_SIMULATIONS, MOST_CELLS // work, MOST_PATH_YEARS // (self.years if self.yearly else 1))
        if not FEWEST_SIMULATIONS <= sampling.count <= most:
            raise Refusal(
                ReservingCode.simulations_out_of_range(count=sampling.count, fewest=FEWEST_SIMULATIONS, most=most)
            )

    @cached_property
    def calendar(self) -> list[tuple[list[_Move], Date]]:
        reached = self._reached[np.minimum(np.arange(self.years + 1), len(self._reached) - 1)]
        found = []
        for number, (before, after) in enumerate(pairwise(reached), start=1):
            rows = np.flatnonzero(after < self.prices.shape[1] - 1)
            date = Date(number, after, selection(rows), int(after.min()))
            found.append((list(self._moves(before.copy(), after)), date))
        return found

    def _moves(self, position: Indices, target: Indices) -> Iterator[_Move]:
        while len(rows := np.flatnonzero(position < target)):
            rows = np.sort(rows[np.unique(position[rows], return_index=True)[1]])
            yield selection(rows), selection(position[rows]), self.prices[rows, position[rows] + 1, None]
            position[rows] += 1

    @cached_property
    def _weights(self) -> Amounts:
        """Undiscounted and, where they are the payments, discounted to today."""
        if not self.discounted or self.shares is not None:
            return self.prices[None]
        years = self.own.triangle.payment_years(self.prices.shape[1])
        return np.stack([self.prices, self.prices * self.discounting.factors[years]])

    def run_off(self, paths: Paths, payments: Singles, reserves: Singles, best_estimates: Singles) -> Amounts:
        """Fills in the years, if they are wanted, and gives what each origin pays in all."""
        by_origin = paths.to_ultimate() if not self.yearly and self.unpriced else None
        if by_origin is None:
            by_origin = self._year_by_year(paths, payments, reserves, best_estimates)
        if self.shares is not None:
            by_origin = (by_origin + self._case_reserves) * self.shares.sum(axis=1, keepdims=True)
        return by_origin

    @cached_property
    def _case_reserves(self) -> Amounts:
        return (self.own.fit.triangle.latest - self.own.triangle.latest)[:, None]

    def _year_by_year(self, paths: Paths, payments: Singles, reserves: Singles, best_estimates: Singles) -> Amounts:
        by_origin, paid_before, size = np.zeros_like(paths.cumulative), np.zeros(paths.size), payments.shape[1]
        for year, (moves, date) in enumerate(self.calendar):
            paid = np.zeros(paths.size)
            for rows, steps, prices in moves:
                increments = paths.advance(rows, steps, self.yearly)
                increments = increments if self.unpriced else increments * prices
                by_origin[rows] += increments
                if self.yearly:
                    paid += increments.sum(axis=0)
            if not self.yearly:
                continue
            outlook = self.outlook(paths, date)
            if self.shares is None:
                remaining = np.einsum("kis,is->ks", *outlook) if outlook else np.zeros((2, paths.size))
            else:
                # Payments catch up with the paid pattern's share of the reserve, as it is then estimated.
                estimates = by_origin + self._case_reserves
                if outlook:
                    estimates[date.rows] += outlook[0][0] * outlook[1]
                past, later = np.split(self.shares, [year + 1], axis=1)
                weights = [past.sum(axis=1), later.sum(axis=1), later @ self.discounting.factors[year + 1 :]]
                to_date, *values = product(np.array(weights), estimates)
                paid, paid_before, remaining = to_date - paid_before, to_date, np.array(values)
            payments[year] = paid[:size]
            if year + 1 < self.years:
                reserves[year + 1] = remaining[0, :size]
                if self.discounted:
                    best_estimates[year + 1] = remaining[1, :size] / self.discounting.year_ends[year + 1]
        reserves[:1], best_estimates[:1] = 0, 0
        return by_origin

    def outlook(self, paths: Paths, date: Date) -> tuple[Amounts, Amounts] | None:
        periods = self.prices.shape[1]
        if date.first == periods - 1:
            return None
        ahead = np.arange(date.first, periods) > date.reached[date.rows, None]
        return paths.outlook(date, self._weights[:, date.rows, date.first :] * ahead)
