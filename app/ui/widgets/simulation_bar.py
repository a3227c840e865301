"""Simulate, with its progress and Cancel."""

from PySide6.QtWidgets import QProgressBar, QWidget

from app.closing.reserving_run import with_simulations
from app.language import _
from app.ui.dialogs import commit_typing
from app.ui.session import Session
from app.ui.widgets.basics import button, label, line
from app.ui.workers import STEPS


class SimulationBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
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
        self._refresh()

    def _simulate(self) -> None:
        commit_typing()
        self._session.edit(with_simulations(self._session.closing))
        self.progress.setValue(0)
        self._session.simulations.start(self._session.closing)

    def _refresh(self) -> None:
        is_running, benches = self._session.simulations.is_running, self._session.outcome.reserved.benches.values()
        for widget in (self.start, self.status, self.cancel, self.progress):
            widget.setVisible(is_running == (widget in (self.cancel, self.progress)))
        done = [bool(one.simulation) for one in benches]
        done += [part for one in self._session.outcome.studies.values() for part in one.simulated.values()]
        self.start.setEnabled(bool(done))
        text = _("Simulated with the present data and choices: {done} of {count} triangles.")
        self.status.setText(text.format(done=sum(done), count=len(done)))
