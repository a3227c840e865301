"""How many planted slips the review of plausibility names, how often it doubts sound triangles, and what it costs.

    python -m benchmarks.plausibility [--slips 2000] [--seed 1] [--missed] [--outside FOLDER]

FOLDER holds `triangles/`, `french_triangles/` and `schedule_p/schedule_p_1988_1997.csv`.
"""

import argparse
import csv
from collections import Counter, defaultdict
from itertools import islice
from pathlib import Path
from statistics import median
from time import process_time

from app.catalogue import CATALOGUE
from app.closing.quality.review.closing import closing_doubts
from app.closing.quality.review.triangles import Surroundings, triangle_doubts
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.triangle import reserve_triangle
from app.closing.reserving.inputs.choices import CHOICES
from app.closing.reserving.readers import read_triangle
from app.files.examples import example_folder, example_names
from app.files.importing import read_closing
from app.model.errors import InputError
from app.model.feature import without_following
from app.model.tables import TriangleTable
from tests.slips import HARDER, KINDS, closed, outcome, slips

EXPECTED_LOSS_RATIO = 0.7  # Schedule P gives none
INCURRED = ("incurred", "reported")


def sweep(name, count, seed, kinds, lists_missed):
    closing = without_following(read_closing(CATALOGUE, example_folder(name)).closing)
    sound, counts = closed(closing), defaultdict(Counter)
    for slip in islice(slips(closing, seed, kinds), count):
        found, moved = outcome(slip, sound)
        for kind in (slip.kind, "all"):
            counts[kind][found] += 1
        if lists_missed and found in ("warned", "silent"):
            print(f"    {found}: {slip.kind}, {slip.source}, {slip.detail}: {100 * moved:+.0f} points")
    for kind in (*kinds, "all"):
        own = counts[kind]
        moving = own["named"] + own["warned"] + own["silent"]
        print(f"  {kind}: {own['named']} named of {moving} ({own['named'] / max(moving, 1):.1%}); {dict(own)}")


def cost(name):
    closing = without_following(read_closing(CATALOGUE, example_folder(name)).closing)
    times = []
    for _run in range(15):
        start = process_time()
        results = closed(closing)
        middle = process_time()
        closing_doubts(results)
        times.append((middle - start, process_time() - middle))
    whole, review = map(median, zip(*times, strict=True))
    print(f"  the review takes {1000 * review:.1f} ms of a closing of {1000 * whole:.0f} ms ({review / whole:.0%})")


def published(folder):
    """Each with its incurred triangle, where there is one."""
    for path in sorted(folder.glob("*.csv")):
        partners = [path.with_name(path.name.replace("paid", word)) for word in INCURRED if "paid" in path.name]
        if not any(word in path.name for word in (*INCURRED, "prior")):
            files = dict(zip(("paid", "incurred"), (path, *filter(Path.exists, partners)), strict=False))
            yield (
                path.stem,
                {kind: read_triangle(CATALOGUE, one, {"amounts": "cumulative"})[0] for kind, one in files.items()},
                None,
            )


def schedule_p(path):
    """As they were known at the end of 1997. Incurred claims are without bulk reserves."""
    companies = defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            companies[f"{row['line']} {row['company']}"].append(row)
    amounts = {
        "paid": lambda row, age: float(row[f"paid_{age}"]),
        "incurred": lambda row, age: float(row[f"incurred_{age}"]) - float(row[f"bulk_{age}"]),
    }
    for name, rows in companies.items():
        origins, ages = tuple(row["origin"] for row in rows), range(1, 11)
        triangles = {
            kind: TriangleTable(
                origins,
                tuple(map(str, ages)),
                tuple(
                    tuple(amount(row, age) if int(row["origin"]) + age <= 1998 else None for age in ages)
                    for row in rows
                ),
            )
            for kind, amount in amounts.items()
        }
        premiums = tuple(max(float(row["premium_net"]), 0) for row in (rows[-1], rows[-2]))
        yield name, triangles, Surroundings(premiums, EXPECTED_LOSS_RATIO)


def alarms(title, cases):
    raised, total = defaultdict(list), 0
    for name, triangles, around in cases:
        inputs = TriangleInputs({key: field.default for key, field in CHOICES.items()}, {}, triangles)
        try:
            reserving = reserve_triangle(inputs)[0]
        except InputError:
            continue
        total += 1
        codes = {doubt.notice.code for doubt in triangle_doubts(inputs, reserving, around)}
        for code in codes | ({"any"} if codes else set()):
            raised[code].append(name)
    print(f"{title}: {total} reserved")
    for code, names in sorted(raised.items()):
        print(f"  {code}: {len(names)} ({len(names) / total:.1%}) {', '.join(names) if len(names) < 6 else ''}")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--slips", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--missed", action="store_true")
    parser.add_argument("--outside", type=Path)
    options = parser.parse_args()
    for name in (one for one in ("mutual", "health") if one in example_names() and options.slips):
        print(f"{name}, seed {options.seed}: the slips that move coverage by more than 5 points")
        sweep(name, options.slips, options.seed, KINDS, options.missed)
        sweep(name, options.slips // 5, options.seed, HARDER, options.missed)
        cost(name)
    if folder := options.outside:
        alarms("Published triangles", published(folder / "triangles"))
        alarms("French triangles", published(folder / "french_triangles"))
        cases = list(schedule_p(folder / "schedule_p" / "schedule_p_1988_1997.csv"))
        positive = [
            one for one in cases if all(cell is None or cell > 0 for row in one[1]["paid"].amounts for cell in row)
        ]
        alarms("Schedule P, every paid amount positive", positive)
        alarms("Schedule P, all", cases)


if __name__ == "__main__":
    main()
