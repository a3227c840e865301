"""The ORSA of the mutual example: processor time on one thread, the best of several taken in turn."""

from benchmarks.bootstrap import seconds  # first: it holds the linear algebra library to one thread

# isort: split
from functools import partial

from app.catalogue import CATALOGUE
from app.closing.run import close, run_closing
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.model.sections import sections

FUTURES = 100


def main() -> None:
    example = read_closing(CATALOGUE, example_folder()).closing
    ten = example.with_rows("orsa_stresses", ()).with_settings({"orsa.stress.rates_down": 0.0})
    orsa = run_closing(ten).studies["orsa"].value
    closing, projected = seconds(partial(close, ten), lambda: sections(run_closing(ten)), repeats=7)
    on_request = ({"orsa.reverse": True}, {"orsa.simulations": FUTURES})
    reverse, futures = seconds(*(partial(run_closing, ten.with_settings(one)) for one in on_request), repeats=1)
    print("| | Seconds | ÷ today's closing |\n|---|---:|---:|")
    for name, time in (
        ("Today's closing, under two rule sets", closing),
        (f"With {orsa.plan.years} years, {len(orsa.stresses)} stresses and every exhibit (target: 2 s)", projected),
        ("The reverse stresses", reverse - projected),
        (f"{FUTURES} simulated futures", futures - projected),
    ):
        print(f"| {name} | {time:.2f} | {time / closing:.0f} |")


if __name__ == "__main__":
    main()
