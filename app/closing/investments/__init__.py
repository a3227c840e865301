"""The asset list, and market risk."""

from app.closing.investments import inputs, messages
from app.engine.capital.aggregation import BRANCHES
from app.model.feature import Feature

_SHOWN = ("assets.charges", "curve.shocks", *(f"scr.{risk}" for risk in BRANCHES["market"]))
FEATURE = Feature("investments", inputs.INPUTS, messages.InvestmentNotices, shows=_SHOWN)
