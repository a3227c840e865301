"""Adding up the lines of a listing by segment, origin and period of payment, claim by claim where that is needed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Indices
from app.files.listings.batch_values import Keys, mixed
from app.files.listings.lines import FIRST_DAY, LAST_DAY, Lines
from app.files.reading import Progress

# The month of each day, counted like `periods.month_of`.
_DAYS = np.datetime64(FIRST_DAY) + np.arange((LAST_DAY - FIRST_DAY).days + 1)
_MONTHS = _DAYS.astype("M8[M]").astype(np.intp) + 12 * 1970
_PERIOD_BITS = 11
_PERIOD_MASK = (1 << _PERIOD_BITS) - 1
_LARGE = 1 << 30
_SHARES = 32  # claims are gone through a share at a time, which keeps memory low and Cancel prompt
_PENDING = 1_000_000
_HALF_CENT = 0.005


@dataclass(frozen=True, eq=False)
class Increments:
    """The increments of one segment. Origins and periods are given by their first month, from the year 0."""

    segment: int
    is_large: bool
    origins: Indices
    periods: Indices
    paid: Amounts
    reserved: Amounts


@dataclass(frozen=True, eq=False)
class Movements:
    """The lines of some claims, by claim and then by date."""

    claims: Keys
    months: Indices
    paid: Amounts
    reserved: Amounts


def claim_keys(lines: Lines) -> Keys:
    """Claim numbers may start again each year, and in each segment."""
    assert lines.claims is not None
    return mixed(lines.claims, lines.segments << 16 | _MONTHS[lines.occurred] // 12)


class ListingSums:
    def __init__(self, months: int) -> None:
        self._months = months
        self._base = _MONTHS[0] // months
        self._periods = _MONTHS // months - self._base
        self._sums: list[tuple[Indices, Amounts, Amounts]] = []
        self._shares: list[list[tuple[np.ndarray, ...]]] = [[] for _share in range(_SHARES)]
        self.days = np.zeros(len(_MONTHS), bool)  # those on which something was booked
        self.has_reserves = self.has_negative_reserves = False
        self.large_claims = self.steady_reserves = self.moving_reserves = self.same_day_totals = 0
        self.large: list[Movements] = []  # those of the claims that reach the threshold
        self.superseded = 0.0  # running totals that a later one of their claim replaces

    def add(self, lines: Lines) -> None:
        self.days[lines.booked] = True
        self.has_reserves |= bool((np.abs(lines.reserves) > 0).any())
        self.has_negative_reserves |= bool((lines.reserves < 0).any())
        origins = self._periods[lines.occurred]
        cells = (lines.segments << _PERIOD_BITS | origins) << _PERIOD_BITS | self._periods[lines.booked]
        if lines.claims is None:
            self._add(cells, lines.paid, np.nan_to_num(lines.reserves))
            return
        claims = claim_keys(lines)
        shares = (claims >> np.uint64(59)).astype(np.uint8)
        order = np.argsort(shares, kind="stable")
        columns = (claims, cells.astype(np.int32), lines.booked.astype(np.uint16), lines.paid, lines.reserves)
        bounds = np.cumsum(np.bincount(shares, minlength=_SHARES))[:-1]
        for share, rows in zip(self._shares, np.split(order, bounds), strict=True):
            share.append(tuple(column[rows] for column in columns))

    def close_claims(
        self,
        balances: bool,
        running: bool,
        carries_over: Callable[[], bool],
        threshold: float | None,
        progress: Progress,
    ) -> None:
        """`carries_over` says whether an empty cell leaves a claim's reserve unchanged, and is called if it matters.

        With `running`, the payments were each claim's totals so far.
        """
        while self._shares:
            progress(1 - 0.1 * len(self._shares) / _SHARES)
            if parts := [part for part in self._shares.pop() if len(part[0])]:
                claims, cells, days, paid, reserves = map(np.concatenate, zip(*parts, strict=True))
                order, numbers = _by_claim_and_date(claims, days)
                cells, paid, reserves = cells[order].astype(np.intp), paid[order], reserves[order]
                if running:
                    paid = self._payments(paid, numbers, days[order])
                if balances:
                    reserves = self._movements(_filled(reserves, numbers, carries_over), numbers)
                else:
                    reserves = np.nan_to_num(reserves)
                if threshold:
                    large = np.bincount(numbers, paid + reserves) >= threshold - min(_HALF_CENT, threshold * 1e-9)
                    self.large_claims += int(large.sum())
                    cells |= _LARGE * (own := large[numbers])
                    self.large.append(
                        Movements(claims[order[own]], _MONTHS[days[order[own]]], paid[own], reserves[own])
                    )
                self._add(cells, paid, reserves)

    def segments(self) -> Iterator[Increments]:
        if not self._sums:
            return
        cells, paid, reserved = _grouped(*map(np.concatenate, zip(*self._sums, strict=True)))
        owners = cells >> 2 * _PERIOD_BITS
        for owner in np.unique(owners).tolist():
            own = slice(*np.searchsorted(owners, [owner, owner + 1]))
            origins, periods = (self._base + (cells[own] >> shift & _PERIOD_MASK) for shift in (_PERIOD_BITS, 0))
            yield Increments(
                owner & 255, owner > 255, self._months * origins, self._months * periods, paid[own], reserved[own]
            )

    def _payments(self, totals: Amounts, numbers: Indices, days: Indices) -> Amounts:
        follows, known = np.diff(numbers, prepend=-1) == 0, _filled(totals, numbers, lambda: True)
        payments: Amounts = known - follows * np.roll(known, 1)
        self.superseded += float(np.nansum(totals) - payments.sum())
        self.same_day_totals += int((follows & (days == np.roll(days, 1))).sum())
        return payments

    def _movements(self, balances: Amounts, numbers: Indices) -> Amounts:
        follows = np.diff(numbers, prepend=-1) == 0
        movements: Amounts = balances - follows * np.roll(balances, 1)
        self.moving_reserves += int((follows & (movements != 0)).sum())
        self.steady_reserves += int((follows & (movements == 0) & (balances != 0)).sum())
        return movements

    def _add(self, cells: Indices, paid: Amounts, reserved: Amounts) -> None:
        self._sums.append(_grouped(cells, paid, reserved))
        if sum(len(part[0]) for part in self._sums[1:]) > max(_PENDING, len(self._sums[0][0])):
            self._sums = [_grouped(*map(np.concatenate, zip(*self._sums, strict=True)))]


def _filled(balances: Amounts, numbers: Indices, carries_over: Callable[[], bool]) -> Amounts:
    if not (empty := np.isnan(balances)).any():
        return balances
    zeros = np.where(empty, 0.0, balances)
    given = ~empty | (np.diff(numbers, prepend=-1) != 0)
    carried = zeros[np.maximum.accumulate(given * np.arange(len(given)))]
    return carried if (carried != zeros).any() and carries_over() else zeros


def _grouped(cells: Indices, paid: Amounts, reserved: Amounts) -> tuple[Indices, Amounts, Amounts]:
    # Sorting numbers that carry their own position is several times quicker than argsort.
    tagged = np.sort(cells << 32 | np.arange(len(cells)))
    order, starts = tagged & 0xFFFFFFFF, np.flatnonzero(np.diff(tagged >> 32, prepend=-1))
    return tagged[starts] >> 32, np.add.reduceat(paid[order], starts), np.add.reduceat(reserved[order], starts)


def _by_claim_and_date(claims: Keys, days: Indices) -> tuple[Indices, Indices]:
    """The order of the lines, those of one day staying as the file has them; and each one's claim, from 0."""
    by_claim = np.argsort(claims)
    numbers = np.cumsum(np.diff(claims[by_claim], prepend=claims[by_claim[0]]) != 0)
    tagged = np.sort((numbers << 16 | days[by_claim]).astype(np.uint64) << np.uint64(24) | by_claim.astype(np.uint64))
    return (tagged & np.uint64(0xFFFFFF)).astype(np.intp), numbers
