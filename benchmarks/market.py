"""A closing with a long asset list: the first calculation, and those that follow an edit elsewhere."""

import time
from collections.abc import Callable
from datetime import timedelta

import numpy as np

from app.catalogue import CATALOGUE
from app.closing.run import analysed, run_closing
from app.closing.solvency.valuation import Valuation
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.model.closing import Closing
from app.model.feature import without_following
from app.model.sections import sections
from app.model.tables import Row

SIZES = (1_000, 10_000)
REPEATS = 5
RATINGS = ("AAA", "AA-", "Aa2/AA", "A+", "Baa1", "BBB-", "BB", "NR")


def asset_rows(count: int, closing: Closing) -> list[Row]:
    """Seven lines in ten are bonds of up to 30 years, and one in five is held through one of 20 funds."""
    random, day = np.random.default_rng(0), closing.valuation_date
    rows: list[Row] = [{"name": f"Fund {number}", "cic": "FR44", "value": count / 2} for number in range(20)]
    for number in range(count - 20):
        row = {"name": f"Line {number}", "issuer": f"Issuer {random.integers(count // 4)}", "value": 100.0}
        if number % 10 < 7:
            row |= {
                "cic": "FR21" if number % 3 else "FR11",
                "country": "FR",
                "rating": RATINGS[number % len(RATINGS)],
                "nominal": random.uniform(85, 115),
                "coupon": random.uniform(0, 0.06),
                "frequency": 1 + number % 2,
                "maturity": day + timedelta(days=int(random.integers(30, 30 * 365))),
            }
        else:
            row |= {"cic": ("FR31", "US31", "XT91")[number % 3], "currency": ("EUR", "USD", "EUR")[number % 3]}
        rows.append(row | ({"fund": f"Fund {number // 5 % 20}"} if number % 5 == 0 else {}))
    return rows


def seconds(task: Callable[[], object]) -> float:
    times = []
    for _repeat in range(REPEATS):
        start = time.process_time()
        task()
        times.append(time.process_time() - start)
    return min(times)


def measure(example: Closing, count: int) -> list[float]:
    """Each is the whole closing, under both rule sets, with its exhibits."""
    rows = asset_rows(count, example)
    first = seconds(lambda: sections(run_closing(example.with_rows("assets", rows))))
    closing = example.with_rows("assets", rows)
    results = run_closing(closing)
    assert not results[Valuation].assessment.stopped, "a stopped sub-module would flatter the times"
    return [first, seconds(lambda: sections(run_closing(closing))), seconds(lambda: analysed(results))]


def main() -> None:
    example = without_following(read_closing(CATALOGUE, example_folder()).closing)
    plain = seconds(lambda: sections(run_closing(example)))
    print("| Lines | New list, s | × the example | After another edit, s | Walk and sensitivities, s |")
    print("|--:|--:|--:|--:|--:|")
    for count in SIZES:
        first, again, analyses = measure(example, count)
        print(f"| {count:,} | {first:.2f} | {first / plain:.1f} | {again:.2f} | {analyses:.2f} |")


if __name__ == "__main__":
    main()
