"""The step of the best estimate."""

from app.closing.extrapolation.inputs import CURVE_SETTINGS
from app.language import N_
from app.model.pages import Page, Step

_SETTINGS = ("annuities.indexation", "annuities.expense_ratio", *(field.key for field in CURVE_SETTINGS))
_PAGES = {
    N_("By segment"): Page(("best_estimate.by_segment",)),
    N_("By line"): Page(("best_estimate.by_line",)),
    N_("Run-off"): Page(("best_estimate.run_off",)),
    N_("Cash flows"): Page(("best_estimate.cash_flows",)),
    N_("Annuities"): Page(("annuities", "annuities.cash_flows")),
    N_("Curve"): Page(("curve", "curve.extrapolation")),
    N_("Settings"): Page(tables=("annuitants", "mortality_table", "liquid_weights"), form=_SETTINGS),
}

STEP = Step(
    "best_estimate",
    N_("Best estimate"),
    N_("What are the discounted claims, premiums and recoverables?"),
    rank=4,
    needs_results=True,
    settings={"timing": 3, "curve_source": 6, "curve_date": 2},
    groups={"": _PAGES},
)
