"""Catastrophe, lapse and life underwriting risks."""

from app.closing.underwriting import messages
from app.closing.underwriting.inputs.tables import INPUTS
from app.model.feature import Feature

_DETAILS = ("", ".perils", ".regions", ".zones", ".treaties")
_CATASTROPHES = tuple(f"scr.{module}.catastrophe{detail}" for module in ("non_life", "health") for detail in _DETAILS)
_SHOWN = (*_CATASTROPHES, "scr.lapse", "scr.life_shocks", "scr.geography")
FEATURE = Feature("underwriting", INPUTS, messages.UnderwritingNotices, shows=_SHOWN)
