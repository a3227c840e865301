"""When the payments of a monthly or quarterly triangle fall within each year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, padded, ratio, shares

_MONTHS = np.arange(1.0, 13)
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True, eq=False)
class PaymentDates:
    """Both arrays end with years by months. Any axis before those is of segments or of origins."""

    shares: Amounts  # of the year's payments, by the month in which their period ends
    lengths: Amounts  # of those periods, in months; none starts before its year

    @classmethod
    def yearly(cls, *shape: int) -> "PaymentDates":
        return cls(np.tile((_MONTHS == 12).astype(float), (*shape, 1)), np.tile(_MONTHS, (*shape, 1)))

    @classmethod
    def of(cls, payments: Amounts, period_months: int) -> "PaymentDates":
        """From amounts by years and months. A year whose payments cancel out is one whole period."""
        totals, whole = payments.sum(axis=-1, keepdims=True), cls.yearly(*payments.shape[:-1])
        paying = np.abs(totals) > _NEGLIGIBLE * np.abs(payments).sum(axis=-1, keepdims=True)
        lengths = np.where(paying, np.minimum(period_months, _MONTHS), whole.lengths)
        return cls(np.where(paying, ratio(payments, totals), whole.shares), lengths)

    @classmethod
    def stacked(cls, rows: "Sequence[PaymentDates | None]") -> "PaymentDates | None":
        """One row for each segment, or None if they are all yearly."""
        if not any(rows):
            return None
        whole = cls.yearly(len(rows), max(one.years for one in rows if one))
        for index, one in enumerate(rows):
            if one:
                whole.shares[index, : one.years], whole.lengths[index, : one.years] = one.shares, one.lengths
        return whole

    @property
    def years(self) -> int:
        return int(self.shares.shape[-2])

    def times(self, mid_period: bool) -> Amounts:
        """In years from the valuation date."""
        return np.asarray(np.arange(self.years)[:, None] + (_MONTHS - self.lengths * mid_period / 2) / 12)

    def a_year_on(self, old: Amounts, new: Amounts) -> "PaymentDates":
        """For one segment, given what its old claims and a new year's will then pay by year. The larger sets the dates.

        Old claims keep theirs. New ones fall as today's do, except that refunds need not recur.
        """
        last = self.yearly(1)
        old, new = (np.abs(padded(one[: self.years], self.years))[:, None] for one in (old, new))
        kept = np.vstack([self.shares[1:], last.shares]), np.vstack([self.lengths[1:], last.lengths])
        usual = shares(np.abs(self.shares).T).T, self.lengths
        return PaymentDates(*(np.where(old > new, a, b) for a, b in zip(kept, usual, strict=True)))
