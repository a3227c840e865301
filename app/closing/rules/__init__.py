"""The rule sets and the risks that they name, and what she gives in their place."""

from app.closing.rules import checks, inputs, messages
from app.model.feature import Feature

FEATURE = Feature("rules", inputs.INPUTS, messages.RulesNotices, checks=checks.override_problems)
