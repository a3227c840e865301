"""The settings of the ORSA."""

from dataclasses import replace

from app.closing.reserving.inputs.choices import SEED
from app.language import N_
from app.model.fields import Choice, Flag, Integer, Paragraph, Rate
from app.studies.orsa.inputs.tables import BOUNDS, READY_MADE, SIZES, STRESS_TITLES

USUAL_PATHS = 10_000

STRESS_SETTINGS = {
    key: Rate(
        f"orsa.stress.{key}",
        STRESS_TITLES[key],
        SIZES[kind],
        default=size,
        minimum=0,
        maximum=max(way * one for one in BOUNDS[kind]),
    )
    for key, (kind, way, size) in READY_MADE.items()
}
OPINIONS = {
    key: Paragraph(
        f"orsa.opinion.{key}", label, N_("Shown under that assessment, and in the report."), on_roll="dropped"
    )
    for key, label in (
        ("needs", N_("Your view of the overall solvency needs")),
        ("compliance", N_("Your view of continuous compliance")),
        ("profile", N_("Your view of the risk profile")),
    )
}
YEARS = Integer(
    "orsa.years", N_("Years of the plan"), N_("How many closings are projected."), default=5, minimum=1, maximum=10
)
TARGET = Rate(
    "orsa.target",
    N_("Target coverage"),
    N_("The risk appetite: the coverage of the SCR that the board wants to keep."),
    default=1.5,
    minimum=1,
    maximum=10,
)
TOLERANCE = Rate(
    "orsa.tolerance",
    N_("Accepted chance of a breach"),
    N_("Of falling under the target at some year-end of the plan."),
    default=0.05,
    minimum=0,
    maximum=0.5,
)
CURVE = Choice(
    "orsa.curve",
    N_("Future rates"),
    N_("The curve of each projected closing."),
    default="forward",
    options={"forward": N_("Today's forward rates"), "unchanged": N_("Today's curve, unchanged")},
)
PROGRAMME = Choice(
    "orsa.programme",
    N_("Future treaties"),
    N_("The deductibles and limits of the treaties that answer catastrophes, as the exposures grow."),
    default="indexed",
    options={"indexed": N_("Indexed on premiums"), "unchanged": N_("As today")},
)
CREDIT_LOSS = Rate(
    "orsa.credit_loss",
    N_("Yearly loss on bonds"),
    N_("Defaults in a normal year, on the bonds that bear spread risk."),
    default=0.0,
    minimum=0,
    maximum=0.1,
)
FIXED_EXPENSES = Rate(
    "orsa.fixed_expenses",
    N_("Fixed share of expenses"),
    N_("The share that stays when members leave."),
    default=0.5,
    minimum=0,
    maximum=1,
)
REVERSE = Flag(
    "orsa.reverse", N_("Reverse stresses"), N_("Whether they are sought. It takes some seconds."), default=False
)
SIMULATIONS = Integer(
    "orsa.simulations",
    N_("Simulated futures"),
    N_("A chance of 0.5 % needs about 10,000; 0 for none."),
    default=0,
    minimum=0,
    maximum=50_000,
)
VOLATILITIES = Choice(
    "orsa.volatilities",
    N_("Volatility of claims"),
    N_("For the simulated futures. Your own are blended with the standard ones by their credibility."),
    default="own",
    options={"own": N_("Your own, where measured"), "closing": N_("Those of the SCR")},
)
MEMBERS_VOLATILITY = Rate(
    "orsa.members_volatility",
    N_("Volatility of membership"),
    N_("In the simulated futures: the standard deviation of a year's growth around the plan."),
    default=0.03,
    minimum=0,
    maximum=0.2,
)
SOLVE = Flag("orsa.solve", N_("Solve for the target"), N_("Whether the answers are sought."), default=False)
SOLVE_FROM = Integer(
    "orsa.solve_from",
    N_("From year of the plan"),
    N_("When the decision takes effect: 2 if next year's rates are already set."),
    default=1,
    minimum=1,
    maximum=10,
)
ABROAD = Rate(
    "orsa.premiums_abroad",
    N_("Share of premiums from abroad"),
    N_("Written in other member states, for the size tests."),
    default=0.0,
    minimum=0,
    maximum=1,
)
FUTURES_SEED = replace(SEED, key="orsa.seed", label=N_("Seed of the futures"), help=N_("By default the closing's."))
OF_THE_PLAN = (CURVE, PROGRAMME, CREDIT_LOSS, FIXED_EXPENSES)
_ON_REQUEST = (REVERSE, SOLVE, SOLVE_FROM, SIMULATIONS, FUTURES_SEED, VOLATILITIES, MEMBERS_VOLATILITY)
_GENERAL = (YEARS, TARGET, TOLERANCE, *OF_THE_PLAN)
SETTINGS = (*_GENERAL, *STRESS_SETTINGS.values(), *_ON_REQUEST, ABROAD, *OPINIONS.values())
