"""Simulations and trials, with their progress and Cancel."""

from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from app.catalogue import CATALOGUE
from app.closing.reserving.calculate.segments import reserved_so_far, with_simulations
from app.language import _
from app.model.feature import studies_of
from app.model.pages import Request, Trials
from app.ui.dialogs import commit_typing
from app.ui.session import Session
from app.ui.widgets.basics import button, label, line
from app.ui.workers import STEPS, Job, Runner, never_back


class _RunBar(QWidget):
    def __init__(self, runner: Runner, start: QPushButton, cancel: QPushButton) -> None:
        super().__init__()
        self.start, self.cancel, self.status = start, cancel, label(role="note")
        self.progress = QProgressBar(maximum=STEPS)
        self.progress.setAccessibleName(_("Simulation"))
        runner.progressed.connect(self.progress.setValue)
        line(start, cancel, (self.status, 1), (self.progress, 1), parent=self)

    def _show(self, is_running: bool) -> None:
        for widget in (self.start, self.status, self.cancel, self.progress):
            widget.setVisible(is_running == (widget in (self.cancel, self.progress)))


class SimulationBar(_RunBar):
    def __init__(self, session: Session, study: str = "") -> None:
        """For the triangles, or for a study that has its own number of simulations."""
        cancel = button(_("Cancel"), session.simulations.cancel, "cancel_simulation")
        super().__init__(session.simulations.runner, button(_("Simulate"), self._simulate, "simulate"), cancel)
        self._session, self._study = session, study
        self._request: Request | None = None
        session.simulations.changed.connect(self._refresh)
        session.computed.connect(self._refresh)
        session.analysed.connect(self._refresh)
        self._refresh()

    def offer(self, request: Request | None) -> None:
        self._request = request
        self._refresh()

    def _simulate(self) -> None:
        commit_typing()
        if self._request:
            self._session.edit(self._request.asked(self._session.closing))
        if not self._study:
            self._session.edit(with_simulations(self._session.closing))
        self.progress.setValue(0)
        self._session.simulations.start(self._session.closing)

    def _refresh(self) -> None:
        self._show(self._session.simulations.is_running)
        results = self._session.results
        if results.awaits(self._study):
            return
        findings = results.studies.get(self._study)
        # A study that has triangles of its own is simulated with the closing's.
        by_segment = [name for name, study in studies_of(CATALOGUE).items() if study.step and study.step.by_segment]
        names = [self._study] if self._study else by_segment
        done = [one for name in names if name in results.studies for one in results.studies[name].simulated.values()]
        if self._request and findings and findings.value:
            done = [findings.simulated.get(self._request.part, False)]
        if self._study:
            text = _("Simulated with the present data and choices.") if all(done) else _("Not simulated yet.")
        else:
            done += [bool(one.simulation) for one in reserved_so_far(results).by_segment.values()]
            text = _("Simulated with the present data and choices: {done} of {count} triangles.")
        self.start.setEnabled(bool(done))
        self.status.setText(text.format(done=sum(done), count=len(done)) if done or not self._study else "")


class TrialsBar(_RunBar):
    def __init__(self, session: Session, trials: Trials) -> None:
        runner = Runner(session)  # the window stops it before closing
        start = button(_("Run the trials"), self._start, "run_trials")
        super().__init__(runner, start, button(_("Cancel"), self._cancel, "cancel_trials"))
        self._session, self._trials, self.runner = session, trials, runner
        runner.finished.connect(self._receive)
        self.status.setText(_(trials.note))
        self._show(is_running=False)

    def _start(self) -> None:
        commit_typing()
        self._session.edit(self._trials.asked(self._session.closing))
        closing, kept = self._session.closing, self._session.simulations.kept
        self.progress.setValue(0)
        self.runner.start(lambda progress: self._trials.run(closing, kept, never_back(progress)))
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
