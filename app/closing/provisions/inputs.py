"""The input tables, declared once. The importer, checks, grids, blank workbook and reference all read this."""

from app.closing.accounts import inputs as market_tables
from app.closing.counterparties import inputs as underwriting_tables
from app.closing.margin.inputs import RULE_SETS
from app.closing.reserving.inputs.choices import RESERVING_CHOICES
from app.closing.reserving.inputs.tables import RESERVING_TABLES
from app.closing.rules.risks import RISKS, RiskChoice
from app.closing.undertaking.lines import LINE_OF_BUSINESS
from app.filing.templates import inputs as template_tables
from app.language import N_
from app.model.fields import Amount, Choice, Field, Flag, Integer, Number, Rate
from app.model.tables import LONGEST_RUN_OFF, SEGMENT, Declaration
from app.studies.allocation import inputs as allocation_tables
from app.studies.construction import inputs as construction_tables
from app.studies.mortality import inputs as mortality_tables
from app.studies.orsa.inputs import tables as orsa_tables
from app.studies.scenarios.inputs import tables as scenario_tables
from app.studies.treaty.inputs import tables as treaty_tables


def _premium(key: str, label: str, text: str, default: float | None = 0.0) -> Amount:
    return Amount(key, label, text, default=default, minimum=0)


_SEGMENTS = (
    SEGMENT,
    LINE_OF_BUSINESS,
    Rate(
        "ceded_share",
        N_("Ceded share"),
        N_("The reinsurers' share of claims and premiums."),
        default=0.0,
        minimum=0,
        maximum=1,
    ),
    Rate(
        "claims_expense_ratio",
        N_("Claims expense ratio"),
        N_("Claims handling expenses, as a share of payments. They are not ceded."),
        default=0.0,
        minimum=0,
        maximum=0.9,
    ),
    Flag(
        "excess_of_loss",
        N_("Excess of loss"),
        N_("Non-proportional cover is in place. From 2027 the reduced premium factor requires it."),
        default=False,
    ),
    Choice(
        "activity",
        N_("Activity"),
        N_("For a composite. By default lines 30 to 32 and 36 are life, and annuities stay with non-life."),
        options={"non_life": N_("Non-life"), "life": N_("Life")},
    ),
    *RESERVING_CHOICES,
)

_PREMIUMS = (
    SEGMENT,
    _premium("previous", N_("Earned N-1"), N_("Gross premiums earned in the year before last.")),
    _premium("last", N_("Earned N"), N_("Gross premiums earned in the last twelve months.")),
    _premium("next", N_("Earned N+1"), N_("Gross premiums to be earned in the next twelve months.")),
    _premium(
        "recognised_next",
        N_("Recognised N+1"),
        N_("The part of N+1 on contracts already recognised. By default all, or half under continuous underwriting."),
        default=None,
    ),
    _premium(
        "existing_later",
        N_("Later, existing contracts"),
        N_("FP(existing) of Article 116, undiscounted: earned after N+1 on existing contracts."),
    ),
    _premium(
        "future_later",
        N_("Later, future contracts"),
        N_("FP(future) of Article 116, undiscounted, with the 30 % already applied to multi-year contracts."),
    ),
    Integer(
        "later_years",
        N_("Later years"),
        N_("The two later amounts are earned evenly over this many years from N+2."),
        default=1,
        minimum=1,
        maximum=50,
    ),
    _premium("unearned", N_("Unearned"), N_("Recognised premium that has already been received.")),
    Rate(
        "loss_ratio",
        N_("Loss ratio"),
        N_("Expected claims over earned premium, before claims expenses."),
        default=0.0,
        minimum=0,
        maximum=5,
        aliases=("S/P", "S/C"),
    ),
    Rate(
        "expense_ratio",
        N_("Expense ratio"),
        N_("Administration and acquisition expenses over earned premium."),
        default=0.0,
        minimum=0,
        maximum=2,
    ),
    _premium(
        "written",
        N_("Written N"),
        N_("Gross premiums written in the last twelve months, for the MCR. By default those earned."),
        default=None,
    ),
)

_CASH_FLOWS = (
    SEGMENT,
    Integer("year", N_("Year"), N_("1 is next year."), required=True, minimum=1, maximum=LONGEST_RUN_OFF),
    Amount("gross", N_("Gross"), N_("Net outflow of the year before reinsurance, expenses included."), default=0.0),
    Amount("ceded", N_("Ceded"), N_("The part of it that reinsurers pay."), default=0.0),
)

_CURVE = (
    Number(
        "maturity",
        N_("Maturity"),
        N_("In years."),
        required=True,
        minimum=0.01,
        maximum=LONGEST_RUN_OFF,
        aliases=("échéance", "term"),
    ),
    Rate(
        "rate",
        N_("Rate"),
        N_("The basic risk-free spot rate, compounded yearly."),
        required=True,
        minimum=-0.05,
        maximum=0.2,
        aliases=("spot", "taux zéro-coupon", "taux sans risque"),
    ),
    Rate(
        "adjusted_rate",
        N_("Rate with volatility adjustment"),
        N_("If given, it discounts the best estimate. The risk margin keeps the basic rate."),
        minimum=-0.05,
        maximum=0.2,
    ),
)

_CAPITAL = (
    RiskChoice(
        "key",
        N_("Module"),
        N_("A module or sub-module, named as its figure without “scr.”."),
        required=True,
        aliases=("clé", "risk", "risque"),
        options={
            risk: label for risk, (label, _article) in RISKS.items() if risk not in ("total", "basic", "adjustment")
        },
    ),
    Amount(
        "value",
        N_("Amount"),
        N_("The charge, net of reinsurance. An adjustment lowers the SCR, whatever its sign."),
        required=True,
        aliases=("valeur",),
    ),
)

_PERCENTAGES = (
    LINE_OF_BUSINESS,
    Rate(
        "percentage",
        N_("Percentage"),
        N_("The margin as a share of the line's net best estimate."),
        required=True,
        minimum=0,
        maximum=0.9,
    ),
)

_PARAMETERS = (
    Field(
        "key",
        N_("Parameter"),
        N_("Its key, as the table of parameters used gives it."),
        required=True,
        aliases=("clé",),
    ),
    Number("value", N_("Value"), N_("The value to use in place of Margelle's."), required=True),
    Choice("rules", N_("Rules"), N_("The rule set that it changes. Blank means every set."), options=RULE_SETS),
    Field("reason", N_("Reason"), N_("Where the value comes from.")),
)

_DECLARATIONS = (
    Declaration(
        "segments",
        N_("Segments"),
        N_("One row for each homogeneous group of risks, with its reinsurance and its reserving choices."),
        _SEGMENTS,
        ("segment",),
    ),
    Declaration(
        "premiums",
        N_("Premiums"),
        N_("Past and planned premiums of each segment, gross of reinsurance. N is the year being closed."),
        _PREMIUMS,
        ("segment",),
        aliases=("primes", "cotisations"),
    ),
    Declaration(
        "cashflows",
        N_("Cash flows"),
        N_("Future cash flows of segments valued elsewhere, such as annuities."),
        _CASH_FLOWS,
        ("segment", "year"),
        aliases=("flux",),
    ),
    Declaration(
        "curve",
        N_("Curve"),
        N_("The risk-free curve at the valuation date."),
        _CURVE,
        ("maturity",),
        aliases=("courbe", "courbe des taux"),
    ),
    Declaration(
        "capital",
        N_("Entered charges"),
        N_("Any module, sub-module or adjustment that you computed elsewhere. It replaces Margelle's own."),
        _CAPITAL,
        ("key",),
    ),
    Declaration(
        "percentages",
        N_("Margin percentages"),
        N_("For method 4 only. The law gives no percentages: you must justify your own."),
        _PERCENTAGES,
        ("lob",),
    ),
    Declaration(
        "parameters",
        N_("Overridden parameters"),
        N_("Legal parameters for which you give your own value."),
        _PARAMETERS,
        ("key", "rules"),
    ),
    *RESERVING_TABLES,
)

TABLES = {
    declaration.name: declaration
    for declaration in (
        *_DECLARATIONS,
        *market_tables.DECLARATIONS,
        *underwriting_tables.DECLARATIONS,
        *template_tables.DECLARATIONS,
        *construction_tables.DECLARATIONS,
        *scenario_tables.DECLARATIONS,
        *treaty_tables.DECLARATIONS,
        *mortality_tables.DECLARATIONS,
        *allocation_tables.DECLARATIONS,
        *orsa_tables.DECLARATIONS,
    )
}

# Two tables have a shape of their own: settings hold one kind of value per row, and triangles have no fixed columns.
SETTINGS_TABLE = Declaration(
    "settings",
    N_("Settings"),
    N_("Who, at what date, under which rules and assumptions. A blank takes the default."),
    (
        Field("key", N_("Setting"), N_("The setting's key."), required=True, aliases=("clé", "paramètre")),
        Field("value", N_("Value"), N_("The setting's value.")),
    ),
    ("key",),
)
TRIANGLE_LABELS = {
    "paid": N_("Paid claims"),
    "incurred": N_("Incurred claims"),
    "recoveries": N_("Recoveries collected"),
    "site_years": N_("Claims by site year"),
}
TRIANGLE_HELP = N_(
    "One row for each origin, one column for each development period. An empty cell is unknown; 0 is zero."
)
TRIANGLE_HELPS = {**dict.fromkeys(TRIANGLE_LABELS, TRIANGLE_HELP), "site_years": construction_tables.SITE_YEARS_HELP}
TRIANGLE_AMOUNT = Amount("amount", N_("Amount"), TRIANGLE_HELP)
