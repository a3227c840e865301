"""10,000 economic scenarios over 30 years, against the random numbers that they draw.

Each model is run once to record its draws, which are then timed alone, by the same calls to the same generator.
Processor time on one thread, the best of several taken in turn.
"""

from benchmarks.bootstrap import Task, seconds  # first: it holds the linear algebra library to one thread

# isort: split
from functools import partial
from typing import Any

import numpy as np

from app.catalogue import CATALOGUE
from app.engine.scenarios.credit import RATINGS
from app.engine.scenarios.generator import generate
from app.engine.scenarios.summary import Run, summarise
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.studies.scenarios.calculate.choosing import chosen_model, chosen_run
from app.studies.scenarios.exhibits.paths import paths_csv

MODELS = (
    *(("ahlgrim", equities) for equities in ("black_scholes", "merton", "heston", "hardy")),
    *((rates, "black_scholes") for rates in ("vasicek", "cox_ingersoll_ross", "hull_white")),
)


class Recorder:
    def __init__(self) -> None:
        self.calls: list[Task] = []
        self._random = np.random.default_rng(0)

    def spawn(self, count: int) -> list["Recorder"]:
        return [self] * count

    def __getattr__(self, name: str) -> Any:
        def draw(*arguments: Any, **options: Any) -> Any:
            self.calls.append(partial(getattr(self._random, name), *arguments, **options))
            return self.calls[-1]()

        return draw

    def replay(self) -> None:
        for call in self.calls:
            call()


def random_numbers(run: Run) -> Task:
    recorder: Any = Recorder()
    generate(run.model, run.count, run.years, recorder)
    return partial(Recorder.replay, recorder)


def main() -> None:
    example = read_closing(CATALOGUE, example_folder("scenarios")).closing
    print("| Rates | Equities | Random numbers | Scenarios | Ratio (target: 2) |\n|---|---|--:|--:|--:|")
    for rates, equities in MODELS:
        closing = example.with_settings({"scenarios.rate_model": rates, "scenarios.equity_model": equities})
        run = chosen_run(closing, chosen_model(closing).model)
        drawing, whole = seconds(random_numbers(run), run.scenarios, repeats=9)
        print(f"| `{rates}` | `{equities}` | {1000 * drawing:.0f} ms | {1000 * whole:.0f} ms | {whole / drawing:.2f} |")

    run = chosen_run(example, chosen_model(example).model)
    paths = run.scenarios()
    tasks: dict[str, Task] = {
        "Calibration on 70 years": partial(chosen_model, example),
        "Default losses of the seven ratings": lambda: [paths.default_losses(step) for step in range(len(RATINGS))],
        "Zero-coupon prices at 30 maturities, at one date": partial(paths.zero_coupon_prices, 10, range(1, 31)),
        "Simulate: paths, default losses and quantiles": partial(summarise, run, lambda _done: None),
        "The file of paths": partial(paths_csv, example),
    }
    print("\n| On request | Time |\n|---|--:|")
    for name, taken in zip(tasks, seconds(*tasks.values(), repeats=2), strict=True):
        print(f"| {name} | {1000 * taken:,.0f} ms |")


if __name__ == "__main__":
    main()
