"""Testing a reserve: its assumptions, its past predictions, its simulation and its range."""
