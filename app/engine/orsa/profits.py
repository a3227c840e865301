"""The taxable profits that are still made after the loss of the SCR (Article 207)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.engine.curves.curve import Curve
from app.engine.orsa.accounts import YearEndPosition


@dataclass(frozen=True, eq=False)
class TaxableProfits:
    parts: Mapping[str, Sequence[float]]  # by year

    @property
    def by_year(self) -> list[float]:
        return [sum(year) for year in zip(*self.parts.values(), strict=True)]

    @property
    def total(self) -> float:
        return max(sum(self.by_year), 0.0)


def excess_after_loss(today: YearEndPosition, absorbed_by_provisions: float) -> float:
    """Before deferred taxes, which rest on these very profits. An absorption is negative."""
    return today.excess + today.deferred_taxes - (today.charges["total"] + absorbed_by_provisions)


def profits_after_loss(movements: Sequence[Mapping[str, float]], left: float, curve: Curve) -> TaxableProfits:
    """Only what today's balance sheet does not hold already, with what is `left` at the risk-free forward rates."""
    prices = curve.discount(range(len(movements) + 1))
    return TaxableProfits(
        {
            "business": [year["business"] for year in movements],
            "other_result": [year["other_result"] for year in movements],
            "interest": (left * (prices[:-1] / prices[1:] - 1)).tolist(),
        }
    )
