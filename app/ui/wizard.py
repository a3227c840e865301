"""The steps down the left, the figures on top, Back and Next below."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QApplication, QStackedWidget, QWidget

from app.closing.margin.pages import STEP as ARTICLE_38
from app.closing.provisions.pages import STEP as BEST_ESTIMATE
from app.closing.solvency.pages import STEP as CAPITAL
from app.closing.undertaking.pages import STEP as UNDERTAKING
from app.language import N_, _
from app.model.pages import Step
from app.studies.allocation.pages import STEP as ALLOCATION
from app.studies.construction.pages import STEP as CONSTRUCTION
from app.studies.mortality.pages import STEP as MORTALITY
from app.studies.orsa.pages import STEP as ORSA
from app.studies.scenarios.pages import STEP as SCENARIOS
from app.studies.treaty.pages import STEP as TREATY
from app.studies.validation.pages import STEP as VALIDATION
from app.ui import theme
from app.ui.explanation import Explanation
from app.ui.manual import GUIDE
from app.ui.session import Session
from app.ui.steps import data, export, reserving, year_to_year
from app.ui.steps.plain import FormView, TabsView, TopicsView
from app.ui.steps.step import StepView, state_of
from app.ui.steps.study import StudyView, VerdictsView
from app.ui.transfers import Transfers
from app.ui.widgets.basics import button, column, label, line
from app.ui.widgets.step_list import StepList
from app.ui.widgets.strip import Strip

_STUDIES = (ORSA, VALIDATION, CONSTRUCTION, TREATY, ALLOCATION, SCENARIOS, MORTALITY)
_VIEWS: tuple[tuple[Step, type[StepView]], ...] = (
    (UNDERTAKING, FormView),
    (data.STEP, data.DataView),
    (reserving.STEP, reserving.ReservingView),
    (BEST_ESTIMATE, TabsView),
    (CAPITAL, TopicsView),
    (ARTICLE_38, TabsView),
    (export.STEP, export.ExportView),
    (year_to_year.STEP, year_to_year.YearToYearView),
)
_CLOSING = tuple(step for step, _view in _VIEWS)
_NUMBERED = _CLOSING[:-1]
STEPS = {step.name: step for step in (*_CLOSING, *_STUDIES)}
STATES = {"to_do": N_("To do"), "done": N_("Done"), "attention": N_("Needs attention")}


class Wizard(QWidget):
    def __init__(self, session: Session, transfers: Transfers) -> None:
        super().__init__()
        self._session, self._transfers = session, transfers
        self.setMinimumSize(theme.SMALLEST_WIZARD)
        self._built: dict[str, StepView] = {}
        self.strip = Strip(session)
        self.strip.figure_chosen.connect(self.explain)
        self.navigation = StepList(len(_CLOSING))
        self.navigation.addItems([_(step.title) for step in STEPS.values()])
        numbered = (*(step.title for step in _CLOSING), *STATES.values())
        titles = (*(f"7. {_(text)}" for text in numbered), *(_(step.title) for step in _STUDIES))
        self.navigation.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, titles)) + 64)
        self._pages = QStackedWidget()
        self.status = label(role="note")
        self.back = button(_("‹ Back"), lambda: self.move_by(-1), "back")
        self.next = button(_("Next ›"), lambda: self.move_by(1), "next")
        footer = line((self.status, 1), self.back, self.next)
        footer.setContentsMargins(10, 0, 10, 6)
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
            view = next(
                (view for step, view in _VIEWS if step.name == name),
                VerdictsView if STEPS[name].verdicts else StudyView,
            )
            step = self._built[name] = view(STEPS[name], self._session, self._transfers, list(STEPS.values()))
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
        step = self.current.step
        return (GUIDE, f"{_NUMBERED.index(step) + 1}-") if step in _NUMBERED else (step.name.replace("_", "-"), "")

    def _show_step(self, row: int) -> None:
        self._pages.setCurrentWidget(self.current)
        self.back.setEnabled(row > 0)
        # A plain closing ends with its export. The rest is one click away, and never in the way.
        self.next.setEnabled(row < len(STEPS) - 1 and self.current.step is not export.STEP)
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
            if step in _NUMBERED:
                item.setText(f"{row + 1}. {_(step.title)}\n{_(STATES[state])}")
            elif step is not year_to_year.STEP:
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
