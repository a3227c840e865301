"""The named figures of the risk margin."""

from collections.abc import Iterable, Iterator
from functools import partial

from app.closing.margin.calculate import MarginAssessment
from app.closing.margin.inputs import METHODS
from app.engine.arrays import Amounts
from app.engine.margin.cost_of_capital import cost_per_unit
from app.engine.margin.risk_margin import Margin
from app.language import N_, _
from app.model.exhibits import TableExhibit
from app.model.figures import SUM, Figure
from app.model.recording import recorded
from app.model.workings import yearly_working

RISK_MARGIN = N_("Risk margin")
TECHNICAL_PROVISIONS = N_("Technical provisions")

_METHOD_FORMULAS = {
    "modules": N_("Cost of capital × Σ w(t) × SCR(t) × P(t+1), each module being projected with its own driver."),
    "proportional": N_("Cost of capital × Σ w(t) × SCR(t) × P(t+1), with SCR(t) = SCR(0) × V(t) / V(0)."),
    "duration": N_("Cost of capital × modified duration × SCR(0) × P(1), reduced by the taper like method 2."),
    "percentage": N_("Σ percentage × net best estimate, over the lines."),
    "full": N_("As method 1, with each triangle's simulated SCR(t) in place of its standard reserve charge."),
}


@recorded
def margin_figures(assessment: MarginAssessment, on_simulations: Iterable[str]) -> Iterator[Figure]:
    requirement, chosen = assessment.own.requirement, assessment.margin
    modules = [f"scr.{module}" for module in ("non_life", "health", "life", "default") if requirement.today(module)]
    for margins, suffix, labels in (
        (assessment.margins, "", ()),
        (assessment.without_article_38, ".without_article_38", (N_("Without Article 38"),)),
    ):
        for method, margin in margins.methods.items():
            projected = method != "percentage"
            yield Figure(
                f"risk_margin.{method}{suffix}",
                margin.amount,
                (RISK_MARGIN, METHODS[method], *labels),
                "Art. 37" if method == "full" else "Art. 58",
                _METHOD_FORMULAS[method],
                (*(modules if projected else ()), "best_estimate.net"),
                parameters=("risk_margin.",) if projected else (),
                working=None if margin.scr is None else partial(_working, assessment, margin.scr, margin),
                workings=("risk_margin.methods", "risk_margin.scr_by_method"),
                inputs=frozenset(on_simulations if method == "full" else ()),
            )
    if chosen:
        source, formula = (f"risk_margin.{assessment.choices.method}",), N_("By the chosen method.")
        workings = ("risk_margin.methods", "projected_scr", "risk_margin.by_line")
        yield Figure("risk_margin", chosen.amount, (RISK_MARGIN,), "Art. 37", formula, source, workings=workings)
        total = float(assessment.undertaking.best_estimate.gross[:, 0].sum()) + chosen.amount
        parts = ("best_estimate.gross", "risk_margin")
        yield Figure("technical_provisions", total, (TECHNICAL_PROVISIONS,), "Directive, Art. 77", SUM, parts)


def _working(assessment: MarginAssessment, scr: Amounts, margin: Margin) -> TableExhibit:
    cost = cost_per_unit(assessment.undertaking.discounting, assessment.rules)
    more = {_("Duration mismatch"): margin.duration_mismatch} if margin.duration_mismatch else {}
    return yearly_working({_("SCR"): scr}, _("Discounted cost of capital"), cost, more, first_year=0)
