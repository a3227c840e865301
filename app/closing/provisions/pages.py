"""The step of the best estimate."""

from app.closing.curve.inputs import CURVE_DATE, CURVE_SOURCE, TIMING
from app.closing.extrapolation.inputs import CURVE_SETTINGS, LIQUID_WEIGHTS
from app.closing.provisions.inputs import INVESTMENT_EXPENSE_RATIO
from app.closing.undertaking.boundaries import NOTICE_MONTHS, RENEWAL
from app.language import N_
from app.model.pages import Page, Step

_SETTINGS = (INVESTMENT_EXPENSE_RATIO, "annuities.indexation", "annuities.expense_ratio", *CURVE_SETTINGS)
_PAGES = {
    N_("By segment"): Page(("best_estimate.by_segment",)),
    N_("By line"): Page(("best_estimate.by_line",)),
    N_("Run-off"): Page(("best_estimate.run_off",)),
    N_("Cash flows"): Page(("best_estimate.cash_flows",)),
    N_("Contract boundaries"): Page(("best_estimate.boundaries",), settings=(RENEWAL, NOTICE_MONTHS)),
    N_("Annuities"): Page(("annuities", "annuities.cash_flows")),
    N_("Curve"): Page(("curve", "curve.extrapolation")),
    N_("Settings"): Page(tables=("annuitants", "mortality_table", LIQUID_WEIGHTS), form=_SETTINGS),
}

STEP = Step(
    "best_estimate",
    N_("Best estimate"),
    N_("What are the discounted claims, premiums and recoverables?"),
    rank=4,
    needs_results=True,
    settings={TIMING: 3, CURVE_SOURCE: 6, CURVE_DATE: 2},
    groups={"": _PAGES},
)
