"""Triangles in a sheet, laid out as a grid or one cell to a row."""
