"""A listing of 1,000,000 members, from the file to the fitted tables and their exhibits. The target is 5 s."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.files.importing import read_closing
from benchmarks.mortality_population import lines, simulate, spoilt, text, write_example
from tests.closings import study_sections

MEMBERS = 1_000_000
RUNS = 3


def measure(folder: Path) -> tuple[float, float, float]:
    start, clock = time.process_time(), time.perf_counter()
    closing = read_closing(CATALOGUE, folder).closing
    read = time.process_time()
    results = run_closing(closing)
    study_sections(results)
    assert results.figures()["mortality.lines.read"].value > MEMBERS
    return read - start, time.process_time() - read, time.perf_counter() - clock


def main() -> None:
    with TemporaryDirectory() as name:
        write_example(folder := Path(name))
        (folder / "mortality_members.csv").write_bytes(text(spoilt(lines(simulate(MEMBERS, 0)), 0)).encode())
        print("| Run | Reading (s) | Study and exhibits (s) | Processor (s) | Clock (s) |\n|---|--:|--:|--:|--:|")
        for run in range(1, RUNS + 1):  # the first one imports scipy
            reading, study, clock = measure(folder)
            print(f"| {run} | {reading:.2f} | {study:.2f} | {reading + study:.2f} | {clock:.2f} |")


if __name__ == "__main__":
    main()
