"""Step 5: a list of topics, each with its results and the tables that feed them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QLayout, QListWidget, QStackedWidget

from app.closing.settings import SENSITIVITIES
from app.closing.tables import TABLES
from app.language import N_, _
from app.model.pages import Step
from app.reports.exhibits import Exhibit
from app.ui.steps.step import StepView
from app.ui.widgets.basics import line
from app.ui.widgets.editor import Editor
from app.ui.widgets.exhibit_views import ExhibitTabs
from app.ui.widgets.scr_tree import ScrTree


@dataclass(frozen=True)
class Topic:
    title: str
    tabs: Mapping[str, Sequence[str]]  # the exhibits of each
    tables: Sequence[str] = ()
    settings: Sequence[str] = ()
    empty: str = N_("Nothing to show yet.")


_NON_LIFE, _HEALTH, _MARKET = "scr.non_life.catastrophe", "scr.health.catastrophe", "scr.market"

TOPICS = {
    "scr": Topic(N_("SCR by module"), {N_("Amounts in detail"): ["scr"], N_("Chart"): ["scr.build_up"]}),
    "market": Topic(
        N_("Market"),
        {
            N_("By asset"): ["assets.charges"],
            N_("Interest rate"): [f"{_MARKET}.interest", "curve.shocks"],
            N_("Prices"): [f"{_MARKET}.{risk}" for risk in ("equity", "property", "currency")],
            N_("Spread"): [f"{_MARKET}.spread"],
            N_("Concentration"): [f"{_MARKET}.concentration"],
        },
        ["assets"],
        ["symmetric_adjustment", "interest_shock"],
        N_("Import your asset list in the Data step, or paste it in the next tab."),
    ),
    "premium_reserve": Topic(
        N_("Premium and reserve"),
        {N_("Volumes"): ["scr.premium_reserve"], N_("Geographical diversification"): ["scr.geography"]},
        ["regions"],
    ),
    "non_life": Topic(
        N_("Non-life catastrophe"),
        {
            N_("Scenarios"): [_NON_LIFE],
            N_("Chart"): [f"{_NON_LIFE}.perils"],
            N_("By zone"): [f"{_NON_LIFE}.regions", f"{_NON_LIFE}.zones"],
        },
        ["sums_insured", "catastrophe_exposures"],
        empty=N_("Give your sums insured by département, and your other exposures, in the next tabs."),
    ),
    "health": Topic(
        N_("Health catastrophe"),
        {N_("Scenarios"): [_HEALTH]},
        ["health_exposures"],
        empty=N_("Give the number of people insured, and their benefits, in the next tab."),
    ),
    "reinsurance": Topic(
        N_("Reinsurance"),
        {N_("Recoveries"): [f"{_NON_LIFE}.treaties", f"{_HEALTH}.treaties"]},
        ["reinsurance"],
        empty=N_("No treaty pays in a catastrophe scenario. Give next year's programme in the next tab."),
    ),
    "life": Topic(
        N_("Life and lapse"),
        {N_("Life"): ["scr.life_shocks"], N_("Lapse"): ["scr.lapse"]},
        ["life_shocks"],
        ["annuities.run_off"],
        N_("Give your annuitants in the Best estimate step, or shocked best estimates here."),
    ),
    "default": Topic(
        N_("Counterparty default"),
        {N_("Losses"): ["scr.default", "scr.default.mitigation"]},
        ["counterparties"],
        empty=N_("Give your reinsurers, banks and debtors in the next tab."),
    ),
    "balance_sheet": Topic(
        N_("Balance sheet"),
        {
            N_("Solvency II"): ["balance_sheet"],
            N_("Chart"): ["balance_sheet.revaluation"],
            N_("Loss absorption"): ["scr.adjustment"],
        },
        ["balance_sheet"],
        [
            "tax_rate",
            "future_taxable_profits",
            "future_discretionary_benefits",
            "net_basic_scr",
            "unit_linked_expenses",
        ],
        N_("Give your statutory balance sheet in the next tab."),
    ),
    "own_funds": Topic(
        N_("Own funds and MCR"),
        {N_("Own funds"): ["own_funds"], N_("MCR"): ["mcr", "mcr.notional"]},
        ["own_fund_items"],
        ["own_funds", "mcr_floor", "capital_at_risk", "life_own_funds_share"],
        N_("Give your statutory balance sheet, or enter eligible own funds under Settings."),
    ),
    "sensitivities": Topic(
        N_("Sensitivities"),
        {N_("Chart"): ["sensitivities.tornado"], N_("Amounts in detail"): ["sensitivities"]},
        settings=[field.key for field in SENSITIVITIES],
        empty=N_("This follows the other results by a moment. It needs a coverage ratio."),
    ),
    "2027": Topic(
        N_("To 2027"),
        {
            N_("Change by change"): ["walk_2027"],
            N_("Chart"): ["walk_2027.chart"],
            N_("Unconfirmed parameters"): ["walk_2027.unconfirmed"],
        },
        empty=N_("This follows the other results by a moment. It needs a complete SCR."),
    ),
    "entered": Topic(N_("Entered charges"), {}, ["capital"]),
    "parameters": Topic(N_("Parameters"), {N_("Parameters used"): ["parameters"]}, ["parameters"]),
}

STEP = Step(
    "capital",
    N_("Capital"),
    N_("What are the SCR and the MCR, what drives them, and are they covered?"),
    needs_results=True,
)


class CapitalView(StepView):
    def build(self) -> QLayout:
        self._built: dict[str, ExhibitTabs] = {}
        self._pages = QStackedWidget()
        self.topics = QListWidget()
        self.topics.setAccessibleName(_("Topics"))
        self.topics.setSpacing(2)
        self.topics.addItems([_(topic.title) for topic in TOPICS.values()])
        self.topics.setFixedWidth(self.topics.sizeHintForColumn(0) + 28)
        self.topics.currentRowChanged.connect(self._show_topic)
        self.open("scr")
        return line(self.topics, (self._pages, 1))

    def open(self, topic: str) -> None:
        self.topics.setCurrentRow(list(TOPICS).index(topic))

    def exhibits(self) -> dict[str, Exhibit]:
        return self.session.exhibits("capital", "own_funds", "sensitivities", "walk_2027")

    def each_tabs(self) -> Iterator[ExhibitTabs]:
        for name in TOPICS:
            self.open(name)
            yield self._built[name]

    def _show_topic(self, row: int) -> None:
        name = list(TOPICS)[row]
        if name not in self._built:
            self._built[name] = self._tabs(name, TOPICS[name])
            self._pages.addWidget(self._built[name])
        self.tabs = self._built[name]
        self._pages.setCurrentWidget(self.tabs)
        self.tabs.show_exhibits(self.exhibits())

    def _tabs(self, name: str, topic: Topic) -> ExhibitTabs:
        tabs = self.add_tabs({_(title): names for title, names in topic.tabs.items()}, _(topic.empty))
        if name == "scr":
            tabs.add_first(_("Tree"), ScrTree())
        for table in topic.tables:
            tabs.add_input(_(TABLES[table].label), partial(Editor, self.session, table))
        if topic.settings:
            tabs.add_input(_("Settings"), partial(self.settings_page, topic.settings))
        return tabs
