"""Step 5."""

from PySide6.QtWidgets import QLayout

from app.language import N_, _
from app.ui.steps.step import Step
from app.ui.widgets.basics import column, holder, line
from app.ui.widgets.editor import Editor
from app.ui.widgets.forms import SettingsForm


class CapitalStep(Step):
    name = "capital"
    title = N_("Capital")
    question = N_("What are the SCR and the MCR, and what drives them?")

    def build(self) -> QLayout:
        tabs = self.add_tabs(
            {
                _("SCR by module"): ["scr"],
                _("Chart"): ["scr.build_up"],
                _("Premium and reserve"): ["scr.premium_reserve"],
                _("MCR"): ["mcr"],
                _("Parameters"): ["parameters"],
            }
        )
        tabs.pages[-1].add_below(lambda: Editor(self.session, "parameters"))
        form = SettingsForm(self.session, ("own_funds", "interest_shock", "mcr_floor", "capital_at_risk"))
        self.charges = Editor(self.session, "capital")
        side = holder(column((self.charges, 1), form))
        side.setFixedWidth(400)
        return line(side, (tabs, 1))
