"""More pages of exhibits than one row of tabs can hold."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QTabBar

from app.ui.widgets.exhibit_views import ExhibitTabs


class GroupedTabs(ExhibitTabs):
    """`bar` chooses a group, and only that group's tabs are shown. The owner places it."""

    def __init__(self, groups: Mapping[str, Mapping[str, Sequence[str]]]) -> None:
        pages = [(rank, *page) for rank, group in enumerate(groups.values()) for page in group.items()]
        super().__init__({str(index): names for index, (_rank, _title, names) in enumerate(pages)})
        self._ranks = [rank for rank, _title, _names in pages]
        self._last_opened = [self._ranks.index(rank) for rank in range(len(groups))]
        for index, (_rank, title, _names) in enumerate(pages):
            self.setTabText(index, title)
        self.bar = QTabBar()
        self.bar.setProperty("role", "groups")
        self.bar.setDrawBase(False)
        self.bar.setExpanding(False)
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
