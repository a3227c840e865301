"""The exhibit of an extrapolated curve."""

import numpy as np

from app.closing.extrapolation.calculate import Curves
from app.language import _
from app.model.exhibits import ChartExhibit, Exhibit, series


def curve_exhibits(curves: Curves) -> list[Exhibit]:
    """None for a curve that is used as given."""
    if curves.basic is curves.given:
        return []
    times = curves.basic.maturities
    given = dict(zip(curves.given.maturities, curves.given.rates, strict=True))
    forwards = curves.basic.discount(np.maximum(times - 1, 0)) / curves.basic.discount(times)
    lines = [
        series("given", _("Rates given"), (given.get(time) for time in times), "points"),
        series("rate", _("Rates used"), curves.basic.rates, "line"),
        series("forward", _("One-year forward rate"), forwards ** (1 / np.minimum(times, 1)) - 1, "dashed"),
    ]
    if curves.adjusted:
        lines.append(series("adjusted_rate", _("Rate with volatility adjustment"), curves.adjusted.rates, "line"))
    title = _("Extrapolation of the curve")
    return [ChartExhibit("curve.extrapolation", title, times.tolist(), lines, _("Maturity"), _("Rate"), "rate")]
