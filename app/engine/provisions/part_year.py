"""A yearly triangle's reserve, some months after its last diagonal."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, padded, ratio

_HALVINGS = 60


def moved_on(payments: Amounts, months: int) -> tuple[Amounts, Amounts]:
    """What yearly payments bring within these months, and the rest by year from then. Years are the last axis.

    Within a year a reserve falls at a constant rate, since most of a short tail is paid in the first months.
    It falls in a straight line where it ends, grows or changes sign.
    """
    years, rest = divmod(months, 12)
    widths = [(0, 0)] * (payments.ndim - 1) + [(0, years + 2)]
    reserves = np.cumsum(np.pad(payments, widths)[..., ::-1], axis=-1)[..., ::-1]
    first, second = reserves[..., years:-1], reserves[..., years + 1 :]
    kept = ratio(second, first)
    falls = (kept > 0) & (kept < 1)
    left = np.where(falls, first * np.where(falls, kept, 1) ** (rest / 12), first + (second - first) * rest / 12)
    return reserves[..., 0] - left[..., 0], -np.diff(left)


def unpaid_share(paid_in_the_year: float, months: int) -> float:
    """Of the claims of a year's first months, given the share of a whole year's that is paid by its end.

    Claims occur evenly, and each is paid after an exponential delay of rate λ: (1 - exp(-λt)) / λt is unpaid at t.
    """
    if not 0 < paid_in_the_year < 1:
        return float(paid_in_the_year <= 0)

    def unpaid(exponent: float) -> float:
        return float(-np.expm1(-exponent) / exponent)

    low, high = 0.0, 1 / (1 - paid_in_the_year)
    for _step in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if unpaid(middle) > 1 - paid_in_the_year else (low, middle)
    return unpaid(high * months / 12)


@dataclass(frozen=True, eq=False)
class PartYear:
    """By origin. The last one is the year that has begun."""

    months: int
    origins: tuple[str, ...]
    years: tuple[int, ...]  # of accident
    opening: Amounts  # the reserves at the last diagonal, and the new year's expected claims
    paid_before: Amounts  # cumulative, at that diagonal
    expected: Amounts  # to be paid since
    paid: Amounts  # since; NaN where it is not given
    factors: Amounts  # on what was expected to remain
    payments: Amounts  # origins by years from the valuation date

    @property
    def paid_to_date(self) -> Amounts:
        return self.paid_before + np.where(np.isnan(self.paid), self.expected, self.paid)

    @property
    def reserves(self) -> Amounts:
        return np.asarray(self.payments.sum(axis=1))


def part_year(
    origins: tuple[str, ...],
    years: tuple[int, ...],
    paid_before: Amounts,
    payments: Amounts,
    pattern: Amounts,
    new_claims: float,
    diagonal: Amounts,
    months: int,
    develops: bool,
) -> PartYear:
    """`paid_before` and `payments` are the triangle's; `diagonal` has the new origin too, and NaN where unknown.

    The reserves run off as expected, whatever was paid. If the diagonal `develops`, each grows as its amount paid to
    date has against expectation. The new origin is too young for that: it takes the unpaid share of its expected cost.
    """
    expected, later = moved_on(payments, months)
    factors = np.ones(len(paid_before))
    if develops:
        is_usable = (diagonal[:-1] > 0) & (paid_before + expected > 0)
        factors = np.where(is_usable, ratio(np.nan_to_num(diagonal[:-1]), paid_before + expected), 1.0)
    unpaid, length = new_claims * unpaid_share(float(pattern[0]), months), max(later.shape[1], len(pattern))
    timing = pattern[1:] / pattern[1:].sum() if pattern[1:].sum() > 0 else np.ones(1)
    rows = [*(later * factors[:, None]), unpaid * timing]
    before = np.append(paid_before, 0.0)
    return PartYear(
        months,
        origins,
        years,
        opening=np.append(payments.sum(axis=1), new_claims),
        paid_before=before,
        expected=np.append(expected, new_claims - unpaid),
        paid=diagonal - before,
        factors=factors,
        payments=np.array([padded(one, length) for one in rows]),
    )
