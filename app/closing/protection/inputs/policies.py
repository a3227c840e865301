"""Death and funeral policies, head counts, and the simplified charges that she chooses."""

from dataclasses import replace

from app.closing.protection.inputs.annuities import REFERENCE, SEX
from app.closing.protection.inputs.claimants import BIRTH_DATE, by_period
from app.closing.protection.inputs.tables import (
    EXPERIENCE,
    TABLE_HELP,
    TABLE_OPTIONS,
    TABLE_SYNONYMS,
    age_shifts,
    scale,
)
from app.closing.rules.risks import RISKS, RiskChoice
from app.engine.capital.life_simplifications import ARTICLES
from app.engine.provisions.annuities import AGES
from app.language import N_
from app.model.fields import Amount, Choice, Field, Number, Rate
from app.model.needs import MEMBERSHIP, Need
from app.model.tables import SEGMENT, Declaration

_FOR_LIFE = N_("Blank means for life.")


def _each(*names: str) -> tuple[str, ...]:
    """Headers of an amount that may be given for one policy, or for all those of the row."""
    words = ("", "moyen", "moyenne", "unitaire", "total", "totale", "totaux")
    return (
        *(f"{name} {word}".strip() for name in names for word in words),
        *(f"{word} {name}" for name in names for word in ("average", "total")),
    )


def _amount(key: str, label: str, text: str, *names: str, required: bool = False) -> Amount:
    default = None if required else 0.0
    return Amount(key, label, text, default=default, required=required, minimum=0, loose_names=_each(*names))


def _age(key: str, label: str, text: str, *names: str) -> Number:
    return Number(key, label, text, minimum=0, maximum=AGES, loose_names=names)


POLICIES = Declaration(
    "policies",
    N_("Death and funeral policies"),
    N_("One row for each policy or model point. Amounts are for one policy. Yearly renewable cover needs no row."),
    (
        SEGMENT,
        replace(
            REFERENCE, loose_names=(*REFERENCE.loose_names, "n° contrat", "n° police", "n° adhérent", "policy number")
        ),
        replace(SEX, help=N_("If it is blank, a table by sex takes men's rates.")),
        BIRTH_DATE,
        _age(
            "age",
            N_("Age"),
            N_("At the valuation date, in place of the date of birth."),
            "âge atteint",
            "âge moyen",
            "âge actuel",
        ),
        Number(
            "count",
            N_("Policies"),
            N_("How many the row stands for. By default 1."),
            default=1.0,
            minimum=0,
            maximum=1e9,
            loose_names=(
                *("effectif", "nombre", "nb", "number", "têtes"),
                *(
                    f"{number} {what}"
                    for number in ("nombre", "nb")
                    for what in ("contrats", "assurés", "adhérents", "polices", "têtes")
                ),
            ),
        ),
        _amount(
            "sum_assured",
            N_("Sum assured"),
            N_("Paid on death."),
            *("capital", "capitaux", "capital décès", "capital garanti", "capital assuré", "capitaux assurés"),
            *("capital obsèques", "capital souscrit", "sum assured", "death benefit"),
            required=True,
        ),
        replace(
            _amount(
                "premium",
                N_("Yearly premium"),
                N_("Paid at the start of each year."),
                *by_period("cotisation", "prime", "premium"),
            ),
            expected=True,
        ),
        _age(
            "cover_end_age",
            N_("Cover ends at"),
            _FOR_LIFE,
            "âge terme",
            "âge au terme",
            "âge limite",
            "âge de fin de garantie",
        ),
        _age(
            "premium_end_age",
            N_("Premiums end at"),
            _FOR_LIFE,
            "âge de fin de cotisation",
            "âge de fin de paiement",
            "âge de fin des primes",
        ),
        replace(
            _amount("surrender_value", N_("Surrender value"), N_("Paid on a lapse."), "valeur de rachat", "rachat"),
            usual=(5, 5e6),
        ),
        Rate(
            "lapse_rate",
            N_("Lapse rate"),
            N_("The share of policies that lapse each year."),
            default=0.0,
            minimum=0,
            maximum=1,
            loose_names=("taux de rachat", "taux de chute", "taux de résiliation"),
        ),
        replace(
            _amount(
                "expense",
                N_("Yearly expense"),
                N_("For each policy in force."),
                "frais annuels",
                "coût",
                "frais par contrat",
            ),
            usual=(0.5, 1000),
        ),
        Rate(
            "expense_ratio",
            N_("Expense ratio"),
            N_("As a share of the premiums. A row that gives no expense of either kind bears the segment's ratios."),
            default=0.0,
            minimum=0,
            maximum=1,
            usual=(0.005, 1),
            loose_names=("taux de frais", "frais sur cotisations", "frais sur primes"),
        ),
        Rate(
            "indexation",
            N_("Indexation"),
            N_("Of the sum assured, the surrender value and the yearly expense, from the second year."),
            default=0.0,
            minimum=-0.1,
            maximum=0.2,
            usual=(0.001, 0.1),
            loose_names=("revalorisation", "taux de revalorisation"),
        ),
        Field("table", N_("Table"), TABLE_HELP, default="", loose_names=("table de mortalité", "mortality table")),
    ),
    (),
    aliases=("model points",),
    is_personal=True,
    need=Need("claims", MEMBERSHIP, ("death",), is_optional=True),
)
HEAD_COUNTS = Declaration(
    "head_counts",
    N_("Head counts"),
    N_("Who is covered in each segment. Health catastrophe exposures are proposed from it."),
    (
        replace(SEGMENT, loose_names=(*SEGMENT.loose_names, "garantie", "produit", "risque", "cover", "product")),
        Number(
            "members",
            N_("Members"),
            N_("Without their dependants."),
            minimum=0,
            maximum=1e9,
            loose_names=("adhérents", "nombre d'adhérents", "membres participants", "cotisants", "chefs de famille"),
        ),
        Number(
            "covered",
            N_("People covered"),
            N_("Dependants included. By default the members."),
            minimum=0,
            maximum=1e9,
            loose_names=(
                "personnes protégées",
                "nombre de personnes protégées",
                "bénéficiaires",
                "assurés",
                "effectif",
                "lives covered",
            ),
        ),
        Amount(
            "capital_at_risk",
            N_("Capital at risk"),
            N_("Of yearly renewable death cover: what would be paid if all its insured died, before reinsurance."),
            minimum=0,
            loose_names=("capitaux sous risque", "capital sous risque", "capitaux décès", "sum at risk"),
        ),
        Amount(
            "yearly_benefit",
            N_("Yearly benefit"),
            N_("Of income protection, for one insured. By default the average of the claimants."),
            minimum=0,
            loose_names=("prestation annuelle moyenne", "rente moyenne"),
        ),
        Number(
            "in_largest_building",
            N_("People in the largest building"),
            N_(
                "For workers' compensation and group income protection: in the building where most of your insured "
                "work."
            ),
            minimum=0,
            maximum=1e9,
        ),
    ),
    ("segment",),
    need=Need("business", MEMBERSHIP, ("health", "incapacity"), instead=("health_exposures",)),
)
UNPAID_CLAIMS = Declaration(
    "unpaid_claims",
    N_("Unpaid deaths"),
    N_("For a life segment that has no triangle: the claims that have occurred and are still to be paid."),
    (
        SEGMENT,
        Amount(
            "unpaid",
            N_("Still to be paid"),
            N_("Reported or not, gross and before expenses. It is paid within the year."),
            required=True,
            minimum=0,
        ),
    ),
    ("segment",),
    step="best_estimate",
)
LIFE_SIMPLIFICATIONS = Declaration(
    "life_simplifications",
    N_("Simplified charges"),
    N_("The life and health sub-modules that take the formulas of Articles 91 to 102, in place of a revaluation."),
    (
        RiskChoice(
            "risk",
            N_("Sub-module"),
            N_("Revision and mass lapse have no simplification."),
            required=True,
            options={risk: RISKS[risk][0] for risk in ARTICLES},
        ),
        Field("reason", N_("Reason"), N_("Why it is proportionate (Article 88). It appears in the exports.")),
    ),
    ("risk",),
    on_roll="kept",
    step="capital",
)

POLICIES_TABLE = Choice(
    "policies.table",
    N_("Mortality table of the policies"),
    N_("For the rows that name none."),
    default="th_tf_00_02",
    options={**TABLE_OPTIONS, EXPERIENCE: N_("The mortality study's table")},
    synonyms=TABLE_SYNONYMS,
    listed="if_set",
)
POLICIES_SCALE = scale("policies.mortality_scale", N_("Scale on the mortality of the policies"))
POLICIES_AGE_SHIFTS = age_shifts("policies.age_shifts")
SETTINGS = (POLICIES_TABLE, POLICIES_SCALE, POLICIES_AGE_SHIFTS)
INPUTS = (POLICIES, HEAD_COUNTS, UNPAID_CLAIMS, LIFE_SIMPLIFICATIONS, *SETTINGS)
