"""The ORSA's step."""

import math

from app.closing.accounts.inputs import FUTURE_TAXABLE_PROFITS
from app.closing.provisions.inputs import PREMIUMS
from app.language import N_, _
from app.model.closing import VALUATION_DATE, Closing
from app.model.pages import EditButton, Page, Request, Step
from app.model.results import Results
from app.studies.orsa.inputs.settings import REVERSE, SIMULATIONS, STRESS_SETTINGS, USUAL_PATHS
from app.studies.orsa.inputs.tables import FINANCE, OTHER_RISKS, PLAN, STRESS_TITLES, TITLE

_SIZES = tuple(one.key for one in STRESS_SETTINGS)
_NO_STRESS = N_("No stress applies. Give a size to a ready-made one, or write your own.")
_FUTURES = ("orsa.simulations", "orsa.seed", "orsa.volatilities", "orsa.target", "orsa.tolerance")


def _first_rows(closing: Closing) -> Closing:
    """Next year as the closing expects it, then a row to fill in for the year after."""
    day, rows = closing[VALUATION_DATE], []
    if day is None:
        return closing.with_rows(OTHER_RISKS, [{"name": _("Cyber")}])
    for row in closing[PREMIUMS].rows:
        if "segment" in row and row.get("next"):
            ratios = {key: row[key] for key in ("loss_ratio", "expense_ratio") if key in row}
            rows.append({"segment": row["segment"], "year": day.year + 1, "premiums": row["next"], **ratios})
            rows.append({"segment": row["segment"], "year": day.year + 2, "growth": 0.0})
    return closing.with_rows(PLAN, rows).with_rows(FINANCE, [{"year": day.year + 1, "other_result": 0.0}])


def _with_futures(closing: Closing) -> Closing:
    return closing.with_settings({SIMULATIONS: closing[SIMULATIONS] or USUAL_PATHS})


def _with_profits(closing: Closing, results: Results) -> Closing:
    findings = results.studies.get("orsa")
    if findings and (figure := findings.figures.get("orsa.taxable_profits")):
        return closing.with_settings({FUTURE_TAXABLE_PROFITS: math.floor(figure.value * 100) / 100})
    return closing


def _stresses(_closing: Closing, results: Results, names: list[str]) -> dict[str, str] | None:
    if results.awaits("orsa"):
        return None  # so that her choice outlasts a recalculation
    return {name: _(STRESS_TITLES[name]) if name in STRESS_TITLES else name for name in names}


_USE_PROFITS = EditButton("use_profits", N_("Enter this total in the closing"), _with_profits)
_REVERSE = Request("reverse", lambda closing: closing.with_settings({REVERSE: True}))
_SIMULATED = Request("futures", _with_futures)


def _page(*exhibits: str, **more: object) -> Page:
    return Page(exhibits, whole=True, **more)  # type: ignore[arg-type]


STEP = Step(
    "orsa",
    TITLE,
    N_("Does the mutual stay solvent over its business plan, and under what shocks would it not?"),
    rank=9,
    self_test={"orsa.years": 1, "orsa.simulations": 10},  # each future is whole closings
    parts=_stresses,
    headlines=("orsa.central.lowest", "orsa.stressed.lowest"),
    left_out=("other_risks",),  # the table where she types them shows them already
    welcome=N_(
        "The ORSA projects this closing over three to five years, then stresses it. It needs a complete closing, with "
        "its own funds. Start from next year's premiums and ratios, and change what your business plan changes."
    ),
    starter=_first_rows,
    part_title=N_("Stress"),
    groups={
        N_("Projection"): {
            N_("Coverage"): _page(
                "coverage", settings=("orsa.years", "orsa.target", "orsa.curve", "orsa.programme", "orsa.credit_loss")
            ),
            N_("Result"): _page("accounts"),
            N_("Balance sheet"): _page("balance_sheet"),
            N_("Capital"): _page("capital"),
            N_("Own funds"): _page("movement"),
            N_("Chart"): _page("bridge"),
            N_("Taxable profits"): _page("profits", settings=("future_taxable_profits",), below=_USE_PROFITS),
        },
        N_("Plan"): {
            N_("Business plan"): _page(tables=("orsa_plan",)),
            N_("Financial plan"): _page(tables=("orsa_finance",)),
            N_("As applied"): _page("plan"),
        },
        N_("Stresses"): {
            N_("Coverage"): _page("stresses", empty=_NO_STRESS),
            N_("Sizes"): _page("lowest", settings=(*_SIZES, "orsa.fixed_expenses"), empty=_NO_STRESS),
            N_("Your stresses"): _page(tables=("orsa_stresses",)),
            N_("Assumptions"): _page("definitions", empty=_NO_STRESS),
            N_("Reverse"): _page("reverse", settings=("orsa.reverse", "orsa.target"), simulated=True, request=_REVERSE),
        },
        N_("One stress"): {
            N_("Capital"): Page(("stressed_capital",), empty=_NO_STRESS),
            N_("Own funds"): Page(("stressed_movement",), empty=_NO_STRESS),
            N_("Result"): Page(("stressed_accounts",), empty=_NO_STRESS),
            N_("Balance sheet"): Page(("stressed_balance_sheet",), empty=_NO_STRESS),
        },
        N_("Risk appetite"): {
            N_("Coverage"): _page("fan", settings=_FUTURES, simulated=True, request=_SIMULATED),
            N_("Own funds"): _page("funds_fan", settings=_FUTURES, simulated=True, request=_SIMULATED),
            N_("Chance of a breach"): _page("breaches", settings=_FUTURES, simulated=True, request=_SIMULATED),
            N_("Tolerances"): _page("limits"),
            N_("Risk limits"): _page(tables=("orsa_limits",)),
        },
        N_("Assessments"): {
            N_("Overall needs"): _page("needs", settings=("orsa.opinion.needs",)),
            N_("Other risks"): _page(tables=("orsa_risks",)),
            N_("Continuous compliance"): _page("compliance", settings=("orsa.opinion.compliance",)),
            N_("Risk profile"): _page("profile", "sigmas", settings=("orsa.opinion.profile",)),
            N_("Volatilities"): _page("volatilities"),
        },
    },
)
