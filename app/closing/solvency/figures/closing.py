"""The named figures of a closing."""

from collections.abc import Iterable

from app.closing.accounts.figures import notional_figures, solvency_figures
from app.closing.margin.figures import RISK_MARGIN, TECHNICAL_PROVISIONS, margin_figures
from app.closing.provisions.figures import BEST_ESTIMATE, best_estimate_figures
from app.closing.solvency.calculate import Assessment
from app.closing.solvency.figures.capital import capital_figures
from app.language import N_
from app.model.figures import Figure, without

SCR_COVERAGE = N_("SCR coverage")


def closing_figures(assessment: Assessment, on_simulations: Iterable[str] = ()) -> dict[str, Figure]:
    closing = assessment.closing
    found = (
        *best_estimate_figures(closing, assessment.undertaking),
        *capital_figures(assessment),
        *(margin_figures(assessment, on_simulations) if assessment.has_margin else ()),
        *assessment.sheet.figures,
        *notional_figures(assessment.solvency),
        *solvency_figures(closing, assessment.solvency, assessment.rules, assessment.sheet.on_taxes),
    )
    stopped = [f"scr.{risk}" for risk in assessment.computed.stopped if risk not in assessment.undertaking.entered]
    return without({figure.name: figure for figure in found}, stopped)


HEADLINE_TITLES = (BEST_ESTIMATE, RISK_MARGIN, TECHNICAL_PROVISIONS, N_("SCR"), SCR_COVERAGE)
