"""Where the undertaking stands at a year-end, read from its assessment."""

from app.closing.accounts.items import ASSETS
from app.closing.solvency.calculate import Assessment
from app.engine.orsa.accounts import YearEndPosition


def net_provisions(assessment: Assessment) -> float:
    assert assessment.margin
    return float(assessment.undertaking.best_estimate.net[:, 0].sum()) + assessment.margin.amount


def excess_of(assessment: Assessment, investments: float, others: float) -> float:
    """Without a balance sheet, `others` is what today's own funds hold besides investments and provisions."""
    sheet = assessment.sheet
    return sheet.excess() if sheet else investments + others - net_provisions(assessment)


def standing(assessment: Assessment, investments: float, others: float, funds: tuple[float, float]) -> YearEndPosition:
    assert assessment.margin
    estimate, sheet, requirement = assessment.undertaking.best_estimate, assessment.sheet, assessment.own.requirement
    recoverables, assets = (
        float(estimate.recoverables[:, 0].sum()),
        [one for one in ASSETS if one != "deferred_tax_assets"],
    )
    return YearEndPosition(
        day=assessment.closing.valuation_date,
        rules=assessment.rules.name,
        investments=investments,
        recoverables=recoverables,
        other_assets=sheet.total(dict.fromkeys(assets)) - investments - recoverables if sheet else max(others, 0.0),
        best_estimate=float(estimate.gross[:, 0].sum()),
        risk_margin=assessment.margin.amount,
        deferred_taxes=sheet.net_tax_liability,
        excess=excess_of(assessment, investments, others),
        own_funds=funds[0],
        minimum_funds=funds[1],
        scr=assessment.scr,
        mcr=assessment.minimum.amount,
        charges={risk: requirement.today(risk) for risk in requirement.charges}
        | {"adjustment": assessment.absorption.total},
    )
