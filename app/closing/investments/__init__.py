"""The asset list, and market risk."""

from app.closing.investments import inputs, messages
from app.model.feature import Feature

FEATURE = Feature(
    "investments",
    inputs.INPUTS,
    messages.InvestmentNotices,
    shows=(
        *("assets.charges", "curve.shocks", "scr.market.interest", "scr.market.equity", "scr.market.property"),
        *("scr.market.spread", "scr.market.concentration", "scr.market.currency"),
    ),
)
