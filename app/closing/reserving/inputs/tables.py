"""The reserving choices that go by origin, by step or by year. Each table is also a file for `margelle reserve`."""

from dataclasses import replace
from functools import partial
from typing import Any

from app.closing.reserving.inputs.choices import (
    BASES,
    CHOICES,
    MODELS,
    OWN_CHOICES,
    Factor,
    read_exclusions,
    write_exclusions,
)
from app.closing.undertaking.boundaries import SEGMENT_BOUNDARIES
from app.closing.undertaking.lines import LINE_OF_BUSINESS
from app.files.claims import CLAIMS_KINDS
from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import Amount, Choice, Field, Flag, Integer, Number, Rate, Value, Year
from app.model.needs import ACTUARY, CLAIMS_TEAM, Need
from app.model.parsing import Cell, cell_text
from app.model.tables import SEGMENT, Declaration, TriangleKind, changed


class Subject(Field):
    """A reserving choice, by its key or its label, or a link ratio."""

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        text = cell_text(cell)
        if named := [field.key for field in CHOICES.values() if field.is_named(text)]:
            return named[0]
        if ":" not in text:
            message = _("“{text}” is not known here. Expected: {expected}.")
            raise InputError(message.format(text=text[:60], expected=self.expects()))
        return write_exclusions(read_exclusions(text))

    def show(self, value: Any) -> str:
        return _(CHOICES[value].label) if value in CHOICES else str(value)

    def expects(self) -> str:
        return _("a reserving choice such as model or tail, or a link ratio such as 2023:1")


_ORIGIN = Field(
    "origin",
    N_("Origin"),
    N_("As the triangle labels it."),
    required=True,
    aliases=("accident year", "year", "année", "exercice", "année de survenance", "survenance"),
    loose_names=("month", "mois", "mois de soins", "année de soins", "exercice de soins", "trimestre"),
)
_YEAR = Year(
    "year", N_("Year"), N_("The calendar year."), required=True, minimum=0, maximum=2200, aliases=("exercice",)
)
_REASON = Field("reason", N_("Reason"), N_("Why. It appears in the exports."), aliases=("comment", "commentaire"))
_BASIS = Choice("basis", N_("Triangle"), N_("Paid or incurred claims. Blank is the modelled triangle."), options=BASES)
PICKS = {
    "all": N_("All ratios"),
    "last_3": N_("Last 3"),
    "last_4": N_("Last 4"),
    "last_5": N_("Last 5"),
    "last_6": N_("Last 6"),
    "last_8": N_("Last 8"),
    "last_12": N_("Last 12"),
    "trimmed": N_("Without high and low"),
    "curve": N_("Fitted curve"),
}

_choices = partial(Declaration, step="reserving", shared_with_studies=True)

EXPOSURE_BY_ORIGIN = _choices(
    "exposure",
    N_("Exposure by origin"),
    N_("Earned premiums or prior ultimates, for Bornhuetter-Ferguson, Benktander and Cape Cod."),
    (
        SEGMENT,
        _ORIGIN,
        Amount(
            "premium",
            N_("Premium or prior ultimate"),
            N_("Of the whole origin, on the same basis as the triangle."),
            required=True,
            aliases=(
                *("exposure", "prior_ultimate", "prior", "premiums", "earned premium", "exposition", "prime"),
                *("primes", "primes acquises", "cotisations", "cotisations acquises", "ultime a priori"),
            ),
        ),
        Rate(
            "loss_ratio",
            N_("Prior loss ratio"),
            N_("Of this origin. Blank takes the segment's."),
            minimum=0,
            maximum=5,
            aliases=("S/P", "S/C"),
        ),
    ),
    ("segment", "origin"),
)
SELECTIONS = _choices(
    "selections",
    N_("Selections by origin"),
    N_("Another model for an origin, a blend of several (one row each), or an ultimate of your own."),
    (
        SEGMENT,
        _ORIGIN,
        Choice("model", N_("Model"), N_("The model that takes a share of this origin."), options=MODELS),
        Rate(
            "weight",
            N_("Weight"),
            N_("Its share; blank is all. What the weights leave goes to the segment's model."),
            minimum=0,
            maximum=1,
        ),
        Amount(
            "ultimate", N_("Ultimate"), N_("Replaces that of every model. Give its reason."), blank_is_not_zero=True
        ),
        _REASON,
        _BASIS,
    ),
    ("segment", "origin", "basis", "model"),
)
TYPED_FACTORS = _choices(
    "factors",
    N_("Typed factors and priors"),
    N_("A factor that replaces the average of a step, or a prior for the Bayesian chain ladder."),
    (
        SEGMENT,
        Integer("step", N_("Step"), N_("1 is from the first column to the second."), required=True, minimum=1),
        Factor("factor", N_("Factor"), N_("Replaces the average of the link ratios."), minimum=0.01, maximum=1000),
        Factor(
            "prior_factor",
            N_("Prior factor"),
            N_("The exponential of the prior mean of the log link ratio."),
            minimum=0.01,
            maximum=1000,
        ),
        Factor(
            "prior_error",
            N_("Prior error"),
            N_("The standard deviation of that prior mean: 0.02 is about 2 % of the factor."),
            minimum=1e-9,
            maximum=100,
        ),
        _REASON,
        _BASIS,
        Choice("pick", N_("Average of the step"), N_("Gives the factor, unless one is typed."), options=PICKS),
    ),
    ("segment", "basis", "step"),
    on_roll="kept",
)
TRIANGLE_CHOICES = _choices(
    "triangle_choices",
    N_("Choices by triangle"),
    N_("The choices of the triangle that is not modelled. Those of the modelled one are in the table of segments."),
    (
        SEGMENT,
        replace(_BASIS, help=N_("Paid or incurred claims."), required=True),
        *map(CHOICES.__getitem__, OWN_CHOICES),
    ),
    ("segment", "basis"),
    on_roll="kept",
)
MEMBERS = _choices(
    "members",
    N_("Members by origin"),
    N_("The average number of people covered in each origin, or in each year, for the cost per member."),
    (
        SEGMENT,
        _ORIGIN,
        Number(
            "members",
            N_("Members"),
            N_("People covered, counted the same way in every row."),
            required=True,
            minimum=0,
            aliases=("effectif", "effectifs", "adhérents", "personnes protégées", "bénéficiaires", "lives"),
        ),
    ),
    ("segment", "origin"),
)
INFLATION_INDEX = _choices(
    "inflation",
    N_("Inflation index"),
    N_("The level of claims costs in each past year of the triangle, and in future years if you wish."),
    (
        SEGMENT,
        _YEAR,
        Number("index", N_("Index"), N_("A level, on any base."), required=True, minimum=1e-3, maximum=1e6),
    ),
    ("segment", "year"),
)
VOLATILITY_DATA = _choices(
    "experience",
    N_("Volatility data"),
    N_("For your own volatilities (Annex XVII): consecutive years, with expenses and without catastrophes."),
    (
        SEGMENT,
        _YEAR,
        Amount("premium", N_("Earned premium"), N_("Of the year, gross of reinsurance.")),
        Amount("losses", N_("First-year losses"), N_("The year's claims at its end: payments plus best estimate.")),
        Amount("opening", N_("Opening provision"), N_("The net best estimate of claims at the year's start.")),
        Amount("run_off", N_("A year later"), N_("For the same claims: the year's payments plus best estimate.")),
    ),
    ("segment", "year"),
)
COMMENTS = _choices(
    "comments",
    N_("Comments on choices"),
    N_("Why you made a choice or struck out a ratio. Comments appear in the exports."),
    (
        SEGMENT,
        Subject("choice", N_("Choice"), N_("A reserving choice, or a link ratio as origin:step."), required=True),
        Field("comment", N_("Comment"), N_("Why. It appears in the exports."), required=True),
        _BASIS,
    ),
    ("segment", "basis", "choice"),
    on_roll="kept",
)
BOOKED_RESERVES = _choices(
    "booked_reserves",
    N_("Booked reserves"),
    N_("The claims reserve of the accounts (PSAP), to set beside the estimate. It moves no other figure."),
    (
        SEGMENT,
        replace(_ORIGIN, help=N_("An origin or its year. Blank is the whole segment."), required=False),
        Amount(
            "booked",
            N_("Booked reserve"),
            N_("Case reserves and IBNR, gross, without handling expenses."),
            aliases=("PSAP", "PSAP comptable", "PSAP sociale"),
            blank_is_not_zero=True,
        ),
        Amount(
            "booked_before",
            N_("Booked before"),
            N_("The same at the previous closing, or a year ago."),
            aliases=("PSAP N-1",),
            blank_is_not_zero=True,
        ),
    ),
    ("segment", "origin"),
    on_roll="kept",
    months_later=lambda table, roll: (
        changed(row, {"booked": None, "booked_before": row[key]})
        for row in table.rows
        if (key := "booked" if roll.ends_year else "booked_before") in row
    ),
)
REPRICING = _choices(
    "repricing",
    N_("Costs and rates next year"),
    N_("With this year's loss ratio, they give next year's, which a button puts in the table of premiums."),
    (
        SEGMENT,
        Rate("cost_drift", N_("Drift in costs"), N_("Of one member's benefits, in a year."), minimum=-0.5, maximum=0.9),
        Rate(
            "rate_increase",
            N_("Rise in contribution rates"),
            N_("Of one member's contribution."),
            minimum=-0.5,
            maximum=0.9,
        ),
    ),
    ("segment",),
    on_roll="kept",
    next_year=lambda _table: (),
)
RESERVING_TABLES = (
    *(EXPOSURE_BY_ORIGIN, SELECTIONS, TYPED_FACTORS, TRIANGLE_CHOICES, MEMBERS, INFLATION_INDEX, VOLATILITY_DATA),
    *(COMMENTS, BOOKED_RESERVES, REPRICING),
)


def subject_name(subject: str) -> str:
    """What a comment is about."""
    topic, _dot, name = subject.partition(".")
    if topic in ("step", "origin"):
        return _("Step {step}").format(step=name) if topic == "step" else _("Origin {origin}").format(origin=name)
    return _(CHOICES[subject].label) if subject in CHOICES else _("Link ratio {cell}").format(cell=subject)


def is_about_a_triangle(subject: str) -> bool:
    """Paid and incurred claims each have their own comment on it."""
    return subject in OWN_CHOICES or ":" in subject


def for_one_triangle(declaration: Declaration) -> Declaration:
    """The same table in a file of its own, which need not name a segment."""
    return replace(declaration, columns=(replace(SEGMENT, loose_names=(), required=False), *declaration.columns[1:]))


_SEGMENTS = (
    SEGMENT,
    LINE_OF_BUSINESS,
    Rate(
        "ceded_share",
        N_("Ceded share"),
        N_("The reinsurers' share of claims and premiums, in the years that no proportional treaty covers."),
        default=0.0,
        minimum=0,
        maximum=1,
        usual=(0.01, 1),
        loose_names=("part cédée", "quote-part", "quote-part cédée", "cession", "quota share", "cession rate"),
    ),
    Rate(
        "commission",
        N_("Reinsurance commission"),
        N_("On the premium that the ceded share gives away."),
        default=0.0,
        minimum=0,
        maximum=1,
        loose_names=("commission de cession",),
    ),
    Rate(
        "claims_expense_ratio",
        N_("Claims expense ratio"),
        N_("Claims handling expenses, as a share of payments. They are not ceded."),
        default=0.0,
        minimum=0,
        maximum=0.9,
        usual=(0.002, 0.5),
        loose_names=(
            "frais de gestion des sinistres",
            "taux de frais de gestion des sinistres",
            "FGS",
            "ULAE",
            "frais de gestion des prestations",
            "taux de frais de gestion des prestations",
        ),
    ),
    Flag(
        "excess_of_loss",
        N_("Excess of loss"),
        N_(
            "Non-proportional cover is in place. From 2027 the reduced premium factor requires it. "
            "Blank follows the programme's dated covers per risk."
        ),
        default=False,
        loose_names=("XS", "XL", "excédent de sinistres"),
    ),
    Choice(
        "activity",
        N_("Activity"),
        N_("For a composite. By default lines 30 to 32 and 36 are life, and annuities stay with non-life."),
        options={"non_life": N_("Non-life"), "life": N_("Life")},
    ),
    *SEGMENT_BOUNDARIES,
    *CHOICES.values(),
)


SEGMENTS = Declaration(
    "segments",
    N_("Segments"),
    N_("One row for each homogeneous group of risks, with its reinsurance and its reserving choices."),
    _SEGMENTS,
    ("segment",),
    on_roll="kept",
    shared_with_studies=True,
    need=Need("business", ACTUARY, can_be_waived=False, first_step="reserving"),
)

PAID = TriangleKind(
    "paid",
    CLAIMS_KINDS["paid"],
    need=Need(
        "claims",
        CLAIMS_TEAM,
        ("health", "incapacity", "casualty"),
        instead=("cashflows", "claimants"),
        first_step="reserving",
    ),
)
INCURRED = TriangleKind("incurred", CLAIMS_KINDS["incurred"])
RECOVERIES = TriangleKind("recoveries", N_("Recoveries collected"))
COUNTS = TriangleKind(
    "counts",
    N_("Number of claims reported"),
    N_("By origin and by period of reporting. It gives average costs, and the late claims of a segment's claimants."),
    step="data",
)
SETTLED = TriangleKind(
    "settled",
    N_("Number of claims settled"),
    N_("By origin and by period of closure. With those reported, it gives settlement rates and average case reserves."),
    step="data",
)
COUNT_KINDS = (COUNTS.name, SETTLED.name)
# They share their segment's origins, periods and form.
OCCURRENCE_KINDS = (PAID.name, INCURRED.name, RECOVERIES.name, *COUNT_KINDS)
INPUTS = (SEGMENTS, *RESERVING_TABLES, PAID, INCURRED, RECOVERIES, COUNTS, SETTLED)
