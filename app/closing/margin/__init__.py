"""The risk margin, under the assumptions of Article 38."""

from app.closing.margin import inputs, messages, pages
from app.model.feature import Feature

FEATURE = Feature("margin", inputs.INPUTS, messages.MarginNotices, step=pages.STEP)
