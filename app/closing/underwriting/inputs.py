"""The input tables of catastrophe risk, of the reinsurance programme and of geographical diversification."""

from dataclasses import replace

from app.closing.rules.names import EXPOSURES, NATURAL_PERILS, PERIL_SYNONYMS, TREATIES
from app.language import N_
from app.model.fields import Amount, Choice, Field, Integer, Number, Rate
from app.model.tables import SEGMENT, Declaration

_REGION = Integer(
    "region",
    N_("Region"),
    N_("Its number in Annex III, from 1 to 18. Mainland France is in region 2."),
    minimum=1,
    maximum=18,
)


def _amount(key: str, label: str, text: str, *aliases: str, default: float | None = None) -> Amount:
    return Amount(key, label, text, default=default, minimum=0, aliases=aliases)


_SUMS_INSURED = (
    SEGMENT,
    Field(
        "location",
        N_("Location"),
        N_("A French postcode or département, or the two-letter code of another country."),
        default="",
        aliases=("postcode", "code postal", "CP", "département", "dept", "dépt", "zone", "code INSEE", "pays"),
    ),
    _amount(
        "sum_insured",
        N_("Sum insured"),
        N_("Of property, or of vehicles insured for damage, before reinsurance."),
        *("sommes assurées", "capitaux assurés", "capital assuré", "capitaux", "valeur assurée"),
        default=0.0,
    ),
    _amount(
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
    _amount(
        "loss",
        N_("Entered loss"),
        N_("A specified gross loss computed elsewhere, for the row's peril. It replaces the row's sum insured."),
    ),
)

_EXPOSURES = (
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
    _amount(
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
    _amount(
        "limit",
        N_("Policy limit"),
        N_("For vehicles and liability. Blank means unlimited. Multiply a motor limit per victim by ten."),
        "plafond",
    ),
    _REGION,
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
    _amount("death", N_("Accidental death"), _PER_PERSON, "décès"),
    _amount("permanent_disability", N_("Permanent disability"), _PER_PERSON, "invalidité"),
    _amount("ten_year_disability", N_("Ten-year disability"), N_("The same, for the 2015 rules only.")),
    _amount("twelve_month_disability", N_("Twelve-month disability"), _PER_PERSON, "incapacité"),
    _amount("medical_treatment", N_("Medical treatment"), _PER_PERSON, "frais de soins"),
    Number(
        "in_largest_building",
        N_("People in the largest building"),
        N_("For workers' compensation and group income protection: in the building where most of your insured work."),
        minimum=0,
        maximum=1e9,
    ),
    _amount("hospital", N_("Hospital stay"), _PER_PATIENT),
    _amount("consultation", N_("Consultation"), _PER_PATIENT),
    _amount("no_formal_care", N_("No formal care"), _PER_PATIENT),
    _amount(
        "pandemic_disability",
        N_("Disability by disease"),
        N_("The average benefit if an infection disables for life. By default that of permanent disability."),
    ),
)

_REINSURANCE = (
    Field("name", N_("Treaty"), N_("One row for each treaty or layer."), required=True, aliases=("nom", "tranche")),
    Choice(
        "kind",
        N_("Kind"),
        N_("The deductible and the limit apply to each claim, to each event, or for a stop loss to the year."),
        required=True,
        aliases=("type", "nature", "forme"),
        options=TREATIES,
        synonyms={
            "QP": "quota_share",
            **dict.fromkeys(("XS par risque", "XL par risque"), "per_risk"),
            **dict.fromkeys(("XS par événement", "XL par événement", "XS cat"), "per_event"),
            "excédent de perte": "stop_loss",
        },
    ),
    Field("segments", N_("Segments"), N_("Those that it covers, with + between them."), required=True),
    Field("perils", N_("Perils"), N_("Those that it covers, with + between them. Blank means all."), default=""),
    Integer(
        "order",
        N_("Inuring order"),
        N_("It pays on what lower orders leave. By default quota share 1, per risk 2, per event 3, stop loss 4."),
        minimum=1,
        maximum=99,
        aliases=("ordre", "rang"),
    ),
    Rate(
        "share",
        N_("Ceded share"),
        N_("Of a quota share, or the part of a layer that is placed: by default all of it."),
        minimum=0,
        maximum=1,
        aliases=("part", "taux de cession", "placement"),
    ),
    _amount("deductible", N_("Deductible"), N_("What you keep before the layer pays."), "rétention", default=0.0),
    _amount("limit", N_("Limit"), N_("The size of the layer above the deductible. Blank means unlimited.")),
    Integer(
        "reinstatements",
        N_("Reinstatements"),
        N_("How many times a year the limit is restored. Blank means without end."),
        minimum=0,
        maximum=99,
    ),
    Rate(
        "reinstatement_rate",
        N_("Reinstatement rate"),
        N_("The price of one, as a share of the premium. By default 100 % if their number is given, else free."),
        minimum=0,
        maximum=5,
    ),
    _amount("premium", N_("Treaty premium"), N_("For the part that is placed. It prices the reinstatements."), "prime"),
    _amount(
        "aggregate_deductible",
        N_("Aggregate deductible"),
        N_("What you keep of the year's total in the layer."),
        "AAD",
        default=0.0,
    ),
    _amount("aggregate_limit", N_("Aggregate limit"), N_("The most that the layer pays in a year, at 100 %."), "AAL"),
    _amount(
        "ordinary_claims",
        N_("Ordinary claims"),
        N_("What a normal year already counts towards a stop loss or towards aggregate terms."),
        default=0.0,
    ),
)

_REGIONS = (
    SEGMENT,
    replace(_REGION, required=True),
    _amount(
        "premiums", N_("Premiums"), N_("They divide the segment's premium volume between its regions."), default=0.0
    ),
    _amount("provisions", N_("Claims provisions"), N_("They divide its reserve volume. By default like the premiums.")),
)

TREATY_COLUMNS = {column.key: column for column in _REINSURANCE}

DECLARATIONS = (
    Declaration(
        "sums_insured",
        N_("Sums insured"),
        N_("Property and vehicles by location, for natural catastrophes. Rows of the same location add up."),
        _SUMS_INSURED,
        (),
        aliases=("capitaux assurés",),
    ),
    Declaration(
        "catastrophe_exposures",
        N_("Catastrophe exposures"),
        N_("Vehicles, fire concentrations, liability premiums and the other exposures that have no zone."),
        _EXPOSURES,
        (),
    ),
    Declaration(
        "health_exposures",
        N_("Health exposures"),
        N_("Insured people and their average benefits, for health catastrophes. One row for each kind of cover."),
        _HEALTH,
        (),
    ),
    Declaration(
        "reinsurance",
        N_("Reinsurance programme"),
        N_("Next year's treaties, quota shares included. They reduce the catastrophe charges."),
        _REINSURANCE,
        ("name",),
        aliases=("réassurance", "traités"),
    ),
    Declaration(
        "regions",
        N_("Regions"),
        N_("Only for business in several regions of the world: it earns geographical diversification."),
        _REGIONS,
        ("segment", "region"),
    ),
)
