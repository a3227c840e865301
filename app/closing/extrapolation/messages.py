"""The wording of the notices on the extrapolated curve."""

from app.model.messages import Notices, information


class ExtrapolationNotices(Notices):
    step = "capital"

    curve_smith_wilson = information(
        "Beyond {point} years the curve is rebuilt by Smith-Wilson, with an ultimate forward rate of "
        "{percent:multiple} % and an alpha of {alpha:factor}."
    )
    curve_smoothed = information(
        "Beyond {point} years the curve is rebuilt by the method of 2027, with an ultimate forward rate of "
        "{percent:multiple} % and a speed of {speed:percent}."
    )
    no_liquid_weights = information(
        "With no table of liquid maturities, the last liquid forward rate is that of the last liquid year alone. "
        "EIOPA's also weighs longer swaps, so its curve will differ."
    )
