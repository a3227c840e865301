"""What the steps share: a title, a question, a body, and notices."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QPushButton, QWidget

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.language import _
from app.model.errors import InputError
from app.model.exhibits import Exhibit
from app.model.pages import Key, Page, Step
from app.ui.session import Session
from app.ui.steps.accepting import toggle_acceptance
from app.ui.steps.locations import Location, location_of
from app.ui.steps.states import is_ready, notices_of, problems_of
from app.ui.transfers import Transfers
from app.ui.widgets.basics import button, column, holder, label, line, scrolling
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.widgets.forms import SettingsForm
from app.ui.widgets.notice_list import NoticeList


class StepView(QWidget):
    shows_imports = False  # she stays here after an import, instead of going to the Data step

    figure_chosen = Signal(str)
    location_wanted = Signal(Location)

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
        self._body = holder(self.build())
        column(header, self._banner, (self._body, 1), (self.notices, 1), parent=self, margin=10, spacing=8)
        self.notices.place_wanted.connect(self._go_to)
        self.notices.acceptance_toggled.connect(partial(toggle_acceptance, self, session))
        self.setObjectName(self.name)

    def build(self) -> QLayout:
        raise NotImplementedError

    def add_tabs(self, pages: Mapping[str, Page], empty: str = "") -> ExhibitTabs:
        """What the first page says while it is empty holds for them all."""
        pencil = "\N{LOWER RIGHT PENCIL} "
        tabs = {(pencil if page.columns else "") + _(title): page.exhibits for title, page in pages.items()}
        self.tabs = ExhibitTabs(tabs, _(next((page.empty or empty for page in pages.values()), empty)))
        self.tabs.figure_chosen.connect(self.figure_chosen)
        self.tabs.edited_in += zip((page.edits for page in pages.values()), self.tabs.pages, strict=True)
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
        self.notices.show_notices(problems_of(self.step, results), self.shown_notices(), results.closing)
        if not self.notices.count():
            self.expand_notices(False)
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

    def expand_notices(self, is_expanded: bool) -> None:
        """They take the whole step, or a few lines at its foot."""
        self._body.setVisible(not is_expanded)
        self.notices.expand(is_expanded)

    def reveal(self, location: Location) -> None:
        """Turns to the page of that input, and puts the cursor in its cell."""
        self.expand_notices(location.shows_notices)
        self.turn_to(location)
        editors = (one for one in self.findChildren(Editor) if one.source == location.source and one.isVisible())
        if editor := next(editors, None):
            editor.select(location.row, location.column)
        for form in self.findChildren(SettingsForm):
            if form.isVisible() and location.source in form.editors:
                form.reveal(location.source)

    def turn_to(self, location: Location) -> None:
        """For a step that has several pages."""
        if self.tabs:
            self.tabs.turn_to(location.source)

    def _go_to(self, item: Notice | InputError) -> None:
        self.location_wanted.emit(location_of(item, self.session.results, self.name))

    def _go_to_problem(self) -> None:
        results = self.session.results
        if results.problems:
            self._go_to(results.problems[0])
        elif results.studies:
            self.location_wanted.emit(Location("data"))
