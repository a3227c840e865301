"""A declared table in a sheet: its headers, its columns and its rows."""
