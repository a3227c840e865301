"""The settings of treaty pricing."""

from app.language import N_
from app.model.fields import Choice, Flag, Integer, Number, Rate, YearOrDay

CAPITAL_METHODS = {
    "variation": N_("Factor or coefficient of variation"),
    "trac": N_("TRAC, diversification function"),
    "weighted": N_("TRAC, weighted TVaR"),
}

YEAR = YearOrDay(
    "treaty.year",
    N_("Priced year"),
    N_("By default the year after the valuation date, or after the last claims."),
    minimum=1950,
    maximum=2200,
)
SIMULATIONS = Integer(
    "treaty.simulations",
    N_("Simulated years"),
    N_("For the distributions and the capital. A long simulation waits for Simulate."),
    default=100_000,
    minimum=1000,
    maximum=5_000_000,
)
SEED = Integer(
    "treaty.seed",
    N_("Seed of the treaties"),
    N_("The same seed gives the same figures."),
    0,
    minimum=0,
    maximum=2**31,
)
DISCOUNT_RATE = Rate(
    "treaty.discount_rate",
    N_("Flat discount rate"),
    N_("By default the risk-free curve is used."),
    minimum=-0.05,
    maximum=0.5,
)
CAPITAL_METHOD = Choice(
    "treaty.capital_method",
    N_("Reinsurer's capital"),
    N_("The method behind the technical premium, the RORAC and the performance excess."),
    default="trac",
    options=CAPITAL_METHODS,
)
SENSITIVITIES = Flag(
    "treaty.sensitivities",
    N_("Compute the sensitivities"),
    N_("Prices each treaty a dozen more times, with one thing changed each time."),
    default=False,
)
PREMIUMS_CAPPED = Flag(
    "treaty.premiums_capped",
    N_("Premiums capped by the board"),
    N_("Article 116(4): next year's net premiums are then the volume, even if last year's were higher."),
    default=False,
)
CREDIT_STEP = Integer(
    "treaty.credit_step",
    N_("Reinsurer's credit step"),
    N_("0 (AAA) to 6: that of a new reinsurer, for a treaty that gives none."),
    default=2,
    minimum=0,
    maximum=6,
)
SETTINGS = (
    *(YEAR, SIMULATIONS, SEED, DISCOUNT_RATE, CAPITAL_METHOD),
    Rate(
        "treaty.required_return",
        N_("Required return"),
        N_("On the reinsurer's capital, after tax and over the risk-free rate."),
        default=0.1,
        minimum=0.001,
        maximum=0.3,
    ),
    Rate(
        "treaty.tax_rate",
        N_("Reinsurer's tax rate"),
        N_("It raises the cost of capital."),
        default=0.0,
        minimum=0,
        maximum=0.6,
    ),
    Rate(
        "treaty.risk_free_rate",
        N_("Reinsurer's risk-free rate"),
        N_("In its own currency."),
        default=0.0,
        minimum=0,
        maximum=0.2,
    ),
    Rate(
        "treaty.currency_rate",
        N_("Rate of the treaty's currency"),
        N_("Risk-free, if that currency is another. What exceeds the reinsurer's rate raises the TRAC."),
        minimum=0,
        maximum=0.5,
    ),
    Rate(
        "treaty.group_diversification",
        N_("Left after diversification"),
        N_("The share of the TRAC that remains once the reinsurer's life business is counted."),
        default=0.75,
        minimum=0,
        maximum=1,
    ),
    Rate(
        "treaty.minimum_capital",
        N_("Minimum capital"),
        N_("The least TRAC, as a share of the treaty's premium."),
        default=0.1,
        minimum=0,
        maximum=0.5,
    ),
    Number(
        "treaty.time_exponent",
        N_("Exponent of the time factor"),
        N_("b. By default 0.61, 0.70 or 0.76, as claims take less than 2, less than 4 or more years to pay."),
        minimum=0.1,
        maximum=1,
    ),
    Number(
        "treaty.going_concern",
        N_("Going concern"),
        N_("β, of the time factor. 1 leaves it without effect."),
        1.0,
        minimum=0,
        maximum=1,
    ),
    Rate(
        "treaty.gradual_share",
        N_("Gradual share"),
        N_("λ, of the time factor: the risk that shows little by little."),
        default=0.9,
        minimum=0,
        maximum=1,
    ),
    *(SENSITIVITIES, PREMIUMS_CAPPED, CREDIT_STEP),
)
