"""The supervisory templates of a closing: their layouts, their cells and their checks."""

from app.filing.templates import inputs
from app.model.feature import Feature

FEATURE = Feature("templates", inputs.DECLARATIONS)
