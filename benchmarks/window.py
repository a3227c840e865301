"""How long she waits: for the first window, for a recalculation, and on the interface thread.

./run bench window [CLOSING]
"""

import os
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from app.catalogue import CATALOGUE
from app.ui import has_display

if not has_display():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QEventLoop, Qt, QTimer

from app.closing.reserving.editing import with_factor
from app.closing.run import close
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.model.sections import sections
from app.ui.application import qt_application, show_window
from app.ui.preferences import Preferences

WORKED = Path(__file__).parents[2] / "shared" / "data" / "closings" / "worked"

# Each leaves as soon as its window is painted.
BARE_WINDOW = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([]); window = QMainWindow(); window.show(); window.grab(); import os; os._exit(0)
"""
FIRST_WINDOW = """
import os
from PySide6.QtWidgets import QApplication
QApplication.exec = lambda self: [one.grab() for one in self.topLevelWidgets() if one.isVisible()] and os._exit(0)
from app.cli import main
main(["--language", "fr"]); os._exit(1)
"""


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def start_up():
    def launch(program):
        return seconds(lambda: subprocess.run([sys.executable, "-c", program], check=True, capture_output=True))

    pairs = [(launch(BARE_WINDOW), launch(FIRST_WINDOW)) for _run in range(7)]
    return [median(times) for times in zip(*pairs, strict=True)]


def recalculation(closing):
    return median(seconds(lambda: sections(close(closing))) for _run in range(25))


def choosing_a_factor(closing):
    """Each time another, so that nothing of that segment is reused."""
    segment = next(name for kind, name in closing.triangles if kind == "paid")
    edits = [with_factor(closing, segment, "paid", 2, 1.2 + number / 1000) for number in range(25)]
    return median(seconds(lambda edit=edit: sections(close(edit))) for edit in edits)


def longest_pauses(folder):
    """For each thing that she does, the longest gap between two beats of a 1 ms timer."""
    qt_application()
    window = show_window(Preferences(folder), "fr")
    session, beats, pauses, found = window.session, [], {}, []
    heart = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()

    def wait(milliseconds):
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()

    def measure(name, action):
        beats[:] = [time.perf_counter()]
        action()
        wait(150)
        while session.is_stale or session.analyser.is_busy:
            wait(150)
        pauses[name] = max(pauses.get(name, 0), *(later - earlier for earlier, later in pairwise(beats)))

    measure("the start page waits", lambda: wait(1500))
    measure("opening the example", window.documents.open_example)
    for row, name in enumerate(sys.modules["app.ui.wizard"].STEPS):  # left for the window to load, as in real use
        measure(f"step {name}", lambda row=row: window.wizard.navigation.setCurrentRow(row))
        sets = window.wizard.current.each_tabs()
        while measure(f"step {name}, a topic", lambda sets=sets: found.append(next(sets, None))) or found[-1]:
            tabs = found[-1]
            for index in range(1, tabs.count()):
                title = f"step {name}, tab “{tabs.tabText(index)}”"
                measure(title, lambda index=index, tabs=tabs: tabs.setCurrentIndex(index))
        edit = session.closing.with_settings({"timing": "mid" if session.closing.setting("timing") == "end" else "end"})
        measure(f"an edit in step {name}", lambda edit=edit: session.edit(edit))
    session.start(session.closing)
    window.close()
    return pauses


def main():
    folder = Path(sys.argv[1]) if sys.argv[1:] else WORKED
    bare, first = start_up()
    rows = [(f"First window, in French ({first / bare:.1f} × an empty Qt window)", first, 1000)]
    for path in (folder, example_folder()):
        if path.exists():
            closing = read_closing(CATALOGUE, path).closing
            rows.append((f"Recalculating the `{path.name}` closing", recalculation(closing), 100))
            rows.append(("The same after choosing a factor", choosing_a_factor(closing), 100))
    with TemporaryDirectory() as preferences:
        pauses = longest_pauses(Path(preferences))
    for name in sorted(pauses, key=pauses.get, reverse=True)[:3]:
        rows.append((f"Interface thread held: {name}", pauses[name], 100))
    print("| Measure | ms | Target, ms |\n|---|--:|--:|")
    for name, duration, target in rows:
        print(f"| {name} | {1000 * duration:.0f} | {target} |")


if __name__ == "__main__":
    main()
