"""What she gives in place of a computed charge or of a legal parameter."""

from app.closing.rules.risks import RISKS, RiskChoice
from app.language import N_
from app.model.fields import Amount, Choice, Field, Number
from app.model.tables import Declaration, Proportion

RULE_SETS = {"2015": N_("2015 rules"), "2019": N_("2019 rules"), "2027": N_("2027 rules")}
RULE_SET = Choice(
    "rules",
    N_("Rules"),
    N_("By default, the set in force at the valuation date."),
    options=RULE_SETS,
    on_roll="renewed",
    quarterly=True,
)

ENTERED_CHARGES = Declaration(
    "capital",
    N_("Entered charges"),
    N_("Any module, sub-module or adjustment that you computed elsewhere. It replaces Margelle's own."),
    (
        RiskChoice(
            "key",
            N_("Module"),
            N_("A module or sub-module, named as its figure without “scr.”."),
            required=True,
            aliases=("clé", "risk", "risque"),
            options={
                risk: label for risk, (label, _article) in RISKS.items() if risk not in ("total", "basic", "adjustment")
            },
        ),
        Amount(
            "value",
            N_("Amount"),
            N_("The charge, net of reinsurance. An adjustment lowers the SCR, whatever its sign."),
            required=True,
            aliases=("valeur",),
        ),
    ),
    ("key",),
    step="capital",
    proportions=(Proportion("value", 1 / 2000, 30),),
)

OVERRIDES = Declaration(
    "parameters",
    N_("Overridden parameters"),
    N_("Legal parameters for which you give your own value."),
    (
        Field(
            "key",
            N_("Parameter"),
            N_("Its key, as the table of parameters used gives it."),
            required=True,
            aliases=("clé",),
        ),
        Number("value", N_("Value"), N_("The value to use in place of Margelle's."), required=True),
        Choice("rules", N_("Rules"), N_("The rule set that it changes. Blank means every set."), options=RULE_SETS),
        Field("reason", N_("Reason"), N_("Where the value comes from.")),
    ),
    ("key", "rules"),
    step="capital",
    on_roll="kept",
    shared_with_studies=True,
)
INPUTS = (ENTERED_CHARGES, OVERRIDES)
