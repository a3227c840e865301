"""Article 37: the cost of holding each year's SCR."""

import numpy as np

from app.engine.arrays import Amounts
from app.engine.provisions.curve import Discounting
from app.engine.rules import Rules


def taper(dates: int, rules: Rules) -> Amounts:
    """w(t), which is 1 at every date until the 2027 rules."""
    return np.asarray(np.maximum(rules["risk_margin.taper"] ** np.arange(dates), rules["risk_margin.taper_floor"]))


def cost_per_unit(discounting: Discounting, rules: Rules) -> Amounts:
    """What one unit of SCR(t) adds to the margin."""
    return rules["risk_margin.cost_of_capital"] * taper(discounting.years, rules) * discounting.year_ends[1:]
