"""Step 4."""

from functools import partial

from PySide6.QtWidgets import QLayout

from app.closing.market_tables import CURVE_SETTINGS
from app.closing.tables import TABLES
from app.language import N_, _
from app.model.pages import Step
from app.ui.steps.step import StepView
from app.ui.widgets.basics import column, line
from app.ui.widgets.editor import Editor
from app.ui.widgets.forms import SettingsForm

STEP = Step(
    "best_estimate",
    N_("Best estimate"),
    N_("What are the discounted claims, premiums and recoverables?"),
    needs_results=True,
)


class BestEstimateView(StepView):
    def build(self) -> QLayout:
        stretches = {"timing": 3, "curve_source": 6, "curve_date": 2}
        forms = [(SettingsForm(self.session, [key], stacked=True), stretch) for key, stretch in stretches.items()]
        tabs = self.add_tabs(
            {
                _("By segment"): ["best_estimate.by_segment"],
                _("By line"): ["best_estimate.by_line"],
                _("Run-off"): ["best_estimate.run_off"],
                _("Cash flows"): ["best_estimate.cash_flows"],
                _("Annuities"): ["annuities", "annuities.cash_flows"],
                _("Curve"): ["curve", "curve.extrapolation"],
            }
        )
        for table in ("annuitants", "mortality_table", "liquid_weights"):
            tabs.add_input(_(TABLES[table].label), partial(Editor, self.session, table))
        keys = ["annuities.indexation", "annuities.expense_ratio", *(field.key for field in CURVE_SETTINGS)]
        tabs.add_input(_("Settings"), partial(self.settings_page, keys))
        return column(line(*forms, spacing=14), (tabs, 1))
