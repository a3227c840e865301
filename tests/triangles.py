"""Triangles for the reserving tests."""

import csv
from functools import cache

import numpy as np

from app.engine.reserving.triangle import Triangle
from tests.reference import shared


def yearly(*rows, first=2020):
    width = max(map(len, rows))
    cells = np.array([[*row, *[None] * (width - len(row))] for row in rows], dtype=float)
    return Triangle(tuple(str(first + row) for row in range(len(rows))), cells, 12 * (first + np.arange(len(rows))))


# Invented. R ChainLadder 0.2.21 and chainladder 0.10.1 both give a reserve of 2,435.56 and a Mack error of 127.04.
CLEAN_ROWS = (
    (410, 905, 1180, 1310, 1372, 1391),
    (465, 1062, 1335, 1502, 1560),
    (388, 842, 1131, 1240),
    (520, 1118, 1476),
    (547, 1251),
    (590,),
)
CLEAN = yearly(*CLEAN_ROWS)
PREMIUMS = dict(zip(CLEAN.origins, (2000, 2150, 2100, 2400, 2600, 2750), strict=True))


def changed(triangle, cells):
    amounts = triangle.cumulative.copy()
    for cell, value in cells.items():
        amounts[cell] = value
    return Triangle(triangle.origins, amounts, triangle.starts)


def outside(relative):
    """A wide file of the shared folder, read without the product's readers."""
    with shared(relative).open(encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    cells = np.array([[float(cell or "nan") for cell in row[1:]] for row in rows])
    months = 3 if "quarterly" in relative else 12
    return Triangle(tuple(row[0] for row in rows), cells, 12 * np.arange(len(rows)), 12, months, months)


@cache
def schedule_p():
    """Each company-line as it was known in 1997: paid, incurred and net premiums."""
    with shared("outside/schedule_p/schedule_p_1988_1997.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    found = {}
    for start in range(0, len(rows), 10):
        block = rows[start : start + 10]
        paid, incurred = (
            yearly(*([float(row[f"{kind}_{age + 1}"]) for age in range(10 - i)] for i, row in enumerate(block)))
            for kind in ("paid", "incurred")
        )
        found[block[0]["line"], block[0]["company"]] = (paid, incurred, [float(row["premium_net"]) for row in block])
    return found


def random_triangle(size, seed=0):
    """Gamma increments on a decaying pattern."""
    random = np.random.default_rng(seed)
    means = np.outer(random.uniform(900, 1100, size), 100 * np.exp(-4 * np.arange(size) / size))
    cumulative = np.cumsum(random.gamma(means / 500, 500), axis=1)
    return yearly(*(row[: size - index] for index, row in enumerate(cumulative)), first=1980)


def monthly_triangle(size, seed=0):
    """Months of origin by months of development, up to the end of 2025."""
    starts = 12 * 2026 - size + np.arange(size)
    origins = tuple(f"{month // 12}-{month % 12 + 1:02}" for month in starts)
    return Triangle(origins, random_triangle(size, seed).cumulative, starts, 1, 1, 1)


def mack_triangle(random, size, shocks=None):
    """Drawn under Mack's assumptions. `shocks` multiplies the increments that fall on these diagonals."""
    cumulative = np.empty((size, size))
    cumulative[:, 0] = random.uniform(600, 1600, size)
    for step in range(size - 1):
        opening = cumulative[:, step]
        increments = opening * 1.2 * 0.55**step + 5 * 0.6**step * np.sqrt(opening) * random.normal(size=size)
        scales = [(shocks or {}).get(origin + step + 1, 1) for origin in range(size)]
        cumulative[:, step + 1] = opening + increments * scales
    return yearly(*(row[: size - index] for index, row in enumerate(cumulative)), first=2000)


# Invented, for the same claims as `CLEAN_ROWS`.
INCURRED_ROWS = (
    (980, 1260, 1370, 1402, 1415, 1420),
    (1190, 1480, 1575, 1618, 1622),
    (870, 1205, 1290, 1335),
    (1260, 1590, 1730),
    (1400, 1745),
    (1380,),
)
