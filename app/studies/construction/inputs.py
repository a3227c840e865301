"""The tables and the settings of the construction study."""

from dataclasses import replace
from typing import Any

from app.closing.reserving.inputs.choices import CHOICES, Factor, LinkRatios
from app.files.claims import CLAIMS
from app.language import N_
from app.model.fields import Amount, Choice, Field, Flag, Integer, Rate, Year, YearOrDay, positive_amount
from app.model.tables import LONGEST_RUN_OFF, SEGMENT, Declaration, TriangleKind

TITLE = N_("Construction")

SITE_YEARS = TriangleKind(
    "site_years",
    N_("Claims by site year"),
    N_(
        "One row for each site year (DROC), and one column for each year of occurrence from the site year on. "
        "A cell holds that year's claims alone, as they stand today."
    ),
    step="construction",
)
SCALINGS = {"additive": N_("Additive"), "multiplicative": N_("Multiplicative")}


def _year(key: str, label: str, text: str, *aliases: str, **more: Any) -> Year:
    return YearOrDay(key, label, text, required=True, minimum=1900, maximum=2200, aliases=aliases, **more)


def _like(key: str) -> tuple[str, ...]:
    """The names of this column in an ordinary claims listing."""
    return key, *CLAIMS.column(key).aliases


_SITE_YEAR = _year(
    "site_year",
    N_("Site year"),
    N_("The year in which the site opened (DROC), or that date."),
    *("DROC", "DOC", "année DROC", "année de DROC", "date d'ouverture de chantier", "ouverture de chantier"),
)

CONSTRUCTION_CHOICES = (
    Choice(
        "site_basis",
        N_("Site-year amounts"),
        N_("What the site-year triangle holds. By default incurred claims, if the segment has that triangle."),
        options={"paid": N_("Paid claims"), "incurred": N_("Incurred claims")},
    ),
    LinkRatios(
        "exclude",
        N_("Excluded ratios"),
        N_("Link ratios of the site-year triangle to leave out, as site year:step. The first step is 1."),
    ),
    Factor(
        "tail",
        N_("Tail"),
        N_("The factor for the claims that occur after the last column of the site-year triangle."),
        minimum=1,
        maximum=20,
    ),
    Integer(
        "tail_years",
        N_("Years of the tail"),
        N_("The claims of the tail occur evenly over this many years."),
        default=1,
        minimum=1,
        maximum=20,
    ),
    Flag(
        "last_from_premium",
        N_("Last site year from its premium"),
        N_("Its first two years take the older site years' loss ratio at that age, in place of its own few claims."),
        default=True,
    ),
    Integer(
        "target_years",
        N_("Site years at the target"),
        N_("This many latest site years take the target loss ratio."),
        default=0,
        minimum=0,
        maximum=30,
    ),
    Rate(
        "target_loss_ratio",
        N_("Target loss ratio"),
        N_("Ultimate claims, net of recoveries, over premiums. By default that of the older site years."),
        minimum=0,
        maximum=5,
        aliases=("S/P cible",),
    ),
    replace(CHOICES["process"], default="lognormal", help=N_("Of each next cell, in both triangles.")),
    Flag(
        "factor_error",
        N_("Error of the site-year factors"),
        N_("Adds their own estimation error. Without it, they move only with the PSAP."),
        default=False,
    ),
    Flag(
        "psnem_at_risk",
        N_("PSNEM in the reserve volume"),
        N_("In a closing, the PSNEM bears the standard reserve charge. Otherwise its claims do only once they occur."),
        default=True,
    ),
    Flag(
        "deferred_variance",
        N_("Deferred variance"),
        N_("Over one year, takes from next year's claims the variance that shows only as they develop."),
        default=False,
    ),
    Choice(
        "scaling",
        N_("Scaling"),
        N_("How the simulations are brought to the booked provisions, for the reserve SCR."),
        default="additive",
        options=SCALINGS,
    ),
    Amount(
        "booked",
        N_("Booked provisions"),
        N_("PSAP and PSNEM together, undiscounted, for multiplicative scaling. By default those computed here."),
        blank_is_not_zero=True,
        on_roll="dropped",
    ),
)

CONSTRUCTION_CHOICES_TABLE = Declaration(
    "construction_choices",
    N_("Construction choices"),
    N_("One row for each construction segment. A segment without a row takes the defaults."),
    (SEGMENT, *CONSTRUCTION_CHOICES),
    ("segment",),
    on_roll="kept",
)
SITE_PREMIUMS = Declaration(
    "site_premiums",
    N_("Premiums by site year"),
    N_("For the regulatory PSNEM, the target loss ratio and the last site year."),
    (
        SEGMENT,
        _SITE_YEAR,
        Amount(
            "premium",
            N_("Premium"),
            N_("Written and still to be written, net of cancellations."),
            required=True,
            minimum=0,
            aliases=("premiums", "prime", "primes", "cotisations"),
            loose_names=("primes émises", "cotisations émises"),
        ),
        positive_amount(
            "acquisition_costs",
            N_("Acquisition costs"),
            N_("They are deducted for the regulatory PSNEM only."),
            default=0.0,
        ),
        Field("source", N_("Source"), N_("Where the amount comes from. It appears in the exports.")),
    ),
    ("segment", "site_year"),
    aliases=("primes par DROC",),
)
INFLATION_SCENARIOS = Declaration(
    "inflation_scenarios",
    N_("Inflation scenarios"),
    N_("Yearly rates of construction costs. Only each scenario's departure from their mean counts."),
    (
        Integer("scenario", N_("Scenario"), N_("Its number."), required=True, minimum=0),
        Integer("year", N_("Year"), N_("1 is next year."), required=True, minimum=1, maximum=LONGEST_RUN_OFF),
        Rate(
            "rate",
            N_("Rate"),
            N_("The rise in costs over that year."),
            required=True,
            minimum=-0.3,
            maximum=0.6,
            aliases=("inflation",),
        ),
    ),
    ("scenario", "year"),
)
DECLARATIONS = (CONSTRUCTION_CHOICES_TABLE, SITE_PREMIUMS, INFLATION_SCENARIOS)

# It is added up into triangles as it is read, and is not kept.
SITE_CLAIMS = Declaration(
    "site_claims",
    N_("Construction claims listing"),
    N_("Any number of lines for each site year, occurrence year and accounting year."),
    (
        replace(SEGMENT, loose_names=(), required=False),
        _SITE_YEAR,
        _year(
            "occurrence_year",
            N_("Occurrence year"),
            N_("The year in which the claim occurred, or that date."),
            *("accident year", "occurrence date", "survenance", "année de survenance", "date de survenance"),
            loose_names=_like("occurrence_date"),
        ),
        _year(
            "year",
            N_("Accounting year"),
            N_("The year of the movement, or its date."),
            *("year", "calendar year", "payment date", "exercice", "année comptable", "date de règlement"),
            loose_names=_like("payment_date"),
        ),
        Amount(
            "paid",
            N_("Paid"),
            N_("Paid in that year, before recoveries."),
            default=0.0,
            aliases=("payments", "règlements", "règlement", "paiements"),
            loose_names=_like("amount"),
            expected=True,
        ),
        Amount(
            "outstanding",
            N_("Case reserves"),
            N_("At the end of that year. Give it once for each claim and year."),
            aliases=("reserve", "provision", "provision dossier", "provisions dossier"),
            loose_names=_like("case_reserve"),
        ),
        Amount(
            "recovered",
            N_("Recoveries collected"),
            N_("Collected in that year."),
            aliases=("recoveries", "recours"),
            loose_names=_like("recovery"),
        ),
    ),
    (),
    aliases=("sinistres construction",),
)

INFLATION_SOURCE = Choice(
    "construction.inflation_source",
    N_("Source of inflation"),
    N_("The scenarios that you import or set here, or those of the study of economic scenarios."),
    default="own",
    options={"own": N_("This study"), "economic_scenarios": N_("Economic scenarios")},
)
INFLATION_VOLATILITY = Rate(
    "construction.inflation_volatility",
    N_("Volatility of inflation"),
    N_("Generates scenarios, unless some are imported: the standard deviation of each year's shock."),
    default=0.0,
    minimum=0,
    maximum=0.1,
)
INFLATION_PERSISTENCE = Rate(
    "construction.inflation_persistence",
    N_("Persistence of inflation"),
    N_("The share of a year's departure from expected inflation that remains in the next year."),
    default=0.5,
    minimum=0,
    maximum=0.95,
)
INFLATION_HORIZON = Choice(
    "construction.inflation_horizon",
    N_("Inflation over one year"),
    N_("The one-year view bears what the first year reveals, or each scenario's whole path."),
    default="first_year",
    options={"first_year": N_("First year"), "whole_path": N_("Whole path")},
)
SETTINGS = (INFLATION_SOURCE, INFLATION_VOLATILITY, INFLATION_PERSISTENCE, INFLATION_HORIZON)
