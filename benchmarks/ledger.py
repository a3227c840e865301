"""A ledger (FEC) into a trial balance, against a bare pandas.read_csv of the same file.

Each run has a process of its own, for its peak memory. Times are processor time, the best of the runs, without imports.
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas

from app.catalogue import CATALOGUE
from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import read_sheets
from app.model.closing import Closing
from benchmarks.listing import CHUNK, RUNS, peak_megabytes

SIZES = (500_000, 2_000_000)
HEADER = (
    "JournalCode JournalLib EcritureNum EcritureDate CompteNum CompteLib CompAuxNum CompAuxLib PieceRef PieceDate "
    "EcritureLib Debit Credit EcritureLet DateLet ValidDate Montantdevise Idevise"
)
PREFIXES = (106, 231, 332, 402, 447, 520, 602, 642, 702, 760)
ACCOUNTS = [f"{prefix}{number:03}" for prefix in PREFIXES for number in range(60)]


def chunk(number: int) -> str:
    """Entries of two lines each, between any two of 600 accounts."""
    random, count = np.random.default_rng(number), CHUNK // 2
    days = [f"{day:%Y%m%d}" for day in (np.datetime64("2026-01-01") + random.integers(365, size=count)).tolist()]
    amounts = [f"{amount:.2f}".replace(".", ",") for amount in random.lognormal(5, 1.5, count).tolist()]
    pairs = random.choice(ACCOUNTS, (count, 2)).tolist()
    lines = []
    for entry, (day, amount, pair) in enumerate(zip(days, amounts, pairs, strict=True), number * count):
        for account, sides in zip(pair, (f"{amount}\t0,00", f"0,00\t{amount}"), strict=True):
            start = f"OD\tOpérations diverses\t{entry}\t{day}\t{account}\tCompte {account}\t\t\tP{entry}\t{day}"
            lines.append(f"{start}\tDécompte {entry}\t{sides}\t\t\t{day}\t\t\n")
    return "".join(lines)


def measure(reader: str, path: Path) -> dict[str, float]:
    reports = [time.process_time()]
    if reader == "pandas":
        pandas.read_csv(path, sep="\t", encoding="latin-1", decimal=",")
    else:
        sheet, target = read_sheets(path)[0], Target("trial_balance")
        import_sheet(Closing(CATALOGUE), sheet, target, {}, lambda _share: reports.append(time.process_time()))
    reports.append(time.process_time())
    # Cancel takes effect at the next report of progress.
    return {"seconds": reports[-1] - reports[0], "cancel": float(np.diff(reports).max()), "peak": peak_megabytes()}


def best(reader: str, path: Path) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.ledger", reader, str(path)]
    runs = [json.loads(subprocess.run(command, capture_output=True, check=True).stdout) for _run in range(RUNS)]
    found: dict[str, float] = min(runs, key=lambda run: run["seconds"])
    return found


def main() -> None:
    print("| Lines | File (MB) | pandas (s) | Margelle (s) | Ratio | Peak (MB) | Longest wait for Cancel (s) |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with TemporaryDirectory() as folder, (path := Path(folder) / "FEC.txt").open("w", encoding="latin-1") as file:
        file.write("\t".join(HEADER.split()) + "\n")
        for number in range(1, SIZES[-1] // CHUNK + 1):
            file.write(chunk(number))
            if number * CHUNK in SIZES:
                file.flush()
                bare, own = best("pandas", path), best("margelle", path)
                print(
                    f"| {number * CHUNK:,} | {path.stat().st_size / 1e6:.0f} | {bare['seconds']:.2f} "
                    f"| {own['seconds']:.2f} | {own['seconds'] / bare['seconds']:.2f} | {own['peak']:.0f} "
                    f"| {own['cancel']:.2f} |"
                )


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(measure(sys.argv[1], Path(sys.argv[2]))))
    else:
        main()
