"""The tables and the settings of the study of experience mortality."""

from dataclasses import replace
from typing import Any

from app.closing.protection.inputs.annuities import SEX
from app.engine.provisions.annuities import AGES
from app.language import N_, _
from app.model.errors import InputError, Place
from app.model.fields import Choice, Day, Field, Flag, Integer, Number, Rate, Year
from app.model.tables import Declaration

TITLE = N_("Experience mortality")

MOST_GROUPS = 30

SEXES = {"male": N_("Men"), "female": N_("Women"), "unisex": N_("Both sexes")}
METHODS = {
    "logit": N_("Logit, by likelihood"),
    "logit_least_squares": N_("Logit, by least squares"),
    "multiple": N_("Multiple of the reference"),
    "whittaker_henderson": N_("Whittaker-Henderson"),
    "gompertz": N_("Gompertz"),
    "makeham": N_("Makeham"),
    "kannisto_thatcher": N_("Kannisto-Thatcher"),
}
ESTIMATORS = {"hoem": N_("Hoem"), "kaplan_meier": N_("Kaplan-Meier")}

# In the order in which they are tried: a line is dropped for its first fault.
FAULTS = {
    "shifted": N_("More cells than the header"),
    "no_birth": N_("Date of birth missing or unreadable"),
    "no_entry": N_("Date of entry missing or unreadable"),
    "unreadable_exit": N_("Date of exit or death unreadable"),
    "death_without_date": N_("Death without a date"),
    "no_sex": N_("Sex missing or unknown"),
    "entry_before_birth": N_("Entry before birth"),
    "exit_before_entry": N_("Exit before entry"),
    "after_death": N_("Entry after the member's death"),
    "too_old": N_("Older than 120"),
}
DROPPED = {
    **FAULTS,
    "left_out": N_("Left out at your request"),
    "identical": N_("Identical duplicate"),
    "overlapping": N_("Duplicate merged with an overlapping line"),
    "outside_period": N_("Never present during the period"),
}
CONVENTIONS = {
    "birth_day_assumed": N_("Day of birth unknown: the 15th"),
    "birth_month_assumed": N_("Month of birth unknown: 1 July"),
    "other_date_assumed": N_("Entry or exit completed in the same way"),
    "no_reason": N_("Exit without a reason: not a death"),
    "died_after_leaving": N_("Death after the exit: not counted"),
    "closed_at_death": N_("Closed at a death given on another line"),
    "truncated": N_("Entered before the period: truncated"),
    "censored_at_exit": N_("Left alive: censored"),
    "censored_at_end": N_("Present at the end: censored"),
}
ITEMS = {
    "first_day": N_("First day observed"),
    "last_day": N_("Last day observed"),
    "read": N_("In the file"),
    **DROPPED,
    "kept": N_("Kept"),
    **CONVENTIONS,
}

_GROUP = Field(
    "group",
    N_("Group"),
    N_("A population to compare with the others, such as a category or a product."),
    default="",
    aliases=("groupe", "population", "collège", "catégorie", "category", "CSP"),
)
_SEX = replace(
    SEX, loose_names=(), help=N_("Blank on every row for a study of both sexes together."), aliases=("genre", "gender")
)


def _size(key: str, label: str, text: str, *aliases: str, required: bool = True) -> Number:
    return Number(key, label, text, required=required, minimum=0, maximum=1e10, aliases=aliases)


_DEATHS: Field = Integer(
    "deaths",
    N_("Deaths"),
    N_("Their number."),
    required=True,
    minimum=0,
    maximum=1e9,
    aliases=("nombre de décès", "nb décès", "décès observés", "number of deaths", "actual deaths", "dx"),
)

EXPOSURES = Declaration(
    "mortality_exposures",
    N_("Exposures and deaths"),
    N_("Made from a member listing, or given directly: one row for each group, sex, year and age."),
    (
        _GROUP,
        _SEX,
        Year(
            "year",
            N_("Year"),
            N_("The calendar year. Only a generational reference table needs it."),
            minimum=1900,
            maximum=2200,
            aliases=("exercice", "année d'observation", "calendar year"),
        ),
        Integer("age", N_("Age"), N_("At the last birthday."), required=True, minimum=0, maximum=120, aliases=("x",)),
        _size(
            "exposure",
            N_("Years lived"),
            N_("Under observation at that age: the central exposure."),
            *("exposition", "exposition centrale", "central exposure", "années-personnes", "person-years"),
        ),
        _DEATHS,
        _size(
            "initial_exposure",
            N_("Initial exposure"),
            N_("The same, with each death counted up to the next birthday. By default half a year more for each."),
            required=False,
        ),
    ),
    ("group", "sex", "year", "age"),
    on_roll="kept",
)
RISK_SETS = Declaration(
    "mortality_risk_sets",
    N_("Numbers at risk"),
    N_("Made from a member listing, for Kaplan-Meier and Cox: each quarter of age in which somebody died."),
    (
        _GROUP,
        _SEX,
        Number("age", N_("Age"), N_("At the start of the quarter."), required=True, minimum=0, maximum=AGES - 1),
        _size("at_risk", N_("At risk"), N_("The members present, on average over the quarter's deaths.")),
        _DEATHS,
    ),
    ("group", "sex", "age"),
    on_roll="kept",
)
ACCOUNT = Declaration(
    "mortality_account",
    N_("Account of the member listing"),
    N_("Made from a member listing: what became of its lines. No rate depends on it."),
    (
        Choice("treatment", N_("Treatment"), N_("What was found or done."), required=True, options=ITEMS),
        Integer("lines", N_("Lines"), N_("Their number."), default=0, minimum=0),
        replace(_DEATHS, required=False, default=0),
        Day("day", N_("Date"), N_("For the two ends of the period.")),
    ),
    ("treatment",),
    on_roll="kept",
)

EXIT_REASON = Choice(
    "exit_reason",
    N_("Reason for exit"),
    N_("1 for a death, 0 for any other exit; or in words."),
    options={"death": N_("Death"), "other": N_("Another reason")},
    synonyms={
        **dict.fromkeys(("1", "DC", "DCD", "décédé", "décédée", "décédé(e)", "mort", "dead", "died"), "death"),
        **dict.fromkeys(("deceased", "oui", "yes", "vrai", "true"), "death"),
        **dict.fromkeys(("0", "non", "no", "faux", "false", "autre", "autres", "vivant", "alive", "actif"), "other"),
        **dict.fromkeys(("résiliation", "résilié", "radiation", "radié", "démission", "rachat", "terme"), "other"),
        **dict.fromkeys(("transfert", "départ", "impayé", "non-paiement", "fin de contrat", "en cours"), "other"),
        **dict.fromkeys(("présent", "lapse", "lapsed", "surrender", "withdrawal", "maturity", "active"), "other"),
        **dict.fromkeys(("in force", "censored", "censuré"), "other"),
    },
    aliases=(
        *("motif sortie", "motif", "cause de sortie", "motif de radiation", "motif de fin", "décès", "décédé"),
        *("top décès", "exit reason", "reason", "died", "death", "dead", "event"),
    ),
)

# It is added up as it is read, and is not kept.
MEMBERS = Declaration(
    "mortality_members",
    N_("Member listing"),
    N_("One line for each member or contract. It is turned into exposures and deaths, and is not kept."),
    (
        Field(
            "member",
            N_("Member number"),
            N_("With the date of birth and the sex, it finds the duplicates."),
            aliases=(
                *("matricule", "identifiant", "id", "numéro", "n° adhérent", "numéro adhérent", "num adhérent"),
                *("id adhérent", "n° assuré", "numéro assuré", "id assuré", "member id", "member no"),
            ),
        ),
        Day(
            "birth_date",
            N_("Date of birth"),
            N_("Or its month and year, or its year alone."),
            required=True,
            aliases=(
                *("DDN", "naissance", "né le", "né(e) le", "date naiss", "dt naissance", "dt naiss"),
                *("année de naissance", "birth", "born", "DOB", "year of birth"),
            ),
        ),
        replace(
            _SEX,
            help=N_("H or F. Without this column, both sexes are studied together."),
            synonyms={
                **SEX.synonyms,
                **dict.fromkeys(("Mr", "monsieur", "hommes", "men"), "male"),
                **dict.fromkeys(("Mme", "Mlle", "madame", "mademoiselle", "Mrs", "Ms", "femmes", "women"), "female"),
            },
            aliases=(*_SEX.aliases, "code sexe"),
        ),
        Day(
            "entry_date",
            N_("Date of entry"),
            N_("The first day of cover."),
            required=True,
            aliases=(
                *("entrée risque", "entrée", "date d'adhésion", "adhésion", "date d'effet", "date d'affiliation"),
                *("date de début", "dt entrée", "dt adhésion", "entry", "start date", "join date", "joined"),
            ),
        ),
        Day(
            "exit_date",
            N_("Date of exit"),
            N_("The last day of cover. Blank for a member who is still there."),
            aliases=(
                *("sortie risque", "sortie", "date de radiation", "radiation", "date de résiliation", "date de fin"),
                *("dt sortie", "dt radiation", "exit", "end date", "leaving date"),
            ),
        ),
        EXIT_REASON,
        Day(
            "death_date",
            N_("Date of death"),
            N_("Instead of the reason for exit, or beside it."),
            aliases=("dt décès", "décédé le", "DDC", "DOD"),
        ),
        _GROUP,
    ),
    (),
)


def too_many_groups(place: Place) -> InputError:
    text = _("There are more than {limit} groups. Put some together, or check which column holds the group.")
    return InputError(text.format(limit=MOST_GROUPS), place)


def _age(key: str, label: str, text: str, default: Any = None) -> Integer[Any]:
    return Integer(f"mortality.{key}", label, text, default=default, minimum=0, maximum=120)


def _year(key: str, label: str) -> Year:
    return Year(f"mortality.{key}", label, N_("By default, every year observed is used."), minimum=1900, maximum=2200)


REFERENCE = Field(
    "mortality.reference",
    N_("Reference table"),
    N_("Its name in the closing's mortality table, if that holds several."),
)
GROUP = Field(
    "mortality.group", N_("Group studied"), N_("The table is made for this group. By default, for everybody.")
)
METHOD = Choice(
    "mortality.method",
    N_("Smoothing method"),
    N_("By default the logit by likelihood, or Makeham if there is no reference table."),
    options=METHODS,
)
CONFIDENCE = Rate(
    "mortality.confidence",
    N_("Confidence level"),
    N_("Of the bands and the tests."),
    default=0.95,
    minimum=0.5,
    maximum=0.999,
)
FIRST_YEAR = _year("first_year", N_("First year"))
LAST_YEAR = _year("last_year", N_("Last year"))
ESTIMATOR = Choice(
    "mortality.estimator",
    N_("Crude rates"),
    N_("Those that are smoothed."),
    default="hoem",
    options=ESTIMATORS,
)
FIRST_AGE = _age("first_age", N_("First age fitted"), N_("By default, the youngest 2.5 % of the deaths are left out."))
LAST_AGE = _age("last_age", N_("Last age fitted"), N_("By default, the oldest 2.5 % of the deaths are left out."))
SMOOTHING = Number(
    "mortality.smoothing",
    N_("Weight of smoothness (h)"),
    N_("For Whittaker-Henderson. By default, the one that gives the lowest AIC."),
    minimum=0.001,
    maximum=1e9,
)
ORDER = Integer(
    "mortality.order",
    N_("Order of differences (z)"),
    N_("For Whittaker-Henderson."),
    default=3,
    minimum=1,
    maximum=4,
)
ABATEMENT = Choice(
    "mortality.abatement",
    N_("Cox abatement"),
    N_("A population with few deaths takes the smoothed rates of a larger one, abated by Cox's coefficient."),
    default="none",
    options={
        "none": N_("No abatement"),
        "female": N_("Women from men"),
        "male": N_("Men from women"),
        "group": N_("The group from the others"),
    },
)
KANNISTO_CLOSURE = Flag(
    "mortality.kannisto_closure",
    N_("Close by Kannisto-Thatcher"),
    N_("Above the fitted ages, the table follows that law instead of the reference table."),
    default=False,
)
CONVERGENCE_AGE = _age(
    "convergence_age",
    N_("Age of convergence"),
    N_("Above the fitted ages, the gap with the reference table or the law fades until this age."),
    110,
)
EXPECTANCY_AGE = _age(
    "expectancy_age", N_("Life expectancy at age"), N_("The age at which the tables are compared."), 65
)
VALUES_ANNUITIES = Flag(
    "mortality.values_annuities",
    N_("Value the annuities with it"),
    N_("The experience table replaces the reference table in the closing's best estimate and SCR."),
    default=False,
)
INPUTS = (
    *(EXPOSURES, RISK_SETS, ACCOUNT, REFERENCE, GROUP, FIRST_YEAR, LAST_YEAR, ESTIMATOR, METHOD, FIRST_AGE, LAST_AGE),
    *(SMOOTHING, ORDER, ABATEMENT, KANNISTO_CLOSURE, CONVERGENCE_AGE, EXPECTANCY_AGE, CONFIDENCE, VALUES_ANNUITIES),
)


OBSERVED_FROM = Day(
    "observed_from",
    N_("Observed from"),
    N_("The day since which a member listing holds every death and exit. By default, its first year of deaths."),
    on_roll="dropped",
)
