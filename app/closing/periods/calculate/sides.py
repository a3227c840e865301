"""One of two closings that are compared, and a segment's claims in it by origin."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.solvency.calculate import Assessment
from app.closing.solvency.valuation import Valuation
from app.engine.arrays import Amounts, Mask
from app.engine.provisions.part_year import moved_on
from app.engine.provisions.segment import Segment
from app.engine.reserving.result import Reserving
from app.model.closing import Closing
from app.model.figures import Figure
from app.model.periods import origin_period
from app.model.results import Results


@dataclass(frozen=True, eq=False)
class Side:
    results: Results
    assessment: Assessment
    figures: Mapping[str, Figure]

    @classmethod
    def of(cls, results: Results) -> "Side":
        return cls(results, results[Valuation].assessment, results.figures())

    @property
    def closing(self) -> Closing:
        return self.assessment.closing

    @property
    def reservings(self) -> Mapping[str, Reserving]:
        return self.results[ReservedSegments].reservings

    def under(self, rules: str) -> "Side | None":
        """The same closing under the rules that it is compared with, if they are these."""
        valuation = self.results[Valuation]
        is_compared = valuation.compared.rules.name == rules
        return Side(self.results, valuation.compared, valuation.compared_figures) if is_compared else None


@dataclass(frozen=True, eq=False)
class Origins:
    """At the valuation date, whether the triangle ends there or was brought forward to it."""

    labels: tuple[str, ...]
    paid: Amounts  # cumulative
    payments: Amounts  # origins by years to come
    monthly: Reserving | None  # where the triangle develops by less than a year

    @classmethod
    def of(cls, segment: Segment, reserving: Reserving) -> "Origins":
        if part := segment.part_year:
            return cls(part.origins, part.paid_to_date, part.payments, None)
        triangle = reserving.triangle
        monthly = reserving if triangle.development_months < 12 else None
        return cls(triangle.origins, triangle.latest, triangle.by_year(reserving.future), monthly)

    @property
    def ultimates(self) -> Amounts:
        return np.asarray(self.paid + self.payments.sum(axis=1))

    def among(self, other: "Origins") -> Mask:
        periods = {origin_period(one) or one for one in other.labels}
        return np.array([(origin_period(one) or one) in periods for one in self.labels])

    def expected(self, months: int) -> Amounts:
        """What each is to pay within so many months."""
        if not self.monthly:
            return moved_on(self.payments, months)[0]
        triangle, future = self.monthly.triangle, self.monthly.future
        ends = triangle.starts[:, None] + triangle.ages(future.shape[1]) - triangle.end
        due = np.clip((months - ends) / triangle.development_months + 1, 0, 1) * bool(months)
        return np.asarray((future * due).sum(axis=1))
