"""Fund files into a closing, against the time that calamine takes to read the same workbooks.

Each run has a process of its own, for its peak memory. Times are processor time without imports, the best of the runs.
They include the process in which Margelle reads workbooks.
"""

import json
import os
import subprocess
import sys
import time
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

FILES, LINES, ISSUERS = 200, 500, 3000
RUNS = 3
DAY = date(2026, 12, 31)
COLUMNS = 140  # a manager sends the whole template, most of it empty


def fund_line(fund: int, number: int, weight: float, random: np.random.Generator) -> dict[int, object]:
    """By the number of its column: two bonds for each equity, and a forward at the end."""
    issuer, net_assets = int(random.integers(ISSUERS)), 4e8
    line: dict[int, object] = {1: f"FR{fund:010}", 2: 1, 3: f"Fund {fund}", 4: "EUR", 5: net_assets, 6: DAY, 7: DAY}
    line |= {8: 120.5, 12: "FR31", 13: 1, 14: f"XS{issuer:06}{number:04}", 15: 1, 17: f"Issuer {issuer} {number}"}
    line |= {21: "USD" if issuer % 10 == 0 else "EUR", 26: weight, 30: weight}
    line |= dict.fromkeys((22, 23, 24, 25, 27, 28), round(weight * net_assets, 2))
    line |= {46: f"Issuer {issuer}", 47: f"{issuer:020}", 49: f"Group {issuer // 2}", 52: "FR", 54: "K6419"}
    if number == LINES - 1:
        return line | {12: "XLE2", 21: "USD", 30: -0.05}
    if number % 3 == 0:
        return line | {99: 0.39 * weight}
    years = random.uniform(0.2, 15)
    line |= {12: "FR21", 32: "Fixed", 33: round(random.uniform(0.5, 5), 3), 38: 1, 59: issuer % 5}
    line |= {39: DAY + timedelta(int(365 * years)), 90: round(0.9 * years, 4), 92: round(0.9 * years, 4)}
    return line | {97: 0.01 * years * weight, 98: -0.008 * years * weight, 102: 0.014 * years * weight}


def write_funds(folder: Path) -> None:
    import xlsxwriter

    for fund in range(FILES):
        random = np.random.default_rng(fund)
        with xlsxwriter.Workbook(folder / f"{fund}.xlsx", {"default_date_format": "yyyy-mm-dd"}) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, [f"{number}_Column_{number}" for number in (*range(1, COLUMNS), 1000)])
            for number, weight in enumerate(random.dirichlet(np.ones(LINES)).tolist()):
                for column, cell in fund_line(fund, number, weight, random).items():
                    sheet.write(number + 1, column - 1, cell)
                sheet.write(number + 1, COLUMNS - 1, "V7.0")


def spent() -> float:
    return sum(os.times()[:4])


def peak() -> float:
    import resource

    if (status := Path("/proc/self/status")).exists():  # on Linux the other figure starts from the parent's
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def with_calamine(paths: list[Path]) -> dict[str, float]:
    from python_calamine import CalamineWorkbook

    start = spent()
    for path in paths:
        CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    return {"seconds": spent() - start}


def with_margelle(paths: list[Path]) -> dict[str, float]:
    from app.catalogue import CATALOGUE
    from app.closing.gathering.gatherer import Gatherer
    from app.closing.gathering.pieces import survey
    from app.closing.run import close
    from app.files.examples import example_folder
    from app.files.importing import read_closing

    held = [{"name": f"Fund {fund}", "code": f"FR{fund:010}", "cic": "FR44", "value": 500.0} for fund in range(FILES)]
    closing = read_closing(CATALOGUE, example_folder()).closing.with_rows("assets", held)
    start, reports = spent(), [time.process_time()]

    def progress(_share: float) -> None:
        reports.append(time.process_time())

    closing = Gatherer(closing, survey(CATALOGUE, paths, progress)).gather(progress=progress).closing
    # Cancel takes effect at the next report of progress.
    found = {"seconds": spent() - start, "cancel": float(np.diff([*reports, time.process_time()]).max())}
    assert len(closing.table("fund_lines").rows) == FILES * LINES
    for name, edited in (("first", closing), ("again", closing.with_settings({"tax_rate": 0.2}))):
        start = spent()
        assert close(edited).figures()["scr.market.spread"].value > 0
        found[name] = spent() - start
    return found | {"peak": peak()}


def main() -> None:
    runs: dict[str, list[dict[str, float]]] = {"calamine": [], "margelle": []}
    with TemporaryDirectory() as folder:
        write_funds(Path(folder))
        for _run in range(RUNS):
            for reader, results in runs.items():
                command = [sys.executable, "-m", "benchmarks.funds", reader, folder]
                results.append(json.loads(subprocess.run(command, capture_output=True, check=True).stdout))
    calamine, own = ({key: min(run[key] for run in results) for key in results[0]} for results in runs.values())
    print(f"| {FILES} files of {LINES} lines | Measured | Target |\n|---|--:|--:|")
    print(f"| calamine alone | {calamine['seconds']:.1f} s | |")
    print(f"| Margelle's import | {own['seconds']:.1f} s | {2 * calamine['seconds'] + 3:.1f} s |")
    print(f"| Longest wait for Cancel | {own['cancel']:.1f} s | |")
    print(f"| The closing, under two rule sets | {own['first']:.1f} s | |")
    print(f"| The same after an edit elsewhere | {own['again']:.1f} s | |")
    print(f"| Peak memory, with the closing | {own['peak']:.0f} MB | 500 MB |")


if __name__ == "__main__":
    if len(sys.argv) == 3:
        measure = with_calamine if sys.argv[1] == "calamine" else with_margelle
        print(json.dumps(measure(sorted(Path(sys.argv[2]).iterdir()))))
    else:
        main()
