"""Reinsurance: what a layer pays, and what a programme leaves to the cedant."""
