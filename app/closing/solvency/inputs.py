"""The settings of the SCR and the MCR."""

from app.closing.accounts.inputs import CAPITAL_AT_RISK
from app.language import N_
from app.model.fields import Choice, Number, positive_amount

INTEREST_SHOCK = Choice(
    "interest_shock",
    N_("Interest rate shock"),
    N_("The direction that gave an entered interest rate charge. It sets the correlations of the market module."),
    default="down",
    listed="if_set",  # its default is no choice of hers where the asset list gives the direction
    options={"down": N_("Downward"), "up": N_("Upward")},
    on_roll="renewed",
)

MCR_FLOOR = Number(
    "mcr_floor",
    N_("Absolute floor of the MCR, in euros"),
    N_("By default, inferred from the lines of business."),
    minimum=0,
    on_roll="renewed",
)

UNIT_LINKED_EXPENSES = positive_amount(
    "unit_linked_expenses",
    N_("Unit-linked expenses"),
    N_("Those of the last twelve months, for operational risk."),
    default=0.0,
    on_roll="renewed",
)
INPUTS = (INTEREST_SHOCK, MCR_FLOOR, CAPITAL_AT_RISK, UNIT_LINKED_EXPENSES)
