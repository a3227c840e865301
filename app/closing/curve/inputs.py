"""The risk-free curve, and how it discounts."""

from app.language import N_
from app.model.fields import Choice, Day, Field, Number, Rate
from app.model.needs import Need
from app.model.tables import LONGEST_RUN_OFF, Declaration

_CURVE = (
    Number(
        "maturity",
        N_("Maturity"),
        N_("In years."),
        required=True,
        minimum=0.01,
        maximum=LONGEST_RUN_OFF,
        aliases=("échéance", "term"),
        loose_names=("maturités", "maturities", "tenor", "durée", "terme"),
    ),
    Rate(
        "rate",
        N_("Rate"),
        N_("The basic risk-free spot rate, compounded yearly."),
        required=True,
        minimum=-0.05,
        maximum=0.2,
        aliases=("spot", "taux zéro-coupon", "taux sans risque"),
        loose_names=("spot rate", "taux spot", "zero rate", "taux ZC", "rates", "yield"),
    ),
    Rate(
        "adjusted_rate",
        N_("Rate with volatility adjustment"),
        N_("If given, it discounts the best estimate. The risk margin keeps the basic rate."),
        minimum=-0.05,
        maximum=0.2,
    ),
)
_FRENCH_NAMES = ("courbe", "courbe des taux", "courbe de taux", "courbe EIOPA", "taux")

CURVE = Declaration(
    "curve",
    N_("Curve"),
    N_("The risk-free curve at the valuation date."),
    _CURVE,
    ("maturity",),
    aliases=(*_FRENCH_NAMES, "yield curve", "risk-free curve", "RFR"),
    need=Need("investments", "EIOPA", can_be_waived=False, first_step="best_estimate"),
    quarterly=True,
)

TIMING = Choice(
    "timing",
    N_("Timing of cash flows"),
    N_("When a year's payments fall, for discounting."),
    default="mid",
    options={"mid": N_("Mid-year"), "end": N_("End of year")},
)

CURVE_SOURCE = Field(
    "curve_source",
    N_("Source of the curve"),
    N_("Shown beside the curve, in the window and in the exports."),
    on_roll="dropped",
)
CURVE_DATE = Day(
    "curve_date", N_("Date of the curve"), N_("Margelle warns if it is not the valuation date."), on_roll="dropped"
)
INPUTS = (CURVE, TIMING, CURVE_SOURCE, CURVE_DATE)
