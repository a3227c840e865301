"""Development after the last column: a given factor, or a curve fitted to the factors."""

from dataclasses import dataclass, field, replace

import numpy as np

from app.engine.arrays import Amounts, Mask
from app.engine.notices import Notice, Refusal
from app.engine.reserving.choices import Choices
from app.engine.reserving.codes import ReservingCode
from app.engine.reserving.factors import Steps, name_steps

# The logarithm of a factor closer to 1 than this would let one cent of data decide the fit.
LOWEST_FITTED = 1.00001
DOUBTFUL_TAIL = 1.5
LARGEST_TAIL = 100.0
# A curve's payments stop once this share of the tail is left, and that rest is spread over them.
_NEGLIGIBLE = 1e-3
_LONGEST_YEARS = 100


@dataclass(frozen=True, eq=False)
class Tail:
    steps: Steps
    notices: tuple[Notice, ...] = ()
    fitted: Mask | None = None  # the steps that a curve was fitted to
    curve: Amounts = field(default_factory=lambda: np.empty(0))  # its factors, from the first step

    @property
    def factor(self) -> float:
        return float(self.steps.growth[-1])


def fit_tail(steps: Steps, choices: Choices, development_months: int) -> Tail:
    notices: list[Notice] = []
    fitted, curve, count = None, np.empty(0), len(steps.factors)
    if isinstance(choices.tail, str):
        fitted, curve = _curve(steps.factors, choices, notices)
        logarithms = _shortened(np.log(curve[count:]), _LONGEST_YEARS * 12 // development_months)
    elif choices.tail in (None, 1):
        logarithms = np.empty(0)
    else:
        growth = np.linspace(1, choices.tail or 1, choices.tail_years * 12 // development_months + 1)
        logarithms = np.diff(np.log(growth))
    if not logarithms.any():
        return Tail(Steps(np.empty(0), np.empty(0), np.empty(0), steps.power), tuple(notices), fitted, curve)
    later = _shared_out(
        logarithms, *_uncertainty(steps, choices, float(np.exp(logarithms.sum())), notices), steps.power
    )
    return Tail(later, tuple(notices), fitted, curve)


def _curve(factors: Amounts, choices: Choices, notices: list[Notice]) -> tuple[Mask, Amounts]:
    """A line through log(f - 1), against the step (exponential) or its logarithm (inverse power)."""
    numbers = np.arange(1.0, len(factors) + choices.tail_periods + 1)
    axis = numbers if choices.tail == "exponential" else np.log(numbers)
    wanted = numbers[: len(factors)] >= choices.tail_from
    fitted = wanted & (factors > LOWEST_FITTED)
    if (wanted & ~fitted).any():
        notices.append(ReservingCode.tail_skips(steps=name_steps(wanted & ~fitted), lowest=LOWEST_FITTED))
    if fitted.sum() < 2:
        notices.append(ReservingCode.tail_not_fitted())
        return fitted, np.empty(0)
    slope, intercept = np.polyfit(axis[: len(factors)][fitted], np.log(factors[fitted] - 1), 1)
    if slope >= 0:
        raise Refusal(ReservingCode.tail_does_not_decay())
    curve = 1 + np.exp(np.minimum(intercept + slope * axis, 100))
    logarithm = np.log(curve[len(factors) :]).sum()
    if logarithm > np.log(LARGEST_TAIL):
        raise Refusal(ReservingCode.tail_does_not_decay())
    code = ReservingCode.tail_large if logarithm > np.log(DOUBTFUL_TAIL) else ReservingCode.tail_fitted
    notices.append(code(factor=float(np.exp(logarithm)), periods=choices.tail_periods))
    return fitted, curve


def smoothed(factors: Amounts, choices: Choices) -> Amounts:
    """The tail's curve at each of these steps, or an inverse power if it has none. Empty if none can be fitted."""
    shape = choices.tail if isinstance(choices.tail, str) else "inverse_power"
    try:
        return _curve(factors, replace(choices, tail=shape, tail_periods=1), [])[1][: len(factors)]
    except Refusal:
        return np.empty(0)


def _shortened(logarithms: Amounts, longest: int) -> Amounts:
    if not logarithms.any():
        return np.empty(0)
    total = logarithms.sum()
    kept = logarithms[: min(int(np.argmax(np.cumsum(logarithms) >= (1 - _NEGLIGIBLE) * total)) + 1, longest)]
    return np.asarray(kept * total / kept.sum())


def _uncertainty(steps: Steps, choices: Choices, tail: float, notices: list[Notice]) -> tuple[float, float]:
    """The tail's sigma² and squared error: those of a step with a factor of its size (Mack 1999)."""
    numbers = np.arange(1.0, len(steps.factors) + 1)
    growing, varying = steps.factors > 1, (steps.variances > 0) & (steps.factor_variances > 0)
    found = [float(one[varying][-1]) if varying.any() else 0.0 for one in (steps.variances, steps.factor_variances)]
    code = ReservingCode.tail_error_from_last_step
    if tail > 1 and growing.sum() > 1 and varying.sum() > 1:
        slope, intercept = np.polyfit(numbers[growing], np.log(steps.factors[growing] - 1), 1)
        position = (np.log(tail - 1) - intercept) / slope if slope < 0 else 0
        if 1 <= position <= 2 * len(numbers):
            code = ReservingCode.tail_error_extrapolated
            found = [
                float(np.exp(np.polyval(np.polyfit(numbers[varying], np.log(one[varying]), 1), position)))
                for one in (steps.variances, steps.factor_variances)
            ]
    variance = found[0] if choices.tail_sigma is None else choices.tail_sigma**2
    factor_variance = found[1] if choices.tail_error is None else choices.tail_error**2
    if varying.any() and None in (choices.tail_sigma, choices.tail_error):
        notices.append(code(error=factor_variance**0.5))
    return variance, factor_variance


def _shared_out(logarithms: Amounts, variance: float, factor_variance: float, power: int) -> Steps:
    """Several steps whose errors add up to that of the tail taken as one step."""
    factors, shares = np.exp(logarithms), logarithms / logarithms.sum()
    after = np.cumprod(factors)
    variances = shares * variance / ((after / factors) ** (2 - power) * (after[-1] / after) ** 2)
    return Steps(factors, variances, shares * factor_variance * (factors / after[-1]) ** 2, power)
