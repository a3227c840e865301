"""`margelle self-test`: every step, tab and export, on each example, in each language."""

import json
import math
import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop

from app.closing.document import Closing
from app.closing.run import run_closing
from app.files.examples import example_folder, example_names
from app.files.importing import read_closing, read_sheets
from app.files.project import open_project, save_project
from app.files.saving import write_file
from app.language import LANGUAGES, language, set_language
from app.reports.exhibits import ChartExhibit
from app.reports.exports import EXPORTS, all_exhibits, inputs_export
from app.ui import has_display
from app.ui.application import qt_application, show_window
from app.ui.chart_files import draw, encoded
from app.ui.preferences import Preferences
from app.ui.session import Session
from app.ui.widgets.chart_view import ChartView
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.window import Window
from app.ui.wizard import STEPS

_SIGNATURES = {"png": b"\x89PNG", "pdf": b"%PDF"}


def self_test(_options: Namespace) -> int:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    qt_application()
    results: list[bool] = []

    def record(title: str, passed: bool) -> None:
        results.append(passed)
        print("ok    " if passed else "FAILED", title, flush=True)

    spoken, hook = language(), sys.excepthook
    # Qt swallows an exception raised in a slot; here it must fail the test.
    sys.excepthook = lambda *error: record("".join(traceback.format_exception(*error)), False)
    try:
        for name in example_names():
            for code in LANGUAGES:
                with TemporaryDirectory(prefix="margelle é ") as folder:
                    for title, passed in _checks(name, code, Path(folder)):
                        record(f"{name}, {code}: {title}", passed)
    finally:
        sys.excepthook = hook
        set_language(spoken)
    print(f"{sum(results)} passed, {len(results) - sum(results)} failed")
    return 0 if all(results) else 1


def settle(session: Session) -> None:
    """Wait for the results of the last edit."""
    loop = QEventLoop()
    session.computed.connect(loop.quit)
    session.analyser.finished.connect(loop.quit)
    while session.is_stale or (session.outcome.results and session.analyser.is_busy):
        loop.exec()


def _checks(example: str, code: str, folder: Path) -> Iterator[tuple[str, bool]]:
    closing = read_closing(example_folder(example)).closing
    window = show_window(Preferences(folder), code)
    try:
        window.session.start(closing)
        settle(window.session)
        results = window.session.outcome.results
        yield "the worker computes the closing", results is not None
        if results:
            yield from _steps(window)
            yield from _exports(window.session, folder)
            yield from _round_trips(closing, folder)
    finally:
        window.close()
        window.deleteLater()


def _steps(window: Window) -> Iterator[tuple[str, bool]]:
    for name in STEPS:
        step = window.show_step(name).current
        shown = {name for tabs in step.each_tabs() for name in _visit(tabs, window)}
        unshown = set(step.exhibits()) - shown if step.tabs else ()
        yield f"step {name} shows its exhibits", step.isVisible() and not window.grab().isNull() and not unshown


def _visit(tabs: ExhibitTabs, window: Window) -> set[str]:
    """Draws every tab, and gives the names of the exhibits that they showed."""
    for index in range(tabs.count()):
        tabs.setCurrentIndex(index)
        ChartView.draw_all()
        window.grab()
    return {name for page in tabs.pages for name in page.views}


def _exports(session: Session, folder: Path) -> Iterator[tuple[str, bool]]:
    for name, export in EXPORTS.items():
        write_file(folder / name, export(session.outcome, session.sections))
    figures = {name: figure.value for name, figure in session.outcome.complete().figures.items()}
    yield "the JSON holds every figure", json.loads((folder / "results.json").read_bytes())["figures"] == figures
    cells = {cell for sheet in read_sheets(folder / "results.xlsx") for row in sheet.cells for cell in row}
    numbers = [cell for cell in cells if isinstance(cell, int | float)]
    found = all(any(math.isclose(value, number) for number in numbers) for value in figures.values())
    yield "the workbook holds every figure", found
    # One chart of each kind: the segments' charts differ only by their numbers.
    charts = {one.title: one for one in all_exhibits(session.sections.values()) if isinstance(one, ChartExhibit)}
    for suffix, signature in _SIGNATURES.items():
        drawn = [encoded(draw(chart, suffix)).startswith(signature) for chart in charts.values()]
        yield f"{len(drawn)} charts export as {suffix}", bool(drawn) and all(drawn)


def _round_trips(closing: Closing, folder: Path) -> Iterator[tuple[str, bool]]:
    save_project(closing, folder / "closing.margelle")
    yield "the project reopens whole", open_project(folder / "closing.margelle") == closing
    write_file(folder / "inputs.xlsx", inputs_export(closing))
    figures = [run_closing(one).complete().figures for one in (closing, read_closing(folder / "inputs.xlsx").closing)]
    yield "the input workbook reads back to the same figures", figures[0] == figures[1]
