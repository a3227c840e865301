"""Every choice of the generator, as one hashable value, and what the generator may refuse for."""

from dataclasses import dataclass
from enum import auto

import numpy as np

from app.engine.notices import Code
from app.engine.scenarios.credit import Credit
from app.engine.scenarios.equity import Equity
from app.engine.scenarios.processes import Reverting
from app.engine.scenarios.rates import Fisher, OneFactor

# The correlated errors, in the paper's order, and then that of dividends.
ERRORS = ("inflation", "property", "real_long", "real_short", "equity", "dividend")


@dataclass(frozen=True)
class EconomicModel:
    inflation: Reverting
    real_short: Reverting  # it reverts to the real long rate, so its own mean is not used
    real_long: Reverting
    property_return: Reverting
    log_dividend_yield: Reverting
    equity: Equity
    credit: Credit
    correlations: tuple[tuple[float, ...], ...]  # of `ERRORS`
    nominal: OneFactor | None = None  # replaces Ahlgrim's rates

    @property
    def fisher(self) -> Fisher:
        chosen = [ERRORS.index(name) for name in ("inflation", "real_short", "real_long")]
        correlations = np.array(self.correlations)[np.ix_(chosen, chosen)]
        return Fisher(self.inflation, self.real_short, self.real_long, correlations)


class ScenarioCode(Code):
    scenario_history_short = auto()
    scenario_history_constant = auto()
    scenario_history_not_reverting = auto()
    scenario_history_apart = auto()
    scenarios_explosive = auto()
    scenario_prices_explosive = auto()
    scenarios_below_total_loss = auto()
