"""The tables and the settings of the allocation study."""

from dataclasses import replace
from typing import Any

from app.language import N_
from app.model.fields import Amount, Choice, Field, Integer, Number, Rate
from app.model.tables import SEGMENT, Declaration

TITLE = N_("Capital allocation")

COPULAS = {
    "independent": N_("Independence"),
    "gaussian": N_("Gaussian"),
    "student": N_("Student"),
    "clayton": N_("Clayton"),
    "hrt": N_("HRT (survival Clayton)"),
    "gumbel": N_("Gumbel"),
    "survival_gumbel": N_("Survival Gumbel"),
    "comonotonic": N_("Comonotonic"),
}
WITHOUT_PARAMETER = ("independent", "comonotonic")
CALIBRATIONS = {"given": N_("As given"), "observed": N_("Observed tau"), "probex": N_("PrObEx")}
DISTRIBUTIONS = {
    "reserve": N_("Simulated reserve"),
    "retained": N_("Retained after treaties"),
    "treaty": N_("Ceded to a treaty"),
    "lognormal": N_("Log-normal"),
    "normal": N_("Normal"),
    "gamma": N_("Gamma"),
    "pareto": N_("Pareto"),
    "listed": N_("Listed losses"),
}
OF_A_TREATY = ("retained", "treaty")
_MOMENTS = ("mean", "deviation", "variation")
READS = {  # the columns that each distribution reads, besides the scale
    "reserve": ("segment",),
    **dict.fromkeys(OF_A_TREATY, ("treaty",)),
    **dict.fromkeys(("lognormal", "normal", "gamma"), _MOMENTS),
    "pareto": (*_MOMENTS, "shape"),
    "listed": (),
}
SOURCE_COLUMNS = tuple(dict.fromkeys(key for keys in READS.values() for key in keys))
MEASURES = {"xtvar": N_("xTVaR"), "tvar": N_("TVaR"), "xvar": N_("VaR less the mean"), "var": N_("VaR")}
METHODS = {
    "euler": N_("Euler"),
    "proportional": N_("Proportional"),
    "covariance": N_("Covariance"),
    "marginal": N_("Marginal"),
    "myers_read": N_("Myers-Read"),
    "shapley": N_("Shapley"),
}
HORIZONS = {"one_year": N_("Over one year"), "ultimate": N_("To ultimate")}

_GROUP = Field("group", N_("Group"), N_("The group's name."), required=True, aliases=("node", "nœud", "noeud"))
_RISK = Field("risk", N_("Risk"), N_("The risk's name."), required=True, aliases=("leaf", "feuille"))
_MEMBER = N_("A risk or a group of the tree.")
_DEVIATION = ("sd", "écart-type", "écart type")


def _share(key: str, label: str, text: str, *aliases: str, least: float = 0, **more: Any) -> Rate:
    return Rate(key, label, text, minimum=least, maximum=1, aliases=aliases, **more)


def _table(
    name: str, label: str, text: str, *columns: Field, identity: tuple[str, ...] = (), **more: Any
) -> Declaration:
    """The tree outlasts a roll-forward."""
    return Declaration(name, label, text, columns, identity, on_roll="kept", **more)


GROUPS = _table(
    "allocation_groups",
    N_("Groups of the dependence tree"),
    N_("One row for each group, with the copula that joins its members."),
    _GROUP,
    Field("parent", N_("Within"), N_("The group that holds it. Empty for the top of the tree."), aliases=("père",)),
    Choice(
        "copula",
        N_("Copula"),
        N_("How its members depend on one another. HRT and Gumbel tie the large losses together."),
        required=True,
        options=COPULAS,
        synonyms={
            **dict.fromkeys(("normal", "normale", "gauss", "gaussien", "survival gaussian"), "gaussian"),
            **dict.fromkeys(("t", "survival student"), "student"),
            **dict.fromkeys(("survival clayton", "clayton de survie", "heavy right tail"), "hrt"),
            **dict.fromkeys(("indépendante", "indépendant"), "independent"),
        },
    ),
    Number(
        "tau",
        N_("Kendall's tau"),
        N_("Between any two members: 0 for independence, and nearer to 1 the more they move together."),
        minimum=-0.99,
        maximum=0.99,
    ),
    Number(
        "parameter",
        N_("Copula's parameter"),
        N_("In place of tau: the correlation of a Gaussian or Student copula, or the theta of another."),
        minimum=-1,
        maximum=100,
        aliases=("theta", "rho", "paramètre"),
    ),
    Number(
        "freedom",
        N_("Degrees of freedom"),
        N_("Of a Student copula. The fewer they are, the more the extremes go together."),
        default=4.0,
        minimum=1,
        maximum=200,
        aliases=("df", "ddl"),
    ),
    Choice(
        "calibration",
        N_("Calibration"),
        N_("Where tau comes from. By default PrObEx if there are experts or observations, with your tau as its prior."),
        options=CALIBRATIONS,
    ),
    Number(
        "prior_deviation",
        N_("Uncertainty of the prior"),
        N_("For PrObEx: the standard deviation of the tau that you gave."),
        default=0.1,
        minimum=0.005,
        maximum=0.6,
    ),
    identity=("group",),
    aliases=("arbre de dépendance", "dependence tree", "copules", "copulas"),
)
RISKS = _table(
    "allocation_risks",
    N_("Risks of the dependence tree"),
    N_("One row for each risk to which capital is allocated."),
    _RISK,
    replace(_GROUP, required=False, help=N_("The group that holds it. By default the top of the tree.")),
    Choice(
        "distribution",
        N_("Distribution"),
        N_("Where its losses come from. A gain is a negative loss."),
        required=True,
        options=DISTRIBUTIONS,
        synonyms={"lognormale": "lognormal", "réserve": "reserve", "provisions": "reserve", "gaussienne": "normal"},
        aliases=("loi", "law"),
    ),
    Field("segment", SEGMENT.label, N_("For a simulated reserve: the segment whose triangle is simulated.")),
    Field(
        "treaty",
        N_("Treaty"),
        N_("One of Treaty pricing: its own loss, or what its whole programme leaves of its portfolio."),
    ),
    Amount("mean", N_("Mean"), N_("The expected loss."), aliases=("expected loss", "espérance")),
    Amount("deviation", N_("Standard deviation"), N_("Of the loss."), minimum=0, aliases=_DEVIATION),
    Rate(
        "variation",
        N_("Coefficient of variation"),
        N_("In place of the standard deviation: that over the mean."),
        minimum=0,
        maximum=5,
        aliases=("CV", "CoV", "volatility", "volatilité"),
    ),
    Number(
        "shape",
        N_("Pareto's alpha"),
        N_("In place of the standard deviation. The lower it is, the heavier the tail."),
        minimum=0,
        maximum=1000,
        aliases=("alpha",),
    ),
    Rate(
        "scale",
        N_("Share borne"),
        N_("Multiplies every loss: what a quota share leaves, or the growth of the plan."),
        default=1.0,
        minimum=0,
        maximum=10,
    ),
    identity=("risk",),
)
LOSSES = _table(
    "allocation_losses",
    N_("Listed losses"),
    N_("A year's possible losses for a risk: scenarios that exclude one another, or another model's simulations."),
    _RISK,
    Amount("loss", N_("Loss"), N_("The whole year's."), required=True, aliases=("losses", "pertes", "charge")),
    _share(
        "probability",
        N_("Probability"),
        N_("Of this loss, not of exceeding it. If none is given, the rows are equally likely."),
    ),
    may_repeat=True,
)
CORRELATIONS = _table(
    "allocation_correlations",
    N_("Correlations within a group"),
    N_("For a Gaussian or Student copula: the pairs of members that do not take the group's own tau."),
    Field("first", N_("First member"), _MEMBER, required=True, aliases=("risk 1", "risque 1")),
    Field("second", N_("Second member"), _MEMBER, required=True, aliases=("risk 2", "risque 2")),
    _share("correlation", N_("Correlation"), N_("The copula's, not a tau."), least=-1, required=True),
    identity=("first", "second"),
)
OBSERVATIONS = _table(
    "allocation_observations",
    N_("Joint observations"),
    N_("Past losses or loss ratios, without their trend. Only their ranks count. A group needs rows of its own."),
    Field("member", N_("Member"), _MEMBER, required=True, aliases=("risk", "risque")),
    Field("period", N_("Period"), N_("A year, or any label."), required=True, aliases=("year", "année", "exercice")),
    Number(
        "observation", N_("Observation"), N_("The higher, the worse."), required=True, aliases=("loss ratio", "S/P")
    ),
    identity=("member", "period"),
)
EXPERTS = _table(
    "allocation_experts",
    N_("Experts' opinions"),
    N_("If one member of the group has a loss of this return period, how likely is another to have one too?"),
    _GROUP,
    Field("expert", N_("Expert"), N_("Who answers."), required=True),
    Number("return_period", N_("Return period"), N_("In years."), default=100.0, minimum=2, maximum=10_000),
    _share(
        "probability",
        N_("Probability"),
        N_("The answer. Under independence it is 1 over the return period."),
        "QEP",
        required=True,
    ),
    _share(
        "deviation",
        N_("Uncertainty"),
        N_("The standard deviation of the answer, in points."),
        *_DEVIATION,
        least=0.005,
        default=0.15,
    ),
    identity=("group", "expert", "return_period"),
    aliases=("avis d'experts",),
)
DECLARATIONS = (GROUPS, RISKS, LOSSES, CORRELATIONS, OBSERVATIONS, EXPERTS)

MEASURE = Choice(
    "allocation.measure",
    N_("Risk measure"),
    N_("What the capital is. The xTVaR is the mean loss beyond the level, less the expected loss."),
    default="xtvar",
    options=MEASURES,
)
LEVEL = Rate(
    "allocation.level", N_("Level of the measure"), N_("Its confidence."), default=0.99, minimum=0.5, maximum=0.9999
)
HORIZON = Choice(
    "allocation.horizon",
    N_("Horizon of the reserves"),
    N_("A simulated reserve is its cost as it will be seen in a year, or its final cost."),
    default="one_year",
    options=HORIZONS,
)
SIMULATIONS = Integer(
    "allocation.simulations",
    N_("Simulations of the tree"),
    N_("Four times as many halve the Monte Carlo error."),
    default=100_000,
    minimum=1000,
    maximum=2_000_000,
)
SEED = Integer(
    "allocation.seed",
    N_("Seed of the tree"),
    N_("The same seed gives the same figures."),
    default=0,
    minimum=0,
    maximum=2**31 - 1,
)
SETTINGS = (MEASURE, LEVEL, HORIZON, SIMULATIONS, SEED)
