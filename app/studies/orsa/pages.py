"""The ORSA's step."""

import math

from app.closing.accounts.inputs import FUTURE_TAXABLE_PROFITS
from app.closing.provisions.inputs import PREMIUMS
from app.language import N_, _
from app.model.closing import VALUATION_DATE, Closing
from app.model.pages import EditButton, Page, Request, Step
from app.model.results import Results
from app.studies.orsa.inputs import settings, tables

_NO_STRESS = N_("No stress applies. Give a size to a ready-made one, or write your own.")
_PROJECTION = (settings.YEARS, settings.TARGET, settings.CURVE, settings.PROGRAMME, settings.CREDIT_LOSS)
_SIZES = (*settings.STRESS_SETTINGS.values(), settings.FIXED_EXPENSES)
_DRAWN = (settings.SIMULATIONS, settings.FUTURES_SEED, settings.VOLATILITIES, settings.MEMBERS_VOLATILITY)
_FUTURES = (*_DRAWN, settings.TARGET, settings.TOLERANCE)
_NO_PLAN = N_("Name another plan under Other plans, with the decisions that set it apart from yours.")


def _first_rows(closing: Closing) -> Closing:
    """Next year as the closing expects it, then a row to fill in for the year after."""
    day, rows = closing[VALUATION_DATE], []
    if day is None:
        return closing.with_rows(tables.OTHER_RISKS, [{"name": _("Cyber")}])
    for row in closing[PREMIUMS].rows:
        if "segment" in row and row.get("next"):
            ratios = {key: row[key] for key in ("loss_ratio", "expense_ratio") if key in row}
            rows.append({"segment": row["segment"], "year": day.year + 1, "premiums": row["next"], **ratios})
            rows.append({"segment": row["segment"], "year": day.year + 2, "growth": 0.0})
    return closing.with_rows(tables.PLAN, rows).with_rows(tables.FINANCE, [{"year": day.year + 1, "other_result": 0.0}])


def _with_futures(closing: Closing) -> Closing:
    return closing.with_settings({settings.SIMULATIONS: closing[settings.SIMULATIONS] or settings.USUAL_PATHS})


def _with_profits(closing: Closing, results: Results) -> Closing:
    if figure := results.known_figures.get("orsa.taxable_profits"):
        return closing.with_settings({FUTURE_TAXABLE_PROFITS: math.floor(figure.value * 100) / 100})
    return closing


def _stresses(_closing: Closing, results: Results, names: list[str]) -> dict[str, str] | None:
    if results.awaits("orsa"):
        return None  # so that her choice outlasts a recalculation
    return {name: _(tables.STRESS_TITLES[name]) if name in tables.STRESS_TITLES else name for name in names}


_USE_PROFITS = EditButton("use_profits", N_("Enter this total in the closing"), _with_profits)
_REVERSE = Request("reverse", lambda closing: closing.with_settings({settings.REVERSE: True}))
_SOLVED = Request("solve", lambda closing: closing.with_settings({settings.SOLVE: True}))
_SIMULATED = Request("futures", _with_futures)


def _page(*exhibits: str, **more: object) -> Page:
    return Page(exhibits, whole=True, **more)  # type: ignore[arg-type]


STEP = Step(
    "orsa",
    tables.TITLE,
    N_("Does the mutual stay solvent over its business plan, and under what shocks would it not?"),
    rank=9,
    self_test={settings.YEARS: 1, settings.SIMULATIONS: 10},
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
            N_("Coverage"): _page("coverage", settings=_PROJECTION),
            N_("Result"): _page("accounts"),
            N_("Balance sheet"): _page("balance_sheet"),
            N_("Capital"): _page("capital"),
            N_("Own funds"): _page("movement"),
            N_("Chart"): _page("bridge"),
            N_("Taxable profits"): _page("profits", settings=(FUTURE_TAXABLE_PROFITS,), below=_USE_PROFITS),
        },
        N_("Plan"): {
            N_("Business plan"): _page(tables=(tables.PLAN,)),
            N_("Financial plan"): _page(tables=(tables.FINANCE,)),
            N_("As applied"): _page("plan"),
        },
        N_("Stresses"): {
            N_("Coverage"): _page("stresses", empty=_NO_STRESS),
            N_("Sizes"): _page("lowest", settings=_SIZES, empty=_NO_STRESS),
            N_("Your stresses"): _page(tables=(tables.STRESSES,)),
            N_("Assumptions"): _page("definitions", empty=_NO_STRESS),
            N_("Reverse"): _page("reverse", settings=(settings.REVERSE, settings.TARGET), request=_REVERSE),
        },
        N_("One stress"): {
            N_("Capital"): Page(("stressed_capital",), empty=_NO_STRESS),
            N_("Own funds"): Page(("stressed_movement",), empty=_NO_STRESS),
            N_("Result"): Page(("stressed_accounts",), empty=_NO_STRESS),
            N_("Balance sheet"): Page(("stressed_balance_sheet",), empty=_NO_STRESS),
        },
        N_("Decisions"): {
            N_("Other plans"): _page("plans", tables=(tables.ALTERNATIVES,)),
            N_("Chart"): _page("plans_chart", empty=_NO_PLAN),
            N_("By year"): _page("plans_years", empty=_NO_PLAN),
            N_("Management actions"): _page("actions", tables=(tables.ACTIONS,)),
            N_("Solve"): _page(
                "solutions", settings=(settings.SOLVE, settings.TARGET, settings.SOLVE_FROM), request=_SOLVED
            ),
        },
        N_("Risk appetite"): {
            N_("Coverage"): _page("fan", settings=_FUTURES, request=_SIMULATED),
            N_("Own funds"): _page("funds_fan", settings=_FUTURES, request=_SIMULATED),
            N_("Chance of a breach"): _page("breaches", settings=_FUTURES, request=_SIMULATED),
            N_("Tolerances"): _page("limits"),
            N_("Risk limits"): _page(tables=(tables.LIMITS,)),
        },
        N_("Assessments"): {
            N_("Overall needs"): _page("needs", settings=(settings.OPINIONS["needs"],)),
            N_("Other risks"): _page(tables=(tables.OTHER_RISKS,)),
            N_("Continuous compliance"): _page("compliance", settings=(settings.OPINIONS["compliance"],)),
            N_("Risk profile"): _page("profile", "sigmas", settings=(settings.OPINIONS["profile"],)),
            N_("Volatilities"): _page("volatilities"),
            N_("Modules"): _page("modules", tables=(tables.EVIDENCE,)),
            N_("Size tests"): _page("size", settings=(settings.ABROAD,)),
        },
    },
)
