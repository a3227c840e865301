"""Catastrophe, lapse and life underwriting risks."""

from app.closing.underwriting import inputs, messages
from app.model.feature import Feature

FEATURE = Feature("underwriting", inputs.INPUTS, messages.UnderwritingNotices)
