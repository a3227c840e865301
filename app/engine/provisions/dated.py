"""Yearly flows of which a part is paid month by month or quarter by quarter."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.curves.curve import Discounting
from app.engine.curves.payment_dates import PaymentDates


@dataclass(frozen=True, eq=False)
class DatedFlows:
    """Segments by years, or the years of one segment."""

    amounts: Amounts
    modelled: Amounts  # the part of `amounts` that comes from a triangle, and falls at `dates`
    dates: PaymentDates | None = None

    def of(self, segments: Mask) -> "DatedFlows":
        """With the other segments at zero."""
        return DatedFlows(self.amounts * segments[:, None], self.modelled * segments[:, None], self.dates)

    def present(self, discounting: Discounting) -> Amounts:
        """What each year's flows are worth today."""
        return self._measured(lambda own, flows: flows * own.factors, discounting)

    def values(self, discounting: Discounting) -> Amounts:
        return self._measured(Discounting.values, discounting)

    def values_times_duration(self, discounting: Discounting) -> Amounts:
        return self._measured(Discounting.values_times_duration, discounting)

    def modified_duration(self, discounting: Discounting) -> float:
        """Of all the segments together."""
        return float(self.values_times_duration(discounting)[..., 0].sum() / self.present(discounting).sum())

    def _measured(self, measure: Callable[[Discounting, Amounts], Amounts], discounting: Discounting) -> Amounts:
        if self.dates is None:
            return measure(discounting, self.amounts)
        yearly = measure(discounting, self.amounts - self.modelled)
        return np.asarray(yearly + measure(discounting.at(self.dates), self.modelled))
