"""The few numbers that the proposal takes from real outcomes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    memory: float  # what a year weighs against the next, in a link ratio's average and in Cape Cod's loss ratio
    caution: float  # the years of link ratios that a late factor's expected value is worth, if they are all noise
    # A method's weight is the exponential of these three, where they apply, over its back-test error to a power.
    incurred: float
    cape_cod: float
    maturity: float  # for Cape Cod, times the part of the origin that is paid, less a half
    back_test: float  # the power


# By `python -m benchmarks.proposal`, on accident years 1988 to 1997 of the Schedule P data, which Glenn Meyers,
# Peng Shi and the Casualty Actuarial Society prepared from the filings of American insurers.
FITTED = Recipe(memory=0.7, caution=3.0, incurred=0.6, cape_cod=0.7, maturity=-0.3, back_test=1.4)
