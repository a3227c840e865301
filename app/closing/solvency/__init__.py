"""The balance sheet, loss absorption, own funds and coverage."""
