"""Catastrophe, lapse and life underwriting risks."""

from app.closing.underwriting import inputs, messages
from app.model.feature import Feature

_CATASTROPHES = tuple(
    f"scr.{module}.catastrophe{detail}"
    for module in ("non_life", "health")
    for detail in ("", ".perils", ".regions", ".zones", ".treaties")
)
FEATURE = Feature(
    "underwriting",
    inputs.INPUTS,
    messages.UnderwritingNotices,
    shows=(*_CATASTROPHES, "scr.lapse", "scr.life_shocks", "scr.geography"),
)
