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
    "costs": N_("Drift in costs"),
    "benefits": N_("Transfer of charges"),
    "levy": N_("Tax on premiums"),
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
    "costs": N_("The yearly rise in claims above the plan's. It builds up, and rates do not follow."),
    "benefits": N_("The rise in claims, as when social security pays less. It lasts, and rates do not follow."),
    "levy": N_("A tax, as a share of premiums, that is not passed on to members. It lasts."),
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
    "costs": (-0.1, 0.3),
    "benefits": (-0.5, 1.0),
    "levy": (-0.2, 0.5),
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
    "health_costs": ("costs", 1, 0.01),
    "health_transfer": ("benefits", 1, 0.04),
    "health_tax": ("levy", 1, 0.02),
    "health_contract": ("members", 1, 0.3),
}
# These strike medical expenses alone.
OF_HEALTH = {
    "health_costs": N_("Drift in health costs"),
    "health_transfer": N_("Transfer from social security"),
    "health_tax": N_("New tax on health cover"),
    "health_contract": N_("Loss of a group contract"),
}
STRESS_TITLES = {key: SHOCKS[kind] for key, (kind, _way, _size) in READY_MADE.items()}
STRESS_TITLES |= {"rates_up": N_("Rise in rates"), "rates_down": N_("Fall in rates"), **OF_HEALTH}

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
        replace(_SEGMENT, required=False, help=N_("For a shock on the business. By default every segment.")),
        replace(_YEAR, required=False, help=N_("When it strikes. By default the first year of the plan.")),
        Integer(
            "years",
            N_("Years that it lasts"),
            N_("For a shock that lasts. By default to the end of the plan."),
            minimum=1,
            maximum=20,
            aliases=("durée",),
        ),
    ),
    (),
)

CHANGES = {
    "tariffs": N_("Premium rates"),
    "growth": N_("Yearly growth"),
    "expenses": N_("Expense ratio"),
    "equities": N_("Share of equities"),
    "property": N_("Share of property"),
    "cession": N_("Ceded share"),
    "calls": N_("Call for contributions"),
    "debt": N_("Subordinated debt"),
}
CHANGE_BOUNDS = {"tariffs": (-0.5, 1.0), "growth": (-0.5, 1.0), "expenses": (-0.5, 0.5), "calls": (-0.5, 1.0)}
CHANGE_BOUNDS |= {"equities": (-1.0, 1.0), "property": (-1.0, 1.0), "cession": (-1.0, 1.0), "debt": (0.0, 0.3)}
_CHANGE = (
    Choice(
        "change", N_("Decision"), N_("What the board changes."), required=True, options=CHANGES, aliases=("levier",)
    ),
    Rate(
        "size",
        N_("Size"),
        N_(
            "A rise in premium rates; points of growth, expenses, investments or quota share, where -100 % leaves "
            "none; a call's share of the year's premiums; a debt's rate of interest."
        ),
        required=True,
        minimum=-1,
        maximum=1,
    ),
    replace(
        _SEGMENT,
        required=False,
        help=N_("By default all yearly cover; for the ceded share, the segments that have one."),
    ),
    Amount("amount", N_("Amount of debt"), N_("Issued in tier 2. Negative for a repayment."), aliases=("montant",)),
)
ALTERNATIVES = Declaration(
    "orsa_alternatives",
    N_("Other plans"),
    N_("Each is your plan with a few decisions. Rows that bear the same name make one plan."),
    (
        Field("plan", N_("Plan"), N_("Its name."), required=True, aliases=("variante", "nom", "name")),
        *_CHANGE,
        replace(_YEAR, required=False, help=N_("When it takes effect. By default the first year of the plan.")),
    ),
    (),
)
ACTIONS = Declaration(
    "orsa_actions",
    N_("Management actions"),
    N_("Each rule is applied once, after the first year-end at which coverage or the result is under its level."),
    (
        Field("action", N_("Management action"), N_("Its name."), required=True, aliases=("règle", "nom", "name")),
        Rate("coverage", N_("If coverage is under"), N_("That of the SCR, at a year-end."), minimum=0, maximum=10),
        Amount("result", N_("If the result is under"), N_("That of a year, after tax."), blank_is_not_zero=True),
        *_CHANGE,
        Integer(
            "delay",
            N_("Years of delay"),
            N_("With 1, it takes effect in the year that follows."),
            default=1,
            minimum=1,
            maximum=9,
            aliases=("délai",),
        ),
    ),
    ("action",),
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

_ON_PREMIUMS = N_("Claims vary no more than the European average, and follow no trend.")
_ON_LAPSES = N_("Members who leave cost only the profit on cover that is already agreed.")
_ON_CATASTROPHES = N_("The standard scenarios fit the exposures, and the treaties answer them.")
_ON_LIVES = N_("The lives are many and ordinary, and their benefits bear no inflation.")
# What the standard formula takes for granted. The last two are on dependence and on completeness.
ASSUMPTIONS = {
    "market.interest": N_("The whole curve moves one way, and inflation is no risk."),
    "market.equity": N_("Equities are as diversified as an index."),
    "market.property": N_("Buildings are many, and their prices fall together."),
    "market.spread": N_("European states never default, and their spreads never widen."),
    "market.concentration": N_("No amount lent to one European state is too much."),
    "market.currency": N_("Each currency moves by the same share against the euro."),
    "default": N_("Ratings tell the chance of default, and a default is not tied to a catastrophe."),
    "life": _ON_LIVES,
    "health.slt": _ON_LIVES,
    "health.premium_reserve": _ON_PREMIUMS,
    "health.lapse": _ON_LAPSES,
    "health.catastrophe": _ON_CATASTROPHES,
    "non_life.premium_reserve": _ON_PREMIUMS,
    "non_life.lapse": _ON_LAPSES,
    "non_life.catastrophe": _ON_CATASTROPHES,
    "operational": N_("Operations are ordinary, and their risk follows premiums or provisions."),
    "adjustment": N_("What absorbs a loss is still there after it."),
    "basic": N_("The modules depend on one another as the standard correlations say."),
    "total": N_("Every material risk that can be quantified is in the formula."),
}
VIEWS = {"holds": N_("It holds"), "prudent": N_("It is prudent"), "understates": N_("It understates the risk")}
EVIDENCE = Declaration(
    "orsa_evidence",
    N_("Your evidence"),
    N_("Your view of what the standard formula assumes for each risk, and your own charge where it deviates."),
    (
        RiskChoice(
            "risk",
            N_("Risk"),
            N_("The basic SCR stands for the correlations, and the SCR for the risks that it leaves out."),
            required=True,
            options={risk: RISKS[risk][0] for risk in ASSUMPTIONS},
        ),
        Choice("view", N_("Your view"), N_("Of the assumption."), required=True, options=VIEWS, aliases=("avis",)),
        positive_amount(
            "charge",
            N_("Your own charge"),
            N_("It replaces the standard one in the ORSA alone."),
            blank_is_not_zero=True,
        ),
        Field("evidence", N_("Grounds"), N_("The facts that your view rests on."), aliases=("justification",)),
    ),
    ("risk",),
)

DECLARATIONS = (PLAN, FINANCE, STRESSES, ALTERNATIVES, ACTIONS, LIMITS, OTHER_RISKS, EVIDENCE)
