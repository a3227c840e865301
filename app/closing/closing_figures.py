"""The named figures of a closing."""

from collections.abc import Iterator

import numpy as np

from app.closing.assessment import Assessment
from app.closing.document import Closing
from app.closing.figures import Figure
from app.closing.risks import RISKS, risk_path
from app.closing.settings import METHODS
from app.engine.capital.aggregation import BRANCHES, beneath
from app.language import N_

BEST_ESTIMATE = N_("Best estimate")
RISK_MARGIN = N_("Risk margin")
TECHNICAL_PROVISIONS = N_("Technical provisions")
SCR_COVERAGE = N_("SCR coverage")

_SUM = N_("The sum of the figures beneath.")
_AGGREGATION = N_("√(Σ correlation(i, j) × charge(i) × charge(j)), over the figures beneath.")
_PREMIUM_RESERVE = N_("3 × σ × volume, on net premiums and net claims provisions, aggregated over the segments.")
_RISK_FORMULAS = {
    "total": _SUM,
    "non_life.premium_reserve": _PREMIUM_RESERVE,
    "health.premium_reserve": _PREMIUM_RESERVE,
    "default.type1": N_("A multiple of the standard deviation of losses on reinsurers, banks and cedants."),
    "default.type2": N_("A share of overdue debts of intermediaries, plus a smaller share of other receivables."),
    "operational": N_("The larger of the charges on gross premiums and on gross provisions, capped on the basic SCR."),
}
_METHOD_FORMULAS = {
    "modules": N_("Cost of capital × Σ w(t) × SCR(t) × P(t+1), each module being projected with its own driver."),
    "proportional": N_("Cost of capital × Σ w(t) × SCR(t) × P(t+1), with SCR(t) = SCR(0) × V(t) / V(0)."),
    "duration": N_("Cost of capital × modified duration × SCR(0) × P(1), reduced by the taper like method 2."),
    "percentage": N_("Σ percentage × net best estimate, over the lines."),
    "full": N_("As method 1, with each triangle's simulated SCR(t) in place of its standard reserve charge."),
}


def closing_figures(closing: Closing, assessment: Assessment) -> dict[str, Figure]:
    figures = {figure.name: figure for figure in (*_best_estimate(assessment), *_capital(assessment))}
    figures |= {figure.name: figure for figure in _margins(assessment, figures["best_estimate.gross"].value)}
    if (own_funds := closing.setting("own_funds")) is not None:
        figures |= {figure.name: figure for figure in _coverage(own_funds, figures)}
    return figures


def _best_estimate(assessment: Assessment) -> Iterator[Figure]:
    estimate = assessment.undertaking.best_estimate
    life = np.array([segment.line.is_life for segment in assessment.undertaking.segments])
    adjustment = estimate.claims_adjustment + estimate.premiums_adjustment
    claims = N_("Future payments of claims incurred, with their expenses, discounted.")
    premiums = N_("Claims and expenses of recognised cover, less premiums to come, discounted.")
    default = N_("-50 % × PD / (1 - PD) × modified duration × ceded best estimate.")
    rows = (
        ("claims", N_("Claims"), estimate.claims[~life], "Art. 36", claims, ()),
        ("premiums", N_("Premiums"), estimate.premiums, "Art. 36", premiums, ()),
        ("life", N_("Life"), estimate.claims[life], "Art. 35", N_("The cash flows of life lines, discounted."), ()),
        ("gross", N_("Gross"), estimate.gross, "Directive, Art. 77", _SUM, ("claims", "premiums", "life")),
        (
            "ceded",
            N_("Ceded"),
            estimate.ceded_claims + estimate.ceded_premiums,
            "Art. 41",
            N_("Ceded claims less ceded premiums to come, discounted."),
            (),
        ),
        ("default_adjustment", N_("Default adjustment"), adjustment, "Art. 61", default, ()),
        ("recoverables", N_("Recoverables"), estimate.recoverables, "Art. 42", _SUM, ("ceded", "default_adjustment")),
        ("net", N_("Net"), estimate.net, "Art. 41", N_("Gross less recoverables."), ("gross", "recoverables")),
    )
    for key, label, values, article, formula, parts in rows:
        names = tuple(f"best_estimate.{part}" for part in parts)
        yield Figure(f"best_estimate.{key}", float(values[:, 0].sum()), (BEST_ESTIMATE, label), article, formula, names)


def shown_risks(assessment: Assessment) -> list[str]:
    """Under an entered module, a sub-module that is neither entered nor computed is unknown, not zero."""
    entered, requirement = assessment.undertaking.entered, assessment.own.requirement
    unknown = {risk for module in entered for risk in beneath(module) if not requirement.today(risk)} - set(entered)
    return [risk for risk in RISKS if risk not in unknown]


def _capital(assessment: Assessment) -> Iterator[Figure]:
    shown = shown_risks(assessment)
    for risk in shown:
        entered = risk in assessment.undertaking.entered
        parts = () if entered else ("basic", "operational") if risk == "total" else BRANCHES.get(risk, ())
        formula = _RISK_FORMULAS.get(risk, _AGGREGATION if parts else N_("No amount was entered, so it counts as 0."))
        yield Figure(
            f"scr.{risk}",
            assessment.own.requirement.today(risk),
            tuple(risk_path(risk)) if risk in ("total", "basic") else (RISKS["total"][0], *risk_path(risk)),
            RISKS[risk][1],
            N_("Entered in the table of charges.") if entered else formula,
            tuple(f"scr.{part}" for part in parts if part in shown),
            entered,
        )
    minimum = assessment.minimum
    linear = N_("Σ α × net best estimate + β × net written premiums, each at least 0.")
    yield Figure("mcr.linear", minimum.linear, (N_("Linear MCR"),), "Art. 249", linear)
    floor = N_("The floor in euros, divided by the unit.")
    yield Figure("mcr.absolute_floor", minimum.absolute_floor, (N_("Absolute floor"),), "Directive, Art. 129", floor)
    formula = N_("The linear MCR, held within its corridor around the SCR, and at least the absolute floor.")
    parts = ("mcr.linear", "scr.total", "mcr.absolute_floor")
    yield Figure("mcr", minimum.amount, (N_("MCR"),), "Art. 248", formula, parts)


def _margins(assessment: Assessment, best_estimate: float) -> Iterator[Figure]:
    variants = (
        ("", (), assessment.margins),
        (".without_article_38", (N_("Without Article 38"),), assessment.without_article_38),
    )
    for suffix, labels, margins in variants:
        for method, margin in margins.methods.items():
            names = (RISK_MARGIN, METHODS[method], *labels)
            yield Figure(f"risk_margin.{method}{suffix}", margin.amount, names, "Art. 58", _METHOD_FORMULAS[method])
    if chosen := assessment.margin:
        source = (f"risk_margin.{assessment.choices.method}",)
        yield Figure("risk_margin", chosen.amount, (RISK_MARGIN,), "Art. 37", N_("By the chosen method."), source)
        total, parts = best_estimate + chosen.amount, ("best_estimate.gross", "risk_margin")
        yield Figure("technical_provisions", total, (TECHNICAL_PROVISIONS,), "Directive, Art. 77", _SUM, parts)


def _coverage(own_funds: float, figures: dict[str, Figure]) -> Iterator[Figure]:
    funds = "own_funds.eligible"
    yield Figure(funds, own_funds, (N_("Eligible own funds"),), "Art. 82", N_("Entered as a setting."), entered=True)
    formula = N_("Eligible own funds divided by the requirement.")
    for name, label, requirement in (("scr", SCR_COVERAGE, "scr.total"), ("mcr", N_("MCR coverage"), "mcr")):
        if amount := figures[requirement].value:
            parts = (funds, requirement)
            yield Figure(f"coverage.{name}", own_funds / amount, (label,), "Art. 82", formula, parts, is_ratio=True)
