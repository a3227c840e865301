"""Every screen as a new user meets it: on a small display, by keyboard, with a screen reader, and with F1."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QWidget,
)

from app.catalogue import CATALOGUE
from app.files.project import save_project
from app.language import _
from app.model.closing import Closing
from app.ui.about import About
from app.ui.application import show_window
from app.ui.manual import Manual, page_path
from app.ui.steps.states import STEPS
from tests.closings import empty
from tests.market_closings import example
from tests.reference import ROOT
from tests.ui.fixtures import settle
from tests.years import PAID_2025, year

Key = Qt.Key


def start(window, closing, step="undertaking"):
    window.session.start(closing)
    settle(window.session)
    return window.show_step(step).current


def tabs_of(step, inside):
    """Turns to every tab in sight, nested ones included."""
    yield
    found = [one for one in inside.findChildren(QTabWidget) if one.isVisible()]
    for tabs in (one for one in found if not any(other is not one and other.isAncestorOf(one) for other in found)):
        for index in (index for index in range(tabs.count()) if tabs.isTabVisible(index)):
            tabs.setCurrentIndex(index)
            QApplication.processEvents()
            yield from tabs_of(step, tabs.currentWidget())


def screens(window):
    for name in STEPS:
        step = window.show_step(name).current
        for _tabs in step.each_tabs() if step.tabs else [None]:
            QApplication.processEvents()
            for _screen in tabs_of(step, step):
                QApplication.processEvents()
                yield name, [one for one in window.wizard.findChildren(QWidget) if one.isVisible()]


def is_clipped(widget):
    if isinstance(widget, QLabel) and widget.wordWrap():
        return bool(widget.text()) and widget.heightForWidth(widget.width()) > widget.height() + 2
    has_text = isinstance(widget, QLabel | QAbstractButton) and widget.text()
    return bool(has_text) and widget.minimumSizeHint().width() > widget.width() + 2


def is_unnamed(widget):
    is_input = isinstance(widget, QAbstractItemView | QComboBox | QLineEdit | QPlainTextEdit)
    return is_input and not isinstance(widget, QHeaderView) and not widget.accessibleName()


@pytest.mark.parametrize(("language", "make"), [("fr", example), ("en", empty)])
def test_nothing_is_clipped_or_unnamed_on_a_small_display(window, language, make):
    window.set_language(language)
    start(window, make())
    faults, seen = set(), 0
    for name, widgets in screens(window):
        seen += 1
        faults |= {(name, "clipped", one.text()) for one in widgets if is_clipped(one)}
        faults |= {(name, "unnamed", type(one).__name__, one.objectName()) for one in widgets if is_unnamed(one)}
        needed = window.wizard.minimumSizeHint()
        if needed.width() > window.wizard.width() or needed.height() > window.wizard.height():
            faults.add((name, "too large", needed.toTuple()))
    assert seen > 40
    assert not faults, "\n".join(sorted(map(str, faults)))


def test_a_display_that_is_too_small_scrolls(window):
    start(window, year(2025, PAID_2025), "capital")
    window.resize(700, 400)
    QApplication.processEvents()
    assert window.size().toTuple() == (700, 400)
    assert window.centralWidget().horizontalScrollBar().maximum() > 0


def focused(qtbot, window):
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    return window


@pytest.mark.parametrize("name", STEPS)
def test_tab_goes_round_each_step_and_no_grid_traps_it(qtbot, window, name):
    start(focused(qtbot, window), year(2025, PAID_2025), name)
    window.wizard.navigation.setFocus()
    visited = []
    while len(visited) < 150 and window.wizard.navigation not in visited:
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_Tab)
        visited.append(QApplication.focusWidget())
    assert window.wizard.navigation in visited
    buttons = [one for one in window.wizard.findChildren(QAbstractButton) if one.isVisible() and one.isEnabled()]
    assert [one.text() for one in buttons if one.text() and one not in visited] == []


def test_shortcuts_move_between_steps_and_none_is_given_twice(qtbot, window):
    start(focused(qtbot, window), year(2025, PAID_2025))
    qtbot.keyClick(window, Key.Key_5, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(window, Key.Key_PageDown, Qt.KeyboardModifier.ControlModifier)
    assert window.wizard.current.name == "article_38"
    keys = [key.toString() for action in window.commands.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


FOLLOWED = {
    "en": [("methods.md#risk-margin", "Risk margin"), ("inputs/margin.md#settings", "Settings")],
    "fr": [
        ("methods.md#frontière-des-contrats", "Frontière des contrats"),
        ("../building.md#what-was-tried-where", "What was tried where"),
        ("inputs/margin.md#réglages", "Réglages"),
    ],
}


@pytest.mark.parametrize(("language", "heading"), [("en", "5. Capital"), ("fr", "3. Provisionnement")])
def test_f1_opens_the_guide_at_the_step_and_its_links_work(qtbot, window, language, heading):
    window.set_language(language)
    start(focused(qtbot, window), Closing(CATALOGUE), list(STEPS)[int(heading[0]) - 1])
    qtbot.keyClick(window, Key.Key_F1)
    manual = window.findChild(Manual)
    assert manual.text.textCursor().block().text() == heading
    for link, reached in FOLLOWED[language]:
        manual.text.anchorClicked.emit(QUrl(link))
        assert manual.text.textCursor().block().text() == reached
    manual.close()


def test_every_step_has_its_page_in_french(window):
    window.set_language("fr")
    start(window, Closing(CATALOGUE))
    for name in STEPS:
        window.show_step(name)
        window.commands["help"].trigger()
        manual = window.findChild(Manual)
        heading = manual.text.textCursor().block()
        assert page_path(manual.name).parent.name == "fr", name
        assert heading.blockFormat().headingLevel(), name
        assert heading.text().endswith(_(STEPS[name].title)) or manual.name == name.replace("_", "-"), name
    window.commands["about"].trigger()
    assert any("Margelle 0." in one.text() for one in window.findChild(About).findChildren(QLabel))


def test_the_window_comes_back_as_it_was_left(window):
    window.resize(700, 500)
    assert window.close()
    again = show_window(window.preferences)
    assert again.size().toTuple() == (700, 500)
    again.close()
    again.deleteLater()


def test_a_dropped_project_opens(qtbot, window, tmp_path):
    save_project(year(2025, PAID_2025), path := tmp_path / "clôture 2025.margelle")
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(path)])
    buttons, keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, files, buttons, keys))
    qtbot.waitUntil(lambda: window.session.path == path)
    assert window.session.closing == year(2025, PAID_2025)


FROM_THE_FINDER = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from app.ui.application import open_window, qt_application
from app.ui.window import Window

def look():
    for window in application.topLevelWidgets():
        if isinstance(window, Window) and window.preferences.recent:
            print(window.session.path.name, flush=True)
            os._exit(0)

application = qt_application()
application.postEvent(application, QFileOpenEvent(sys.argv[1]))
watch = QTimer(interval=50)
watch.timeout.connect(look)
watch.start()
open_window(None, "en")
"""


def test_a_double_click_in_the_finder_opens_the_project_as_the_program_starts(tmp_path):
    save_project(year(2025, PAID_2025), path := tmp_path / "closing 2025.margelle")
    apart = os.environ | {"XDG_DATA_HOME": str(tmp_path), "HOME": str(tmp_path)}
    command = [sys.executable, "-c", FROM_THE_FINDER, path]
    assert subprocess.check_output(command, env=apart, text=True, timeout=120).strip() == path.name


def test_the_start_page_loads_neither_numpy_nor_the_engine(tmp_path):
    program = (
        "import sys, os, pathlib; from app.ui import application as a; a.qt_application();"
        f"a.show_window(a.Preferences(pathlib.Path({str(tmp_path)!r})), 'fr').grab();"
        "print([name for name in sys.modules if name.startswith(('numpy', 'app.engine'))], flush=True); os._exit(0)"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT).stdout == "[]\n"
