"""The treaties, their reinsurers, and the triangles of what they have paid."""

from dataclasses import replace
from functools import partial

from app.closing.rules.names import TREATIES
from app.language import N_
from app.model.fields import Choice, Day, Field, Integer, Rate, Year, positive_amount
from app.model.needs import BROKER, Need
from app.model.tables import Declaration, Proportion, TriangleKind

_KIND = Choice(
    "kind",
    N_("Kind"),
    N_("The deductible and the limit apply to each claim, to each event, or for a stop loss to the year."),
    required=True,
    aliases=("type", "nature", "forme"),
    options=TREATIES,
    synonyms={
        "QP": "quota_share",
        "EDP": "surplus",
        "excédent de pleins": "surplus",
        **dict.fromkeys(("XS par risque", "XL par risque"), "per_risk"),
        **dict.fromkeys(("XS par événement", "XL par événement", "XS cat"), "per_event"),
        "excédent de perte": "stop_loss",
    },
)
# The pricing study has no sums insured from which to price a surplus.
PRICED_KIND = replace(
    _KIND,
    options={key: label for key, label in TREATIES.items() if key != "surplus"},
    synonyms={word: key for word, key in _KIND.synonyms.items() if key != "surplus"},
)
_year = partial(Year, minimum=1900, maximum=2200)
_FIRST_YEAR_NAMES = ("exercice", "année", "year", "from", "de", "début", "année d'effet", "exercice de début")


def _rate(key: str, label: str, text: str, *aliases: str, most: float = 1) -> Rate:
    return Rate(key, label, text, minimum=0, maximum=most, aliases=aliases)


PROGRAMME = Declaration(
    "reinsurance",
    N_("Reinsurance programme"),
    N_("Every treaty, past and next year's. When its terms change, give it another row from that year."),
    (
        Field("name", N_("Treaty"), N_("One row for each treaty or layer."), required=True, aliases=("nom", "tranche")),
        _KIND,
        Field(
            "segments",
            N_("Segments"),
            N_("Those that it covers, with + between them."),
            required=True,
            loose_names=("branches", "branche", "garanties", "garantie", "périmètre", "lines", "lines of business"),
        ),
        _year(
            "first_year",
            N_("First year"),
            N_("Blank means next year. A quota share with no year and no commission reduces only the catastrophes."),
            loose_names=_FIRST_YEAR_NAMES,
        ),
        _year(
            "last_year",
            N_("Last year"),
            N_("Blank means until the treaty's next row, or else still in force."),
            loose_names=("to", "à", "fin", "exercice de fin"),
        ),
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
            N_("Of a quota share; a surplus's average cession; or the part of a layer that is placed, by default all."),
            minimum=0,
            maximum=1,
            usual=(0.01, 1),
            aliases=("part", "taux de cession", "placement"),
        ),
        positive_amount(
            "deductible", N_("Deductible"), N_("What you keep before the layer pays."), "rétention", default=0.0
        ),
        positive_amount(
            "limit",
            N_("Limit"),
            N_("The size of the layer above the deductible. Blank means unlimited."),
            blank_is_not_zero=True,
        ),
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
        positive_amount(
            "premium",
            N_("Treaty premium"),
            N_("Of one year, for the part that is placed. A quota share has one only if it covers some perils alone."),
            "prime",
        ),
        positive_amount(
            "expected_recoveries",
            N_("Expected recoveries"),
            N_("What it is expected to pay on next year's cover, undiscounted, less reinstatement premiums."),
            "charge cédée attendue",
            "prime pure",
        ),
        _rate(
            "commission",
            N_("Commission"),
            N_("Of a proportional treaty, on the ceded premium. With a sliding scale, its lowest rate."),
            "commission de réassurance",
            "taux de commission",
            "commission minimale",
        ),
        _rate(
            "highest_commission",
            N_("Highest commission"),
            N_("Of a sliding scale, which is a straight line between the next two loss ratios."),
            "commission max",
        ),
        _rate("best_loss_ratio", N_("Scale, low loss ratio"), N_("Up to it, the commission is highest."), most=5),
        _rate("worst_loss_ratio", N_("Scale, high loss ratio"), N_("From it, the commission is lowest."), most=5),
        _rate(
            "profit_commission",
            N_("Profit commission"),
            N_("Your share of the year's ceded premium less claims, commission and the reinsurer's expenses."),
            "PB",
        ),
        _rate("reinsurer_expenses", N_("Reinsurer's expenses"), N_("For the profit commission, on the premium.")),
        positive_amount(
            "aggregate_deductible",
            N_("Aggregate deductible"),
            N_("What you keep of the year's total in the layer."),
            "AAD",
            default=0.0,
        ),
        positive_amount(
            "aggregate_limit",
            N_("Aggregate limit"),
            N_("The most that the layer pays in a year, at 100 %."),
            "AAL",
            blank_is_not_zero=True,
        ),
        positive_amount(
            "ordinary_claims",
            N_("Ordinary claims"),
            N_("What a normal year already counts towards a stop loss or towards aggregate terms."),
            default=0.0,
        ),
        _rate(
            "indexation",
            N_("Index clause"),
            N_("The yearly rise of the index that an excess of loss's deductible and limit follow."),
            "clause de stabilité",
            most=0.3,
        ),
        _rate("index_margin", N_("Margin of the clause"), N_("The rise of the index that sets it off.")),
        Choice(
            "basis",
            N_("Attachment"),
            N_("Whether it covers the claims that occur in its years, or the policies that are written in them."),
            default="accident",
            options={"accident": N_("Accident year"), "underwriting": N_("Underwriting year")},
            synonyms={"survenance": "accident", "souscription": "underwriting"},
        ),
        Integer(
            "delay_months",
            N_("Delay in months"),
            N_("Between your payment of a claim and the reinsurers'."),
            default=0,
            minimum=0,
            maximum=60,
            aliases=("délai", "délai de règlement"),
        ),
        Field("code", N_("Treaty code"), N_("For the return. By default its name."), default=""),
        Day(
            "inception", N_("Inception date"), N_("For the return, if it is not 1 January."), aliases=("date d'effet",)
        ),
        Day("expiry", N_("Expiry date"), N_("For the return, if it is not 31 December.")),
    ),
    ("name", "first_year"),
    aliases=("réassurance", "traités"),
    proportions=(
        Proportion("deductible", 1 / 2000, 10),
        Proportion("limit", 1 / 2000, 100),
        Proportion("deductible", 1 / 300, 20, "limit"),
        Proportion("premium", 1 / 3000, 2, "limit"),
    ),
    need=Need("accounts", BROKER, ("reinsured",), is_optional=True),
)
TREATY_COLUMNS = PROGRAMME.by_key

PANELS = Declaration(
    "reinsurance_shares",
    N_("Reinsurers by treaty"),
    N_("Who takes what part of each treaty. The others go by the shares in the table of counterparties."),
    (
        Field("treaty", N_("Treaty"), N_("As the programme names it."), required=True),
        _year(
            "first_year",
            N_("First year"),
            N_("That of the treaty's row. Blank means every row that has no reinsurers of its own."),
            loose_names=_FIRST_YEAR_NAMES,
        ),
        Field("reinsurer", N_("Reinsurer"), N_("As the table of counterparties names it."), required=True),
        Rate(
            "share",
            N_("Share"),
            N_("Of the part that is placed. A treaty's shares add up to 100 %."),
            required=True,
            minimum=0,
            maximum=1,
            aliases=("part", "quote-part", "participation"),
        ),
    ),
    ("treaty", "first_year", "reinsurer"),
    aliases=("réassureurs par traité",),
    step="best_estimate",
    on_roll="kept",
)
CEDED = TriangleKind("ceded", N_("Ceded payments"))
INPUTS = (PROGRAMME, PANELS, CEDED)
