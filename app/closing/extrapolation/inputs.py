"""How the curve is extended beyond its liquid part."""

from app.language import N_
from app.model.fields import Choice, Flag, Number, Rate
from app.model.tables import LONGEST_RUN_OFF, Declaration

LIQUID_WEIGHTS = Declaration(
    "liquid_weights",
    N_("Liquid maturities"),
    N_("For the method of 2027: the weights of the last liquid forward rate, from the first smoothing point on."),
    (
        Number("maturity", N_("Maturity"), N_("In years."), required=True, minimum=1, maximum=LONGEST_RUN_OFF),
        Number(
            "weight",
            N_("Swap volume"),
            N_("The notional traded at this maturity, or any number in proportion to it."),
            required=True,
            minimum=0,
        ),
    ),
    ("maturity",),
)

EXTRAPOLATION = Choice(
    "extrapolation",
    N_("Extrapolation of the curve"),
    N_("Keeps your liquid rates and rebuilds the longer ones. By the rules, each rule set uses its own method."),
    default="none",
    options={
        "none": N_("None: the curve as given"),
        "by_rules": N_("As the rules require"),
        "smith_wilson": N_("Smith-Wilson"),
        "smoothing": N_("Method of 2027"),
    },
)

ULTIMATE_FORWARD_RATE = Rate(
    "extrapolation.ultimate_forward_rate",
    N_("Ultimate forward rate"),
    N_("By default, that of the euro in the year of the valuation date."),
    minimum=0,
    maximum=0.1,
    aliases=("UFR",),
    on_roll="renewed",
)

LAST_LIQUID_POINT = Number(
    "extrapolation.last_liquid_point",
    N_("Last liquid point"),
    N_("In years. It is also the first smoothing point of the method of 2027. By default, that of the euro."),
    minimum=1,
    maximum=50,
    aliases=("LLP", "FSP"),
)

ALPHA = Number(
    "extrapolation.alpha",
    N_("Smith-Wilson alpha"),
    N_("By default, the lowest that converges in time."),
    minimum=0.01,
    maximum=1,
    on_roll="renewed",
)

PHASE_IN = Flag(
    "extrapolation.phase_in",
    N_("Phasing-in of the method of 2027"),
    N_("A faster convergence until 2032. It needs the supervisor's approval."),
    default=False,
)

CURVE_SETTINGS = (EXTRAPOLATION, ULTIMATE_FORWARD_RATE, LAST_LIQUID_POINT, ALPHA, PHASE_IN)
INPUTS = (LIQUID_WEIGHTS, *CURVE_SETTINGS)
