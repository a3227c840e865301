"""The step of the capital: a list of topics, each with its results and the tables that feed them."""

from app.closing.accounts import inputs as accounts
from app.closing.books.pages import TOPIC as BOOKS
from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.investments.inputs.tables import ASSET_LIST, SYMMETRIC_ADJUSTMENT
from app.closing.protection.inputs.annuities import ANNUITIES_RUN_OFF
from app.closing.protection.inputs.policies import HEAD_COUNTS, LIFE_SIMPLIFICATIONS
from app.closing.reinsurance.inputs import PROGRAMME
from app.closing.rules.inputs import ENTERED_CHARGES, OVERRIDES
from app.closing.solvency import inputs
from app.closing.solvency.valuation import Valuation
from app.closing.underwriting.inputs import tables as underwriting
from app.closing.underwriting.inputs.business import with_proposals
from app.language import N_
from app.model.closing import Closing
from app.model.pages import EditButton, Page, Step
from app.model.results import Results

_NON_LIFE, _HEALTH, _MARKET = "scr.non_life.catastrophe", "scr.health.catastrophe", "scr.market"
_INPUTS = N_("Settings")  # the title of the form; each table has its own


def _with_exposures_adopted(closing: Closing, results: Results) -> Closing:
    valuation = results.get(Valuation)
    return with_proposals(closing, valuation.assessment.underwriting.business.proposals if valuation else ())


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
        _INPUTS: Page(tables=(ASSET_LIST,), form=(SYMMETRIC_ADJUSTMENT, inputs.INTEREST_SHOCK)),
    },
    N_("Funds"): {
        N_("Files"): Page(
            ("funds.standing",), empty=N_("Import your asset list and your managers' TPT files in the Data step.")
        ),
        N_("The managers' SCR"): Page(
            ("funds.contributions",), empty=N_("No fund file gives its manager's SCR contributions.")
        ),
        _INPUTS: Page(tables=("funds", "fund_lines"), form=("fund_hedges", "fund_contributions")),
    },
    N_("Premium and reserve"): {
        N_("Volumes"): Page(("scr.premium_reserve",)),
        N_("Geographical diversification"): Page(("scr.geography",)),
        _INPUTS: Page(tables=(underwriting.REGIONS_TABLE,)),
    },
    N_("Non-life catastrophe"): {
        N_("Scenarios"): Page(
            (_NON_LIFE,), empty=N_("Give your sums insured by département, and your other exposures, in the next tabs.")
        ),
        N_("Chart"): Page((f"{_NON_LIFE}.perils",)),
        N_("By zone"): Page((f"{_NON_LIFE}.regions", f"{_NON_LIFE}.zones")),
        _INPUTS: Page(tables=(underwriting.SUMS_INSURED, underwriting.CATASTROPHE_EXPOSURES)),
    },
    N_("Health catastrophe"): {
        N_("Scenarios"): Page(
            (_HEALTH,), empty=N_("Give your head counts, and Margelle proposes the exposures. Or give those yourself.")
        ),
        N_("Proposed exposures"): Page(
            ("scr.health.proposed",),
            below=EditButton("adopt_exposures", N_("Adopt these exposures"), _with_exposures_adopted),
        ),
        _INPUTS: Page(tables=(HEAD_COUNTS, underwriting.HEALTH_EXPOSURES)),
    },
    N_("Reinsurance"): {
        N_("Recoveries"): Page(
            (f"{_NON_LIFE}.treaties", f"{_HEALTH}.treaties"),
            empty=N_("No treaty pays in a catastrophe scenario. Give next year's programme in the next tab."),
        ),
        _INPUTS: Page(tables=(PROGRAMME,)),
    },
    N_("Life and lapse"): {
        N_("Life"): Page(
            ("scr.life_shocks",),
            empty=N_(
                "Give your annuitants, claimants or policies in the Best estimate step, or shocked best estimates here."
            ),
        ),
        N_("Lapse"): Page(("scr.lapse",)),
        _INPUTS: Page(tables=(underwriting.LIFE_SHOCKS, LIFE_SIMPLIFICATIONS), form=(ANNUITIES_RUN_OFF,)),
    },
    N_("Counterparty default"): {
        N_("Losses"): Page(
            ("scr.default", "scr.default.mitigation"),
            empty=N_("Give your reinsurers, banks and debtors in the next tab."),
        ),
        _INPUTS: Page(tables=(COUNTERPARTY_LIST,)),
    },
    N_("Books"): BOOKS,
    N_("Balance sheet"): {
        N_("Solvency II"): Page(("balance_sheet",), empty=N_("Give your statutory balance sheet in the next tab.")),
        N_("Chart"): Page(("balance_sheet.revaluation",)),
        N_("Loss absorption"): Page(("scr.adjustment",)),
        _INPUTS: Page(
            tables=(accounts.STATUTORY_BALANCE_SHEET,),
            form=(*accounts.ABSORPTION_SETTINGS, inputs.UNIT_LINKED_EXPENSES),
        ),
    },
    N_("Own funds and MCR"): {
        N_("Own funds"): Page(
            ("own_funds",), empty=N_("Give your statutory balance sheet, or enter eligible own funds under Settings.")
        ),
        N_("MCR"): Page(("mcr", "mcr.notional")),
        _INPUTS: Page(
            tables=(accounts.OWN_FUND_ITEMS,),
            form=(
                accounts.ENTERED_OWN_FUNDS,
                inputs.CARRIED_SCR,
                inputs.CARRIED_FROM,
                inputs.MCR_FLOOR,
                accounts.CAPITAL_AT_RISK,
                accounts.LIFE_OWN_FUNDS_SHARE,
            ),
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
    N_("Entered charges"): {_INPUTS: Page(tables=(ENTERED_CHARGES,))},
    N_("Parameters"): {N_("Parameters used"): Page(("parameters",)), _INPUTS: Page(tables=(OVERRIDES,))},
}

STEP = Step(
    "capital",
    N_("Capital"),
    N_("What are the SCR and the MCR, what drives them, and are they covered?"),
    rank=5,
    is_done=lambda results: "coverage.scr" in results.known_figures,
    needs_results=True,
    sections=("capital", "funds", "books", "own_funds", "sensitivities", "walk_2027"),
    groups=_TOPICS,
)
