"""The coverage of the earlier closings, which each roll-forward adds to."""

from app.language import N_
from app.model.fields import Amount, Day, Flag
from app.model.tables import Declaration

COVERAGE_HISTORY = Declaration(
    "coverage_history",
    N_("Coverage history"),
    N_("The earlier closings, as they were reported. It moves no figure."),
    (
        Day("date", N_("Date"), N_("The valuation date."), required=True),
        Amount("own_funds", N_("Own funds"), N_("Eligible to cover the SCR."), required=True),
        Amount("scr", N_("SCR"), N_("As it was reported."), required=True, minimum=0),
        Flag("carried", N_("Carried"), N_("That SCR was carried from an earlier date."), default=False),
        Amount("minimum_funds", N_("Own funds for the MCR"), N_("Eligible to cover the MCR.")),
        Amount("mcr", N_("MCR"), N_("As it was reported."), minimum=0),
    ),
    ("date",),
    in_lock=False,
    on_roll="kept",
)
