"""Shows the closing's plain steps: one row of tabs, or a list of topics."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLayout, QStackedWidget, QWidget

from app.catalogue import CATALOGUE
from app.closing.undertaking.businesses import concerns_her
from app.language import N_, _
from app.model.pages import EditButton, Page, Point, name_of
from app.ui.steps.locations import Location
from app.ui.steps.step import StepView
from app.ui.widgets.basics import button, column, holder, label, line, list_box, scrolling
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.widgets.forms import SettingsForm
from app.ui.widgets.scr_tree import ScrTree
from app.ui.widgets.simulation_bar import SimulationBar


class TabsView(StepView):
    """The step's settings and its points stand beside its tabs."""

    def build(self) -> QLayout:
        step, session = self.step, self.session
        (pages,) = step.groups.values()
        tabs = self.add_tabs(pages)
        for page, view in zip(pages.values(), tabs.pages, strict=True):
            if page.settings:
                view.add_below(partial(SettingsForm, session, page.settings), stretch=0)
            for table in map(name_of, page.tables):
                view.add_below(partial(Editor, session, table))
        cards = column(*map(self._card, step.points), None, margin=(0, 0, 4, 0), spacing=5)
        self.simulation = SimulationBar(session)
        side = column(SettingsForm(session, step.settings), self.simulation, (scrolling(holder(cards)), 1))
        return line(holder(side, width=400), (tabs, 1))

    def _card(self, point: Point) -> QFrame:
        card = QFrame()
        card.setProperty("role", "card")
        letter = label(f"({point.letter})", "letter", wrap=False)
        letter.setFixedWidth(24)
        letter.setAlignment(Qt.AlignmentFlag.AlignTop)
        body = column(label(_(point.title), "strong"), label(_(point.treatment), "note"), spacing=2)
        if point.settings:
            body.addWidget(SettingsForm(self.session, point.settings))
        line(letter, (body, 1), parent=card, margin=7, spacing=4)
        return card


class TopicsView(StepView):
    """Each group is a topic, under the step's settings. The capital's first opens on the tree of the SCR."""

    def build(self) -> QLayout:
        self._built: dict[str, ExhibitTabs] = {}
        self._pages = QStackedWidget()
        self.topics = list_box(_("Topics"), [_(topic) for topic in self.step.groups], spacing=2)
        self.topics.setFixedWidth(self.topics.sizeHintForColumn(0) + 28)
        self.topics.currentRowChanged.connect(self._show_topic)
        self.topics.setCurrentRow(0)
        forms = [(SettingsForm(self.session, [key], stacked=True), share) for key, share in self.step.settings.items()]
        return column(line(*forms, spacing=14), (line(self.topics, (self._pages, 1)), 1))

    def refresh(self) -> None:
        super().refresh()
        exhibits = self.exhibits()
        for row, pages in enumerate(self.step.groups.values()):
            has_results = any(name in exhibits for page in pages.values() for name in page.exhibits)
            is_shown = row == self.topics.currentRow() or has_results or self._concerns_her(pages.values())
            self.topics.setRowHidden(row, not is_shown)

    def turn_to(self, location: Location) -> None:
        for topic, pages in self.step.groups.items():
            if any(page.edits(location.source) for page in pages.values()):
                self.open(topic)
                break
        super().turn_to(location)

    def _concerns_her(self, pages: Iterable[Page]) -> bool:
        """A topic follows its first table, unless the checklist does not know it."""
        closing = self.session.closing
        first = next((CATALOGUE.tables[name_of(table)] for page in pages for table in page.tables), None)
        if first is None or first.need is None or first.name in closing.tables:
            return True
        return concerns_her(closing, first.need.businesses)

    def open(self, topic: str) -> None:
        row = list(self.step.groups).index(topic)
        self.topics.setRowHidden(row, False)
        self.topics.setCurrentRow(row)

    def each_tabs(self) -> Iterator[ExhibitTabs]:
        for name in self.step.groups:
            self.open(name)
            yield self._built[name]

    def _show_topic(self, row: int) -> None:
        name, pages = list(self.step.groups.items())[row]
        if name not in self._built:
            tabs = self._built[name] = self._tabs(pages, N_("Nothing to show yet."))
            if row == 0 and self.name == "capital":
                tabs.add_first(_("Tree"), ScrTree())
            self._pages.addWidget(tabs)
        self.tabs = self._built[name]
        self._pages.setCurrentWidget(self.tabs)
        self.tabs.show_exhibits(self.exhibits())

    def _tabs(self, pages: Mapping[str, Page], empty: str = "") -> ExhibitTabs:
        """Each table and each form has a tab of its own, after the results."""
        shown = {title: page for title, page in pages.items() if page.exhibits}
        tabs = self.add_tabs(shown, empty)
        for page, view in zip(shown.values(), tabs.pages, strict=True):
            if page.settings:
                view.add_below(partial(SettingsForm, self.session, page.settings), stretch=0)
            for table in map(name_of, page.tables if page.columns else ()):
                view.add_below(partial(Editor, self.session, table, columns=page.columns))
            if isinstance(page.below, EditButton):
                view.add_below(partial(self._button, page.below), stretch=0)
        for title, page in pages.items():
            for table in map(name_of, () if page.columns else page.tables):
                tabs.add_input(_(CATALOGUE.tables[table].label), partial(Editor, self.session, table), [table])
            if page.form:
                tabs.add_input(_(title), partial(self.settings_page, page.form), [*map(name_of, page.form)])
        return tabs

    def _button(self, wanted: EditButton) -> QWidget:
        def press() -> None:
            if not self.session.is_stale:
                self.session.edit(wanted.edited(self.session.closing, self.session.results))

        return holder(line(button(_(wanted.text), press, wanted.name), None))
