"""The step that locks this closing, starts the next one and compares two."""

from app.language import N_
from app.model.pages import Page, Step

_PAGES = {
    N_("The two closings"): Page(
        ("comparison.figures", "comparison.notices"),
        empty=N_("What changed shows here once this closing has results, and an earlier one to compare with."),
    ),
    N_("Coverage"): Page(("comparison.coverage.chart", "comparison.coverage")),
    N_("Own funds"): Page(("comparison.own_funds.chart", "comparison.own_funds")),
    N_("Claims"): Page(("comparison.claims.chart", "comparison.claims")),
    N_("Premiums"): Page(("comparison.premiums.chart", "comparison.premiums")),
    N_("Prior years"): Page(("comparison.prior_years", "comparison.payments")),
    N_("SCR"): Page(("comparison.scr.chart", "comparison.scr")),
    N_("Risk margin"): Page(("comparison.risk_margin.chart", "comparison.risk_margin")),
    N_("History"): Page(
        ("comparison.history.chart", "comparison.history"),
        empty=N_("Each roll-forward adds its closing's coverage here."),
    ),
    N_("Locked figures"): Page(("lock",)),
    N_("Journal"): Page(("journal",)),
}

STEP = Step(
    "year_to_year",
    N_("Year to year"),
    N_("Is this closing final, and what has changed since the last one?"),
    rank=8,
    groups={"": _PAGES},
    is_ready=lambda results: results.closing.lock is not None,
    left_out=("comparison.best_estimate",),  # both bridges in one, for the exports
    sections=("comparison", "records"),
)
