"""The flows of claimants and policies among a segment's yearly ones, although they fall on dates of their own."""

from dataclasses import dataclass, field, replace

import numpy as np

from app.engine.arrays import Amounts
from app.engine.curves.curve import Discounting
from app.engine.provisions.half_months import Flows, Valuer, by_year


@dataclass(frozen=True, eq=False)
class ListedFlows:
    flows: Flows
    ceded_share: float
    alone: bool  # the segment has no other entered flows
    # Gross and ceded, by year: the interest that the segment's flows hold for the gap to their year's payment date.
    interest: Amounts = field(default_factory=lambda: np.zeros((2, 0)))

    def on(self, discounting: Discounting) -> "ListedFlows":
        """With the interest that gives the yearly flows the exact value of the dated ones."""
        years = self.flows.years
        own, yearly = Valuer(discounting.curve, years).factors, replace(discounting, years=years).factors
        parts = (self.flows.outgo, self.ceded_share * self.flows.shared)
        return replace(self, interest=np.array([by_year(one * own) / yearly - by_year(one) for one in parts]))

    def a_year_on(self) -> "ListedFlows":
        return replace(self, flows=self.flows.after(1), interest=self.interest[:, 1:])
