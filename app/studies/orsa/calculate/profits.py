"""The taxable profits that the plan still makes after the loss of the SCR, for the closing's Article 207."""

from app.engine.orsa.profits import TaxableProfits, profits_after_loss
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.stresses import Course


def future_profits(opening: Opening, central: Course) -> TaxableProfits:
    today, assessment = central.standings[0], opening.assessment
    movements = central.movements[: int(assessment.rules["future_profits.years"])]
    loss = today.charges["total"] + assessment.absorption.charges.get("adjustment.provisions", 0.0)
    left = today.excess + today.deferred_taxes - loss  # before deferred taxes, which rest on these very profits
    return profits_after_loss(movements, left, assessment.curves.basic)
