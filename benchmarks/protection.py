"""Claimants and policies with every shock, against the plain example's closing.

The target: 10,000 claimants and 100,000 policies in under ten times that closing and 500 MB. Time should grow in step
with the rows.
"""

import resource
import time
from dataclasses import replace
from datetime import timedelta

import numpy as np

from app.closing.run import close
from app.model.closing import Closing
from tests.closings import example, health

CLAIMANTS = (2_500, 10_000, 40_000)  # each with ten times as many policies
RUNS = 3


def with_listings(count: int) -> Closing:
    """Each row has its own dates and amounts. A third of the claimants are invalid."""
    closing, random = replace(health(), previous=None), np.random.default_rng(0)

    def days_ago(least: float, most: float, size: int) -> list[object]:
        return [closing.valuation_date - timedelta(int(days)) for days in 365 * random.uniform(least, most, size)]

    claimants = [
        {"birth_date": born, "amount": amount, "death_benefit": 3 * amount, "end_age": 64.0}
        | (
            {"segment": "Incapacité", "stop_date": stop}
            if row % 3
            else {"segment": "Invalidité", "invalid_since": since}
        )
        for row, (born, stop, since, amount) in enumerate(
            zip(
                days_ago(30, 61, count),
                days_ago(0, 2.8, count),
                days_ago(0, 9, count),
                random.uniform(5e3, 2e4, count).tolist(),
                strict=True,
            )
        )
    ]
    usual = {"segment": "Obsèques", "lapse_rate": 0.02, "expense": 20.0, "indexation": 0.01}
    policies = [
        usual
        | {"birth_date": born, "sex": "male" if row % 2 else "female", "sum_assured": capital}
        | {"premium": 0.05 * capital, "surrender_value": 0.2 * capital}
        for row, (born, capital) in enumerate(
            zip(days_ago(40, 95, 10 * count), random.uniform(2e3, 6e3, 10 * count).tolist(), strict=True)
        )
    ]
    return closing.with_rows("claimants", claimants).with_rows("policies", policies)


def seconds(closing: Closing) -> float:
    """The least processor time of several closings."""
    times = []
    for _run in range(RUNS):
        start = time.process_time()
        assert close(closing).figures()["scr.total"].value > 0
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    plain, small = seconds(example()), seconds(replace(health(), previous=None))
    print(f"The `mutual` example: {plain:.3f} s. The `health` example: {small:.3f} s.\n")
    print("| Claimants | Policies | Seconds | Against `mutual` | Peak of the process, MB |\n|--:|--:|--:|--:|--:|")
    for count in CLAIMANTS:
        taken = seconds(with_listings(count))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"| {count:,} | {10 * count:,} | {taken:.2f} | {taken / plain:.1f} | {peak:.0f} |")


if __name__ == "__main__":
    main()
