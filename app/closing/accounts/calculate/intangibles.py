"""The charge on intangible assets."""

from app.closing.accounts.inputs import STATUTORY_BALANCE_SHEET
from app.closing.rules.charges import ComputedCharges
from app.closing.rules.risks import RISKS
from app.engine.rules import Rules
from app.language import N_
from app.model.closing import Closing
from app.model.figures import Figure
from app.model.recording import recorded

INTANGIBLES = N_("Intangible assets")


@recorded
def intangibles_charge(closing: Closing, rules: Rules) -> ComputedCharges:
    """Intangibles are worth nothing unless the balance sheet gives them a Solvency II value."""
    rows = dict(enumerate(closing[STATUTORY_BALANCE_SHEET].filled()))
    values = {index: row["solvency"] for index, row in rows.items() if row["item"] == "intangibles" and row["solvency"]}
    if (value := sum(values.values())) <= 0:
        return ComputedCharges()
    sources = {"balance_sheet": tuple(values)}
    worth = Figure(
        "scr.intangibles.value",
        value,
        (INTANGIBLES, N_("Solvency II value")),
        "Art. 12",
        N_("As entered in the balance sheet."),
        entered=True,
        rows=sources,
        workings=("balance_sheet",),
    )
    charge = Figure(
        "scr.intangibles",
        rules["intangibles.factor"] * value,
        (RISKS["total"][0], INTANGIBLES),
        "Art. 203",
        N_("The factor × the Solvency II value of intangible assets."),
        (worth.name,),
        parameters=("intangibles.",),
        rows=sources,
        workings=("balance_sheet",),
    )
    return ComputedCharges({"intangibles": charge.value}, (charge, worth))
