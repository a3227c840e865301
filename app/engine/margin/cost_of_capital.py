"""Article 37: the cost of holding each year's SCR."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.curves.curve import Discounting
from app.engine.rules import Rules


@dataclass(frozen=True)
class CostOfCapital:
    rate: float
    taper: float
    floor: float

    @classmethod
    def under(cls, rules: Rules) -> "CostOfCapital":
        return cls(rules["risk_margin.cost_of_capital"], rules["risk_margin.taper"], rules["risk_margin.taper_floor"])

    def weights(self, dates: int) -> Amounts:
        """w(t), which is 1 at every date until the 2027 rules."""
        return np.asarray(np.maximum(self.taper ** np.arange(dates), self.floor))


def cost_per_unit(discounting: Discounting, rules: Rules) -> Amounts:
    """What one unit of SCR(t) adds to the margin."""
    cost = CostOfCapital.under(rules)
    return cost.rate * cost.weights(discounting.years) * discounting.year_ends[1:]
