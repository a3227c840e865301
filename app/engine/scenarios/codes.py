"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class ScenarioCode(Code):
    scenario_history_short = auto()
    scenario_history_constant = auto()
    scenario_history_not_reverting = auto()
    scenario_history_apart = auto()
    scenarios_explosive = auto()
    scenario_prices_explosive = auto()
    scenarios_below_total_loss = auto()
