"""The steps down the left, the figures on top, Back and Next below."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QApplication, QFrame, QLabel, QLayout, QStackedWidget, QWidget

from app.closing.solvency.figures import HEADLINE_TITLES
from app.language import N_, _
from app.model.closing import UNIT
from app.model.exhibits import unit_name
from app.model.summaries import HEADLINES, figure_text, heading
from app.ui import theme
from app.ui.explanation import Explanation
from app.ui.manual import GUIDE
from app.ui.session import Session
from app.ui.steps.data import DataView
from app.ui.steps.export import ExportView
from app.ui.steps.plain import FormView, TabsView, TopicsView
from app.ui.steps.reserving import ReservingView
from app.ui.steps.step import STEPS, StepView, state_of
from app.ui.steps.study import StudyView, VerdictsView
from app.ui.steps.year_to_year import YearToYearView
from app.ui.transfers import Transfers
from app.ui.widgets.basics import button, column, label, line, list_box
from app.ui.widgets.step_list import CaptionedSteps

_VIEWS: dict[str, type[StepView]] = {
    "undertaking": FormView,
    "data": DataView,
    "reserving": ReservingView,
    "best_estimate": TopicsView,
    "capital": TopicsView,
    "article_38": TabsView,
    "export": ExportView,
    "year_to_year": YearToYearView,
}
_NUMBERED = list(STEPS)[: list(STEPS).index("export") + 1]
STATES = {"to_do": N_("To do"), "done": N_("Done"), "attention": N_("Needs attention")}


class Wizard(QWidget):
    def __init__(self, session: Session, transfers: Transfers) -> None:
        super().__init__()
        self._session, self._transfers = session, transfers
        self.setMinimumSize(theme.SMALLEST_WIZARD)
        self._built: dict[str, StepView] = {}
        self.strip = Strip(session)
        self.strip.figure_chosen.connect(self.explain)
        self.navigation = list_box(_("Steps"), [_(step.title) for step in STEPS.values()])
        self.navigation.setProperty("role", "steps")
        self.navigation.setItemDelegate(CaptionedSteps(self.navigation, first_study=len(_VIEWS)))
        numbered = (*(STEPS[name].title for name in _VIEWS), *STATES.values())
        titles = (*(f"7. {_(text)}" for text in numbered), *(_(step.title) for step in STEPS.values()))
        self.navigation.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, titles)) + 64)
        self._pages = QStackedWidget()
        self.status = label(role="note")
        self.back = button(_("‹ Back"), lambda: self.move_by(-1), "back")
        self.next = button(_("Next ›"), lambda: self.move_by(1), "next")
        footer = line((self.status, 1), self.back, self.next, margin=(10, 0, 10, 6))
        body = line(self.navigation, (column((self._pages, 1), footer, spacing=0), 1), spacing=0)
        column(self.strip, (body, 1), parent=self, spacing=0)
        self.navigation.currentRowChanged.connect(self._show_step)
        session.edited.connect(self._show_status)
        session.computed.connect(self._refresh)
        session.analysed.connect(self._refresh)
        self._show_states()

    @property
    def current(self) -> StepView:
        """A step is built on its first visit, which keeps the window quick to open."""
        name = list(STEPS)[max(self.navigation.currentRow(), 0)]
        if name not in self._built:
            view = _VIEWS.get(name, VerdictsView if STEPS[name].verdicts else StudyView)
            step = self._built[name] = view(STEPS[name], self._session, self._transfers)
            step.figure_chosen.connect(self.explain)
            step.step_wanted.connect(self.go_to)
            self._pages.addWidget(step)
        return self._built[name]

    def go_to(self, name: str) -> None:
        self.navigation.setCurrentRow(list(STEPS).index(name))

    def explain(self, name: str) -> None:
        results = self._session.results
        if results.is_finished and name in results.figures():
            Explanation(self, results, self._session.exhibits(), name).open()

    def move_by(self, offset: int) -> None:
        self.navigation.setCurrentRow(min(max(self.navigation.currentRow() + offset, 0), len(STEPS) - 1))

    @property
    def help_page(self) -> tuple[str, str]:
        """A numbered step has its section of the guide, in any language. Any other has the page of its name."""
        name = self.current.name
        return (GUIDE, f"{_NUMBERED.index(name) + 1}-") if name in _NUMBERED else (name.replace("_", "-"), "")

    def _show_step(self, row: int) -> None:
        self._pages.setCurrentWidget(self.current)
        self.back.setEnabled(row > 0)
        # A plain closing ends with its export. The rest is one click away, and never in the way.
        self.next.setEnabled(row < len(STEPS) - 1 and self.current.name != "export")
        self.current.refresh()

    def _refresh(self) -> None:
        self._show_states()
        self._show_status()
        self.current.refresh()

    def _show_status(self) -> None:
        self.status.setText(_("Recalculating…") if self._session.is_stale else "")

    def _show_states(self) -> None:
        for row, step in enumerate(STEPS.values()):
            state, item = state_of(step, self._session.results), self.navigation.item(row)
            if step.name in _NUMBERED:
                item.setText(f"{row + 1}. {_(step.title)}\n{_(STATES[state])}")
            elif step.name not in _VIEWS:
                if self._session.results.awaits(step.name):
                    continue
                item.setToolTip(_(STATES[state]))
            else:
                lock = _("Locked") if self._session.results.closing.lock else _("Not locked")
                item.setText(f"{_(step.title)}\n{_(STATES[state]) if state == 'attention' else lock}")
            item.setIcon(_state_icon(state))


def _state_icon(state: str) -> QIcon:
    """A shape as well as a colour: a ring, a tick or an exclamation mark."""
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    painter = QPainter(pixmap)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    fills = {"done": QColor("#2E8B57"), "attention": QColor("#D97706"), "to_do": QApplication.palette().base().color()}
    painter.setPen(QPen(theme.muted() if state == "to_do" else QColor("white"), 5))
    painter.setBrush(fills[state])
    painter.drawEllipse(4, 4, 56, 56)
    painter.setPen(QPen(QColor("white"), 8, c=Qt.PenCapStyle.RoundCap))
    strokes = {"done": ((19, 33, 28, 42), (28, 42, 45, 23)), "attention": ((32, 17, 32, 35), (32, 46, 32, 47))}
    for stroke in strokes.get(state, ()):
        painter.drawLine(*stroke)
    painter.end()
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon


class Strip(QFrame):
    figure_chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "strip")
        self._session = session
        self._heading = label(role="note")
        self.values: dict[str, QLabel] = {}
        layout = line((self._heading, 1), parent=self, margin=(12, 3, 12, 3), spacing=4)
        for name, title in zip(HEADLINES, HEADLINE_TITLES, strict=True):
            tile = button("", partial(self.figure_chosen.emit, name), f"tile.{name}", "tile")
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
