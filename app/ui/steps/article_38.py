"""Step 6."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLayout

from app.language import N_, _
from app.model.pages import Step
from app.reports.assumptions import POINTS, Point
from app.ui.steps.step import StepView
from app.ui.widgets.basics import column, holder, label, line, scrolling
from app.ui.widgets.editor import Editor
from app.ui.widgets.forms import SettingsForm
from app.ui.widgets.simulation_bar import SimulationBar

STEP = Step(
    "article_38",
    N_("Article 38"),
    N_("Which assumptions and which method, and what does each do to the risk margin?"),
    needs_results=True,
)


class Article38View(StepView):
    def build(self) -> QLayout:
        tabs = self.add_tabs(
            {
                _("Effect of Article 38"): ["risk_margin.waterfall", "risk_margin.projected_modules"],
                _("Methods"): ["risk_margin.methods_chart", "risk_margin.methods"],
                _("Over time"): ["risk_margin.scr_by_method"],
                _("2027 rules"): ["rules_compared"],
                _("By line"): ["risk_margin.by_line"],
                _("By year"): ["projected_scr"],
                _("Percentages"): [],
            }
        )
        tabs.pages[1].add_below(lambda: SettingsForm(self.session, ["risk_margin_driver"]), stretch=0)
        tabs.pages[4].add_below(lambda: SettingsForm(self.session, ["risk_margin_allocation"]), stretch=0)
        tabs.pages[6].add_below(lambda: Editor(self.session, "percentages"))
        cards = column(*map(self._card, POINTS), None, spacing=5)
        cards.setContentsMargins(0, 0, 4, 0)
        self.points = scrolling(holder(cards))
        self.simulation = SimulationBar(self.session)
        side = holder(column(SettingsForm(self.session, ["risk_margin_method"]), self.simulation, (self.points, 1)))
        side.setFixedWidth(400)
        return line(side, (tabs, 1))

    def _card(self, point: Point) -> QFrame:
        card = QFrame()
        card.setProperty("role", "card")
        letter = label(f"({point.letter})", "letter", wrap=False)
        letter.setFixedWidth(24)
        letter.setAlignment(Qt.AlignmentFlag.AlignTop)
        body = column(label(_(point.title), "strong"), label(_(point.treatment), "note"), spacing=2)
        if point.settings:
            body.addWidget(SettingsForm(self.session, point.settings))
        line(letter, (body, 1), parent=card, margin=7, spacing=4)
        return card
