"""Step 3."""

from PySide6.QtWidgets import QLayout, QWidget

from app.closing.fields import Value
from app.closing.reserving_choices import RESERVING_CHOICES, toggle_exclusion
from app.closing.run import Outcome
from app.engine.notices import Notice
from app.language import N_, _
from app.reports.exhibits import Exhibit
from app.ui.steps.step import Step
from app.ui.widgets.basics import column, holder, label, line, scrolling
from app.ui.widgets.forms import ComboBox, Form
from app.ui.widgets.grid import Index
from app.ui.widgets.table import TableView


class ReservingStep(Step):
    name = "reserving"
    title = N_("Reserving")
    question = N_("Which model for each segment, and why?")
    needs_results = False

    def build(self) -> QLayout:
        self.segments = ComboBox()
        self.segments.setAccessibleName(_("Segment"))
        self.segments.activated.connect(self._change_segment)
        self.form = Form(RESERVING_CHOICES, stacked=True)
        self.form.changed.connect(self._choose)
        self._empty = label(_("There is no triangle yet. Import or type one in the Data step."), "note")
        tabs = self.add_tabs(
            {
                _("Reserves"): ["reserves"],
                _("Link ratios"): ["link_ratios"],
                _("Triangle"): ["completed_triangle"],
                _("Payments"): ["future_payments"],
            }
        )
        for page in tabs.pages:
            page.view_added.connect(self._watch)
        side = scrolling(
            holder(column(label(_("Segment"), "strong"), self.segments, self._empty, self.form, None, margin=4))
        )
        side.setFixedWidth(260)
        self.session.edited.connect(self._show_choices)
        self._show_choices()
        return line(side, (tabs, 1))

    @classmethod
    def is_ready(cls, outcome: Outcome) -> bool:
        return bool(outcome.reservings or outcome.results)

    def exhibits(self) -> dict[str, Exhibit]:
        section = self.session.sections.get(f"reserving.{self.segments.value}")
        return {exhibit.name.partition(".")[0]: exhibit for exhibit in section.exhibits} if section else {}

    def shown_notices(self) -> list[Notice]:
        """This segment's first."""
        return sorted(super().shown_notices(), key=lambda item: item.details.get("segment") != self.segments.value)

    def _change_segment(self) -> None:
        self._show_choices()
        self.refresh()

    def _show_choices(self) -> None:
        closing = self.session.closing
        with_triangle = {segment for _kind, segment in closing.triangles}
        self.segments.offer({name: name for name in closing.segments if name in with_triangle})
        segment = self.segments.value
        self._empty.setVisible(segment is None)
        self.form.setVisible(segment is not None)
        self.form.show_values({} if segment is None else closing.segment(segment))

    def _choose(self, key: str, value: Value | None) -> None:
        self.session.edit(self.session.closing.with_row("segments", {"segment": self.segments.value}, {key: value}))

    def _watch(self, name: str, view: QWidget) -> None:
        if name == "link_ratios" and isinstance(view, TableView):
            self.link_ratios = view
            view.grid.clicked.connect(self._strike)

    def _strike(self, index: Index) -> None:
        cells = self.link_ratios.model.exhibit.rows[index.row()].cells
        if isinstance(cells[0], str) and index.column() and cells[index.column()] is not None:
            excluded = self.session.closing.segment(self.segments.value).get("exclude")
            self._choose("exclude", toggle_exclusion(excluded, cells[0], index.column()))
