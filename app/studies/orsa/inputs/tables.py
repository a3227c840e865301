"""The tables of the ORSA, and the shocks that they may name."""

from dataclasses import replace

from app.closing.rules.risks import RISKS, RiskChoice
from app.language import N_
from app.model.fields import Amount, Choice, Field, Integer, Rate, Year, positive_amount
from app.model.tables import SEGMENT, Declaration

TITLE = N_("ORSA")
CENTRAL = N_("Central")

SHOCKS = {
    "claims": N_("Claims drift"),
    "reserves": N_("Reserve shortfall"),
    "inflation": N_("Inflation"),
    "rates": N_("Interest rates"),
    "spreads": N_("Wider spreads"),
    "equities": N_("Fall in equities"),
    "property": N_("Fall in property"),
    "catastrophe": N_("Catastrophe"),
    "reinsurer": N_("Default of a reinsurer"),
    "members": N_("Lost members"),
}
SIZES = {
    "claims": N_("Points added to the planned loss ratio. They last, and do not build up."),
    "reserves": N_("The rise in the claims outstanding, non-life and health."),
    "inflation": N_("Points of inflation above the plan, every year. Premiums catch up a year late."),
    "rates": N_("The parallel shift of the curve, in points."),
    "spreads": N_("Points added to the spread of the bonds that bear spread risk."),
    "equities": N_("The fall of all that bears equity risk."),
    "property": N_("The fall of all that bears property risk."),
    "catastrophe": N_("The share of the standard formula's scenario that costs most after reinsurance."),
    "reinsurer": N_("The share that is lost of what the largest reinsurer owes."),
    "members": N_("The share of the planned premiums that is lost. It lasts, and does not build up."),
}
BOUNDS = {
    "claims": (-0.5, 1.0),
    "reserves": (-0.9, 4.0),
    "inflation": (-0.1, 0.5),
    "rates": (-0.05, 0.1),
    "spreads": (-0.02, 0.2),
    "equities": (-1.0, 1.0),
    "property": (-1.0, 1.0),
    "catastrophe": (0.0, 20.0),
    "reinsurer": (0.0, 1.0),
    "members": (-1.0, 0.9),
}
# Each with its shock, its direction and its usual size. The sizes are ours, and no law's.
READY_MADE = {
    "claims": ("claims", 1, 0.03),
    "reserves": ("reserves", 1, 0.15),
    "inflation": ("inflation", 1, 0.02),
    "rates_up": ("rates", 1, 0.02),
    "rates_down": ("rates", -1, 0.01),
    "spreads": ("spreads", 1, 0.015),
    "equities": ("equities", 1, 0.4),
    "property": ("property", 1, 0.25),
    "catastrophe": ("catastrophe", 1, 1.0),
    "reinsurer": ("reinsurer", 1, 0.5),
    "members": ("members", 1, 0.2),
}
STRESS_TITLES = {key: SHOCKS[kind] for key, (kind, _way, _size) in READY_MADE.items()}
STRESS_TITLES |= {"rates_up": N_("Rise in rates"), "rates_down": N_("Fall in rates")}

_SEGMENT = replace(SEGMENT, loose_names=())
_PREMIUM_KINDS = ("", " acquises", " brutes", " acquises brutes", " HT")
_PREMIUMS = [word + kind for word in ("primes", "cotisations") for kind in _PREMIUM_KINDS]
_YEAR = Year(
    "year",
    N_("Year"),
    N_("The calendar year in which the year of the plan ends."),
    required=True,
    minimum=1900,
    maximum=2200,
    aliases=("exercice",),
)


def _share(
    key: str, label: str, text: str, aliases: tuple[str, ...] = (), *, most: float = 1.0, least: float = 0.0
) -> Rate:
    return Rate(key, label, text, minimum=least, maximum=most, aliases=aliases)


def _yield(name: str, label: str) -> Rate:
    text = N_("Income and growth together. By default the risk-free rate.")
    return _share(f"{name}_return", label, text, least=-0.5, most=0.5)


PLAN = Declaration(
    "orsa_plan",
    N_("Business plan"),
    N_(
        "One row for each segment and year in which something changes. A blank keeps the value of the year before, "
        "and the first year starts from the closing's."
    ),
    (
        replace(_SEGMENT, aliases=(*SEGMENT.aliases, "branche", "garantie", "activité", "ligne d'activité", "produit")),
        _YEAR,
        Amount(
            "premiums",
            N_("Planned premiums"),
            N_("Gross, earned in that year. They replace the growth."),
            blank_is_not_zero=True,
            minimum=0,
            aliases=(*_PREMIUMS, "chiffre d'affaires", "CA", "earned premiums", "gross premiums"),
        ),
        _share(
            "growth",
            N_("Growth"),
            N_("Of the premiums, over the year before."),
            ("évolution", "taux de croissance", "croissance des cotisations", "évolution des cotisations"),
            most=3,
            least=-1,
        ),
        _share(
            "loss_ratio",
            N_("Loss ratio"),
            N_("Gross ultimate claims over earned premiums, before the expenses of handling them."),
            ("S/P", "S/C", "P/C", "ratio S/P", "ratio S/C", "ratio P/C", "sinistralité"),
            most=5,
        ),
        _share(
            "expense_ratio",
            N_("Expense ratio"),
            N_("Acquisition and administration, over earned premiums."),
            ("frais", "frais de gestion", "frais généraux", "ratio de frais", "expenses"),
            most=2,
        ),
        _share(
            "ceded_share",
            N_("Ceded share"),
            N_("The quota share of that year. Earlier claims keep their own."),
            ("cession", "taux de cession", "quote-part"),
        ),
        _share("commission", N_("Reinsurance commission"), N_("Over the ceded premiums. By default the programme's.")),
        _share(
            "excess_cost",
            N_("Cost of excess cover"),
            N_("Layers' premiums, less a normal year's recoveries, over earned premiums. By default the programme's."),
            ("coût XS",),
        ),
    ),
    ("segment", "year"),
    aliases=("plan d'affaires", "plan d'activité"),
)

MIX = ("equities", "property", "cash")
_AT_THE_END = N_("At the end of the year. By default today's.")
FINANCE = Declaration(
    "orsa_finance",
    N_("Financial plan"),
    N_(
        "One row for each year in which something changes. A blank keeps the value of the year before, capital "
        "aside. Bonds take the share that the other classes leave."
    ),
    (
        _YEAR,
        _share("equities", N_("Share of equities"), _AT_THE_END, ("actions",)),
        _share("property", N_("Share of property"), _AT_THE_END, ("immobilier",)),
        _share("cash", N_("Share of cash"), _AT_THE_END, ("trésorerie",)),
        _yield("equities", N_("Return on equities")),
        _yield("property", N_("Return on property")),
        _yield("cash", N_("Return on cash")),
        Amount(
            "other_result",
            N_("Other income and charges"),
            N_("Before tax, and negative for a charge: investment fees, interest on debts, social action."),
        ),
        Amount(
            "capital", N_("Capital raised"), N_("Tier 1 paid in during that year alone. Negative for a distribution.")
        ),
        _share("tax_rate", N_("Tax rate"), N_("By default the closing's."), ("impôt", "IS"), most=0.9),
    ),
    ("year",),
)

STRESSES = Declaration(
    "orsa_stresses",
    N_("Your stresses"),
    N_("Rows that bear the same name strike together. Sizes are read as those of the ready-made stresses."),
    (
        Field("stress", N_("Stress"), N_("Its name."), required=True, aliases=("scénario", "nom", "name")),
        Choice("shock", N_("Shock"), N_("What strikes."), required=True, options=SHOCKS),
        Rate(
            "size",
            N_("Size"),
            N_("How hard. A negative size goes the other way."),
            required=True,
            minimum=-1,
            maximum=20,
        ),
        replace(_SEGMENT, required=False, help=N_("For claims, reserves and members. By default every segment.")),
        replace(_YEAR, required=False, help=N_("When it strikes. By default the first year of the plan.")),
        Integer(
            "years",
            N_("Years that it lasts"),
            N_("For claims, inflation, rates, spreads and members. By default to the end of the plan."),
            minimum=1,
            maximum=20,
            aliases=("durée",),
        ),
    ),
    (),
)

LIMITED = tuple(risk for risk in RISKS if risk not in ("total", "basic") and not risk.startswith("adjustment"))
LIMITS = Declaration(
    "orsa_limits",
    N_("Risk limits"),
    N_("The largest charge that the board accepts for each risk."),
    (
        RiskChoice(
            "risk",
            N_("Risk"),
            N_("A module or a sub-module of the SCR."),
            required=True,
            options={risk: RISKS[risk][0] for risk in LIMITED},
        ),
        positive_amount("limit", N_("Largest charge"), N_("In the closing's unit."), "limite", "limit", required=True),
    ),
    ("risk",),
)

OTHER_RISKS = Declaration(
    "orsa_risks",
    N_("Risks outside the formula"),
    N_(
        "Those that the SCR leaves out, such as cyber, reputation or liquidity. They add to the overall solvency needs."
    ),
    (
        Field("name", N_("Other risk"), N_("Its name."), required=True, aliases=("risque", "risk")),
        positive_amount(
            "amount", N_("Capital set aside"), N_("0 if other means than capital answer it."), "montant", default=0.0
        ),
        Field("response", N_("Response"), N_("How it is assessed and managed.")),
    ),
    ("name",),
)

DECLARATIONS = (PLAN, FINANCE, STRESSES, LIMITS, OTHER_RISKS)
