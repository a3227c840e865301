"""The reinsurance programme."""

from app.closing.reinsurance import inputs, messages
from app.model.feature import Feature

FEATURE = Feature("reinsurance", (inputs.PROGRAMME,), messages.ReinsuranceNotices)
