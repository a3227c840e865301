"""What this package may say, or refuse for."""

from enum import auto

from app.engine.notices import Code


class MortalityCode(Code):
    experience_cox_impossible = auto()
    experience_too_few_ages = auto()
    experience_rates_out_of_range = auto()
    experience_no_slope = auto()
    experience_no_convergence = auto()
