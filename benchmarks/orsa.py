"""The ORSA of an example, `mutual` by default: processor time on one thread, over that of a plain `margelle run`.

python -m benchmarks.orsa [EXAMPLE]
"""

from benchmarks.bootstrap import seconds  # first: it holds the linear algebra library to one thread

# isort: split
import os
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.files.examples import DEFAULT_EXAMPLE, example_folder
from app.files.importing import read_closing
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.calculate.draws import draw_shocks
from app.studies.orsa.calculate.futures import simulate_futures
from app.studies.orsa.calculate.projection import PlanProjection
from app.studies.orsa.calculate.searches import reverse_stresses, solutions
from app.studies.orsa.calculate.stresses import as_planned, stressed
from app.studies.scenarios.calculate.choosing import chosen_model

FUTURES = 10_000
BASE = Path(os.environ.get("MARGELLE_BASE_CASE", Path(__file__).parents[2] / "shared/data/cases/base"))


def plain_run() -> float:
    """The unit: the whole command on the base case, or on the smallest example where that is absent."""
    folder, times = BASE if BASE.is_dir() else example_folder("reinsurance"), []
    for _repeat in range(3):
        before = os.times()
        subprocess.run([sys.executable, "-m", "app", "run", str(folder)], check=True, capture_output=True)
        after = os.times()
        times.append(after.children_user + after.children_system - before.children_user - before.children_system)
    print(f"Unit: {min(times):.2f} s, `margelle run` on {folder.name}.\n")
    return min(times)


def peak_memory() -> str:
    if sys.platform == "win32":
        return "unknown"
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{peak / (1e6 if sys.platform == 'darwin' else 1e3):.0f} MB"


def main() -> None:
    unit = plain_run()
    closing = read_closing(CATALOGUE, example_folder(*sys.argv[1:2] or [DEFAULT_EXAMPLE])).closing
    orsa: Orsa = run_closing(closing.with_rows("orsa_stresses", ())).studies["orsa"].value
    projection, model = PlanProjection(orsa.opening, orsa.plan, lambda: None), chosen_model(closing).model
    years, stresses = projection.years(projection.no_shocks), list(orsa.stresses)
    reports, simulated = [], []

    def plan_and_stresses() -> None:
        fresh = PlanProjection(orsa.opening, orsa.plan, lambda: None)
        as_planned(fresh)
        for stress in stresses:
            stressed(fresh, stress)

    def report(_done: float) -> None:
        reports.append(time.process_time())

    def futures() -> None:
        drawn = draw_shocks(projection, model, orsa.opening.segments, FUTURES, 1, report)
        simulated.append(simulate_futures(projection, years, drawn, (), report))

    measured = {
        f"{FUTURES:,} futures of {orsa.plan.years} years (goal: 20)": futures,
        "The reverse stresses (goal: 2)": lambda: reverse_stresses(projection, years, orsa.target, report),
        f"The plan and its {len(stresses)} ready-made stresses (goal: 0.7)": plan_and_stresses,
        "Solving for the target": lambda: solutions(projection, years, stresses, 1, orsa.target, report),
    }
    print("| | Seconds | Units | Longest wait for Cancel, s |\n|---|---:|---:|---:|")
    for name, run in measured.items():
        reports.clear()
        (taken,) = seconds(run, repeats=1)
        wait = f"{max(after - before for before, after in pairwise(reports)):.2f}" if reports else ""
        print(f"| {name} | {taken:.2f} | {taken / unit:.1f} | {wait} |")
    accuracy = simulated[0].accuracy
    assert accuracy
    print(f"\nError on {accuracy.futures} futures: {100 * accuracy.worst:.2f} point at most. Memory: {peak_memory()}.")


if __name__ == "__main__":
    main()
