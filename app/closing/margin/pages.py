"""The step of the risk margin, under the assumptions of Article 38."""

from app.closing.margin import inputs
from app.closing.margin.exhibits.assumptions import POINTS
from app.language import N_
from app.model.pages import Page, Step

_PAGES = {
    N_("Effect of Article 38"): Page(("risk_margin.waterfall", "risk_margin.projected_modules")),
    N_("Methods"): Page(("risk_margin.methods_chart", "risk_margin.methods"), settings=(inputs.RISK_MARGIN_DRIVER,)),
    N_("Over time"): Page(("risk_margin.scr_by_method",)),
    N_("2027 rules"): Page(("rules_compared",)),
    N_("By line"): Page(("risk_margin.by_line",), settings=(inputs.RISK_MARGIN_ALLOCATION,)),
    N_("By year"): Page(("projected_scr",)),
    N_("Percentages"): Page(tables=(inputs.PERCENTAGES,)),
}

STEP = Step(
    "article_38",
    N_("Risk margin"),
    N_("Which assumptions of Article 38 and which method, and what does each do to the margin?"),
    rank=6,
    is_done=lambda results: "risk_margin" in results.known_figures,
    needs_results=True,
    settings={inputs.RISK_MARGIN_METHOD: 1},
    points=POINTS,
    groups={"": _PAGES},
)
