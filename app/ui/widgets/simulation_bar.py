"""Simulate, with its progress and Cancel."""

from PySide6.QtWidgets import QProgressBar, QWidget

from app.catalogue import CATALOGUE
from app.closing.reserving.calculate.segments import reserved_so_far, with_simulations
from app.language import _
from app.model.feature import studies_of
from app.model.pages import Request
from app.ui.dialogs import commit_typing
from app.ui.session import Session
from app.ui.widgets.basics import button, label, line
from app.ui.workers import STEPS


class SimulationBar(QWidget):
    def __init__(self, session: Session, study: str = "") -> None:
        """For the triangles, or for a study that has its own number of simulations."""
        super().__init__()
        self._session, self._study = session, study
        self._request: Request | None = None
        self.status = label(role="note")
        self.progress = QProgressBar()
        self.progress.setMaximum(STEPS)
        self.progress.setAccessibleName(_("Simulation"))
        self.start = button(_("Simulate"), self._simulate, "simulate")
        self.cancel = button(_("Cancel"), session.simulations.cancel, "cancel_simulation")
        line(self.start, self.cancel, (self.status, 1), (self.progress, 1), parent=self)
        session.simulations.runner.progressed.connect(self.progress.setValue)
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
        is_running, results = self._session.simulations.is_running, self._session.results
        for widget in (self.start, self.status, self.cancel, self.progress):
            widget.setVisible(is_running == (widget in (self.cancel, self.progress)))
        if results.awaits(self._study):
            return
        findings = results.studies.get(self._study)
        # A study that has triangles of its own is simulated with the closing's.
        names = (
            [self._study]
            if self._study
            else [name for name, study in studies_of(CATALOGUE).items() if study.step and study.step.by_segment]
        )
        done = [one for name in names if name in results.studies for one in results.studies[name].simulated.values()]
        if self._request and findings and findings.parts:
            done = [findings.simulated.get(self._request.part, False)]
        if self._study:
            text = _("Simulated with the present data and choices.") if all(done) else _("Not simulated yet.")
        else:
            done += [bool(one.simulation) for one in reserved_so_far(results).by_segment.values()]
            text = _("Simulated with the present data and choices: {done} of {count} triangles.")
        self.start.setEnabled(bool(done))
        self.status.setText(text.format(done=sum(done), count=len(done)) if done or not self._study else "")
