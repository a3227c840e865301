"""The nested bootstrap against one Mack bootstrap, on the 19 × 19 triangles of the construction example.

Processor time on one thread, the best of several taken in turn. Both sides draw from the same distribution.
"""

from benchmarks.bootstrap import seconds  # first: it holds the linear algebra library to one thread

# isort: split
from dataclasses import replace
from functools import partial

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.engine.construction.inflation import Generator, Inflation
from app.engine.construction.nested import Method, nested_bootstrap
from app.engine.construction.provisions import SiteProvisions
from app.engine.construction.risk import RiskChoices, reserve_risk
from app.engine.reserving.choices import Sampling
from app.engine.reserving.simulation import simulate
from app.files.examples import example_folder
from app.files.importing import read_closing

COUNT = 20_000
PROCESSES = ("lognormal", "gamma")


def measured(provisions: SiteProvisions, process: str) -> dict[str, str]:
    sampling = Sampling(COUNT, process=process, yearly=False)
    study = RiskChoices(sampling, 0.995, inflation=Inflation(Generator(0.01, 0.5)))
    mack, yearly, nested, whole = seconds(
        partial(simulate, provisions.occurred, sampling, threads=1),
        partial(simulate, provisions.occurred, replace(sampling, yearly=True), threads=1),
        partial(nested_bootstrap, provisions, sampling, Method(), threads=1),
        partial(reserve_risk, provisions, study, threads=1),
        repeats=15,
    )
    return {
        "Mack bootstrap, to ultimate only": f"{1000 * mack:.0f} ms",
        "Nested bootstrap, to ultimate and over one year": f"{1000 * nested:.0f} ms",
        "Nested ÷ Mack (target: 4)": f"{nested / mack:.2f}",
        "Nested ÷ Mack that reserves again every year": f"{nested / yearly:.2f}",
        "With inflation, the alternative model and the statistics ÷ Mack": f"{whole / mack:.2f}",
    }


def main() -> None:
    closing = read_closing(CATALOGUE, example_folder("construction")).closing.with_settings({"simulations": None})
    (guarantee,) = run_closing(closing).studies["construction"].value.by_segment.values()
    columns = [measured(guarantee.provisions, process) for process in PROCESSES]
    print(f"| {COUNT:,} simulations | " + " | ".join(f"`{process}`" for process in PROCESSES) + " |")
    print("|---|" + "---:|" * len(PROCESSES))
    for name in columns[0]:
        print(f"| {name} | " + " | ".join(column[name] for column in columns) + " |")


if __name__ == "__main__":
    main()
