"""The asset list, and market risk."""

from app.closing.investments import inputs, messages
from app.model.feature import Feature

FEATURE = Feature("investments", inputs.INPUTS, messages.InvestmentNotices)
