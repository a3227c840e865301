"""What the steps share: a title, a question, a body, and notices."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QPushButton, QWidget

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.language import _
from app.model.errors import Awaited, Incomplete, InputError
from app.model.exhibits import Exhibit
from app.model.feature import steps_of, studies_of, study_of
from app.model.pages import Key, Page, Step
from app.model.results import Results
from app.model.tables import SETTINGS_TABLE
from app.ui.session import Session
from app.ui.transfers import Transfers
from app.ui.widgets.basics import button, column, holder, label, line, scrolling
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.widgets.forms import SettingsForm
from app.ui.widgets.notice_list import NoticeList

STEPS = steps_of(CATALOGUE)


def step_of(problem: InputError, results: Results) -> str:
    """Where she can mend it."""
    if isinstance(problem, Awaited):
        return "year_to_year"
    kind, _dot, segment = problem.place.table.partition(".")
    if study := study_of(CATALOGUE, kind):
        return study.name
    if kind in CATALOGUE.triangles and segment in results.closing.segments and not isinstance(problem, Incomplete):
        return CATALOGUE.triangles[kind].step
    table = SETTINGS_TABLE if kind == SETTINGS_TABLE.name else CATALOGUE.tables.get(kind)
    return table.step if table else "data"


def problems_of(step: Step, results: Results) -> list[InputError]:
    problems = [problem for problem in results.problems if step_of(problem, results) == step.name]
    if step.name in results.studies and not step.by_segment:
        return list({str(one): one for one in (*problems, *results.studies[step.name].problems)}.values())
    return problems


def notices_of(step: Step, results: Results) -> list[Notice]:
    return [item for item in results.notices if CATALOGUE.messages[item.code].step == step.name]


def is_ready(step: Step, results: Results) -> bool:
    if step.is_ready:
        return step.is_ready(results)
    if step.name in studies_of(CATALOGUE):
        return step.name in results.studies
    return results.is_closed or (not step.needs_results and bool(results.problems or results.studies))


def state_of(step: Step, results: Results) -> str:
    problems = problems_of(step, results)
    if any(not isinstance(problem, Incomplete) for problem in problems):
        return "attention"
    if problems or not is_ready(step, results):
        return "to_do"
    return "attention" if any(map(CATALOGUE.is_warning, notices_of(step, results))) else "done"


class StepView(QWidget):
    shows_imports = False  # she stays here after an import, instead of going to the Data step

    figure_chosen = Signal(str)
    step_wanted = Signal(str)

    def __init__(self, step: Step, session: Session, transfers: Transfers) -> None:
        super().__init__()
        self.step, self.name = step, step.name
        self.session, self.transfers = session, transfers
        self.tabs: ExhibitTabs | None = None
        self.notices = NoticeList()
        self._waiting = label(role="error")
        mend = button(_("Go there"), self._go_to_problem, "go_to_problem")
        self._banner = holder(line((self._waiting, 1), mend))
        header = line(label(_(step.title), "title", wrap=False), (label(_(step.question), "note"), 1), spacing=14)
        column(header, self._banner, (self.build(), 1), self.notices, parent=self, margin=10, spacing=8)
        self.setObjectName(self.name)

    def build(self) -> QLayout:
        raise NotImplementedError

    def add_tabs(self, pages: Mapping[str, Page], empty: str = "") -> ExhibitTabs:
        """What the first page says while it is empty holds for them all."""
        tabs = {_(title): page.exhibits for title, page in pages.items()}
        self.tabs = ExhibitTabs(tabs, _(next((page.empty or empty for page in pages.values()), empty)))
        self.tabs.figure_chosen.connect(self.figure_chosen)
        return self.tabs

    def each_tabs(self) -> Iterator[ExhibitTabs]:
        """Shows each of the step's sets of tabs in turn."""
        if self.tabs:
            yield self.tabs

    def settings_page(self, keys: Iterable[Key], *below: QWidget) -> QWidget:
        content = holder(column(SettingsForm(self.session, keys, with_help=True, stacked=True), *below, None))
        content.setMaximumWidth(760)
        return scrolling(content)

    def import_buttons(self, name: str, table: str = "") -> tuple[QPushButton, QPushButton]:
        """In `name`, {} stands for import or paste. `table` is the one that the file is meant for, if it is known."""
        return (
            button(_("Import one table…"), partial(self.transfers.import_table, table), name.format("import")),
            button(_("Paste a table…"), partial(self.transfers.paste_table, table), name.format("paste")),
        )

    def exhibits(self) -> dict[str, Exhibit]:
        return self.session.exhibits(*self.step.sections or [self.name])

    def refresh(self) -> None:
        """Show the latest results."""
        results = self.session.results
        self.notices.show_notices(problems_of(self.step, results), self.shown_notices())
        elsewhere = self.step.needs_results and bool(results.problems) and not problems_of(self.step, results)
        no_closing = self.step.needs_results and results.is_study and not is_ready(self.step, results)
        self._banner.setVisible(elsewhere or no_closing)
        if no_closing:
            self._waiting.setText(_("These data hold a study alone. For a closing, add its segments and a curve."))
        elif elsewhere:
            self._waiting.setText(
                _("This step is waiting. {problem}").format(problem=CATALOGUE.for_window(results.problems[0]))
            )
        if self.tabs:
            self.tabs.show_exhibits(self.exhibits())

    def shown_notices(self) -> list[Notice]:
        return notices_of(self.step, self.session.results)

    def _go_to_problem(self) -> None:
        results = self.session.results
        if results.problems:
            self.step_wanted.emit(step_of(results.problems[0], results))
        elif results.studies:
            self.step_wanted.emit("data")
