"""The named figures of a closing."""

from collections.abc import Iterator

from app.closing.accounts.figures import solvency_figures
from app.closing.margin.inputs import ARTICLE_38, METHODS, UNAVOIDABLE_MARKET_APPROXIMATION, UNAVOIDABLE_MARKET_RISK
from app.closing.provisions.figures import BEST_ESTIMATE, best_estimate_figures
from app.closing.solvency.calculate import Assessment
from app.closing.solvency.figures.capital import capital_figures
from app.engine.margin.risk_margin import Margins
from app.language import N_
from app.model.closing import rows_of
from app.model.figures import SUM, Figure, without

RISK_MARGIN = N_("Risk margin")
TECHNICAL_PROVISIONS = N_("Technical provisions")
SCR_COVERAGE = N_("SCR coverage")

_ASSUMPTIONS = tuple(one.key for one in (*ARTICLE_38, UNAVOIDABLE_MARKET_RISK, UNAVOIDABLE_MARKET_APPROXIMATION))
_METHOD_FORMULAS = {
    "modules": N_("Cost of capital × Σ w(t) × SCR(t) × P(t+1), each module being projected with its own driver."),
    "proportional": N_("Cost of capital × Σ w(t) × SCR(t) × P(t+1), with SCR(t) = SCR(0) × V(t) / V(0)."),
    "duration": N_("Cost of capital × modified duration × SCR(0) × P(1), reduced by the taper like method 2."),
    "percentage": N_("Σ percentage × net best estimate, over the lines."),
    "full": N_("As method 1, with each triangle's simulated SCR(t) in place of its standard reserve charge."),
}


def closing_figures(assessment: Assessment) -> dict[str, Figure]:
    closing = assessment.closing
    found = (
        *best_estimate_figures(closing, assessment.undertaking),
        *capital_figures(assessment),
        *(_margins(assessment) if assessment.has_margin else ()),
        *assessment.sheet.figures,
        *solvency_figures(closing, assessment.solvency),
    )
    stopped = [f"scr.{risk}" for risk in assessment.computed.stopped if risk not in assessment.undertaking.entered]
    return without({figure.name: figure for figure in found}, stopped)


def _margins(assessment: Assessment) -> Iterator[Figure]:
    yield from _methods(assessment, assessment.margins, with_article_38=True)
    yield from _methods(assessment, assessment.without_article_38, with_article_38=False)
    if chosen := assessment.margin:
        source, formula = (f"risk_margin.{assessment.choices.method}",), N_("By the chosen method.")
        workings = ("risk_margin.methods", "risk_margin.by_line")
        yield Figure(
            "risk_margin",
            chosen.amount,
            (RISK_MARGIN,),
            "Art. 37",
            formula,
            source,
            settings=("risk_margin_method",),
            workings=workings,
        )
        total = float(assessment.undertaking.best_estimate.gross[:, 0].sum()) + chosen.amount
        parts = ("best_estimate.gross", "risk_margin")
        yield Figure("technical_provisions", total, (TECHNICAL_PROVISIONS,), "Directive, Art. 77", SUM, parts)


def _methods(assessment: Assessment, margins: Margins, with_article_38: bool) -> Iterator[Figure]:
    suffix, labels = ("", ()) if with_article_38 else (".without_article_38", (N_("Without Article 38"),))
    requirement = assessment.own.requirement
    modules = [f"scr.{module}" for module in ("non_life", "health", "life", "default") if requirement.today(module)]
    for method, margin in margins.methods.items():
        projected = method != "percentage"
        driver = ["risk_margin_driver"] * (method in ("proportional", "duration"))
        yield Figure(
            f"risk_margin.{method}{suffix}",
            margin.amount,
            (RISK_MARGIN, METHODS[method], *labels),
            "Art. 37" if method == "full" else "Art. 58",
            _METHOD_FORMULAS[method],
            (*(modules if projected else ()), "best_estimate.net"),
            parameters=("risk_margin.",) if projected else (),
            rows=rows_of(assessment.closing, ["curve" if projected else "percentages"], ()),
            settings=(*driver, *(_ASSUMPTIONS if with_article_38 and projected else ())),
            workings=("projected_scr", "risk_margin.scr_by_method") if projected else ("risk_margin.by_line",),
        )


HEADLINE_TITLES = (BEST_ESTIMATE, RISK_MARGIN, TECHNICAL_PROVISIONS, N_("SCR"), SCR_COVERAGE)
