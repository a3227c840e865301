"""Waiting for work in a thread."""

import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from app.ui import workers


class SlowToEnd(workers.Job):
    """As on a busy computer, the thread lingers after it has said that it is finished."""

    def start(self):
        self.finished.connect(lambda: time.sleep(0.2), Qt.ConnectionType.DirectConnection)
        super().start()


def test_a_thread_that_is_slow_to_end_is_not_waited_for_twice(qtbot, monkeypatch):
    monkeypatch.setattr(workers, "Job", SlowToEnd)
    qtbot.addWidget(parent := QWidget())
    # A second wait would never end by itself.
    rescue = QTimer(singleShot=True, interval=5000)
    rescue.timeout.connect(QApplication.exit)
    rescue.start()
    assert workers.wait_for(parent, "Reading", lambda _progress: 3) == 3
    rescue.stop()
    assert not parent.findChildren(QProgressDialog)
