"""The step of the best estimate."""

from app.closing.curve.inputs import CURVE_DATE, CURVE_SOURCE, TIMING
from app.closing.extrapolation.inputs import CURVE_SETTINGS, LIQUID_WEIGHTS
from app.closing.provisions.inputs import INVESTMENT_EXPENSE_RATIO, PART_YEAR_DIAGONAL, PART_YEAR_METHOD, PREMIUMS
from app.closing.undertaking.boundaries import NOTICE_MONTHS, RENEWAL
from app.language import N_
from app.model.pages import Page, Step

_INPUTS = N_("Settings")
# The inputs of the protection are named by their keys, as that feature rests on this one.
_CLAIMANT_SETTINGS = (
    "technical_rate",
    *(f"claimants.{key}" for key in ("indexation", "exit_scale", "passage_scale", "death_scale")),
)
_MORTALITY = ("table", "mortality_scale", "age_shifts")
_TOPICS = {
    N_("Provisions"): {
        N_("By segment"): Page(("best_estimate.by_segment",)),
        N_("Premium assumptions"): Page(
            ("best_estimate.by_segment",),
            tables=(PREMIUMS,),
            columns=("segment", "next", "loss_ratio", "expense_ratio", "acquisition_ratio", "unearned"),
        ),
        N_("From the reserves"): Page(("best_estimate.bridge",)),
        N_("By line"): Page(("best_estimate.by_line",)),
        N_("Run-off"): Page(("best_estimate.run_off",)),
        N_("Cash flows"): Page(("best_estimate.cash_flows",)),
        N_("Contract boundaries"): Page(("best_estimate.boundaries",), settings=(RENEWAL, NOTICE_MONTHS)),
        N_("During the year"): Page(
            ("best_estimate.part_year",),
            tables=(PART_YEAR_DIAGONAL,),
            settings=(PART_YEAR_METHOD,),
            empty=N_("At a quarter's end, a yearly triangle is brought forward here from its last diagonal."),
        ),
        _INPUTS: Page(form=(INVESTMENT_EXPENSE_RATIO,)),
    },
    N_("Claimants"): {
        N_("Provisions"): Page(
            ("claimants", "claimants.cash_flows"),
            empty=N_(
                "Import your open claims of incapacity and invalidity in the Data step. The BCAC's tables are built in."
            ),
        ),
        _INPUTS: Page(tables=("claimants", "claimant_choices", "continuance_tables"), form=_CLAIMANT_SETTINGS),
    },
    N_("Death and funeral"): {
        N_("Provisions"): Page(
            ("policies", "policies.cash_flows"),
            empty=N_(
                "Import your policies or model points in the Data step. Yearly renewable cover needs only its "
                "premiums and its head count."
            ),
        ),
        _INPUTS: Page(
            tables=("policies", "head_counts", "unpaid_claims"), form=tuple(f"policies.{key}" for key in _MORTALITY)
        ),
    },
    N_("Annuities"): {
        N_("Provisions"): Page(("annuities", "annuities.cash_flows")),
        _INPUTS: Page(
            tables=("annuitants", "mortality_table"),
            form=tuple(f"annuities.{key}" for key in ("indexation", "expense_ratio", *_MORTALITY)),
        ),
    },
    N_("Large claims"): {
        N_("Reserve"): Page(
            ("large_claims.reserves",),
            empty=N_("Import your list of large claims in the Data step, or type it in the register."),
        ),
        N_("By claim"): Page(("large_claims.register",)),
        N_("Unreported"): Page(
            ("large_claims.unreported",), empty=N_("Give a threshold and a delay in the treatment of large claims.")
        ),
        _INPUTS: Page(tables=("large_claims", "large_claim_choices")),
    },
    N_("Reinsurance"): {
        N_("Gross to net"): Page(
            ("reinsurance.net",), empty=N_("Nothing is ceded. Give your treaties in the programme's tab.")
        ),
        N_("By treaty"): Page(("reinsurance.by_treaty",)),
        N_("By reinsurer"): Page(
            ("reinsurance.by_reinsurer",), empty=N_("List your reinsurers among the counterparties.")
        ),
        N_("Cost and saving"): Page(
            ("reinsurance.effects",),
            empty=N_("This follows the other results by a moment. It needs a treaty and a complete SCR."),
        ),
        _INPUTS: Page(tables=("reinsurance", "reinsurance_shares")),
    },
    N_("Curve"): {
        N_("Curve"): Page(("curve", "curve.extrapolation")),
        _INPUTS: Page(tables=(LIQUID_WEIGHTS,), form=CURVE_SETTINGS),
    },
}

STEP = Step(
    "best_estimate",
    N_("Best estimate"),
    N_("What are the discounted claims, premiums and recoverables?"),
    rank=4,
    needs_results=True,
    settings={TIMING: 3, CURVE_SOURCE: 6, CURVE_DATE: 2},
    sections=("best_estimate", "large_claims", "reinsurance"),
    groups=_TOPICS,
)
