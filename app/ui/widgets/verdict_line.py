"""A step's verdicts on one segment, in a line."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from app.closing.reserving.calculate.segments import reserved_so_far
from app.model.exhibits import Section
from app.model.pages import Verdicts
from app.ui.session import Session


class VerdictLine(QLabel):
    """Verdicts come with the second pass. Until then, those of the last one stay, greyed."""

    def __init__(self, session: Session, step: str, verdicts: Verdicts) -> None:
        super().__init__()
        self._session, self._step, self._verdicts = session, step, verdicts
        self.section: Section | None = None
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)

    def show_segment(self, segment: str | None) -> Section | None:
        session, name = self._session, f"{self._step}.{segment}"
        if found := session.sections.get(name):
            self.section = found
        elif self.section and (self.section.name != name or segment not in reserved_so_far(session.results).reservings):
            self.section = None
        self.setEnabled(found is not None and not session.is_stale)
        self.setText(self._verdicts.line(self.section) if self.section else "")
        return self.section
