"""The open claims of incapacity and invalidity, and how they are valued."""

import re
from dataclasses import replace

from app.closing.protection.inputs.annuities import REFERENCE, SEX
from app.closing.protection.inputs.tables import CONTINUANCE_TABLES, scale
from app.engine.protection.continuance import LAST_END_AGE
from app.language import N_
from app.model.fields import Amount, Choice, Day, Number, Rate, Value
from app.model.needs import CLAIMS_TEAM, Need
from app.model.parsing import Cell, cell_text, fold
from app.model.tables import SEGMENT, Declaration

_STATE_WORDS = {
    "invalidity": r"inval|\b(?:inv|ipp|ipt|rentes?)\b|permanent|long term",
    "incapacity": r"incap|\b(?:inc|ijs?|itt?|arrets?)\b|journali|temporar|temporaire|sick",
}


def state_named(text: str) -> str | None:
    """The one state that these words speak of."""
    found = [state for state, words in _STATE_WORDS.items() if re.search(words, fold(text))]
    return found[0] if len(found) == 1 else None


class _State(Choice):
    """A claims system adds a category or a cause: “Invalidité 2e cat.”. A claim that waits or is closed is no state."""

    def find(self, cell: Cell) -> Value | None:
        doubtful = re.search(r"attente|pending|clos|termin|\bfin\b|repris|refus|non|suspend", fold(cell_text(cell)))
        return super().find(cell) or (None if doubtful else state_named(cell_text(cell)))


BIRTH_DATE = Day(
    "birth_date",
    N_("Date of birth"),
    N_("With its year in full."),
    aliases=("naissance", "né le", "né(e) le"),
    loose_names=("date naissance", "DDN", "DOB", "born", "date de naissance de l'assuré", "date naiss"),
)
STATE = _State(
    "state",
    N_("State"),
    N_("By default, invalidity where its date is given."),
    options={"incapacity": N_("Incapacity"), "invalidity": N_("Invalidity")},
    loose_names=("état", "statut", "status", "situation", "risque", "nature", "type", "type de prestation"),
)
_BENEFITS = ("prestation", "montant", "indemnité", "rente", "arrérage", "benefit", "amount")
PERIOD_WORDS = (
    "",
    "annuel",
    "annuelle",
    "mensuel",
    "mensuelle",
    "journalier",
    "journalière",
    "trimestriel",
    "trimestrielle",
)


def by_period(*nouns: str) -> tuple[str, ...]:
    """Headers of an amount that may be given by the day, the month, the quarter or the year."""
    english = (f"{period} {noun}" for noun in nouns for period in ("yearly", "annual", "monthly", "daily"))
    each = (f"{noun} par {period}" for noun in nouns for period in ("an", "mois", "jour"))
    return (*(f"{noun} {period}".strip() for noun in nouns for period in PERIOD_WORDS), *english, *each)


CLAIMANTS = Declaration(
    "claimants",
    N_("Claimants"),
    N_("One row for each open claim of incapacity or invalidity. No name is kept, and no row goes into a report."),
    (
        SEGMENT,
        REFERENCE,
        replace(SEX, help=N_("The BCAC tables are the same for both sexes.")),
        replace(BIRTH_DATE, required=True),
        STATE,
        Day(
            "stop_date",
            N_("Date of the stop"),
            N_("When work stopped. An invalid needs none."),
            loose_names=(
                *("date d'arrêt", "date d'arrêt de travail", "début d'arrêt", "date de début d'arrêt", "arrêt le"),
                *("date de survenance", "survenance", "date du sinistre", "date d'entrée en incapacité", "date AT"),
                *("date of disability", "sick since", "occurrence date"),
            ),
        ),
        Day(
            "invalid_since",
            N_("Invalid since"),
            N_("When invalidity began."),
            loose_names=(
                *("date d'invalidité", "début d'invalidité", "date de début d'invalidité", "invalidity date"),
                *(f"{day}{event} en invalidité" for day in ("", "date de ") for event in ("mise", "entrée", "passage")),
            ),
        ),
        Amount(
            "amount",
            N_("Yearly benefit"),
            N_("In the present state, in the closing's unit. A daily or monthly amount is converted on import."),
            required=True,
            minimum=0,
            loose_names=(*by_period(*_BENEFITS), "IJ", "montant IJ"),
        ),
        Amount(
            "invalidity_amount",
            N_("Benefit if invalid"),
            N_("The yearly benefit if invalidity follows. By default the same, and 0 if it is not covered."),
            minimum=0,
            loose_names=by_period("rente d'invalidité", "prestation invalidité", "invalidity benefit"),
        ),
        Number(
            "end_age",
            N_("Ending age"),
            N_("When benefits stop. By default 62."),
            default=62.0,
            minimum=16,
            maximum=LAST_END_AGE,
            loose_names=(
                *("âge limite", "âge terme", "âge au terme", "âge de fin", "âge de retraite", "retirement age"),
                *(f"âge de fin de {what}" for what in ("garantie", "prestation", "droits", "couverture")),
            ),
        ),
        Amount(
            "death_benefit",
            N_("Death benefit"),
            N_("The capital that stays in force while benefits are paid."),
            default=0.0,
            minimum=0,
            loose_names=(
                "capital décès",
                "capital décès maintenu",
                "capital DC",
                "capital sous risque",
                "maintien décès",
            ),
        ),
    ),
    (),
    aliases=("arrêts de travail", "arrêts en cours"),
    is_personal=True,
    need=Need("claims", CLAIMS_TEAM, ("incapacity",), instead=("cashflows", "annuitants"), first_step="best_estimate"),
    quarterly=True,
)
CLAIMANT_CHOICES = Declaration(
    "claimant_choices",
    N_("Triangle and late claims"),
    N_("For a segment that has claimants: what gives its provision if it has a triangle too, and its late claims."),
    (
        SEGMENT,
        Choice(
            "basis",
            N_("Provision from"),
            N_("So that no claim counts twice. By default the claimants."),
            options={
                "claimants": N_("The claimants, and late claims"),
                "triangle_for_incapacity": N_("The triangle for incapacity, the claimants for the rest"),
                "triangle": N_("The triangle alone"),
            },
        ),
        Number(
            "late_claims",
            N_("Late claims"),
            N_("How many stops are not yet reported. By default from the segment's triangle of counts, if any."),
            minimum=0,
            maximum=1e6,
        ),
    ),
    ("segment",),
    on_roll="kept",
    next_year=lambda table: ({key: row[key] for key in row if key != "late_claims"} for row in table.rows),
    step="best_estimate",
)

TECHNICAL_RATE = Rate(
    "technical_rate",
    N_("Technical rate"),
    N_("It discounts the statutory provisions of the claimants."),
    default=0.0,
    minimum=-0.01,
    maximum=0.06,
    aliases=("taux technique",),
    listed="if_set",
)
CLAIMANTS_INDEXATION = Rate(
    "claimants.indexation",
    N_("Indexation of benefits"),
    N_("The yearly increase that you bear, from the second year."),
    default=0.0,
    minimum=-0.1,
    maximum=0.2,
    listed="if_set",
)
SCALES = (
    scale("claimants.exit_scale", N_("Scale on exits from incapacity and invalidity")),
    scale("claimants.passage_scale", N_("Scale on passages to invalidity")),
    scale("claimants.death_scale", N_("Scale on the deaths of claimants")),
)
SETTINGS = (TECHNICAL_RATE, CLAIMANTS_INDEXATION, *SCALES)
INPUTS = (CLAIMANTS, CLAIMANT_CHOICES, CONTINUANCE_TABLES, *SETTINGS)
