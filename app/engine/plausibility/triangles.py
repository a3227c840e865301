"""The cells, rows and shapes of a cumulative triangle that look like slips.

Gaps are measured in logarithms, against what the other origins do. A triangle that is erratic throughout is
therefore allowed larger gaps than a steady one.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio
from app.engine.reserving.factors import Development
from app.engine.reserving.triangle import Triangle

_CELL_GAP = math.log(3)  # for a link ratio, beyond `_SPREADS` times the largest gap of the others
_ORIGIN_GAP = math.log(4)  # likewise for an origin, against its neighbours
_SPREADS = 3
_NEIGHBOURS = 4
_SPARSE = 0.25  # the share of cells at zero or below
_MATERIAL = 0.25  # of the latest amount of a typical origin
_DOMINANT_SIZE, _ABOVE_THE_NEXT = 5, 3  # times the median origin, and times the next in size


def _medians(values: Amounts) -> Amounts:
    """Of each column's known values; NaN where it has none."""
    ordered, counts, columns = np.sort(values, axis=0), (~np.isnan(values)).sum(axis=0), np.arange(values.shape[1])
    return np.asarray((ordered[(counts - 1) // 2, columns] + ordered[counts // 2, columns]) / 2)


@dataclass(frozen=True, eq=False)
class UsualDevelopment:
    """How the origins of a triangle develop, by medians, which a slip does not move."""

    triangle: Triangle

    @cached_property
    def logs(self) -> Amounts:
        amounts = self.triangle.cumulative
        return np.asarray(np.log(np.where(amounts > 0, amounts, np.nan)))

    @cached_property
    def links(self) -> Amounts:
        return np.diff(self.logs, axis=1)

    @cached_property
    def _counts(self) -> Amounts:
        return np.asarray((~np.isnan(self.links)).sum(axis=0))

    @cached_property
    def typical(self) -> Amounts:
        """Each step's link. With fewer than three, it is held between no growth and that of the step before."""
        typical = np.nan_to_num(_medians(self.links))
        for step in np.flatnonzero(self._counts[1:] < 3) + 1:
            typical[step] = np.clip(typical[step], min(typical[step - 1], 0), max(typical[step - 1], 0))
        return np.asarray(typical)

    @cached_property
    def gaps(self) -> Amounts:
        return np.asarray(np.nan_to_num(np.abs(self.links - self.typical)))

    @cached_property
    def spreads(self) -> Amounts:
        """Each step's largest gap, once its worst tenth is set aside. A step with few links borrows the one before."""
        ranks = np.minimum(1 + self._counts // 10, len(self.gaps) - 1).astype(int)
        spreads = -np.sort(-self.gaps, axis=0)[ranks, np.arange(len(ranks))]
        for step in np.flatnonzero(self._counts < 3):
            spreads[step] = max(spreads[step], spreads[step - 1]) if step else np.inf
        return np.asarray(spreads)

    @cached_property
    def levels(self) -> Amounts:
        """The size of each origin, brought back to the first period."""
        return _medians((self.logs - np.append(0, np.cumsum(self.typical))).T)

    def odd_cells(self, kept: Mask) -> dict[tuple[int, int], float]:
        """By row and column, what the cell next to each suggests. Only the `kept` link ratios are looked at."""
        found: dict[tuple[int, int], float] = {}
        apart = np.abs(self.logs - np.append(0, np.cumsum(self.typical)) - _medians(self.levels[:, None]))
        least = _MATERIAL * np.median(np.abs(self.triangle.latest))
        for row, step in np.argwhere(kept & (self.gaps > _CELL_GAP + _SPREADS * self.spreads)).tolist():
            # Of the ratio's two cells, the culprit is the one that is less like the other origins.
            column, other, sign = (
                (step, step + 1, -1) if apart[row, step] > apart[row, step + 1] else (step + 1, step, 1)
            )
            expected = math.exp(min(self.logs[row, other] + sign * self.typical[step], 700))
            if abs(expected - self.triangle.cumulative[row, column]) > least * math.exp(-self.typical[column:].sum()):
                found.setdefault((row, column), expected)
        return found

    def odd_origins(self) -> dict[int, float]:
        """By row, how many times its neighbours it is. A first origin may be small: the business was starting."""
        rows, found = np.flatnonzero(~np.isnan(self.levels)), {}
        if len(rows) < _NEIGHBOURS:
            return {}
        for rank, row in enumerate(rows.tolist()):
            start = max(min(rank - _NEIGHBOURS // 2, len(rows) - _NEIGHBOURS - 1), 0)
            others = sorted(self.levels[one] for one in rows[start : start + _NEIGHBOURS + 1] if one != row)
            gap = self.levels[row] - others[(len(others) - 1) // 2]
            # An origin of one cell has only the first step's steadiness to be judged by.
            spread = max((others[-1] - others[0]) / 2, self.spreads[0] if self.triangle.latest_period[row] == 0 else 0)
            if abs(gap) > _ORIGIN_GAP + _SPREADS * spread and (rank or gap > 0):
                found[row] = math.exp(np.clip(gap, -700, 700))
        return found

    def incremental_rows(self) -> list[int]:
        """Those that fall, and that develop like the others once they are added up."""
        found = []
        for row in np.flatnonzero((self.links < -0.1).any(axis=1)).tolist():
            amounts = self.triangle.cumulative[row, : self.triangle.latest_period[row] + 1]
            if (amounts >= 0).all() and amounts[0] > 0:
                steps = slice(len(amounts) - 1)
                added_up = np.abs(np.diff(np.log(np.cumsum(amounts))) - self.typical[steps])
                stands_out = (self.gaps[row] > 0.2 + _SPREADS * self.spreads)[steps]
                if stands_out[:2].any() and stands_out.mean() >= 0.5 and 4 * added_up.sum() < self.gaps[row].sum():
                    found.append(row)
        return found

    def dominant_origin(self, development: Development) -> tuple[int, float] | None:
        """The row that outweighs all the others together in every factor that it enters, and its size in theirs."""
        counts = development.used.sum(axis=0)
        if counts.max(initial=0) < _NEIGHBOURS:
            return None
        shares, step = ratio(development.weights, development.weights.sum(axis=0)), int(np.argmax(counts))
        row, amounts, latest = int(np.argmax(shares[:, step])), self.triangle.cumulative, self.triangle.latest
        multiple = float(amounts[row, step] / np.median(amounts[development.used[:, step], step]))
        own = shares[row, development.used[row]]
        is_large = multiple > _DOMINANT_SIZE and latest[row] > _ABOVE_THE_NEXT * np.delete(latest, row).max()
        return (row, multiple) if is_large and len(own) > 1 and (own > 0.5).all() else None


def is_aligned_right(triangle: Triangle) -> bool:
    """Every origin reaches the last column, and each starts later than the one before."""
    starts = np.argmax(~np.isnan(triangle.cumulative), axis=1)
    return (
        len(starts) > 2
        and _is_full(triangle)
        and bool((np.diff(starts) >= 0).all() and (np.diff(starts)[-2:] > 0).all())
    )


def is_sparse(triangle: Triangle) -> bool:
    """It holds so few claims that any of them makes a jump."""
    return bool((triangle.cumulative <= 0).sum() > _SPARSE * (~np.isnan(triangle.cumulative)).sum())


def _is_full(triangle: Triangle) -> bool:
    """No cell is left to project."""
    return bool((triangle.latest_period == triangle.periods - 1).all())


def missing_origins(triangle: Triangle) -> int:
    """How many origins begin after the last row and before the latest diagonal closes. A full square has none."""
    return 0 if _is_full(triangle) else (triangle.end - int(triangle.starts[-1]) - 1) // triangle.origin_months


def steepest_fall(triangle: Triangle, development: Development) -> tuple[int, int] | None:
    """The row and the step of the link ratio below 1 that takes most from the reserve."""
    shares = ratio(development.weights, development.weights.sum(axis=0))
    exposed = np.abs(triangle.latest) @ triangle.ahead(triangle.periods)[:, 1:]
    taken = np.where(development.used, 1 - development.ratios, 0) * shares * exposed
    return divmod(int(np.argmax(taken)), taken.shape[1]) if taken.max(initial=0) > 0 else None


def yearly_claims(triangle: Triangle, ultimates: Amounts) -> tuple[float, float]:
    """Those of the last twelve months of origins, and of the twelve before, at a yearly rate. 0 where there is none."""
    years = (triangle.starts[-1] - triangle.starts) // 12
    last, before = (ultimates[years == year] for year in (0, 1))
    per_year = 12 / triangle.origin_months
    return float(ratio(last.sum(), len(last))) * per_year, float(ratio(before.sum(), len(before))) * per_year


def rewritten_share(before: Triangle, after: Triangle, scale: float) -> tuple[float, int, int]:
    """How much of the earlier latest diagonal, times `scale`, has changed; and the row and column that changed most."""
    ages = {age: column for column, age in enumerate(after.ages(after.periods).tolist())}
    total, changes = 0.0, {}
    for origin, age, amount in zip(
        before.origins, before.ages(before.periods)[before.latest_period], before.latest, strict=True
    ):
        if origin in after.origins and age in ages:
            cell = after.origins.index(origin), ages[age]
            if not np.isnan(after.cumulative[cell]):
                total += abs(scale * amount)
                changes[cell] = abs(after.cumulative[cell] - scale * amount)
    return float(ratio(sum(changes.values()), total)), *max(changes, key=changes.__getitem__, default=(0, 0))
