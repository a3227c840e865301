"""Risk-free curves: discounting on them, and their extrapolation."""
