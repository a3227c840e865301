"""The settings of treaty pricing."""

from typing import Any

from app.language import N_
from app.model.fields import Choice, Flag, Integer, Number, Rate, YearOrDay

CAPITAL_METHODS = {
    "variation": N_("Factor or coefficient of variation"),
    "trac": N_("TRAC, diversification function"),
    "weighted": N_("TRAC, weighted TVaR"),
}


def _rate(name: str, label: str, text: str, default: float | None, maximum: float, minimum: float = 0) -> Rate[Any]:
    return Rate(f"treaty.{name}", label, text, default, minimum=minimum, maximum=maximum)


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
    "treaty.seed", N_("Seed of the treaties"), N_("The same seed gives the same figures."), 0, minimum=0, maximum=2**31
)
DISCOUNT_RATE = _rate(
    "discount_rate", N_("Flat discount rate"), N_("By default the risk-free curve is used."), None, 0.5, -0.05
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
REQUIRED_RETURN = _rate(
    "required_return",
    N_("Required return"),
    N_("On the reinsurer's capital, after tax and over the risk-free rate."),
    default=0.1,
    maximum=0.3,
    minimum=0.001,
)
TAX_RATE = _rate("tax_rate", N_("Reinsurer's tax rate"), N_("It raises the cost of capital."), 0.0, 0.6)
RISK_FREE_RATE = _rate("risk_free_rate", N_("Reinsurer's risk-free rate"), N_("In its own currency."), 0.0, 0.2)
CURRENCY_RATE = _rate(
    "currency_rate",
    N_("Rate of the treaty's currency"),
    N_("Risk-free, if that currency is another. What exceeds the reinsurer's rate raises the TRAC."),
    default=None,
    maximum=0.5,
)
GROUP_DIVERSIFICATION = _rate(
    "group_diversification",
    N_("Left after diversification"),
    N_("The share of the TRAC that remains once the reinsurer's life business is counted."),
    default=0.75,
    maximum=1,
)
MINIMUM_CAPITAL = _rate(
    "minimum_capital", N_("Minimum capital"), N_("The least TRAC, as a share of the treaty's premium."), 0.1, 0.5
)
TIME_EXPONENT = Number(
    "treaty.time_exponent",
    N_("Exponent of the time factor"),
    N_("b. By default 0.61, 0.70 or 0.76, as claims take less than 2, less than 4 or more years to pay."),
    minimum=0.1,
    maximum=1,
)
GOING_CONCERN = Number(
    "treaty.going_concern",
    N_("Going concern"),
    N_("β, of the time factor. 1 leaves it without effect."),
    1.0,
    minimum=0,
    maximum=1,
)
GRADUAL_SHARE = _rate(
    "gradual_share", N_("Gradual share"), N_("λ, of the time factor: the risk that shows little by little."), 0.9, 1
)
SETTINGS = (
    *(YEAR, SIMULATIONS, SEED, DISCOUNT_RATE, CAPITAL_METHOD, REQUIRED_RETURN, TAX_RATE, RISK_FREE_RATE, CURRENCY_RATE),
    *(GROUP_DIVERSIFICATION, MINIMUM_CAPITAL, TIME_EXPONENT, GOING_CONCERN, GRADUAL_SHARE),
    *(SENSITIVITIES, PREMIUMS_CAPPED, CREDIT_STEP),
)
