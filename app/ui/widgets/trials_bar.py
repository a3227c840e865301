"""Runs a page's trials, with their progress and Cancel."""

from PySide6.QtWidgets import QProgressBar, QWidget

from app.language import _
from app.model.pages import Trials
from app.ui.dialogs import commit_typing
from app.ui.session import Session
from app.ui.widgets.basics import button, label, line
from app.ui.workers import STEPS, Job, Progress, Runner


class TrialsBar(QWidget):
    def __init__(self, session: Session, trials: Trials) -> None:
        super().__init__()
        self._session, self._trials = session, trials
        self.runner = Runner(session)  # the session stops its runners before it goes
        self.runner.finished.connect(self._receive)
        self.status = label(_(trials.note), "note")
        self.progress = QProgressBar()
        self.progress.setMaximum(STEPS)
        self.progress.setAccessibleName(_("Simulation"))
        self.runner.progressed.connect(self.progress.setValue)
        self.start = button(_("Run the trials"), self._start, "run_trials")
        self.cancel = button(_("Cancel"), self._cancel, "cancel_trials")
        line(self.start, self.cancel, (self.status, 1), (self.progress, 1), parent=self)
        self._show(is_running=False)

    def _start(self) -> None:
        commit_typing()
        session = self._session
        session.edit(self._trials.asked(session.closing))
        closing, kept = session.closing, session.simulations.kept

        def work(progress: Progress) -> None:
            reached = 0.0

            def report(fraction: float) -> None:
                nonlocal reached
                progress(reached := max(reached, fraction))

            self._trials.run(closing, kept, report)

        self.progress.setValue(0)
        self.runner.start(work)
        self._show(is_running=True)

    def _cancel(self) -> None:
        self.runner.cancel()
        self._end()

    def _receive(self, job: Job) -> None:
        self._end()
        job.result()

    def _end(self) -> None:
        """Even a cancelled run may have completed some segments."""
        self._show(is_running=False)
        self._session.recompute()

    def _show(self, is_running: bool) -> None:
        for widget in (self.start, self.status, self.cancel, self.progress):
            widget.setVisible(is_running == (widget in (self.cancel, self.progress)))
