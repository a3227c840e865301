"""The input tables and settings of assets, curves and own funds."""

from app.closing.accounts.items import FUND_ITEMS, ITEMS, STATUTORY_EQUITY, TIERS
from app.closing.investments.inputs import COLUMNS
from app.language import N_
from app.model.fields import Amount, Choice, Field, Flag, Number, Rate
from app.model.tables import LONGEST_RUN_OFF, Declaration

EXTRAPOLATIONS = {
    "none": N_("None: the curve as given"),
    "by_rules": N_("As the rules require"),
    "smith_wilson": N_("Smith-Wilson"),
    "smoothing": N_("Method of 2027"),
}

_DETAIL = Field(
    "detail", N_("Detail"), N_("Your own words. Rows of the same item add up."), aliases=("libellé", "compte")
)

_BALANCE_SHEET = (
    Choice(
        "item",
        N_("Item"),
        N_("By its key, its name, or its row in template S.02.01."),
        required=True,
        aliases=("poste", "rubrique"),
        options={**{key: item.label for key, item in ITEMS.items()}, STATUTORY_EQUITY: N_("Statutory equity")},
        synonyms={**{item.row: key for key, item in ITEMS.items()}, "fonds propres": STATUTORY_EQUITY},
    ),
    _DETAIL,
    Amount(
        "statutory",
        N_("Statutory value"),
        N_("As in the accounts. Liabilities are positive too."),
        default=0.0,
        aliases=("comptes sociaux", "valeur nette comptable", "VNC"),
    ),
    Amount(
        "solvency",
        N_("Solvency II value"),
        N_("Only where you revalue the item yourself. Investments and technical provisions come from the closing."),
        aliases=("valeur S2", "valeur économique"),
    ),
    Amount("tax_base", N_("Tax value"), N_("Where it is not the statutory value, as for funds taxed on their gains.")),
)

_OWN_FUNDS = (
    Choice(
        "item",
        N_("Item"),
        N_("By its key, its name, or its row in template S.23.01. The reconciliation reserve is computed."),
        required=True,
        aliases=("poste", "élément"),
        options={key: item.label for key, item in FUND_ITEMS.items()},
        synonyms={**{item.row: key for key, item in FUND_ITEMS.items()}, "fonds d'établissement": "initial_funds"},
    ),
    _DETAIL,
    Amount("amount", N_("Amount"), N_("Positive, even for a deduction."), required=True, minimum=0),
    Choice(
        "tier",
        N_("Tier"),
        N_("By default, the usual tier of the item."),
        aliases=("niveau",),
        options=TIERS,
        synonyms={"1": "tier1", "2": "tier2", "3": "tier3", "T1": "tier1", "T2": "tier2", "T3": "tier3"},
    ),
)

_LIQUID_WEIGHTS = (
    Number("maturity", N_("Maturity"), N_("In years."), required=True, minimum=1, maximum=LONGEST_RUN_OFF),
    Number(
        "weight",
        N_("Swap volume"),
        N_("The notional traded at this maturity, or any number in proportion to it."),
        required=True,
        minimum=0,
    ),
)

DECLARATIONS: tuple[Declaration, ...] = (
    Declaration(
        "assets",
        N_("Asset list"),
        N_("Every investment and bank account, with the lines of the funds that you look through."),
        COLUMNS,
        (),
        aliases=("actifs", "placements", "inventaire", "portefeuille"),
    ),
    Declaration(
        "balance_sheet",
        N_("Balance sheet"),
        N_("The statutory balance sheet, from which the Solvency II one and own funds are worked out."),
        _BALANCE_SHEET,
        (),
        aliases=("bilan",),
    ),
    Declaration(
        "own_fund_items",
        N_("Own-fund items"),
        N_("Initial funds, subordinated debt, deductions and approved ancillary own funds."),
        _OWN_FUNDS,
        (),
        aliases=("fonds propres",),
    ),
    Declaration(
        "liquid_weights",
        N_("Liquid maturities"),
        N_("For the method of 2027: the weights of the last liquid forward rate, from the first smoothing point on."),
        _LIQUID_WEIGHTS,
        ("maturity",),
    ),
)

CURVE_SETTINGS = (
    Choice(
        "extrapolation",
        N_("Extrapolation of the curve"),
        N_("Keeps your liquid rates and rebuilds the longer ones. By the rules, each rule set uses its own method."),
        default="none",
        options=EXTRAPOLATIONS,
    ),
    Rate(
        "extrapolation.ultimate_forward_rate",
        N_("Ultimate forward rate"),
        N_("By default, that of the euro in the year of the valuation date."),
        minimum=0,
        maximum=0.1,
        aliases=("UFR",),
    ),
    Number(
        "extrapolation.last_liquid_point",
        N_("Last liquid point"),
        N_("In years. It is also the first smoothing point of the method of 2027. By default, that of the euro."),
        minimum=1,
        maximum=50,
        aliases=("LLP", "FSP"),
    ),
    Number(
        "extrapolation.alpha",
        N_("Smith-Wilson alpha"),
        N_("By default, the lowest that converges in time."),
        minimum=0.01,
        maximum=1,
    ),
    Flag(
        "extrapolation.phase_in",
        N_("Phasing-in of the method of 2027"),
        N_("A faster convergence until 2032. It needs the supervisor's approval."),
        default=False,
    ),
)

CAPITAL_SETTINGS = (
    Rate(
        "symmetric_adjustment",
        N_("Symmetric adjustment"),
        N_("EIOPA publishes it monthly. Give it before its bounds, which each rule set then applies."),
        minimum=-0.3,
        maximum=0.3,
        aliases=("dampener",),
    ),
    Rate(
        "tax_rate",
        N_("Tax rate"),
        N_("Without it there are no deferred taxes, and they absorb no loss."),
        minimum=0,
        maximum=0.6,
        aliases=("taux d'IS",),
    ),
    Amount(
        "future_taxable_profits",
        N_("Future taxable profits"),
        N_("Those that you can show to be probable after the shock, with five years of new business at most."),
        default=0.0,
        minimum=0,
    ),
    Amount(
        "future_discretionary_benefits",
        N_("Future discretionary benefits"),
        N_("The part of the with-profit best estimate that is not guaranteed."),
        default=0.0,
        minimum=0,
        aliases=("FDB",),
    ),
    Amount(
        "net_basic_scr",
        N_("Net basic SCR"),
        N_("The basic SCR once discretionary benefits are cut in each shock, from your life model."),
        minimum=0,
        aliases=("nBSCR",),
    ),
    Rate(
        "life_own_funds_share",
        N_("Life share of own funds"),
        N_("For a composite: the part of basic own funds that its accounts give to the life activity."),
        minimum=0,
        maximum=1,
    ),
)

SETTINGS: tuple[Field, ...] = (*CURVE_SETTINGS, *CAPITAL_SETTINGS)
