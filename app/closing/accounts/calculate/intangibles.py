"""The charge on intangible assets."""

from typing import Any

from app.closing.accounts.inputs import STATUTORY_BALANCE_SHEET
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.risks import risk_figure
from app.engine.rules import Rules
from app.language import N_
from app.model.closing import Closing
from app.model.figures import Figure
from app.model.recording import recorded


@recorded
def intangibles_charge(closing: Closing, rules: Rules) -> ComputedCharges:
    """Intangibles are worth nothing unless the balance sheet gives them a Solvency II value."""
    rows = dict(enumerate(closing[STATUTORY_BALANCE_SHEET].filled()))
    values = {index: row["solvency"] for index, row in rows.items() if row["item"] == "intangibles" and row["solvency"]}
    if (value := sum(values.values())) <= 0:
        return ComputedCharges()
    shared: dict[str, Any] = {"rows": {STATUTORY_BALANCE_SHEET.name: tuple(values)}, "workings": ("balance_sheet",)}
    labels, formula = (N_("Intangible assets"), N_("Solvency II value")), N_("As entered in the balance sheet.")
    worth = Figure("scr.intangibles.value", value, labels, "Art. 12", formula, entered=True, **shared)
    amount = rules["intangibles.factor"] * value
    formula = N_("The factor × the Solvency II value of intangible assets.")
    charge = risk_figure("intangibles", amount, formula, parts=(worth.name,), parameters=("intangibles.",), **shared)
    return ComputedCharges({"intangibles": amount}, (charge, worth))
