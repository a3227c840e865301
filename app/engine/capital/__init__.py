"""The standard formula and the minimum capital requirement."""
