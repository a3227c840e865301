"""The actuarial report."""

from app.filing.reports import inputs, pages
from app.model.feature import Feature

FEATURE = Feature("reports", inputs.INPUTS, step=pages.STEP)
