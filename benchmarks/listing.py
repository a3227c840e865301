"""A claims listing into triangles, against a bare pandas.read_csv of the same file.

Each run has a process of its own, for its peak memory. Times are processor time, the best of the runs, without imports.
"""

import json
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from app.catalogue import CATALOGUE

SIZES = (500_000, 1_000_000, 2_500_000, 5_000_000)
RUNS = 3
CHUNK = 100_000
SEGMENTS = np.array(["Santé", "RC auto", "Dommages auto", "Habitation", "Protection juridique"])
CASES = {
    "payments": ("Payments only", {}),
    "claims": ("With case reserves and large claims", {"large_claims": "20000"}),
    "french": ("The same, in French notation", {"large_claims": "20000"}),
}


def chunk(case: str, number: int) -> str:
    """Claims of three lines each, in no order."""
    random = np.random.default_rng(number)
    claims = random.integers(CHUNK // 3, size=CHUNK)
    occurred = random.integers(15 * 365, size=CHUNK)[claims]
    booked = np.minimum(occurred + random.exponential(300, CHUNK).astype(int), 15 * 365)
    days = (np.datetime64("2011-01-01") + np.arange(15 * 365 + 1)).tolist()
    dates = np.array([f"{day:%d/%m/%Y}" if case == "french" else str(day) for day in days])

    def amounts() -> list[str]:
        values = random.lognormal(6.5, 1.3, CHUNK).tolist()
        if case == "french":
            return [f"{value:,.2f} €".replace(",", "\xa0").replace(".", ",") for value in values]
        return [f"{value:.2f}" for value in values]

    columns = [SEGMENTS[claims % 5].tolist(), dates[occurred].tolist(), dates[booked].tolist(), amounts()]
    if case != "payments":
        columns += [amounts(), map(str, (number * CHUNK + claims).tolist())]
    return "".join((";" if case == "french" else ",").join(line) + "\n" for line in zip(*columns, strict=True))


def measure(reader: str, case: str, path: Path) -> dict[str, float]:
    found = {}
    if reader == "pandas":
        import pandas

        start = time.process_time()
        pandas.read_csv(path, sep=";" if case == "french" else ",")
    else:
        from app.files.importing import import_sheet
        from app.files.recognition.targets import Target
        from app.files.sheets.sheet import read_sheets
        from app.model.closing import Closing

        start = time.process_time()
        reports = [start]
        options = CASES[case][1]
        sheet = read_sheets(path)[0]
        import_sheet(
            Closing(CATALOGUE), sheet, Target("claims"), options, lambda _share: reports.append(time.process_time())
        )
        # Cancel takes effect at the next report of progress.
        found["cancel"] = float(np.diff([*reports, time.process_time()]).max())
    return {**found, "seconds": time.process_time() - start, "peak": peak_megabytes()}


def peak_megabytes() -> float:
    import resource

    with suppress(OSError):  # on Linux the usual figure starts from the parent's
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def compared(case: str, path: Path, lines: int) -> str:
    runs: dict[str, list[dict[str, float]]] = {"pandas": [], "margelle": []}
    for _run in range(RUNS):
        for reader, results in runs.items():
            command = [sys.executable, "-m", "benchmarks.listing", reader, case, str(path)]
            results.append(json.loads(subprocess.run(command, capture_output=True, check=True).stdout))
    pandas, own = (min(results, key=lambda result: result["seconds"]) for results in runs.values())
    return (
        f"| {CASES[case][0]} | {lines:,} | {pandas['seconds']:.2f} | {own['seconds']:.2f} "
        f"| {own['seconds'] / pandas['seconds']:.2f} | {own['seconds'] / lines * 1e6:.2f} "
        f"| {own['peak']:.0f} | {own['cancel']:.2f} |"
    )


def main() -> None:
    print(
        "| Listing | Lines | pandas (s) | Margelle (s) | Ratio | µs a line | Peak (MB) | Longest wait for Cancel (s) |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for case in CASES:
        header = "segment,occurrence_date,payment_date,amount" + ",case_reserve,claim_number" * (case != "payments")
        with TemporaryDirectory() as folder, (path := Path(folder) / "claims.csv").open("w", encoding="utf-8") as file:
            file.write(header.replace(",", ";" if case == "french" else ",") + "\n")
            for number in range(1, SIZES[-1] // CHUNK + 1):
                file.write(chunk(case, number))
                if number * CHUNK in (SIZES if case == "claims" else SIZES[-1:]):
                    file.flush()
                    print(compared(case, path, number * CHUNK), flush=True)


if __name__ == "__main__":
    if len(sys.argv) == 4:
        print(json.dumps(measure(sys.argv[1], sys.argv[2], Path(sys.argv[3]))))
    else:
        main()
