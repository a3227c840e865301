"""The step of the capital: a list of topics, each with its results and the tables that feed them."""

from app.language import N_
from app.model.pages import Page, Step

_NON_LIFE, _HEALTH, _MARKET = "scr.non_life.catastrophe", "scr.health.catastrophe", "scr.market"
_INPUTS = N_("Settings")  # the title of the form; each table has its own

_TOPICS = {
    N_("SCR by module"): {N_("Amounts in detail"): Page(("scr",)), N_("Chart"): Page(("scr.build_up",))},
    N_("Market"): {
        N_("By asset"): Page(
            ("assets.charges",), empty=N_("Import your asset list in the Data step, or paste it in the next tab.")
        ),
        N_("Interest rate"): Page((f"{_MARKET}.interest", "curve.shocks")),
        N_("Prices"): Page(tuple(f"{_MARKET}.{risk}" for risk in ("equity", "property", "currency"))),
        N_("Spread"): Page((f"{_MARKET}.spread",)),
        N_("Concentration"): Page((f"{_MARKET}.concentration",)),
        _INPUTS: Page(tables=("assets",), form=("symmetric_adjustment", "interest_shock")),
    },
    N_("Premium and reserve"): {
        N_("Volumes"): Page(("scr.premium_reserve",)),
        N_("Geographical diversification"): Page(("scr.geography",)),
        _INPUTS: Page(tables=("regions",)),
    },
    N_("Non-life catastrophe"): {
        N_("Scenarios"): Page(
            (_NON_LIFE,), empty=N_("Give your sums insured by département, and your other exposures, in the next tabs.")
        ),
        N_("Chart"): Page((f"{_NON_LIFE}.perils",)),
        N_("By zone"): Page((f"{_NON_LIFE}.regions", f"{_NON_LIFE}.zones")),
        _INPUTS: Page(tables=("sums_insured", "catastrophe_exposures")),
    },
    N_("Health catastrophe"): {
        N_("Scenarios"): Page(
            (_HEALTH,), empty=N_("Give the number of people insured, and their benefits, in the next tab.")
        ),
        _INPUTS: Page(tables=("health_exposures",)),
    },
    N_("Reinsurance"): {
        N_("Recoveries"): Page(
            (f"{_NON_LIFE}.treaties", f"{_HEALTH}.treaties"),
            empty=N_("No treaty pays in a catastrophe scenario. Give next year's programme in the next tab."),
        ),
        _INPUTS: Page(tables=("reinsurance",)),
    },
    N_("Life and lapse"): {
        N_("Life"): Page(
            ("scr.life_shocks",),
            empty=N_("Give your annuitants in the Best estimate step, or shocked best estimates here."),
        ),
        N_("Lapse"): Page(("scr.lapse",)),
        _INPUTS: Page(tables=("life_shocks",), form=("annuities.run_off",)),
    },
    N_("Counterparty default"): {
        N_("Losses"): Page(
            ("scr.default", "scr.default.mitigation"),
            empty=N_("Give your reinsurers, banks and debtors in the next tab."),
        ),
        _INPUTS: Page(tables=("counterparties",)),
    },
    N_("Balance sheet"): {
        N_("Solvency II"): Page(("balance_sheet",), empty=N_("Give your statutory balance sheet in the next tab.")),
        N_("Chart"): Page(("balance_sheet.revaluation",)),
        N_("Loss absorption"): Page(("scr.adjustment",)),
        _INPUTS: Page(
            tables=("balance_sheet",),
            form=(
                "tax_rate",
                "future_taxable_profits",
                "future_discretionary_benefits",
                "net_basic_scr",
                "unit_linked_expenses",
            ),
        ),
    },
    N_("Own funds and MCR"): {
        N_("Own funds"): Page(
            ("own_funds",), empty=N_("Give your statutory balance sheet, or enter eligible own funds under Settings.")
        ),
        N_("MCR"): Page(("mcr", "mcr.notional")),
        _INPUTS: Page(
            tables=("own_fund_items",), form=("own_funds", "mcr_floor", "capital_at_risk", "life_own_funds_share")
        ),
    },
    N_("Sensitivities"): {
        N_("Chart"): Page(
            ("sensitivities.tornado",),
            empty=N_("This follows the other results by a moment. It needs a coverage ratio."),
        ),
        N_("Amounts in detail"): Page(("sensitivities",)),
        _INPUTS: Page(form=tuple(f"sensitivity.{key}" for key in ("rates", "equities", "loss_ratio", "reserves"))),
    },
    N_("To 2027"): {
        N_("Change by change"): Page(
            ("walk_2027",), empty=N_("This follows the other results by a moment. It needs a complete SCR.")
        ),
        N_("Chart"): Page(("walk_2027.chart",)),
        N_("Unconfirmed parameters"): Page(("walk_2027.unconfirmed",)),
    },
    N_("Entered charges"): {_INPUTS: Page(tables=("capital",))},
    N_("Parameters"): {N_("Parameters used"): Page(("parameters",)), _INPUTS: Page(tables=("parameters",))},
}

STEP = Step(
    "capital",
    N_("Capital"),
    N_("What are the SCR and the MCR, what drives them, and are they covered?"),
    rank=5,
    needs_results=True,
    sections=("capital", "own_funds", "sensitivities", "walk_2027"),
    groups=_TOPICS,
)
