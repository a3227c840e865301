"""The PDF report. Typst sets it from JSON, so users' text is never read as markup."""
