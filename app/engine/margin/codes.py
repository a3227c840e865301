"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class MarginCode(Code):
    lognormal_mean = auto()
    bootstrap_strays = auto()
    few_simulations = auto()
    bootstrap_unstable = auto()
    simulation_narrow = auto()
    simulation_spreads = auto()
    simulations_not_set = auto()
    percentages_missing = auto()
    driver_floored = auto()
    negative_best_estimate_driver = auto()
    growing_best_estimate_driver = auto()
    negative_claims_driver = auto()
    growing_claims_driver = auto()
    driver_grows = auto()
    percentage_of_negative = auto()
    below_first_year = auto()
    chosen_below_first_year = auto()
