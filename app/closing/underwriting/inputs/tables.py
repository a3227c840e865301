"""The exposures to catastrophes, the regions, and the life shocks that are entered."""

from dataclasses import replace

from app.closing.rules.names import EXPOSURES, NATURAL_PERILS, PERIL_SYNONYMS, SHOCKS
from app.language import N_
from app.model.fields import Amount, Choice, Field, Integer, Number, positive_amount
from app.model.needs import ACTUARY, MEMBERSHIP, UNDERWRITERS, Need
from app.model.tables import SEGMENT, Declaration, Proportion

_REGION = Integer(
    "region",
    N_("Region"),
    N_("Its number in Annex III, from 1 to 18. Mainland France is in region 2."),
    minimum=1,
    maximum=18,
)

_PER_PERSON = N_("The average benefit per insured person, in the closing's unit.")
_PER_PATIENT = N_("What a patient who gets this care costs you in a pandemic, in the closing's unit.")
_HEALTH = (
    SEGMENT,
    Field("country", N_("Country"), N_("Its two-letter code. By default FR."), default="FR"),
    Number(
        "people",
        N_("Insured people"),
        N_("Dependants included. Enter 0 for a segment that no scenario strikes."),
        required=True,
        minimum=0,
        maximum=1e9,
        aliases=("assurés", "bénéficiaires", "personnes protégées", "effectif"),
    ),
    positive_amount("death", N_("Accidental death"), _PER_PERSON, "décès", usual=(50, 1e6)),
    positive_amount("permanent_disability", N_("Permanent disability"), _PER_PERSON, "invalidité", usual=(50, 3e6)),
    positive_amount(
        "ten_year_disability", N_("Ten-year disability"), N_("The same, for the 2015 rules only."), usual=(50, 3e6)
    ),
    positive_amount(
        "twelve_month_disability", N_("Twelve-month disability"), _PER_PERSON, "incapacité", usual=(20, 3e5)
    ),
    positive_amount("medical_treatment", N_("Medical treatment"), _PER_PERSON, "frais de soins", usual=(10, 1e5)),
    Number(
        "in_largest_building",
        N_("People in the largest building"),
        N_("For workers' compensation and group income protection: in the building where most of your insured work."),
        minimum=0,
        maximum=1e9,
    ),
    positive_amount("hospital", N_("Hospital stay"), _PER_PATIENT, usual=(10, 5e4)),
    positive_amount("consultation", N_("Consultation"), _PER_PATIENT, usual=(1, 1000)),
    positive_amount("no_formal_care", N_("No formal care"), _PER_PATIENT, usual=(0, 1000)),
    positive_amount(
        "pandemic_disability",
        N_("Disability by disease"),
        N_("The benefit if an infection disables for life. By default as for disability, or 0 on a medical line."),
        usual=(50, 3e6),
    ),
)

SUMS_INSURED = Declaration(
    "sums_insured",
    N_("Sums insured"),
    N_("Property and vehicles by location, for natural catastrophes. Rows of the same location add up."),
    (
        SEGMENT,
        Field(
            "location",
            N_("Location"),
            N_("A French postcode or département, or the two-letter code of another country."),
            default="",
            aliases=("postcode", "code postal", "CP", "département", "dept", "dépt", "zone", "code INSEE", "pays"),
        ),
        positive_amount(
            "sum_insured",
            N_("Sum insured"),
            N_("Of property, or of vehicles insured for damage, before reinsurance."),
            *("sommes assurées", "capitaux assurés", "capital assuré", "capitaux", "valeur assurée"),
            default=0.0,
            expected=True,
            seldom_blank=True,
        ),
        positive_amount(
            "residential",
            N_("Residential buildings"),
            N_("The part of a fire line's sum insured that subsidence strikes. By default all of it."),
            "dont habitations",
        ),
        Choice(
            "peril",
            N_("Peril"),
            N_("If given, the row counts for this peril only."),
            options=NATURAL_PERILS,
            synonyms=PERIL_SYNONYMS,
        ),
        positive_amount(
            "loss",
            N_("Entered loss"),
            N_("A specified gross loss computed elsewhere, for the row's peril. It replaces the row's sum insured."),
            blank_is_not_zero=True,
        ),
    ),
    (),
    aliases=("capitaux assurés",),
    proportions=(
        Proportion("sum_insured", 3, 20_000),
        Proportion("residential", 1 / 50, 1, "sum_insured"),
    ),
    need=Need("business", UNDERWRITERS, ("casualty",)),
)
CATASTROPHE_EXPOSURES = Declaration(
    "catastrophe_exposures",
    N_("Catastrophe exposures"),
    N_("Vehicles, fire concentrations, liability premiums and the other exposures that have no zone."),
    (
        SEGMENT,
        Choice(
            "kind",
            N_("Kind"),
            N_("Choose “No exposure” for a segment that no scenario strikes, such as household liability."),
            required=True,
            aliases=("type", "nature", "scénario"),
            options={kind: label for kind, (label, _lines) in EXPOSURES.items()},
            synonyms={"véhicules": "vehicles", "incendie": "fire", "aucune": "none", "néant": "none"},
        ),
        Field("name", N_("Name"), N_("Rows of one kind with the same name are a single risk."), default=""),
        positive_amount(
            "amount",
            N_("Amount"),
            N_(
                "The sum insured of the buildings within 200 m, or of a vessel, platform, aircraft or buyer. "
                "For other kinds, next year's gross premiums: by default the segment's."
            ),
        ),
        Integer(
            "number",
            N_("Count"),
            N_("Of vehicles insured for liability, or of the separate risks in a fire concentration."),
            default=0,
            minimum=0,
            maximum=1e9,
            aliases=("nombre", "nombre de véhicules"),
        ),
        positive_amount(
            "limit",
            N_("Policy limit"),
            N_("For vehicles and liability. Blank means unlimited. Multiply a motor limit per victim by ten."),
            "plafond",
            blank_is_not_zero=True,
        ),
        _REGION,
    ),
    (),
    proportions=(Proportion("amount", 1 / 100, 500), Proportion("number", 0, 1 / 10)),
    need=Need("business", UNDERWRITERS, ("casualty",)),
)
HEALTH_EXPOSURES = Declaration(
    "health_exposures",
    N_("Health exposures"),
    N_("Insured people and their average benefits, for health catastrophes. One row for each kind of cover."),
    _HEALTH,
    (),
    proportions=(Proportion("people", 1 / 20_000, 1 / 2),),
    need=Need("business", MEMBERSHIP, ("health", "incapacity"), is_optional=True, instead=("head_counts",)),
)
REGIONS_TABLE = Declaration(
    "regions",
    N_("Regions"),
    N_("Only for business in several regions of the world: it earns geographical diversification."),
    (
        SEGMENT,
        replace(_REGION, required=True),
        positive_amount(
            "premiums", N_("Premiums"), N_("They divide the segment's premium volume between its regions."), default=0.0
        ),
        positive_amount(
            "provisions", N_("Claims provisions"), N_("They divide its reserve volume. By default like the premiums.")
        ),
    ),
    ("segment", "region"),
)

LIFE_SHOCKS = Declaration(
    "life_shocks",
    N_("Shocked best estimates"),
    N_("For life and similar health segments that are valued elsewhere."),
    (
        SEGMENT,
        Choice("shock", N_("Shock"), N_("The scenario of the standard formula."), required=True, options=SHOCKS),
        Amount(
            "before",
            N_("Gross before"),
            N_("The best estimate in the same model. By default the closing's."),
            blank_is_not_zero=True,
        ),
        Amount("after", N_("Gross after"), N_("The best estimate after the shock."), required=True),
        Amount(
            "ceded_change",
            N_("Change in recoverables"),
            N_("What the shock adds to them. By default the segment's ceded share of the gross change."),
            blank_is_not_zero=True,
        ),
    ),
    ("segment", "shock"),
    need=Need("claims", ACTUARY, ("savings",), is_optional=True),
)
INPUTS = (SUMS_INSURED, CATASTROPHE_EXPOSURES, HEALTH_EXPOSURES, REGIONS_TABLE, LIFE_SHOCKS)
