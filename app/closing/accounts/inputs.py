"""The statutory balance sheet, own-fund items, and the settings of tax and loss absorption."""

from app.closing.accounts.items import FUND_ITEMS, ITEMS, STATUTORY_EQUITY, TIERS
from app.language import N_
from app.model.fields import Amount, Choice, Day, Field, Rate, positive_amount
from app.model.needs import ACCOUNTANT, Need
from app.model.tables import Declaration, Proportion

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
        synonyms={
            **{item.row: key for key, item in ITEMS.items()},
            "fonds propres": STATUTORY_EQUITY,
            **dict.fromkeys(("trésorerie", "disponibilités"), "cash"),
        },
    ),
    _DETAIL,
    Amount(
        "statutory",
        N_("Statutory value"),
        N_("As in the accounts. Liabilities are positive too."),
        default=0.0,
        aliases=("comptes sociaux", "valeur nette comptable", "VNC"),
        expected=True,
    ),
    Amount(
        "solvency",
        N_("Solvency II value"),
        N_("Only where you revalue the item yourself. Investments and technical provisions come from the closing."),
        aliases=("valeur S2", "valeur économique"),
        blank_is_not_zero=True,
    ),
    Amount(
        "tax_base",
        N_("Tax value"),
        N_("Where it is not the statutory value, as for funds taxed on their gains."),
        blank_is_not_zero=True,
    ),
)

STATUTORY_BALANCE_SHEET = Declaration(
    "balance_sheet",
    N_("Balance sheet"),
    N_("The statutory balance sheet, from which the Solvency II one and own funds are worked out."),
    _BALANCE_SHEET,
    (),
    aliases=("bilan",),
    proportions=(
        Proportion("statutory", 1 / 20, 400),
        Proportion("solvency", 1 / 8, 20, "statutory"),
        Proportion("tax_base", 1 / 8, 8, "statutory"),
    ),
    need=Need("accounts", ACCOUNTANT, is_optional=True, instead=("trial_balance",)),
    quarterly=True,
)
_FOR_THE_RETURN = N_("Of a subordinated item, for S.23.02 and S.23.04.")
OWN_FUND_ITEMS = Declaration(
    "own_fund_items",
    N_("Own-fund items"),
    N_("Initial funds, subordinated debt, deductions and approved ancillary own funds."),
    (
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
        Day("issued", N_("Issue date"), _FOR_THE_RETURN),
        Day("maturity", N_("Maturity date"), _FOR_THE_RETURN),
        Day("first_call", N_("First call date"), _FOR_THE_RETURN),
    ),
    (),
    aliases=("fonds propres",),
)

TAX_RATE = Rate(
    "tax_rate",
    N_("Tax rate"),
    N_("Without it there are no deferred taxes, and they absorb no loss."),
    minimum=0,
    maximum=0.6,
    usual=(0.05, 0.6),
    aliases=("taux d'IS",),
)
FUTURE_TAXABLE_PROFITS = positive_amount(
    "future_taxable_profits",
    N_("Future taxable profits"),
    N_("Those that you can show to be probable after the shock, with five years of new business at most."),
    default=0.0,
    on_roll="renewed",
)
FUTURE_DISCRETIONARY_BENEFITS = positive_amount(
    "future_discretionary_benefits",
    N_("Future discretionary benefits"),
    N_("The part of the with-profit best estimate that is not guaranteed."),
    "FDB",
    default=0.0,
    on_roll="renewed",
)
NET_BASIC_SCR = positive_amount(
    "net_basic_scr",
    N_("Net basic SCR"),
    N_("The basic SCR once discretionary benefits are cut in each shock, from your life model."),
    "nBSCR",
    blank_is_not_zero=True,
    on_roll="renewed",
)
LIFE_OWN_FUNDS_SHARE = Rate(
    "life_own_funds_share",
    N_("Life share of own funds"),
    N_("For a composite: the part of basic own funds that its accounts give to the life activity."),
    minimum=0,
    maximum=1,
    on_roll="renewed",
)

ENTERED_OWN_FUNDS = Amount(
    "own_funds",
    N_("Eligible own funds"),
    N_("Replaces those of the balance sheet. Taken as tier 1, so the same amount covers the SCR and the MCR."),
    blank_is_not_zero=True,
    on_roll="renewed",
    quarterly=True,
)
CAPITAL_AT_RISK = positive_amount(
    "capital_at_risk",
    N_("Capital at risk"),
    N_("Of life obligations, net, for the MCR. By default that of the policies and the head counts."),
    default=0.0,
    on_roll="renewed",
)
ABSORPTION_SETTINGS = (TAX_RATE, FUTURE_TAXABLE_PROFITS, FUTURE_DISCRETIONARY_BENEFITS, NET_BASIC_SCR)
INPUTS = (STATUTORY_BALANCE_SHEET, OWN_FUND_ITEMS, ENTERED_OWN_FUNDS, *ABSORPTION_SETTINGS, LIFE_OWN_FUNDS_SHARE)
