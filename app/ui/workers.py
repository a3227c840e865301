"""Work in QThreads, so that the window never waits for the engine or the disk."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QProgressDialog, QWidget

from app.language import _

Result = TypeVar("Result")
Progress = Callable[[float], None]

_PATIENCE_MS = 400
STEPS = 1000


class Cancelled(Exception):
    pass


class Job(QThread):
    """Calls `work` with a function that reports progress, and that raises once the job is cancelled."""

    progressed = Signal(int)

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__()
        self._work = work
        self._result: Any = None
        self._error: BaseException | None = None
        self._reported = 0
        self.cancelled = False

    def run(self) -> None:
        try:
            self._result = self._work(self._report)
        except BaseException as error:
            self._error = error

    def cancel(self) -> None:
        self.cancelled = True

    def result(self) -> Any:
        """What the work returned; or what it raised, raised again in the caller's thread."""
        if self._error is not None:
            raise self._error
        return self._result

    def _report(self, fraction: float) -> None:
        if self.cancelled:
            raise Cancelled
        if (step := int(STEPS * fraction)) != self._reported:
            self._reported = step
            self.progressed.emit(step)


def never_back(progress: Progress) -> Progress:
    """For work that also reports 0, only to learn whether it is cancelled."""
    reached = 0.0

    def report(fraction: float) -> None:
        nonlocal reached
        progress(reached := max(reached, fraction))

    return report


class Runner(QObject):
    """Runs the newest request. An older one is cancelled, and its result never arrives."""

    finished = Signal(Job)
    progressed = Signal(int)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: Job | None = None
        self._waiting: Job | None = None

    @property
    def is_busy(self) -> bool:
        return self._running is not None

    def start(self, work: Callable[[Progress], Any]) -> None:
        self.cancel()
        self._waiting = Job(work)
        self._start_waiting()

    def cancel(self) -> None:
        self._waiting = None
        if self._running:
            self._running.cancel()

    def stop(self) -> None:
        """Before the owner goes: a thread must not outlive its object."""
        self.cancel()
        if self._running:
            self._running.wait()

    def _start_waiting(self) -> None:
        if self._running is None and self._waiting:
            self._running, self._waiting = self._waiting, None
            self._running.progressed.connect(self.progressed)
            self._running.finished.connect(self._collect)
            self._running.start()

    def _collect(self) -> None:
        job, self._running = self._running, None
        self._start_waiting()
        if job:
            job.wait()
            if not job.cancelled:
                self.finished.emit(job)


class _ProgressDialog(QProgressDialog):
    def show_progress(self, step: int) -> None:
        # Not setValue: in a modal dialog that processes events, and so re-enters itself.
        if bar := self.findChild(QProgressBar):
            bar.setMaximum(STEPS)
            bar.setValue(step)


def wait_for(parent: QWidget, label: str, work: Callable[[Progress], Result], cancellable: bool = True) -> Result:
    """Does the work in a thread while the window keeps painting. If it takes long, a dialog shows its progress."""
    job, loop = Job(work), QEventLoop()
    job.finished.connect(loop.quit)
    patience = QTimer(singleShot=True, interval=_PATIENCE_MS)
    patience.timeout.connect(loop.quit)
    patience.start()
    job.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    patience.stop()
    # Not `wait`: a thread that has said it is finished may still be ending, and would never say so again.
    if not job.isFinished():
        dialog = _ProgressDialog(label, _("Cancel"), 0, 0, parent)
        dialog.setWindowTitle("Margelle")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.setAutoClose(False)
        dialog.setAutoReset(False)
        if cancellable:
            dialog.canceled.connect(job.cancel, Qt.ConnectionType.DirectConnection)
        else:
            dialog.setCancelButton(None)
        job.progressed.connect(dialog.show_progress)
        dialog.show()
        while not job.isFinished():
            loop.exec()
        dialog.hide()
        dialog.deleteLater()
    job.wait()
    if job.cancelled:
        raise Cancelled
    result: Result = job.result()
    return result
