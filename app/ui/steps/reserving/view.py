"""The step itself: its segment, its pages, and what stands beside each."""

from functools import partial

from PySide6.QtWidgets import QLayout, QWidget

from app.catalogue import CATALOGUE
from app.closing.reserving.adopting import with_proposal_adopted
from app.closing.reserving.calculate.segments import inputs_of, reserved_so_far
from app.closing.reserving.editing import with_ratio_toggled
from app.closing.reserving.entries import Entry, entry_at, with_average_picked
from app.closing.reserving.exhibits.development import OTHER, unfitted_link_ratios
from app.closing.reserving.exhibits.diagnostics import DIAGNOSTICS
from app.closing.reserving.exhibits.reserves import headline
from app.closing.reserving.inputs.choices import write_exclusions
from app.engine.notices import Notice
from app.language import _
from app.model.exhibits import Column, Exhibit, Row, by_key
from app.model.fields import Value
from app.ui.steps.reserving.choices import ChoicesPanel, MethodLine
from app.ui.steps.reserving.comment import CommentBox
from app.ui.steps.reserving.factors import FactorsTable
from app.ui.steps.reserving.methods import MethodsTable
from app.ui.steps.reserving.typed_table import TypedTable
from app.ui.steps.states import STEPS
from app.ui.steps.study import PagesView, VerdictLine
from app.ui.widgets.basics import button, column, holder, label, line, spring
from app.ui.widgets.grid import Index
from app.ui.widgets.simulation_bar import SimulationBar
from app.ui.widgets.table import TableView, ratio_at, strike_on_click

# The choices that stand beside a group. The other groups take the whole width.
_CHOICES = {
    "Development": "development",
    "Simulation": "simulation",
    "Risk margin": "simulation",
    "Volatility": "volatility",
}
_OF_A_TRIANGLE = ("link_ratios", "development_curves", "tail_fit")
_TYPED_IN = ("statement", "reserves_by_segment", "run_off", "by_year", "next_year")
_SIDE_WIDTH = 262


class ReservingView(PagesView):
    def build(self) -> QLayout:
        self.choices = ChoicesPanel(self.session)
        self.choices.setFixedWidth(_SIDE_WIDTH)
        self.choices.triangle_changed.connect(self.refresh)
        self.method, self.method_comment = MethodLine(), CommentBox(self.session)
        self.method_comment.setParent(self)
        self.method_comment.hide()  # until the grid of methods is built, beside which it stands
        self.method.changed.connect(self._choose_method)
        self.simulation = SimulationBar(self.session)
        self.headline = label(role="strong")
        self.verdicts: dict[str, VerdictLine] = {}
        self._joined: dict[str, VerdictLine] = {}  # by the key of each exhibit that another step adds
        groups = dict(self.step.groups)
        for other in STEPS.values():
            if verdicts := other.verdicts:
                own = self.verdicts[other.name] = VerdictLine(self.session, other.name, verdicts)
                self._joined |= {key: own for page in verdicts.joining.values() for key in page.exhibits}
                first, *rest = groups[verdicts.joins].items()
                groups[verdicts.joins] = dict([first, *verdicts.joining.items(), *rest])
        self._empty = label(_("There is no triangle yet. Import or type one in the Data step."), "note")

        self._add_pages(groups)
        for page, view in zip(self._pages, self.grouped.pages, strict=True):
            view.make_table = self._table
            if "next_year" in page.exhibits:
                view.add_below(spring)
            if "proposal" in page.exhibits:
                view.add_below(self._adoption_bar, stretch=0)
        self.grouped.bar.currentChanged.connect(self._show_choices)
        self.grouped.bar.currentChanged.connect(self._offer_groups)
        self.session.edited.connect(self._show_choices)

        segment = holder(line(label(_("Segment"), "strong", wrap=False), (self.part, 1)), width=_SIDE_WIDTH)
        body = column(self._empty, self.method, self.simulation, (self.grouped, 1), spacing=4)
        top = line(segment, (self.grouped.bar, 1))
        whole = holder(
            column(top, (line(self.choices, (body, 1)), 1), self.headline, *self.verdicts.values(), spacing=4)
        )
        self._show_choices()  # only now: a widget that is shown without a parent opens as a window
        return column(whole)

    def exhibits(self) -> dict[str, Exhibit]:
        segment, names = self.part.value, (f"reserving.{self.part.value}", "volatilities", "reserves")
        own = {name.partition(".")[0]: one for name, one in self.session.exhibits(*names).items()}
        if unfitted := reserved_so_far(self.session.results).unfitted.get(segment):
            own["link_ratios"] = unfitted_link_ratios(*unfitted)
        computed = self.session.results.closing
        is_other = segment in computed.segments and self.choices.kind != inputs_of(computed, segment).modelled
        for key in _OF_A_TRIANGLE:
            modelled, other = own.pop(key, None), own.pop(OTHER + key, None)
            if shown := other if is_other else modelled:
                own[key] = shown
        if bridge := self.session.exhibits("best_estimate").get("best_estimate.bridge"):
            own[bridge.name] = bridge
        for key, verdicts in self._joined.items():
            if verdicts.section and (exhibit := by_key(verdicts.section).get(key)):
                own[key] = exhibit
        return own

    def refresh(self) -> None:
        self._show_choices()
        for page in self.grouped.pages:
            page.setEnabled(all(self._joined[key].isEnabled() for key in page.views if key in self._joined))
        super().refresh()
        results = self.session.results
        reserved = reserved_so_far(results).by_segment.get(self.part.value)
        self.headline.setText(headline(reserved, results.unit) if reserved else "")
        self.headline.setEnabled(not self.session.is_stale)
        self._offer_groups()

    def _offer_groups(self) -> None:
        """Health has its own group, and seldom the case reserves and the counts that the diagnostics need."""
        bar, exhibits = self.grouped.bar, self.exhibits()
        is_health = "by_year" in exhibits
        wanted = {"Health": is_health, "Diagnostics": not is_health or not exhibits.keys().isdisjoint(DIAGNOSTICS)}
        for group, is_wanted in wanted.items():
            rank = list(self.step.groups).index(group)
            bar.setTabVisible(rank, is_wanted or rank == bar.currentIndex())
        bar.setTabText(0, bar.tabText(0))  # Qt lays the bar out again only if the last call changed something

    def shown_notices(self) -> list[Notice]:
        """This segment's, and the others' warnings after them."""
        own = (None, self.part.value)
        notices = [
            item for item in super().shown_notices() if item.details.get("segment") in own or CATALOGUE.is_warning(item)
        ]
        return sorted(notices, key=lambda item: item.details.get("segment") not in own)

    def _show_choices(self) -> None:
        closing, group = self.session.closing, list(self.step.groups)[self.grouped.bar.currentIndex()]
        self._offer_parts()
        segment, topic = self.part.value, _CHOICES.get(group)
        has_triangle = any(name == segment for _kind, name in closing.triangles)
        self._empty.setVisible(not has_triangle)
        self.choices.show_segment(segment, topic or "development")
        self.choices.setVisible(topic is not None)
        self.method.setVisible(group == "Models" and has_triangle)
        if has_triangle:
            subjects = self.method.show_segment(closing, segment)
            self.method_comment.show_segment(segment, inputs_of(closing, segment).modelled, subjects)
        self.simulation.setVisible(topic == "simulation" and has_triangle)
        self.headline.setEnabled(not self.session.is_stale)
        for verdicts in self.verdicts.values():
            verdicts.show_segment(segment)

    def _table(self, name: str) -> TableView:
        entries = partial(self._entry, name)
        if name == "link_ratios":
            ratios = self.link_ratios = FactorsTable(self.session, entries, self._pick)
            ratios.subject_chosen.connect(self.choices.comment.turn_to)
            strike_on_click(ratios, self._strike, deselects=True)
            ratios.grid.add_action(_("Comment on this ratio"), lambda: self._comment(ratios.grid.currentIndex()))
            return ratios
        if name == "ultimates":
            methods = MethodsTable(self.session, entries, self.method_comment)
            methods.subject_chosen.connect(self.method_comment.turn_to)
            self.method_comment.show()
            return methods
        return TypedTable(self.session, entries) if name in _TYPED_IN else TableView()

    def _entry(self, exhibit: str, row: Row, column: Column) -> Entry | None:
        return entry_at(exhibit, self.part.value, self.choices.kind, row, column)

    def _adoption_bar(self) -> QWidget:
        adopt = button(_("Adopt the proposed estimate"), self._adopt, "adopt_proposal")
        note = label(_("Its factors and weights replace yours in the grids, where you can change them."), "note")
        return holder(line(adopt, (note, 1)))

    def _adopt(self) -> None:
        if not self.session.is_stale and self.part.value in reserved_so_far(self.session.results).by_segment:
            self.session.edit(with_proposal_adopted(self.session.closing, self.part.value))

    def _choose_method(self, key: str, value: Value | None) -> None:
        self.choices.choose(key, value)
        self.method_comment.turn_to(key)

    def _pick(self, row: Row, columns: dict[int, Column]) -> None:
        self.session.edit(with_average_picked(self.session.closing, self.part.value, self.choices.kind, row, columns))

    def _strike(self, origin: str, step: int) -> None:
        self.session.edit(with_ratio_toggled(self.session.closing, self.part.value, self.choices.kind, origin, step))
        self.choices.comment.turn_to(write_exclusions(((origin, step),)))

    def _comment(self, index: Index) -> None:
        if cell := ratio_at(self.link_ratios, index):
            self.choices.comment.turn_to(write_exclusions((cell,)))
            self.choices.comment.text.setFocus()
