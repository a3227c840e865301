"""Type 1 default risk on many names, against the double sum of Article 201 written with square matrices."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

from app.closing.rules.rule_sets import load_rules
from app.engine.counterparty_default import Counterparty, single_names, type_1_in_detail
from app.engine.rules import Rules

SIZES = (750, 3_000, 6_000, 12_000, 48_000)
LARGEST_SQUARE = 6_000  # beyond it, the matrices take gigabytes


def counterparties(count: int) -> list[Counterparty]:
    """The worst case: every name has a probability of its own."""
    random = np.random.default_rng(0)
    return [
        Counterparty(f"{name}", "deposit", None, random.lognormal(3, 1), solvency_ratio=random.uniform(0.75, 1.96))
        for name in range(count)
    ]


def linear(listed: list[Counterparty], rules: Rules) -> float:
    return type_1_in_detail(listed, rules).deviation


def quadratic(listed: list[Counterparty], rules: Rules) -> float:
    loss, p = np.array([(one.loss, one.probability) for one in single_names(listed, rules)]).T
    between = np.outer(p * (1 - p), p * (1 - p)) / (1.25 * np.add.outer(p, p) - np.outer(p, p))
    return float(np.sqrt(loss @ between @ loss + (1.5 * p * (1 - p) / (2.5 - p)) @ loss**2))


def measure(task: Callable[[], float]) -> tuple[float, float, float]:
    """Its result, its processor time and its peak in MB. Tracing memory slows it, so that is a second run."""
    start = time.process_time()
    result = task()
    seconds = time.process_time() - start
    tracemalloc.start()
    task()
    _now, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return result, seconds, peak / 1e6


def main() -> None:
    rules = load_rules("2019")
    print("| Names | Margelle, s | MB | Square matrices, s | MB | Relative gap |")
    print("|--:|--:|--:|--:|--:|--:|")
    for count in SIZES:
        listed, compared = counterparties(count), "| |"
        deviation, seconds, peak = measure(partial(linear, listed, rules))
        if count <= LARGEST_SQUARE:
            expected, their_seconds, their_peak = measure(partial(quadratic, listed, rules))
            compared = f"{their_seconds:.2f} | {their_peak:.0f} | {abs(deviation / expected - 1):.0e}"
        print(f"| {count:,} | {seconds:.2f} | {peak:.0f} | {compared} |")


if __name__ == "__main__":
    main()
