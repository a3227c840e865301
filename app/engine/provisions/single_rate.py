"""The one rate that discounts some flows to a given value."""

from app.engine.arrays import Amounts


def single_rate(flows: Amounts, times: Amounts, value: float) -> float:
    """By bisection, for flows that are positive."""
    low, high = -0.5, 1.0
    for _step in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if flows @ (1 + middle) ** -times > value else (low, middle)
    return (low + high) / 2
