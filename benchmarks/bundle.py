"""How long after the double click the bundle's first window is on the screen.

./run bundle && ./run bench bundle
"""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from PySide6.QtGui import QGuiApplication

ROOT = Path(__file__).parents[1]
PROGRAMS = {"win32": "Margelle/margelle-window.exe", "darwin": "Margelle.app/Contents/MacOS/margelle"}
BUNDLED = ROOT / "dist" / PROGRAMS.get(sys.platform, "Margelle/margelle")
BARE_WINDOW = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([]); window = QMainWindow(); window.resize(1200, 700); window.show(); application.exec()
"""
RUNS, PATIENCE, TARGET = 9, 30, 1.5


def middle_of_the_screen():
    screen = QGuiApplication.primaryScreen()
    centre = screen.geometry().center()
    return screen.grabWindow(0, centre.x(), centre.y(), 32, 32).toImage()


def seconds_until_painted(command, home):
    """Watched from outside, so that the program is timed as it ships. Leave the screen alone meanwhile."""
    before, start = middle_of_the_screen(), time.perf_counter()
    process = subprocess.Popen(command, cwd=ROOT, env=os.environ | {"XDG_DATA_HOME": home}, stderr=subprocess.DEVNULL)
    try:
        while middle_of_the_screen() == before:
            if process.poll() is not None or time.perf_counter() - start > PATIENCE:
                sys.exit(f"{command[0]} showed no window.")
            time.sleep(0.005)
        return time.perf_counter() - start
    finally:
        process.kill()
        process.wait()
        time.sleep(0.3)  # for the window to go


def drop_from_cache(folder):
    for path in folder.rglob("*"):
        if path.is_file():
            with path.open("rb") as file:
                os.fsync(file.fileno())
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def main():
    if not BUNDLED.exists():
        print("There is no bundle to time. Build one with ./run bundle.")
        return 0
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        if not shutil.which("xvfb-run"):
            sys.exit("This benchmark watches a screen. Install xvfb, or run it on a desktop.")
        return subprocess.call(["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", sys.executable, __file__])
    _application = QGuiApplication([])
    commands = {
        "A bare Qt window": [sys.executable, "-c", BARE_WINDOW],
        "Margelle from source": [sys.executable, "-m", "app", "--language", "fr"],
        "The bundle": [BUNDLED, "--language", "fr"],
    }
    cold = "The bundle, read from disk"
    if hasattr(os, "posix_fadvise"):
        commands = {cold: commands["The bundle"], **commands}
    times = {name: [] for name in commands}
    with TemporaryDirectory() as home:
        for _run in range(RUNS):
            for name, command in commands.items():
                if name == cold:
                    drop_from_cache(BUNDLED.parent)
                times[name].append(seconds_until_painted(command, home))
    bare = median(times["A bare Qt window"])
    print(f"Seconds until the first window is painted, over {RUNS} runs. The target is {TARGET} s.")
    for name in sorted(times):
        middle = median(times[name])
        print(f"{name:28} median {middle:.2f}  slowest {max(times[name]):.2f}  {middle / bare:.1f} × a bare window")
    return 0


if __name__ == "__main__":
    sys.exit(main())
