"""The expenses of managing the investments that back the provisions (Article 31(1)(b))."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve, Discounting
from app.engine.curves.payment_dates import PaymentDates
from app.engine.provisions.dated import DatedFlows


# Every segment, in every projection of the same closing, asks for the same few.
@lru_cache(maxsize=128)
def _discounting(curve: Curve, years: int, mid_year: bool, _dates: PaymentDates | None) -> Discounting:
    """One for each set of dates, since it keeps the factors of all those that it has met."""
    return Discounting(curve, years, mid_year)


@lru_cache(maxsize=64)
def _a_year_on(curve: Curve) -> Curve:
    return curve.after(1)


@dataclass(frozen=True, eq=False)
class InvestmentExpenses:
    rate: float  # a year, on the gross best estimate
    curve: Curve  # today's. It sizes the investments, so the expenses are cash flows that no shock moves
    mid_year: bool = True
    on_claims: bool = True  # entered cash flows hold their expenses already

    def a_year_on(self) -> "InvestmentExpenses":
        return replace(self, curve=_a_year_on(self.curve))

    def on(self, flows: DatedFlows) -> Amounts:
        """By year, for one segment: the rate on what is held on average during the year, if that is positive."""
        discounting = _discounting(self.curve, len(flows.amounts), self.mid_year, flows.dates)
        present = flows.present(discounting)
        later = np.append(np.cumsum(present[:0:-1])[::-1], 0.0)
        parts: tuple[tuple[Amounts, PaymentDates | None], ...] = (
            (flows.amounts - flows.modelled, None),
            (flows.modelled, flows.dates),
        )
        # A year's own payments are held until they fall due.
        due = sum(amounts * discounting.at(dates).factors_times_wait for amounts, dates in parts)
        return np.asarray(self.rate * np.maximum(later + due, 0) / discounting.factors)
