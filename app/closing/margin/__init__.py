"""The risk margin, under the assumptions of Article 38."""

from app.closing.margin import inputs, messages, pages
from app.model.feature import Feature

FEATURE = Feature(
    "margin",
    inputs.INPUTS,
    messages.MarginNotices,
    step=pages.STEP,
    shows=(
        *("article_38", "projected_scr", "rules_compared", "risk_margin.waterfall", "risk_margin.projected_modules"),
        *("risk_margin.methods", "risk_margin.methods_chart", "risk_margin.scr_by_method", "risk_margin.by_line"),
    ),
)
