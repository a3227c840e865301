"""Simulations run on request, beside the recalculation, and are kept for as long as they may serve again."""

from PySide6.QtCore import QObject, Signal

from app.closing.run import run_closing
from app.model.closing import Closing
from app.model.simulator import Kept, Simulator
from app.ui.workers import Job, Progress, Runner, never_back

_SPARE = 50  # simulations of earlier choices, which Undo brings back


class Simulations(QObject):
    changed = Signal()  # a run started or ended
    ended = Signal()  # even a cancelled run may have completed some segments

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.kept: Kept = {}
        self.is_running = False
        self.runner = Runner(self)
        self.runner.finished.connect(self._receive)

    def start(self, closing: Closing) -> None:
        kept = self.kept

        def work(progress: Progress) -> None:
            report = never_back(progress)
            simulator = Simulator(kept, report)
            run_closing(closing, lambda: report(0), simulator)
            for key in [key for key in list(kept) if key not in simulator.wanted][:-_SPARE]:
                del kept[key]

        self.is_running = True
        self.runner.start(work)
        self.changed.emit()

    def follow(self, closing: Closing) -> None:
        """After an edit, a run goes on with the new closing. The segments that it leaves unchanged are not redone."""
        if self.is_running:
            self.start(closing)

    def cancel(self) -> None:
        if self.is_running:
            self.runner.cancel()
            self._end()

    def forget(self) -> None:
        self.runner.cancel()
        self.kept, self.is_running = {}, False
        self.changed.emit()

    def _receive(self, job: Job) -> None:
        self._end()
        job.result()

    def _end(self) -> None:
        self.is_running = False
        self.ended.emit()
        self.changed.emit()
