"""The headline figures, always in sight."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLabel, QLayout

from app.closing.solvency.figures import HEADLINE_TITLES
from app.language import _
from app.model.closing import UNIT
from app.model.exhibits import unit_name
from app.model.summaries import HEADLINES, figure_text, heading
from app.ui.session import Session
from app.ui.widgets.basics import button, column, label, line


class Strip(QFrame):
    figure_chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "strip")
        self._session = session
        self._heading = label(role="note")
        self.values: dict[str, QLabel] = {}
        layout = line((self._heading, 1), parent=self, spacing=4)
        layout.setContentsMargins(12, 3, 12, 3)
        for name, title in zip(HEADLINES, HEADLINE_TITLES, strict=True):
            tile = button("", lambda name=name: self.figure_chosen.emit(name), f"tile.{name}", "tile")  # type: ignore[misc]
            tile.setAccessibleName(_(title))
            tile.setToolTip(_("Click to see where this figure comes from."))
            self.values[name] = label(role="figure", wrap=False)
            inside = column(label(_(title), "note", wrap=False), self.values[name], parent=tile, spacing=0)
            inside.setContentsMargins(14, 3, 14, 3)
            inside.setSizeConstraint(QLayout.SizeConstraint.SetMinimumSize)
            layout.addWidget(tile)
        session.edited.connect(self._refresh)
        session.computed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        results = self._session.results
        figures = results.figures() if results.is_closed else {}
        title = heading(self._session.closing, results.rules) or _("New closing")
        self._heading.setText(f"{title} · {_('Locked')}" if self._session.closing.lock else title)
        for name, shown in self.values.items():
            shown.setText(figure_text(figures[name], unit_name(results.closing[UNIT])) if name in figures else "–")
            shown.setEnabled(not self._session.is_stale)
