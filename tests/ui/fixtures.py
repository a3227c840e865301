"""The window and its user, for every test that opens it: tests/conftest.py loads these fixtures."""

import pytest
from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QFileDialog, QMessageBox

from app.ui.application import qt_application, show_window
from app.ui.preferences import Preferences, use_language


def settle(session):
    """Wait for the results of the last edit."""
    loop = QEventLoop()
    session.computed.connect(loop.quit)
    session.analyser.finished.connect(loop.quit)
    while session.is_stale or (session.has_second_pass and session.analyser.is_busy):
        loop.exec()


def confirmed(qtbot, dialog):
    """Waits for an import's preview, and presses its button."""
    qtbot.waitUntil(lambda: not dialog.is_busy, timeout=60_000)
    dialog.confirm.click()


class User:
    """Answers the file pickers and the message boxes, and keeps what the boxes said."""

    def __init__(self):
        self.paths, self.answers, self.told = [], [], []

    def pick(self, *_arguments):
        return str(self.paths.pop(0))

    def answer(self, box):
        self.told.append(box.text())
        if len(box.buttons()) > 1:
            wanted = self.answers.pop(0)
            next(button for button in box.buttons() if button.text() == wanted).click()


@pytest.fixture
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", user.pick)
    for picker in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, picker, lambda *_arguments: (user.pick(), ""))
    monkeypatch.setattr(QMessageBox, "exec", lambda box: user.answer(box))
    return user


@pytest.fixture
def window(qtbot, tmp_path, user):
    qt_application()
    window = show_window(Preferences(tmp_path / "preferences"), "en")
    window.resize(1366, 715)
    yield window
    user.answers[:] = ["Discard the changes"]
    use_language("en")
    assert window.close()
    window.deleteLater()
