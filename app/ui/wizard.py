"""The steps down the left, the figures on top, Back and Next below."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QFrame, QLabel, QLayout, QStackedWidget, QWidget

from app.closing.solvency.figures import SCR_COVERAGE
from app.closing.undertaking.businesses import concerns_her
from app.language import N_, _
from app.model.closing import UNIT
from app.model.exhibits import unit_name
from app.model.summaries import figure_text, heading
from app.ui import theme
from app.ui.explanation import Explanation
from app.ui.manual import GUIDE
from app.ui.session import Session
from app.ui.steps.data import DataView
from app.ui.steps.export import ExportView
from app.ui.steps.locations import Location
from app.ui.steps.plain import TabsView, TopicsView
from app.ui.steps.reserving.view import ReservingView
from app.ui.steps.states import NUMBERED, STEPS, progress_of
from app.ui.steps.step import StepView
from app.ui.steps.study import StudyView, VerdictsView
from app.ui.steps.undertaking import UndertakingView
from app.ui.steps.year_to_year import YearToYearView
from app.ui.transfers import Transfers
from app.ui.widgets.basics import button, column, label, line, list_box
from app.ui.widgets.icons import state_icon
from app.ui.widgets.step_list import CaptionedSteps

_VIEWS: dict[str, type[StepView]] = {
    "undertaking": UndertakingView,
    "data": DataView,
    "reserving": ReservingView,
    "best_estimate": TopicsView,
    "capital": TopicsView,
    "article_38": TabsView,
    "export": ExportView,
    "year_to_year": YearToYearView,
}
STATES = {"to_do": N_("To do"), "done": N_("Done"), "attention": N_("Needs attention")}
_COUNTED = {"to_do": N_("{count} to provide"), "attention": N_("{count} to check")}
_STRIP = {
    "best_estimate.gross": N_("Best estimate"),
    "risk_margin": N_("Risk margin"),
    "scr.total": N_("SCR"),
    "mcr": N_("MCR"),
    "own_funds.eligible": N_("Own funds"),
    "coverage.scr": SCR_COVERAGE,
}


class Wizard(QWidget):
    def __init__(self, session: Session, transfers: Transfers) -> None:
        super().__init__()
        self._session, self._transfers = session, transfers
        self.setMinimumSize(theme.SMALLEST_WIZARD)
        self._built: dict[str, StepView] = {}
        self._shown: StepView | None = None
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
        self.all_notices = button("", self._toggle_notices, "all_notices", "link")
        footer = line(self.all_notices, (self.status, 1), self.back, self.next, margin=(10, 0, 10, 6))
        body = line(self.navigation, (column((self._pages, 1), footer, spacing=0), 1), spacing=0)
        column(self.strip, (body, 1), parent=self, spacing=0)
        self.navigation.currentRowChanged.connect(self._turn_to_step)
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
            step.location_wanted.connect(self.lead_to)
            step.notices.changed.connect(self._count_notices)
            self._pages.addWidget(step)
        return self._built[name]

    def go_to(self, name: str) -> None:
        row = list(STEPS).index(name)
        self.navigation.setRowHidden(row, False)
        self.navigation.setCurrentRow(row)
        self._show_waiting_step()

    def lead_to(self, location: Location) -> None:
        self.go_to(location.step)
        self.current.reveal(location)

    def explain(self, name: str) -> None:
        results = self._session.results
        if results.is_finished and results.figure(name):
            Explanation(self, results, self._session.exhibits(), name).open()

    def move_by(self, offset: int) -> None:
        rows = [row for row in range(len(STEPS)) if not self.navigation.isRowHidden(row)]
        place = rows.index(max(self.navigation.currentRow(), 0)) + offset
        self.go_to(list(STEPS)[rows[min(max(place, 0), len(rows) - 1)]])

    @property
    def help_page(self) -> tuple[str, str]:
        """A numbered step has its section of the guide, in any language. Any other has the page of its name."""
        name = self.current.name
        return (GUIDE, f"{NUMBERED.index(name) + 1}-") if name in NUMBERED else (name.replace("_", "-"), "")

    def _turn_to_step(self, row: int) -> None:
        """A first visit builds the step, fills it and shows it in three turns, so that none holds the window long."""
        if list(STEPS)[row] in self._built:
            self._show_step()
        else:
            QTimer.singleShot(1, self.current, self._fill_waiting_step)

    def _fill_waiting_step(self) -> None:
        if self._shown is not self.current:
            self.current.refresh()
            QTimer.singleShot(1, self, self._show_waiting_step)

    def _show_waiting_step(self) -> None:
        if self._shown is not self.current:
            self._show_step()

    def _show_step(self) -> None:
        row, self._shown = self.navigation.currentRow(), self.current
        self._pages.setCurrentWidget(self.current)
        self.back.setEnabled(row > 0)
        # A plain closing ends with its export. The rest is one click away, and never in the way.
        is_last = all(map(self.navigation.isRowHidden, range(row + 1, len(STEPS))))
        self.next.setEnabled(not is_last and self.current.name != "export")
        self.current.refresh()

    def _refresh(self) -> None:
        self._show_states()
        self._show_status()
        self.current.refresh()

    def _show_status(self) -> None:
        """Any other message stays until the next edit."""
        if self._session.is_stale:
            self.status.setText(_("Recalculating…"))
        elif self.status.text() == _("Recalculating…"):
            self.status.clear()

    def _toggle_notices(self) -> None:
        self.current.expand_notices(not self.current.notices.is_expanded)

    def _count_notices(self) -> None:
        notices = self.current.notices
        text = _("Back to the step") if notices.is_expanded else _("Show the {count} notices")
        self.all_notices.setText(text.format(count=notices.count()))
        self.all_notices.setVisible(notices.count() > 2 or notices.is_expanded)

    def _show_states(self) -> None:
        results = self._session.results
        for row, step in enumerate(STEPS.values()):
            progress, item = progress_of(step, results), self.navigation.item(row)
            state, is_used = progress.state, step.name in results.studies or results.awaits(step.name)
            is_shown = is_used or row == self.navigation.currentRow() or concerns_her(results.closing, step.businesses)
            item.setHidden(not is_shown)
            if step.name in NUMBERED:
                text = _(_COUNTED[state]).format(count=progress.count) if progress.count else _(STATES[state])
                item.setText(f"{row + 1}. {_(step.title)}\n{text}")
            elif step.name not in _VIEWS:
                if results.awaits(step.name):
                    continue
                item.setToolTip(_(STATES[state]))
            else:
                lock = _("Locked") if results.closing.lock else _("Not locked")
                item.setText(f"{_(step.title)}\n{_(STATES[state]) if state == 'attention' else lock}")
            item.setIcon(state_icon(state))


class Strip(QFrame):
    figure_chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "strip")
        self._session = session
        self._heading = label(role="note")
        self.values: dict[str, QLabel] = {}
        layout = line((self._heading, 1), parent=self, margin=(12, 3, 12, 3), spacing=4)
        for name, title in _STRIP.items():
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
