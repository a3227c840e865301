"""The settings of a closing: the keys of its `settings` table, and of `--set`."""

from collections.abc import Mapping
from difflib import get_close_matches

from app.closing.accounts import inputs as market_tables
from app.closing.counterparties import inputs as underwriting_tables
from app.closing.reserving.inputs.choices import SEED, SIMULATIONS, THREADS
from app.filing.reports.inputs import CHAPTER_SETTINGS, WORDING_SETTINGS
from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import Amount, Choice, Day, Field, Flag, Number, Rate
from app.studies.allocation import inputs as allocation_tables
from app.studies.construction import inputs as construction_tables
from app.studies.mortality import inputs as mortality_tables
from app.studies.orsa.inputs import settings as orsa_settings
from app.studies.scenarios.inputs import settings as scenario_settings
from app.studies.treaty.inputs import settings as treaty_settings
from app.studies.validation.inputs import VALIDATION_SETTINGS

RULE_SETS = {"2015": N_("2015 rules"), "2019": N_("2019 rules"), "2027": N_("2027 rules")}

METHODS = {
    "modules": N_("1 · Module by module"),
    "proportional": N_("2 · Proportional"),
    "duration": N_("3 · Duration"),
    "percentage": N_("4 · Percentage"),
    "full": N_("Full calculation"),
}

_FIELDS = (
    Field("undertaking", N_("Undertaking"), N_("The name shown on every export."), aliases=("mutuelle", "entreprise")),
    Day(
        "valuation_date",
        N_("Valuation date"),
        N_("The date of the closing."),
        required=True,
        aliases=("date de clôture", "date d'arrêté", "date d'inventaire"),
    ),
    Number(
        "unit",
        N_("Unit"),
        N_("Euros per unit of amount: 1000 if the tables are in thousands. Amounts are not converted."),
        default=1.0,
        minimum=0.01,
        maximum=1e9,
    ),
    Choice("rules", N_("Rules"), N_("By default, the set in force at the valuation date."), options=RULE_SETS),
    Choice(
        "underwriting",
        N_("Underwriting"),
        N_("Contracts that renew on 1 January are recognised for all of next year; otherwise half of it is."),
        default="january",
        options={"january": N_("On 1 January"), "continuous": N_("Throughout the year")},
    ),
    Choice(
        "timing",
        N_("Timing of cash flows"),
        N_("When a year's payments fall, for discounting."),
        default="mid",
        options={"mid": N_("Mid-year"), "end": N_("End of year")},
    ),
    Field("curve_source", N_("Source of the curve"), N_("Shown beside the curve, in the window and in the exports.")),
    Day("curve_date", N_("Date of the curve"), N_("Margelle warns if it is not the valuation date.")),
    Amount(
        "own_funds",
        N_("Eligible own funds"),
        N_("Replaces those of the balance sheet. Taken as tier 1, so the same amount covers the SCR and the MCR."),
    ),
    Choice(
        "interest_shock",
        N_("Interest rate shock"),
        N_("The direction that gave an entered interest rate charge. It sets the correlations of the market module."),
        default="down",
        options={"down": N_("Downward"), "up": N_("Upward")},
    ),
    Number(
        "mcr_floor",
        N_("Absolute floor of the MCR, in euros"),
        N_("By default, inferred from the lines of business."),
        minimum=0,
    ),
    Amount("capital_at_risk", N_("Capital at risk"), N_("Of life obligations, for the MCR."), default=0.0, minimum=0),
    Amount(
        "unit_linked_expenses",
        N_("Unit-linked expenses"),
        N_("Those of the last twelve months, for operational risk."),
        default=0.0,
        minimum=0,
    ),
    Choice(
        "risk_margin_method",
        N_("Method"),
        N_("The method whose margin enters the technical provisions."),
        default="modules",
        options=METHODS,
    ),
    Choice(
        "risk_margin_driver",
        N_("Driver of methods 2 and 3"),
        N_("What the SCR runs off with. Claims outflows still work when the premium provision is negative."),
        default="best_estimate",
        options={"best_estimate": N_("Net best estimate"), "claims": N_("Claims outflows")},
    ),
    Choice(
        "risk_margin_allocation",
        N_("Allocation to lines"),
        N_("By each line's Euler contribution over the whole run-off, or by its stand-alone SCR today."),
        default="euler",
        options={"euler": N_("Euler contributions"), "stand_alone": N_("Stand-alone SCR")},
    ),
    SIMULATIONS,
    SEED,
    THREADS,
    Flag(
        "article_38.no_new_business",
        N_("No new business"),
        N_("Only the premiums of contracts already recognised are projected."),
        default=True,
    ),
    Flag(
        "article_38.no_premium_history",
        N_("No premium history"),
        N_("The past year's premiums leave the premium volume, at every date."),
        default=True,
    ),
    Flag(
        "article_38.no_bank_exposure",
        N_("No bank exposure"),
        N_("Cash at bank and deposits with cedants leave counterparty default risk."),
        default=True,
    ),
    Flag(
        "article_38.no_operational_history",
        N_("No operational history"),
        N_("Operational risk ignores the two past years' premiums. The first year then counts as growth."),
        default=False,
    ),
    Flag(
        "article_38.absolute_provisions",
        N_("Absolute provisions"),
        N_("Operational risk takes the absolute value of negative non-life provisions."),
        default=False,
    ),
    Flag(
        "article_38.scale_catastrophe",
        N_("Scaled catastrophe risk"),
        N_("Today's catastrophe charge shrinks to the recognised part of next year's premiums."),
        default=False,
    ),
    Amount(
        "unavoidable_market_risk",
        N_("Unavoidable market risk"),
        N_("Today's charge that no choice of assets avoids, interest rates aside. It runs off with the provisions."),
        default=0.0,
        minimum=0,
    ),
    Flag(
        "unavoidable_market_approximation",
        N_("Duration mismatch"),
        N_("Adds the approximate cost of liabilities that outlast the longest assets."),
        default=False,
    ),
    Number(
        "longest_asset_duration",
        N_("Longest asset duration"),
        N_("In years, for the duration mismatch."),
        default=10.0,
        minimum=1,
        maximum=50,
    ),
)

SENSITIVITIES = tuple(
    Rate(f"sensitivity.{key}", label, text, default=default, minimum=0, maximum=most)
    for key, label, text, default, most in (
        ("rates", N_("Interest rates"), N_("The parallel shift of the curve, in points."), 0.005, 0.03),
        ("equities", N_("Equities"), N_("The fall, and the rise, of all that bears equity risk."), 0.25, 0.9),
        ("loss_ratio", N_("Loss ratio"), N_("The change in every expected loss ratio, in points."), 0.05, 0.5),
        ("reserves", N_("Reserves"), N_("The change in the future payments of non-life and health claims."), 0.1, 0.9),
    )
)

_OF_OTHER_PARTS = (
    *market_tables.SETTINGS,
    *underwriting_tables.SETTINGS,
    *construction_tables.SETTINGS,
    *scenario_settings.SETTINGS,
    *treaty_settings.SETTINGS,
    *mortality_tables.SETTINGS,
    *allocation_tables.SETTINGS,
    *orsa_settings.SETTINGS,
    *CHAPTER_SETTINGS,
    *WORDING_SETTINGS,
)
SETTINGS: dict[str, Field] = {
    field.key: field for field in (*_FIELDS, *SENSITIVITIES, *VALIDATION_SETTINGS, *_OF_OTHER_PARTS)
}


def find_setting(name: str, fields: Mapping[str, Field] = SETTINGS) -> Field:
    """The setting with this key or label."""
    found = fields.get(name) or next((field for field in fields.values() if field.is_named(name)), None)
    if found is None:
        nearest = get_close_matches(name, fields, n=3) or [key for key in fields if "." not in key] or fields
        raise InputError(
            _("There is no setting “{name}”. Use one of: {keys}.").format(name=name, keys=", ".join(nearest))
        )
    return found
