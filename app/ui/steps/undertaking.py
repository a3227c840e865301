"""Step 1."""

from PySide6.QtWidgets import QLayout

from app.closing.display import show_date
from app.closing.rule_sets import in_force, starts
from app.closing.settings import RULE_SETS
from app.language import N_, _
from app.model.pages import Step
from app.ui.steps.step import StepView
from app.ui.widgets.basics import column, holder, label, line, scrolling
from app.ui.widgets.forms import SettingsForm

STEP = Step("undertaking", N_("Undertaking"), N_("Who, at what date, in what unit, under which rules?"))


class UndertakingView(StepView):
    def build(self) -> QLayout:
        keys = ("undertaking", "valuation_date", "unit", "rules", "underwriting")
        self.form = SettingsForm(self.session, keys, with_help=True, stacked=True)
        self._in_force = label(role="strong")
        content = holder(column(self.form, self._in_force, None, margin=8, spacing=12))
        content.setMaximumWidth(760)
        return line(scrolling(content))

    def refresh(self) -> None:
        super().refresh()
        day = self.session.closing.setting("valuation_date")
        text = _("In force at this date: the {rules}. The 2027 rules apply to valuation dates from {start}.")
        self._in_force.setText(
            text.format(rules=_(RULE_SETS[in_force(day)]), start=show_date(starts("2027"))) if day else ""
        )
