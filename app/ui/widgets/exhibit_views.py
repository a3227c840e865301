"""Exhibits on screen: one at a time, or in tabs that are built when they are first opened."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from app.language import _
from app.model.exhibits import ChartExhibit, Exhibit
from app.ui.widgets.basics import column, label
from app.ui.widgets.chart_view import ChartView
from app.ui.widgets.table import TableView

_SHORT_TABLE = 8


class ExhibitPage(QWidget):
    """A few exhibits, one under the other."""

    figure_chosen = Signal(str)
    view_added = Signal(str, QWidget)

    def __init__(self, names: Sequence[str], empty: str = "") -> None:
        super().__init__()
        self._names = names
        self._to_make: list[tuple[Callable[[], QWidget], int]] = []
        self._shown: dict[str, Exhibit] = {}
        self.views: dict[str, ChartView | TableView] = {}
        self.make_table: Callable[[str], TableView] = lambda _name: TableView()
        self._empty = label(empty, "note")
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._layout = column(self._empty, parent=self, margin=8, spacing=8)

    def add_below(self, make: Callable[[], QWidget], stretch: int = 1) -> None:
        """An editor that goes with these exhibits, made when the page is first shown."""
        self._to_make.append((make, stretch))

    def say_when_empty(self, text: str) -> None:
        self._empty.setText(text)

    def show_exhibits(self, exhibits: Mapping[str, Exhibit]) -> None:
        while self._to_make:
            make, stretch = self._to_make.pop(0)
            self._layout.addWidget(below := make(), stretch)
            below.show()  # at once, so that the cursor can be put in it
        for name in self._names:
            exhibit = exhibits.get(name)
            if exhibit and name not in self.views:
                self._add_view(name, exhibit)
            if view := self.views.get(name):
                view.setVisible(exhibit is not None)
                if exhibit and exhibit is not self._shown.get(name):
                    view.show_exhibit(exhibit)  # type: ignore[arg-type]
                    self._shown[name] = exhibit
                    self._share_height(view)
        self._empty.setVisible(bool(self._names) and not any(name in exhibits for name in self._names))

    def _share_height(self, view: ChartView | TableView) -> None:
        """A short table leaves the rest of the page to its neighbours."""
        if isinstance(view, TableView) and len(self._names) > 1:
            is_short = view.model.height <= _SHORT_TABLE
            view.grid.setMaximumHeight(view.grid.full_height() if is_short else self.maximumHeight())
            view.grid.setMinimumHeight(min(view.grid.full_height(), 160) if is_short else 0)
            self._layout.setStretchFactor(view, 0 if is_short else 1)

    def _add_view(self, name: str, exhibit: Exhibit) -> None:
        view = ChartView() if isinstance(exhibit, ChartExhibit) else self.make_table(name)
        if isinstance(view, TableView):
            view.figure_chosen.connect(self.figure_chosen)
        position = sum(earlier in self.views for earlier in self._names[: self._names.index(name)])
        self._layout.insertWidget(position, view, 1)
        self.views[name] = view
        self.view_added.emit(name, view)


class ExhibitTabs(QTabWidget):
    figure_chosen = Signal(str)

    def __init__(self, tabs: Mapping[str, Sequence[str]], empty: str = "") -> None:
        """`tabs` gives each title the names of its exhibits. With `empty`, only the first shows while it has none."""
        super().__init__()
        self._exhibits: Mapping[str, Exhibit] = {}
        self.pages = [ExhibitPage(names, empty or _("Nothing to show yet.")) for names in tabs.values()]
        self.edited_in: list[tuple[Callable[[str], bool], ExhibitPage]] = []  # whether an input is on each page
        self._optional = list(zip(self.pages, tabs.values(), strict=True))[1:] if empty else []
        for title, page in zip(tabs, self.pages, strict=True):
            page.figure_chosen.connect(self.figure_chosen)
            self.addTab(page, title.replace("&", "&&"))
        self.currentChanged.connect(self._fill)

    def add_first(self, title: str, page: Any) -> None:
        """A page of another kind, which has `show_exhibits` and `figure_chosen` too."""
        page.figure_chosen.connect(self.figure_chosen)
        self.insertTab(0, page, title)
        self.setCurrentIndex(0)

    def add_input(self, title: str, make: Callable[[], QWidget], inputs: Collection[str]) -> None:
        """A tab in which she types these tables or settings, marked with a pencil."""
        self.pages.append(page := ExhibitPage(()))
        self.edited_in.append((inputs.__contains__, page))
        page.add_below(make)
        self.addTab(page, f"\N{LOWER RIGHT PENCIL} {title}")

    def show_exhibits(self, exhibits: Mapping[str, Exhibit]) -> None:
        self._exhibits = exhibits
        for page, names in self._optional:
            self.setTabVisible(self.indexOf(page), page is self.currentWidget() or any(map(exhibits.get, names)))
        self._fill()

    def turn_to(self, name: str) -> None:
        """The last page on which that table or setting is edited: a tab of its own comes after the results."""
        if pages := [page for edits, page in self.edited_in if edits(name)]:
            self.setTabVisible(self.indexOf(pages[-1]), True)
            self.setCurrentWidget(pages[-1])

    def _fill(self) -> None:
        page: Any = self.currentWidget()
        if page is not None:
            page.show_exhibits(self._exhibits)


class GroupedTabs(ExhibitTabs):
    """`bar` chooses a group, and only that group's tabs are shown. The owner places it."""

    def __init__(self, groups: Mapping[str, Mapping[str, Sequence[str]]]) -> None:
        pages = [(rank, *page) for rank, group in enumerate(groups.values()) for page in group.items()]
        super().__init__({str(index): names for index, (_rank, _title, names) in enumerate(pages)})
        self._ranks = [rank for rank, _title, _names in pages]
        self._last_opened = [self._ranks.index(rank) for rank in range(len(groups))]
        for index, (_rank, title, _names) in enumerate(pages):
            self.setTabText(index, title)
        self.bar = QTabBar(drawBase=False, expanding=False)
        self.bar.setProperty("role", "groups")
        for title in groups:
            self.bar.addTab(title)
        self.bar.currentChanged.connect(lambda rank: self.setCurrentIndex(self._last_opened[rank]))
        self.currentChanged.connect(self._show_group)
        self._show_group(0)

    def _show_group(self, current: int) -> None:
        chosen = self._ranks[current]
        self._last_opened[chosen] = current
        self.bar.setCurrentIndex(chosen)
        self.setTabVisible(current, True)  # first, or Qt would move to the next tab that appears
        for index, rank in enumerate(self._ranks):
            self.setTabVisible(index, rank == chosen)
        # Qt lays the bar out again only if the last call changed something.
        self.setTabText(current, self.tabText(current))
