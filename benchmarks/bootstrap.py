"""The bootstrap against chainladder and reservingmodels, against its own random numbers, and as it grows.

Each time is the best of a few, taken in turn with those it is compared to. All are processor time on one thread, from
the triangle to the simulated totals, so fitting is included.
"""

import os

# Before numpy loads, so that no one gets a second core through the linear algebra library.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import subprocess
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np

from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve, Discounting
from app.engine.margin.cost_of_capital import CostOfCapital
from app.engine.margin.simulated import simulate_reserving
from app.engine.reserving.choices import Choices, Sampling
from app.engine.reserving.draws import Pool
from app.engine.reserving.selection import reserve
from app.engine.reserving.simulation import simulate
from app.engine.reserving.triangle import Triangle

SIZES = (10, 20, 40)
COUNT = 10_000  # against the peers, which need gigabytes beyond it
MANY = 100_000
Task = Callable[[], object]


def cells(size: int) -> Amounts:
    """Gamma increments on a decaying pattern."""
    random = np.random.default_rng(0)
    means = np.outer(random.uniform(900, 1100, size), 100 * np.exp(-4 * np.arange(size) / size))
    known = np.add.outer(np.arange(size), np.arange(size)) < size
    return np.where(known, np.cumsum(random.gamma(means / 500, 500), axis=1), np.nan)


def margelle(amounts: Amounts, count: int, model: str = "odp", yearly: bool = False, threads: int = 1) -> Task:
    def run() -> Amounts:
        reserving = reserve(Triangle.yearly(amounts), Choices(model=model))
        return simulate(reserving, Sampling(count, yearly=yearly), threads=threads).totals

    return run


def chainladder(amounts: Amounts) -> Task:
    import chainladder as peer
    import pandas

    origins, steps = np.nonzero(~np.isnan(amounts))
    columns = {"origin": 1980 + origins, "valuation": 1980 + origins + steps, "paid": amounts[origins, steps]}
    triangle = peer.Triangle(pandas.DataFrame(columns), "origin", "valuation", "paid", cumulative=True)

    def run() -> Amounts:
        resampled = peer.BootstrapODPSample(n_sims=COUNT, random_state=0).fit_transform(triangle)
        return np.nansum(peer.Chainladder().fit(resampled).ibnr_.values, axis=(1, 2, 3))

    return run


def reservingmodels(amounts: Amounts) -> Task:
    import reservingmodels as peer

    return lambda: peer.BootstrapODP.fit(amounts).sample(COUNT, 0)


def random_numbers(amounts: Amounts, count: int) -> Task:
    """The draws that the ODP bootstrap makes, and nothing else: a residual for each cell, a gamma for each origin."""
    reserving = reserve(Triangle.yearly(amounts), Choices(model="odp"))
    shapes = reserving.reserves[1:, None] / reserving.fit.statistics["scale"]
    pool, chunk = Pool(np.arange(np.isfinite(amounts).sum(), dtype=float)), 2000

    def run() -> None:
        random = np.random.Generator(np.random.SFC64(0))
        for _chunk in range(count // chunk):
            for rows in range(len(amounts), 0, -1):
                pool.draw(random, rows, chunk)
            random.standard_gamma(shapes, (len(shapes), chunk))

    return run


def seconds(*tasks: Task, repeats: int, clock: Callable[[], float] = time.process_time) -> list[float]:
    best = [np.inf] * len(tasks)
    for _repeat in range(repeats):
        for index, task in enumerate(tasks):
            start = clock()
            task()
            best[index] = min(best[index], clock() - start)
    return best


def whole_study(size: int) -> None:
    """All that the Simulate button does for one triangle, on every core."""
    costs, curve = frozenset([CostOfCapital(0.06, 1, 0)]), Discounting(Curve.flat(0.03), 1)
    simulate_reserving(reserve(Triangle.yearly(cells(size)), Choices()), Sampling(MANY), 0.995, curve, costs)


def process_peak(size: int) -> str:
    """Of a new Python that does the whole study. Only Linux reports it this way."""
    if sys.platform != "linux":
        return "n/a"
    code = f"from benchmarks.bootstrap import whole_study; whole_study({size}); print(open('/proc/self/status').read())"
    status = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    return f"{int(status.partition('VmHWM:')[2].split()[0]) * 1024 / 1e6:.0f} MB"


def against_peers(amounts: Amounts) -> dict[str, str]:
    tasks = (margelle(amounts, COUNT), chainladder(amounts), reservingmodels(amounts))
    totals = np.array([task() for task in tasks])
    for moments, tolerance in ((totals.mean(axis=1), 0.01), (totals.std(axis=1), 0.1)):
        assert np.allclose(moments, moments[0], rtol=tolerance), f"the three must simulate the same thing: {moments}"
    own, first, second = seconds(*tasks, repeats=3)
    return {
        f"ODP bootstrap, {COUNT:,} simulations": f"{1000 * own:.1f} ms",
        "Times faster than chainladder (target: 50)": f"{first / own:.0f}",
        "Times faster than reservingmodels (target: 2)": f"{second / own:.1f}",
    }


def against_itself(amounts: Amounts) -> dict[str, str]:
    own, draws = seconds(margelle(amounts, MANY), random_numbers(amounts, MANY), repeats=15)
    plain, again = seconds(*(margelle(amounts, COUNT, "chain_ladder", yearly) for yearly in (False, True)), repeats=25)
    # Ten short runs against one long, so that both meet as much of the machine's noise.
    once = margelle(amounts, MANY)
    tenfold, many = seconds(lambda: [once() for _run in range(10)], margelle(amounts, 10 * MANY), repeats=3)
    shared = (margelle(amounts, MANY, "chain_ladder", True, threads) for threads in (1, os.cpu_count() or 1))
    alone, together = seconds(*shared, repeats=3, clock=time.perf_counter)
    return {
        "ODP bootstrap ÷ its random numbers (target: 2)": f"{own / draws:.2f}",
        f"Mack bootstrap, {COUNT:,} simulations": f"{1000 * plain:.0f} ms",
        "Reserving again every year ÷ plain Mack bootstrap (target: 1.5)": f"{again / plain:.2f}",
        "Ten times the simulations ÷ once (target: 11)": f"{10 * many / tenfold:.1f}",
        f"Speed-up of the yearly bootstrap on {os.cpu_count()} threads, by the clock": f"{alone / together:.2f}",
        f"Peak memory, {MANY:,} simulations with the full margin (target: 150 MB)": process_peak(len(amounts)),
    }


def main() -> None:
    warnings.simplefilter("ignore")  # the peers' own
    columns = [against_itself(cells(size)) for size in SIZES]
    # The peers come last, as the gigabytes that they take would slow what follows.
    columns = [against_peers(cells(size)) | column for size, column in zip(SIZES, columns, strict=True)]
    print("| | " + " | ".join(f"{size} × {size}" for size in SIZES) + " |")
    print("|---|" + "---:|" * len(SIZES))
    for name in columns[0]:
        print(f"| {name} | " + " | ".join(column[name] for column in columns) + " |")


if __name__ == "__main__":
    main()
