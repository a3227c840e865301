"""Incapacity, invalidity, death and funeral cover: its cash flows, and what each shock adds to their value."""
