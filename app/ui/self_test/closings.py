"""The window: its first page in each language, then every step, tab and export of an example."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from PySide6.QtCore import QCoreApplication, QEventLoop
from PySide6.QtWidgets import QPushButton, QTabWidget

from app.catalogue import CATALOGUE
from app.closing.periods.calculate.rolling import as_previous
from app.closing.reserving.calculate.segments import reserved_so_far
from app.closing.run import run_closing
from app.files.examples import DEFAULT_EXAMPLE, example_folder, study_examples
from app.files.exported.contents import verified
from app.files.exported.writing import write_set
from app.files.importing import read_closing
from app.files.project import open_project, save_project
from app.files.saving import write_file
from app.files.sheets.sheet import read_sheets
from app.filing.documents.compose import Drafts
from app.filing.documents.facts import Facts
from app.language import LANGUAGES, _
from app.model.closing import Closing
from app.model.exhibits import ChartExhibit
from app.model.feature import studies_in, studies_of, without_following
from app.model.fields import Value
from app.ui.application import show_window
from app.ui.manual import Manual, contents
from app.ui.preferences import Preferences
from app.ui.session import Session
from app.ui.steps.states import STEPS
from app.ui.steps.step import StepView
from app.ui.widgets.chart_view import ChartView, draw, encoded
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.window import Window
from app.ui.workers import Runner
from app.writers.documents import document_file
from app.writers.exports import all_exhibits, every_export, inputs_export

Check = tuple[str, bool]  # what should hold, and whether it does

_SIMULATIONS = 200
_SIGNATURES = {"png": b"\x89PNG", "pdf": b"%PDF"}


@contextmanager
def opened_window(folder: Path, code: str = "fr") -> Iterator[Window]:
    window = show_window(Preferences(folder), code)
    try:
        yield window
    finally:
        window.session.mark_saved(window.session.closing, folder, None)  # or closing would ask about the changes
        window.close()
        window.deleteLater()


def first_window_checks(folder: Path) -> Iterator[Check]:
    for code in LANGUAGES:
        with opened_window(folder, code) as window:
            yield f"{code}, the window has its icon", not window.windowIcon().pixmap(32).isNull()
            words = (_("Cancel"), QCoreApplication.translate("QPlatformTheme", "Cancel"))
            yield f"{code}, Margelle and Qt speak it", all((word == "Cancel") == (code == "en") for word in words)
            manual, pages = Manual(window), [name for _title, name in contents() if name]
            empty = [name for name in pages if not _page_text(manual, name)]
            yield f"{code}, the manual shows its {len(pages)} pages", bool(pages) and not empty


def _page_text(manual: Manual, name: str) -> str:
    manual.show_page(name)
    return manual.text.toPlainText()


def quick_settings(closing: Closing) -> dict[str, Value]:
    return {key.key: one for study in studies_in(closing) for key, one in STEPS[study.name].self_test.items()}


def example_checks(example: str, filled: set[str], folder: Path) -> Iterator[Check]:
    """In French, which goes through the same code as English. `filled` gains the steps that had something to show."""
    closing = read_closing(CATALOGUE, example_folder(example)).closing
    if example != DEFAULT_EXAMPLE and example not in study_examples():
        closing = without_following(closing)  # the default example has the same studies
    own = [study.name for study in studies_in(closing)]
    counts = {key: _SIMULATIONS for key in CATALOGUE.settings if key.endswith("simulations")}
    # A study's setting may start it.
    closing = closing.with_settings({key: one for key, one in counts.items() if key.partition(".")[0] in own})
    closing = closing.with_settings(quick_settings(closing))
    counts = {key: one for key, one in counts.items() if key.partition(".")[0] not in studies_of(CATALOGUE)}
    asked = replace(closing, previous=as_previous(closing)).with_settings(counts)
    for request in (page.request for name in own for page in STEPS[name].pages if page.request):
        asked = request.asked(asked)
    with opened_window(folder) as window:
        session = window.session
        session.start(asked)
        session.simulations.start(session.closing)
        _wait_for_workers(session)
        results = session.results
        yield f"the worker computes {len(results.figures())} figures", bool(results.figures()) and not results.problems
        simulated = [bool(reserved.simulation) for reserved in reserved_so_far(results).by_segment.values()]
        simulated += [done for study in results.studies.values() for done in study.simulated.values()]
        yield f"{sum(simulated)} of {len(simulated)} simulations run", all(simulated)
        for name in STEPS if example == DEFAULT_EXAMPLE else ("data", "capital", "export", *own):
            step = window.show_step(name).current
            yield _step_check(step, window)
            if step.exhibits() or not step.tabs:
                filled.add(name)
        yield from _exports(session, folder)
        if example == DEFAULT_EXAMPLE:
            yield from _reports(session)
        yield from _round_trips(closing, folder)


def _wait_for_workers(session: Session) -> None:
    while session.is_stale or any(runner.is_busy for runner in session.findChildren(Runner)):
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def _step_check(step: StepView, window: Window) -> Check:
    for button in step.findChildren(QPushButton):
        if button.objectName().startswith("run_"):  # what a study computes only on request
            button.click()
            _wait_for_workers(window.session)
    shown: set[str] = set()
    for exhibits in step.each_tabs():
        _open_each(exhibits, window)
        shown |= {name for page in exhibits.pages for name in page.views}
    unshown = set(step.exhibits()) - shown - set(step.step.left_out) if step.tabs else set()
    for tabs in step.findChildren(QTabWidget):
        if not isinstance(tabs, ExhibitTabs):
            _open_each(tabs, window)
    title = f"step {step.name} opens" + f", with {len(shown)} exhibits" * bool(shown)
    title += f", but without {', '.join(sorted(unshown))}" * bool(unshown)
    return title, step.isVisible() and not window.grab().isNull() and not unshown


def _open_each(tabs: QTabWidget, window: Window) -> None:
    for index in range(tabs.count()):
        tabs.setCurrentIndex(index)
        ChartView.draw_all()
        window.grab()


def _exports(session: Session, folder: Path) -> Iterator[Check]:
    contents = every_export(session.results, session.sections)
    write_set(folder, contents)
    yield "the export is whole", bool(verified(folder))
    for name in contents:
        yield f"it exports {name}", _is_whole(folder / name)
    figures = {name: figure.value for name, figure in session.results.figures().items()}
    yield "the JSON holds every figure", json.loads((folder / "results.json").read_bytes())["figures"] == figures
    cells = {cell for sheet in read_sheets(folder / "results.xlsx") for row in sheet.cells for cell in row}
    numbers = [cell for cell in cells if isinstance(cell, int | float)]
    found = all(any(math.isclose(value, number) for number in numbers) for value in figures.values())
    yield "the workbook holds every figure", found
    # One chart of each kind: the others differ only by their numbers.
    charts = {
        (one.layout, one.horizontal, frozenset(series.style for series in one.series)): one
        for one in all_exhibits(session.sections.values())
        if isinstance(one, ChartExhibit)
    }
    for suffix, signature in _SIGNATURES.items():
        drawn = [encoded(draw(chart, suffix)).startswith(signature) for chart in charts.values()]
        yield f"{len(drawn)} kinds of chart export as {suffix}", bool(drawn) and all(drawn)


def _reports(session: Session) -> Iterator[Check]:
    description = Drafts(Facts(session.results, session.sections)).described("orsa")
    word, pdf = (document_file(description, suffix, session.closing) for suffix in (".docx", ".pdf"))
    archive = ZipFile(BytesIO(word))
    has_parts = all(any(part in name for name in archive.namelist()) for part in ("media/image", "footer"))
    has_title = description.title in archive.read("word/document.xml").decode()
    yield "it writes the ORSA report in Word, with its chart", archive.testzip() is None and has_parts and has_title
    yield "it writes the ORSA report as PDF", pdf.startswith(_SIGNATURES["pdf"])


def _is_whole(path: Path) -> bool:
    content = path.read_bytes()
    if path.suffix == ".xlsx":
        archive = ZipFile(BytesIO(content))
        return archive.testzip() is None and "xl/worksheets/sheet1.xml" in archive.namelist()
    if path.suffix == ".zip":
        return ZipFile(BytesIO(content)).testzip() is None
    if path.suffix == ".pdf":
        return content.startswith(_SIGNATURES["pdf"]) and b"/FontFile" in content and b"%%EOF" in content[-16:]
    return len(content.decode()) > 1000


def _round_trips(closing: Closing, folder: Path) -> Iterator[Check]:
    save_project(closing, folder / "closing.margelle")
    yield "the project reopens whole", open_project(CATALOGUE, folder / "closing.margelle") == closing
    write_file(folder / "inputs.xlsx", inputs_export(closing))
    figures = [run_closing(one).figures() for one in (closing, read_closing(CATALOGUE, folder / "inputs.xlsx").closing)]
    yield "the input workbook reads back to the same figures", figures[0] == figures[1]
