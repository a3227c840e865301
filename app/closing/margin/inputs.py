"""The method of the risk margin, and the assumptions of Article 38."""

from app.closing.reserving.inputs.choices import SEED, SIMULATIONS, THREADS
from app.closing.undertaking.lines import LINE_OF_BUSINESS
from app.language import N_
from app.model.fields import Amount, Choice, Flag, Number, Rate
from app.model.tables import Declaration

METHODS = {
    "modules": N_("1 · Module by module"),
    "proportional": N_("2 · Proportional"),
    "duration": N_("3 · Duration"),
    "percentage": N_("4 · Percentage"),
    "full": N_("Full calculation"),
}

RISK_MARGIN_METHOD = Choice(
    "risk_margin_method",
    N_("Method"),
    N_("The method whose margin enters the technical provisions."),
    default="modules",
    options=METHODS,
)
RISK_MARGIN_DRIVER = Choice(
    "risk_margin_driver",
    N_("Driver of methods 2 and 3"),
    N_("What the SCR runs off with. Claims outflows still work when the premium provision is negative."),
    default="best_estimate",
    options={"best_estimate": N_("Net best estimate"), "claims": N_("Claims outflows")},
)
RISK_MARGIN_ALLOCATION = Choice(
    "risk_margin_allocation",
    N_("Allocation to lines"),
    N_("By each line's Euler contribution over the whole run-off, or by its stand-alone SCR today."),
    default="euler",
    options={"euler": N_("Euler contributions"), "stand_alone": N_("Stand-alone SCR")},
)
NO_NEW_BUSINESS = Flag(
    "article_38.no_new_business",
    N_("No new business"),
    N_("Only the premiums of contracts already recognised are projected."),
    default=True,
)
NO_PREMIUM_HISTORY = Flag(
    "article_38.no_premium_history",
    N_("No premium history"),
    N_("The past year's premiums leave the premium volume, at every date."),
    default=True,
)
NO_BANK_EXPOSURE = Flag(
    "article_38.no_bank_exposure",
    N_("No bank exposure"),
    N_("Cash at bank, deposits with cedants and guarantees given leave counterparty default risk."),
    default=True,
)
NO_OPERATIONAL_HISTORY = Flag(
    "article_38.no_operational_history",
    N_("No operational history"),
    N_("Operational risk ignores the two past years' premiums. The first year then counts as growth."),
    default=False,
)
ABSOLUTE_PROVISIONS = Flag(
    "article_38.absolute_provisions",
    N_("Absolute provisions"),
    N_("Operational risk takes the absolute value of negative non-life provisions."),
    default=False,
)
SCALE_CATASTROPHE = Flag(
    "article_38.scale_catastrophe",
    N_("Scaled catastrophe risk"),
    N_("Today's catastrophe charge shrinks to the recognised part of next year's premiums."),
    default=False,
)
UNAVOIDABLE_MARKET_RISK = Amount(
    "unavoidable_market_risk",
    N_("Unavoidable market risk"),
    N_("Today's charge that no choice of assets avoids, interest rates aside. It runs off with the provisions."),
    default=0.0,
    minimum=0,
    on_roll="renewed",
)
UNAVOIDABLE_MARKET_APPROXIMATION = Flag(
    "unavoidable_market_approximation",
    N_("Duration mismatch"),
    N_("Adds the approximate cost of liabilities that outlast the longest assets."),
    default=False,
)
LONGEST_ASSET_DURATION = Number(
    "longest_asset_duration",
    N_("Longest asset duration"),
    N_("In years, for the duration mismatch."),
    default=10.0,
    minimum=1,
    maximum=50,
)


_PERCENTAGE = Rate(
    "percentage",
    N_("Percentage"),
    N_("The margin as a share of the line's net best estimate."),
    required=True,
    minimum=0,
    maximum=0.9,
)
PERCENTAGES = Declaration(
    "percentages",
    N_("Margin percentages"),
    N_("For method 4 only. The law gives no percentages: you must justify your own."),
    (LINE_OF_BUSINESS, _PERCENTAGE),
    ("lob",),
    step="article_38",
    on_roll="kept",
)
ARTICLE_38 = (
    *(NO_NEW_BUSINESS, NO_PREMIUM_HISTORY, NO_BANK_EXPOSURE, NO_OPERATIONAL_HISTORY, ABSOLUTE_PROVISIONS),
    SCALE_CATASTROPHE,
)
UNAVOIDABLE_MARKET = (UNAVOIDABLE_MARKET_RISK, UNAVOIDABLE_MARKET_APPROXIMATION, LONGEST_ASSET_DURATION)
INPUTS = (
    *(PERCENTAGES, RISK_MARGIN_METHOD, RISK_MARGIN_DRIVER, RISK_MARGIN_ALLOCATION),
    *(SIMULATIONS, SEED, THREADS),
    *ARTICLE_38,
    *UNAVOIDABLE_MARKET,
)
