"""The validation study of each segment's reserve."""

from PySide6.QtWidgets import QLayout, QWidget

from app.closing.run import Outcome
from app.closing.validation.settings import VALIDATION_SETTINGS
from app.engine.notices import Notice
from app.language import N_, _
from app.reports.exhibits import Exhibit, unit_name
from app.reports.validation.assumptions import step_term
from app.reports.validation.outcomes import influence_chart
from app.reports.validation.plots import linearity_plot, residual_plots
from app.reports.validation.study import ValidationSection
from app.ui.steps.step import Step
from app.ui.steps.validation_widgets import TrialsBar, VerdictLine, wrap_advice
from app.ui.widgets.basics import column, holder, label, line
from app.ui.widgets.forms import ComboBox
from app.ui.widgets.grouped_tabs import GroupedTabs

_TRIALS = {
    N_("Distribution and scaling"): ("process", "scaling"),
    N_("Convergence"): ("convergence",),
    N_("Seeds"): ("seed",),
}
_GROUPS: dict[str, dict[str, tuple[str, ...]]] = {
    N_("Verdicts"): {N_("Every test"): ("verdicts",), N_("Settings"): ()},
    N_("Assumptions"): {
        N_("Calendar years"): ("calendar",),
        N_("Linearity"): ("linearity",),
        N_("Regressions"): ("regressions",),
        N_("Successive steps"): ("successive",),
        N_("Size of the residuals"): ("spread",),
        N_("Trend of the residuals"): ("trend",),
    },
    N_("Residuals"): {
        N_("By amount"): ("residuals_by_amount",),
        N_("By origin"): ("residuals_by_origin",),
        N_("By step"): ("residuals_by_development",),
        N_("By diagonal"): ("residuals_by_calendar",),
        N_("Kolmogorov-Smirnov tests"): ("kolmogorov",),
    },
    N_("Back-test and ranges"): {N_("Back-test"): ("back_test",), N_("Ranges"): ("ranges",)},
    N_("Sensitivities"): {N_("Link ratios"): ("influence",), N_("Chart"): ("influence_chart",), **_TRIALS},
}
_PAGES = [names for pages in _GROUPS.values() for names in pages.values()]


class ValidationStep(Step):
    name = "validation"
    title = N_("Validation")
    question = N_("Do the data bear out the model, and how far can its range be trusted?")
    needs_results = False

    def build(self) -> QLayout:
        self._section: ValidationSection | None = None
        self._exhibits: dict[str, Exhibit] = {}
        self.segments, self.steps = ComboBox(), ComboBox()
        for box, name in ((self.segments, _("Segment")), (self.steps, _("Step"))):
            box.setAccessibleName(name)
            box.activated.connect(self._choose)
        self.segments.setFixedWidth(220)
        self.steps.setFixedWidth(120)
        self.trials, self.verdicts = TrialsBar(self.session), VerdictLine(self.session)
        self._step_chooser = holder(line(label(_("Step"), "strong", wrap=False), self.steps, None))
        self.tabs = self.groups = GroupedTabs(
            {_(group): {_(title): names for title, names in pages.items()} for group, pages in _GROUPS.items()}
        )
        for names, page in zip(_PAGES, self.tabs.pages, strict=True):
            page.view_added.connect(wrap_advice)
            if not names:
                page.add_below(self._settings)
        self.tabs.currentChanged.connect(self._show_controls)
        self.session.edited.connect(lambda: self.verdicts.setEnabled(False))
        top = line(label(_("Segment"), "strong", wrap=False), self.segments, self.groups.bar, None)
        return column(top, self.trials, self._step_chooser, (self.tabs, 1), self.verdicts, spacing=4)

    @classmethod
    def is_ready(cls, outcome: Outcome) -> bool:
        """A tick would read as a verdict."""
        return False

    def exhibits(self) -> dict[str, Exhibit]:
        return self._exhibits

    def shown_notices(self) -> list[Notice]:
        return list(self._section.validation.notices) if self._section else []

    def refresh(self) -> None:
        outcome = self.session.outcome
        self.segments.offer({name: name for name in outcome.reservings})
        section = self.verdicts.show_segment(self.segments.value)
        if section is not self._section:
            self._section = section
            lines = section.validation.assumptions.regressions if section else ()
            self.steps.offer({one.step: step_term(one.step).label for one in lines})
            self._gather()
        waiting = _("Recalculating…") if outcome.reservings else _("There is no reserved triangle to validate yet.")
        for names, page in zip(_PAGES, self.groups.pages, strict=True):
            lacking = _("This needs the trials.") if names in _TRIALS.values() else _("Too little data")
            page.say_when_empty(lacking if section else waiting)
            page.setEnabled(self.verdicts.isEnabled() or not names or not section)
        self._show_controls()
        super().refresh()

    def _choose(self) -> None:
        self._gather()
        self.refresh()

    def _gather(self) -> None:
        self._exhibits = {}
        if self._section is None:
            return
        validation, unit = self._section.validation, unit_name(self.session.outcome.closing.setting("unit"))
        found = validation.assumptions
        plots = [linearity_plot(found, one, unit) for one in found.regressions if one.step == self.steps.value]
        plots += [
            *residual_plots(found.links, unit),
            *[influence_chart(validation, unit)] * bool(validation.influences),
        ]
        self._exhibits = self._section.by_name | {one.name: one for one in plots}
        self._exhibits.pop("notices", None)

    def _show_controls(self) -> None:
        names = _PAGES[self.groups.currentIndex()]
        self.trials.setVisible(names in _TRIALS.values() or self.trials.runner.is_busy)
        self._step_chooser.setVisible(names == ("linearity",))

    def _settings(self) -> QWidget:
        return self.settings_page([field.key for field in VALIDATION_SETTINGS])
