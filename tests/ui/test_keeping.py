"""The window after a crash, beside another Margelle, and after an error that nobody foresaw."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from app.files.messages import ReadingNotices
from app.files.project import previous_save, save_project
from app.ui import session as session_module
from app.ui.errors import ErrorDialog, report_errors
from tests.closings import small_closing
from tests.reading import open_project
from tests.reference import ROOT
from tests.ui.fixtures import settle

EDITED = small_closing({"undertaking": "Edited"})

# Opens a project, edits it, and says so once the autosave is on disk.
OTHER_MARGELLE = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from app.ui import keeping
from app.ui.application import qt_application, show_window
from app.ui.preferences import Preferences

keeping.AUTOSAVE_DELAY_MS = 10
application = qt_application()
window = show_window(Preferences(Path(sys.argv[1])), "en")
window.open_path(Path(sys.argv[2]))
window.session.edit(window.session.closing.with_settings({"undertaking": "Edited"}))
watch = QTimer(interval=20)
watch.timeout.connect(lambda: window.documents.autosave.copy.project and print("saved", flush=True))
watch.start()
QTimer.singleShot(60_000, lambda: application.exit(1))
application.exec()
"""


@pytest.fixture
def project(tmp_path):
    save_project(small_closing(), tmp_path / "closing.margelle")
    return tmp_path / "closing.margelle"


@pytest.fixture
def other(window, project):
    command = [sys.executable, "-c", OTHER_MARGELLE, window.preferences.folder, project]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"saved"
        yield process
        process.kill()


def test_unsaved_work_is_recovered_after_a_kill(qtbot, window, user, project, other):
    window.documents.offer_recovery()
    assert user.told == []  # it is still running
    other.kill()
    other.wait()

    user.answers = ["Later", "Recover them"]
    window.documents.offer_recovery()
    window.documents.offer_recovery()
    assert "unsaved changes to closing.margelle" in user.told[1]
    assert (window.session.closing, window.session.path, window.session.is_modified) == (EDITED, project, True)
    assert open_project(project) == small_closing()

    window.commands["save"].trigger()
    assert (open_project(project), open_project(previous_save(project))) == (EDITED, small_closing())
    qtbot.waitUntil(lambda: not list((window.preferences.folder / "recovery").glob("*.margelle")))


def test_a_file_open_elsewhere_is_opened_as_a_copy_and_not_written_over(window, user, project, other):
    user.answers, user.paths = ["Open a copy"], [project]
    window.open_path(project)
    assert (window.session.closing, window.session.path) == (small_closing(), None)
    window.session.edit(EDITED)
    window.commands["save"].trigger()
    assert ["is open in another Margelle" in text for text in user.told] == [True, True]
    assert open_project(project) == small_closing()


def test_she_takes_over_the_lock_of_another_computer(window, user, project):
    lock = project.with_name(f".{project.name}.lock")
    lock.write_text("4242\nmargelle\nPOSTE-COMPTA\n")  # Qt's format: process, program, computer
    user.answers = ["Take it over"]
    window.open_path(project)
    assert "POSTE-COMPTA" in user.told[0]
    assert (window.session.path, lock.read_text().split()[0]) == (project, str(os.getpid()))


def test_the_lock_of_a_running_margelle_is_not_taken_over(window, user, project, other):
    user.answers = ["Take it over"]
    window.open_path(project)
    assert "still running" in user.told[-1]
    assert project.with_name(f".{project.name}.lock").read_text().split()[0] == str(other.pid)


def test_a_change_on_disk_is_told_once_and_not_written_over(window, user, project, tmp_path):
    window.open_path(project)
    window.session.edit(EDITED)
    save_project(theirs := small_closing({"undertaking": "Theirs"}), project)
    user.answers, user.paths = ["Keep what I have", "Save under another name"], [tmp_path / "mine.margelle"]
    window.documents.check_disk()
    window.documents.check_disk()
    window.commands["save"].trigger()
    assert ["was changed by someone else" in text for text in user.told] == [True, True]
    assert (open_project(project), open_project(tmp_path / "mine.margelle")) == (theirs, EDITED)


def test_a_failed_save_leaves_the_work_open_and_unsaved(window, user, project):
    window.open_path(project)
    window.session.edit(EDITED)
    project.chmod(0o444)
    user.answers = ["Save"]
    assert not window.close()
    assert "Nothing was written" in user.told[-1]
    assert (window.session.closing, window.session.is_modified) == (EDITED, True)


def test_a_failed_autosave_is_told(qtbot, window, project):
    window.open_path(project)
    window.documents.autosave.copy.path.mkdir()
    with qtbot.waitSignal(window.documents.autosave.failed, timeout=20_000):
        window.session.edit(EDITED)
    assert "Autosave failed" in window.wizard.status.text()


def test_a_project_reopens_with_what_was_said_of_its_files(window, project):
    said = (ReadingNotices.table_empty(source="curve.csv", table="curve"),)
    save_project(small_closing(), project, said)
    window.open_path(project)
    assert (window.session.reading_notices, window.session.can_undo) == (said, False)


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_shows_its_log_and_the_closing_survives(qtbot, window, project, tmp_path, monkeypatch):
    window.open_path(project)
    settle(window.session)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_errors(window, tmp_path / "errors.log")
    with monkeypatch.context() as broken:
        broken.setattr(session_module, "close", lambda *_arguments, **_options: 1 / 0)
        window.session.edit(EDITED)
        qtbot.waitUntil(lambda: window.findChild(ErrorDialog) is not None)
    QTimer.singleShot(0, lambda: [][1])
    (dialog,) = window.findChildren(ErrorDialog)
    qtbot.waitUntil(lambda: "IndexError" in dialog.log.toPlainText())
    dialog.findChild(QPushButton, "copy_log").click()
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert "ZeroDivisionError" in (tmp_path / "errors.log").read_text(encoding="utf-8")
    dialog.close()
    window.commands["save"].trigger()
    assert open_project(project) == EDITED
