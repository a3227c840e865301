"""The audit workbook, in which the main calculations are live formulas. It uses nothing newer than Excel 2007."""
