"""The capital that a reinsurer sets against one treaty, by the two methods of Cissoko's chapter 4.

The older one needs only the losses' moments: `older_capital`. The revised one, `trac`,
needs a sample of the net present value. The default parameters are one reinsurer's, and are examples only.
"""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts
from app.engine.samples.diversification import DiversificationFunction, WorstFirst
from app.engine.samples.risk_measures import Losses, excess_tail_value_at_risk, value_at_risk


@dataclass(frozen=True)
class CapitalFactors:
    """Of a line of business, as multiples of the discounted expected loss."""

    proportional: float  # f
    average: float  # A, for each unit of the coefficient of variation
    maximum: float  # M
    minimum: float  # m


EXAMPLE_FACTORS = {  # 4.1.1 and 4.1.2
    "motor": CapitalFactors(0.40, 1.42, 2.55, 1.09),
    "fire": CapitalFactors(0.65, 0.49, 1.77, 0.64),
    "liability": CapitalFactors(0.98, 2.04, 4.27, 1.46),
    "credit": CapitalFactors(0.57, 0.44, 1.30, 0.52),
    "machinery": CapitalFactors(1.17, 0.53, 1.67, 0.67),
    "decennial": CapitalFactors(0.91, 1.61, 2.70, 1.17),
    "marine": CapitalFactors(1.29, 0.64, 2.02, 0.49),
    "catastrophe": CapitalFactors(1.73, 0.51, 12.86, 1.03),
    "other_property": CapitalFactors(0.77, 0.49, 1.77, 0.64),
}
# The paper prints no a. This one is fitted to its five capitals for a quota share (5.2.2), which it gives within 4 %.
EXAMPLE_CONCENTRATION = 150.0


def older_capital(
    factors: CapitalFactors, is_proportional: bool, *, discounted_loss: float, expected_loss: float, deviation: float
) -> float:
    """(4.1) if it is proportional, and else (4.2). The expected loss and its standard deviation are undiscounted."""
    if is_proportional:
        return factors.proportional * discounted_loss
    if expected_loss <= 0:
        return 0.0
    return discounted_loss * max(min(factors.maximum, factors.average * deviation / expected_loss), factors.minimum)


@dataclass(frozen=True)
class RequiredReturn:
    """What the capital must earn (4.2.4.3 and 4.2.4.4). The paper prints none of these rates."""

    spread: float  # S: over the risk-free rate, after tax; above 0
    risk_free: float = 0.0  # l: in the reinsurer's own currency
    tax: float = 0.0  # t: below 1
    treaty_rate: float | None = None  # risk-free in the treaty's currency, if that is another

    @property
    def cost_of_capital(self) -> float:
        """(4.8) The rate to charge on the TRAC, which already holds the currency adjustment."""
        return (self.spread + self.tax * self.risk_free) / (1 - self.tax)

    @property
    def hurdle(self) -> float:
        """(4.9) h: the same with currency risk."""
        currency_risk = 0.0 if self.treaty_rate is None else max(self.treaty_rate - self.risk_free, 0.0)
        return self.cost_of_capital + currency_risk / (1 - self.tax)

    @property
    def currency_adjustment(self) -> float:
        return self.hurdle / self.cost_of_capital if self.cost_of_capital > 0 else 1.0


@dataclass(frozen=True)
class TimeParameters:
    """Of the time factor (4.2.4.5)."""

    exponent: float | None = None  # b; None takes it from the mean time to payment
    going_concern: float = 1.0  # beta, not printed; 1 leaves it without effect
    gradual_share: float = 0.9  # lambda, whose printed formula is garbled
    least_jump: float = 0.15  # the floor of p_b

    def exponent_for(self, mean_time_to_payment: float) -> float:
        if self.exponent is not None:
            return self.exponent
        return 0.61 if mean_time_to_payment < 2 else 0.70 if mean_time_to_payment < 4 else 0.76

    def jump(self, losses: Losses) -> float:
        """p_b: the part of the risk that may come at once in any year, and is larger under a heavy tail."""
        tail = float(excess_tail_value_at_risk(losses, 0.99))
        body = float(value_at_risk(losses, 0.9) - losses.mean(dtype=float))
        return min(max(self.least_jump, (1 - self.gradual_share) * (1 - body / tail) if tail > 0 else 0.0), 1.0)


@dataclass(frozen=True)
class TracParameters:
    required: RequiredReturn
    time: TimeParameters = TimeParameters()
    group_diversification: float = 0.75  # f: what is left after diversifying with life business (4.2.3)
    minimum: float = 0.10  # of the treaty's premium (4.2.4.2)


@dataclass(frozen=True, eq=False)
class TreatyDevelopment:
    """By year, from the first."""

    known: Amounts  # the cumulative share of the ultimate loss that is incurred at each year's end
    mean_time_to_payment: float  # in years
    rates: Amounts | float = 0.0  # spot rates for 1, 2, ... years, the last one holding after that; or one flat rate


@dataclass(frozen=True)
class Trac:
    """Time and risk adjusted capital (4.11), with each of its steps."""

    stand_alone: float  # xTVaR at 99 %
    diversified: float  # C + NPV
    exponent: float
    jump: float
    time_factor: float
    group_diversification: float
    time_adjustment: float  # tau / (1 + h tau)
    currency_adjustment: float
    minimum: float

    @property
    def before_minimum(self) -> float:
        return self.group_diversification * self.time_adjustment * self.diversified * self.currency_adjustment

    @property
    def capital(self) -> float:
        return max(self.minimum, self.before_minimum)


def time_factor(development: TreatyDevelopment, exponent: float, jump: float, going_concern: float = 1.0) -> float:
    """(4.10) The years for which the capital is held, in effect: 1 if all is known within a year.

    A pattern that falls back is still bringing news, so each year counts for its share of all the movement, up or
    down. One that does not end at 100 % gets there in the next year.
    """
    moves = np.abs(np.diff([0.0, *development.known, 1.0]))
    known = np.append(0.0, np.cumsum(moves) / moves.sum())
    unknown = 1 - known[:-1]
    learnt, unknown = np.diff(known)[unknown > 1e-9], unknown[unknown > 1e-9]
    years, rates = np.arange(len(learnt)), np.atleast_1d(development.rates)
    at_risk = (learnt**exponent * (1 - jump) + unknown * jump) / unknown ** (1 - going_concern)
    return float(np.maximum(at_risk, learnt) @ (1 + rates[np.clip(years - 1, 0, len(rates) - 1)]) ** -years)


def time_adjustment(factor: float, required: RequiredReturn) -> float:
    """The required profit is itself a cushion against losses, so capital grows less than the time factor."""
    return factor / (1 + required.hurdle * factor)


def trac(
    net_present_values: Losses,
    premium: float,
    development: TreatyDevelopment,
    function: DiversificationFunction,
    parameters: TracParameters,
    weighted: bool = False,
) -> Trac:
    """From the reinsurer's simulated results, gains being positive; a constant added to them changes nothing.

    `premium` is the treaty's own, not the cedant's subject premium. `weighted` takes the eight TVaRs in place of the
    function itself. Without a calibration, pass `DiversificationFunction.of_concentration(EXAMPLE_CONCENTRATION)`.
    """
    losses, time = -net_present_values, parameters.time
    ordered = WorstFirst(losses)
    exponent, jump = time.exponent_for(development.mean_time_to_payment), time.jump(losses)
    factor = time_factor(development, exponent, jump, time.going_concern)
    return Trac(
        float(excess_tail_value_at_risk(losses, 0.99)),
        ordered.weighted(function) if weighted else ordered.diversified(function),
        exponent,
        jump,
        factor,
        parameters.group_diversification,
        time_adjustment(factor, parameters.required),
        parameters.required.currency_adjustment,
        parameters.minimum * premium,
    )
