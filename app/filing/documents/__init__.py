"""The five documents of her year. Margelle drafts what the figures say, and she writes the rest."""

from app.filing.documents import inputs
from app.model.feature import Feature

FEATURE = Feature("documents", (inputs.TEXTS, inputs.RECOMMENDATIONS, inputs.LOGO, inputs.STYLES))
