"""The settings of the SCR and the MCR."""

from app.closing.accounts.inputs import CAPITAL_AT_RISK
from app.language import N_
from app.model.fields import Choice, Day, Number, positive_amount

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

CARRIED_SCR = positive_amount(
    "carried_scr",
    N_("Carried SCR"),
    N_("At a quarter's end: the SCR last calculated, which stands until the next. Blank computes it again."),
    listed="if_set",
    on_roll="dropped",
)
CARRIED_FROM = Day(
    "carried_scr_date", N_("Date of the carried SCR"), N_("When it was calculated."), listed="if_set", on_roll="dropped"
)
INPUTS = (INTEREST_SHOCK, MCR_FLOOR, CAPITAL_AT_RISK, UNIT_LINKED_EXPENSES, CARRIED_SCR, CARRIED_FROM)
