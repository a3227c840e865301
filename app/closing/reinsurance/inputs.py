"""The table of treaties."""

from app.closing.rules.names import TREATIES
from app.language import N_
from app.model.fields import Choice, Field, Integer, Rate, positive_amount
from app.model.needs import BROKER, Need
from app.model.tables import Declaration, Proportion

PROGRAMME = Declaration(
    "reinsurance",
    N_("Reinsurance programme"),
    N_("Next year's treaties, quota shares included. They reduce the catastrophe charges."),
    (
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
            "premium", N_("Treaty premium"), N_("For the part that is placed. It prices the reinstatements."), "prime"
        ),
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
    ),
    ("name",),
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
