"""The annuitants, their mortality tables and their settings."""

from dataclasses import replace

from app.closing.protection.inputs.tables import TABLE_HELP, TABLE_OPTIONS, TABLE_SYNONYMS, age_shifts, scale
from app.closing.reserving.inputs.tables import SEGMENTS
from app.engine.provisions.annuities import AGES
from app.language import N_
from app.model.fields import Amount, Choice, Day, Field, Flag, Integer, Number, Rate, Year
from app.model.needs import CLAIMS_TEAM, Need
from app.model.tables import SEGMENT, Declaration

_BY_SETTING = N_("By default, the closing's setting.")
_TABLE = Field("table", N_("Table"), N_("The mortality table's name, if the closing has several."), default="")
SEX = Choice(
    "sex",
    N_("Sex"),
    N_("It may be blank if the mortality table is for both sexes."),
    options={"male": N_("Man"), "female": N_("Woman")},
    synonyms={
        **dict.fromkeys(("H", "M", "1", "homme", "masculin"), "male"),
        **dict.fromkeys(("F", "2", "femme", "féminin"), "female"),
    },
    loose_names=("sexe", "genre", "gender"),
)
REFERENCE = Field(
    "reference",
    N_("Reference"),
    N_("A file number. No name is needed."),
    default="",
    aliases=("dossier", "numéro", "identifiant", "matricule"),
    loose_names=tuple(
        f"{number} {what}" for number in ("n°", "no", "numéro", "réf") for what in ("dossier", "sinistre")
    ),
)

_ANNUITANTS = (
    SEGMENT,
    REFERENCE,
    SEX,
    Day("birth_date", N_("Date of birth"), N_("The annuitant's."), required=True, aliases=("naissance", "né le")),
    Amount(
        "amount",
        N_("Yearly amount"),
        N_("At next year's level, in the closing's unit."),
        required=True,
        minimum=0,
        usual=(50, 1e6),
        aliases=("rente annuelle", "arrérage annuel", "arrérages", "rente", "montant"),
    ),
    Number("start_age", N_("Starting age"), N_("For a deferred annuity."), default=0.0, minimum=0, maximum=AGES),
    Number(
        "end_age",
        N_("Ending age"),
        N_("For a temporary annuity. Blank means for life."),
        default=float(AGES),
        minimum=0,
        maximum=AGES,
        aliases=("âge limite", "âge terme"),
    ),
    Rate("indexation", N_("Indexation"), _BY_SETTING, minimum=-0.1, maximum=0.2, usual=(0.001, 0.1)),
    Rate(
        "expense_ratio",
        N_("Expense ratio"),
        _BY_SETTING,
        minimum=0,
        maximum=0.5,
        aliases=("frais",),
        loose_names=("ratio de frais", "frais"),
    ),
    replace(SEGMENTS.column("ceded_share"), help=N_("By default, the segment's."), default=None),
    Flag(
        "revisable",
        N_("Revisable"),
        N_("A change in law or in health can raise it. By default yes for lines 33 and 34 only."),
    ),
    replace(_TABLE, help=TABLE_HELP),
    Rate(
        "reversion",
        N_("Reversion"),
        N_("The share that goes to a spouse or a child, if the annuitant dies before the ending age."),
        default=0.0,
        minimum=0,
        maximum=2,
        loose_names=("taux de réversion",),
    ),
    Day(
        "beneficiary_birth_date",
        N_("Beneficiary's date of birth"),
        N_("Of the spouse or the child who gets the reversion."),
        loose_names=tuple(
            f"{day}naissance {who}" for day in ("", "date ") for who in ("conjoint", "réversataire", "enfant")
        ),
    ),
    replace(
        SEX,
        key="beneficiary_sex",
        label=N_("Beneficiary's sex"),
        help=N_("By default the other sex."),
        loose_names=("sexe du conjoint", "sexe du réversataire", "sexe de l'enfant"),
    ),
    Number(
        "beneficiary_end_age",
        N_("Reversion ends at"),
        N_("The beneficiary's age, for an education annuity. Blank means for life."),
        default=float(AGES),
        minimum=0,
        maximum=AGES,
    ),
    Year(
        "origin", N_("Accident year"), N_("For S.16.01, if it stems from a non-life claim."), minimum=1900, maximum=2200
    ),
)

_RATES = N_("Survivors (lx) or death rates (qx). Margelle tells which from the figures.")
_MORTALITY = (
    _TABLE,
    Integer(
        "generation",
        N_("Generation"),
        N_("The year of birth, in a generational table. Blank in a period table."),
        minimum=1850,
        maximum=2200,
        aliases=("année de naissance",),
    ),
    Integer(
        "age", N_("Age"), N_("In whole years."), required=True, minimum=0, maximum=AGES - 1, aliases=("x", "âge x")
    ),
    Number("male", N_("Men"), _RATES, minimum=0, aliases=("homme", "H", "lx hommes", "qx hommes", "TH 00-02", "TGH05")),
    Number(
        "female", N_("Women"), _RATES, minimum=0, aliases=("femme", "F", "lx femmes", "qx femmes", "TF 00-02", "TGF05")
    ),
    Number("unisex", N_("Both sexes"), _RATES, minimum=0, aliases=("lx", "qx", "TD 88-90", "TV 88-90")),
)


ANNUITANTS = Declaration(
    "annuitants",
    N_("Annuitants"),
    N_("One row for each annuity. Margelle values them, and revalues them for longevity, expense and revision."),
    _ANNUITANTS,
    (),
    aliases=("rentes", "crédirentiers"),
    is_personal=True,
    need=Need("claims", CLAIMS_TEAM, ("savings", "casualty"), is_optional=True),
)
MORTALITY_TABLE = Declaration(
    "mortality_table",
    N_("Mortality table"),
    N_("Only for a table that is not built in: one row for each age, or for each generation and age."),
    _MORTALITY,
    ("table", "generation", "age"),
    aliases=(
        *("TGH05", "TGF05", "TGH 05", "TGF 05", "table hommes", "table femmes", "mortalité", "mortality"),
        *("TH 00-02", "TF 00-02", "TH00-02", "TF00-02", "TH0002", "TF0002"),
    ),
    on_roll="kept",
)

ANNUITIES_INDEXATION = Rate(
    "annuities.indexation",
    N_("Indexation of annuities"),
    N_("The yearly increase that you bear, from the second year."),
    default=0.0,
    minimum=-0.1,
    maximum=0.2,
)
ANNUITIES_EXPENSE_RATIO = Rate(
    "annuities.expense_ratio",
    N_("Expenses of annuities"),
    N_("As a share of the payments. They are not ceded."),
    default=0.0,
    minimum=0,
    maximum=0.5,
)
ANNUITIES_RUN_OFF = Choice(
    "annuities.run_off",
    N_("Run-off of annuity risks"),
    N_("In the risk margin: their charges follow the net provisions, or the annuities are shocked at every date."),
    default="provisions",
    options={"provisions": N_("With the provisions"), "revaluation": N_("By revaluation")},
)
ANNUITIES_TABLE = Choice(
    "annuities.table",
    N_("Mortality table of the annuities"),
    N_("For the rows that name none. By default the table that you imported, or else TGH and TGF 05."),
    options=TABLE_OPTIONS,
    synonyms=TABLE_SYNONYMS,
    listed="if_set",
)
ANNUITIES_SCALE = scale("annuities.mortality_scale", N_("Scale on the mortality of the annuitants"))
ANNUITIES_AGE_SHIFTS = age_shifts("annuities.age_shifts")
SETTINGS = (ANNUITIES_TABLE, ANNUITIES_SCALE, ANNUITIES_AGE_SHIFTS, ANNUITIES_INDEXATION, ANNUITIES_EXPENSE_RATIO)
INPUTS = (ANNUITANTS, MORTALITY_TABLE, *SETTINGS, ANNUITIES_RUN_OFF)
