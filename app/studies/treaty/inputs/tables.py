"""The tables of treaty pricing."""

from dataclasses import replace
from typing import Any

from app.closing.reinsurance.inputs import PRICED_KIND, TREATY_COLUMNS
from app.language import N_
from app.model.fields import Amount, Choice, Field, Flag, Integer, Number, Rate, Year, YearOrDay, positive_amount
from app.model.tables import Declaration, Row

TITLE = N_("Treaty pricing")

LONGEST_DEVELOPMENT = 60
MOST_CLAIMS = 2000  # a year, above the threshold

BASES = {"model": N_("Frequency and severity"), "burning_cost": N_("Burning cost"), "exposure": N_("Exposure rating")}
REVALUATIONS = {"retrospective": N_("Retrospective"), "prospective": N_("Prospective")}
FREQUENCY_LAWS = {"poisson": N_("Poisson"), "binomial": N_("Binomial"), "negative_binomial": N_("Negative binomial")}
SEVERITY_LAWS = {
    "pareto": N_("Pareto"),
    "generalised_pareto": N_("Generalised Pareto"),
    "lognormal": N_("Log-normal"),
    "weibull": N_("Weibull"),
}
CURVES = {
    "swiss_re": N_("Swiss Re"),
    "mbbefd": N_("MBBEFD"),
    "riebesell": N_("Riebesell"),
    "limit_factors": N_("Increased-limit factors"),
}
CLAUSES = {"none": N_("None"), "franchise": N_("Margin reached"), "excess": N_("Margin deducted")}
BRANCHES = {
    "motor": N_("Motor"),
    "fire": N_("Fire and natural forces"),
    "liability": N_("General liability"),
    "credit": N_("Credit and suretyship"),
    "machinery": N_("Machinery breakdown"),
    "decennial": N_("Decennial liability"),
    "marine": N_("Marine and transport"),
    "catastrophe": N_("Natural catastrophes"),
    "other_property": N_("Other property damage"),
}


def _positive(key: str, label: str, text: str, maximum: float, *aliases: str, **more: Any) -> Number:
    return Number(key, label, text, minimum=0.001, maximum=maximum, aliases=aliases, **more)


def _rate(key: str, label: str, text: str, maximum: float, *aliases: str, **more: Any) -> Rate:
    return Rate(key, label, text, minimum=0, maximum=maximum, aliases=aliases, **more)


def _number(key: str, label: str, text: str, maximum: float, *aliases: str) -> Number:
    return Number(key, label, text, minimum=0, maximum=maximum, aliases=aliases)


def _inflation(key: str, label: str) -> Rate:
    text = N_("A yearly rate, for the years that the index does not cover.")
    return Rate(key, label, text, minimum=-0.2, maximum=0.5)


def _year(key: str, label: str, text: str, *aliases: str, required: bool = False) -> Year:
    return YearOrDay(key, label, text, required=required, minimum=1950, maximum=2200, aliases=aliases)


_DEVELOPMENT = Integer(
    "development",
    N_("Development"),
    N_("1 is the end of the year itself, and 2 the end of the next."),
    minimum=1,
    maximum=LONGEST_DEVELOPMENT,
    aliases=("dev", "development year", "année de développement"),
)
_OWNER = Field("portfolio", N_("Portfolio"), N_("It may be blank if there is only one."), aliases=("cédante",))
_YEAR = _year(
    "year",
    N_("Year"),
    N_("Of occurrence, or of underwriting."),
    *("exercice", "survenance", "année de survenance", "exercice de survenance", "date de survenance"),
    *("année de souscription", "origin", "accident year", "underwriting year"),
    required=True,
)
_VALUATION_YEAR = _year(
    "valuation_year",
    N_("Valuation year"),
    N_("In place of the development: the year at whose end the amounts stand."),
    *("inventaire", "exercice d'inventaire", "vision", "arrêté", "calendar year", "exercice comptable"),
)
_BOUND = N_("Of the band's sums insured, or policy limits.")
_INCURRED = ("charge", "charge totale", "coût", "coût total", "montant", "amount", "évaluation")


def _table(
    name: str, label: str, text: str, *columns: Field, identity: tuple[str, ...] = (), **more: Any
) -> Declaration:
    return Declaration(name, label, text, columns, identity, **more)


PORTFOLIOS = _table(
    "treaty_portfolios",
    N_("Reinsured portfolios"),
    N_("One row for each portfolio whose treaties are priced, with its choices."),
    Field("portfolio", N_("Portfolio"), N_("The business that the treaties protect."), required=True),
    Field("segment", N_("Segment"), N_("The closing's segment that holds it, for the effect on the SCR.")),
    positive_amount(
        "premium",
        N_("Subject premium"),
        N_("Gross, for the priced year. By default that year's in the history, or else the segment's N+1."),
        *("assiette", "assiette de primes", "EPI", "GNPI", "primes"),
    ),
    Choice(
        "revaluation",
        N_("Revaluation of claims"),
        N_("Retrospective: one factor for each year. Prospective: one for each year and development."),
        default="retrospective",
        options=REVALUATIONS,
    ),
    _inflation("premium_inflation", N_("Premium inflation")),
    _inflation("claims_inflation", N_("Claims inflation")),
    _inflation("stability_inflation", N_("Inflation of the clause")),
    _rate(
        "loss_ratio",
        N_("Loss ratio"),
        N_("Of all claims. By default it comes from the triangle, or else from the segment's premiums."),
        5,
        "S/P",
    ),
    Flag(
        "attritional_only",
        N_("Triangle without large claims"),
        N_("Otherwise the listed claims above the threshold are taken out of it."),
        default=False,
    ),
    _rate(
        "large_claim_load",
        N_("Large-claim load"),
        N_("Added to the attritional loss ratio. By default the expected cost of the claims above the threshold."),
        5,
    ),
    _rate(
        "volatility",
        N_("Attritional volatility"),
        N_("The standard deviation of the attritional loss ratio. By default that of the past years."),
        2,
    ),
    Choice(
        "basis",
        N_("Basis of the price"),
        N_("By default frequency and severity, or exposure rating if there is only a risk profile."),
        options=BASES,
    ),
    positive_amount(
        "threshold",
        N_("Modelling threshold"),
        N_("Claims above it are large. By default the highest as-if reporting threshold, up to the lowest deductible."),
    ),
    Choice(
        "frequency_law", N_("Law of frequency"), N_("Of the number of large claims."), "poisson", options=FREQUENCY_LAWS
    ),
    _number(
        "frequency",
        N_("Claims a year"),
        N_("Above the threshold, in the priced year. By default it is fitted."),
        MOST_CLAIMS,
        "fréquence",
        "lambda",
    ),
    _positive(
        "dispersion", N_("Dispersion"), N_("The variance of that number over its mean. By default it is fitted."), 100
    ),
    Choice("severity_law", N_("Law of severity"), N_("Of the cost of a large claim."), "pareto", options=SEVERITY_LAWS),
    Number(
        "shape",
        N_("Shape parameter"),
        N_("Pareto's α, the generalised Pareto's ξ, the log-normal's σ or Weibull's k. By default it is fitted."),
        minimum=-1,
        maximum=200,
        aliases=("alpha",),
    ),
    positive_amount(
        "scale", N_("Scale"), N_("With the shape: the generalised Pareto's σ, the log-normal's exp(μ), Weibull's λ.")
    ),
    positive_amount(
        "largest_claim",
        N_("Largest claim"),
        N_("A policy limit or probable maximum loss. Blank means none."),
        "SMP",
        "PML",
    ),
    Choice(
        "curve",
        N_("Exposure curve"),
        N_("Swiss Re and MBBEFD suit property, and the other two liability."),
        default="swiss_re",
        options=CURVES,
    ),
    _number(
        "curve_parameter",
        N_("Parameter of the curve"),
        N_(
            "Swiss Re's c (1.5, 2, 3 or 4; 5 for Lloyd's), MBBEFD's b, or Riebesell's loading for a doubled "
            "limit (0.2)."
        ),
        999,
    ),
    Rate(
        "total_losses", N_("Total losses"), N_("For MBBEFD: their share of all claims, 1 / g."), minimum=1e-6, maximum=1
    ),
    Rate(
        "profile_growth",
        N_("Growth of the sums insured"),
        N_("From the date of the risk profile to the priced year."),
        default=0.0,
        minimum=-0.5,
        maximum=2,
    ),
    Choice(
        "branch",
        N_("Branch"),
        N_("It gives one reinsurer's capital factors, as examples. By default it follows the segment's line."),
        options=BRANCHES,
    ),
    _positive(
        "proportional_factor", N_("Proportional factor"), N_("f: a quota share's capital over its discounted loss."), 50
    ),
    _positive(
        "average_factor",
        N_("Average factor"),
        N_("A: the same for a layer, for each unit of its coefficient of variation."),
        50,
    ),
    _positive(
        "minimum_factor", N_("Minimum factor"), N_("m: the least capital of a layer, over its discounted loss."), 50
    ),
    _positive(
        "maximum_factor", N_("Maximum factor"), N_("M: the most capital of a layer, over its discounted loss."), 50
    ),
    _number(
        "concentration",
        N_("Concentration of the risk"),
        N_("a, of the diversification function ln(1 + a u) / ln(1 + a). By default 150, which is an example."),
        1e9,
    ),
    _number(
        "branch_tau",
        N_("Tau of the branch"),
        N_("In place of the concentration: Kendall's tau between the branch and the reinsurer's whole portfolio."),
        0.99,
    ),
    _number(
        "treaty_tau",
        N_("Tau of the treaty"),
        N_("With that of the branch: Kendall's tau between the treaty and its branch. By default they move as one."),
        0.99,
    ),
    Field(
        "replaces",
        N_("Treaties replaced"),
        N_("Those of the closing that end, with + between them, or “none”. By default those of this segment alone."),
    ),
    identity=("portfolio",),
)
TERMS = _table(
    "treaty_terms",
    N_("Treaties to price"),
    N_("In a programme, layers protect what quota shares leave, and a stop loss what all the others leave."),
    Field(
        "treaty",
        N_("Treaty"),
        N_("One row for each treaty or layer."),
        required=True,
        aliases=("nom", "name", "tranche"),
    ),
    Field(
        "programme", N_("Programme"), N_("Treaties that are bought together. Name two, to compare them."), default=""
    ),
    _OWNER,
    PRICED_KIND,
    *(TREATY_COLUMNS[key] for key in ("share", "deductible", "limit", "reinstatements")),
    Field(
        "reinstatement_rates",
        N_("Reinstatement rates"),
        N_("Such as 50 % + 100 %: the last holds for the later ones. By default 100 % if their number is given."),
        default="",
        aliases=("reinstatement rate", "taux de reconstitution"),
    ),
    *(TREATY_COLUMNS[key] for key in ("aggregate_deductible", "aggregate_limit")),
    positive_amount(
        "premium", N_("Quoted premium"), N_("Of a layer or a stop loss, for the part that is placed."), "prime", "prix"
    ),
    _rate(
        "rate", N_("Quoted rate"), N_("Or as a rate, at 100 %, of the premium that the quota shares leave."), 1, "taux"
    ),
    _rate("commission", N_("Commission"), N_("Paid back to you, as a share of the premium."), 0.9, default=0.0),
    _rate(
        "brokerage",
        N_("Brokerage"),
        N_("With any taxes, as a share of the premium. 10 % is usual for a layer."),
        0.5,
        default=0.0,
    ),
    positive_amount(
        "internal_expenses",
        N_("Internal expenses"),
        N_("The reinsurer's own, for the part that is placed."),
        default=0.0,
    ),
    Choice(
        "stability",
        N_("Stability clause"),
        N_("The deductible and the limit follow an index: wholly once the margin is reached, or only beyond it."),
        default="none",
        aliases=("clause de stabilisation", "clause de stabilité", "index clause"),
        options=CLAUSES,
        synonyms={"no": "none", "non": "none", "full": "franchise", "severe inflation": "excess"},
    ),
    _rate(
        "stability_margin", N_("Margin of the clause"), N_("The rise of the index that sets it off."), 1, default=0.0
    ),
    TREATY_COLUMNS["perils"],
    Integer(
        "credit_step",
        N_("Reinsurer's credit step"),
        N_("0 (AAA) to 6, for a new reinsurer. By default the closing's reinsurers take the programme."),
        minimum=0,
        maximum=6,
        aliases=("CQS",),
    ),
    identity=("treaty",),
)
YEARS = _table(
    "treaty_years",
    N_("Pricing history"),
    N_("Each past year's premium, indices and reporting threshold. Add the priced year for its policies and indices."),
    _OWNER,
    _YEAR,
    Amount(
        "premium",
        N_("Subject premium"),
        N_("Gross, at that year's prices."),
        minimum=0,
        aliases=("assiette", "primes", "prime", "cotisations", "EPI"),
    ),
    Number(
        "policies",
        N_("Policies"),
        N_("If given for every year and the priced one, premiums are revalued at its average premium."),
        minimum=0.001,
        aliases=("nombre de polices", "contrats", "nombre de contrats", "number of policies"),
    ),
    _positive("premium_index", N_("Premium index"), N_("The level of rates, on any base."), 1e9),
    _positive(
        "claims_index",
        N_("Claims index"),
        N_("The level of claims costs, on any base. Future years may be given."),
        1e9,
    ),
    _positive("stability_index", N_("Index of the clause"), N_("The one that the stability clause names."), 1e9),
    positive_amount(
        "reporting_threshold",
        N_("Reporting threshold"),
        N_("Every claim that reached it is listed. At that year's prices."),
        "seuil de déclaration",
    ),
    _positive(
        "premium_development",
        N_("Premium development"),
        N_("From the premium known to the ultimate one."),
        20,
        default=1.0,
    ),
    Flag(
        "used", N_("Year used"), N_("Whether the year counts in the averages and the fits."), True, aliases=("retenu",)
    ),
    identity=("portfolio", "year"),
)
CLAIMS = _table(
    "treaty_claims",
    N_("Large claims"),
    N_("One row for each claim and development, or one for each claim if only its latest amount is known."),
    _OWNER,
    Field(
        "claim",
        N_("Claim"),
        N_("Its number, the same at each development."),
        aliases=("n° sinistre", "numéro de sinistre", "n° de sinistre", "claim number", "claim id", "dossier"),
    ),
    _YEAR,
    _DEVELOPMENT,
    _VALUATION_YEAR,
    positive_amount("incurred", N_("Incurred"), N_("Paid plus outstanding, from the first euro."), *_INCURRED),
    positive_amount("paid", N_("Paid to date"), N_("Cumulative."), "payé", "payés", "règlements", "réglé"),
    Amount(
        "outstanding",
        N_("Outstanding"),
        N_("In place of the incurred amount."),
        minimum=0,
        aliases=("provision", "suspens", "réserve", "reserve"),
    ),
    aliases=("sinistres graves", "graves", "sinistres de pointe", "large losses"),
)
TRIANGLES = _table(
    "treaty_triangles",
    N_("Pricing triangles"),
    N_("A portfolio's incurred claims for its loss ratio, or a layer's for its burning cost. A grid can be imported."),
    _OWNER,
    Field(
        "treaty",
        N_("Treaty"),
        N_(
            "Blank for the portfolio's own claims. For a layer: its losses at 100 %, already as if and after "
            "its clause."
        ),
    ),
    _YEAR,
    _DEVELOPMENT,
    _VALUATION_YEAR,
    positive_amount("incurred", N_("Incurred"), N_("Cumulative."), *_INCURRED, required=True),
)
PATTERNS = _table(
    "treaty_patterns",
    N_("Pricing patterns"),
    N_("Your own development factors, and how claims are paid. A blank takes what the data show."),
    _OWNER,
    Field("treaty", N_("Treaty"), N_("Blank for the portfolio's own claims.")),
    replace(_DEVELOPMENT, required=True),
    _positive(
        "factor",
        N_("Selected factor"),
        N_("Of incurred claims, to the next development. Past the triangle, a tail."),
        100,
        "LDF",
    ),
    _positive(
        "count_factor", N_("Factor of numbers"), N_("The same for the number of the portfolio's large claims."), 100
    ),
    _rate("paid", N_("Share paid"), N_("Cumulative. A treaty without a pattern takes its portfolio's."), 1, "cadence"),
    identity=("portfolio", "treaty", "development"),
    on_roll="kept",
)
PROFILE = _table(
    "treaty_profile",
    N_("Risk profile"),
    N_("For exposure rating: the risks by band of sum insured, or of policy limit."),
    _OWNER,
    positive_amount("lower", N_("Lower bound"), _BOUND, "limite min", "min", "de", "from"),
    positive_amount("upper", N_("Upper bound"), _BOUND, "limite max", "max", "à", "to"),
    Number("risks", N_("Number of risks"), N_("In the band."), minimum=0, aliases=("risques", "nombre", "polices")),
    positive_amount(
        "average_sum_insured",
        N_("Average sum insured"),
        N_("Or average policy limit. By default the total over the number of risks, or the middle of the band."),
        *("limite moyenne", "capital moyen", "SMP moyen", "average limit"),
    ),
    positive_amount("total_sum_insured", N_("Total sum insured"), N_("In place of the average."), "capitaux assurés"),
    positive_amount(
        "premium",
        N_("Premium"),
        N_("The bands' premiums are scaled to the subject premium."),
        "primes",
        "cotisations",
        required=True,
    ),
    _rate("loss_ratio", N_("Loss ratio"), N_("By default the portfolio's."), 5, "S/P"),
    aliases=("profil de risques", "profil de portefeuille"),
)
LIMIT_FACTORS = _table(
    "treaty_limit_factors",
    N_("Increased-limit factors"),
    N_("For exposure rating of liability, with a curve of your own. It is linear between its points."),
    _OWNER,
    positive_amount(
        "limit",
        N_("Policy limit"),
        N_("The table must reach the profile's highest."),
        "plafond",
        "limite",
        required=True,
    ),
    _positive(
        "factor", N_("Increased-limit factor"), N_("The premium at that limit, on any base."), 999, "ILF", required=True
    ),
    identity=("portfolio", "limit"),
    aliases=("ILF",),
    on_roll="kept",
)
DECLARATIONS = (PORTFOLIOS, TERMS, YEARS, CLAIMS, TRIANGLES, PATTERNS, PROFILE, LIMIT_FACTORS)


def unused_by_laws(portfolio: Row) -> list[str]:
    """The columns that its laws and its curve do not read."""
    unused = {
        "dispersion": portfolio.get("frequency_law", "poisson") == "poisson",
        "scale": portfolio.get("severity_law", "pareto") == "pareto",
        "total_losses": portfolio.get("curve") != "mbbefd",
        "curve_parameter": portfolio.get("curve") == "limit_factors",
    }
    return [column for column, is_unused in unused.items() if is_unused]
