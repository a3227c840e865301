"""The example's whole export, from starting the command to its last file."""

import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from app.files.examples import example_folder

TARGET = 5.0  # seconds


def seconds(*options: str) -> float:
    start = perf_counter()
    command = [sys.executable, "-m", "app", "--language", "fr", "run", str(example_folder()), *options]
    subprocess.run(command, check=True, capture_output=True)
    return perf_counter() - start


def main() -> None:
    with TemporaryDirectory() as folder:
        pairs = [(seconds(), seconds("--out", folder)) for _run in range(5)]
        names = ", ".join(sorted(path.name for path in Path(folder).iterdir()))
    plain, whole = map(median, zip(*pairs, strict=True))
    print(f"{names}: {whole:.1f} s (target {TARGET:g} s), {whole / plain:.1f} × the summary alone ({plain:.1f} s)")


if __name__ == "__main__":
    main()
