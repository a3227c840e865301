"""The asset list, and market risk."""

from app.closing.investments import messages
from app.closing.investments.inputs.tables import INPUTS
from app.engine.capital.aggregation import BRANCHES
from app.files import Readers
from app.model.feature import Feature

_SHOWN = ("assets.charges", "curve.shocks", *(f"scr.{risk}" for risk in BRANCHES["market"]))
FEATURE = Feature("investments", INPUTS, messages.InvestmentNotices, shows=_SHOWN, provides=(Readers(__name__),))
