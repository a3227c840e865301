"""The actuarial report. Its settings change no figure, so they stay open in a locked closing."""

from app.filing.reports import report
from app.model.feature import Feature

FEATURE = Feature("reports", report.WORDING_SETTINGS, step=report.STEP, provides=(report.SUMMARY, report.NOTICES))
