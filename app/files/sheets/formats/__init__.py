"""What calamine does not tell of a workbook: its errors, its hidden rows, and how far its sheets spread."""
