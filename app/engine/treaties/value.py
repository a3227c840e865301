"""What a treaty is worth to its reinsurer, and the premium that pays for its claims, expenses and capital."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve, Discounting


def discount_factor(pattern: Amounts, curve: Curve) -> float:
    """`pattern` is the share paid in each year, in its middle (Cissoko, formula 1.17)."""
    return float(pattern @ Discounting(curve, len(pattern)).factors)


@dataclass(frozen=True)
class Terms:
    """The premium is paid at inception. Reinstatement premiums are paid with the claims, and bear the same costs."""

    discount_factor: float = 1.0
    external_expenses: float = 0.0  # commission, brokerage and taxes, as a share of premiums
    internal_expenses: float = 0.0  # the reinsurer's own, as an amount

    def net_present_value(self, premium: float, ceded: ArrayLike, reinstated: ArrayLike = 0.0) -> Amounts:
        """The reinsurer's, before tax and the cost of capital: by year, or expected. See `Years` for the units."""
        outgo = self.discount_factor * np.asarray(ceded) + self.internal_expenses
        return np.asarray(premium * self._income(reinstated) - outgo)

    def technical_premium(self, expected_loss: float, cost_of_capital: float, reinstated: float = 0.0) -> float:
        """The initial premium whose expected net present value is the cost of capital (formula 1.19)."""
        needed = self.discount_factor * expected_loss + self.internal_expenses + cost_of_capital
        return needed / float(self._income(reinstated))

    def _income(self, reinstated: ArrayLike) -> Amounts:
        return np.asarray((1 - self.external_expenses) * (1 + self.discount_factor * np.asarray(reinstated)))
