"""The curve beyond its liquid part: Smith-Wilson, and the method of 2027."""

from app.closing.extrapolation import inputs, messages
from app.model.feature import Feature

FEATURE = Feature("extrapolation", inputs.INPUTS, messages.ExtrapolationNotices, shows=("curve.extrapolation",))
