"""The closing's curve: as she gave it, or with her liquid rates extrapolated."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE
from app.closing.extrapolation import inputs
from app.closing.extrapolation.messages import ExtrapolationNotices
from app.closing.rules.inputs import OVERRIDES
from app.engine.curves.curve import Curve
from app.engine.curves.extrapolation import SmithWilson, Smoothing, calibrated_alpha
from app.engine.notices import Notice
from app.engine.rules import Rules
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError
from app.model.tables import LONGEST_RUN_OFF


@dataclass(frozen=True, eq=False)
class Curves:
    given: Curve
    basic: Curve
    adjusted: Curve | None  # with the volatility adjustment
    notices: tuple[Notice, ...] = ()


def closing_curves(closing: Closing, rules: Rules) -> Curves:
    """Raises `InputError` where the rates cannot be extrapolated; `curve_problems` finds that beforehand."""
    table = closing[CURVE]
    given, adjusted = read_curve(table), read_curve(table, "adjusted_rate")
    assert given is not None, "the checks require a curve"
    method = closing[inputs.EXTRAPOLATION]
    if method == "by_rules":
        method = "smoothing" if rules["extrapolation.smoothing"] else "smith_wilson"
    if method == "none":
        return Curves(given, given, adjusted)
    return (_smoothed if method == "smoothing" else _smith_wilson)(closing, rules, given, adjusted)


def curve_problems(closing: Closing, rules: Rules) -> Iterator[InputError]:
    """For a closing that has its curve and its valuation date."""
    try:
        closing_curves(closing, rules)
        if closing[inputs.LIQUID_WEIGHTS].rows:
            smoothing(closing, rules)
    except InputError as problem:
        yield problem


def smoothing(closing: Closing, rules: Rules) -> Smoothing:
    point = closing[inputs.LAST_LIQUID_POINT] or rules["curve.smoothing.first_point"]
    table, known = closing[inputs.LIQUID_WEIGHTS], {row.get("maturity") for row in closing[CURVE].rows}
    for index, row in enumerate(table.filled()):
        if row["maturity"] < point or row["maturity"] not in known:
            text = _("This must be a maturity of the curve, of {point:g} years or more. Correct it or delete the row.")
            raise InputError(text.format(point=point), table.place(index, "maturity"))
    if closing[inputs.PHASE_IN]:
        speed = rules.interpolated("curve.phase_in", closing.valuation_date.year)
    else:
        speed = rules["curve.smoothing.speed"]
    if speed <= 0:
        text = _("The speed of convergence cannot be 0. Correct the overridden parameter.")
        raise InputError(text, closing[OVERRIDES].place())
    weights = {row["maturity"]: row["weight"] for row in table.filled() if row["weight"]}
    return Smoothing(point, _ultimate_rate(closing, rules), speed, weights)


def _ultimate_rate(closing: Closing, rules: Rules) -> float:
    entered: float | None = closing[inputs.ULTIMATE_FORWARD_RATE]
    year = closing.valuation_date.year
    return rules.interpolated("curve.ultimate_forward_rate", year) if entered is None else entered


def _liquid(closing: Closing, curve: Curve, point: float) -> Curve:
    if point not in curve.maturities:
        text = _("The extrapolation starts at {point:g} years. Give that rate, or set another last liquid point.")
        raise Incomplete(text.format(point=point), closing[CURVE].place(column="maturity"))
    kept = curve.maturities <= point
    return Curve(curve.maturities[kept], curve.rates[kept])


def _smith_wilson(closing: Closing, rules: Rules, given: Curve, adjusted: Curve | None) -> Curves:
    point = closing[inputs.LAST_LIQUID_POINT] or rules["curve.smith_wilson.last_liquid_point"]
    rate = _ultimate_rate(closing, rules)

    def extended(curve: Curve, entered_alpha: float | None) -> tuple[Curve, float]:
        liquid = _liquid(closing, curve, point)
        times = np.union1d(np.arange(1.0, LONGEST_RUN_OFF + 1), liquid.maturities)
        if alpha := entered_alpha or calibrated_alpha(liquid, rate, rules):
            model = SmithWilson.through(liquid, rate, alpha)
            if (model.discount(times) > 0).all():
                return model.curve(times), alpha
        text = _("Smith-Wilson gives no usable curve from these rates. Check the last liquid ones, and alpha.")
        raise InputError(text, closing[CURVE].place())

    basic, alpha = extended(given, closing[inputs.ALPHA])
    told = ExtrapolationNotices.curve_smith_wilson(point=point, percent=100 * rate, alpha=alpha)
    return Curves(given, basic, extended(adjusted, None)[0] if adjusted else None, (told,))


def _smoothed(closing: Closing, rules: Rules, given: Curve, adjusted: Curve | None) -> Curves:
    method = smoothing(closing, rules)
    times = np.union1d(np.arange(1.0, LONGEST_RUN_OFF + 1), _liquid(closing, given, method.first_point).maturities)
    forward = method.last_liquid_forward(given)
    percent = 100 * method.ultimate_rate
    notices = [ExtrapolationNotices.curve_smoothed(point=method.first_point, percent=percent, speed=method.speed)]
    notices += [] if method.weights else [ExtrapolationNotices.no_liquid_weights()]
    if adjusted:
        # The adjustment raises the last liquid forward rate by as much as it raises the liquid ones.
        margin = np.log(given.discount(method.first_point) / adjusted.discount(method.first_point)) / method.first_point
        adjusted = method.curve(adjusted, times, forward + float(margin))
    return Curves(given, method.curve(given, times, forward), adjusted, tuple(notices))
