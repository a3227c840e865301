"""Step 3."""

from PySide6.QtWidgets import QLayout, QWidget

from app.catalogue import CATALOGUE
from app.closing.reserving.calculate.segments import reserved_so_far
from app.closing.reserving.exhibits.development import unfitted_link_ratios
from app.closing.reserving.exhibits.reserves import headline
from app.closing.reserving.inputs.choices import toggle_exclusion, write_exclusions
from app.engine.notices import Notice
from app.language import _
from app.model.exhibits import Exhibit, by_key
from app.ui.steps.reserving_choices import ChoicesPanel
from app.ui.steps.states import STEPS
from app.ui.steps.study import PagesView, VerdictLine
from app.ui.widgets.basics import column, holder, label, line
from app.ui.widgets.grid import Index
from app.ui.widgets.simulation_bar import SimulationBar
from app.ui.widgets.table import TableView, ratio_at, strike_on_click

# The choices that stand beside a group, where they are not the model's.
_CHOICES = {"Simulation": "simulation", "Risk margin": "simulation", "Volatility": "volatility"}


class ReservingView(PagesView):
    def build(self) -> QLayout:
        self.choices = ChoicesPanel(self.session)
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
        for view in self.grouped.pages:
            view.view_added.connect(self._watch)
        self.grouped.bar.currentChanged.connect(self._show_choices)

        segment = line(label(_("Segment"), "strong", wrap=False), (self.part, 1))
        side = holder(column(segment, self._empty, (self.choices, 1)))
        side.setFixedWidth(270)
        self.session.edited.connect(self._show_choices)
        self._show_choices()
        body = column(
            self.grouped.bar, self.simulation, (self.grouped, 1), self.headline, *self.verdicts.values(), spacing=4
        )
        return line(side, (body, 1))

    def exhibits(self) -> dict[str, Exhibit]:
        sections = (self.session.sections.get(name) for name in (f"reserving.{self.part.value}", "volatilities"))
        own = {one.name.partition(".")[0]: one for section in sections if section for one in section.exhibits}
        if unfitted := reserved_so_far(self.session.results).unfitted.get(self.part.value):
            own["link_ratios"] = unfitted_link_ratios(*unfitted)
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

    def shown_notices(self) -> list[Notice]:
        """This segment's, and the others' warnings after them."""
        own = (None, self.part.value)
        notices = [
            item for item in super().shown_notices() if item.details.get("segment") in own or CATALOGUE.is_warning(item)
        ]
        return sorted(notices, key=lambda item: item.details.get("segment") not in own)

    def _show_choices(self) -> None:
        closing, group = self.session.closing, list(self.step.groups)[self.grouped.bar.currentIndex()]
        choices = _CHOICES.get(group, "model")
        with_triangle = {segment for _kind, segment in closing.triangles}
        self._offer_parts()
        segment = self.part.value
        self._empty.setVisible(segment not in with_triangle)
        self.choices.show_segment(segment, choices)
        self.simulation.setVisible(choices == "simulation" and segment in with_triangle)
        self.headline.setEnabled(not self.session.is_stale)
        for verdicts in self.verdicts.values():
            verdicts.show_segment(segment)

    def _watch(self, name: str, view: QWidget) -> None:
        if name == "link_ratios" and isinstance(view, TableView):
            self.link_ratios, grid = view, view.grid
            strike_on_click(view, self._strike, deselects=True)
            grid.add_action(_("Comment on this ratio"), lambda: self._comment(grid.currentIndex()))

    def _strike(self, origin: str, step: int) -> None:
        excluded = self.session.closing.segment(self.part.value).get("exclude")
        self.choices.choose("exclude", toggle_exclusion(excluded, origin, step))
        self.choices.comment.turn_to(write_exclusions(((origin, step),)))

    def _comment(self, index: Index) -> None:
        if cell := ratio_at(self.link_ratios, index):
            self.choices.comment.turn_to(write_exclusions((cell,)))
            self.choices.comment.text.setFocus()
