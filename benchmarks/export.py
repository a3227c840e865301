"""The whole export against the closing alone, each from starting the command: the example, then with 50,000 assets."""

import csv
import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

ASSETS = 50_000
MOST_TIMES, MOST_MEGABYTES = 3, 500  # the targets for that many


def measured(*arguments: object) -> tuple[float, float, float]:
    """Seconds by the clock and of the processor, and the peak of memory in MB. It needs Linux or macOS."""
    start = perf_counter()
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _pid, process.returncode, usage = os.wait4(process.pid, 0)
    assert process.returncode == 0
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def write_closing(folder: Path, count: int) -> None:
    from app.catalogue import CATALOGUE
    from app.files.examples import write_example
    from app.files.importing import read_closing
    from benchmarks.market import asset_rows

    write_example(folder)
    if count:
        rows = asset_rows(count, read_closing(CATALOGUE, folder).closing)
        with (folder / "assets.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)


def main() -> None:
    print("| Assets | Closing, s | With its export, s | Ratio | Ratio of processor time | Peak, MB |")
    print("|---|--:|--:|--:|--:|--:|")
    for count, repeats in ((0, 3), (ASSETS, 1)):
        with TemporaryDirectory() as folder:
            # In a process of its own, since a child's peak of memory starts from its parent's.
            measured("-m", "benchmarks.export", folder, count)
            run = ("-m", "app", "--language", "fr", "run", folder)
            runs = [(*measured(*run), *measured(*run, "--out", Path(folder, "out"))) for _run in range(repeats)]
        plain, plain_work, _peak, whole, work, peak = map(median, zip(*runs, strict=True))
        name = f"{count:,}" if count else "The example's"
        print(f"| {name} | {plain:.1f} | {whole:.1f} | {whole / plain:.1f} | {work / plain_work:.1f} | {peak:.0f} |")
    print(f"Targets for {ASSETS:,} assets: {MOST_TIMES} times the closing, and {MOST_MEGABYTES} MB.")


if __name__ == "__main__":
    write_closing(Path(sys.argv[1]), int(sys.argv[2])) if sys.argv[1:] else main()
