"""Market risk on a long asset list: the first calculation, and those that follow an edit elsewhere."""

import time
from collections.abc import Callable
from datetime import timedelta

import numpy as np

from app.closing.assessment import assess
from app.closing.document import Closing, Row
from app.closing.market.charges import market_charges
from app.closing.portfolio import read_segments
from app.closing.reserving import reserve_segments
from app.engine.reserving.result import Reserving
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.reports.market import market_exhibits

SIZES = (1_000, 10_000)
REPEATS = 5
RATINGS = ("AAA", "AA-", "Aa2/AA", "A+", "Baa1", "BBB-", "BB", "NR")


def asset_rows(count: int, closing: Closing) -> list[Row]:
    """Seven lines in ten are bonds of up to 30 years, and one in five is held through one of 20 funds."""
    random, day = np.random.default_rng(0), closing.setting("valuation_date")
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
    reserved = reserve_segments(example, lambda: None)
    segments = read_segments(example, {name: one for name, one in reserved.items() if isinstance(one, Reserving)})
    today, later = (assess(example, segments, name).undertaking for name in ("2019", "2027"))
    rows = asset_rows(count, example)
    first = seconds(lambda: market_charges(example.with_rows("assets", rows), today))
    closing = example.with_rows("assets", rows)
    market = market_charges(closing, today)
    assert len(market.charges) == 6, "a stopped sub-module would flatter the times"
    again = [seconds(lambda one=one: market_charges(closing, one)) for one in (today, later)]  # type: ignore[misc]
    return [first, *again, seconds(lambda: market_exhibits(market, ""))]


def main() -> None:
    example = read_closing(example_folder()).closing
    print("| Lines | New list (s) | Same list, 2019 (s) | Same list, 2027 (s) | Exhibits (s) | New ÷ same |")
    print("|---:|---:|---:|---:|---:|---:|")
    for count in SIZES:
        times = measure(example, count)
        print(f"| {count:,} | " + " | ".join(f"{one:.3f}" for one in times) + f" | {times[0] / times[1]:.1f} |")


if __name__ == "__main__":
    main()
