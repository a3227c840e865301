"""The balance sheet, deferred taxes, loss absorption and own funds."""

from app.closing.accounts import inputs, messages
from app.model.feature import Feature

FEATURE = Feature(
    "accounts",
    inputs.INPUTS,
    messages.AccountsNotices,
    shows=("balance_sheet", "balance_sheet.revaluation", "scr.adjustment", "own_funds", "mcr.notional"),
)
