"""Step 3."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QWidget

from app.closing.messages import is_warning
from app.closing.reserving_choices import toggle_exclusion, write_exclusions
from app.closing.run import Outcome
from app.engine.notices import Notice
from app.language import N_, _
from app.reports.development import unfitted_link_ratios
from app.reports.exhibits import Exhibit
from app.reports.reserving import headline
from app.ui.steps.reserving_choices import ChoicesPanel
from app.ui.steps.reserving_tables import SegmentEditor
from app.ui.steps.step import Step
from app.ui.steps.validation_widgets import VerdictLine, wrap_advice
from app.ui.widgets.basics import column, holder, label, line
from app.ui.widgets.forms import ComboBox
from app.ui.widgets.grid import Index
from app.ui.widgets.grouped_tabs import GroupedTabs
from app.ui.widgets.simulation_bar import SimulationBar
from app.ui.widgets.table import TableView


@dataclass(frozen=True)
class _Page:
    title: str
    exhibits: tuple[str, ...] = ()
    table: str = ""  # the input table that is edited on it


@dataclass(frozen=True)
class _Group:
    title: str
    choices: str  # those that stand beside it
    pages: tuple[_Page, ...]


_GROUPS = (
    _Group(
        N_("Development"),
        "model",
        (
            _Page(N_("Link ratios"), ("link_ratios",)),
            _Page(N_("Curves"), ("development_curves",)),
            _Page(N_("Tail"), ("tail_fit",)),
            _Page(N_("Typed factors and priors"), table="factors"),
            _Page(N_("Inflation index"), table="inflation"),
        ),
    ),
    _Group(
        N_("Reserves"),
        "model",
        (
            _Page(N_("By origin"), ("reserves",)),
            _Page(N_("Totals"), ("totals",)),
            _Page(N_("Triangle"), ("completed_triangle",)),
            _Page(N_("Payments"), ("future_payments",)),
            _Page(N_("Errors by year"), ("errors_by_year",)),
        ),
    ),
    _Group(
        N_("Models"),
        "model",
        (
            _Page(N_("Side by side"), ("models",)),
            _Page(N_("Verdicts"), ("verdicts",)),
            _Page(N_("Ranges"), ("ranges",)),
            _Page(N_("Chart"), ("models_chart",)),
            _Page(N_("By origin"), ("models_by_origin",)),
            _Page(N_("Selections by origin"), table="selections"),
            _Page(N_("Exposure by origin"), table="exposure"),
        ),
    ),
    _Group(
        N_("Simulation"),
        "simulation",
        (
            _Page(N_("Distribution"), ("histogram",)),
            _Page(N_("Fan chart"), ("fan",)),
            _Page(N_("Summary"), ("simulated",)),
            _Page(N_("Quantiles"), ("quantiles",)),
            _Page(N_("By origin"), ("simulated_by_origin",)),
            _Page(N_("By year"), ("simulated_by_year",)),
            _Page(N_("Correlation"), ("year_correlations",)),
        ),
    ),
    _Group(
        N_("Risk margin"),
        "simulation",
        (
            _Page(N_("Methods"), ("margins",)),
            _Page(N_("SCR over time"), ("scr_over_time",)),
            _Page(N_("Risk margin over time"), ("margin_over_time",)),
            _Page(N_("By year"), ("margin_by_year",)),
        ),
    ),
    _Group(
        N_("Volatility"),
        "volatility",
        (_Page(N_("Specific volatilities"), ("volatilities",)), _Page(N_("Volatility data"), table="experience")),
    ),
    _Group(
        N_("Comments"),
        "model",
        (_Page(N_("Choices and comments"), ("choices",)), _Page(N_("Edit the comments"), table="comments")),
    ),
)
_VALIDATED = ("verdicts", "ranges")
_EMPTY = {
    "ranges": N_("A range needs a standard error."),
    "tail_fit": N_("Choose an exponential or an inverse-power tail to see its fit."),
    "errors_by_year": N_("This model gives no error for the later years."),
    "margins": N_("The risk margin needs the risk-free curve and a positive best estimate."),
    "volatilities": N_("Specific volatilities need a paid triangle, or the volatility data."),
    **dict.fromkeys(
        (*(page.exhibits[0] for page in _GROUPS[3].pages), "margin_by_year"), N_("This needs a simulation.")
    ),
}


class ReservingStep(Step):
    name = "reserving"
    title = N_("Reserving")
    question = N_("Which model for each segment, and why?")
    needs_results = False

    def build(self) -> QLayout:
        self.segments = ComboBox()
        self.segments.setAccessibleName(_("Segment"))
        self.segments.activated.connect(self._change_segment)
        self.choices = ChoicesPanel(self.session)
        self.simulation = SimulationBar(self.session)
        self.headline = label(role="strong")
        self.verdicts = VerdictLine(self.session)
        self._validated: dict[str, Exhibit] = {}
        self.editors: dict[str, SegmentEditor] = {}
        self._empty = label(_("There is no triangle yet. Import or type one in the Data step."), "note")

        self.tabs = self.groups = GroupedTabs(
            {_(group.title): {_(page.title): page.exhibits for page in group.pages} for group in _GROUPS}
        )
        for page, shown in zip((page for group in _GROUPS for page in group.pages), self.tabs.pages, strict=True):
            shown.view_added.connect(self._watch)
            shown.view_added.connect(wrap_advice)
            if page.table:
                shown.add_below(partial(self._editor, page.table))
            elif text := _EMPTY.get(page.exhibits[0]):
                shown.say_when_empty(_(text))
        self.groups.bar.currentChanged.connect(self._show_choices)

        segment = line(label(_("Segment"), "strong", wrap=False), (self.segments, 1))
        side = holder(column(segment, self._empty, (self.choices, 1)))
        side.setFixedWidth(270)
        self.session.edited.connect(self._show_choices)
        self._show_choices()
        body = column(self.groups.bar, self.simulation, (self.tabs, 1), self.headline, self.verdicts, spacing=4)
        return line(side, (body, 1))

    @classmethod
    def is_ready(cls, outcome: Outcome) -> bool:
        return bool(outcome.reservings or outcome.results)

    def exhibits(self) -> dict[str, Exhibit]:
        sections = (self.session.sections.get(name) for name in (f"reserving.{self.segments.value}", "volatilities"))
        own = {one.name.partition(".")[0]: one for section in sections if section for one in section.exhibits}
        if unfitted := self.session.outcome.reserved.unfitted.get(self.segments.value):
            own["link_ratios"] = unfitted_link_ratios(*unfitted)
        return own | self._validated

    def refresh(self) -> None:
        section = self.verdicts.show_segment(self.segments.value)
        self._validated = {name: one for name, one in section.by_name.items() if name in _VALIDATED} if section else {}
        for page in self.groups.pages:
            if not page.views.keys().isdisjoint(_VALIDATED):
                page.setEnabled(self.verdicts.isEnabled())
        super().refresh()
        outcome = self.session.outcome
        bench = outcome.reserved.benches.get(self.segments.value)
        self.headline.setText(headline(bench, outcome.closing.setting("unit")) if bench else "")
        self.headline.setEnabled(not self.session.is_stale)

    def shown_notices(self) -> list[Notice]:
        """This segment's, and the others' warnings after them."""
        own = (None, self.segments.value)
        notices = [item for item in super().shown_notices() if item.details.get("segment") in own or is_warning(item)]
        return sorted(notices, key=lambda item: item.details.get("segment") not in own)

    def _change_segment(self) -> None:
        self._show_choices()
        self.refresh()

    def _show_choices(self) -> None:
        closing, group = self.session.closing, _GROUPS[self.groups.bar.currentIndex()]
        with_triangle = {segment for _kind, segment in closing.triangles}
        names = sorted(closing.segments, key=lambda name: name not in with_triangle)
        self.segments.offer({name: name for name in names})
        segment = self.segments.value
        self._empty.setVisible(segment not in with_triangle)
        self.choices.show_segment(segment, group.choices)
        self.simulation.setVisible(group.choices == "simulation" and segment in with_triangle)
        self.headline.setEnabled(not self.session.is_stale)
        self.verdicts.show_segment(segment)
        for editor in self.editors.values():
            editor.show_segment(segment)

    def _editor(self, table: str) -> QWidget:
        editor = self.editors[table] = SegmentEditor(self.session, table)
        editor.show_segment(self.segments.value)
        return editor

    def _watch(self, name: str, view: QWidget) -> None:
        if name == "link_ratios" and isinstance(view, TableView):
            self.link_ratios, grid = view, view.grid
            grid.clicked.connect(self._clicked)
            strike = grid.add_action(_("Strike out or restore"), lambda: self._strike(grid.currentIndex()))
            strike.setShortcut(Qt.Key.Key_Space)
            strike.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            grid.add_action(_("Comment on this ratio"), lambda: self._comment(grid.currentIndex()))

    def _ratio_at(self, index: Index) -> tuple[str, int] | None:
        if not index.isValid() or not index.column():
            return None
        cells = self.link_ratios.model.exhibit.rows[index.row()].cells
        return (cells[0], index.column()) if isinstance(cells[0], str) and cells[index.column()] is not None else None

    def _clicked(self, index: Index) -> None:
        """A click that extends the selection is for copying."""
        grid = self.link_ratios.grid
        if len(grid.selectionModel().selectedIndexes()) <= 1 and self._ratio_at(index):
            grid.clearSelection()
            self._strike(index)

    def _strike(self, index: Index) -> None:
        if cell := self._ratio_at(index):
            excluded = self.session.closing.segment(self.segments.value).get("exclude")
            self.choices.choose("exclude", toggle_exclusion(excluded, *cell))
            self.choices.comment.turn_to(write_exclusions((cell,)))

    def _comment(self, index: Index) -> None:
        if cell := self._ratio_at(index):
            self.choices.comment.turn_to(write_exclusions((cell,)))
            self.choices.comment.text.setFocus()
