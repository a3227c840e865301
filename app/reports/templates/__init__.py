"""The templates as users get them: on screen, as a workbook and as CSV."""
