"""The raw cells of a text file, a workbook or the clipboard, and what one cell holds."""
