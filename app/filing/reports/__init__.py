"""The actuarial report."""

from app.filing.reports import inputs
from app.model.feature import Feature

FEATURE = Feature("reports", inputs.INPUTS)
