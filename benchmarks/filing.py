"""A return with 50,000 asset lines against its closing alone, each from starting the command."""

import csv
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.export import ASSETS, MOST_MEGABYTES, MOST_TIMES, measured, write_closing


def write_inventory(folder: Path) -> None:
    """Each line is held directly and described as a custodian would, so that each gives two full lines of S.06.02."""
    write_closing(folder, ASSETS)
    with (folder / "assets.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["cic"] != "FR44"]
    with (folder / "assets.csv").open("w", newline="", encoding="utf-8") as file:
        described = [
            {**row, "fund": "", "code": f"A{number}", "quantity": "" if row["nominal"] else 4, "book_value": 90}
            for number, row in enumerate([*rows, *rows[:20]])
        ]
        writer = csv.DictWriter(file, list(described[0]))
        writer.writeheader()
        writer.writerows(described)


def main() -> None:
    with TemporaryDirectory() as folder, TemporaryDirectory() as out:
        measured("-m", "benchmarks.filing", folder)
        instance = Path(out, "return.xbrl")
        _seconds, closing, _peak = measured("-m", "app", "run", folder)
        _seconds, filing, peak = measured("-m", "app", "file", folder, instance, "--draft")
        with instance.open("rb") as file:
            facts = sum(b"contextRef" in line for line in file)
        print(f"{ASSETS:,} assets: {facts:,} facts, {instance.stat().st_size / 1e6:.0f} MB of XBRL")
    print(
        f"Processor time: closing {closing:.1f} s, with its annual return {filing:.1f} s, {filing / closing:.1f} times"
    )
    print(f"Peak of memory: {peak:.0f} MB. Targets: {MOST_TIMES} times, and {MOST_MEGABYTES} MB.")


if __name__ == "__main__":
    write_inventory(Path(sys.argv[1])) if sys.argv[1:] else main()
